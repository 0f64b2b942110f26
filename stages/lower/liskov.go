package lower

import (
	"slices"
	"strconv"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// checkSubstitutability proves that the contract of a dispatching operation
// keeps the class-wide ones that its callers rely on (SPARK RM 6.1.1).
func (l *lowerer) checkSubstitutability(e *entity.Entity, s *pb.Subprogram) {
	if e.Controlling == nil || !s.Checked {
		return
	}
	t := e.Controlling
	if l.isOnlyPrivatelyDispatching(e) {
		return
	}
	if !e.Abstract {
		l.checkSpecificContract(e, t)
	} else if e.Type != nil {
		s := l.newStandIn(e.ID()+"'feasible", e, sameType, e.Ident)
		l.checkFeasible(s, func() *pb.Subprogram { return l.classConditions(s, e, t) }, e.Ident)
	}
	for i, overridden := range l.overridden(e) {
		s.Overrides = append(s.Overrides, l.subprogramID(overridden))
		l.checkOverriding(e, overridden, strconv.Itoa(i))
	}
	l.checkClassWideEvaluation(e)
	if !e.Abstract {
		l.checkInheritedPosts(e, e)
	}
}

// isOnlyPrivatelyDispatching reports whether e overrides nothing and is an
// operation of a type whose partial view is untagged. It has no class-wide contract to keep.
func (l *lowerer) isOnlyPrivatelyDispatching(e *entity.Entity) bool {
	partial := e.Controlling.Def.Partial
	return partial != nil && !partial.Tagged && e.Part == entity.Visible && len(l.overridden(e)) == 0
}

// firstValue returns the expression of the first aspect, or else the name of e.
func firstValue(aspects []*entity.Aspect, e *entity.Entity) syntax.Node {
	if len(aspects) > 0 && aspects[0].Value != nil {
		return aspects[0].Value
	}
	return e.Ident
}

func (l *lowerer) checkSpecificContract(e *entity.Entity, t *entity.Type) {
	pre, post := l.aspectsNamed(e, "pre"), l.aspectsNamed(e, "post", "contract_cases")
	claim := substitution{prePlace: firstValue(pre, e), postPlace: firstValue(post, e)}
	if len(pre) > 0 {
		claim.preRule = rules.WeakerPre
	}
	if len(post) > 0 && len(l.classOwners(e, "post")) > 0 {
		claim.postRule = rules.StrongerPost
	}
	if claim.preRule == "" && claim.postRule == "" {
		return
	}
	s := l.newStandIn(e.ID()+"'specific", e, sameType, e.Ident)
	claim.expected, claim.given = l.classConditions(s, e, t), l.contractOf(s, e, e, pre)
	l.checkSubstitution(s, claim, func() { l.passOn(s, l.subprogramID(e), l.formalTypes(e), e.Type, e.Ident) })
}

func (l *lowerer) checkOverriding(e, overridden *entity.Entity, suffix string) {
	// The implications must hold for every descendant, which may override the functions in them.
	t, pre, post := classWide(e.Controlling), l.classAspects(e, "pre"), l.classAspects(e, "post")
	claim := substitution{prePlace: firstValue(pre, e), postPlace: firstValue(post, e)}
	if len(pre) > 0 || len(l.overridden(e)) > 1 && len(l.classOwners(e, "pre")) > 0 {
		claim.preRule = rules.WeakerClassWidePre
	}
	if len(post) > 0 && len(l.classOwners(overridden, "post")) > 0 {
		claim.postRule = rules.StrongerClassWidePost
	}
	if claim.preRule == "" && claim.postRule == "" {
		return
	}
	s := l.newStandIn(e.ID()+"'overrides"+suffix, e, l.classWideProfile(e), e.Ident)
	claim.expected, claim.given = l.classConditions(s, overridden, t), l.classConditions(s, e, t)
	promised := l.classStandIn(e.ID()+"'promises"+suffix, e, l.classWideProfile(e), t)
	l.checkSubstitution(s, claim, func() { l.passOn(s, promised.Id, promised.types(), promised.result.t, e.Ident) })
}

// checkClassWideEvaluation proves the checks within a Pre'Class or Post'Class
// that the body's own proof does not evaluate.
func (l *lowerer) checkClassWideEvaluation(e *entity.Entity) {
	var unused []*entity.Aspect
	for _, name := range []string{"pre", "post"} {
		if len(l.aspectsNamed(e, name)) > 0 || name == "post" && l.info.Aspect(e, "contract_cases") != nil {
			unused = append(unused, l.classAspects(e, name)...)
		}
	}
	if len(unused) == 0 {
		return
	}
	defer l.restore(l.context)
	s := l.newStandIn(e.ID()+"'evaluation", e, sameType, e.Ident)
	defer l.alias(s.names(e))()
	given := l.contractOf(s, e, e, l.aspectsNamed(e, "pre"))
	l.notional = &notional{e, e.Controlling}
	l.checkEvaluation(s, e, slices.Concat(l.classAspects(e, "pre"), l.classAspects(e, "post")), given, e.Ident, func() {
		l.passOn(s, l.subprogramID(e), l.formalTypes(e), e.Type, e.Ident)
	})
}

// checkInheritedResults proves the predicates of a null extension for the
// results of the functions that it inherits (RM 3.4(27)).
func (l *lowerer) checkInheritedResults(e *entity.Entity, n *syntax.TypeDecl) {
	t := e.Type
	l.checkInheritedImplementations(t, n)
	l.trustPredicateOnDispatch(e, n)
	if !l.checksHere() || t.Def.Abstract || !slices.ContainsFunc(t.Predicates(), func(p entity.Predicate) bool { return p.Owner == e }) {
		return
	}
	for i, inherited := range t.Def.Primitives {
		op := inherited.Ultimate()
		if !controls(inherited.Type, inherited) || op.Controlling == t || op.Kind != entity.Function || op.Abstract || !l.isTagged(op.Type) {
			continue
		}
		s := l.newStandIn(e.ID()+"'inherits"+strconv.Itoa(i), op, sameType, n.Name)
		holds := l.satisfies(l.retag(s.result, t), t)
		expected := l.contractOf(s, op, op, l.aspectsNamed(op, "pre"))
		expected.Ensures = []*pb.Condition{condition(rules.PredicateCheck, holds, n.Name)}
		l.checkSubstitution(s, substitution{expected: expected, given: expected, postRule: rules.PredicateCheck, prePlace: n.Name, postPlace: n.Name}, func() {
			l.passOn(s, l.subprogramID(op), l.formalTypes(op), op.Type, n.Name)
		})
	}
}

// checkInheritedPosts proves the Post'Class of all that from overrides, and the checks
// within it. It is checked after e too, under a Pre'Class that may be weaker (RM 6.1.1(35)).
func (l *lowerer) checkInheritedPosts(e, from *entity.Entity) {
	defer l.restore(l.context)
	for _, ancestor := range l.overridden(from) {
		l.checkInheritedPosts(e, ancestor)
		post := l.classAspects(ancestor, "post")
		if len(post) == 0 || slices.Equal(l.classOwners(e, "pre"), l.classOwners(ancestor, "pre")) {
			continue
		}
		s := l.newStandIn(e.ID()+"'evaluates "+ancestor.ID(), e, sameType, e.Ident)
		allowed, given := l.classConditions(s, e, e.Controlling), l.contractOf(s, e, e, l.aspectsNamed(e, "pre"))
		restore := l.alias(s.names(ancestor))
		l.notional = &notional{ancestor, e.Controlling}
		l.checkEvaluation(s, e, post, given, e.Ident, func() { l.passOn(s, l.subprogramID(e), l.formalTypes(e), e.Type, e.Ident) })
		holds := conjunction(l.contractOf(s, ancestor, ancestor, post).Ensures)
		restore()
		s.Ensures = append(s.Ensures, condition(rules.StrongerClassWidePost, holds, firstValue(l.classAspects(e, "post"), e)))
		s.Requires = allowed.Requires
	}
}

// checkInheritedImplementations covers each operation that t inherits from one
// ancestor, and that so comes to implement an operation of another (RM 3.9.2(20.2)).
func (l *lowerer) checkInheritedImplementations(t *entity.Type, n *syntax.TypeDecl) {
	if len(t.Def.Interfaces) == 0 {
		return
	}
	for _, ancestor := range append([]*entity.Type{t.Def.Parent}, t.Def.Interfaces...) {
		for _, required := range ancestor.Def.Primitives {
			required = required.Ultimate()
			if required.Controlling == nil || !required.Controlling.Def.Interface || primitiveOf(t, required) != nil {
				continue
			}
			for _, inherited := range t.Def.Primitives {
				if op := inherited.Ultimate(); inherited.Key == required.Key && !op.Abstract && haveOneProfile(op, required) {
					l.checkImplementation(t, op, required, n.Name)
				}
			}
		}
	}
}

// haveOneProfile reports whether two operations may be homographs, once a type inherits both.
func haveOneProfile(a, b *entity.Entity) bool {
	alike := func(s, t *entity.Type) bool {
		if s == nil || t == nil {
			return s == t
		}
		return controls(s, a) && controls(t, b) || s.SameType(t) || s.Def.Anonymous && t.Def.Anonymous
	}
	return alike(a.Type, b.Type) && slices.EqualFunc(a.Params, b.Params, func(p, q *entity.Entity) bool { return alike(p.Type, q.Type) })
}

// checkImplementation adds an overriding of required that calls op, so that the rules
// for overridings apply (SPARK RM 6.1.6). It declines what those do not compare.
func (l *lowerer) checkImplementation(t *entity.Type, op, required *entity.Entity, n syntax.Node) {
	differs := func(aspect string) bool { return l.info.Has(op, aspect) != l.info.Has(required, aspect) }
	switch {
	case len(l.classOwners(op, "pre")) > 0 || l.info.Aspect(op, "pre") != nil || len(l.classOwners(required, "post")) > 0:
		l.declineProof(n, "inherited operation that implements an interface's class-wide contract")
	case !l.spark.InSpark(op) || op.Ghost != required.Ghost || l.hasVisibleExtensions(op) && !l.hasVisibleExtensions(required) ||
		slices.ContainsFunc([]string{"no_return", "side_effects", "volatile_function"}, differs):
		l.decline(n, "inherited operation that implements an interface's, and has other aspects")
	}
	if !l.checksHere() {
		return
	}
	s := l.newStandIn(t.Def.Entity.ID()+"'implements "+required.ID()+" by "+op.ID(), op, sameType, n)
	s.Scope, s.Body.Scope, s.Overrides = l.scope, l.scope, []string{l.subprogramID(required)}
	l.later(func() {
		l.completeStandIn(s, func() { s.Depends = l.contractOf(s, op, op, l.aspectsNamed(op, "depends")).Depends })
		for _, c := range s.Depends.GetClauses() {
			for _, item := range slices.Concat(c.Inputs, c.Outputs) {
				item.Place = s.Place
			}
		}
		l.inStandIn(s, pb.Code_UNCHECKED, n, func() { l.passOn(s, l.subprogramID(op), l.formalTypes(op), op.Type, n) })
	})
}

// trustPredicateOnDispatch lists the predicate of an extension that may read what it
// inherits. A write through a class-wide view of the parent cannot know of it.
func (l *lowerer) trustPredicateOnDispatch(e *entity.Entity, n syntax.Node) {
	inherited := l.components(e.Type.Def.Parent)
	for _, p := range e.Type.Predicates() {
		if p.Owner != e || len(inherited) == 0 {
			continue
		}
		readsParent := false
		syntax.Inspect(p.Aspect.Value, func(n syntax.Node) bool {
			readsParent = readsParent || l.info.Form(n) == entity.CurrentInstance || slices.Contains(inherited, l.info.Entity(n))
			return l.info.Form(n) != entity.Selection || l.info.Form(l.prefixOf(n.(syntax.Expr))) != entity.CurrentInstance
		})
		if readsParent {
			l.trust(n, "writes through a class-wide view of its parent are taken to keep the predicate of %q", e.Name)
		}
	}
}
