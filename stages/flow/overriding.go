package flow

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/rules"
)

// checkOverriding applies SPARK RM 6.1.6. A dispatching call is analysed with the
// contracts of the operation that it names, so every overriding must keep them.
func (u *unit) checkOverriding(sub *pb.Subprogram) {
	for _, id := range sub.Overrides {
		overridden := u.Subprogram(id)
		if reason := cmp.Or(u.view.Skipped(id), u.view.Skipped(sub.Id)); reason != "" {
			u.skip(sub.Place, "the overriding of "+quoted(overridden.Name), reason)
			continue
		}
		if u.passes(func() { u.checkOverridingGlobals(sub, overridden) }) {
			u.checkOverridingDepends(sub, overridden)
		}
	}
}

// allows reports whether a mode covers what an overriding does with another.
func allows(mode, overriding effects.Mode) bool {
	return mode == overriding || mode == effects.InOut || mode == effects.Input && overriding == effects.ProofIn
}

func (u *unit) checkOverridingGlobals(sub, overridden *pb.Subprogram) {
	modes, own, contract := map[string]effects.Mode{}, map[string]bool{}, u.abstractContract(sub)
	for _, g := range u.view.Globals(overridden.Id, sub.Scope) {
		modes[g.ID] = g.Mode
	}
	for _, g := range u.view.Globals(sub.Id, sub.Scope) {
		place := sub.Place
		if contract != nil && contract.covering(u, g.ID) != nil {
			place = contract.covering(u, g.ID).place
		}
		own[g.ID] = true
		if outer, found := enclosing(u, g.ID, modes); !found || !allows(modes[outer], g.Mode) {
			u.reject(rules.OverridingContract, place, `"%s" has the global "%s" with mode %s, which the operation that it overrides does not allow`,
				sub.Name, u.nameOf(g.ID), g.Mode.String())
		}
	}
	for _, g := range u.view.Globals(overridden.Id, sub.Scope) {
		if _, found := enclosing(u, g.ID, own); g.Mode == effects.Output && !found {
			u.reject(rules.OverridingContract, sub.Place, `"%s" must have the Output "%s", as the operation that it overrides does`,
				sub.Name, u.nameOf(g.ID))
		}
	}
}

func (u *unit) checkOverridingDepends(sub, overridden *pb.Subprogram) {
	if overridden.Depends == nil {
		return
	}
	allowed := u.relation(overridden.Depends)
	inherited := func(id string) string {
		if i := slices.Index(sub.Params, id); i >= 0 && i < len(overridden.Params) {
			return overridden.Params[i]
		} else if id == sub.Result {
			return overridden.Result
		}
		return id
	}
	for _, c := range u.clausesOf(sub) {
		output, _ := enclosing(u, inherited(c.output.id), allowed.clauses)
		for _, input := range c.inputs {
			covers := func(i item) bool { return u.isPartOf(inherited(input.id), i.id) }
			if output == "" || !slices.ContainsFunc(allowed.clauses[output].inputs, covers) {
				u.reject(rules.OverridingContract, input.place, `"%s" depends on "%s" in "%s", but not in the operation that it overrides`,
					u.nameOf(c.output.id), u.nameOf(input.id), sub.Name)
			}
		}
	}
}

// clausesOf returns the dependencies that callers assume of a subprogram.
func (u *unit) clausesOf(sub *pb.Subprogram) []*clause {
	var clauses []*clause
	if sub.Depends != nil {
		r := u.relation(sub.Depends)
		for _, output := range r.outputs {
			clauses = append(clauses, r.clauses[output])
		}
		return clauses
	}
	var inputs []item
	add := func(id string, isInput, isOutput bool) {
		if isInput {
			inputs = append(inputs, item{id: id, place: sub.Place})
		}
		if isOutput {
			clauses = append(clauses, &clause{output: item{id: id, place: sub.Place}})
		}
	}
	for _, id := range sub.Params {
		add(id, u.object(id).Kind != pb.Object_OUT, isWritable(u.object(id)))
	}
	for _, g := range u.view.Globals(sub.Id, sub.Scope) {
		add(g.ID, g.Mode == effects.Input || g.Mode == effects.InOut, g.Mode.Writes())
	}
	add(sub.Result, false, sub.Result != "")
	for _, c := range clauses {
		c.inputs = inputs
	}
	return clauses
}
