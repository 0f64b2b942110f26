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
	t := l.info.Type(n)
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
	if !slices.ContainsFunc(operands, func(e syntax.Expr) bool { return l.info.Type(e).Class() == entity.Fixed }) {
		return nil
	}
	a, b := l.scaledOperand(operands[0]), l.scaledOperand(operands[1])
	if t.Class() != entity.Fixed && !t.IsInteger() {
		return flowOnly("fixed point operation with a floating point result", l.baseID(t), n, a.multiple, b.multiple)
	}
	numerator, denominator, unit := times(a.multiple, b.multiple), number(1), new(big.Rat).Mul(a.unit, b.unit)
	if op == "/" {
		numerator, denominator, unit = a.multiple, checkNonzero(b.multiple, n), unit.Quo(a.unit, b.unit)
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
		return l.fixedToFloat(v, t, n)
	case l.kind(v.t) == pb.Type_FLOAT || l.kind(v.t) == pb.Type_REAL:
		if static := ir.RatValue(v.e); static != nil {
			return l.quotient(number(1), number(1), static, t, n)
		}
		return flowOnly("conversion from floating to fixed point", l.baseID(t), n, v.e)
	}
	return l.quotient(l.integer(v.e), number(1), smallOf(v.t), t, n)
}

// fixedToFloat is modelled where it rounds just once: when small is a power of two.
func (l *lowerer) fixedToFloat(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	id, small := l.baseID(t), v.t.Small()
	if power := new(big.Int).Mul(small.Num(), small.Denom()); power.TrailingZeroBits() != uint(power.BitLen()-1) {
		return flowOnly("conversion to floating point with a small that is not a power of two", id, n, v.e)
	}
	return ir.Op(pb.Expr_MUL, id, ir.Op(pb.Expr_CONVERT, id, v.e), ir.Named(pb.Expr_LITERAL, small.RatString(), id))
}

// exactReal returns a number as a rational.
func (l *lowerer) exactReal(v value) *pb.Expr {
	e := l.recast(v.e, ir.RealType)
	if v.t.Class() != entity.Fixed {
		return e
	}
	return ir.Op(pb.Expr_MUL, ir.RealType, e, ir.Named(pb.Expr_LITERAL, v.t.Small().RatString(), ir.RealType))
}
