package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// GNAT lets the choices of a delta aggregate name subcomponents, as in
// (R with delta A (I).B => 1) and (A with delta (I).B => 1).

// isDeepDelta reports whether a choice of n names more than a component of t.
func (l *lowerer) isDeepDelta(t *entity.Type, n *syntax.Aggregate) bool {
	return slices.ContainsFunc(n.Items, func(item *syntax.Assoc) bool {
		return slices.ContainsFunc(item.Choices, func(choice syntax.Expr) bool { return l.outerChoice(t, choice) != nil })
	})
}

// outerChoice returns the choice of whose part this one names a component, or nil.
func (l *lowerer) outerChoice(t *entity.Type, choice syntax.Expr) syntax.Expr {
	var prefix syntax.Expr
	switch choice := choice.(type) {
	case *syntax.Selected:
		prefix = choice.Prefix
	case *syntax.Apply:
		prefix = choice.Prefix
	}
	if _, index := prefix.(*syntax.Paren); prefix != nil && (l.kind(t) == pb.Type_RECORD || index || l.outerChoice(t, prefix) != nil) {
		return prefix
	}
	return nil
}

// updatedPart returns the part of base that a choice of a delta aggregate names.
func (l *lowerer) updatedPart(base value, choice syntax.Expr) value {
	if outer := l.outerChoice(base.t, choice); outer != nil {
		base = l.updatedPart(base, outer)
		switch n := choice.(type) {
		case *syntax.Selected:
			choice = n.Selector
		case *syntax.Apply:
			choice = n.Args[0].Value
		}
	}
	switch {
	case l.kind(base.t) == pb.Type_RECORD:
		components := l.components(base.t)
		i := slices.IndexFunc(components, func(c *entity.Entity) bool { return c.Key == identKey(choice) })
		if i < 0 {
			l.decline(choice, "this choice of a delta aggregate")
		}
		return l.component(base, components[i], choice)
	case l.isRange(choice):
		r := l.evaluateRange(choice, base.t.IndexTypes()[0])
		return value{e: ir.Op(pb.Expr_SLICE, l.baseID(base.t), base.e, r.low, r.high), t: l.base(base.t)}
	}
	return value{e: l.element(base, l.index(base, 0, syntax.Unparen(choice))), t: base.t.Component(), constrained: ir.Bool(false)}
}

// updateDeeply replaces the parts one after another, each as an assignment would.
func (l *lowerer) updateDeeply(base value, n *syntax.Aggregate) value {
	shared := l.newBindings()
	base = value{e: shared.share(base.e), t: l.base(base.t), constrained: ir.Bool(false), relaxed: base.relaxed}
	for _, item := range n.Items {
		for _, choice := range item.Choices {
			part := l.updatedPart(base, choice)
			if part.e.Op == pb.Expr_SLICE {
				l.decline(choice, "range in a deep delta aggregate")
			}
			shared.share(part.e)
			want := l.constraintOfObject(part)
			want.relaxed = true
			base.e = shared.share(l.replaced(ir.Unchecked(part.e), base.e, shared.share(l.coerceTo(item.Value, want)), shared, item))
		}
	}
	return value{e: shared.around(base.e), t: base.t, relaxed: base.relaxed}
}

// replaced returns root with e in the place of a path into it, and checks the predicates between them.
func (l *lowerer) replaced(path, root, e *pb.Expr, shared *bindings, n syntax.Node) *pb.Expr {
	if path == root {
		return e
	}
	outer := path.Args[0]
	lowered := l.types[l.types[outer.Type].Base]
	if path.Op == pb.Expr_FIELD {
		e = ir.Named(pb.Expr_WITH_FIELD, path.Name, lowered.Id, outer, e)
	} else {
		index := l.types[lowered.Indexes[0]].Base
		i := ir.Named(pb.Expr_BOUND, l.freshName(), index)
		element := ir.If(equal(i, path.Args[1]), e, ir.Op(pb.Expr_INDEX, path.Type, outer, i))
		e = ir.Op(pb.Expr_ARRAY, lowered.Id, bound(pb.Expr_FIRST, outer, 0, index), bound(pb.Expr_LAST, outer, 0, index), element)
		ir.Bind(e, i.Name, index)
	}
	if t := l.predicated[outer.Type]; t != nil && outer != root {
		e = check(rules.PredicateCheck, e, n, func(it *pb.Expr) *pb.Expr { return l.satisfies(it, t) })
	}
	return l.replaced(outer, root, shared.share(e), shared, n)
}
