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
	if len(l.classAspects(e, "pre")) > 0 && !e.Abstract {
		l.checkInheritedEvaluation(e, e)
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
	l.checkImplementedByParent(t, n)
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

// checkInheritedEvaluation proves the checks within the Post'Class of all that
// from overrides. They run after e too, under its weaker Pre'Class (RM 6.1.1(35)).
func (l *lowerer) checkInheritedEvaluation(e, from *entity.Entity) {
	defer l.restore(l.context)
	for _, ancestor := range l.overridden(from) {
		l.checkInheritedEvaluation(e, ancestor)
		post := l.classAspects(ancestor, "post")
		if len(post) == 0 {
			continue
		}
		s := l.newStandIn(e.ID()+"'evaluates "+ancestor.ID(), e, sameType, e.Ident)
		allowed, given := l.classConditions(s, e, e.Controlling), l.contractOf(s, e, e, l.aspectsNamed(e, "pre"))
		restore := l.alias(s.names(ancestor))
		l.notional = &notional{ancestor, e.Controlling}
		l.checkEvaluation(s, e, post, given, e.Ident, func() { l.passOn(s, l.subprogramID(e), l.formalTypes(e), e.Type, e.Ident) })
		restore()
		s.Requires = allowed.Requires
	}
}

// checkImplementedByParent declines an operation of the parent that comes to stand for
// one of an interface, if their class-wide contracts would have to be compared.
func (l *lowerer) checkImplementedByParent(t *entity.Type, n syntax.Node) {
	for _, progenitor := range t.Def.Interfaces {
		for _, required := range progenitor.Def.Primitives {
			required = required.Ultimate()
			if slices.ContainsFunc(t.Def.Primitives, func(op *entity.Entity) bool { return !op.Inherited && overrides(op, required) }) {
				continue
			}
			for _, op := range t.Def.Parent.Def.Primitives {
				if op = op.Ultimate(); op.Key == required.Key && len(op.Params) == len(required.Params) && !op.Abstract && !overrides(op, required) &&
					(len(l.classOwners(op, "pre")) > 0 || len(l.classOwners(required, "post")) > 0) {
					l.declineProof(n, "inherited operation that implements an interface's class-wide contract")
				}
			}
		}
	}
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
