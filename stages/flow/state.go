package flow

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// checkConstituents checks that just the hidden state of a package is part of its
// abstractions. For a constant, that depends on its having variable inputs
// (SPARK RM 7.2.2, 7.2.6).
func (u *unit) checkConstituents() {
	for _, o := range u.Objects {
		if pkg := u.Package(o.Scope.GetOwner()); o.Own && pkg.GetSpec().GetStatus() == pb.Code_CHECKED && o.Place != nil {
			u.checkConstituent(o, pkg)
		}
	}
}

func (u *unit) checkConstituent(o *pb.Object, pkg *pb.Package) {
	state := u.view.PartOf(o.Id)
	switch {
	case o.Kind != pb.Object_VARIABLE && o.Kind != pb.Object_CONSTANT && o.Kind != pb.Object_STATE, o.GenericFormal:
	case o.Implicit != pb.Object_DECLARED:
	case !o.LibraryLevel && u.routineOf(o.Scope) == nil: // declared in a block statement
	case o.Scope.Part == pb.Scope_BODY && pkg.Body.GetStatus() != pb.Code_CHECKED:
	case state != "" && u.isStatic(o):
		place := o.Place
		if refinement := u.Package(u.object(state).Scope.GetOwner()).GetRefinedState(); o.Scope.Part == pb.Scope_BODY && refinement != nil {
			place = refinement
		}
		u.fail(rules.GlobalWrong, place, `constant "%s" has no variable input, so it cannot be a constituent of "%s"`, o.Name, u.nameOf(state))
	case state == "" && !u.isStatic(o):
		u.checkHidden(o, pkg)
	}
}

// checkHidden checks state that is no constituent.
func (u *unit) checkHidden(o *pb.Object, pkg *pb.Package) {
	if o.Type == ir.OutsideType {
		return // lowering takes it to be in the states
	}
	isPrivate := o.Scope.Part == pb.Scope_PRIVATE && len(pkg.States) > 0
	inPrivateChild := o.Scope.Part == pb.Scope_VISIBLE && pkg.Id == u.Root && u.Private && len(u.Package(pkg.Scope.GetOwner()).GetStates()) > 0
	if o.Kind == pb.Object_CONSTANT && (isPrivate || inPrivateChild) && !u.Draft {
		u.reject(rules.ConstantPartOf, o.Place, `constant "%s" has variable inputs, so here it needs the aspect Part_Of`, o.Name)
		return
	}
	hidden := false
	for s := o.Scope; u.Package(s.GetOwner()) != nil; s = u.Enclosing(s) {
		owner := u.Package(s.Owner)
		if hidden = hidden || s.Part != pb.Scope_VISIBLE; hidden && owner.HasAbstractState {
			u.fail(rules.HiddenState, o.Place, `"%s" is hidden state of "%s", but no constituent of its abstractions`, o.Name, owner.Name)
			return
		}
		if u.Draft && s.Owner == u.Root {
			return // the parent's Refined_State places it, and the program stage checks that (PKG-30 in docs/draft.md)
		}
	}
}
