package ir

import pb "sparkcheck/proto"

// EnsureOnRaise makes a condition, under its own rule, part of each way in which a subprogram may propagate an exception.
func EnsureOnRaise(s *pb.Subprogram, c *pb.Condition) {
	checked := Named(pb.Expr_CHECK, c.Rule, BoolType, c.Expr, Op(pb.Expr_IT, BoolType))
	checked.Place = c.Place
	for _, one := range s.ExceptionalCases {
		if old := one.Consequence; !IsFalse(old.Expr) {
			one.Consequence = &pb.Condition{Rule: old.Rule, Place: old.Place, Expr: And(checked, old.Expr)}
		}
	}
}
