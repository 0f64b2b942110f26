package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// An access value is lowered as the value that it designates, or null. SPARK's
// ownership rules make that sound: while one name can write, no other can read.

// annotationOf returns the GNATprove annotation of that name on e, or nil.
func (l *lowerer) annotationOf(e *entity.Entity, name string) *entity.Aspect {
	for _, a := range l.info.Aspects(e) {
		if a.Name == "annotate" && annotationName(a.Args) == name {
			return a
		}
	}
	return nil
}

func (l *lowerer) null(t *entity.Type) *pb.Expr { return ir.Op(pb.Expr_NULL, l.baseID(t)) }

func (l *lowerer) isNullPointer(e *pb.Expr) *pb.Expr {
	if e.Op == pb.Expr_NULL {
		return ir.Bool(true)
	}
	return ir.Op(pb.Expr_EQ, ir.BoolType, e, ir.Op(pb.Expr_NULL, l.types[e.Type].Base))
}

// checkNotNull checks an access value, unless its subtype or its form excludes null.
func (l *lowerer) checkNotNull(rule string, v value, n syntax.Node) *pb.Expr {
	if v.t.ExcludesNull() || v.e.Op == pb.Expr_NEW {
		return v.e
	}
	return check(rule, v.e, n, func(it *pb.Expr) *pb.Expr { return ir.Not(l.isNullPointer(it)) })
}

// dereference lowers P.all (RM 4.1(13)).
func (l *lowerer) dereference(pointer value, n syntax.Node) value {
	if !l.isPointer(pointer.t) {
		l.decline(n, "dereference of what is not an access-to-object value")
	}
	l.need(l.designated(pointer.t), n)
	pointer.e = l.checkNotNull(rules.NullDereference, pointer, n)
	return l.target(pointer)
}

// target is dereference without the check.
func (l *lowerer) target(pointer value) value {
	t := l.designated(pointer.t)
	// RM 4.8(6): an allocated object is constrained. If a partial view hides its discriminants, compilers differ.
	constrained := ir.Bool(true)
	if partial := t.Root().Partial; partial != nil && !partial.HasDiscriminants && !partial.UnknownDiscriminants {
		constrained = ir.Named(pb.Expr_UNKNOWN, "constrained "+pointer.t.ID(), ir.BoolType)
	}
	return value{
		e: ir.Op(pb.Expr_DEREF, l.typeID(t), pointer.e), t: t, constrained: constrained,
		relaxed: pointer.relaxed || l.isRelaxedType(t), designated: !l.isPoolSpecific(pointer.t),
	}
}

// ifDesignates returns the condition that a pointer is null or its target passes a test.
func (l *lowerer) ifDesignates(pointer value, test func(value) *pb.Expr) *pb.Expr {
	if holds := test(l.target(pointer)); !ir.IsTrue(holds) {
		return ir.Or(l.isNullPointer(pointer.e), holds)
	}
	return ir.Bool(true)
}

// convertAccess converts between access subtypes (RM 4.6(49-51)).
func (l *lowerer) convertAccess(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	if !l.isPointer(t) {
		l.checkProfileConversion(v, t, n)
	} else if want := l.designated(t); v.e.Op != pb.Expr_NULL && want != l.designated(v.t) {
		v.e = l.convertDesignated(v, t, n)
	}
	if v.e.Op == pb.Expr_NULL {
		v.e = l.null(t)
	}
	if t.ExcludesNull() {
		return l.checkNotNull(rules.NullExclusion, v, n)
	}
	return v.e
}

func (l *lowerer) convertDesignated(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	want := l.designated(t)
	if l.baseID(v.t) != l.baseID(t) {
		shared := l.newBindings()
		v = shared.shareValue(v)
		converted := ir.Op(pb.Expr_NEW, l.baseID(t), l.convert(l.target(v), l.constraintOf(want), n))
		return shared.around(ir.If(l.isNullPointer(v.e), l.null(t), converted))
	}
	if !l.admits(want, l.designated(v.t)) {
		v.e = l.checkDesignated(v, want, n)
	}
	return check(l.constraintRule(want), v.e, n, func(it *pb.Expr) *pb.Expr {
		return l.ifDesignates(value{e: it, t: v.t}, func(target value) *pb.Expr { return l.satisfiesConstraint(target, want) })
	})
}

// checkDesignated checks that what a pointer designates has the range and predicates of a narrower subtype.
func (l *lowerer) checkDesignated(v value, want *entity.Type, n syntax.Node) *pb.Expr {
	if l.isPointer(want) {
		l.decline(n, "conversion between pointers to different access subtypes")
	}
	checked := func(rule string, e *pb.Expr, test func(value) *pb.Expr) *pb.Expr {
		return check(rule, e, n, func(it *pb.Expr) *pb.Expr { return l.ifDesignates(value{e: it, t: v.t}, test) })
	}
	if !l.admitsRange(want, l.designated(v.t)) {
		v.e = checked(rules.RangeCheck, v.e, func(target value) *pb.Expr { return l.inRange(target, l.bounds(want)) })
	}
	return checked(rules.PredicateCheck, v.e, func(target value) *pb.Expr { return l.satisfies(target.e, want) })
}

// allocator lowers "new T" and "new T'(X)" (RM 4.8).
func (l *lowerer) allocator(n *syntax.Allocator, t *entity.Type) value {
	t = l.base(t)
	shared := l.newBindings()
	var object value
	if initial, ok := n.Subject.(*syntax.Qualified); ok {
		object = l.qualified(initial)
	} else {
		object.t = l.info.Type(n.Subject)
		l.need(object.t, n)
		for _, e := range l.indicationChecks(n.Subject) {
			shared.share(e)
		}
		object.e = shared.share(l.defaultValue(l.constraintOf(object.t), n))
		shared.share(l.checkDefaultCondition(object, n))
	}
	l.need(l.designated(t), n)
	e := ir.Op(pb.Expr_NEW, l.baseID(t), l.convert(object, l.constraintOf(l.designated(t)), n))
	if !l.static && (l.asserting || !l.isPoolSpecific(t) && !l.atLibraryLevel()) {
		// SPARK RM 3.10(22): nothing can ever free it.
		e = checkThat(rules.ResourceLeak, doubtful(n), e, n)
	}
	return value{e: shared.around(e), t: t, relaxed: object.relaxed && !l.isRelaxedType(l.designated(t))}
}

// accessAttribute lowers X'Access (RM 3.10.2).
func (l *lowerer) accessAttribute(a *syntax.Attribute, t *entity.Type) value {
	if !l.isPointer(t) {
		return l.subprogramAccess(a, t)
	}
	t = l.base(t)
	l.need(l.designated(t), a)
	if object := l.info.Type(a.Prefix); object.IsAccess() && l.isPointerToVariable(t) && !l.admits(object, l.designated(t)) {
		l.decline(a, widerPointer)
	}
	want := l.constraintOf(l.designated(t))
	return value{e: ir.Op(pb.Expr_NEW, l.baseID(t), l.convert(l.exprFor(a.Prefix, want), want, a)), t: t}
}

// accessed returns X in X'Access, or nil.
func accessed(n syntax.Expr) syntax.Expr {
	if a, ok := n.(*syntax.Attribute); ok && (a.Name.Key == "access" || a.Name.Key == "unchecked_access" || a.Name.Key == "unrestricted_access") {
		return a.Prefix
	}
	return nil
}

// operand returns an expression without the parentheses, qualifications and conversions around it.
func (l *lowerer) operand(n syntax.Expr) syntax.Expr {
	switch e := n.(type) {
	case *syntax.Paren:
		return l.operand(e.X)
	case *syntax.Qualified:
		return l.operand(e.Operand)
	case *syntax.Apply:
		if l.info.Form(e) == entity.Conversion {
			return l.operand(e.Args[0].Value)
		}
	}
	return n
}

// equalPointers lowers "=", which SPARK allows only against null (SPARK RM 3.10(19)).
func (l *lowerer) equalPointers(a, b value) *pb.Expr {
	if a.e.Op == pb.Expr_NULL {
		a, b = b, a
	}
	if b.e.Op == pb.Expr_NULL {
		return l.isNullPointer(a.e)
	}
	return ir.Op(pb.Expr_EQ, ir.BoolType, a.e, b.e)
}
