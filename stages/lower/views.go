package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// view returns the view of v as the tagged type t, after the tag check (RM 4.6(42)).
func (l *lowerer) view(v value, t *entity.Type, n syntax.Node) value {
	if !l.isTagged(v.t) {
		l.decline(n, "conversion of a task or protected object to an interface")
	}
	if v.t.Def == t.Def {
		return v
	}
	whole := v.underlying()
	if t.IsClassWide() && whole.hasLostTag() {
		if l.isEvaluatedOnce(whole.e) {
			return l.view(l.withAnyTag(whole, n), t, n)
		}
		l.declineProof(n, lostTagView)
	}
	whole.e = check(rules.TagCheck, whole.e, n, func(it *pb.Expr) *pb.Expr { return l.inClass(value{e: it, t: whole.t}, t) })
	if whole.t.Def == t.Def {
		return whole
	}
	whole.e = l.checkExtensionInvariants(whole, t, n)
	if !whole.t.IsClassWide() && !whole.t.DerivesFrom(specific(t)) {
		// The check always fails. It must not make all that follows pass.
		whole.e = checkThat(rules.TagCheck, doubtful(n), v.underlying().e, n)
	}
	v.e, v.t, v.whole = l.retag(whole, t), l.base(t), &whole
	if whole.t.DerivesFrom(specific(t)) {
		// The predicates of an ancestor are among those of its descendants.
		v.t = t.Def.First
	}
	return v
}

const lostTagView = "class-wide view, at this place, of what a general access to a specific type designates"

// hasLostTag reports whether an object may have a tag and an extension that the IR's access value lacks (RM 3.9(23)).
func (v value) hasLostTag() bool { return v.designated && !v.t.IsClassWide() }

// isEvaluatedOnce reports whether e has one value each time that the current statement runs, outside any function.
func (l *lowerer) isEvaluatedOnce(e *pb.Expr) bool {
	once := l.out != nil && !l.lazy && !l.repeated && !l.asserting && l.subprogram != nil && l.subprogram.Kind != entity.Function
	ir.Inspect(e, func(e *pb.Expr) bool {
		once = once && e.Op != pb.Expr_BOUND
		return once
	})
	return once
}

// withAnyTag returns a class-wide copy of v, whose tag and extension are unknown each time.
func (l *lowerer) withAnyTag(v value, n syntax.Node) value {
	t := classWide(v.t)
	other := value{e: l.anyValue(t, n), t: t}
	e := ir.Named(pb.Expr_WITH_FIELD, tagField, l.baseID(t), l.retag(v, t), l.tag(other))
	return value{e: ir.Named(pb.Expr_WITH_FIELD, extensionField, l.baseID(t), e, l.extension(other)), t: t, relaxed: v.relaxed}
}

// retag gives the components of v the representation of t, with no check.
func (l *lowerer) retag(v value, t *entity.Type) *pb.Expr {
	have, want := l.slots(v.t), l.slots(t)
	switch {
	case v.t.Def == t.Def:
		return v.e
	case !t.IsClassWide() && !slices.ContainsFunc(want, func(s slot) bool { return !slices.Contains(have, s) }):
		return ir.Op(pb.Expr_CONVERT, l.baseID(t), v.e)
	}
	shared := l.newBindings()
	v = shared.shareValue(v)
	record := ir.Op(pb.Expr_RECORD, l.baseID(t))
	for _, s := range want {
		record.Args = append(record.Args, l.readSlot(v, s))
	}
	if t.IsClassWide() {
		extension := l.extension(v)
		for _, s := range have {
			if !slices.Contains(want, s) {
				field, e := l.stored(s, l.readSlot(v, s))
				extension = ir.Named(pb.Expr_WITH_FIELD, field.Id, extensionType, extension, e)
			}
		}
		record.Args = append(slices.Insert(record.Args, len(l.discriminants(t)), l.tag(v)), extension)
	}
	return shared.around(record)
}

// merge returns the value of an object after a view of it has been given the value part.
func (l *lowerer) merge(whole, part value) *pb.Expr {
	if part.t.IsClassWide() || part.t.Def == whole.t.Def {
		return l.retag(part, whole.t)
	}
	e := whole.e
	l.eachWrite(whole, part, func(path, v *pb.Expr) {
		if outer := path.Args[0]; outer != whole.e {
			path, v = outer, ir.Named(pb.Expr_WITH_FIELD, path.Name, extensionType, ir.Named(pb.Expr_FIELD, extensionField, extensionType, e), v)
		}
		e = ir.Named(pb.Expr_WITH_FIELD, path.Name, l.baseID(whole.t), e, v)
	})
	return e
}

// eachWrite gives the fields of whole that a specific view of it covers, with their values in part.
func (l *lowerer) eachWrite(whole, part value, write func(path, v *pb.Expr)) {
	for _, s := range l.slots(part.t)[len(l.discriminants(part.t)):] {
		if slices.Contains(l.slots(whole.t), s) {
			write(l.readSlot(whole, s), l.readSlot(part, s))
		} else if whole.t.IsClassWide() {
			field, e := l.stored(s, l.readSlot(part, s))
			write(ir.Named(pb.Expr_FIELD, field.Id, field.Type, l.extension(whole)), e)
		}
	}
}

// assignView stores a value in a view of a tagged object (RM 5.2(13)).
func (l *lowerer) assignView(view value, given *pb.Expr, n syntax.Node) {
	whole, part := *view.whole, value{e: given, t: view.t}
	if view.t.IsClassWide() {
		l.assign(whole.e, l.retag(part, whole.t), n).Implicit = false
	} else {
		l.evaluate(whole.e, n)
		whole.e, part.e = ir.Unchecked(whole.e), l.hold(given, n)
		l.eachWrite(whole, part, func(path, v *pb.Expr) { l.assign(path, v, n) })
	}
	l.require(rules.PredicateCheck, l.satisfies(ir.Unchecked(whole.e), whole.t), n)
}

// asAncestor returns v in the representation of a type that it is known to descend from.
func (l *lowerer) asAncestor(v value, t *entity.Type) value {
	if l.isTagged(v.t) && l.isTagged(t) && v.t.Def != t.Def {
		return value{e: l.retag(v, t), t: l.base(t), whole: &v}
	}
	return v
}

// taggedConversion lowers T (X) or T'(X), which is a view of X (RM 4.6(5)).
func (l *lowerer) taggedConversion(v value, t *entity.Type, n syntax.Node) value {
	if v.constrained != nil && !l.asserting && !l.repeated && v.underlying().t.IsClassWide() && len(l.breakableBeyond(t, v.underlying().t)) > 0 {
		l.declineProof(n, "conversion of a class-wide variable to an extension that holds a type invariant")
	}
	v = l.view(v, t, n)
	checked := l.convert(v, l.constraintOf(t), n)
	if v.whole != nil {
		// Later views start from the whole object, and must still make the checks of this one.
		whole := *v.whole
		for e := checked; e.Op == pb.Expr_CHECK && e != v.e; e = e.Args[0] {
			whole.e = check(e.Name, whole.e, n, func(it *pb.Expr) *pb.Expr {
				return replaceIt(e.Args[1], l.retag(value{e: it, t: whole.t}, t))
			})
		}
		v.whole = &whole
	}
	v.e, v.t = checked, t
	return v
}

// checkTag checks that a value has the tag of the class-wide object that it is stored in (RM 5.2(10)).
func (l *lowerer) checkTag(e *pb.Expr, want target, n syntax.Node) *pb.Expr {
	if want.tag == nil {
		return e
	}
	return check(rules.TagCheck, e, n, func(it *pb.Expr) *pb.Expr { return equal(l.tag(value{e: it, t: want.t}), want.tag) })
}

// hasOwnTag returns the condition that v is no view of a descendant, which a
// parameter of a specific type may be. GNAT's membership test looks at that.
func (l *lowerer) hasOwnTag(v value, n syntax.Node) *pb.Expr {
	e := ir.Unchecked(v.e)
	for e.Op == pb.Expr_OLD || e.Op == pb.Expr_DEREF {
		e = e.Args[0]
	}
	if kind := l.objects[e.Name].GetKind(); v.t.IsClassWide() || e.Op != pb.Expr_VAR || kind != pb.Object_IN && kind != pb.Object_IN_OUT && kind != pb.Object_OUT {
		if v.hasLostTag() {
			l.declineProof(n, "test of the tag of what a general access to a specific type designates")
		}
		return ir.Bool(true)
	}
	if f := l.subprogram; f != nil && f.Kind == entity.Function && l.checksHere() {
		l.trust(n, "the result of %q is taken not to depend on whether %q is a view of a descendant", f.Name, l.objects[e.Name].Name)
	}
	return ir.Named(pb.Expr_UNKNOWN, e.Name+" has its own tag", ir.BoolType, ir.Unchecked(v.e))
}
