package lower

import (
	"slices"
	"strconv"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// check returns e with a check, unless the condition on it is known to hold.
func check(rule string, e *pb.Expr, n syntax.Node, condition func(it *pb.Expr) *pb.Expr) *pb.Expr {
	it := e
	if e.Op != pb.Expr_LITERAL {
		it = ir.Op(pb.Expr_IT, e.Type)
	}
	holds := condition(it)
	if ir.IsTrue(holds) {
		return e
	}
	return at(ir.Named(pb.Expr_CHECK, rule, e.Type, e, ir.Unchecked(holds)), n)
}

// checkThat is check for a condition that is not about e itself.
func checkThat(rule string, holds, e *pb.Expr, n syntax.Node) *pb.Expr {
	return check(rule, e, n, func(*pb.Expr) *pb.Expr { return holds })
}

// at places a new expression.
func at(e *pb.Expr, n syntax.Node) *pb.Expr {
	if e.Op == pb.Expr_LITERAL { // it may be shared
		e = ir.Copy(e)
	}
	e.Place = syntax.PlaceOf(n)
	return e
}

// isSimple reports whether e has no checks and costs nothing to repeat.
func isSimple(e *pb.Expr) bool {
	switch e.Op {
	case pb.Expr_LITERAL, pb.Expr_VAR, pb.Expr_BOUND, pb.Expr_IT, pb.Expr_DISCRIMINANT, pb.Expr_NULL:
		return true
	case pb.Expr_FIELD, pb.Expr_DEREF, pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_OLD, pb.Expr_LOOP_ENTRY:
		return isSimple(e.Args[0])
	}
	return false
}

// bindings are values that an expression computes once and uses several times.
type bindings struct {
	l    *lowerer
	lets []*pb.Expr
}

func (l *lowerer) newBindings() *bindings { return &bindings{l: l} }

// share returns something to use, any number of times, for e.
func (b *bindings) share(e *pb.Expr) *pb.Expr {
	if isSimple(e) && !b.l.isVolatile(e) && e.Op != pb.Expr_IT {
		return e
	}
	name := b.l.freshName()
	b.lets = append(b.lets, ir.Named(pb.Expr_LET, name, "", e))
	return ir.Named(pb.Expr_BOUND, name, e.Type)
}

func (b *bindings) shareValue(v value) value {
	if v.whole != nil {
		whole := b.shareValue(*v.whole)
		v.e, v.whole = b.share(b.l.retag(whole, v.t)), &whole
		return v
	}
	v.e = b.share(v.e)
	return v
}

func (b *bindings) shareRange(r interval) interval { return interval{b.share(r.low), b.share(r.high)} }

// around returns body in the scope of the shared values.
func (b *bindings) around(body *pb.Expr) *pb.Expr {
	for _, let := range slices.Backward(b.lets) {
		body = ir.Named(pb.Expr_LET, let.Name, body.Type, let.Args[0], body)
	}
	return body
}

func (l *lowerer) isVolatile(path *pb.Expr) bool {
	return l.objects[ir.Root(path)].GetVolatility() != nil
}

// freshName returns a name for a bound variable or a label.
func (l *lowerer) freshName() string {
	l.names++
	return "%" + strconv.Itoa(l.names)
}

// skipNames leaves a gap after a body, so that an edit to it seldom changes the names in those that follow.
func (l *lowerer) skipNames() {
	const gap = 100
	l.names += gap - l.names%gap
}

// flowOnly stands for a value that only flow analysis can go on with.
func flowOnly(construct, id string, n syntax.Node, reads ...*pb.Expr) *pb.Expr {
	return at(ir.Named(pb.Expr_FLOW_ONLY, construct, id, reads...), n)
}

// doubtful is a condition that cannot be proved and that, unlike False, tells the checks after it nothing.
func doubtful(n syntax.Node) *pb.Expr {
	return ir.Named(pb.Expr_UNKNOWN, "doubt"+placeKey(syntax.PlaceOf(n)), ir.BoolType)
}

// replaceIt returns the condition of a check, which holds no check itself, about another value.
func replaceIt(condition, subject *pb.Expr) *pb.Expr {
	return ir.Rewrite(condition, func(e *pb.Expr) *pb.Expr {
		if e.Op == pb.Expr_IT {
			return subject
		}
		return nil
	})
}
