package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// A dispatching call is a call to a stand-in that has the operation's
// class-wide contract, which every overriding keeps (SPARK RM 6.1.1).

func (l *lowerer) hasVisibleExtensions(e *entity.Entity) bool {
	return l.info.Has(e, "extensions_visible") || slices.ContainsFunc(e.Overrides, l.hasVisibleExtensions)
}

// formalType returns the subtype that the IR gives a parameter.
func (l *lowerer) formalType(p *entity.Entity) *entity.Type {
	if isUncheckedDeallocation(p.Scope) {
		// It leaves null, whether or not that belongs to the subtype.
		return l.base(p.Type)
	}
	if l.isTagged(p.Type) && l.hasVisibleExtensions(p.Scope) {
		return classWide(p.Type)
	}
	if p.Scope.Controlling != nil && p.Type.Def.Anonymous && !p.Type.ExcludesNull() && controls(p.Type, p.Scope) {
		// RM 3.10(13.1): a controlling access parameter excludes null.
		if l.controlling[p] == nil {
			l.controlling[p] = &entity.Type{Def: p.Type.Def, Node: p.Type.Node, Parent: p.Type, NotNull: true}
		}
		return l.controlling[p]
	}
	return l.info.Complete(p.Type)
}

// controls reports whether a parameter or result of the type t is controlling for op (RM 3.9.2(2)).
func controls(t *entity.Type, op *entity.Entity) bool {
	if t != nil && t.Def.Anonymous && t.Class() == entity.Access {
		t = t.Designated()
	}
	return t != nil && op.Controlling != nil && t.Def == op.Controlling.Def
}

// overrides reports whether e is the operation ancestral, or overrides it.
func overrides(e, ancestral *entity.Entity) bool {
	e = e.Ultimate()
	return e == ancestral.Ultimate() || slices.ContainsFunc(e.Overrides, func(o *entity.Entity) bool { return overrides(o, ancestral) })
}

// primitiveOf returns the operation of t that corresponds to one of an ancestor, or nil.
func primitiveOf(t *entity.Type, ancestral *entity.Entity) *entity.Entity {
	for _, p := range slices.Backward(specific(t).Def.Primitives) {
		if p.Key == ancestral.Key && p.Negation == ancestral.Negation && overrides(p, ancestral) {
			return p
		}
	}
	return nil
}

// callOf returns the call that n makes. In a class-wide contract that is a
// call to the operation of the type which the contract is applied to.
func (l *lowerer) callOf(n syntax.Expr) *entity.Call {
	call := l.info.Call(n)
	if call == nil {
		l.decline(n, "call of this form")
	}
	if call.Index != nil {
		l.decline(n, "entry family")
	}
	var operands []syntax.Expr
	for i, p := range call.Callee.Params {
		if controls(p.Type, call.Callee) && call.Actuals[i] != nil {
			operands = append(operands, call.Actuals[i])
		}
	}
	var t *entity.Type
	if controller, ok := l.controlled[n]; ok {
		t = controller.t
		l.shareTag(operands, &controller)
	} else if l.shareTag(operands, nil); l.isNotionalCall(call) {
		t = l.notional.t
	} else {
		return call
	}
	applied := *call
	applied.Dispatching = t.IsClassWide()
	if applied.Callee = primitiveOf(t, call.Callee); applied.Callee == nil {
		l.decline(n, "call that takes its tag from an unrelated type")
	}
	return &applied
}

// isTagIndeterminate reports whether an expression takes its tag from its context (RM 3.9.2(6)).
func (l *lowerer) isTagIndeterminate(n syntax.Expr) bool {
	call := l.info.Call(syntax.Unparen(n))
	if call == nil || !controls(call.Callee.Type, call.Callee) || call.Callee.Type.IsAccess() {
		return false
	}
	for i, p := range call.Callee.Params {
		if controls(p.Type, call.Callee) && !l.isTagIndeterminate(actual(call, i)) {
			return false
		}
	}
	return true
}

// shareTag gives the tag-indeterminate ones among some controlling operands the
// tag of another, or else that of outer (RM 3.9.2(17-18.1)).
func (l *lowerer) shareTag(operands []syntax.Expr, outer *value) {
	if !slices.ContainsFunc(operands, l.isTagIndeterminate) {
		return
	}
	defer l.restore(l.context)
	l.repeated = true
	if i := slices.IndexFunc(operands, func(n syntax.Expr) bool { return !l.isTagIndeterminate(n) }); i >= 0 {
		v := l.expr(operands[i])
		if l.isPointer(v.t) {
			v = l.target(v)
		}
		if outer = &v; l.notional != nil && l.isNotional(operands[i]) {
			v = v.underlying()
		}
	}
	for _, n := range operands {
		if n = syntax.Unparen(n); outer != nil && l.isTagIndeterminate(n) && (outer.t.IsClassWide() || l.notional != nil) {
			l.controlled[n] = *outer
		} else {
			delete(l.controlled, n)
		}
	}
}

// classWideProfile makes the controlling parameters and result of op class-wide.
func (l *lowerer) classWideProfile(op *entity.Entity) func(*entity.Entity, *entity.Type) *entity.Type {
	return func(e *entity.Entity, t *entity.Type) *entity.Type {
		switch {
		case !controls(e.Type, op):
			return t
		case l.isPointer(t):
			pointer := &entity.Definition{
				Class: entity.Access, Anonymous: true, AccessAll: true, AccessConstant: t.Def.AccessConstant, Designated: classWide(t.Designated()),
			}
			pointer.First = &entity.Type{Def: pointer, NotNull: e.Kind == entity.Parameter}
			pointer.Base = pointer.First
			return pointer.First
		}
		return classWide(e.Type)
	}
}

// dispatcher returns the subprogram that stands for the dispatching calls to op.
func (l *lowerer) dispatcher(op *entity.Entity, n syntax.Node) *standIn {
	op = op.Ultimate()
	id := op.ID() + "'class"
	if s := l.standIns[id]; s != nil {
		return s
	}
	if op.Controlling == nil {
		l.decline(n, "dispatching call to a renamed subprogram")
	}
	if l.isOnlyPrivatelyDispatching(op) && l.info.Aspect(op, "pre") != nil {
		l.decline(n, "dispatching call to an operation whose precondition is not class-wide")
	}
	s := l.classStandIn(id, op, l.classWideProfile(op), classWide(op.Controlling))
	s.Dispatches = l.subprogramID(op)
	if !slices.ContainsFunc(op.Params, func(p *entity.Entity) bool { return controls(p.Type, op) }) {
		s.tag = l.extraParameter(s, "tag", ir.IntType)
	}
	l.last(func() { l.completeStandIn(s, func() { l.relateToOverridings(s) }) })
	return s
}

// classStandIn returns a subprogram with the effects of op and its class-wide contract for the type t.
func (l *lowerer) classStandIn(id string, op *entity.Entity, retype func(*entity.Entity, *entity.Type) *entity.Type, t *entity.Type) *standIn {
	s := l.newStandIn(id, op, retype, op.Decl)
	l.standIns[id] = s
	l.later(func() {
		l.completeStandIn(s, func() {
			conditions := l.classConditions(s, op, t)
			effects := l.contractOf(s, op, op, l.aspectsNamed(op, "global", "depends", "always_terminates"))
			s.Requires, s.Ensures = conditions.Requires, conditions.Ensures
			s.Global, s.Depends, s.AlwaysTerminates = effects.Global, effects.Depends, effects.AlwaysTerminates
			inputs, outputs := l.profileInvariants(s)
			s.Requires, s.Ensures = append(s.Requires, inputs...), append(s.Ensures, outputs...)
		})
		l.inStandIn(s, pb.Code_UNCHECKED, op.Decl, func() { l.passOn(s, l.subprogramID(op), l.formalTypes(op), op.Type, op.Decl) })
	})
	return s
}

// controllingTags returns the tags of the controlling operands among args.
func (l *lowerer) controllingTags(s *standIn, args []*pb.Expr) []*pb.Expr {
	var tags []*pb.Expr
	if s.tag != nil {
		tags = append(tags, s.tag)
	}
	for i, p := range s.model.Params {
		if v := (value{e: ir.Unchecked(args[i]), t: s.params[i].t}); controls(p.Type, s.model) {
			if l.isPointer(v.t) {
				v = l.target(v)
			}
			tags = append(tags, l.tag(v))
		}
	}
	return tags
}

// sameTags returns the condition that the controlling operands have one tag (RM 3.9.2(16)).
func (l *lowerer) sameTags(s *standIn, args []*pb.Expr) *pb.Expr {
	var conditions []*pb.Expr
	tags := l.controllingTags(s, args)
	for _, tag := range tags[min(1, len(tags)):] {
		conditions = append(conditions, equal(tags[0], tag))
	}
	return ir.And(conditions...)
}

// relateToOverridings says what a dispatching call does for each tag that the unit knows.
func (l *lowerer) relateToOverridings(s *standIn) {
	args := make([]*pb.Expr, len(s.params))
	for i, p := range s.params {
		args[i] = p.e
	}
	tags := l.controllingTags(s, args)
	if len(tags) == 0 {
		return
	}
	know := func(holds *pb.Expr) {
		s.Ensures = append(s.Ensures, condition(rules.Postcondition, ir.Unchecked(holds), s.model.Decl))
	}
	if s.result.t != nil && controls(s.model.Type, s.model) && !l.isPointer(s.result.t) {
		know(equal(l.tag(s.result), tags[0]))
	}
	if s.model.Key == `"="` && l.kind(s.result.t) == pb.Type_BOOL {
		// RM 3.9.2(16): operands with different tags are unequal.
		know(ir.Or(l.sameTags(s, args), ir.Not(s.result.e)))
	}
	for _, t := range slices.Clone(l.tags.types) {
		if op := primitiveOf(t, s.model); op != nil && !t.Def.Abstract && !op.Ultimate().Abstract && l.spark.InSpark(op.Ultimate()) {
			l.attempt(func() {
				know(ir.Implies(ir.And(equal(tags[0], l.tagsOf(t).low), l.sameTags(s, args)), l.outcomeOf(s, op.Ultimate())))
			})
		}
	}
}

// outcomeOf returns what is known after a call to s that runs op.
func (l *lowerer) outcomeOf(s *standIn, op *entity.Entity) *pb.Expr {
	n := s.model.Decl
	as := &standIn{Subprogram: s.Subprogram, model: op, result: s.result}
	var args []*pb.Expr
	for i, t := range l.formalTypes(op) {
		as.params = append(as.params, value{e: ir.Unchecked(l.convert(s.params[i], l.constraintOf(t), n)), t: t})
		args = append(args, as.params[i].e)
	}
	if op.Type == nil || s.SideEffects || s.VolatileFunction {
		return conjunction(l.contractOf(as, op, op, l.aspectsNamed(op, "post", "contract_cases")).Ensures)
	}
	return same(l.convert(s.result, l.constraintOf(op.Type), n), l.callExpr(op, args, n))
}

// dispatchEquality compares two class-wide values that have one tag.
func (l *lowerer) dispatchEquality(a, b value, n syntax.Node) *pb.Expr {
	t := specific(a.t)
	if user := l.userEquality(t); user != nil {
		s := l.dispatcher(user, n)
		e := at(ir.Named(pb.Expr_CALL, s.Id, ir.BoolType, l.retag(a, s.params[0].t), l.retag(b, s.params[1].t)), n)
		e.Checked = true
		return e
	}
	// A descendant may override the equality, in any way.
	other := ir.Named(pb.Expr_UNKNOWN, "="+a.t.ID(), ir.BoolType, a.e, b.e)
	l.tagsOf(t)
	for _, d := range slices.Clone(l.tags.types) {
		if d.DerivesFrom(t) && !d.Def.Abstract && !d.Def.Interface && l.kind(d) == pb.Type_RECORD && !l.anyPart(d, (*entity.Type).IsClassWide) {
			matches := l.primitiveEquals(value{e: l.retag(a, d), t: d}, value{e: l.retag(b, d), t: d}, n)
			other = ir.If(equal(l.tag(a), l.tagsOf(d).low), ir.Unchecked(matches), other)
		}
	}
	return other
}
