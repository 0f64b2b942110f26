package lower

import (
	"slices"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// oldPrefixes collects the evaluation, on entry, of the prefixes of 'Old (RM 6.1.1(26)).
type oldPrefixes struct {
	stmts *[]*pb.Stmt
	guard *pb.Expr // that of the contract case, if they are in one
	// unchanged is set where nothing has changed since the entry.
	unchanged bool
}

// onEntry emits statements that run after the precondition and before the body.
func (l *lowerer) onEntry(lower func()) {
	defer l.restore(l.context)
	l.out = l.olds.stmts
	lower()
}

func (l *lowerer) old(a *syntax.Attribute) value {
	if l.olds == nil {
		l.decline(a, "attribute Old outside a postcondition")
	}
	v := l.denoted(a.Prefix, target{relaxed: true})
	if l.olds.unchanged {
		return v
	}
	if !isSimple(v.underlying().e) {
		l.onEntry(func() { l.when(l.olds.guard, a, func() { l.evaluate(v.e, a) }) })
	}
	return l.earlier(v, func(e *pb.Expr) *pb.Expr { return ir.Op(pb.Expr_OLD, e.Type, e) })
}

// earlier returns a constant that holds what v was in another state.
func (l *lowerer) earlier(v value, then func(*pb.Expr) *pb.Expr) value {
	copied := value{e: then(ir.Unchecked(v.e)), t: v.t, relaxed: v.relaxed}
	if v.whole != nil {
		whole := l.earlier(*v.whole, then)
		copied.whole = &whole
	}
	return copied
}

// determined lowers code that is evaluated only if a condition holds. If that is known
// on entry, it is evaluated there and guards the prefixes of 'Old (RM 6.1.1(22-26)).
func (l *lowerer) determined(guard *pb.Expr, n syntax.Expr, lower func() *pb.Expr) *pb.Expr {
	outer := l.olds
	if outer == nil || outer.unchanged || !l.isKnownOnEntry(guard) || !contains(n, isOld) || l.evaluatesEveryOld() {
		return l.lazily(lower)
	}
	defer l.restore(l.context)
	onEntry := ir.Rewrite(guard, func(e *pb.Expr) *pb.Expr {
		if e.Op == pb.Expr_OLD {
			return e.Args[0]
		}
		return nil
	})
	l.onEntry(func() { l.when(outer.guard, n, func() { l.evaluate(onEntry, n) }) })
	l.olds = &oldPrefixes{stmts: outer.stmts, guard: ir.And(outer.guard, ir.Unchecked(onEntry))}
	return l.lazily(lower)
}

// evaluatesEveryOld reports whether the unit is under GNAT's Unevaluated_Use_Of_Old, by which no condition guards a prefix.
func (l *lowerer) evaluatesEveryOld() bool {
	allows := func(n syntax.Node) bool {
		p, ok := n.(*syntax.Pragma)
		return ok && p.Name.Key == "unevaluated_use_of_old" && len(p.Args) > 0 && identKey(p.Args[0].Value) != "error"
	}
	return slices.ContainsFunc(l.text, func(n syntax.Node) bool { return contains(n, allows) })
}

func isOld(n syntax.Node) bool {
	a, ok := n.(*syntax.Attribute)
	return ok && a.Name.Key == "old"
}

// isKnownOnEntry reports whether a subprogram cannot change the value of a condition.
func (l *lowerer) isKnownOnEntry(e *pb.Expr) bool {
	known := true
	ir.Inspect(e, func(e *pb.Expr) bool {
		switch e.Op {
		case pb.Expr_OLD:
			return false
		case pb.Expr_VAR:
			o := l.objects[e.Name]
			known = known && (o.Kind == pb.Object_IN || o.Kind == pb.Object_CONSTANT) && !o.GivesWriteAccess
		case pb.Expr_CALL, pb.Expr_BOUND, pb.Expr_DEREF, pb.Expr_FLOW_ONLY, pb.Expr_UNSUPPORTED:
			known = false
		case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH:
			return e.Args[0].Op != pb.Expr_VAR || l.objects[e.Args[0].Name].Kind == pb.Object_RESULT
		}
		return known
	})
	return known
}

// shortCircuit lowers "and then" and "or else" (RM 4.5.1).
func (l *lowerer) shortCircuit(n *syntax.Binary) *pb.Expr {
	left := l.condition(n.X)
	right := func() *pb.Expr { return l.condition(n.Y) }
	if n.Op == "and then" {
		return ir.Op(pb.Expr_AND_THEN, ir.BoolType, left, l.determined(left, n.Y, right))
	}
	return ir.Op(pb.Expr_OR_ELSE, ir.BoolType, left, l.determined(ir.Not(left), n.Y, right))
}
