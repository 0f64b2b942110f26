package smt

import (
	"fmt"
	"math/big"

	"sparkcheck/stages/proof/term"
)

// An integer is encoded on demand, at the width that its user needs. The low
// bits of a sum or product depend only on the low bits of the operands, so
// modular arithmetic is done at the width of its type, and other arithmetic at
// a width that cannot overflow. The encoding is exact.

const maxWidth = 260

type sized struct {
	t     *term.Term
	width int
}

// width returns the bits that hold an interval, with a sign only if it needs one.
func (e *encoder) width(i term.Interval) int {
	if !i.Finite() {
		e.failed = true
		return 1
	}
	width := max(1, i.Hi.BitLen())
	if !i.Natural() {
		width = 1 + max(i.Hi.BitLen(), new(big.Int).Not(i.Lo).BitLen())
	}
	if width > maxWidth {
		e.failed = true
	}
	return width
}

// argumentRanges returns, for each function, the hull of each of its arguments.
func argumentRanges(roots []*term.Term) map[*term.Symbol][]term.Interval {
	ranges := map[*term.Symbol][]term.Interval{}
	term.Walk(roots, func(t *term.Term) {
		if t.Op != term.OpApply {
			return
		}
		hulls := ranges[t.Symbol]
		for i, arg := range t.Args {
			if i == len(hulls) {
				hulls = append(hulls, arg.Range)
			}
			hulls[i] = hulls[i].Hull(arg.Range)
		}
		ranges[t.Symbol] = hulls
	})
	return ranges
}

func (e *encoder) bits(n *big.Int, width int) *expr {
	return e.app(fmt.Sprintf("(_ bv%v %d)", new(big.Int).Mod(n, term.PowerOfTwo(width)), width))
}

func (e *encoder) extract(x *expr, low, width int) *expr {
	return e.app(fmt.Sprintf("(_ extract %d %d)", low+width-1, low), x)
}

func (e *encoder) resize(x *expr, from, to int, natural bool) *expr {
	switch {
	case to == from:
		return x
	case to < from:
		return e.extract(x, 0, to)
	case natural:
		return e.app(fmt.Sprintf("(_ zero_extend %d)", to-from), x)
	}
	return e.app(fmt.Sprintf("(_ sign_extend %d)", to-from), x)
}

func order(i term.Interval) string {
	if i.Natural() {
		return "bvule"
	}
	return "bvsle"
}

func (e *encoder) vectorWithin(x *expr, i term.Interval) *expr {
	width := e.width(i)
	if e.failed || new(big.Int).Sub(i.Hi, i.Lo).Cmp(new(big.Int).Sub(term.PowerOfTwo(width), one)) == 0 {
		return e.app("true")
	}
	return e.app("and", e.app(order(i), e.bits(i.Lo, width), x), e.app(order(i), x, e.bits(i.Hi, width)))
}

func (s side) interval() term.Interval {
	i := term.Interval{Lo: s.offset, Hi: s.offset}
	for n, atom := range s.atoms {
		i = i.Plus(atom.Range.Scaled(s.coefs[n]))
	}
	return i
}

func (e *encoder) compareVectors(t *term.Term) *expr {
	left, right := sides(t)
	hull := left.interval().Hull(right.interval())
	width, op := e.width(hull), order(hull)
	if t.Op == term.OpEquals {
		op = "="
	}
	return e.app(op, e.vectorSum(left, width), e.vectorSum(right, width))
}

// vector returns the low bits of t, in two's complement.
func (e *encoder) vector(t *term.Term, width int) *expr {
	if e.failed {
		return e.fail()
	}
	result := e.vectors[sized{t, width}]
	if result != nil {
		return result
	}
	if t.Op == term.OpConst {
		result = e.bits(t.Num, width)
	} else if t.Range.Finite() && t.Range.Hi.BitLen() < width && t.Range.Lo.BitLen() < width && e.width(t.Range) < width {
		result = e.resize(e.term(t), e.width(t.Range), width, t.Range.Natural())
	} else {
		result = e.lowBits(t, width)
	}
	e.vectors[sized{t, width}] = result
	return result
}

var vectorOps = map[term.Op]string{term.OpMul: "bvmul", term.OpBitAnd: "bvand", term.OpBitOr: "bvor", term.OpBitXor: "bvxor"}

func (e *encoder) lowBits(t *term.Term, width int) *expr {
	switch t.Op {
	case term.OpApply:
		if e.done[t] == nil {
			e.done[t] = e.application(t)
		}
		return e.resize(e.done[t], e.width(t.Range), width, t.Range.Natural())
	case term.OpBound:
		return e.resize(e.variable(t), e.width(t.Range), width, t.Range.Natural())
	case term.OpIte:
		return e.app("ite", e.term(t.Args[0]), e.vector(t.Args[1], width), e.vector(t.Args[2], width))
	case term.OpSum:
		return e.vectorSum(side{t.Args, t.Coefs, t.Num}, width)
	case term.OpPow2:
		return e.shiftLeft(e.bits(one, width), t, width)
	case term.OpMul, term.OpBitAnd, term.OpBitOr, term.OpBitXor:
		for i, arg := range t.Args {
			if t.Op == term.OpMul && arg.Op == term.OpPow2 {
				return e.shiftLeft(e.vector(t.Args[1-i], width), arg, width)
			}
		}
		return e.app(vectorOps[t.Op], e.vector(t.Args[0], width), e.vector(t.Args[1], width))
	case term.OpDiv, term.OpMod:
		return e.vectorDivision(t, width)
	case term.OpFloatToInt:
		return e.floatToVector(t, width)
	}
	return e.fail()
}

func (e *encoder) vectorSum(s side, width int) *expr {
	var parts []*expr
	for i, atom := range s.atoms {
		var part *expr
		magnitude := new(big.Int).Abs(s.coefs[i])
		switch shift, power := term.Log2(magnitude); {
		case !power:
			part = e.app("bvmul", e.bits(magnitude, width), e.vector(atom, width))
		case shift >= width:
			continue
		case shift == 0:
			part = e.vector(atom, width)
		default:
			part = e.app("concat", e.vector(atom, width-shift), e.bits(new(big.Int), shift))
		}
		if s.coefs[i].Sign() < 0 {
			part = e.app("bvneg", part)
		}
		parts = append(parts, part)
	}
	if s.offset.Sign() != 0 || len(parts) == 0 {
		parts = append(parts, e.bits(s.offset, width))
	}
	return e.chain("bvadd", "", parts)
}

func (e *encoder) shiftLeft(x *expr, power *term.Term, width int) *expr {
	wide := max(width, e.width(power.Args[0].Range))
	shifted := e.app("bvshl", e.resize(x, width, wide, true), e.vector(power.Args[0], wide))
	return e.resize(shifted, wide, width, true)
}

func (e *encoder) vectorDivision(t *term.Term, width int) *expr {
	dividend, divisor := t.Args[0], t.Args[1]
	if divisor.Op == term.OpConst {
		if n, power := term.Log2(divisor.Num); power && n > 0 && t.Op == term.OpMod {
			return e.resize(e.vector(dividend, min(n, width)), min(n, width), width, true)
		} else if power && t.Op == term.OpDiv {
			return e.extract(e.vector(dividend, n+width), n, width)
		}
	}
	if divisor.Op == term.OpPow2 && t.Op == term.OpDiv {
		hull := dividend.Range.Hull(divisor.Args[0].Range)
		wide, op := e.width(hull), map[bool]string{true: "bvlshr", false: "bvashr"}[hull.Natural()]
		return e.resize(e.app(op, e.vector(dividend, wide), e.vector(divisor.Args[0], wide)), wide, width, hull.Natural())
	}
	hull := dividend.Range.Hull(divisor.Range)
	wide := e.width(hull)
	if !hull.Natural() {
		wide += 2 // for abs y, and x - (x mod y)
	}
	x, y, zero := e.vector(dividend, wide), e.vector(divisor, wide), e.bits(new(big.Int), wide)
	quotient, remainder := e.app("bvudiv", x, y), e.app("bvurem", x, y)
	if !hull.Natural() {
		remainder = e.app("bvsmod", x, e.app("ite", e.app("bvslt", y, zero), e.app("bvneg", y), y))
		quotient = e.app("bvsdiv", e.app("bvsub", x, remainder), y)
	}
	result := quotient
	if t.Op == term.OpMod {
		result = remainder
	}
	return e.resize(e.app("ite", e.app("=", y, zero), zero, result), wide, width, hull.Natural())
}
