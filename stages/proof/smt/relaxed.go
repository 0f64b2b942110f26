package smt

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"sparkcheck/stages/proof/term"
)

// The Reals encoding replaces each rounded result by a real that is close to
// the exact one, and on the same side of every other float. It has no
// infinities: an overflow shows as a value beyond the last finite number. That
// differs from IEEE arithmetic only after an overflow or a division by zero,
// which a check of its own reports.

// maxPairs bounds the lemmas that relate roundings to other floats.
const maxPairs = 1500

type relaxation struct {
	roundings []rounding
	floats    []rounding // all the floats, with no exact value
	signs     map[*term.Term]*expr
}

type rounding struct {
	t             *term.Term
	exact, result *expr
}

func (e *encoder) noteFloat(t *term.Term, x *expr) {
	if e.encoding == Reals && t.Sort.Kind == term.FloatKind && t.Closed() {
		e.floats = append(e.floats, rounding{t: t, result: x})
	}
}

func (e *encoder) absolute(x *expr) *expr {
	return e.app("ite", e.app("<", x, e.app("0.0")), e.app("-", x), x)
}

func (e *encoder) relaxed(t *term.Term) (result *expr) {
	switch t.Op {
	case term.OpConst:
		if t.Num.CmpAbs(t.Sort.Infinity()) == 0 {
			return e.fail()
		}
		result = e.floatConstant(t.Sort, t.Num)
	case term.OpNeg:
		result = e.app("-", e.term(t.Args[0]))
	case term.OpFloatAbs:
		result = e.absolute(e.term(t.Args[0]))
	case term.OpIntegral:
		result = e.app("to_real", e.roundReal(term.Direction(t.Num.Int64()), e.term(t.Args[0])))
	case term.OpAdd, term.OpTimes, term.OpQuotient:
		if result = e.app(realOps[t.Op], e.list(t.Args)...); t.Op != term.OpTimes || !slices.ContainsFunc(t.Args, scalesUp) {
			result = e.round(t, result)
		}
	case term.OpToFloat:
		result = e.relaxedConversion(t)
	default:
		return e.fail()
	}
	e.noteFloat(t, result)
	return result
}

func (e *encoder) relaxedConversion(t *term.Term) *expr {
	from, exact := t.Args[0].Sort, e.toReal(t.Args[0])
	if from.Kind == term.FloatKind && from.Exponent <= t.Sort.Exponent && from.Significand <= t.Sort.Significand {
		return exact
	}
	if from != term.Int {
		return e.round(t, exact)
	}
	limit := term.PowerOfTwo(int(t.Sort.Significand))
	small := term.Interval{Lo: new(big.Int).Neg(limit), Hi: limit}
	if t.Args[0].Range.Within(small) {
		return exact
	}
	return e.app("ite", e.within(e.term(t.Args[0]), term.Int, small), exact, e.round(t, exact))
}

func (e *encoder) round(t *term.Term, exact *expr) *expr {
	name := fmt.Sprintf("round%d", t.Sort.Significand)
	e.declare(fmt.Sprintf("(declare-fun %s (Real) Real)", name))
	result := e.app(name, exact)
	if !t.Closed() {
		return result
	}
	relative := e.rational(new(big.Rat).SetFrac(one, term.PowerOfTwo(int(t.Sort.Significand))))
	slack := e.app("*", relative, e.absolute(exact))
	if t.Op == term.OpTimes && isPowerOfTwo(t.Args[0]) || t.Op != term.OpAdd && len(t.Args) == 2 && isPowerOfTwo(t.Args[1]) {
		slack = e.app("0.0") // only the exponent changes
	}
	if t.Op != term.OpAdd { // a sum that is subnormal is exact
		slack = e.app("+", slack, e.rational(t.Sort.Value(one)))
	}
	e.lemma(e.app("<=", e.app("-", exact, slack), result, e.app("+", exact, slack)))
	e.roundings = append(e.roundings, rounding{t, exact, result})
	return result
}

func isPowerOfTwo(t *term.Term) bool {
	return t.Op == term.OpConst && t.Num.Sign() != 0 && t.Num.TrailingZeroBits() >= uint(t.Sort.Significand-1)
}

// scalesUp reports whether a product with t is exact, if it is finite.
func scalesUp(t *term.Term) bool {
	return isPowerOfTwo(t) && t.Num.CmpAbs(t.Sort.Ordinal(big.NewRat(1, 1))) >= 0
}

// relateRoundings says that rounding is monotonic and leaves floats alone.
func (e *encoder) relateRoundings() {
	monotonic := func(a rounding, exact, result *expr) {
		for _, op := range []string{"<=", ">="} {
			e.lemma(e.app("=>", e.app(op, a.exact, exact), e.app(op, a.result, result)))
		}
	}
	all := len(e.roundings)*len(e.floats) <= maxPairs
	for i, r := range e.roundings {
		s := r.t.Sort
		for _, ordinal := range []*big.Int{s.FiniteRange().Lo, new(big.Int), s.FiniteRange().Hi} {
			monotonic(r, e.floatConstant(s, ordinal), e.floatConstant(s, ordinal))
		}
		for _, f := range e.floats {
			near := f.t == r.t.Args[0] || f.t == r.t.Args[len(r.t.Args)-1]
			if f.t != r.t && f.t.Sort.Significand <= s.Significand && (all || near) {
				monotonic(r, f.result, f.result)
			}
		}
		for _, other := range e.roundings[:i] {
			if all && other.t.Sort == s {
				monotonic(r, other.exact, other.result)
			}
		}
	}
}

// isNegativeZero is a further argument for a function of a float, which may
// tell the zeros apart though the reals do not.
func (e *encoder) isNegativeZero(t *term.Term) *expr {
	if t.Op == term.OpConst || t.Range.Finite() && t.Range.Lo.Sign()*t.Range.Hi.Sign() > 0 {
		return e.app("false")
	}
	return e.app("and", e.app("=", e.term(t), e.app("0.0")), e.signOfZero(t))
}

// signOfZero is some function of what t is made from.
func (e *encoder) signOfZero(t *term.Term) *expr {
	switch {
	case e.signs[t] != nil:
		return e.signs[t]
	case t.Op == term.OpIte:
		e.signs[t] = e.app("ite", e.term(t.Args[0]), e.isNegativeZero(t.Args[1]), e.isNegativeZero(t.Args[2]))
		return e.signs[t]
	}
	name := fmt.Sprintf("sign%d_%d_%v", t.Op, t.Sort.Significand, cmp.Or(t.Num, one))
	if e.term(t); t.Op == term.OpApply {
		name = "sign_" + e.symbols[t.Symbol]
	}
	args, sorts := e.operands(t)
	name += strings.Join(sorts, "")
	e.declare(fmt.Sprintf("(declare-fun %s (%s) Bool)", name, strings.Join(sorts, " ")))
	e.signs[t] = e.app(name, args...)
	return e.signs[t]
}
