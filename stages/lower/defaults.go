package lower

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// defaultValue returns the value of an object that is initialized by default
// (RM 3.3.1(10-18)), with UNDEFINED in the parts that have no default.
func (l *lowerer) defaultValue(want target, n syntax.Node) *pb.Expr {
	t := want.t
	if private := l.privateAncestor(t); private != nil && l.narrowsElementary(t, private.First) {
		return l.convert(value{e: l.defaultValue(l.constraintOf(private.First), n), t: private.First}, want, n)
	}
	e := l.buildDefault(want, n)
	if l.isRelaxedType(t) {
		e = l.relaxUndefined(e)
	}
	if l.privateAncestor(t) != nil || isConcurrent(t) {
		// These checks were made, for all objects, with the type.
		e = ir.Unchecked(e)
	}
	if !l.mayHaveValue(t) {
		return e
	}
	known := l.base(t)
	if private := l.privateAncestor(t); private != nil {
		known = private.First
	}
	return l.checkPredicates(value{e: e, t: known}, t, n)
}

// narrowsElementary reports whether t has a default that its own range or null exclusion may leave out.
func (l *lowerer) narrowsElementary(t, first *entity.Type) bool {
	if l.isScalar(t) {
		return l.hasFullDefault(t) && !l.rangeCovers(t, first)
	}
	return l.kind(t) == pb.Type_ACCESS && t.ExcludesNull() && !first.ExcludesNull()
}

// defaultPart is defaultValue for a part of an object. It checks each
// Default_Initial_Condition that no private type has been checked to establish.
func (l *lowerer) defaultPart(want target, n syntax.Node) *pb.Expr {
	e := l.defaultValue(want, n)
	open := l.openConditions(want.t)
	if len(open) == 0 {
		return e
	}
	shared := l.newBindings()
	e = shared.share(e)
	shared.share(l.checkConditions(open, value{e: e, t: l.closed(want.t)}, n))
	return shared.around(e)
}

// privateAncestor returns the private type that t is a subtype of, or nil.
func (l *lowerer) privateAncestor(t *entity.Type) *entity.Definition {
	if d := t.Def; d.Partial != nil && !d.Partial.UnknownDiscriminants && !l.defaultIsUnusable(d.First) {
		return d
	}
	return nil
}

func (l *lowerer) buildDefault(want target, n syntax.Node) *pb.Expr {
	t := want.t
	if a, _ := t.Aspect("suppress_initialization"); a != nil {
		l.declineSuppressed(a, t, n)
	}
	switch s := l.shape(t); {
	case s.kind == pb.Type_RECORD:
		return l.defaultRecord(want, n)
	case s.kind == pb.Type_ARRAY:
		return l.defaultArray(want, n)
	case s.hidden:
		return l.hiddenDefault(t, l.typeID(t))
	case s.kind == pb.Type_ACCESS:
		return l.convertAccess(value{e: l.null(t), t: l.base(t)}, t, n)
	}
	if a, _ := t.Aspect("default_value"); a != nil && l.isScalar(t) {
		return l.convertScalar(l.expr(a.Value), t, a.Value)
	}
	return ir.Op(pb.Expr_UNDEFINED, l.typeID(t))
}

// hiddenDefault is the default of what lies outside SPARK: a value if the type
// promises one, by a Default_Initial_Condition (SPARK RM 3.1).
func (l *lowerer) hiddenDefault(t *entity.Type, id string) *pb.Expr {
	if l.promisesDefault(t) {
		return ir.Named(pb.Expr_UNKNOWN, "default of "+l.baseID(t), id)
	}
	return ir.Op(pb.Expr_UNDEFINED, id)
}

func (l *lowerer) promisesDefault(t *entity.Type) bool {
	// The promise of an ancestor says nothing of what a hidden full view adds.
	a := l.shape(t).root.Entity.Aspect("default_initial_condition")
	return a != nil && !isNull(a.Value) || isConcurrent(t) || isSuspensionObject(t)
}

// defaultIsUnusable reports whether Default_Initial_Condition => False forbids default initialization.
func (l *lowerer) defaultIsUnusable(t *entity.Type) bool {
	a, _ := t.Aspect("default_initial_condition")
	return l.isFalse(a)
}

func (l *lowerer) defaultArray(want target, n syntax.Node) *pb.Expr {
	t := want.t
	if want.bounds == nil || !l.mayHaveValue(t) && l.closed(t) == t && len(l.discriminants(t.Component())) == 0 && t.IndexConstraint() != nil &&
		!l.hasOpenCondition(t) {
		return ir.Op(pb.Expr_UNDEFINED, l.typeID(t))
	}
	return l.comprehension(t, want.bounds, func([]*pb.Expr) *pb.Expr { return l.defaultElement(t, n) })
}

func (l *lowerer) defaultElement(array *entity.Type, n syntax.Node) *pb.Expr {
	if a, _ := array.Aspect("default_component_value"); a != nil {
		return l.convert(l.expr(a.Value), l.constraintOf(array.Component()), a.Value)
	}
	return l.lazily(func() *pb.Expr {
		return l.defaultPart(l.constraintOf(array.Component()), n)
	})
}

func (l *lowerer) defaultRecord(want target, n syntax.Node) *pb.Expr {
	t := want.t
	if t.IsClassWide() {
		l.decline(n, "default value of a class-wide type")
	}
	if len(t.Discriminants()) == 0 && !l.mayHaveValue(t) && !l.hasDiscriminatedPart(t) && !l.hasOpenCondition(t) {
		return ir.Op(pb.Expr_UNDEFINED, l.typeID(t))
	}
	return l.recordOf(t, func(c *entity.Entity) *pb.Expr {
		if i := slices.Index(t.Discriminants(), c); i >= 0 && want.discriminants != nil {
			return want.discriminants[i]
		}
		return l.defaultComponent(c)
	}, func(id string) *pb.Expr {
		if s := l.shape(t); s.tagged {
			return l.hiddenDefault(s.hiddenOwners[slices.Index(s.hiddenFields, id)].First, hiddenType)
		}
		return l.hiddenDefault(t, hiddenType)
	})
}

func (l *lowerer) defaultComponent(c *entity.Entity) *pb.Expr {
	if c.Init == nil {
		return l.defaultPart(l.constraintOf(c.Type), cmp.Or[syntax.Node](l.box, c.Decl))
	}
	defer l.restore(l.context)
	l.overflow.general = strict // GNAT evaluates it in the mode of the place where the type is frozen
	return l.lazily(func() *pb.Expr { return l.coerce(c.Init, c.Type) })
}

// moveChecks reports the checks of a default expression where it is used.
func moveChecks(e *pb.Expr, n syntax.Node) *pb.Expr {
	return ir.Rewrite(e, func(e *pb.Expr) *pb.Expr {
		if e.Op != pb.Expr_CHECK && !e.Checked {
			return nil
		}
		moved := at(ir.Copy(e), n)
		for i, arg := range moved.Args {
			moved.Args[i] = moveChecks(arg, n)
		}
		return moved
	})
}

func (l *lowerer) hasDiscriminatedPart(t *entity.Type) bool {
	return l.anyPart(t, func(part *entity.Type) bool { return len(l.discriminants(part)) > 0 })
}

// hasSomeDefault reports whether any part of t, discriminants aside, has a default.
func (l *lowerer) hasSomeDefault(t *entity.Type) bool { return l.hasDefault(t, true) }

// hasFullDefault reports whether t defines full default initialization (SPARK RM 3.1).
func (l *lowerer) hasFullDefault(t *entity.Type) bool { return l.hasDefault(t, false) }

func (l *lowerer) hasDefault(t *entity.Type, anyPart bool) bool {
	has := func(aspect string) bool { a, _ := t.Aspect(aspect); return a != nil }
	switch {
	case t.Class() == entity.InvalidType:
		return false
	case l.shape(t).hidden && !l.isTagged(t) || l.isBigNumber(t):
		return l.promisesDefault(t)
	case slices.ContainsFunc(l.shape(t).hiddenOwners, func(d *entity.Definition) bool { return l.promisesDefault(d.First) == anyPart }):
		return anyPart
	case t.IsScalar():
		return has("default_value")
	case t.Class() == entity.Array:
		return has("default_component_value") || l.hasDefault(t.Component(), anyPart)
	case t.Class() == entity.Record || t.Class() == entity.Protected && !anyPart:
		return slices.ContainsFunc(l.components(t), func(c *entity.Entity) bool {
			return (c.Init != nil || l.hasDefault(c.Type, anyPart)) == anyPart
		}) == anyPart
	}
	return true
}

// checkDefault checks the default initialization of a private type once, for
// any discriminants, since its clients cannot see what it does.
func (l *lowerer) checkDefault(t *entity.Type, n *syntax.TypeDecl) {
	if l.privateAncestor(t) == nil || l.shapeHides(t) {
		return
	}
	place := t.Def.Partial.Decl.Name
	l.promise(n, func() {
		want := l.constraintOf(t)
		if want.discriminants == nil && len(l.discriminants(t)) > 0 {
			for _, d := range t.Discriminants() {
				want.discriminants = append(want.discriminants, l.anyValue(d.Type, n))
			}
			l.checkDiscriminantDefaults(t, want, place)
		}
		object := value{e: l.hold(l.buildDefault(want, place), n), t: l.withoutPredicates(t)}
		if l.hasSomeDefault(t) || l.hasFullDefault(t) {
			l.require(rules.DefaultPredicateCheck, l.satisfies(object.e, t), place)
		}
		object.t = t
		l.suppose(n, func() { l.require(rules.DefaultInvariantCheck, l.invariants(object, anyInvariant), n.Name) })
		for _, c := range l.initialConditions(t) {
			for _, e := range c.parts {
				if !c.open {
					l.require(rules.DefaultInitialCondition, l.holdsOf(c, e, object), e)
				}
			}
		}
	})
}

func (l *lowerer) checkDiscriminantDefaults(t *entity.Type, want target, n syntax.Node) {
	for _, d := range t.Discriminants() {
		if d.Init != nil {
			l.evaluate(l.defaultComponent(d), n)
		}
	}
	if open := l.openConditions(t); len(open) > 0 {
		l.assume(l.allHold(open, value{e: l.hold(ir.Unchecked(l.buildDefault(want, n)), n), t: l.base(t)}), n)
	}
}

// mayHaveValue reports whether default initialization may leave some of t fit to be read.
func (l *lowerer) mayHaveValue(t *entity.Type) bool {
	if l.shape(t).hidden && !l.isTagged(t) {
		return l.hasSomeDefault(t)
	}
	return l.hasSomeDefault(t) || l.anyPart(t, func(part *entity.Type) bool {
		return l.hasHiddenPart(part) || len(part.Predicates()) > 0 && l.hasFullDefault(part)
	})
}

// hasHiddenPart reports whether some of t lies outside SPARK, where it may have a default.
func (l *lowerer) hasHiddenPart(t *entity.Type) bool {
	return l.shape(t).hidden || len(l.hiddenFields(t)) > 0
}

// boxed lowers the default value that <> stands for, whose predicates are reported there.
func (l *lowerer) boxed(box syntax.Node, lower func() *pb.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.box = box
	return lower()
}
