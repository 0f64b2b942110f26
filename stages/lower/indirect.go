package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// An access-to-subprogram value designates a number. A call through it is a
// call to a stand-in that has the contract of the access type (SPARK RM 3.10(23)).

// subprogramAccess lowers P'Access.
func (l *lowerer) subprogramAccess(a *syntax.Attribute, t *entity.Type) value {
	named := l.info.Entity(a.Prefix)
	if named == nil || !named.IsSubprogram() || named.Ultimate().RenamedExpr != nil || named.Ultimate().Kind == entity.Operator {
		l.decline(a, "attribute Access of this subprogram")
	}
	if named = named.Ultimate(); l.relaxesProfile(named) {
		l.decline(a, "attribute Access of a subprogram with Relaxed_Initialization")
	}
	l.callsOf(named).refused = true
	if !slices.Contains(l.designable, named) {
		l.designable = append(l.designable, named)
	}
	if l.checksHere() {
		l.checkDesignation(named, t, a)
	}
	// Flow analysis learns from the names which subprogram it is.
	which := ir.Named(pb.Expr_UNKNOWN, "address of "+named.ID(), ir.IntType)
	which.Binding = &pb.Expr_Binding{Names: []string{l.subprogramID(named)}}
	if !t.Def.Anonymous && l.annotationOf(t.Root().Entity, "handler") != nil {
		which.Binding.Names = append(which.Binding.Names, "handler")
	}
	return value{e: ir.Op(pb.Expr_NEW, l.baseID(t), at(which, a)), t: l.base(t)}
}

// checksHere reports whether the checks of what is being lowered are to be proved.
func (l *lowerer) checksHere() bool { return !l.repeated && l.code.GetStatus() == pb.Code_CHECKED }

// typeContract returns the contract of an access-to-subprogram type, about the parameters of s.
func (l *lowerer) typeContract(s *standIn, t *entity.Type) *pb.Subprogram {
	contract := &pb.Subprogram{}
	if owner := t.Root().Entity; !t.Def.Anonymous && owner != nil {
		contract = l.contractOf(s, owner, t.Profile(), l.aspectsNamed(owner, "pre", "post"))
	}
	// The caller or the callee may be outside the package of a type with an invariant.
	inputs, outputs := l.profileInvariants(s)
	contract.Requires, contract.Ensures = append(inputs, contract.Requires...), append(contract.Ensures, outputs...)
	return contract
}

func (l *lowerer) hasTypeContract(t *entity.Type, name string) bool {
	return !t.Def.Anonymous && len(l.aspectsNamed(t.Root().Entity, name)) > 0
}

// indirectStandIn returns the subprogram that stands for the calls through values of t.
func (l *lowerer) indirectStandIn(t *entity.Type, n syntax.Node) *standIn {
	id := t.Root().First.ID() + "'call"
	if s := l.standIns[id]; s != nil {
		return s
	}
	s := l.newStandIn(id, t.Profile(), sameType, n)
	l.standIns[id] = s
	s.Name, s.Indirect, s.Scope, s.Global = t.String(), true, &pb.Scope{}, &pb.GlobalContract{Place: s.Place}
	s.Body.Scope = s.Scope
	pointer := l.extraParameter(s, "pointer", l.baseID(t))
	l.later(func() {
		l.completeStandIn(s, func() {
			contract := l.typeContract(s, t)
			s.Requires, s.Ensures = contract.Requires, contract.Ensures
		})
	})
	if t.Profile().Type != nil {
		l.last(func() { l.completeStandIn(s, func() { l.relateToDesignated(s, pointer, n) }) })
	}
	return s
}

func (l *lowerer) completeStandIn(s *standIn, lower func()) {
	if why := l.attempt(lower); why != nil {
		s.Unsupported = why.construct
	}
}

// relateToDesignated says that a call through F'Access is a call to F.
func (l *lowerer) relateToDesignated(s *standIn, pointer *pb.Expr, n syntax.Node) {
	for _, f := range l.designable {
		if entity.ProfileID(f) != entity.ProfileID(s.model) || l.hasVisibleExtensions(f) {
			continue
		}
		args := make([]*pb.Expr, len(s.params))
		for i, p := range s.params {
			args[i] = p.e
		}
		designates := equal(ir.Op(pb.Expr_DEREF, ir.IntType, pointer), ir.Named(pb.Expr_UNKNOWN, "address of "+f.ID(), ir.IntType))
		holds := ir.Implies(designates, same(s.result.e, ir.Unchecked(l.callExpr(f, args, n))))
		s.Ensures = append(s.Ensures, condition(rules.Postcondition, holds, n))
	}
}

// checkDesignation checks that a subprogram keeps the contract of the access type t.
func (l *lowerer) checkDesignation(e *entity.Entity, t *entity.Type, n syntax.Node) {
	if len(l.aspectsNamed(e, "pre")) == 0 && !l.hasTypeContract(t, "post") && !l.mayBreakInvariants(e) {
		return
	}
	l.checkAccessContract(t, n, func(s *standIn) *pb.Subprogram { return l.contractOf(s, e, e, l.aspectsNamed(e, "pre")) },
		func(s *standIn) { l.passOn(s, l.subprogramID(e), l.formalTypes(e), e.Type, n) })
}

// checkProfileConversion checks that the contract of v's type implies that of t.
func (l *lowerer) checkProfileConversion(v value, t *entity.Type, n syntax.Node) {
	if !l.checksHere() || v.e.Op == pb.Expr_NULL || v.t.Root() == t.Root() || !l.hasTypeContract(v.t, "pre") && !l.hasTypeContract(t, "post") {
		return
	}
	l.checkAccessContract(t, n, func(s *standIn) *pb.Subprogram { return l.typeContract(s, v.t) }, func(s *standIn) {
		source := l.indirectStandIn(v.t, n)
		l.passOn(s, source.Id, source.types(), source.model.Type, n, l.anyValue(v.t, n))
	})
}

func (l *lowerer) checkAccessContract(t *entity.Type, n syntax.Node, given func(*standIn) *pb.Subprogram, call func(*standIn)) {
	s := l.newStandIn("conversion"+placeKey(syntax.PlaceOf(n)), t.Profile(), sameType, n)
	s.Name, s.Scope, s.Body.Scope = t.String(), l.scope, l.scope
	l.checkSubstitution(s, substitution{
		expected: l.typeContract(s, t), given: given(s),
		preRule: rules.WeakerAccessPre, postRule: rules.StrongerAccessPost, prePlace: n, postPlace: n,
	}, func() { call(s) })
}

// checkTypeContract proves the checks within the contract of an access-to-subprogram type.
func (l *lowerer) checkTypeContract(e *entity.Entity, n syntax.Node) {
	aspects := l.aspectsNamed(e, "pre", "post")
	if len(aspects) == 0 || !l.checksHere() {
		return
	}
	defer l.restore(l.context)
	t := e.Type
	s := l.newStandIn(e.ID()+"'evaluation", t.Profile(), sameType, n)
	s.Name, s.Scope, s.Body.Scope = e.Name, l.scope, l.scope
	names := s.names(t.Profile())
	names[e] = s.result
	defer l.alias(names)()
	l.checkEvaluation(s, e, aspects, &pb.Subprogram{}, n, func() {
		source := l.indirectStandIn(t, n)
		l.passOn(s, source.Id, source.types(), source.model.Type, n, l.anyValue(t, n))
	})
}

// checkFeasibleType proves that some function could keep the contract of an access-to-function type.
func (l *lowerer) checkFeasibleType(e *entity.Entity, n syntax.Node) {
	if t := e.Type; !l.isPointer(t) && t.Profile().Type != nil && l.checksHere() {
		s := l.newStandIn(e.ID()+"'feasible", t.Profile(), sameType, n)
		s.Name, s.Scope, s.Body.Scope = e.Name, l.scope, l.scope
		l.checkFeasible(s, func() *pb.Subprogram { return l.typeContract(s, t) }, n)
	}
}
