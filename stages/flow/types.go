package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// checkTypes applies the rules about the aspects of the unit's types.
func (u *unit) checkTypes() {
	for _, check := range u.TypeChecks {
		u.checkDefault(check)
		for _, predicate := range check.Predicates {
			u.checkTypeAspect(check, predicate, "predicate")
		}
		for _, site := range u.checkTypeAspect(check, check.Invariant, "invariant") {
			u.checkBoundaryCall(check, site)
		}
	}
}

// checkDefault applies SPARK RM 7.3.3.
func (u *unit) checkDefault(check *pb.TypeCheck) {
	switch name := u.Type(check.Type).GetName(); {
	case !check.PromisesDefault:
	case check.DefaultInitialized:
		u.pass(rules.DefaultInitializationMismatch, check.Place, `type "%s" is fully initialized by default`, name)
	default:
		note(u.fail(rules.DefaultInitializationMismatch, check.Place,
			`type "%s" has a Default_Initial_Condition, but some of it has no default`, name),
			"give every part a default, or write Default_Initial_Condition => null")
	}
}

// checkTypeAspect checks that a predicate or invariant terminates (SPARK RM
// 3.2.4(4), 7.3.2(11)), and returns its calls.
func (u *unit) checkTypeAspect(check *pb.TypeCheck, e *pb.Expr, aspect string) []callSite {
	calls := u.evaluate(e, check.Place, check.Scope).calls
	for _, site := range calls {
		if site.callee.Indirect || site.callee.Dispatches != "" {
			note(u.fail(rules.Termination, site.place, "the "+aspect+` of "%s" must terminate, but this call might not`, u.Type(check.Type).GetName()),
				"what a dispatching or indirect call runs is not known, so it could be recursive")
		}
	}
	return calls
}

// checkBoundaryCall refuses a call, in an invariant, that would check that
// invariant on its inputs (SPARK RM 7.3.2(5)).
func (u *unit) checkBoundaryCall(check *pb.TypeCheck, site callSite) {
	callee, t := site.callee, u.Type(check.Type)
	if callee.Scope.GetPart() != pb.Scope_VISIBLE || callee.Scope.GetOwner() != check.Scope.GetOwner() {
		return
	}
	inputs := slices.Clone(callee.Params)
	for _, g := range u.ownGlobals(callee) {
		inputs = append(inputs, g.ID)
	}
	for _, id := range inputs {
		if u.hasPart(u.Type(u.object(id).Type), t, map[*pb.Type]bool{}) {
			u.fail(rules.CallInTypeInvariant, site.place, `"%s" needs the invariant of "%s" for its input "%s", so that invariant cannot call it`,
				callee.Name, t.GetName(), u.nameOf(id))
			return
		}
	}
}

// hasPart reports whether a type is another, or holds it at any depth.
func (u *unit) hasPart(whole, part *pb.Type, seen map[*pb.Type]bool) bool {
	if whole == nil || seen[whole] {
		return false
	}
	seen[whole] = true
	return whole == part || whole.Base == part.GetBase() && whole.PrivateIn == part.GetPrivateIn() && whole.Kind == pb.Type_RECORD ||
		u.hasPart(u.Type(whole.Element), part, seen) ||
		slices.ContainsFunc(whole.Fields, func(f *pb.Field) bool { return u.hasPart(u.Type(f.Type), part, seen) })
}
