package lower

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// target is what a context requires of a value: a subtype, and the bounds or
// discriminants, which may come from an object rather than from the subtype.
type target struct {
	t             *entity.Type
	bounds        []interval
	discriminants []*pb.Expr
	// tag is that of a class-wide object, which no value that is stored in it can change.
	tag *pb.Expr
	// when is the condition under which the discriminants are required; nil: always.
	when *pb.Expr
	// relaxed is set if a composite value need not be initialized.
	relaxed bool
}

// constraintOf returns what the subtype t requires.
func (l *lowerer) constraintOf(t *entity.Type) target {
	want := target{t: t, relaxed: l.isRelaxedType(t)}
	switch l.kind(t) {
	case pb.Type_ARRAY:
		for _, index := range t.IndexConstraint() {
			want.bounds = append(want.bounds, l.bounds(index))
		}
	case pb.Type_RECORD:
		defer l.restore(l.context)
		l.repeated = true
		for i, e := range t.DiscriminantConstraint() {
			want.discriminants = append(want.discriminants, ir.Unchecked(l.coerce(e, t.Discriminants()[i].Type)))
		}
	}
	return want
}

// constraintOfObject returns what a value that is stored in the object requires.
func (l *lowerer) constraintOfObject(object value) target {
	want := target{t: object.t, relaxed: object.relaxed}
	if object.t.IsClassWide() {
		want.tag = l.tag(object)
	}
	switch {
	case l.kind(object.t) == pb.Type_ARRAY:
		want.bounds = l.allBounds(object)
	case len(l.discriminants(object.t)) == 0:
	case object.t.DiscriminantConstraint() != nil:
		want.discriminants = l.constraintOf(object.t).discriminants
	default:
		if want.when = l.isConstrained(object); !ir.IsFalse(want.when) {
			for _, d := range l.discriminants(object.t) {
				want.discriminants = append(want.discriminants, l.field(ir.Unchecked(object.e), d))
			}
		}
	}
	return want
}

// checkHiddenConstraint checks a value that is assigned to an object whose bounds or
// discriminants lie outside SPARK (RM 5.2(11)). All that is known is that equal values have the same.
func (l *lowerer) checkHiddenConstraint(e *pb.Expr, object value, n syntax.Node) *pb.Expr {
	t, s := object.t, l.shape(object.t)
	if !s.hidden && len(s.hiddenFields) == 0 || specific(t).IsDefinite() || !hasUnknownDiscriminants(specific(t)) {
		return e
	}
	rule := rules.DiscriminantCheck
	if t.Class() == entity.Array {
		rule = rules.LengthCheck
	}
	constraint := func(e *pb.Expr) *pb.Expr {
		return ir.Named(pb.Expr_UNKNOWN, "constraint of "+l.baseID(t), ir.IntType, e)
	}
	return check(rule, e, n, func(it *pb.Expr) *pb.Expr { return equal(constraint(it), constraint(object.e)) })
}

func hasUnknownDiscriminants(t *entity.Type) bool {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Partial != nil && d.Partial.UnknownDiscriminants {
			return true
		}
	}
	return false
}

// isConstrained returns the value of 'Constrained for an object (RM 3.7.2).
func (l *lowerer) isConstrained(object value) *pb.Expr {
	if object.constrained != nil && l.isMutable(object.t) {
		return object.constrained
	}
	return ir.Bool(true)
}

// coerce lowers an expression and converts it to the subtype t.
func (l *lowerer) coerce(n syntax.Expr, t *entity.Type) *pb.Expr {
	l.need(t, n)
	return l.coerceTo(n, l.constraintOf(t))
}

func (l *lowerer) coerceTo(n syntax.Expr, want target) *pb.Expr {
	if l.info.Value(n) == nil || !l.isScalar(want.t) {
		branch := func(e syntax.Expr) *pb.Expr { return l.coerceTo(e, want) }
		if e := l.conditional(syntax.Unparen(n), branch); e != nil {
			return e
		}
	}
	return l.convert(l.exprFor(n, want), want, n)
}

// convert makes a value conversion (RM 4.6), with its checks.
func (l *lowerer) convert(v value, want target, n syntax.Node) *pb.Expr {
	if l.isTagged(want.t) {
		v = l.view(v, want.t, n)
	}
	given := v.e
	if v.e = l.convertShape(v, want, n); v.e != given && l.kind(v.t) == pb.Type_ARRAY {
		v.t = l.base(v.t) // what it satisfied may not hold at other bounds
	}
	return l.checkPredicates(v, want.t, n)
}

// convertShape is convert without the predicate check.
func (l *lowerer) convertShape(v value, want target, n syntax.Node) *pb.Expr {
	switch {
	case l.kind(want.t) == pb.Type_ARRAY:
		return l.convertArray(v, want, n)
	case l.kind(want.t) == pb.Type_ACCESS:
		return l.convertAccess(v, want.t, n)
	case l.isTagged(want.t):
		return l.checkTag(l.checkDiscriminants(l.view(v, want.t, n), want, n), want, n)
	case l.kind(want.t) == pb.Type_RECORD:
		return l.checkDiscriminants(v, want, n)
	case l.isScalar(want.t):
		return l.convertScalar(v, want.t, n)
	}
	return v.e
}

func (l *lowerer) checkDiscriminants(v value, want target, n syntax.Node) *pb.Expr {
	if want.discriminants == nil || sameSlice(v.t.DiscriminantConstraint(), want.t.DiscriminantConstraint()) {
		return v.e
	}
	return check(rules.DiscriminantCheck, v.e, n, func(it *pb.Expr) *pb.Expr {
		match := l.hasDiscriminants(it, want)
		if want.when != nil {
			return ir.Implies(want.when, match)
		}
		return match
	})
}

func (l *lowerer) hasDiscriminants(record *pb.Expr, want target) *pb.Expr {
	var matches []*pb.Expr
	for i, e := range want.discriminants {
		matches = append(matches, equal(l.field(record, want.t.Discriminants()[i]), e))
	}
	return ir.And(matches...)
}

// sameSlice reports whether two constraints are one and the same.
func sameSlice[T any](a, b []T) bool { return len(a) > 0 && len(b) > 0 && &a[0] == &b[0] }

func (l *lowerer) convertScalar(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	from, to := v.t.Class(), t.Class()
	switch {
	case from == entity.Fixed && to == entity.Fixed && v.t.Small().Cmp(t.Small()) == 0:
	case from == entity.Fixed || to == entity.Fixed:
		return l.checkBounds(rules.RangeCheck, l.convertFixed(v, t, n), t, n)
	case l.kind(t) == pb.Type_FLOAT:
		return l.convertToFloat(v, t, n)
	case v.t.IsReal() && t.IsInteger():
		v = value{e: ir.Op(pb.Expr_CONVERT, ir.IntType, v.e), t: l.info.Standard.UniversalInteger}
	case t.IsReal():
		return l.recast(v.e, l.baseID(t))
	}
	if l.rangeCovers(t, v.t) {
		return l.recast(v.e, l.baseID(t))
	}
	return l.convertDiscrete(v, t, n)
}

// convertDiscrete makes the range check in whichever representation holds both the value and the bounds.
func (l *lowerer) convertDiscrete(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	id, r := l.baseID(t), l.bounds(t)
	source := l.kind(v.t)
	switch low, high, static := r.static(); {
	case source == pb.Type_BOOL:
		return l.checkBounds(rules.RangeCheck, v.e, t, n)
	case source == pb.Type_MODULAR && static:
		last := new(big.Int).Sub(v.t.Modulus(), big.NewInt(1))
		if low.Cmp(last) <= 0 && high.Sign() >= 0 {
			r = interval{ir.BigInt(maxInt(low, new(big.Int)), v.e.Type), ir.BigInt(minInt(high, last), v.e.Type)}
			return l.recast(l.checkWithin(rules.RangeCheck, v.e, r, n), id)
		}
	case source == pb.Type_MODULAR && l.kind(t) == pb.Type_MODULAR && v.t.Modulus().Cmp(t.Modulus()) <= 0:
		return l.checkWithin(rules.RangeCheck, l.recast(v.e, id), r, n)
	}
	return l.recast(l.checkWithin(rules.RangeCheck, l.integer(v.e), l.integers(r), n), id)
}

func maxInt(a, b *big.Int) *big.Int { return slices.MaxFunc([]*big.Int{a, b}, (*big.Int).Cmp) }
func minInt(a, b *big.Int) *big.Int { return slices.MinFunc([]*big.Int{a, b}, (*big.Int).Cmp) }

func (l *lowerer) convertToFloat(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	e := l.recast(v.e, l.baseID(t))
	if !l.coversBase(t) {
		if l.kind(v.t) == pb.Type_FLOAT && e == v.e && l.rangeCovers(t, v.t) {
			return e
		}
		return l.checkWithin(rules.RangeCheck, e, l.bounds(t), n)
	}
	if e == v.e || l.rangeCovers(t, v.t) {
		return e
	}
	return check(rules.RangeCheck, e, n, isFinite)
}

func isFinite(e *pb.Expr) *pb.Expr { return ir.Op(pb.Expr_IS_FINITE, ir.BoolType, e) }

// rangeKey is a static range that values of a type are checked against.
type rangeKey struct {
	interval
	typ string
}

// checkWithin checks that e is in a range. The checks against one static range share their condition.
func (l *lowerer) checkWithin(rule string, e *pb.Expr, r interval, n syntax.Node) *pb.Expr {
	if e.Op == pb.Expr_LITERAL || r.low.Op != pb.Expr_LITERAL || r.high.Op != pb.Expr_LITERAL {
		return check(rule, e, n, func(it *pb.Expr) *pb.Expr { return within(it, r) })
	}
	key := rangeKey{r, e.Type}
	holds := l.ranges[key]
	if holds == nil {
		holds = within(ir.Op(pb.Expr_IT, e.Type), r)
		l.ranges[key] = holds
	}
	return at(ir.Named(pb.Expr_CHECK, rule, e.Type, e, holds), n)
}

// checkBounds checks a value against the range of t, and gives it t's representation.
func (l *lowerer) checkBounds(rule string, e *pb.Expr, t *entity.Type, n syntax.Node) *pb.Expr {
	r := l.bounds(t)
	if r.low == nil {
		return e
	}
	if l.kind(t) == pb.Type_MODULAR && l.types[e.Type].Kind == pb.Type_INT {
		r = l.integers(r)
	}
	if l.types[e.Type].Kind != pb.Type_BOOL {
		return l.recast(l.checkWithin(rule, e, r, n), l.baseID(t))
	}
	return l.recast(check(rule, e, n, func(it *pb.Expr) *pb.Expr { return within(l.position(it), r) }), l.baseID(t))
}

// qualified lowers T'(X), which checks like a conversion but does not slide (RM 4.7).
func (l *lowerer) qualified(n *syntax.Qualified) value {
	t := l.info.Type(n.Mark)
	l.need(t, n)
	want := l.constraintOf(t)
	want.relaxed = true
	if l.isTagged(t) && len(branches(syntax.Unparen(n.Operand))) == 0 {
		return l.taggedConversion(l.exprFor(n.Operand, want), t, n)
	}
	if want.bounds == nil && fixedLower(t) != nil {
		v := l.exprFor(n.Operand, want)
		v.e = check(rules.RangeCheck, v.e, n, func(it *pb.Expr) *pb.Expr { return l.hasLowerBounds(value{e: it, t: v.t}, t) })
		return value{e: l.checkPredicates(v, t, n), t: t, relaxed: v.relaxed}
	}
	if want.bounds == nil {
		reads := l.relaxedReads
		e := l.coerceTo(n.Operand, want)
		return value{e: e, t: t, relaxed: l.relaxedReads > reads}
	}
	v := l.exprFor(n.Operand, want)
	if !sameSlice(v.t.IndexConstraint(), t.IndexConstraint()) {
		v.e = check(rules.RangeCheck, v.e, n, func(it *pb.Expr) *pb.Expr {
			return sameBounds(l.boundsOfOperand(v, it), want.bounds)
		})
	}
	return value{e: l.checkPredicates(v, t, n), t: t, relaxed: v.relaxed}
}

// conversion lowers T (X).
func (l *lowerer) conversion(n *syntax.Apply) value {
	t, operand := l.info.Type(n), n.Args[0].Value
	if product := l.fixedProduct(operand, t); product != nil {
		return value{e: l.convert(value{e: product, t: l.base(t)}, l.constraintOf(t), n), t: t}
	}
	v := l.exprFor(operand, target{relaxed: true})
	if l.hasRelaxedPart(v.t) && !l.hasRelaxedPart(t) {
		v.relaxed, v.e = false, check(rules.InitializationCheck, v.e, n, func(it *pb.Expr) *pb.Expr { return l.whollyInitialized(value{e: it, t: v.t}) })
	}
	if l.isTagged(t) {
		return l.taggedConversion(v, t, n)
	}
	v.e = l.checkUnionConversion(v.e, n, false)
	return value{e: l.convert(v, l.constraintOf(t), n), t: t, constrained: v.constrained, relaxed: v.relaxed}
}
