package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// mayPropagate reports whether the contract of a subprogram lets an exception out.
func (l *lowerer) mayPropagate(e *entity.Entity) bool {
	return slices.ContainsFunc(l.aspectsNamed(e, "exceptional_cases", "exit_cases"), func(a *entity.Aspect) bool {
		return a.Name == "exit_cases" || slices.ContainsFunc(associations(a.Value), func(c *syntax.Assoc) bool {
			static := l.info.Value(c.Value)
			return static == nil || static.IsTrue()
		})
	})
}

// isByReference reports whether an actual is sure to keep what was written to it when the callee raises (RM 6.2).
func (l *lowerer) isByReference(p *entity.Entity) bool {
	return p.Aliased || l.givesWriteAccess(p) || l.types[l.typeID(p.Type)].ByReference
}

// checkedOnRaise emits a call. If that raises, the objects around what it wrote in place must still satisfy their predicates.
func (l *lowerer) checkedOnRaise(c *callee, args []*pb.Call_Argument, n syntax.Node, emit func()) {
	checks := l.collect(func() {
		for i, arg := range args {
			if arg.CopyBack != nil && l.mayPropagate(c.named) && l.isByReference(c.named.Params[i]) {
				l.checkEnclosingPredicates(arg.Path, c.Actuals[i])
			}
		}
	})
	if len(checks) == 0 {
		emit()
		return
	}
	again := &pb.Stmt{Place: syntax.PlaceOf(n), Implicit: true, Kind: &pb.Stmt_Raise{Raise: &pb.Raise{}}}
	handler := &pb.Handle_Handler{Place: again.Place, Stmts: append(checks, again)}
	l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Handle{Handle: &pb.Handle{Stmts: l.collect(emit), Handlers: []*pb.Handle_Handler{handler}}}})
}
