package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// equals lowers the predefined equality of a's type (RM 4.5.2).
func (l *lowerer) equals(a, b value, n syntax.Node) *pb.Expr {
	if l.isScalar(a.t) {
		x, y := l.comparable(a, b)
		return ir.Op(pb.Expr_EQ, ir.BoolType, x, y)
	}
	if l.kind(a.t) == pb.Type_ACCESS {
		return l.equalPointers(a, b)
	}
	if l.isTagged(a.t) && a.t.IsClassWide() != b.t.IsClassWide() {
		a, b = l.view(a, classWide(a.t), n), l.view(b, classWide(b.t), n)
	}
	if l.notional != nil && l.isNotionalView(a) && l.isNotionalView(b) {
		return l.primitiveEquals(a, b, n)
	}
	if l.hasRelaxedPart(a.t) && l.isPlainEquality(a.t) {
		for _, v := range []*value{&a, &b} {
			v.e = check(rules.InitializationCheck, v.e, n, func(it *pb.Expr) *pb.Expr { return l.whollyInitialized(value{e: it, t: v.t}) })
		}
	}
	if l.isPlainEquality(a.t) {
		return ir.Op(pb.Expr_EQ, ir.BoolType, a.e, b.e)
	}
	shared := l.newBindings()
	a, b = shared.shareValue(a), shared.shareValue(b)
	switch {
	case l.isTagged(a.t):
		return shared.around(l.equalTagged(a, b, n))
	case l.shape(a.t).hidden:
		return shared.around(l.equalHidden(a.e, b.e, a.t))
	case l.kind(a.t) == pb.Type_ARRAY:
		return shared.around(l.equalArrays(a, b, n))
	}
	return shared.around(l.equalRecords(a, b, n))
}

// visibleEquals lowers the predefined "=" as it is written. That of a private
// type is the primitive "=" of its full view, if that is a record (RM 4.5.2(15)).
func (l *lowerer) visibleEquals(a, b value, n syntax.Node) *pb.Expr {
	private := false
	for d := a.t.Def; d != nil; d = parentDefinition(d) {
		private = private || d.Partial != nil
	}
	if private && !l.shape(a.t).hidden && !a.t.IsClassWide() && l.userEquality(a.t) != nil {
		return l.primitiveEquals(a, b, n)
	}
	return l.equals(a, b, n)
}

// isPlainEquality reports whether the IR's EQ is the predefined equality of t.
func (l *lowerer) isPlainEquality(t *entity.Type) bool {
	plainPart := func(part *entity.Type) bool { return l.userEquality(part) == nil && l.isPlainEquality(part) }
	switch s := l.shape(t); {
	case s.hidden || len(s.hiddenFields) > 0 || t.IsClassWide():
		return false
	case s.tagged && t.Def.Parent != nil && !plainPart(t.Def.Parent):
		return false
	case s.kind == pb.Type_ARRAY:
		return plainPart(t.Component())
	case s.kind == pb.Type_RECORD:
		return !slices.ContainsFunc(l.components(t), func(c *entity.Entity) bool { return !plainPart(c.Type) })
	}
	return true
}

// userEquality returns the primitive "=" of a record type, which the equality
// of what holds it uses (RM 4.5.2(15)); or nil.
func (l *lowerer) userEquality(t *entity.Type) *entity.Entity {
	if t.Class() != entity.Record && !l.shape(t).hidden || l.isBigNumber(t) {
		return nil
	}
	return l.declaredEquality(t)
}

// declaredEquality returns the primitive "=" that the user gave a type, or nil.
func (l *lowerer) declaredEquality(t *entity.Type) *entity.Entity {
	for _, p := range slices.Backward(t.Def.Primitives) {
		if p.Key == `"="` && len(p.Params) == 2 && p.Params[0].Type.SameType(t) && p.Params[1].Type.SameType(t) &&
			p.Type.IsBoolean() && p.Ultimate().Kind == entity.Function && (!p.Inherited || !l.isTagged(t) || p.Ultimate().Controlling == p.Controlling) {
			return p.Ultimate()
		}
	}
	return nil
}

// primitiveEquals compares components, and the alternatives of a membership test.
func (l *lowerer) primitiveEquals(a, b value, n syntax.Node) *pb.Expr {
	if l.notional != nil && l.isNotionalView(a) && l.isNotionalView(b) {
		a, b = *a.whole, *b.whole
	}
	user := l.userEquality(a.t)
	if user == nil || a.t.Class() != entity.Record {
		if l.isRelaxedType(a.t) {
			a.relaxed, b.relaxed = true, true
		}
		return l.equals(l.initialized(a, n), l.initialized(b, n), n)
	}
	return l.callEquality(user, a, b, n)
}

func (l *lowerer) callEquality(user *entity.Entity, a, b value, n syntax.Node) *pb.Expr {
	if user.Abstract {
		l.decline(n, "abstract equality")
	}
	args := []*pb.Expr{l.convert(a, l.constraintOf(l.formalType(user.Params[0])), n), l.convert(b, l.constraintOf(l.formalType(user.Params[1])), n)}
	call := l.callExpr(user, args, n)
	call.Checked = user.SparkMode != entity.On || !l.isTotalEquality(user) || l.hasBreakablePart(a.t)
	return call
}

// isTotalEquality reports whether checkPrimitiveEquality proves the precondition of e for all values.
func (l *lowerer) isTotalEquality(e *entity.Entity) bool {
	return len(e.Params) == 2 && e.Params[0].Type.Class() == entity.Record && !e.Params[0].Type.IsLimited() && l.userEquality(e.Params[0].Type) == e
}

func (l *lowerer) equalRecords(a, b value, n syntax.Node) *pb.Expr {
	var conditions []*pb.Expr
	for _, c := range slices.Concat(a.t.Discriminants(), a.t.Components()) {
		t := l.closed(c.Type)
		matches := l.primitiveEquals(value{e: l.field(a.e, c), t: t}, value{e: l.field(b.e, c), t: t}, n)
		conditions = append(conditions, ir.Implies(l.presentIn(a.e, c), matches))
	}
	return ir.And(conditions...)
}

func (l *lowerer) equalArrays(a, b value, n syntax.Node) *pb.Expr {
	left, right := l.allBounds(a), l.allBounds(b)
	var nulls [2][]*pb.Expr
	for d := range left {
		nulls[0], nulls[1] = append(nulls[0], left[d].isNull()), append(nulls[1], right[d].isNull())
	}
	elements := l.quantifyAll(pb.Expr_FOR_ALL, left, nil, func(indexes []*pb.Expr) *pb.Expr {
		t := a.t.Component()
		return l.primitiveEquals(value{e: l.element(a, indexes...), t: t}, value{e: l.element(b, l.shift(indexes, left, right)...), t: t}, n)
	})
	return ir.Or(ir.And(ir.Or(nulls[0]...), ir.Or(nulls[1]...)), ir.And(l.sameLengths(left, right), elements))
}

// checkPrimitiveEquality proves that the "=" of a record type, which the
// equality of other types calls implicitly, accepts any two values.
func (l *lowerer) checkPrimitiveEquality(e *entity.Entity, s *pb.Subprogram) {
	if !s.Checked || !l.isTotalEquality(e) {
		return
	}
	pre := l.aspectsNamed(e, "pre")
	if len(pre) == 0 && len(l.classOwners(e, "pre")) == 0 {
		return
	}
	claim := l.newStandIn(e.ID()+"'total", e, func(_ *entity.Entity, t *entity.Type) *entity.Type { return t.Def.First }, e.Ident)
	given := l.contractOf(claim, e, e, pre)
	if len(pre) == 0 {
		pre, given = l.classAspects(e, "pre"), l.classConditions(claim, e, e.Controlling)
	}
	l.checkSubstitution(claim, substitution{
		expected: &pb.Subprogram{}, given: given, preRule: rules.Precondition, prePlace: firstValue(pre, e), postPlace: e.Ident,
	}, func() { l.passOn(claim, s.Id, l.formalTypes(e), e.Type, e.Ident) })
}

// equalHidden compares values whose full view, that of t, is outside SPARK. That may
// equate values that differ, and a user's "=" in it need not equate a value with itself.
func (l *lowerer) equalHidden(a, b *pb.Expr, t *entity.Type) *pb.Expr {
	identical, other := ir.Op(pb.Expr_EQ, ir.BoolType, a, b), ir.Named(pb.Expr_UNKNOWN, "="+l.baseID(t), ir.BoolType, a, b)
	switch {
	case l.equalMeansSame(t):
		return identical
	case l.callsUserEquality(t):
		return other
	}
	return ir.Or(identical, other)
}

// equalMeansSame reports whether the predefined equality of t's full view compares all that there is to a value.
func (l *lowerer) equalMeansSame(t *entity.Type) bool {
	inPart := func(part *entity.Type) bool {
		return (part.Class() != entity.Record || l.userEquality(part) == nil) && l.equalMeansSame(part)
	}
	switch t.Class() {
	case entity.Array:
		return t.IndexConstraint() != nil && inPart(t.Component())
	case entity.Record:
		return !t.IsTagged() && !l.typeHas(t, "unchecked_union") &&
			!slices.ContainsFunc(t.Components(), func(c *entity.Entity) bool { return !inPart(c.Type) })
	}
	return t.IsDiscrete() || t.Class() == entity.Fixed || t.Class() == entity.Access
}

// callsUserEquality reports whether the predefined equality of t's full view runs a function that the user wrote.
func (l *lowerer) callsUserEquality(t *entity.Type) bool {
	inPart := func(part *entity.Type) bool {
		if part.Class() != entity.Record {
			return l.callsUserEquality(part)
		}
		user := l.userEquality(part)
		return user != nil && !isPredefined(user) || l.callsUserEquality(part)
	}
	switch t.Class() {
	case entity.Array:
		return inPart(t.Component())
	case entity.Record:
		return slices.ContainsFunc(t.Components(), func(c *entity.Entity) bool { return inPart(c.Type) })
	}
	return false
}
