package lower

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// A fixed point value is an integer: its multiple of the type's small.

// scaled is the number multiple * unit.
type scaled struct {
	multiple *pb.Expr
	unit     *big.Rat
}

// smallOf returns what one step of a fixed point or integer type is worth.
func smallOf(t *entity.Type) *big.Rat {
	if t.Class() == entity.Fixed {
		return t.Small()
	}
	return big.NewRat(1, 1)
}

func (l *lowerer) scaledOperand(n syntax.Expr) scaled {
	t := l.typeOf(n)
	if static := l.info.Value(n); static != nil && t.Class() != entity.Fixed {
		v := static.Rat()
		return scaled{ir.BigInt(v.Num(), ir.IntType), new(big.Rat).SetFrac(big.NewInt(1), v.Denom())}
	}
	if l.kind(t) == pb.Type_REAL || l.kind(t) == pb.Type_FLOAT {
		l.decline(n, "fixed point operation on a universal operand")
	}
	return scaled{l.integer(l.expr(n).e), smallOf(t)}
}

// fixedProduct lowers the operand of a conversion to t if it is a universal_fixed product or quotient.
func (l *lowerer) fixedProduct(operand syntax.Expr, t *entity.Type) *pb.Expr {
	n, ok := syntax.Unparen(operand).(*syntax.Binary)
	if !ok || l.info.Form(n) != entity.Plain || l.info.Value(n) != nil || l.info.Type(n).Class() != entity.UniversalFixed {
		return nil
	}
	return l.fixedOperation(n, n.Op, []syntax.Expr{n.X, n.Y}, l.base(t))
}

// fixedOperation lowers * or / with a fixed point operand, to a value of the
// base type t (RM 4.5.5). It returns nil for other operands.
func (l *lowerer) fixedOperation(n syntax.Node, op syntax.Op, operands []syntax.Expr, t *entity.Type) *pb.Expr {
	if !slices.ContainsFunc(operands, func(e syntax.Expr) bool { return l.typeOf(e).Class() == entity.Fixed }) {
		return nil
	}
	a, b := l.scaledOperand(operands[0]), l.scaledOperand(operands[1])
	numerator, denominator, unit := times(a.multiple, b.multiple), number(1), new(big.Rat).Mul(a.unit, b.unit)
	if op == "/" {
		numerator, denominator, unit = a.multiple, checkNonzero(b.multiple, n), unit.Quo(a.unit, b.unit)
	}
	if t.Class() != entity.Fixed && !t.IsInteger() {
		exact := ir.Op(pb.Expr_DIV, ir.RealType, l.scale(numerator, unit), l.recast(denominator, ir.RealType))
		return check(rules.FloatOverflowCheck, l.recast(l.perturbed(exact, t), l.baseID(t)), n, isFinite)
	}
	return l.checkBounds(rules.OverflowCheck, l.quotient(numerator, denominator, unit, t, n), t, n)
}

// quotient returns numerator / denominator * unit, as a multiple of the small of t.
func (l *lowerer) quotient(numerator, denominator *pb.Expr, unit *big.Rat, t *entity.Type, n syntax.Node) *pb.Expr {
	ratio := new(big.Rat).Quo(unit, smallOf(t))
	numerator = times(numerator, ir.BigInt(ratio.Num(), ir.IntType))
	denominator = times(denominator, ir.BigInt(ratio.Denom(), ir.IntType))
	if ir.IsTrue(equal(denominator, number(1))) {
		return numerator
	}
	shared := l.newBindings()
	x, y := shared.share(numerator), shared.share(denominator)
	truncated := ir.Op(pb.Expr_DIV, ir.IntType, x, y)
	if t.Root().Decimal {
		return shared.around(truncated)
	}
	abs := func(e *pb.Expr) *pb.Expr { return ir.Op(pb.Expr_ABS, ir.IntType, e) }
	rest := abs(ir.Op(pb.Expr_REM, ir.IntType, x, y))
	// To an integer type it rounds (RM 4.6(33)). Else either neighbour may be chosen (RM G.2.3).
	away := atMost(abs(y), times(rest, number(2)))
	if !t.IsInteger() {
		away = ir.And(less(number(0), rest), ir.Named(pb.Expr_UNKNOWN, "rounds away to "+t.ID(), ir.BoolType, x, y))
	}
	sign := ir.If(equal(less(x, number(0)), less(y, number(0))), number(1), number(-1))
	return shared.around(at(ir.Copy(ir.If(away, plus(truncated, sign), truncated)), n))
}

// convertFixed converts to or from a fixed point type, with no range check.
func (l *lowerer) convertFixed(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	switch {
	case l.kind(t) == pb.Type_REAL:
		return l.exactReal(v)
	case l.kind(t) == pb.Type_FLOAT:
		return l.fixedToFloat(v, t)
	case l.kind(v.t) == pb.Type_FLOAT || l.kind(v.t) == pb.Type_REAL:
		if static := ir.RatValue(v.e); static != nil {
			return l.quotient(number(1), number(1), static, t, n)
		}
		return l.floatToFixed(v, t)
	}
	return l.quotient(l.integer(v.e), number(1), smallOf(v.t), t, n)
}

func isPowerOfTwo(x *big.Rat) bool {
	product := new(big.Int).Mul(x.Num(), x.Denom())
	return product.TrailingZeroBits() == uint(product.BitLen()-1)
}

// fixedToFloat rounds just once when small is a power of two.
func (l *lowerer) fixedToFloat(v value, t *entity.Type) *pb.Expr {
	id, small := l.baseID(t), v.t.Small()
	if !isPowerOfTwo(small) {
		return l.recast(l.perturbed(l.exactReal(v), t), id)
	}
	return ir.Op(pb.Expr_MUL, id, ir.Op(pb.Expr_CONVERT, id, v.e), ir.Named(pb.Expr_LITERAL, small.RatString(), id))
}

// floatToFixed gives one of the two neighbouring multiples of small (RM G.2.3).
func (l *lowerer) floatToFixed(v value, t *entity.Type) *pb.Expr {
	shared, steps := l.newBindings(), l.scale(v.e, new(big.Rat).Inv(t.Small()))
	if !isPowerOfTwo(t.Small()) {
		steps = l.perturbed(steps, v.t)
	}
	steps = shared.share(steps)
	nearest := shared.share(l.recast(steps, ir.IntType))
	rounded, other := l.recast(nearest, ir.RealType), ir.Named(pb.Expr_UNKNOWN, "takes the farther "+t.ID(), ir.BoolType, steps)
	return shared.around(ir.Op(pb.Expr_IF, ir.IntType,
		ir.And(less(rounded, steps), other), plus(nearest, number(1)), ir.And(less(steps, rounded), other), minus(nearest, number(1)), nearest))
}

// perturbed returns a rational within the error of the few operations in the
// floating point type t by which GNAT computes it. RM G.2.3 leaves that open.
func (l *lowerer) perturbed(exact *pb.Expr, t *entity.Type) *pb.Expr {
	const lostBits = 3
	_, precision := floatFormat(t)
	shared := l.newBindings()
	x := shared.share(exact)
	limit := shared.share(l.scale(ir.Op(pb.Expr_ABS, ir.RealType, x), new(big.Rat).SetFrac(big.NewInt(1), powerOfTwo(big.NewInt(int64(precision-lostBits))))))
	some := ir.Named(pb.Expr_UNKNOWN, "rounding error in "+t.ID(), ir.RealType, x)
	bounded := ir.Op(pb.Expr_MAX, ir.RealType, ir.Op(pb.Expr_NEG, ir.RealType, limit), ir.Op(pb.Expr_MIN, ir.RealType, limit, some))
	return shared.around(ir.Op(pb.Expr_ADD, ir.RealType, x, bounded))
}

// scale returns the rational e * factor.
func (l *lowerer) scale(e *pb.Expr, factor *big.Rat) *pb.Expr {
	return ir.Op(pb.Expr_MUL, ir.RealType, l.recast(e, ir.RealType), ir.Named(pb.Expr_LITERAL, factor.RatString(), ir.RealType))
}

// roundDecimal lowers T'Round (X), which takes halves away from zero (RM 3.5.10(12)).
func (l *lowerer) roundDecimal(operand syntax.Expr, t *entity.Type, n syntax.Node) *pb.Expr {
	var exact *pb.Expr
	if product, ok := syntax.Unparen(operand).(*syntax.Binary); ok && l.info.Value(operand) == nil && l.info.Type(product).Class() == entity.UniversalFixed {
		a, b := l.scaledOperand(product.X), l.scaledOperand(product.Y)
		if product.Op == "/" {
			b.multiple = checkNonzero(b.multiple, product)
		}
		exact = ir.Op(arithmeticOps[product.Op], ir.RealType, l.scale(a.multiple, a.unit), l.scale(b.multiple, b.unit))
	} else if v := l.expr(operand); l.kind(v.t) == pb.Type_FLOAT {
		exact = l.perturbed(l.exactReal(v), v.t)
	} else {
		exact = l.exactReal(v)
	}
	return l.checkBounds(rules.RangeCheck, l.recast(l.scale(exact, new(big.Rat).Inv(t.Small())), ir.IntType), t, n)
}

// exactReal returns a number as a rational.
func (l *lowerer) exactReal(v value) *pb.Expr {
	if v.t.Class() == entity.Fixed {
		return l.scale(v.e, v.t.Small())
	}
	return l.recast(v.e, ir.RealType)
}

// accuracyChecks checks that a digits or delta constraint asks for no more accuracy than its subtype has (RM J.3).
func (l *lowerer) accuracyChecks(n syntax.Expr) []*pb.Expr {
	indication, ok := n.(*syntax.SubtypeIndication)
	if !ok || indication.Digits == nil && indication.Delta == nil {
		return nil
	}
	t := l.info.Type(n)
	outer := t.Parent
	for outer != nil && (indication.Delta != nil && outer.Delta == nil || indication.Digits != nil && outer.Digits == 0) {
		outer = outer.Parent
	}
	if outer == nil || indication.Digits != nil && t.Digits <= outer.Digits || indication.Delta != nil && t.Delta.Cmp(outer.Delta) >= 0 {
		return nil
	}
	return []*pb.Expr{checkThat(rules.RangeCheck, ir.Bool(false), number(0), n)}
}
