package constant

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
)

// MaxBits is the size of the largest numerator or denominator that is computed.
const MaxBits = 1 << 20

// The reasons why an operation has no value.
var (
	ErrTooLarge  = errors.New("the value needs more than " + strconv.Itoa(MaxBits) + " bits")
	ErrUndefined = errors.New("the operation raises Constraint_Error")
	ErrMalformed = errors.New("the literal is malformed")
)

// ParseNumber returns the value of a numeric literal (RM 2.4).
func ParseNumber(text string) (*Value, error) {
	if n, ok := smallNumber(text); ok {
		return MakeInt64(n), nil
	}
	text = strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(text), "_", ""), ":", "#")
	base := 10
	digits, exponent, _ := strings.Cut(text, "e")
	if parts := strings.Split(text, "#"); len(parts) == 3 {
		base, _ = strconv.Atoi(parts[0])
		digits, exponent = parts[1], strings.TrimPrefix(parts[2], "e")
	}
	whole, fraction, isReal := strings.Cut(digits, ".")
	if len(digits) > MaxBits/4 {
		return nil, ErrTooLarge
	}
	if base < 2 || base > 16 {
		return nil, ErrMalformed
	}
	mantissa, ok := new(big.Int).SetString(whole+fraction, base)
	power := new(big.Int)
	if ok && exponent != "" {
		_, ok = power.SetString(exponent, 10)
	}
	if !ok || !isReal && power.Sign() < 0 {
		return nil, ErrMalformed
	}
	scale, err := raise(big.NewRat(int64(base), 1), power.Sub(power, big.NewInt(int64(len(fraction)))))
	if err != nil {
		return nil, err
	}
	if !isReal {
		return MakeInt(mantissa.Mul(mantissa, scale.Num())), nil
	}
	return MakeReal(scale.Mul(scale, new(big.Rat).SetInt(mantissa))), nil
}

// smallNumber is a shortcut for the literals of which tables are made.
func smallNumber(text string) (int64, bool) {
	base := 10
	if digits, ok := strings.CutPrefix(text, "16#"); ok && strings.HasSuffix(digits, "#") {
		base, text = 16, strings.TrimSuffix(digits, "#")
	}
	n, err := strconv.ParseInt(strings.ReplaceAll(text, "_", ""), base, 64)
	return n, err == nil
}

// Arithmetic applies one of + - * / mod rem ** and or xor to two numbers. The result is real if an operand is.
func Arithmetic(op string, a, b *Value) (*Value, error) {
	if a.bits()+b.bits() > MaxBits {
		return nil, ErrTooLarge
	}
	if (op == "/" || op == "mod" || op == "rem") && b.Rat().Sign() == 0 {
		return nil, ErrUndefined
	}
	if op == "**" {
		return power(a, b.whole)
	}
	if a.kind == Real || b.kind == Real {
		return realArithmetic(op, a.Rat(), b.Rat())
	}
	x, y, z := a.whole, b.whole, new(big.Int)
	switch op {
	case "+":
		z.Add(x, y)
	case "-":
		z.Sub(x, y)
	case "*":
		z.Mul(x, y)
	case "/":
		z.Quo(x, y)
	case "rem":
		z.Rem(x, y)
	case "mod":
		if z.Rem(x, y); z.Sign() != 0 && z.Sign() != y.Sign() {
			z.Add(z, y)
		}
	case "and":
		z.And(x, y)
	case "or":
		z.Or(x, y)
	case "xor":
		z.Xor(x, y)
	default:
		return nil, ErrUndefined
	}
	return MakeInt(z), nil
}

func realArithmetic(op string, x, y *big.Rat) (*Value, error) {
	z := new(big.Rat)
	switch op {
	case "+":
		z.Add(x, y)
	case "-":
		z.Sub(x, y)
	case "*":
		z.Mul(x, y)
	case "/":
		z.Quo(x, y)
	default:
		return nil, ErrUndefined
	}
	return MakeReal(z), nil
}

func power(a *Value, n *big.Int) (*Value, error) {
	if n == nil || n.Sign() < 0 && (a.kind == Discrete || a.ratio.Sign() == 0) {
		return nil, ErrUndefined
	}
	r, err := raise(a.Rat(), n)
	switch {
	case err != nil:
		return nil, err
	case a.kind == Discrete:
		return MakeInt(r.Num()), nil
	}
	return MakeReal(r), nil
}

func raise(x *big.Rat, n *big.Int) (*big.Rat, error) {
	count := new(big.Int).Abs(n)
	growth := max(x.Num().BitLen(), x.Denom().BitLen()) - 1
	if new(big.Int).Mul(count, big.NewInt(int64(growth))).Cmp(big.NewInt(MaxBits)) > 0 {
		return nil, ErrTooLarge
	}
	num, denom := new(big.Int).Exp(x.Num(), count, nil), new(big.Int).Exp(x.Denom(), count, nil)
	if n.Sign() < 0 {
		num, denom = denom, num
	}
	return new(big.Rat).SetFrac(num, denom), nil
}

func (v *Value) bits() int {
	if v.kind == Real {
		return max(v.ratio.Num().BitLen(), v.ratio.Denom().BitLen())
	}
	return v.whole.BitLen()
}

// Negate returns -v.
func Negate(v *Value) *Value {
	if v.kind == Real {
		return MakeReal(new(big.Rat).Neg(v.ratio))
	}
	return MakeInt(new(big.Int).Neg(v.whole))
}

// PowerOfTwo returns a new 2**n.
func PowerOfTwo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// Scale returns r * 2**n.
func Scale(r *big.Rat, n int) *big.Rat {
	if n < 0 {
		return new(big.Rat).Quo(r, new(big.Rat).SetInt(PowerOfTwo(-n)))
	}
	return new(big.Rat).Mul(r, new(big.Rat).SetInt(PowerOfTwo(n)))
}

// Exponent returns the e for which 2**(e-1) <= abs r < 2**e. The value r must not be zero.
func Exponent(r *big.Rat) int {
	e := r.Num().BitLen() - r.Denom().BitLen()
	if new(big.Rat).Abs(r).Cmp(Scale(big.NewRat(1, 1), e)) >= 0 {
		e++
	}
	return e
}

// Truncate rounds towards zero.
func Truncate(r *big.Rat) *big.Int { return new(big.Int).Quo(r.Num(), r.Denom()) }

// Floor rounds down.
func Floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

// Ceiling rounds up.
func Ceiling(r *big.Rat) *big.Int {
	n := Floor(new(big.Rat).Neg(r))
	return n.Neg(n)
}

// Round rounds to the nearest integer, and a tie away from zero.
func Round(r *big.Rat) *big.Int { return Truncate(new(big.Rat).Add(r, big.NewRat(int64(r.Sign()), 2))) }

// RoundEven rounds to the nearest integer, and a tie to the even one.
func RoundEven(r *big.Rat) *big.Int {
	if n := Round(r); n.Bit(0) == 0 || r.Denom().Cmp(big.NewInt(2)) != 0 {
		return n
	}
	return Truncate(r)
}

// RoundBinary rounds as IEEE 754 does to a format with that many mantissa bits,
// whose smallest normal number has the Exponent emin. It ignores overflow and,
// as GNAT does, gives zero for all that is less than the least denormal number.
func RoundBinary(r *big.Rat, mantissa, emin int) *big.Rat {
	if r.Sign() == 0 || Exponent(r) <= emin-mantissa {
		return new(big.Rat)
	}
	unit := max(Exponent(r), emin) - mantissa
	return Scale(new(big.Rat).SetInt(RoundEven(Scale(r, -unit))), unit)
}
