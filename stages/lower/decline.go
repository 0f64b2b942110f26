package lower

import (
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// declined is a construct that lowering does not model.
type declined struct {
	node      syntax.Node
	construct string
}

// decline abandons the statement or contract that is being lowered.
func (l *lowerer) decline(n syntax.Node, construct string) {
	panic(&declined{n, construct})
}

// attempt runs lower, and returns what it declined, if anything.
func (l *lowerer) attempt(lower func()) (why *declined) {
	saved := l.context
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *declined:
			l.context, why = saved, p
		default:
			panic(p)
		}
	}()
	lower()
	return nil
}

// total lowers an expression, which is UNSUPPORTED if any of it is declined.
func (l *lowerer) total(lower func() *pb.Expr) (e *pb.Expr) {
	if why := l.attempt(func() { e = lower() }); why != nil {
		e = ir.Named(pb.Expr_UNSUPPORTED, why.construct, ir.BoolType)
		if why.node != nil {
			e.Place = syntax.PlaceOf(why.node)
		}
	}
	return e
}

// step lowers one statement or declaration, and follows it with Unsupported if any of it is declined.
func (l *lowerer) step(n syntax.Node, lower func()) {
	if why := l.attempt(lower); why != nil {
		l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Unsupported{Unsupported: &pb.Unsupported{Construct: why.construct}}})
	}
}

// declineProof lets flow analysis go on with the current code, but not proof.
func (l *lowerer) declineProof(n syntax.Node, construct string) {
	if l.out == nil {
		l.decline(n, construct) // a contract has no statements
	}
	l.evaluate(flowOnly(construct, ir.BoolType, n), n)
}
