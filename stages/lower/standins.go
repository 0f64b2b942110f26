package lower

import (
	"maps"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// standIn is a subprogram that lowering makes, with the profile of a real one.
type standIn struct {
	*pb.Subprogram
	model  *entity.Entity
	params []value
	result value
	tag    *pb.Expr // the last parameter of a dispatcher that has no controlling one
}

// newStandIn adds a subprogram whose profile is that of model, with the types that retype gives.
func (l *lowerer) newStandIn(id string, model *entity.Entity, retype func(*entity.Entity, *entity.Type) *entity.Type, n syntax.Node) *standIn {
	s := &standIn{model: model, Subprogram: &pb.Subprogram{
		Id: l.standInID(id), Name: model.Name, Place: syntax.PlaceOf(n), Own: true, Synthetic: true,
		Ghost: model.Ghost, Scope: l.scopeOf(model), Body: &pb.Code{Status: pb.Code_ABSENT, Place: syntax.PlaceOf(n)},
		NoReturn: l.info.Has(model, "no_return"), SideEffects: l.spark.HasSideEffects(model),
		VolatileFunction: l.info.Has(model, "volatile_function"),
	}}
	s.Body.Scope = s.Scope
	l.subprograms[s.Id] = s.Subprogram
	add := func(id string, like *entity.Entity, kind pb.Object_Kind, t *entity.Type) value {
		l.need(t, n)
		l.objects[id] = &pb.Object{
			Id: id, Name: like.Name, Kind: kind, Type: l.typeID(t), Scope: &pb.Scope{Owner: s.Id}, Place: s.Place, Own: true,
			Ghost: model.Ghost, RelaxedInitialization: l.isRelaxed(like), GivesWriteAccess: l.givesWriteAccess(like),
		}
		return value{e: at(ir.Named(pb.Expr_VAR, id, l.typeID(t)), n), t: t, relaxed: l.isRelaxed(like)}
	}
	for _, p := range model.Params {
		v := add(s.Id+"."+p.Key, p, l.objectKind(p), retype(p, l.formalType(p)))
		if p.Mode != syntax.In {
			v.constrained = ir.Op(pb.Expr_CONSTRAINED, ir.BoolType, v.e)
		}
		s.params, s.Params = append(s.params, v), append(s.Params, v.e.Name)
	}
	if model.Type != nil {
		s.Result = s.Id + "'result"
		s.result = add(s.Result, model, pb.Object_RESULT, retype(model, l.resultType(model)))
	}
	return s
}

// standInID keeps apart the stand-ins that different units make for one thing.
func (l *lowerer) standInID(id string) string { return id + " in " + l.result.Name }

func sameType(_ *entity.Entity, t *entity.Type) *entity.Type { return t }

// names returns the values that the parameters and result of a like subprogram stand for in s.
func (s *standIn) names(like *entity.Entity) map[*entity.Entity]value {
	names := map[*entity.Entity]value{like: s.result}
	for i, p := range like.Params {
		names[p] = s.params[i]
	}
	return names
}

// alias makes entities stand for values, until the function that it returns is called.
func (l *lowerer) alias(names map[*entity.Entity]value) (restore func()) {
	saved := map[*entity.Entity]value{}
	for e, v := range names {
		if old, ok := l.aliases[e]; ok {
			saved[e] = old
		}
		l.aliases[e] = v
	}
	return func() {
		for e := range names {
			delete(l.aliases, e)
		}
		maps.Copy(l.aliases, saved)
	}
}

// contractOf returns some aspects of owner as a contract of s, without their checks.
// They are written in terms of the parameters of like.
func (l *lowerer) contractOf(s *standIn, owner, like *entity.Entity, aspects []*entity.Aspect) *pb.Subprogram {
	defer l.restore(l.context)
	names := s.names(like)
	names[owner] = s.result
	defer l.alias(names)()
	lowered := &pb.Subprogram{}
	l.context = context{
		overflow: l.overflow, notional: l.notional, repeated: true, owner: like, scope: &pb.Scope{Owner: s.Id},
		olds: &oldPrefixes{stmts: &lowered.Entry, guard: ir.Bool(true)},
	}
	for _, a := range aspects {
		l.contract(owner, lowered, a)
	}
	for _, c := range slices.Concat(lowered.Requires, lowered.Ensures) {
		c.Expr = ir.Unchecked(c.Expr)
	}
	for _, c := range lowered.ExceptionalCases {
		c.Consequence.Expr = ir.Unchecked(c.Consequence.Expr)
	}
	return lowered
}

// aspectsNamed returns those of e with one of the names, 'Class ones aside.
func (l *lowerer) aspectsNamed(e *entity.Entity, names ...string) []*entity.Aspect {
	return slices.DeleteFunc(slices.Clone(l.info.Aspects(e)), func(a *entity.Aspect) bool {
		return a.Class || !slices.Contains(names, a.Name) || l.isBodyPrecondition(e, a)
	})
}

func conjunction(conditions []*pb.Condition) *pb.Expr {
	all := make([]*pb.Expr, len(conditions))
	for i, c := range conditions {
		all[i] = c.Expr
	}
	return ir.And(all...)
}

// inStandIn lowers the body of s.
func (l *lowerer) inStandIn(s *standIn, status pb.Code_Status, n syntax.Node, lower func()) {
	defer l.restore(l.context)
	s.Body.Status, s.Checked = status, status == pb.Code_CHECKED
	l.context = context{overflow: l.overflow}
	l.enter(s.Body, ir.Inside(s.Id))
	l.step(n, lower)
}

// passOn makes the body of s call a subprogram of the same profile, whose
// parameters are formals, and then extra. The checks of the conversions are left out.
func (l *lowerer) passOn(s *standIn, callee string, formals []*entity.Type, result *entity.Type, n syntax.Node, extra ...*pb.Expr) {
	call := &pb.Call{Callee: callee}
	var values []*pb.Expr
	for i, p := range s.model.Params {
		v := s.params[i]
		arg := &pb.Call_Argument{Value: ir.Unchecked(l.convert(v, l.constraintOf(formals[i]), n)), Path: v.e, Place: syntax.PlaceOf(n)}
		if l.modeOf(p) != syntax.In || l.givesWriteAccess(p) {
			arg.CopyBack = ir.Unchecked(l.copyBack(value{e: ir.Op(pb.Expr_IT, l.typeID(formals[i])), t: formals[i]}, nil, v, n))
			arg.Constrained = l.isConstrained(v)
		}
		if p.Mode == syntax.Out && l.isScalar(v.t) {
			arg.Value = ir.Op(pb.Expr_UNDEFINED, l.typeID(formals[i]))
		}
		call.Args, values = append(call.Args, arg), append(values, arg.Value)
	}
	for _, e := range extra {
		call.Args, values = append(call.Args, &pb.Call_Argument{Value: e, Place: syntax.PlaceOf(n)}), append(values, e)
	}
	if result == nil {
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Call{Call: call}})
		return
	}
	v := value{e: at(ir.Named(pb.Expr_CALL, callee, l.typeID(result), values...), n), t: result}
	if s.SideEffects {
		v.e = l.temporary(pb.Object_TEMPORARY, l.typeID(result), n)
		call.Result = v.e.Name
		l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Call{Call: call}})
	}
	l.returnValue(ir.Unchecked(l.convert(v, l.constraintOf(s.result.t), n)), n)
}

func (l *lowerer) formalTypes(e *entity.Entity) []*entity.Type {
	types := make([]*entity.Type, len(e.Params))
	for i, p := range e.Params {
		types[i] = l.formalType(p)
	}
	return types
}

func (s *standIn) types() []*entity.Type {
	types := make([]*entity.Type, len(s.params))
	for i, p := range s.params {
		types[i] = p.t
	}
	return types
}

// substitution is a claim that one contract can stand in for another.
type substitution struct {
	expected, given   *pb.Subprogram
	preRule, postRule string
	prePlace          syntax.Node
	postPlace         syntax.Node
}

// checkSubstitution makes s prove that the expected precondition implies the
// given one and that, after the call, the expected postcondition holds.
func (l *lowerer) checkSubstitution(s *standIn, claim substitution, call func()) {
	s.Requires, s.NoReturn = claim.expected.Requires, false
	s.ExceptionalCases = []*pb.ExceptionalCase{{Consequence: condition(rules.ExceptionalCase, ir.Bool(true), claim.postPlace)}}
	if post := conjunction(claim.expected.Ensures); claim.postRule != "" && !ir.IsTrue(post) {
		s.Ensures = []*pb.Condition{condition(claim.postRule, post, claim.postPlace)}
	}
	l.inStandIn(s, pb.Code_CHECKED, claim.prePlace, func() {
		if pre := conjunction(claim.given.Requires); claim.preRule != "" {
			l.suppose(claim.prePlace, func() { l.require(claim.preRule, pre, claim.prePlace) })
		}
		l.assume(conjunction(claim.given.Requires), claim.prePlace)
		call()
	})
}

// checkEvaluation makes s prove only the checks within some aspects of owner,
// before and after a call that requires what given does.
func (l *lowerer) checkEvaluation(s *standIn, owner *entity.Entity, aspects []*entity.Aspect, given *pb.Subprogram, n syntax.Node, call func()) {
	defer l.restore(l.context)
	l.context = context{overflow: l.overflow, notional: l.notional, scope: &pb.Scope{Owner: s.Id}, olds: &oldPrefixes{stmts: &s.Entry, guard: ir.Bool(true)}}
	lowered := &pb.Subprogram{}
	for _, a := range aspects {
		l.contract(owner, lowered, a)
	}
	l.checkSubstitution(s, substitution{expected: lowered, given: given, prePlace: n, postPlace: n}, call)
	for _, c := range lowered.Ensures {
		evaluated := ir.Named(pb.Expr_LET, l.freshName(), ir.BoolType, c.Expr, ir.Bool(true))
		s.Ensures = append(s.Ensures, &pb.Condition{Rule: rules.StrongerPost, Expr: evaluated, Place: c.Place})
	}
}

// extraParameter adds an in parameter that the model lacks.
func (l *lowerer) extraParameter(s *standIn, name, typeID string) *pb.Expr {
	id := s.Id + "'" + name
	l.objects[id] = &pb.Object{Id: id, Name: s.Name, Kind: pb.Object_IN, Type: typeID, Scope: &pb.Scope{Owner: s.Id}, Place: s.Place, Own: true}
	s.Params = append(s.Params, id)
	return ir.Named(pb.Expr_VAR, id, typeID)
}

// checkFeasible makes s prove that some result satisfies the contract of a function that has no body.
// Only a discrete one can be searched for. The contract is assumed just where a real function is called.
func (l *lowerer) checkFeasible(s *standIn, contract func() *pb.Subprogram, n syntax.Node) {
	t := s.result.t
	if !l.isScalar(t) || !t.IsDiscrete() {
		return
	}
	delete(l.objects, s.Result)
	s.Result = ""
	exists := l.quantify(pb.Expr_FOR_SOME, l.bounds(t), l.indexID(l.base(t)), func(i *pb.Expr) *pb.Expr {
		s.result.e = l.recast(i, l.baseID(t))
		lowered := contract()
		s.Requires = lowered.Requires
		return ir.And(l.satisfies(s.result.e, t), conjunction(lowered.Ensures))
	})
	l.inStandIn(s, pb.Code_CHECKED, n, func() { l.require(rules.Feasible, exists, n) })
}
