package flow

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// mustTerminate reports whether the subject has to end unconditionally (SPARK RM
// 6.1.10). Under a condition, termination is left to proof.
func (s *subject) mustTerminate() bool {
	return s.sub == nil || isPlainFunction(s.sub) || ir.IsTrue(s.sub.AlwaysTerminates)
}

// routineOf returns the innermost subprogram around a scope, or nil.
func (u *unit) routineOf(scope *pb.Scope) *pb.Subprogram {
	for u.Package(scope.GetOwner()) != nil {
		scope = u.Enclosing(scope)
	}
	return u.Subprogram(scope.GetOwner())
}

func (a *analysis) checkTermination() {
	if !a.subject.mustTerminate() {
		a.checkGhostCalls()
		return
	}
	settled := true
	passed := a.unit.passes(func() {
		for _, place := range a.openLoops {
			note(a.unit.fail(rules.Termination, place, `"%s" must terminate, but this loop might not`, a.subject.name),
				"help: add a pragma Loop_Variant")
		}
		for _, place := range a.equalities {
			note(a.unit.fail(rules.Termination, place, `"%s" must terminate, but this comparison might not`, a.subject.name),
				"it dispatches to an equality that is not known, so it could be recursive")
		}
		for _, site := range a.calls {
			settled = (site.inlined || a.checkCallTerminates(site)) && settled
		}
	})
	if passed && settled && a.subject.sub != nil {
		a.unit.pass(rules.Termination, a.subject.place, `"%s" terminates, provided that its variants hold`, a.subject.name)
	}
}

// checkGhostCalls refuses a call through a ghost access-to-procedure value. If it
// did not end, removing ghost code would change what the program does.
func (a *analysis) checkGhostCalls() {
	for _, site := range a.calls {
		if callee := site.callee; callee.Ghost && !callee.Indirect && !isPlainFunction(callee) && !a.subject.sub.Ghost &&
			a.unit.view.Termination(callee.Id) == pb.Termination_MAY_NOT_TERMINATE {
			a.unit.fail(rules.Termination, site.place, `ghost code must terminate, but the call to "%s" might not`, callee.Name)
		}
		if !site.callee.Indirect || isPlainFunction(site.callee) || a.subject.sub.Ghost {
			continue
		}
		if pointer := ir.Root(site.target); pointer != "" && a.unit.isGhost(pointer) {
			a.unit.fail(rules.Termination, site.place, `ghost code must terminate, but the call through "%s" might not`, a.unit.nameOf(pointer))
		}
	}
}

// checkCallTerminates is false if it leaves the call to proof.
func (a *analysis) checkCallTerminates(site callSite) bool {
	u, s, callee := a.unit, a.subject, site.callee
	if callee.Dispatches != "" {
		note(u.fail(rules.Termination, site.place, `"%s" must terminate, but the call to "%s" might not`, s.name, callee.Name),
			"what a dispatching call runs is not known, so it could be recursive")
		return true
	}
	if caller := u.routineOf(s.scope); u.view.Recursive(caller.GetId(), callee.Id) && (len(caller.Variants) == 0 || len(callee.Variants) == 0) {
		note(u.fail(rules.Termination, site.place, `"%s" must terminate, but the call to "%s" is recursive`, s.name, callee.Name),
			"help: add the aspect Subprogram_Variant")
		return true
	}
	switch u.view.Termination(callee.Id) {
	case pb.Termination_TERMINATES:
	case pb.Termination_TERMINATES_CONDITIONALLY:
		return false
	case pb.Termination_MAY_NOT_TERMINATE:
		u.fail(rules.Termination, site.place, `"%s" must terminate, but the call to "%s" might not`, s.name, callee.Name)
	default:
		u.skip(site.place, "the termination of "+quoted(s.name), "that of "+quoted(callee.Name)+" is unknown")
	}
	return true
}
