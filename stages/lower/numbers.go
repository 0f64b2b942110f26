package lower

import (
	"math/big"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// position returns a Boolean as its position number, and anything else as it is.
func (l *lowerer) position(e *pb.Expr) *pb.Expr {
	switch {
	case l.types[e.Type].Kind != pb.Type_BOOL:
		return e
	case ir.IsTrue(e):
		return ir.Int(1, positionType)
	case ir.IsFalse(e):
		return ir.Int(0, positionType)
	}
	return ir.Op(pb.Expr_CONVERT, positionType, e)
}

// integer returns a discrete value as an unbounded integer.
func (l *lowerer) integer(e *pb.Expr) *pb.Expr { return l.recast(l.position(e), ir.IntType) }

// recast gives a scalar another representation, with no check.
func (l *lowerer) recast(e *pb.Expr, id string) *pb.Expr {
	if e.Type == id {
		return e
	}
	from, to := l.types[e.Type], l.types[id]
	if sameRepresentation(from, to) {
		return e
	}
	if v := ir.IntValue(e); v != nil && from.Kind != pb.Type_FLOAT {
		switch to.Kind {
		case pb.Type_BOOL:
			return ir.Bool(v.Sign() != 0)
		case pb.Type_MODULAR:
			modulus, _ := new(big.Int).SetString(to.Modulus, 10)
			v.Mod(v, modulus)
		}
		return ir.BigInt(v, id)
	}
	return ir.Op(pb.Expr_CONVERT, id, e)
}

func sameRepresentation(a, b *pb.Type) bool {
	return a.Kind == b.Kind && a.Modulus == b.Modulus && a.SignificandBits == b.SignificandBits
}

func number(v int64) *pb.Expr { return ir.Int(v, ir.IntType) }

// plus, minus and times work on unbounded integers.
func plus(a, b *pb.Expr) *pb.Expr  { return fold(pb.Expr_ADD, (*big.Int).Add, 0, a, b) }
func minus(a, b *pb.Expr) *pb.Expr { return fold(pb.Expr_SUB, (*big.Int).Sub, 0, a, b) }
func times(a, b *pb.Expr) *pb.Expr { return fold(pb.Expr_MUL, (*big.Int).Mul, 1, a, b) }

func fold(op pb.Expr_Op, compute func(z, x, y *big.Int) *big.Int, neutral int64, a, b *pb.Expr) *pb.Expr {
	x, y := ir.IntValue(a), ir.IntValue(b)
	switch {
	case x != nil && y != nil:
		return ir.BigInt(compute(x, x, y), ir.IntType)
	case y != nil && y.IsInt64() && y.Int64() == neutral:
		return a
	}
	return ir.Op(op, ir.IntType, a, b)
}

func equal(a, b *pb.Expr) *pb.Expr  { return ir.Compare(pb.Expr_EQ, a, b) }
func less(a, b *pb.Expr) *pb.Expr   { return ir.Compare(pb.Expr_LT, a, b) }
func atMost(a, b *pb.Expr) *pb.Expr { return ir.Compare(pb.Expr_LE, a, b) }

// literal returns a static scalar value of type t.
func (l *lowerer) literal(v *constant.Value, t *entity.Type) *pb.Expr {
	id := l.baseID(t)
	switch {
	case l.kind(t) == pb.Type_BOOL:
		return ir.Bool(v.IsTrue())
	case t.Class() == entity.Fixed:
		// GNAT truncates a value that is not a multiple of small (RM 4.9(38)).
		multiple := new(big.Rat).Quo(v.Rat(), t.Small())
		return ir.BigInt(new(big.Int).Quo(multiple.Num(), multiple.Denom()), id)
	case l.kind(t) == pb.Type_FLOAT:
		return ir.Named(pb.Expr_LITERAL, machineNumber(v.Rat(), t).RatString(), id)
	}
	return ir.Named(pb.Expr_LITERAL, v.String(), id)
}

// machineNumber rounds to the precision of a floating point type, so that
// literals compare here as they do at run time.
func machineNumber(v *big.Rat, t *entity.Type) *big.Rat {
	exponent, precision := floatFormat(t)
	return constant.RoundBinary(v, int(precision), 3-1<<(exponent-1))
}

// exceedsBase reports whether a static value lies outside the range in which its type computes.
func (l *lowerer) exceedsBase(v *constant.Value, t *entity.Type) bool {
	switch t.Class() {
	case entity.Signed, entity.Modular, entity.Fixed, entity.Float:
		r := t.Base().Bounds()
		return r.IsStatic() && (t.Class() != entity.Signed || !l.unbounded()) &&
			(constant.Compare(v, r.LowValue) < 0 || constant.Compare(v, r.HighValue) > 0)
	}
	return false
}
