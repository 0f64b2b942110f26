package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// A structural variant holds because data has no cycles: what goes on to a
// strict part of a structure that does not grow must stop (SPARK RM 5.5.3, 6.1.8).

// structuralVariant lowers Structural => X.
func (l *lowerer) structuralVariant(item *syntax.Assoc) *pb.Variant {
	v, e := &pb.Variant{Place: syntax.PlaceOf(item.Value)}, l.info.Entity(item.Value)
	state := l.borrows[e]
	switch {
	case l.innermost == nil:
		v.Structural, v.Expr = true, number(0)
	case state == nil || state.depth == nil:
		l.decline(item, "structural variant that is not a borrower or observer")
	case l.mayGrow(trail{root: e}, l.innermost.node, nil):
		v.Expr = number(0)
	default:
		v.Increases, v.Expr = true, state.depth
	}
	return v
}

// structuralParameter returns the parameter that a subprogram's structural variant names, or nil.
func (l *lowerer) structuralParameter(e *entity.Entity) *entity.Entity {
	if a := l.info.Aspect(e, "subprogram_variant"); a != nil {
		for _, list := range l.byLevel(a.Value) {
			for _, item := range associations(list) {
				if len(item.Choices) > 0 && identKey(item.Choices[0]) == "structural" {
					return l.info.Entity(item.Value)
				}
			}
		}
	}
	return nil
}

// descends reports whether a call makes progress on the structural variant of the subprogram around it.
func (l *lowerer) descends(call *entity.Call, n syntax.Node) bool {
	callee := call.Callee.Ultimate()
	i := slices.Index(callee.Params, l.structuralParameter(callee))
	if i < 0 || call.Actuals[i] == nil || l.owner == nil {
		return false
	}
	trails := l.trails(call.Actuals[i], true)
	return len(trails) > 0 && !slices.ContainsFunc(trails, func(t trail) bool {
		if t.root != l.structuralParameter(l.owner) || len(t.steps) == 0 {
			return true
		}
		writable := t.root.Mode != syntax.In || l.givesWriteAccess(t.root)
		return writable && (l.code == nil || l.mayGrow(t, l.info.Completion(l.owner).Node, n))
	})
}

// mayGrow reports whether some code may replace a pointer in the structure at t,
// before the call at stop if there is one.
func (l *lowerer) mayGrow(t trail, code, stop syntax.Node) bool {
	grows, stopped := false, false
	writes := func(n syntax.Expr) {
		grows = grows || slices.ContainsFunc(l.trails(n, true), t.overlaps) || l.borrowsFrom(n, t.root)
	}
	syntax.Inspect(code, func(n syntax.Node) bool {
		if stopped = stopped || n == stop && stop != nil; stopped || n == nil {
			return false
		}
		switch n := n.(type) {
		case *syntax.LoopStmt:
			// Later statements of a loop run before the next call.
			grows = grows || stop != nil && contains(n, func(m syntax.Node) bool { return m == stop }) && l.mayGrow(t, n, nil)
		case *syntax.AssignStmt:
			if target := l.info.Type(n.Target); l.isDeep(target) && !l.isAnonymousPointer(target) {
				writes(n.Target)
			}
		}
		if call := l.info.Call(n); call != nil {
			l.eachDeepOutput(call, writes)
			// A subprogram in the scope of the root can write it as a global.
			callee := call.Callee.Ultimate()
			grows = grows || callee != t.root.Scope && callee.Within(t.root.Scope) && l.mayWrite(callee, t.root)
		}
		return true
	})
	return grows
}

// borrowsFrom reports whether a name starts from a borrower of the local object root.
func (l *lowerer) borrowsFrom(n syntax.Expr, root *entity.Entity) bool {
	return root.Kind != entity.Parameter && slices.ContainsFunc(l.trails(n, false), func(t trail) bool {
		return t.root == root || t.root.Init != nil && l.isAnonymousPointer(t.root.Type) && l.borrowsFrom(t.root.Init, root)
	})
}

func (l *lowerer) eachDeepOutput(call *entity.Call, visit func(syntax.Expr)) {
	for i, p := range call.Callee.Ultimate().Params {
		t := p.Type
		if l.givesWriteAccess(p) {
			t = l.designated(t)
		} else if p.Mode == syntax.In {
			continue
		}
		if call.Actuals[i] != nil && l.isDeep(t) {
			visit(call.Actuals[i])
		}
	}
}

// mayWrite reports whether a nested subprogram can have an object among its global outputs.
func (l *lowerer) mayWrite(callee, object *entity.Entity) bool {
	if callee.Kind == entity.Function && !l.spark.HasSideEffects(callee) {
		return false
	}
	a := l.info.Aspect(callee, "global")
	return a == nil || contains(a.Value, func(n syntax.Node) bool { return l.info.Entity(n) == object })
}
