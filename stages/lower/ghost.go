package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// sealed emits a call. If the call may be compiled away where the code around it
// is not, no handler and no exceptional case expects its exceptions (SPARK RM 6.9).
func (l *lowerer) sealed(callee *entity.Entity, n syntax.Node, emit func()) {
	subject := callee
	if l.initializing != nil && l.initializing.Ghost {
		subject = l.initializing
	}
	if !subject.Ghost || l.owner != nil && l.spark.EnabledWith(subject, l.owner) || len(l.aspectsNamed(callee, "exceptional_cases", "exit_cases")) == 0 {
		emit()
		return
	}
	handler := &pb.Handle_Handler{Place: syntax.PlaceOf(n), Stmts: l.collect(func() {
		l.require(rules.UnexpectedException, ir.Bool(false), n)
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Raise{Raise: &pb.Raise{}}})
	})}
	l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Handle{Handle: &pb.Handle{Stmts: l.collect(emit), Handlers: []*pb.Handle_Handler{handler}}}})
}
