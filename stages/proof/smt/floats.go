package smt

import (
	"fmt"
	"math/big"

	"sparkcheck/stages/proof/term"
)

var (
	realOps    = map[term.Op]string{term.OpAdd: "+", term.OpTimes: "*", term.OpQuotient: "/", term.OpNeg: "-", term.OpLe: "<=", term.OpLt: "<", term.OpFloatEq: "="}
	floatOps   = map[term.Op]string{term.OpAdd: "fp.add RNE", term.OpTimes: "fp.mul RNE", term.OpQuotient: "fp.div RNE", term.OpNeg: "fp.neg", term.OpFloatAbs: "fp.abs", term.OpLe: "fp.leq", term.OpLt: "fp.lt", term.OpFloatEq: "fp.eq"}
	directions = map[term.Direction]string{term.Down: "RTN", term.Up: "RTP", term.TowardZero: "RTZ", term.Nearest: "RNA"}
)

func (e *encoder) rational(x *big.Rat) *expr {
	text := new(big.Int).Abs(x.Num()).String() + ".0"
	if !x.IsInt() {
		text = fmt.Sprintf("(/ %s %v.0)", text, x.Denom())
	}
	if x.Sign() < 0 {
		text = "(- " + text + ")"
	}
	return e.app(text)
}

func (e *encoder) real(t *term.Term) *expr {
	switch {
	case t.Op == term.OpConst:
		return e.rational(t.Rat)
	case t.Op == term.OpToReal:
		return e.toReal(t.Args[0])
	case realOps[t.Op] != "":
		return e.app(realOps[t.Op], e.list(t.Args)...)
	}
	return e.fail()
}

func (e *encoder) toReal(t *term.Term) *expr {
	switch {
	case t.Sort == term.Int && e.encoding == Vectors:
		return e.fail()
	case t.Sort == term.Int:
		return e.app("to_real", e.term(t))
	case t.Sort == term.Real, e.encoding == Reals:
		return e.term(t)
	}
	return e.app("fp.to_real", e.term(t))
}

func (e *encoder) floatConstant(s term.Sort, ordinal *big.Int) *expr {
	if e.encoding == Reals {
		return e.rational(s.Value(ordinal))
	}
	sign := map[bool]int{true: 1}[ordinal.Sign() < 0]
	bits := fmt.Sprintf("%0*b", int(s.Exponent+s.Significand)-1, new(big.Int).Abs(ordinal))
	return e.app(fmt.Sprintf("(fp #b%d #b%s #b%s)", sign, bits[:s.Exponent], bits[s.Exponent:]))
}

// floatOrder returns the operator "<=" and the constants of a float sort.
func (e *encoder) floatOrder(s term.Sort) (string, func(*big.Int) *expr) {
	constant := func(ordinal *big.Int) *expr { return e.floatConstant(s, ordinal) }
	if e.encoding == Reals {
		return "<=", constant
	}
	return "fp.leq", constant
}

func (e *encoder) compareInexact(t *term.Term) *expr {
	switch s := t.Args[0].Sort; {
	case t.Op == term.OpFinite:
		return e.within(e.term(t.Args[0]), s, s.FiniteRange())
	case realOps[t.Op] == "":
		return e.fail()
	case s == term.Real || e.encoding == Reals:
		return e.app(realOps[t.Op], e.list(t.Args)...)
	}
	return e.app(floatOps[t.Op], e.list(t.Args)...)
}

func (e *encoder) float(t *term.Term) *expr {
	switch {
	case t.Op == term.OpConst:
		return e.floatConstant(t.Sort, t.Num)
	case t.Op == term.OpIntegral:
		return e.app("fp.roundToIntegral "+directions[term.Direction(t.Num.Int64())], e.term(t.Args[0]))
	case floatOps[t.Op] != "":
		return e.app(floatOps[t.Op], e.list(t.Args)...)
	case t.Op != term.OpToFloat:
		return e.fail()
	}
	convert, x := fmt.Sprintf("(_ to_fp %d %d) RNE", t.Sort.Exponent, t.Sort.Significand), t.Args[0]
	switch {
	case x.Sort.Kind == term.FloatKind:
		return e.app(convert, e.term(x))
	case x.Sort == term.Int && e.encoding == Vectors:
		return e.app(convert, e.vector(x, e.width(x.Range)+1))
	}
	return e.app(convert, e.toReal(x))
}

// roundReal returns the integer that a real rounds to.
func (e *encoder) roundReal(d term.Direction, x *expr) *expr {
	down := func(x *expr) *expr { return e.app("to_int", x) }
	up := func(x *expr) *expr { return e.app("-", down(e.app("-", x))) }
	switch d {
	case term.Down:
		return down(x)
	case term.Up:
		return up(x)
	case term.TowardZero:
		return e.app("ite", e.app("<", x, e.app("0.0")), up(x), down(x))
	}
	return e.app("ite", e.app("<", x, e.app("0.0")), up(e.app("-", x, e.app("0.5"))), down(e.app("+", x, e.app("0.5"))))
}

// saturate gives -limit and limit for the floats that round beyond them.
func (e *encoder) saturate(t *term.Term, rounded *expr, constant func(*big.Int) *expr) *expr {
	x, s := e.term(t.Args[0]), t.Args[0].Sort
	last := s.Ordinal(new(big.Rat).SetInt(t.Num))
	if last.Cmp(s.Infinity()) == 0 || s.Value(last).Cmp(new(big.Rat).SetInt(t.Num)) != 0 {
		last = s.FiniteRange().Hi
	}
	le, float := e.floatOrder(s)
	low := e.app("ite", e.app(le, float(new(big.Int).Neg(last)), x), rounded, constant(new(big.Int).Neg(t.Num)))
	return e.app("ite", e.app(le, x, float(last)), low, constant(t.Num))
}

func (e *encoder) floatToInteger(t *term.Term) *expr {
	return e.saturate(t, e.roundReal(term.Nearest, e.toReal(t.Args[0])), e.number)
}

func (e *encoder) floatToVector(t *term.Term, width int) *expr {
	wide := max(width, e.width(t.Range)+1)
	rounded := e.app(fmt.Sprintf("(_ fp.to_sbv %d) RNA", wide), e.term(t.Args[0]))
	return e.resize(e.saturate(t, rounded, func(n *big.Int) *expr { return e.bits(n, wide) }), wide, width, false)
}
