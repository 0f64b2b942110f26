package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// predicate lowers one predicate, about the value subject.
func (l *lowerer) predicate(p entity.Predicate, subject value) *pb.Expr {
	if d := p.Owner.Type.Def; p.Aspect.Part == entity.Private && d.Entity == p.Owner && d.Partial != nil && !l.fullViewInSPARK(d) {
		// It belongs to the full view, whose values only code outside SPARK can make.
		return ir.Bool(true)
	}
	// The current instance is not yet known to satisfy this predicate.
	known := l.base(p.Owner.Type)
	if parent := p.Owner.Type.Parent; parent != nil && (parent.Def == known.Def || !l.isTagged(known)) {
		known = parent
	}
	subject = value{e: l.asAncestor(subject, known).e, t: known, relaxed: l.acceptsUninitialized(p)}
	return l.strictly(func() *pb.Expr { return l.about(subject, p.Aspect.Value) })
}

// about lowers an assertion in which the current instance (RM 8.6(17)) is subject.
func (l *lowerer) about(subject value, assertion syntax.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.instance = &subject
	if l.kind(subject.t) == pb.Type_RECORD {
		l.fields = map[*entity.Entity]*pb.Expr{}
		for _, c := range slices.Concat(l.discriminants(subject.t), l.components(subject.t)) {
			l.fields[c] = l.field(subject.e, c)
		}
	}
	return l.assertion(assertion)
}

// satisfies returns the condition that e satisfies the predicates of t.
func (l *lowerer) satisfies(e *pb.Expr, t *entity.Type) *pb.Expr {
	if len(t.Predicates()) == 0 {
		return ir.Bool(true)
	}
	if l.isFragile(t) {
		// The IR's predicates of such a type speak of initialized values only.
		var conditions []*pb.Expr
		for _, p := range t.Predicates() {
			conditions = append(conditions, ir.Unchecked(l.repeatedly(func() *pb.Expr { return l.predicate(p, value{e: e, t: t}) })))
		}
		return ir.And(conditions...)
	}
	for t.Entity == nil && t.Parent != nil && l.baseID(t.Parent) == l.baseID(t) {
		t = t.Parent
	}
	return ir.Named(pb.Expr_SATISFIES, l.typeID(t), ir.BoolType, e)
}

// checkPredicates checks the predicates of t that v is not known to satisfy (RM 3.2.4(31)).
func (l *lowerer) checkPredicates(v value, t *entity.Type, n syntax.Node) *pb.Expr {
	known := v.t.Predicates()
	if !slices.ContainsFunc(t.Predicates(), func(p entity.Predicate) bool { return !slices.Contains(known, p) }) {
		return v.e
	}
	if v.relaxed && l.needsInitialization(t) {
		v = l.initialized(v, n)
	}
	return check(rules.PredicateCheck, v.e, n, func(it *pb.Expr) *pb.Expr { return l.satisfies(it, t) })
}

// predicatedPrefixes returns the objects around a path whose subtypes have predicates, innermost first.
func (l *lowerer) predicatedPrefixes(path *pb.Expr) []*pb.Expr {
	var prefixes []*pb.Expr
	for p := ir.Unchecked(path); len(p.Args) > 0; {
		if p = p.Args[0]; l.predicated[p.Type] != nil {
			prefixes = append(prefixes, p)
		}
	}
	return prefixes
}

// checkEnclosingPredicates follows a write to a part of an object (SPARK RM 3.2.4(2)).
func (l *lowerer) checkEnclosingPredicates(path *pb.Expr, n syntax.Node) {
	l.checkDependentPointer(path, n)
	for _, prefix := range l.predicatedPrefixes(path) {
		t := l.predicated[prefix.Type]
		if _, relaxed := l.checkUse(prefix, false, n); relaxed && l.needsInitialization(t) {
			l.require(rules.InitializationCheck, isInitialized(prefix), n)
		}
		l.require(rules.PredicateCheck, l.satisfies(prefix, t), n)
	}
}

// elaboratePredicates checks that the predicates of a subtype's own declaration
// can be evaluated for any value of what it is declared from.
func (l *lowerer) elaboratePredicates(e *entity.Entity) {
	predicates := e.Type.Predicates()
	first := slices.IndexFunc(predicates, func(p entity.Predicate) bool { return p.Owner == e })
	if first < 0 {
		return
	}
	l.anyTime(e.Decl, func() {
		subject := l.anyValue(l.withoutPredicates(e.Type), e.Decl)
		for _, p := range predicates[first:] {
			if l.isRelaxedType(e.Type) && !l.acceptsUninitialized(p) {
				l.assume(isInitialized(subject), p.Aspect.Value)
			}
			condition := l.predicate(p, value{e: subject, t: e.Type})
			l.invariable(condition, "dynamic predicate", p.Aspect.Value)
			l.assume(condition, p.Aspect.Value)
		}
	})
}

// withoutPredicates returns t with its constraint and inherited predicates only.
func (l *lowerer) withoutPredicates(t *entity.Type) *entity.Type {
	return &entity.Type{Def: t.Def, Node: t.Entity.Decl, Parent: t.Parent, Range: t.Range, Indexes: t.Indexes, Values: t.Values, NotNull: t.NotNull}
}

// emptyPartsSatisfy returns the condition that the parts of v which hold nothing satisfy
// their predicates. They count as initialized, though no write ever checks them.
func (l *lowerer) emptyPartsSatisfy(v value) *pb.Expr {
	kind := l.kind(v.t)
	if kind != pb.Type_ARRAY && kind != pb.Type_RECORD || l.isFragile(v.t) ||
		!l.anyPart(v.t, func(part *entity.Type) bool { return len(part.Predicates()) > 0 && !l.isScalar(part) }) {
		return ir.Bool(true)
	}
	holds := l.everyComponent(v, l.emptyPartsSatisfy)
	if len(v.t.Predicates()) > 0 {
		holds = ir.And(holds, ir.Implies(l.isEmpty(v), l.satisfies(v.e, v.t)))
	}
	return holds
}

// isEmpty returns the condition that v has no elementary part but discriminants.
func (l *lowerer) isEmpty(v value) *pb.Expr {
	switch kind := l.kind(v.t); {
	case kind == pb.Type_ARRAY && l.isScalar(v.t.Component()):
		var nulls []*pb.Expr
		for _, r := range l.allBounds(v) {
			nulls = append(nulls, r.isNull())
		}
		return ir.Or(nulls...)
	case kind == pb.Type_ARRAY, kind == pb.Type_RECORD && !l.hasHiddenPart(v.t):
		return l.everyComponent(v, l.isEmpty)
	}
	return ir.Bool(false)
}
