package term

import "math/big"

// A float is represented by its ordinal: its IEEE bit pattern without the sign,
// negated for a negative number. Ordinals are ordered like the values, so the
// intervals of integers serve for floats too. Both zeros have the ordinal 0,
// and a float that has an interval is not a NaN.

// Direction is a way of rounding to an integral value.
type Direction int64

// The directions of OpIntegral.
const (
	Down Direction = iota
	Up
	TowardZero
	Nearest // halves away from zero
)

// Float returns the sort of an IEEE format.
func Float(exponent, significand int) Sort {
	return Sort{FloatKind, uint8(exponent), uint8(significand)}
}

// Infinity returns the ordinal of positive infinity.
func (s Sort) Infinity() *big.Int {
	return new(big.Int).Lsh(sub(PowerOfTwo(int(s.Exponent)), one), uint(s.Significand-1))
}

// FiniteRange returns the ordinals of the finite floats.
func (s Sort) FiniteRange() Interval {
	last := sub(s.Infinity(), one)
	return Interval{neg(last), last}
}

// leastExponent is the exponent of the smallest subnormal number.
func (s Sort) leastExponent() int { return 3 - 1<<(s.Exponent-1) - int(s.Significand) }

func shifted(x *big.Rat, n int) *big.Rat {
	if n < 0 {
		return new(big.Rat).Quo(x, new(big.Rat).SetInt(PowerOfTwo(-n)))
	}
	return new(big.Rat).Mul(x, new(big.Rat).SetInt(PowerOfTwo(n)))
}

// Value returns the number that has this ordinal. For infinity it is the power
// of two that follows the finite numbers.
func (s Sort) Value(ordinal *big.Int) *big.Rat {
	magnitude := new(big.Int).Abs(ordinal)
	steps := max(0, new(big.Int).Rsh(magnitude, uint(s.Significand-1)).Int64()-1)
	magnitude.Sub(magnitude, new(big.Int).Lsh(big.NewInt(steps), uint(s.Significand-1)))
	if ordinal.Sign() < 0 {
		magnitude.Neg(magnitude)
	}
	return shifted(new(big.Rat).SetInt(magnitude), s.leastExponent()+int(steps))
}

// Ordinal returns the ordinal of the float nearest to x, ties to even.
func (s Sort) Ordinal(x *big.Rat) *big.Int {
	switch x.Sign() {
	case 0:
		return zero
	case -1:
		return neg(s.Ordinal(new(big.Rat).Neg(x)))
	}
	log := x.Num().BitLen() - x.Denom().BitLen()
	if shifted(x, -log).Cmp(big.NewRat(1, 1)) < 0 {
		log--
	}
	steps := max(0, log-int(s.Significand-1)-s.leastExponent())
	scaled := shifted(x, -s.leastExponent()-steps)
	ordinal, rest := new(big.Int).QuoRem(scaled.Num(), scaled.Denom(), new(big.Int))
	if half := rest.Lsh(rest, 1).Cmp(scaled.Denom()); half > 0 || half == 0 && ordinal.Bit(0) == 1 {
		ordinal.Add(ordinal, one)
	}
	ordinal.Add(ordinal, new(big.Int).Lsh(big.NewInt(int64(steps)), uint(s.Significand-1)))
	return lesser(ordinal, s.Infinity())
}

// Round rounds x to an integer.
func (d Direction) Round(x *big.Rat) *big.Int {
	switch d {
	case Down:
		return new(big.Int).Div(x.Num(), x.Denom())
	case Up:
		return neg(Down.Round(new(big.Rat).Neg(x)))
	case TowardZero:
		return new(big.Int).Quo(x.Num(), x.Denom())
	}
	return TowardZero.Round(new(big.Rat).Add(x, big.NewRat(int64(x.Sign()), 2)))
}

// Rat returns a real constant.
func (b *Builder) Rat(x *big.Rat) *Term { return b.intern(Term{Op: OpConst, Sort: Real, Rat: x}) }

// FloatAt returns the float that has this ordinal; for 0, positive zero.
func (b *Builder) FloatAt(sort Sort, ordinal *big.Int) *Term {
	return b.intern(Term{Op: OpConst, Sort: sort, Num: ordinal})
}

// exactly applies OpAdd, OpTimes or OpQuotient.
func exactly(op Op, x, y *big.Rat) *big.Rat {
	switch op {
	case OpAdd:
		return new(big.Rat).Add(x, y)
	case OpTimes:
		return new(big.Rat).Mul(x, y)
	}
	return new(big.Rat).Quo(x, y)
}

func (b *Builder) inexact(op Op, x, y *Term) *Term {
	if x.Rat != nil && y.Rat != nil && (op != OpQuotient || y.Rat.Sign() != 0) {
		return b.Rat(exactly(op, x.Rat, y.Rat))
	}
	if m, n := b.wholeNumber(x), b.wholeNumber(y); m != nil && n != nil && op != OpQuotient {
		// A product with a negative factor could be a negative zero.
		if op == OpAdd {
			return b.ToFloat(x.Sort, b.Add(m, n))
		} else if m.Range.Natural() && n.Range.Natural() {
			return b.ToFloat(x.Sort, b.Mul(m, n))
		}
	}
	if op != OpQuotient && x.ID > y.ID {
		x, y = y, x
	}
	return b.op(op, x.Sort, x, y)
}

// wholeNumber returns the integer that a float was made from without rounding, or nil.
func (b *Builder) wholeNumber(x *Term) *Term {
	if x.Sort.Kind != FloatKind {
		return nil
	}
	limit := PowerOfTwo(int(x.Sort.Significand))
	switch {
	case x.Op == OpToFloat && x.Args[0].Sort == Int && x.Args[0].Range.Within(Interval{neg(limit), limit}):
		return x.Args[0]
	case x.Op == OpConst && x.Num.CmpAbs(x.Sort.Infinity()) < 0:
		if value := x.Sort.Value(x.Num); value.IsInt() && value.Num().CmpAbs(limit) <= 0 {
			return b.Big(value.Num())
		}
	}
	return nil
}

// Finite returns whether a float is neither infinite nor a NaN.
func (b *Builder) Finite(x *Term) *Term { return b.op(OpFinite, Bool, x) }

// Integral rounds a float to an integral float.
func (b *Builder) Integral(d Direction, x *Term) *Term {
	return b.intern(Term{Op: OpIntegral, Sort: x.Sort, Args: []*Term{x}, Num: big.NewInt(int64(d))})
}

// ToFloat returns the float nearest to a number.
func (b *Builder) ToFloat(sort Sort, x *Term) *Term {
	switch {
	case x.Sort == sort:
		return x
	case x.Op == OpToReal && x.Args[0].Sort == Int:
		return b.ToFloat(sort, x.Args[0])
	case x.Op == OpConst && x.Sort == Int:
		return b.ToFloat(sort, b.ToReal(x))
	case x.Rat != nil:
		return b.FloatAt(sort, sort.Ordinal(x.Rat))
	}
	return b.op(OpToFloat, sort, x)
}

// ToReal returns the exact value of a number.
func (b *Builder) ToReal(x *Term) *Term {
	switch {
	case x.Sort == Real:
		return x
	case x.Op == OpConst && x.Sort == Int:
		return b.Rat(new(big.Rat).SetInt(x.Num))
	case x.Op == OpConst && x.Range.Within(x.Sort.FiniteRange()):
		return b.Rat(x.Sort.Value(x.Num))
	}
	return b.op(OpToReal, Real, x)
}

// Floor returns the greatest integer that is at most the real x.
func (b *Builder) Floor(x *Term) *Term {
	if x.Rat != nil {
		return b.Big(Down.Round(x.Rat))
	}
	if numerator, denominator := b.fraction(x); numerator != nil {
		return b.Div(numerator, b.Big(denominator))
	}
	return b.op(OpFloor, Int, x)
}

// RealToInt returns the integer nearest to x, halves away from zero.
func (b *Builder) RealToInt(x *Term) *Term {
	half := b.Rat(big.NewRat(1, 2))
	positive := b.Le(b.Rat(new(big.Rat)), x)
	if numerator, _ := b.fraction(x); numerator != nil {
		positive = b.Le(b.Int(0), numerator)
	}
	return b.Ite(positive, b.Floor(b.Add(x, half)), b.Neg(b.Floor(b.Sub(half, x))))
}

// fraction writes a real as an integer over a positive constant, or returns
// nil. This keeps fixed point arithmetic in the integers.
func (b *Builder) fraction(x *Term) (*Term, *big.Int) {
	switch {
	case x.Rat != nil:
		return b.Big(x.Rat.Num()), x.Rat.Denom()
	case x.Op == OpToReal && x.Args[0].Sort == Int:
		return x.Args[0], one
	case x.Op == OpQuotient && x.Args[1].Rat != nil && x.Args[1].Rat.Sign() != 0:
		return b.fraction(b.Mul(x.Args[0], b.Rat(new(big.Rat).Inv(x.Args[1].Rat))))
	case x.Op != OpNeg && x.Op != OpAdd && x.Op != OpTimes:
		return nil, nil
	}
	n, d := b.fraction(x.Args[0])
	if n == nil {
		return nil, nil
	}
	if x.Op == OpNeg {
		return b.Neg(n), d
	}
	m, e := b.fraction(x.Args[1])
	switch {
	case m == nil:
		return nil, nil
	case x.Op == OpAdd:
		return b.Add(b.scale(e, n), b.scale(d, m)), mul(d, e)
	}
	return b.Mul(n, m), mul(d, e)
}

// FloatToInt returns the integer nearest to x, halves away from zero, but no
// further from zero than 2**bits.
func (b *Builder) FloatToInt(x *Term, bits int) *Term {
	return b.intern(Term{Op: OpFloatToInt, Sort: Int, Args: []*Term{x}, Num: PowerOfTwo(bits)})
}

// roundsToAtMost compares x with the last float that rounds to at most limit.
func (b *Builder) roundsToAtMost(x *Term, limit *big.Int) *Term {
	last := x.Sort.Ordinal(new(big.Rat).Add(new(big.Rat).SetInt(limit), big.NewRat(1, 2)))
	if last.Cmp(x.Sort.Infinity()) == 0 || last.CmpAbs(x.Sort.Infinity()) < 0 && Nearest.Round(x.Sort.Value(last)).Cmp(limit) > 0 {
		last = sub(last, one)
	}
	return b.Le(x, b.FloatAt(x.Sort, last))
}
