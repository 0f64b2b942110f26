package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// refinedState enforces SPARK RM 7.2.2 on a package body.
func (w *walker) refinedState(pkg *entity.Entity, body *syntax.PackageBody) {
	a := w.info.Aspect(pkg, "refined_state")
	switch {
	case a == nil && w.mode != entity.On:
	case a == nil && len(pkg.States) > 0:
		w.reject(placeOf(pkg.States[0]), rules.StateForm, "the body of %q needs a Refined_State for its abstract states", pkg.Name)
	case a == nil:
		if pkg.Aspect("abstract_state") != nil {
			w.unrefined(pkg, body, nil)
		}
	case len(pkg.States) == 0:
		w.reject(a.Node, rules.StateForm, "%q has no abstract state to refine", pkg.Name)
	default:
		for _, other := range w.info.Aspects(pkg) {
			if other.Name == a.Name {
				w.givenOnce(pkg, other)
			}
		}
		w.unrefined(pkg, body, w.refinementClauses(pkg, a))
	}
}

// refinementClauses checks each clause, and returns all the constituents.
func (w *walker) refinementClauses(pkg *entity.Entity, a *entity.Aspect) []*entity.Entity {
	var refined, used []*entity.Entity
	for _, clause := range associationsOf(a.Value) {
		i := slices.IndexFunc(pkg.States, func(s *entity.Entity) bool {
			return len(clause.Choices) == 1 && s.Key == syntax.Fold(lastName(clause.Choices[0]))
		})
		if i < 0 || slices.Contains(refined, pkg.States[i]) {
			w.reject(clause, rules.StateForm, "each clause must refine a different abstract state of %q", pkg.Name)
			continue
		}
		state := pkg.States[i]
		refined = append(refined, state)
		for _, constituent := range ConstituentsOf(clause.Value) {
			if e := w.constituent(state, constituent.Name, used); e != nil {
				w.streamConstituent(state, e, constituent)
				used = append(used, e)
			}
		}
	}
	for _, state := range pkg.States {
		if !slices.Contains(refined, state) {
			w.reject(placeOf(state), rules.StateForm, "Refined_State does not refine %q", state.Name)
		}
	}
	return used
}

// constituent checks one name in the refinement of a state, and returns what it denotes.
func (w *walker) constituent(state *entity.Entity, name syntax.Expr, used []*entity.Entity) *entity.Entity {
	e := w.info.Entity(name)
	if w.entireEntity(name) == nil || e.Kind != entity.Variable && e.Kind != entity.Constant && e.Kind != entity.State {
		w.reject(name, rules.StateForm, "a constituent must be an entire object or an abstract state")
		return nil
	}
	pkg, part := hidingPackage(e)
	switch owner := w.partOf(e); {
	case slices.Contains(used, e):
		w.reject(name, rules.StateForm, "%q is already a constituent", e.Name)
	case e.Part == entity.Formal:
	case owner != nil && owner != state:
		w.reject(name, rules.StateForm, "%q is Part_Of %q, so it cannot be a constituent of %q", e.Name, owner.Name, state.Name)
	case owner == nil && (pkg != state.Scope || part != entity.Body && e.Kind != entity.Constant && e.SparkMode == entity.On && !w.unitRules().Draft):
		w.reject(name, rules.StateForm, "%q is neither in the body of %q nor Part_Of %q", e.Name, state.Scope.Name, state.Name)
	default:
		w.constituentProperties(state, e, name)
	}
	return e
}

// constituentProperties enforces SPARK RM 6.9(20), 7.2.2(12, 13) and 7.2.8.
func (w *walker) constituentProperties(state, e *entity.Entity, at syntax.Node) {
	outer, inner := VolatilityOf(w.info, state), VolatilityOf(w.info, e)
	switch synchronous := w.isSynchronized(state); {
	case state.Ghost && !e.Ghost:
		w.reject(at, rules.GhostUse, "%q is ghost, so its constituent %q must be", state.Name, e.Name)
	case state.Ghost && !w.levelDependent(w.levelOf(e), w.levelOf(state)):
		w.reject(at, rules.AssertionLevelUse, "the level of constituent %q must depend on that of %q", e.Name, state.Name)
	case synchronous && !w.isSynchronized(e):
		w.reject(at, rules.StateForm, "%q is synchronous, so its constituent %q must be synchronized", state.Name, e.Name)
	case synchronous && !outer.Effective():
	case outer.Effective() && !outer.covers(inner):
		w.reject(at, rules.VolatileUse, "constituent %q has an external property that %q lacks", e.Name, state.Name)
	case !outer.Effective() && inner.ForReading():
		w.reject(at, rules.VolatileUse, "constituent %q is volatile, so %q must be External", e.Name, state.Name)
	}
}

// unrefined enforces SPARK RM 7.2.2(9): all hidden state is a constituent.
func (w *walker) unrefined(pkg *entity.Entity, body *syntax.PackageBody, constituents []*entity.Entity) {
	hidden := w.stateIn(w.info.Completion(pkg).Decls)
	for _, e := range w.stateIn(pkg.Decls) {
		hider, _ := hidingPackage(e)
		if owner := w.partOf(e); owner != nil && owner.Kind == entity.State && owner.Scope == pkg || hider == pkg && w.unitRules().Draft {
			hidden = append(hidden, e)
		}
	}
	for _, e := range hidden {
		owner := w.partOf(e)
		if !slices.Contains(constituents, e) && (owner == nil || owner.Kind == entity.State) {
			w.reject(body.Name, rules.StateForm, "%q is hidden state of %q, but not a constituent of any of its abstract states", e.Name, pkg.Name)
		}
	}
}

// stateIn returns the variables among some declarations, and the visible state of the packages among them.
func (c *checker) stateIn(decls []*entity.Entity) []*entity.Entity {
	var all []*entity.Entity
	for _, e := range decls {
		switch {
		case e.Part == entity.Formal || e.Renamed != nil || e.RenamedExpr != nil || e.SparkMode == entity.Off:
		case e.Kind == entity.Variable && !c.overlaysAnother(e) && e.Type.Class() != entity.Task:
			all = append(all, e)
		case e.Kind == entity.Package:
			all = append(all, e.States...)
			all = append(all, c.stateIn(slices.DeleteFunc(slices.Clone(e.Decls), func(d *entity.Entity) bool { return d.Part != entity.Visible }))...)
		}
	}
	return all
}
