package flow

import (
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// The rules of the draft dialect and of the drafts' restrictions.
// docs/draft.md has the rules that are cited.

// checkStrictModes applies SUB-45.
func (a *analysis) checkStrictModes() {
	u, sub := a.unit, a.subject.sub
	if !slices.Contains(u.Restrictions, "strict_modes") || !u.isOwnText(sub.Place) {
		return
	}
	var values []pdg.Node
	for _, v := range a.outputs {
		for _, seen := range a.visibleValues(v) {
			values = append(values, seen.nodes...)
		}
	}
	a.search.Search(values)
	for i, id := range sub.Params {
		v := a.variable(id)
		switch {
		case v.Kind == pb.Object_OUT, i == 0 && sub.ConcurrentType != "":
		case v.Kind == pb.Object_IN_OUT && len(a.usage(v).writes) == 0 && !a.isOnlyInput(v):
			u.fail(rules.StrictMode, v.Place, `"%s" has the mode in out, but is never written`, v.Name)
		case a.isUnusedInput(v) && !a.isOnlyOutput(v):
			note(u.fail(rules.StrictMode, v.Place, `the value of "%s" on entry affects no output`, v.Name),
				"help: if that is meant, list it in a clause for null of the Depends aspect")
		default:
			u.pass(rules.StrictMode, v.Place, `the mode of "%s" is called for`, v.Name)
		}
	}
}

// isOwnText reports whether a place is in this unit, and not in another unit's generic.
func (u *unit) isOwnText(place *pb.Place) bool {
	name, _, _ := strings.Cut(place.GetUnit(), "%")
	return name == u.Name || place.GetInstance() == nil
}

// checkSideEffects applies SUB-2 to generated globals.
func (u *unit) checkSideEffects(function *pb.Subprogram) {
	for _, g := range u.ownGlobals(function) {
		if g.Mode.Writes() && u.isOwnText(function.Place) {
			u.reject(rules.DraftDialect, function.Place, `function "%s" writes the global "%s", which the draft dialect does not allow`, function.Name, u.nameOf(g.ID))
			return
		}
	}
}

// checkInitialConditionReads applies PKG-25 to what is read through calls.
func (a *analysis) checkInitialConditionReads() {
	u, pkg, rule := a.unit, a.subject.pkg, rules.DraftDialect
	if slices.Contains(u.Restrictions, "initialize_package_local_state_only") {
		rule = rules.DraftRestriction
	} else if !u.Draft {
		return
	}
	if pkg.InitialCondition == nil || !u.isOwnText(pkg.Place) {
		return
	}
	for _, read := range u.evaluate(pkg.InitialCondition.Expr, pkg.InitialCondition.Place, ir.Inside(pkg.Id)).reads {
		if v := read.part.owner; !u.Within(v.Scope, pkg.Id) && !a.isConstituent(v) && !isConstant(v.Object) && v.Kind != pb.Object_TEMPORARY {
			u.reject(rule, read.place, `the Initial_Condition of "%s" reads "%s", which belongs to another package`, pkg.Name, u.nameOf(v.Id))
		}
	}
}

// checkAbstractStateGiven applies PKG-21.
func (a *analysis) checkAbstractStateGiven() {
	u, pkg := a.unit, a.subject.pkg
	if !u.Draft || pkg.Initializes == nil || pkg.HasAbstractState && !pkg.LateAbstractState || !u.isOwnText(pkg.Place) {
		return
	}
	for _, o := range u.Objects {
		if (o.Kind == pb.Object_VARIABLE || o.Kind == pb.Object_STATE && o.Implicit == pb.Object_DECLARED) && o.Own && u.isHiddenIn(o, pkg) {
			f := u.fail(rules.HiddenState, pkg.Place, `"%s" says what it initializes and hides "%s", so it must first give an Abstract_State`, pkg.Name, o.Name)
			f.Related = []*pb.Related{{Place: o.Place, Message: "it is declared here"}}
			return
		}
	}
}

// isHiddenIn reports whether an object lasts as long as a package, and is in its private part or body.
func (u *unit) isHiddenIn(o *pb.Object, pkg *pb.Package) bool {
	if !o.LibraryLevel && u.routineOf(o.Scope) == nil {
		return false
	}
	for s := o.Scope; u.Package(s.GetOwner()) != nil; s = u.Enclosing(s) {
		if s.Owner == pkg.Id {
			return s.Part != pb.Scope_VISIBLE
		}
	}
	return false
}

// checkUnlisted applies ELAB-7 and PKG-19. A type's default value does not count (R8).
func (a *analysis) checkUnlisted(o *pb.Object) {
	u := a.unit
	isExplicit := func(v *variable) bool {
		return v.local && !isConstant(v.Object) && !v.Stream && a.isInitialized(v.Id) && slices.ContainsFunc(a.usage(v).writes, func(w *access) bool {
			return !w.creation || !w.statement.GetImplicit() && w.statement.GetDeclare().GetValue() != nil
		})
	}
	cells := a.cellsOf(o.Id)
	i := slices.IndexFunc(cells, isExplicit)
	switch aspect := map[bool]string{true: "Initialized", false: "Initializes"}[a.subject.pkg.HasInitialized]; {
	case i < 0, o.Scope.Part != pb.Scope_VISIBLE:
	case a.isInitialized(o.Id):
		u.fail(rules.InitializesWrong, o.Place, `"%s" is initialized by the elaboration of "%s", so `+aspect+" must name it", u.nameOf(o.Id), a.subject.name)
	case u.Draft:
		u.fail(rules.InitializesWrong, cells[i].Place, `"%s" is initialized by the elaboration of "%s", but `+aspect+` leaves out its state "%s"`,
			cells[i].Name, a.subject.name, u.nameOf(o.Id))
	}
}

// isForeignOutput reports whether the subject's Initialized lists another package's variable or state (ELAB-10).
func (a *analysis) isForeignOutput(v *variable) bool {
	_, listed := enclosing(a.unit, v.Id, a.unit.relation(a.subject.pkg.Initializes).clauses)
	return listed && a.subject.pkg.HasInitialized && !v.local && !a.isConstituent(v)
}
