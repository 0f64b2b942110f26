package flow

import (
	"maps"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// checkRefinedGlobal applies SPARK RM 7.2.4(3, 5).
func (u *unit) checkRefinedGlobal(sub *pb.Subprogram) {
	if sub.RefinedGlobal == nil || sub.Global == nil {
		return
	}
	abstract, refined := globalContract("Global", sub.Global), globalContract("Refined_Global", sub.RefinedGlobal)
	parts := map[*global][]*global{}
	for _, g := range refined.items {
		if outer := abstract.covering(u, g.id); outer != nil {
			parts[outer] = append(parts[outer], g)
		} else {
			u.reject(rules.ContractRefinement, g.place, `"%s" neither repeats nor refines an item of the Global aspect`, u.nameOf(g.id))
		}
	}
	for _, g := range abstract.items {
		cells := u.view.Expand(g.id, ir.Inside(sub.Id))
		if len(parts[g]) == 0 && len(cells) > 0 {
			u.reject(rules.ContractRefinement, refined.place, `Refined_Global leaves out "%s"`, u.nameOf(g.id))
		} else if mode := u.effectiveMode(cells, parts[g], refined); len(cells) > 0 && mode != g.mode {
			u.reject(rules.ContractRefinement, parts[g][0].place, `"%s" has the mode %s, but its refinement amounts to %s`,
				u.nameOf(g.id), g.mode.String(), mode.String())
		}
	}
}

// effectiveMode returns the mode that a state has when some of its parts have theirs.
func (u *unit) effectiveMode(cells []string, parts []*global, refined *contract) effects.Mode {
	has := func(modes ...effects.Mode) bool {
		return slices.ContainsFunc(parts, func(g *global) bool { return slices.Contains(modes, g.mode) })
	}
	kept := func(cell string) bool { return refined.covering(u, cell) == nil && canBeKept(u.object(cell)) }
	switch {
	case has(effects.Output) && !has(effects.Input, effects.InOut, effects.ProofIn) && !slices.ContainsFunc(cells, kept):
		return effects.Output
	case has(effects.Output, effects.InOut):
		return effects.InOut
	case has(effects.Input):
		return effects.Input
	}
	return effects.ProofIn
}

// canBeKept reports whether a constituent that is not written makes its state an input.
func canBeKept(o *pb.Object) bool { return !isConstant(o) && !o.Stream }

// dependency is one pair of a relation. An empty output is null.
type dependency struct{ output, input string }

// checkRefinedDepends projects Refined_Depends onto the states of Depends, and
// compares the two (SPARK RM 7.2.5(6)).
func (u *unit) checkRefinedDepends(sub *pb.Subprogram) {
	if sub.RefinedDepends == nil || sub.Depends == nil {
		return
	}
	abstract, refined := u.relation(sub.Depends), u.relation(sub.RefinedDepends)
	scope, place := ir.Inside(sub.Id), sub.RefinedDepends.Place
	declared := map[dependency]bool{}
	for output, c := range abstract.clauses {
		for _, input := range c.inputs {
			declared[dependency{output, input.id}] = true
		}
	}
	projected := u.projectRelation(refined, abstract, declared)
	isVoid := func(id string) bool { return len(u.view.Expand(id, scope)) == 0 }
	for _, output := range abstract.outputs {
		kept := slices.ContainsFunc(u.view.Expand(output, scope), func(cell string) bool {
			_, written := enclosing(u, cell, refined.clauses)
			return !written && canBeKept(u.object(cell))
		})
		if kept && !declared[dependency{output, output}] {
			u.reject(rules.ContractRefinement, place, `Refined_Depends must give all of "%s" as output, since it does not depend on itself`, u.nameOf(output))
		}
		for _, input := range abstract.clauses[output].inputs {
			if !projected[dependency{output, input.id}] && !input.optional && !isVoid(output) && !isVoid(input.id) && (!kept || input.id != output) &&
				!u.refinesToNull(input.id, refined) {
				u.reject(rules.ContractRefinement, place, `Refined_Depends leaves out that "%s" depends on "%s"`, u.nameOf(output), u.nameOf(input.id))
			}
		}
	}
}

// refinesToNull reports whether a constituent of a state is in the null clause.
func (u *unit) refinesToNull(state string, refined *relation) bool {
	return slices.ContainsFunc(refined.unused, func(i item) bool { return i.id != state && u.isPartOf(i.id, state) })
}

// projectRelation returns the pairs of a refined relation in abstract terms, and
// reports those that are not declared.
func (u *unit) projectRelation(refined, abstract *relation, declared map[dependency]bool) map[dependency]bool {
	projected := map[dependency]bool{}
	for _, id := range slices.Sorted(maps.Keys(refined.clauses)) {
		c := refined.clauses[id]
		output, found := enclosing(u, id, abstract.clauses)
		if !found {
			u.reject(rules.ContractRefinement, c.output.place, `"%s" neither repeats nor refines an output of the Depends aspect`, u.nameOf(id))
			continue
		}
		for _, i := range c.inputs {
			input, _ := enclosing(u, i.id, abstract.inputs)
			projected[dependency{output, input}] = true
			if !declared[dependency{output, input}] && (!i.optional || !u.isStatic(u.object(i.id))) {
				u.reject(rules.ContractRefinement, i.place, `the Depends aspect does not let "%s" depend on "%s"`, u.nameOf(id), u.nameOf(i.id))
			}
		}
	}
	return projected
}
