package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// An access value is lowered as the value that it designates, or null. SPARK's
// ownership rules make that sound: while one name can write, no other can read.

// designated returns the subtype of what the values of the access subtype t designate.
func (l *lowerer) designated(t *entity.Type) *entity.Type {
	target := l.info.Complete(t.Designated())
	for s := t; s != nil; s = s.Parent {
		if s.Indexes == nil && s.Values == nil {
			continue
		}
		if l.targets[s] == nil {
			l.targets[s] = &entity.Type{Def: target.Def, Node: s.Node, Parent: target, Indexes: s.Indexes, Values: s.Values}
		}
		return l.targets[s]
	}
	return target
}

// isPointer reports whether t is an access-to-object type as far as SPARK code can see.
func (l *lowerer) isPointer(t *entity.Type) bool {
	return l.kind(t) == pb.Type_ACCESS && t.Class() == entity.Access
}

func (l *lowerer) isPointerToVariable(t *entity.Type) bool {
	return l.isPointer(t) && !t.Root().AccessConstant
}

func (l *lowerer) isPoolSpecific(t *entity.Type) bool { return l.isPointer(t) && !t.Root().AccessAll }

func (l *lowerer) isAnonymousPointer(t *entity.Type) bool {
	return t != nil && t.Def.Anonymous && l.isPointer(t)
}

// isDeep reports whether a value of t can designate or own anything.
func (l *lowerer) isDeep(t *entity.Type) bool {
	return l.anyPart(t, func(part *entity.Type) bool { return l.isPointer(part) || l.ownershipOf(part) != nil })
}

// givesWriteAccess reports whether data can be written through a constant or an in parameter (SPARK RM 3.10).
func (l *lowerer) givesWriteAccess(e *entity.Entity) bool {
	switch {
	case e.Type == nil || !l.isPointerToVariable(e.Type) || e.RenamedExpr != nil:
		return false
	case e.Kind == entity.Parameter:
		return e.Mode == syntax.In && (e.Scope.Type == nil || l.spark.HasSideEffects(e.Scope)) && !l.isPrivateTo(e.Type, e.Scope)
	}
	return e.Kind == entity.Constant
}

// isPrivateTo reports whether the declaration of a subprogram sees t as a private type.
func (l *lowerer) isPrivateTo(t *entity.Type, subprogram *entity.Entity) bool {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Partial != nil {
			return !isInternal(subprogram, d.Entity) && !l.mutatesInParameter(subprogram, d)
		}
	}
	return false
}

// mutatesInParameter reports whether Mutable_In_Parameters names the type.
func (l *lowerer) mutatesInParameter(subprogram *entity.Entity, d *entity.Definition) bool {
	return slices.ContainsFunc(l.aspectsNamed(subprogram, "annotate"), func(a *entity.Aspect) bool {
		return annotationName(a.Args) == "mutable_in_parameters" && len(a.Args) > 2 && l.info.Entity(a.Args[2].Value) != nil &&
			l.info.Entity(a.Args[2].Value).Type.Def == d
	})
}

// modeOf returns the mode of a parameter, which is in out for a hidden type that Mutable_In_Parameters names.
func (l *lowerer) modeOf(p *entity.Entity) syntax.Mode {
	if p.Kind == entity.Parameter && p.Mode == syntax.In && !l.isPointer(p.Type) && l.mutatesInParameter(p.Scope, p.Type.Def) {
		return syntax.InOut
	}
	return p.Mode
}

// annotationOf returns the GNATprove annotation of that name on e, or nil.
func (l *lowerer) annotationOf(e *entity.Entity, name string) *entity.Aspect {
	for _, a := range l.info.Aspects(e) {
		if a.Name == "annotate" && annotationName(a.Args) == name {
			return a
		}
	}
	return nil
}

// nameAccessType returns the identifier of an access subtype that has no name.
func (l *lowerer) nameAccessType(t *entity.Type) string {
	var id string
	switch {
	case t.Parent != nil:
		id = l.typeID(t.Parent)
	case t.Def.Anonymous && l.isPointer(t):
		id = "access " + l.typeID(l.designated(l.base(t)))
		if t.Def.AccessConstant {
			id += "'constant"
		}
	default:
		id = t.ID() + "'base"
	}
	if t.Indexes != nil || t.Values != nil {
		id += placeKey(syntax.PlaceOf(t.Node))
	}
	if t.NotNull {
		id += "'not null"
	}
	return id
}

// accessBaseID returns the representation of all the access types to what t designates.
func (l *lowerer) accessBaseID(t *entity.Type) string {
	element := ir.IntType
	if l.isPointer(t) {
		if target := l.designated(t); l.kind(target) == pb.Type_ACCESS {
			element = l.typeID(l.base(target))
		} else {
			element = l.baseID(target)
		}
	}
	id := "%access " + element
	if l.types[id] == nil {
		l.types[id] = &pb.Type{Id: id, Base: id, Name: "access type", Kind: pb.Type_ACCESS, Element: element, ToSubprogram: !l.isPointer(t)}
	}
	return id
}

func (l *lowerer) representAccess(t *entity.Type, lowered *pb.Type) {
	lowered.ByReference = false
	if l.isPointer(t) {
		lowered.Element, lowered.ToConstant = l.typeID(l.designated(t)), t.Root().AccessConstant
	} else {
		lowered.Element, lowered.ToSubprogram = ir.IntType, true
	}
	if t.ExcludesNull() {
		lowered.Predicates = append(lowered.Predicates, ir.Not(l.isNullPointer(ir.Op(pb.Expr_IT, lowered.Base))))
	}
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
	return value{e: ir.Op(pb.Expr_DEREF, l.typeID(t), pointer.e), t: t, constrained: constrained, relaxed: pointer.relaxed || l.isRelaxedType(t)}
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
	return check(l.constraintRule(want), v.e, n, func(it *pb.Expr) *pb.Expr {
		return l.ifDesignates(value{e: it, t: v.t}, func(target value) *pb.Expr { return l.satisfiesConstraint(target, want) })
	})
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
	return value{e: shared.around(e), t: t, relaxed: object.relaxed}
}

// accessAttribute lowers X'Access (RM 3.10.2).
func (l *lowerer) accessAttribute(a *syntax.Attribute, t *entity.Type) value {
	if !l.isPointer(t) {
		return l.subprogramAccess(a, t)
	}
	t = l.base(t)
	l.need(l.designated(t), a)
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

// writableArgument adds the copy-back of an in parameter through which the callee can write.
func (l *lowerer) writableArgument(arg *pb.Call_Argument, n syntax.Expr, t *entity.Type) {
	back := value{e: ir.Op(pb.Expr_IT, l.typeID(t)), t: t}
	name := l.operand(n)
	if accessed(name) != nil {
		name, back = accessed(name), l.target(back)
	} else if isNull(name) {
		return
	}
	object, _ := l.variable(name)
	object = object.underlying()
	arg.Path, arg.CopyBack = ir.Unchecked(object.e), back.e
	switch {
	case l.baseID(object.t) == l.baseID(back.t):
	case l.isPointer(object.t):
		merged := l.merge(l.target(value{e: arg.Path, t: object.t}), l.target(back))
		arg.CopyBack = ir.If(l.isNullPointer(arg.Path), arg.Path, ir.Op(pb.Expr_NEW, l.baseID(object.t), merged))
	default:
		arg.CopyBack = l.merge(value{e: arg.Path, t: object.t}, back)
	}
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

// isDependentPointer reports whether a discriminant constrains what a component designates.
// The IR's field has no such constraint: it is a predicate of the record.
func (l *lowerer) isDependentPointer(c *entity.Entity) bool {
	return l.isPointer(c.Type) && l.dependsOnDiscriminant(c.Type)
}

// fitsDiscriminants returns the condition that such a component of a record keeps its constraint.
func (l *lowerer) fitsDiscriminants(record *pb.Expr, c *entity.Entity) *pb.Expr {
	defer l.restore(l.context)
	l.fields, l.instance = map[*entity.Entity]*pb.Expr{}, nil
	for _, d := range c.Scope.Type.Discriminants() {
		l.fields[d] = l.field(record, d)
	}
	return ir.Implies(l.presentIn(record, c), l.ifDesignates(value{e: l.field(record, c), t: l.closed(c.Type)}, func(target value) *pb.Expr {
		return l.satisfiesConstraint(target, l.designated(c.Type))
	}))
}

// checkDependentPointer follows a write to a path, which may be such a component.
func (l *lowerer) checkDependentPointer(path *pb.Expr, n syntax.Node) {
	if path = ir.Unchecked(path); path.Op != pb.Expr_FIELD {
		return
	}
	if c := l.dependentPointers[path.Name+" of "+l.types[path.Args[0].Type].Base]; c != nil {
		l.require(l.constraintRule(l.designated(c.Type)), l.fitsDiscriminants(path.Args[0], c), n)
	}
}

// constraintRule returns the rule for the check of a designated object against the constraint of t.
func (l *lowerer) constraintRule(t *entity.Type) string {
	if l.kind(t) == pb.Type_ARRAY {
		return rules.RangeCheck
	}
	return rules.DiscriminantCheck
}
