package program

import (
	"slices"

	"sparkcheck/stages/graph"
)

// A dispatching call, or one through an access value, is a call of a stand-in
// that chooses what to run. Elaboration writes no state of another unit, so it
// can only come by a tag or an access value from the units that it needs.

// candidate is a subprogram that a choice can lead to, if the program holds a unit.
type candidate struct {
	id   string
	unit *unit
}

func (p *program) addCandidates(u *unit) {
	for _, b := range u.Bodies {
		for _, choice := range b.ChosenBy {
			p.candidates[choice] = append(p.candidates[choice], candidate{b.Id, u})
		}
	}
	for _, d := range u.Designations {
		p.candidates[d.Choice] = append(p.candidates[d.Choice], candidate{d.Id, u})
	}
}

// findChoosers marks the bodies that can reach a stand-in.
func (p *program) findChoosers() {
	var all []*body
	for _, u := range p.units {
		for _, b := range u.Bodies {
			all = append(all, p.bodies[b.Id])
		}
	}
	chooses := func(b *body) bool { return b.Choice != "" || b.chooses }
	for _, component := range graph.Components(all, p.callees) {
		reaches := slices.ContainsFunc(component, func(b *body) bool { return chooses(b) || slices.ContainsFunc(p.callees(b), chooses) })
		for _, b := range component {
			b.chooses = reaches
		}
	}
}

// successors returns what a body can call next during this elaboration.
func (o *orderCheck) successors(b *body) []*body {
	if b.Choice == "" {
		return o.callees(b)
	}
	if o.closure == nil {
		o.closure = o.closureOf(o.half.unit)
	}
	var list []*body
	add := func(id string) {
		// Within one half, the order of bodies and calls is a matter of legality (SPARK RM 7.7(3, 4)).
		if next := o.bodies[id]; next != nil && next.half != o.half {
			list = append(list, next)
		}
	}
	seen := map[string]bool{}
	for work := []string{b.Choice}; len(work) > 0; work = work[1:] {
		add(work[0])
		for _, c := range o.candidates[work[0]] {
			if o.closure[c.unit] && !seen[c.id] {
				seen[c.id], work = true, append(work, c.id)
			}
		}
	}
	return list
}
