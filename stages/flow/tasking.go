package flow

import (
	"slices"
	"sparkcheck/stages/ir"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/rules"
)

func (u *unit) isTaskBody(sub *pb.Subprogram) bool {
	return u.Type(sub.GetConcurrentType()).GetConcurrency() == pb.Type_TASK
}

// isProtectedOperation reports whether a subprogram can start a protected action.
// One that only a protected body declares is checked at its calls.
func (u *unit) isProtectedOperation(sub *pb.Subprogram) bool {
	return u.Type(sub.ConcurrentType).GetConcurrency() == pb.Type_PROTECTED && !sub.PrivateOperation
}

// checkProtectedPrecondition applies SPARK RM 9(11): callers evaluate a
// precondition before they hold the lock.
func (u *unit) checkProtectedPrecondition(sub *pb.Subprogram) {
	if !u.isProtectedOperation(sub) {
		return
	}
	b := newBuilder(u, subprogramSubject(sub))
	for _, condition := range sub.Requires {
		b.current = &statement{place: condition.Place}
		b.assert(condition.Expr)
	}
	for _, read := range b.reads {
		if v := read.part.owner; !v.local && !isConstant(v.Object) && !v.ConstantAfterElaboration {
			u.fail(rules.VariableInPrecondition, read.place,
				`"%s" is not constant after elaboration, so the precondition of the protected operation "%s" cannot read it`, v.root.name, sub.Name)
		}
	}
}

// checkBelongings applies SPARK RM 9(3, 9): what is Part_Of a task or protected object is that one's alone.
// It reports the code that another task can run, or whose callers no longer see that it uses such a part.
func (a *analysis) checkBelongings() {
	u, sub := a.unit, a.subject.sub
	for _, v := range a.variables {
		owner := u.view.PartOf(v.Id)
		for owner != "" && u.object(owner).Kind == pb.Object_STATE {
			owner = u.view.PartOf(owner)
		}
		if owner == "" || v.local || u.isInsideOwnerOf(sub, v.Id) {
			continue
		}
		seen := u.view.Project(v.Id, sub.Scope)
		if sub.ConcurrentType != "" || sub.Id == u.Root || seen != v.Id && u.object(seen).Kind != pb.Object_STATE {
			u.fail(rules.ConcurrentAccess, sub.Place, `"%s" is part of "%s", so "%s" cannot use it`, u.nameOf(v.Id), u.nameOf(owner), sub.Name)
		}
	}
}

// isInsideOwnerOf reports whether a subprogram is, or is within, the body or an operation of what id is part of.
func (u *unit) isInsideOwnerOf(sub *pb.Subprogram, id string) bool {
	for s := ir.Inside(sub.Id); s.GetOwner() != ""; s = u.Enclosing(s) {
		if slices.Contains(u.view.Belongings(u.Subprogram(s.Owner)), id) {
			return true
		}
	}
	return false
}

// checkProtectedOperation applies SPARK RM 9(13).
func (a *analysis) checkProtectedOperation() {
	u, sub := a.unit, a.subject.sub
	if !u.isProtectedOperation(sub) {
		return
	}
	passed := u.passes(func() {
		for _, site := range a.calls {
			a.checkBlocking(site)
		}
	})
	if passed {
		u.pass(rules.PotentiallyBlocking, sub.Place, `"%s" does nothing that is potentially blocking`, sub.Name)
	}
	isHandler := slices.Contains(u.Type(sub.ConcurrentType).GetHandlers(), sub.Id)
	if u.view.Tasking(sub.Id).GetAsksCurrentTask() && (sub.IsEntry || isHandler) {
		u.fail(rules.CallToCurrentTask, sub.Place, `"%s" reaches a call of Current_Task, but no particular task runs it`, sub.Name)
	}
}

func (a *analysis) checkBlocking(site callSite) {
	u, sub, callee := a.unit, a.subject.sub, site.callee
	if site.inlined {
		return
	}
	external := callee.ConcurrentType != "" && !effects.IsInternal(u.Unit, site.target)
	tasking := u.view.Tasking(callee.Id)
	if callee.IsEntry || !external && tasking.GetBlocks() != "" {
		f := u.fail(rules.PotentiallyBlocking, site.place, `"%s" is potentially blocking, so the protected operation "%s" cannot call it`, callee.Name, sub.Name)
		if cause := tasking.GetBlocks(); cause != "" && cause != callee.Name {
			note(f, "it can reach "+quoted(cause))
		}
		return
	}
	// Which object a lock belongs to is not known here, so any of the type counts (Ada RM 9.5.1(15)).
	relocks := func(s *pb.Synchronization) bool { return s.Type == sub.ConcurrentType }
	if external && callee.ConcurrentType == sub.ConcurrentType || slices.ContainsFunc(tasking.GetSynchronizations(), relocks) {
		u.fail(rules.PotentiallyBlocking, site.place, `the call to "%s" can lock again the object that "%s" has locked`, callee.Name, sub.Name)
	}
}
