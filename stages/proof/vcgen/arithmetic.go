package vcgen

import (
	"math/big"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/term"
)

// maxExponent is the last exponent for which a power is computed.
const maxExponent = 130

var (
	bitwiseOps = map[pb.Expr_Op]term.Op{pb.Expr_BIT_AND: term.OpBitAnd, pb.Expr_BIT_OR: term.OpBitOr, pb.Expr_BIT_XOR: term.OpBitXor}
	roundings  = map[pb.Expr_Op]term.Direction{
		pb.Expr_FLOOR: term.Down, pb.Expr_CEILING: term.Up, pb.Expr_TRUNCATE: term.TowardZero, pb.Expr_ROUND: term.Nearest,
	}
	binaryOps = map[pb.Expr_Op]func(b *term.Builder, x, y *term.Term) *term.Term{
		pb.Expr_LT: (*term.Builder).Lt, pb.Expr_LE: (*term.Builder).Le,
		pb.Expr_GT:  func(b *term.Builder, x, y *term.Term) *term.Term { return b.Lt(y, x) },
		pb.Expr_GE:  func(b *term.Builder, x, y *term.Term) *term.Term { return b.Le(y, x) },
		pb.Expr_ADD: (*term.Builder).Add, pb.Expr_SUB: (*term.Builder).Sub,
		pb.Expr_MUL: (*term.Builder).Mul, pb.Expr_DIV: (*term.Builder).Quo,
		pb.Expr_MOD: (*term.Builder).FloorMod, pb.Expr_REM: (*term.Builder).Rem,
		pb.Expr_MIN: (*term.Builder).Min, pb.Expr_MAX: (*term.Builder).Max,
	}
)

// wrap reduces the result of an operation on a modular type.
func (x *executor) wrap(t *typeFacts, result *term.Term) *term.Term {
	if t.modulus == nil {
		return result
	}
	return x.b.Mod(result, x.b.Big(t.modulus))
}

func (x *executor) arithmetic(op pb.Expr_Op, t *typeFacts, args []*term.Term) *term.Term {
	if apply := binaryOps[op]; apply != nil {
		x.sameSort(args[0], args[1])
		if args[0].Sort == term.Int || op != pb.Expr_MOD && op != pb.Expr_REM {
			return x.ofSort(t, x.wrap(t, apply(x.b, args[0], args[1])))
		}
	}
	switch {
	case op == pb.Expr_NEG:
		return x.wrap(t, x.b.Neg(args[0]))
	case op == pb.Expr_ABS:
		return x.b.Abs(args[0])
	case op == pb.Expr_POW:
		return x.power(t, args[0], args[1])
	case t.modulus != nil:
		return x.bitOperation(op, t, args)
	case op == pb.Expr_SHIFT_RIGHT_ARITHMETIC && t.sort == term.Int:
		return x.b.Div(args[0], x.b.Pow2(args[1], maxExponent))
	case len(args) == 1 && args[0].Sort.Kind == term.FloatKind:
		return x.floatOperation(op, args[0])
	}
	x.refuse("the operation %v on %s", op, t.Name)
	return nil
}

// ofSort turns the position of a Boolean back into a Boolean.
func (x *executor) ofSort(t *typeFacts, result *term.Term) *term.Term {
	if t.sort == term.Bool && result.Sort == term.Int {
		return x.b.Le(x.b.Int(1), result)
	}
	return result
}

func (x *executor) bitOperation(op pb.Expr_Op, t *typeFacts, args []*term.Term) *term.Term {
	b, last := x.b, x.b.Sub(x.b.Big(t.modulus), x.b.Int(1))
	bits := last.Num.BitLen()
	shiftRight := func(value, n *term.Term) *term.Term { return b.Div(value, b.Pow2(n, bits)) }
	shiftLeft := func(n *term.Term) *term.Term { return x.wrap(t, b.Mul(args[0], b.Pow2(n, bits))) }
	rotateLeft := func(n *term.Term) *term.Term {
		n = b.Mod(n, b.Int(bits))
		return b.Bitwise(term.OpBitOr, bits, shiftLeft(n), shiftRight(args[0], b.Sub(b.Int(bits), n)))
	}
	switch op {
	case pb.Expr_BIT_AND, pb.Expr_BIT_OR, pb.Expr_BIT_XOR:
		return x.wrap(t, b.Bitwise(bitwiseOps[op], bits, args[0], args[1]))
	case pb.Expr_BIT_NOT:
		return b.Sub(last, args[0])
	case pb.Expr_SHIFT_LEFT:
		return shiftLeft(args[1])
	case pb.Expr_SHIFT_RIGHT:
		return shiftRight(args[0], args[1])
	case pb.Expr_SHIFT_RIGHT_ARITHMETIC:
		signed := b.Ite(b.Lt(args[0], b.Big(term.PowerOfTwo(bits-1))), args[0], b.Sub(args[0], b.Big(t.modulus)))
		return x.wrap(t, shiftRight(signed, args[1]))
	case pb.Expr_ROTATE_LEFT:
		return rotateLeft(args[1])
	case pb.Expr_ROTATE_RIGHT:
		return rotateLeft(b.Neg(args[1]))
	}
	x.refuse("the operation %v on %s", op, t.Name)
	return nil
}

func (x *executor) floatOperation(op pb.Expr_Op, arg *term.Term) *term.Term {
	switch op {
	case pb.Expr_IS_FINITE:
		return x.b.Finite(arg)
	case pb.Expr_FLOOR, pb.Expr_CEILING, pb.Expr_TRUNCATE, pb.Expr_ROUND:
		return x.b.Integral(roundings[op], arg)
	case pb.Expr_NEXT_UP:
		return x.nextUp(arg)
	case pb.Expr_NEXT_DOWN:
		return x.b.Neg(x.nextUp(x.b.Neg(arg)))
	}
	x.refuse("the operation %v on a float", op)
	return nil
}

// nextUp bounds the successor of a float as Rump, Zimmermann, Boldo and Melquiond
// do in "Computing predecessor and successor in rounding to nearest". The bound
// is exact except near the least normal number.
func (x *executor) nextUp(arg *term.Term) *term.Term {
	b, sort, one := x.b, arg.Sort, big.NewInt(1)
	if arg.Op == term.OpConst && arg.Range.Within(sort.FiniteRange()) {
		return b.FloatAt(sort, new(big.Int).Add(arg.Num, one))
	}
	unit := sort.Ordinal(new(big.Rat).SetFrac(one, term.PowerOfTwo(int(sort.Significand))))
	step := b.Add(b.Mul(b.FloatAt(sort, new(big.Int).Add(unit, one)), b.Abs(arg)), b.FloatAt(sort, one))
	next, limit := b.Apply("successor", sort, term.Interval{}, arg), b.Add(arg, step)
	large := b.Lt(b.FloatAt(sort, term.PowerOfTwo(int(sort.Significand)+2)), b.Abs(arg))
	last := b.FloatAt(sort, sort.FiniteRange().Hi)
	x.assume(b.Implies(b.Finite(arg), b.And(
		b.Lt(arg, next), b.Le(next, limit), b.Implies(large, b.Eq(next, limit)), b.Same(b.Lt(arg, last), b.Le(next, last)),
		b.Implies(b.Eq(arg, b.FloatAt(sort, new(big.Int))), b.Eq(next, b.FloatAt(sort, one))))))
	return next
}

func (x *executor) one(sort term.Sort) *term.Term {
	if sort == term.Int {
		return x.b.Int(1)
	}
	return x.rational(sort, big.NewRat(1, 1))
}

func (x *executor) power(t *typeFacts, base, exponent *term.Term) *term.Term {
	b := x.b
	if base.Sort.Kind == term.FloatKind {
		return x.floatPower(base, exponent)
	}
	if n, ok := exponent.Small(); ok && n >= 0 && (n <= maxExponent || t.modulus != nil) {
		return x.wrap(t, x.repeatedProduct(t, base, n))
	} else if ok && n >= -maxExponent && n < 0 && base.Sort == term.Real {
		return b.Quo(x.one(term.Real), x.repeatedProduct(t, base, -n))
	}
	two := base == b.Int(2)
	if two && t.modulus != nil {
		if bits, binary := term.Log2(t.modulus); binary {
			return x.wrap(t, b.Pow2(exponent, bits))
		}
	}
	small := b.Between(b.Int(0), exponent, b.Int(maxExponent))
	switch {
	case two && small.IsTrue():
		return x.wrap(t, b.Pow2(exponent, maxExponent))
	case two:
		return x.wrap(t, b.Ite(small, b.Pow2(exponent, maxExponent), x.unknownPower(base, exponent)))
	case base.Op == term.OpConst:
		powers := []value{&scalar{t: x.one(base.Sort)}}
		for n := range maxExponent {
			powers = append(powers, &scalar{t: b.Mul(base, powers[n].(*scalar).t)})
		}
		return x.wrap(t, b.Ite(small, x.table(exponent, powers).(*scalar).t, x.unknownPower(base, exponent)))
	}
	return x.wrap(t, x.unknownPower(base, exponent))
}

func (x *executor) repeatedProduct(t *typeFacts, base *term.Term, n int) *term.Term {
	if n == 0 {
		return x.one(base.Sort)
	}
	half := x.repeatedProduct(t, base, n/2)
	result := x.wrap(t, x.b.Mul(half, half))
	if n%2 == 1 {
		result = x.wrap(t, x.b.Mul(result, base))
	}
	return result
}

// unknownPower leaves a power uninterpreted, but for one step of its recursion and its sign.
func (x *executor) unknownPower(base, exponent *term.Term) *term.Term {
	b, one := x.b, x.one(base.Sort)
	zero := b.Sub(one, one)
	power := func(n *term.Term) *term.Term { return b.Apply("power", base.Sort, term.Interval{}, base, n) }
	result, positive := power(exponent), b.Le(b.Int(1), exponent)
	for n := range 4 {
		x.assume(b.Implies(b.Same(exponent, b.Int(n)), b.Same(result, x.repeatedProduct(&typeFacts{}, base, n))))
	}
	x.assume(b.Implies(positive, b.And(
		b.Same(result, b.Mul(base, power(b.Sub(exponent, b.Int(1))))),
		b.Same(b.Same(base, zero), b.Same(result, zero)),
		b.Implies(b.Le(zero, base), b.Le(zero, result)),
		b.Implies(b.Le(one, base), b.Le(base, result)),
		b.Implies(b.Le(b.Abs(base), one), b.Le(b.Abs(result), one)))))
	if base.Sort == term.Int {
		large := b.And(b.Le(b.Int(2), base), b.Lt(b.Int(maxExponent), exponent))
		x.assume(b.Implies(large, b.Lt(b.Big(term.PowerOfTwo(maxExponent)), result)))
	}
	return result
}

// floatPower is exact up to the cube, beyond which RM 4.5.6(11) leaves the association open.
func (x *executor) floatPower(base, exponent *term.Term) *term.Term {
	b, one := x.b, x.one(base.Sort)
	result := b.Apply("power", base.Sort, term.Interval{}, base, exponent)
	if n, ok := exponent.Small(); ok && base.Op == term.OpConst && base.Num.Sign() > 0 && base.Range.Within(base.Sort.FiniteRange()) && n*n < 1<<20 {
		if log, binary := term.Log2(base.Sort.Value(base.Num).Num()); binary && base.Sort.Value(base.Num).IsInt() && log*n >= 0 {
			return x.rational(base.Sort, new(big.Rat).SetInt(term.PowerOfTwo(log*n)))
		}
	}
	result = b.Ite(b.Eq(base, one), one, result)
	for n, product := range []*term.Term{one, base, b.Mul(base, base), b.Mul(b.Mul(base, base), base)} {
		result = b.Ite(b.Same(exponent, b.Int(n)), product, result)
		if n > 0 {
			result = b.Ite(b.Same(exponent, b.Int(-n)), b.Quo(one, product), result)
		}
	}
	return result
}

func (x *executor) convert(e env, v value, t *typeFacts) value {
	switch v := v.(type) {
	case *record:
		return x.convertRecord(e, v, t)
	case *array:
		return &array{t.Type, v.bounds, v.at, v.name, v.asked}
	case *access:
		return v
	}
	s := v.(*scalar)
	if s.t.Sort == t.sort && t.modulus == nil {
		return s
	}
	return &scalar{x.convertNumber(x.numeric(s.t), t), s.init}
}

func (x *executor) convertNumber(n *term.Term, t *typeFacts) *term.Term {
	switch {
	case n.Sort == term.Opaque || t.sort == term.Opaque:
		x.refuse("a conversion to %s", t.Name)
	case t.sort == term.Real:
		return x.b.ToReal(n)
	case t.sort.Kind == term.FloatKind:
		return x.b.ToFloat(t.sort, n)
	case n.Sort == term.Real:
		n = x.b.RealToInt(n)
	case n.Sort != term.Int:
		// It may saturate where the result is beyond the type, and so fails a check.
		bits := 1 << (n.Sort.Exponent - 1)
		if values := x.baseOf(t).values; values.Finite() {
			bits = min(bits, 2+max(values.Lo.BitLen(), values.Hi.BitLen()))
		}
		n = x.b.FloatToInt(n, bits)
	}
	return x.ofSort(t, x.wrap(t, n))
}
