package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// The primitive functions of floating point types (RM A.5.3) that have no operator in the IR.

func floatLiteral(text, id string) *pb.Expr { return ir.Named(pb.Expr_LITERAL, text, id) }

// roundTies rounds to the nearest integer. A tie goes to the even one, or else to either.
func (l *lowerer) roundTies(e *pb.Expr, toEven bool, t *entity.Type) *pb.Expr {
	id, shared := l.baseID(t), l.newBindings()
	x := shared.share(e)
	away, inward := shared.share(ir.Op(pb.Expr_ROUND, id, x)), ir.Op(pb.Expr_TRUNCATE, id, x)
	tie := equal(ir.Op(pb.Expr_ABS, id, ir.Op(pb.Expr_SUB, id, away, x)), floatLiteral("1/2", id))
	goesIn := ir.Named(pb.Expr_UNKNOWN, "tie goes toward zero", ir.BoolType, x)
	if toEven {
		half := ir.Op(pb.Expr_MUL, id, away, floatLiteral("1/2", id))
		goesIn = ir.Not(equal(half, ir.Op(pb.Expr_FLOOR, id, half)))
	}
	return shared.around(ir.If(ir.And(tie, goesIn), inward, away))
}

// copySign leaves the sign of a zero open, since the IR has just one zero.
func (l *lowerer) copySign(value, sign *pb.Expr, t *entity.Type, n syntax.Node) *pb.Expr {
	id, shared := l.baseID(t), l.newBindings()
	magnitude, s, zero := shared.share(ir.Op(pb.Expr_ABS, id, value)), shared.share(sign), floatLiteral("0", id)
	negativeZero := ir.Named(pb.Expr_UNKNOWN, "sign of zero"+placeKey(syntax.PlaceOf(n)), ir.BoolType, s)
	return shared.around(ir.If(ir.Or(less(s, zero), ir.And(equal(s, zero), negativeZero)), ir.Op(pb.Expr_NEG, id, magnitude), magnitude))
}

// floatRemainder is exact where the quotient rounds to zero, and otherwise at most half the divisor.
func (l *lowerer) floatRemainder(dividend, divisor *pb.Expr, t *entity.Type) *pb.Expr {
	id, shared := l.baseID(t), l.newBindings()
	x, y := shared.share(dividend), shared.share(divisor)
	half := shared.share(ir.Op(pb.Expr_MUL, id, ir.Op(pb.Expr_ABS, id, y), floatLiteral("1/2", id)))
	some := ir.Named(pb.Expr_UNKNOWN, "remainder", id, x, y)
	bounded := ir.Op(pb.Expr_MAX, id, ir.Op(pb.Expr_NEG, id, half), ir.Op(pb.Expr_MIN, id, half, some))
	return shared.around(ir.If(less(ir.Op(pb.Expr_ABS, id, x), half), x, bounded))
}

func (l *lowerer) adjacent(from, towards *pb.Expr, t *entity.Type) *pb.Expr {
	id, shared := l.baseID(t), l.newBindings()
	x, y := shared.share(from), shared.share(towards)
	return shared.around(ir.Op(pb.Expr_IF, id, less(x, y), ir.Op(pb.Expr_NEXT_UP, id, x), less(y, x), ir.Op(pb.Expr_NEXT_DOWN, id, x), x))
}
