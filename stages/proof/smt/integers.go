package smt

import (
	"math/big"
	"strconv"

	"sparkcheck/stages/proof/term"
)

var one = big.NewInt(1)

// maxRuns is the most runs of ones in a mask that are spelled out in arithmetic.
const maxRuns = 4

func (e *encoder) number(n *big.Int) *expr {
	if n.IsUint64() { // several times faster
		return e.app(strconv.FormatUint(n.Uint64(), 10))
	}
	if n.Sign() < 0 {
		return e.app("(- " + n.String()[1:] + ")")
	}
	return e.app(n.String())
}

func (e *encoder) times(factor *big.Int, x *expr) *expr {
	if factor.Cmp(one) == 0 {
		return x
	}
	return e.app("*", e.number(factor), x)
}

// side is a sum with positive coefficients.
type side struct {
	atoms  []*term.Term
	coefs  []*big.Int
	offset *big.Int
}

// sides turns "primitive compared with a constant" into a comparison of two sums.
func sides(t *term.Term) (left, right side) {
	left.offset, right.offset = new(big.Int), t.Num
	p := t.Args[0]
	if p.Op != term.OpSum {
		left.atoms, left.coefs = []*term.Term{p}, []*big.Int{one}
		return left, right
	}
	for i, atom := range p.Args {
		s := &left
		if p.Coefs[i].Sign() < 0 {
			s = &right
		}
		s.atoms, s.coefs = append(s.atoms, atom), append(s.coefs, new(big.Int).Abs(p.Coefs[i]))
	}
	return left, right
}

func (e *encoder) sum(s side) *expr {
	var parts []*expr
	for i, atom := range s.atoms {
		parts = append(parts, e.times(s.coefs[i], e.term(atom)))
	}
	if s.offset.Sign() != 0 {
		parts = append(parts, e.number(s.offset))
	}
	return e.chain("+", "0", parts)
}

func (e *encoder) compareIntegers(t *term.Term) *expr {
	left, right := sides(t)
	if t.Op == term.OpEquals {
		return e.app("=", e.sum(left), e.sum(right))
	}
	return e.app("<=", e.sum(left), e.sum(right))
}

func (e *encoder) integer(t *term.Term) *expr {
	var result *expr
	switch t.Op {
	case term.OpConst:
		return e.number(t.Num)
	case term.OpBound:
		return e.variable(t)
	case term.OpSum:
		// Z3 does not multiply out, so it would miss the terms that cancel in an instance.
		atoms, coefs, offset := t.Linear()
		return e.sum(side{atoms, coefs, offset})
	case term.OpMul:
		result = e.app("*", e.list(t.Args)...)
	case term.OpDiv, term.OpMod:
		result = e.division(t)
	case term.OpPow2:
		result = e.byExponent(t, e.number)
	case term.OpBitAnd, term.OpBitOr, term.OpBitXor:
		result = e.bitwise(t)
	case term.OpFloor:
		return e.app("to_int", e.term(t.Args[0]))
	case term.OpFloatToInt:
		result = e.floatToInteger(t)
	default:
		return e.fail()
	}
	e.lemma(e.within(result, term.Int, t.Range))
	return result
}

// byExponent chooses f (2**n) by the value of the exponent, which keeps shifts linear.
func (e *encoder) byExponent(power *term.Term, f func(*big.Int) *expr) *expr {
	n := power.Args[0]
	last := int(n.Range.Hi.Int64())
	result := f(term.PowerOfTwo(last))
	for i := last - 1; i >= int(n.Range.Lo.Int64()); i-- {
		result = e.app("ite", e.app("<=", e.term(n), e.number(big.NewInt(int64(i)))), f(term.PowerOfTwo(i)), result)
	}
	return result
}

func (e *encoder) division(t *term.Term) *expr {
	op := map[term.Op]string{term.OpDiv: "div", term.OpMod: "mod"}[t.Op]
	dividend, divisor := t.Args[0], t.Args[1]
	x, zero := e.term(dividend), e.app("0")
	if divisor.Op == term.OpPow2 {
		return e.byExponent(divisor, func(n *big.Int) *expr { return e.app(op, x, e.number(n)) })
	}
	y := e.term(divisor)
	if divisor.Op != term.OpConst || divisor.Num.Sign() <= 0 {
		return e.app("ite", e.app("=", y, zero), zero, e.app(op, x, y))
	}
	m := divisor.Num
	if t.Op == term.OpMod && dividend.Range.Within(term.Interval{Lo: new(big.Int).Neg(m), Hi: new(big.Int).Sub(new(big.Int).Lsh(m, 1), one)}) {
		return e.app("ite", e.app("<", x, zero), e.app("+", x, y), e.app("ite", e.app("<", x, y), x, e.app("-", x, y)))
	}
	return e.app(op, x, y)
}

// bitwise uses that x or y = x + y - (x and y), and likewise for xor.
func (e *encoder) bitwise(t *term.Term) *expr {
	common := e.commonBits(t.Args[0], t.Args[1])
	if t.Op == term.OpBitAnd {
		return common
	}
	if t.Op == term.OpBitXor {
		common = e.times(big.NewInt(2), common)
	}
	return e.app("-", e.app("+", e.list(t.Args)...), common)
}

func (e *encoder) commonBits(x, y *term.Term) *expr {
	mask := new(big.Int).And(term.PossibleBits(x), term.PossibleBits(y))
	if mask.Sign() == 0 {
		return e.app("0")
	}
	if y.Op == term.OpConst {
		if runs := e.runs(e.term(x), mask); len(runs) <= maxRuns {
			return e.chain("+", "0", runs)
		}
	}
	e.exact = false
	e.declare("(declare-fun bitand (Int Int) Int)")
	a, b := e.term(x), e.term(y)
	common := e.app("bitand", a, b)
	for _, limit := range []*expr{a, b} {
		e.lemma(e.app("<=", e.app("0"), common, limit))
	}
	return common
}

// runs returns the parts of x under each run of ones in the mask.
func (e *encoder) runs(x *expr, mask *big.Int) (parts []*expr) {
	for start := 0; start < mask.BitLen(); start++ {
		end := start
		for mask.Bit(end) == 1 {
			end++
		}
		if end > start {
			unit := term.PowerOfTwo(start)
			field := e.app("mod", e.app("div", x, e.number(unit)), e.number(term.PowerOfTwo(end-start)))
			parts, start = append(parts, e.times(unit, field)), end
		}
	}
	return parts
}
