package lower

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// ownershipOf returns the Ownership annotation of a private type, or nil.
func (l *lowerer) ownershipOf(t *entity.Type) *entity.Aspect {
	if s := l.shape(t); s.hidden && s.root.Entity != nil {
		return l.annotationOf(s.root.Entity, "ownership")
	}
	return nil
}

// ownershipRole returns the lower-case string in an Ownership annotation, or "".
func ownershipRole(a *entity.Aspect) string {
	if a != nil && len(a.Args) > 2 {
		if text, ok := a.Args[2].Value.(*syntax.StringLit); ok {
			return strings.ToLower(text.Value)
		}
	}
	return ""
}

// ownsResources reports whether a value of t can hold something that must be reclaimed.
func (l *lowerer) ownsResources(t *entity.Type) bool {
	return l.anyReachable(t, l.isOwningPointer, func(part *entity.Type) bool {
		return l.isPoolSpecific(part) || ownershipRole(l.ownershipOf(part)) == "needs_reclamation"
	})
}

func (l *lowerer) isOwningPointer(t *entity.Type) bool {
	return l.isPointerToVariable(t) && !t.Def.Anonymous
}

// reclaimed returns the condition that v holds nothing to reclaim. It does not
// follow the general access types that it is already inside.
func (l *lowerer) reclaimed(v value, n syntax.Node, inside ...*entity.Definition) *pb.Expr {
	if !l.ownsResources(v.t) {
		return ir.Bool(true)
	}
	switch {
	case l.ownershipOf(v.t) != nil:
		return l.reclaimedPrivately(v, n)
	case l.isPointer(v.t):
		empty := ir.Op(pb.Expr_RECLAIMED, ir.BoolType, v.e)
		if l.isPoolSpecific(v.t) || slices.Contains(inside, v.t.Def) {
			return empty
		}
		return ir.Or(empty, l.reclaimed(l.target(v), n, append(inside, v.t.Def)...))
	}
	return l.everyComponent(v, func(part value) *pb.Expr { return l.reclaimed(part, n, inside...) })
}

// movedPrivately is what a move leaves in the hidden part of a type with an Ownership annotation.
func (l *lowerer) movedPrivately(v value) (hidden, left *pb.Expr) {
	hidden = v.e
	if l.kind(v.t) == pb.Type_RECORD {
		hidden = ir.Named(pb.Expr_FIELD, l.hiddenFields(v.t)[0], hiddenType, v.e)
	}
	return hidden, ir.Named(pb.Expr_UNKNOWN, "moved", l.types[hidden.Type].Base)
}

func (l *lowerer) reclaimedPrivately(v value, n syntax.Node) *pb.Expr {
	claimed, _ := l.claimedReclaimed(v, l.shape(v.t).root, n)
	return ir.Or(same(l.movedPrivately(v)), claimed)
}

// claimedReclaimed returns the condition under which the Ownership annotations of
// a private type take v to be reclaimed, and the function or constant that says so.
func (l *lowerer) claimedReclaimed(v value, private *entity.Definition, n syntax.Node) (*pb.Expr, *entity.Entity) {
	for _, e := range private.Entity.Scope.Decls {
		switch role := ownershipRole(l.annotationOf(e, "ownership")); {
		case role == "reclaimed_value" && e.IsObject() && e.Type.Def == private:
			return ir.Unchecked(l.primitiveEquals(v, l.named(e, n), n)), e
		case role != "" && e.Kind == entity.Function && len(e.Params) == 1 && e.Params[0].Type.Def == private:
			holds := ir.Unchecked(l.callExpr(e, []*pb.Expr{l.convert(v, l.constraintOf(l.formalType(e.Params[0])), n)}, n))
			if role == "needs_reclamation" {
				holds = ir.Not(holds)
			}
			return holds, e
		}
	}
	return ir.Bool(false), nil
}

// checkReclamationClaim proves that what the annotations of a private type call
// reclaimed is so in its full view, which Hide_Info keeps from other units.
func (l *lowerer) checkReclamationClaim(e *entity.Entity) {
	if t := e.Type; l.annotationOf(e, "ownership") == nil || l.shapeHides(t) || !l.ownsResources(t) || !l.checksHere() {
		return
	}
	s := l.newStandIn(e.ID()+"'reclamation", &entity.Entity{Name: e.Name, Scope: e.Scope, Part: e.Part}, sameType, e.Ident)
	s.Scope = l.scopeIn(e.Scope, entity.Body)
	s.Body.Scope = s.Scope
	l.later(func() {
		l.inStandIn(s, pb.Code_CHECKED, e.Ident, func() {
			v := value{e: l.anyValue(e.Type, e.Ident), t: e.Type}
			if claimed, by := l.claimedReclaimed(v, e.Type.Def, e.Ident); by != nil && by.IsObject() {
				l.require(rules.ReclamationCheck, l.reclaimed(l.named(by, by.Ident), by.Ident), by.Ident)
			} else if by != nil {
				l.require(rules.ReclamationCheck, ir.Implies(claimed, l.reclaimed(v, by.Ident)), by.Ident)
			}
		})
	})
}

// checkReclaimed checks that an object which is about to be lost leaks nothing.
// The program goes on after a leak, so the condition is not assumed afterwards.
func (l *lowerer) checkReclaimed(rule string, object value, n syntax.Node) {
	object.e = ir.Unchecked(object.e)
	l.suppose(n, func() { l.require(rule, l.reclaimed(object, n), n) })
}

// checkAllocatingCall checks a function's result in an assertion, where nothing can free it.
func (l *lowerer) checkAllocatingCall(result value, n syntax.Node) *pb.Expr {
	if !l.asserting || l.static || !l.ownsResources(result.t) {
		return result.e
	}
	return check(rules.ResourceLeak, result.e, n, func(it *pb.Expr) *pb.Expr {
		return ir.Or(l.reclaimed(value{e: it, t: result.t}, n), doubtful(n))
	})
}

// pureOutputs returns the out parameters of a subprogram and the items that its Global gives the mode Output.
func (l *lowerer) pureOutputs(e *entity.Entity) (params, globals []*entity.Entity) {
	for _, p := range e.Params {
		if p.Mode == syntax.Out && l.ownsResources(p.Type) {
			params = append(params, p)
		}
	}
	if a := l.info.Aspect(e, "global"); a != nil {
		for _, clause := range associations(a.Value) {
			if len(clause.Choices) == 0 || identKey(clause.Choices[0]) != "output" {
				continue
			}
			for _, item := range listed(clause.Value) {
				if object := l.itemEntity(item); object != nil && object.IsObject() && l.ownsResources(object.Type) {
					globals = append(globals, object)
				}
			}
		}
	}
	return params, globals
}

// assumeOutputsReclaimed starts a body with what its callers have checked.
func (l *lowerer) assumeOutputsReclaimed(e *entity.Entity, n syntax.Node) {
	params, globals := l.pureOutputs(e)
	l.only(pb.Stmt_PROOF, func() {
		for _, object := range slices.Concat(params, globals) {
			l.assume(l.reclaimed(l.named(object, n).underlying(), n), n)
		}
	})
}

// checkOutputsReclaimed precedes a call, which overwrites or frees without looking.
func (l *lowerer) checkOutputsReclaimed(call *entity.Call, n syntax.Node) {
	defer l.restore(l.context)
	l.repeated = true
	callee := call.Callee.Ultimate()
	params, globals := l.pureOutputs(callee)
	l.only(pb.Stmt_PROOF, func() {
		for _, p := range params {
			l.checkReclaimed(rules.ResourceLeak, l.denoted(call.Actuals[slices.Index(callee.Params, p)], target{relaxed: true}), n)
		}
		for _, object := range globals {
			l.checkReclaimed(rules.ResourceLeak, l.named(object, n), n)
		}
		if isUncheckedDeallocation(callee) && l.isPointer(callee.Params[0].Type) {
			pointer := l.denoted(call.Actuals[0], target{relaxed: true})
			pointer.e = ir.Unchecked(pointer.e)
			l.when(ir.Not(l.isNullPointer(pointer.e)), n, func() { l.checkReclaimed(rules.ResourceLeak, l.target(pointer), n) })
		}
	})
}

func isUncheckedDeallocation(e *entity.Entity) bool {
	return e.Instance != nil && e.Instance.Generic.Ultimate().Key == "unchecked_deallocation" && isPredefined(e.Instance.Generic.Ultimate())
}
