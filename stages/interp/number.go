package interp

import (
	"math/big"

	pb "sparkcheck/proto"
)

// rational returns a scalar's exact value.
func rational(v Value) *big.Rat {
	switch v := v.(type) {
	case bool:
		if v {
			return big.NewRat(1, 1)
		}
		return new(big.Rat)
	case *big.Int:
		return new(big.Rat).SetInt(v)
	}
	return as[*big.Rat](v)
}

func compare(a, b Value) int {
	x, xIsInt := a.(*big.Int)
	y, yIsInt := b.(*big.Int)
	if xIsInt && yIsInt {
		return x.Cmp(y)
	}
	return rational(a).Cmp(rational(b))
}

func modulus(t *pb.Type) *big.Int {
	n, ok := new(big.Int).SetString(t.Modulus, 10)
	if !ok {
		panic(unknown("%s has no modulus", t.Name))
	}
	return n
}

func wrap(n *big.Int, t *pb.Type) *big.Int {
	if t.Kind != pb.Type_MODULAR {
		return n
	}
	return new(big.Int).Mod(n, modulus(t))
}

func (m *machine) integerOperation(op pb.Expr_Op, t *pb.Type, args []Value) *big.Int {
	result, a := new(big.Int), as[*big.Int](args[0])
	switch op {
	case pb.Expr_NEG:
		return result.Neg(a)
	case pb.Expr_ABS:
		return result.Abs(a)
	case pb.Expr_BIT_NOT:
		return result.Not(a)
	}
	b := as[*big.Int](args[len(args)-1])
	m.spend((a.BitLen() + b.BitLen()) / 256)
	switch op {
	case pb.Expr_ADD:
		return result.Add(a, b)
	case pb.Expr_SUB:
		return result.Sub(a, b)
	case pb.Expr_MUL:
		return result.Mul(a, b)
	case pb.Expr_DIV, pb.Expr_REM, pb.Expr_MOD:
		return divide(op, a, b)
	case pb.Expr_POW:
		return m.power(a, b, t)
	case pb.Expr_BIT_AND:
		return result.And(a, b)
	case pb.Expr_BIT_OR:
		return result.Or(a, b)
	case pb.Expr_BIT_XOR:
		return result.Xor(a, b)
	}
	return shift(op, a, b, t)
}

func divide(op pb.Expr_Op, a, b *big.Int) *big.Int {
	if b.Sign() == 0 {
		panic(unknown("a division by zero that no check guards"))
	}
	quotient, remainder := new(big.Int).QuoRem(a, b, new(big.Int))
	switch {
	case op == pb.Expr_DIV:
		return quotient
	case op == pb.Expr_MOD && remainder.Sign() == -b.Sign():
		return remainder.Add(remainder, b)
	}
	return remainder
}

func (m *machine) power(base, exponent *big.Int, t *pb.Type) *big.Int {
	switch {
	case exponent.Sign() < 0:
		panic(unknown("a negative exponent that no check guards"))
	case t.Kind == pb.Type_MODULAR:
		return new(big.Int).Exp(base, exponent, modulus(t))
	case base.BitLen() > 1:
		m.count(new(big.Int).Mul(exponent, big.NewInt(int64(base.BitLen()))))
	}
	return new(big.Int).Exp(base, exponent, nil)
}

func shift(op pb.Expr_Op, a, amount *big.Int, t *pb.Type) *big.Int {
	if t.Kind == pb.Type_INT && op == pb.Expr_SHIFT_RIGHT_ARITHMETIC && amount.IsUint64() {
		return new(big.Int).Rsh(a, uint(amount.Uint64()))
	}
	if t.Kind != pb.Type_MODULAR || amount.Sign() < 0 {
		panic(unknown("the operation %s is not modelled on these operands", op))
	}
	width := uint(modulus(t).BitLen() - 1)
	by, turn := width, uint(new(big.Int).Mod(amount, big.NewInt(int64(max(width, 1)))).Uint64())
	if amount.Cmp(big.NewInt(int64(width))) < 0 {
		by = uint(amount.Uint64())
	}
	result := new(big.Int)
	switch op {
	case pb.Expr_SHIFT_LEFT:
		return result.Lsh(a, by)
	case pb.Expr_SHIFT_RIGHT:
		return result.Rsh(a, by)
	case pb.Expr_SHIFT_RIGHT_ARITHMETIC:
		if a.BitLen() == int(width) {
			a = new(big.Int).Sub(a, modulus(t))
		}
		return result.Rsh(a, by)
	case pb.Expr_ROTATE_LEFT:
		return result.Or(result.Lsh(a, turn), new(big.Int).Rsh(a, width-turn))
	case pb.Expr_ROTATE_RIGHT:
		return result.Or(result.Rsh(a, turn), new(big.Int).Lsh(a, width-turn))
	}
	panic(unknown("the operation %s is not modelled", op))
}

func (m *machine) realOperation(op pb.Expr_Op, t *pb.Type, args []Value) Value {
	result, a := new(big.Rat), as[*big.Rat](args[0])
	m.spend((a.Num().BitLen() + a.Denom().BitLen()) / 64)
	switch op {
	case pb.Expr_NEG:
		result.Neg(a)
	case pb.Expr_ABS:
		result.Abs(a)
	case pb.Expr_ADD:
		result.Add(a, as[*big.Rat](args[1]))
	case pb.Expr_SUB:
		result.Sub(a, as[*big.Rat](args[1]))
	case pb.Expr_MUL:
		result.Mul(a, as[*big.Rat](args[1]))
	case pb.Expr_DIV:
		result = quotient(a, as[*big.Rat](args[1]))
	case pb.Expr_POW:
		result = m.realPower(a, as[*big.Int](args[1]), t)
	case pb.Expr_FLOOR:
		result.SetInt(floor(a))
	case pb.Expr_CEILING:
		result.Neg(result.SetInt(floor(result.Neg(a))))
	case pb.Expr_TRUNCATE:
		result.SetInt(new(big.Int).Quo(a.Num(), a.Denom()))
	case pb.Expr_ROUND:
		result.SetInt(roundAway(a))
	case pb.Expr_NEXT_UP:
		result = nextUp(a, t)
	case pb.Expr_NEXT_DOWN:
		result.Neg(nextUp(result.Neg(a), t))
	default:
		panic(unknown("the operation %s is not modelled", op))
	}
	return round(result, t)
}

func quotient(a, b *big.Rat) *big.Rat {
	if b.Sign() == 0 {
		panic(unknown("a division by zero that no check guards"))
	}
	return new(big.Rat).Quo(a, b)
}

// realPower gives up where the result depends on the order of the
// multiplications, which is not defined (Ada RM 4.5.6(11)).
func (m *machine) realPower(base *big.Rat, exponent *big.Int, t *pb.Type) *big.Rat {
	n, integer := new(big.Int).Abs(exponent), &pb.Type{Kind: pb.Type_INT}
	result := new(big.Rat).SetFrac(m.power(base.Num(), n, integer), m.power(base.Denom(), n, integer))
	rounded, finite := round(result, t).(*big.Rat)
	if exponent.Cmp(big.NewInt(2)) != 0 && (!finite || rounded.Cmp(result) != 0) {
		panic(unknown("a floating point power is not exact"))
	}
	if exponent.Sign() < 0 {
		return quotient(big.NewRat(1, 1), result)
	}
	return result
}

func floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

func roundAway(x *big.Rat) *big.Int {
	magnitude := new(big.Rat).Abs(x)
	n := floor(magnitude.Add(magnitude, big.NewRat(1, 2)))
	return n.Mul(n, big.NewInt(int64(x.Sign())))
}

func powerOfTwo(exponent int) *big.Rat {
	if exponent < 0 {
		return new(big.Rat).SetFrac(one, new(big.Int).Lsh(one, uint(-exponent)))
	}
	return new(big.Rat).SetInt(new(big.Int).Lsh(one, uint(exponent)))
}

func maxExponent(t *pb.Type) int { return 1<<(t.ExponentBits-1) - 1 }

// spacing returns the distance between the floats from x away from zero.
func spacing(x *big.Rat, t *pb.Type) *big.Rat {
	exponent := 1 - maxExponent(t)
	if x.Sign() != 0 {
		log := x.Num().BitLen() - x.Denom().BitLen()
		if new(big.Rat).Abs(x).Cmp(powerOfTwo(log)) < 0 {
			log--
		}
		exponent = max(exponent, log)
	}
	return powerOfTwo(exponent - int(t.SignificandBits) + 1)
}

// round returns the float nearest to x, with ties to even.
func round(x *big.Rat, t *pb.Type) Value {
	if t.Kind != pb.Type_FLOAT {
		return x
	}
	unit := spacing(x, t)
	scaled := new(big.Rat).Quo(x, unit)
	n := floor(scaled)
	if above := scaled.Sub(scaled, new(big.Rat).SetInt(n)).Cmp(big.NewRat(1, 2)); above > 0 || above == 0 && n.Bit(0) == 1 {
		n.Add(n, one)
	}
	result := unit.Mul(unit, new(big.Rat).SetInt(n))
	if new(big.Rat).Abs(result).Cmp(powerOfTwo(maxExponent(t)+1)) >= 0 {
		return overflowed{}
	}
	return result
}

func nextUp(x *big.Rat, t *pb.Type) *big.Rat {
	// The spacing shrinks towards zero, so it is taken just above x.
	nudge := spacing(x, t)
	nudge.Add(x, nudge.Mul(nudge, big.NewRat(1, 4)))
	return nudge.Add(x, spacing(nudge, t))
}
