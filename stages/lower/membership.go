package lower

import (
	"cmp"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// membership lowers X [not] in A | B | ... (RM 4.5.2).
func (l *lowerer) membership(n *syntax.Membership) *pb.Expr {
	shared := l.newBindings()
	// A test against subtypes reads only what their predicates do.
	onlySubtypes := !slices.ContainsFunc(n.Choices, func(choice syntax.Expr) bool {
		return !l.isRange(choice) || l.needsInitialization(cmp.Or(l.info.Type(choice), l.info.Type(n.X)))
	})
	tested := shared.shareValue(l.exprFor(n.X, target{relaxed: onlySubtypes}))
	e := l.chooses(tested, n.Choices)
	if n.Not {
		e = ir.Not(e)
	}
	if e.Op == pb.Expr_LITERAL {
		// Flow analysis still counts the operand as read.
		e = ir.Named(pb.Expr_LET, l.freshName(), ir.BoolType, tested.e, e)
	}
	return l.checkUnionMembership(shared.around(e), n)
}

// chooses returns the condition that a value, which it may repeat, is among the choices.
func (l *lowerer) chooses(v value, choices []syntax.Expr) *pb.Expr {
	alternatives := make([]*pb.Expr, len(choices))
	for i, choice := range choices {
		if i == 0 {
			alternatives[i] = l.matches(v, choice)
		} else {
			alternatives[i] = l.lazily(func() *pb.Expr { return l.matches(v, choice) })
		}
	}
	return ir.Or(alternatives...)
}

func (l *lowerer) matches(v value, choice syntax.Expr) *pb.Expr {
	if _, ok := choice.(*syntax.Others); ok {
		return ir.Bool(true)
	}
	if !l.isRange(choice) {
		other := l.expr(choice)
		if l.isScalar(v.t) && v.e.Op == pb.Expr_LITERAL && v.t.IsDiscrete() {
			return equal(l.integer(v.e), l.integer(other.e))
		}
		if user := l.limitedEquality(v.t, choice); user != nil {
			return l.callEquality(user, v, other, choice)
		}
		return l.primitiveEquals(v, other, choice)
	}
	t := l.info.Type(choice)
	if t == nil {
		t = v.t
	}
	l.need(t, choice)
	if !l.isScalar(t) {
		return l.belongs(v, t, choice)
	}
	if r, ok := choice.(*syntax.Range); ok && l.unbounded() && t.Class() == entity.Signed {
		return l.inRange(v, interval{l.integer(l.expr(r.Low).e), l.integer(l.expr(r.High).e)})
	}
	return ir.And(l.inRange(v, l.evaluateRange(choice, t)), l.satisfies(l.recast(v.e, l.baseID(t)), t))
}

// limitedEquality returns the primitive "=" of a type other than a record, if the type
// is limited where a value is tested against choice (RM 4.5.2(28.1)); or nil.
func (l *lowerer) limitedEquality(t *entity.Type, choice syntax.Expr) *entity.Entity {
	if t.Class() == entity.Record || l.info.Value(choice) != nil {
		return nil
	}
	private := limitedPrivatePart(t)
	if private == nil && !t.IsLimited() {
		return nil
	}
	user := l.declaredEquality(t)
	if user == nil || t.IsLimited() {
		return user
	}
	text := choice.Header().Tree
	from, part, _ := strings.Cut(text.Unit, "%")
	home, _, _ := strings.Cut(private.Unit, "%")
	switch {
	case text.Instance != nil:
	case from != home && !strings.HasPrefix(from, home+"."):
		return user
	case private.Scope.LibraryUnit && "%"+part != syntax.SpecSuffix && private == t.Def.Entity:
		return nil
	}
	l.decline(choice, "membership test on a type that has its own equality and is limited in some views")
	return nil
}

// limitedPrivatePart returns a type with a limited partial view that t is, derives from or holds; or nil.
func limitedPrivatePart(t *entity.Type) *entity.Entity {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Partial != nil && d.Partial.Limited {
			return d.Entity
		}
	}
	if t.Class() == entity.Array {
		return limitedPrivatePart(t.Component())
	}
	for _, c := range t.Components() {
		if private := limitedPrivatePart(c.Type); private != nil {
			return private
		}
	}
	return nil
}

// inRange tests a scalar against a range, both of whose bounds are evaluated.
func (l *lowerer) inRange(v value, r interval) *pb.Expr {
	e := l.position(v.e)
	if !sameRepresentation(l.types[e.Type], l.types[r.low.Type]) {
		if !v.t.IsDiscrete() {
			e = l.recast(e, r.low.Type)
		} else {
			e, r = l.integer(e), l.integers(r)
		}
	}
	if isSimple(r.high) {
		return within(e, r)
	}
	return ir.Op(pb.Expr_AND, ir.BoolType, atMost(r.low, e), atMost(e, r.high))
}

// belongs tests a value that is not a scalar against a subtype (RM 4.5.2(30)).
func (l *lowerer) belongs(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	fits := ir.Bool(true)
	switch {
	case l.isTagged(t):
		if fits = l.inClass(v, t); !t.IsClassWide() {
			fits = ir.And(equal(l.tag(v), l.tagsOf(t).low), l.hasOwnTag(v.underlying(), n))
		}
		v = value{e: l.retag(v.underlying(), t), t: l.base(t)}
	case l.isPointer(t):
		fits = l.ifDesignates(v, func(target value) *pb.Expr { return l.belongs(target, l.designated(t), n) })
	}
	if t.ExcludesNull() {
		fits = ir.And(ir.Not(l.isNullPointer(v.e)), fits)
	}
	return ir.And(fits, l.satisfiesConstraint(v, t), l.satisfies(v.e, t))
}

func (l *lowerer) satisfiesConstraint(v value, t *entity.Type) *pb.Expr {
	want := l.constraintOf(t)
	if sameSlice(v.t.IndexConstraint(), t.IndexConstraint()) || sameSlice(v.t.DiscriminantConstraint(), t.DiscriminantConstraint()) {
		return ir.Bool(true)
	}
	if want.bounds != nil {
		return sameBounds(l.allBounds(v), want.bounds)
	}
	return ir.And(l.hasLowerBounds(v, t), l.hasDiscriminants(v.e, want))
}

func isOthers(choices []syntax.Expr) bool {
	if len(choices) != 1 {
		return false
	}
	_, ok := choices[0].(*syntax.Others)
	return ok
}
