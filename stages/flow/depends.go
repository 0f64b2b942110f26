package flow

import (
	"maps"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/rules"
)

// maxSteps bounds the places that explain one dependency.
const maxSteps = 12

// naming gives the name by which a contract knows a variable.
type naming func(*variable) string

// namedBy names a variable by the innermost state around it that a relation
// mentions, if it does not mention the variable.
func (a *analysis) namedBy(r *relation) naming {
	return func(v *variable) string {
		if a.belongings[v.Id] {
			return a.subject.sub.Params[0]
		}
		for id := v.Id; id != ""; id = a.unit.view.PartOf(id) {
			if _, isInput := r.inputs[id]; isInput || r.clauses[id] != nil {
				return id
			}
		}
		return v.Id
	}
}

// groupOutputs returns the final values of the outputs, by name.
func (a *analysis) groupOutputs(name naming) map[string][]pdg.Node {
	finals := map[string][]pdg.Node{}
	for _, v := range a.outputs {
		nodes := finals[name(v)]
		for _, seen := range a.visibleValues(v) {
			nodes = append(nodes, seen.nodes...)
		}
		finals[name(v)] = nodes
	}
	return finals
}

// visibleValues returns the values of an output that others get to see. Those who
// watch it from outside see every one that it takes, and of a stream no other.
func (a *analysis) visibleValues(v *variable) []*access {
	switch u := a.usage(v); {
	case v.Stream:
		return u.writes
	case v.Volatility.GetAsyncReaders() || v.Volatility.GetEffectiveWrites():
		return slices.Concat(u.final, u.writes)
	default:
		return u.final
	}
}

// influences returns the inputs that some values depend on, each with a value on
// entry that shows it. The search stays in a.search.
func (a *analysis) influences(values []pdg.Node, name naming) map[string]pdg.Node {
	found := map[string]pdg.Node{}
	for _, n := range a.search.Search(values) {
		if v := a.inputs[n]; v != nil && found[name(v)] == 0 {
			found[name(v)] = n
		}
	}
	return found
}

// explicitInputs returns the names that a Depends aspect must mention as inputs
// (SPARK RM 6.1.5(4, 8)).
func (a *analysis) explicitInputs(name naming) map[string]bool {
	inputs := map[string]bool{}
	for _, v := range a.variables {
		g, isInput := a.declared(v), false
		switch {
		case len(v.leaves) == 0:
		case v.local:
			isInput = a.isFormal(v) && (v.Kind == pb.Object_IN || v.Kind == pb.Object_IN_OUT) && !a.isOnlyOutput(v)
		case g != nil:
			isInput = g.mode == effects.Input || g.mode == effects.InOut
		default:
			isInput = slices.ContainsFunc(a.usage(v).reads, func(r *access) bool { return r.context == inCode })
		}
		if isInput {
			inputs[name(v)] = true
		}
	}
	return inputs
}

func (a *analysis) exactDependencies() map[string][]string {
	name := func(v *variable) string { return a.unit.view.Project(v.Id, a.subject.scope) }
	result, unused := map[string][]string{}, a.explicitInputs(name)
	for output, finals := range a.groupOutputs(name) {
		result[output] = slices.Sorted(maps.Keys(a.influences(finals, name)))
		for _, input := range result[output] {
			delete(unused, input)
		}
	}
	if len(unused) > 0 {
		result[""] = slices.Sorted(maps.Keys(unused))
	}
	return result
}

// dependsContract returns the relation that a body must have, or nil.
func dependsContract(sub *pb.Subprogram) *pb.DependsContract {
	if sub.GetRefinedDepends() != nil {
		return sub.RefinedDepends
	}
	return sub.GetDepends()
}

// checkDepends compares the dependencies of a body with its contract (SPARK RM
// 6.1.5(23-26)).
func (a *analysis) checkDepends() {
	source := dependsContract(a.subject.sub)
	if source == nil {
		return
	}
	r := a.unit.relation(source)
	name := a.namedBy(r)
	passed := a.unit.passes(func() {
		finals, unused := a.groupOutputs(name), a.explicitInputs(name)
		if sub := a.subject.sub; a.unit.isTaskBody(sub) {
			// A task depends on itself without saying so (SPARK RM 6.1.5).
			delete(finals, sub.Params[0])
			delete(unused, sub.Params[0])
		}
		used := map[string]bool{}
		for _, output := range slices.Sorted(maps.Keys(finals)) {
			actual := a.influences(finals[output], name)
			if _, found := actual[output]; !found && a.keepsPartOf(output) {
				actual[output] = 0
			}
			a.compareClause(source, output, actual)
			for input := range actual {
				used[input] = true
				delete(unused, input)
			}
		}
		a.compareNullClause(source, unused, used)
	})
	if passed && a.unit.passes(a.checkPartDependencies) {
		a.unit.pass(rules.DependsWrong, source.Place, `the dependencies of "%s" are as declared`, a.subject.name)
	}
}

// keepsPartOf reports whether an output is a state with a constituent that is
// no output, and so depends on itself.
func (a *analysis) keepsPartOf(output string) bool {
	return !a.unit.object(output).Stream && slices.ContainsFunc(a.unit.cells(output, a.subject.scope), func(cell string) bool {
		v := a.byID[cell]
		return (v == nil || len(a.usage(v).final) == 0) && cell != output && !isConstant(a.unit.object(cell))
	})
}

func (a *analysis) compareClause(source *pb.DependsContract, output string, actual map[string]pdg.Node) {
	u, outputName := a.unit, a.unit.nameOf(output)
	c := u.relation(source).clauses[output]
	if c == nil {
		u.fail(rules.DependsMissing, source.Place, `"%s" is an output, but no clause says what it depends on`, outputName)
		return
	}
	declared := map[string]bool{}
	for _, input := range c.inputs {
		declared[input.id] = true
		if _, found := actual[input.id]; !found && !a.isVoid(input.id) && !input.optional {
			u.fail(rules.DependsWrong, input.place, `"%s" does not depend on "%s"`, outputName, u.nameOf(input.id), u.stateName(input.id))
		}
	}
	for _, input := range slices.Sorted(maps.Keys(actual)) {
		if !declared[input] {
			f := u.fail(rules.DependsMissing, c.output.place, `"%s" also depends on "%s"`, outputName, u.nameOf(input), u.stateName(input))
			a.explain(f, actual[input])
		}
	}
}

func (a *analysis) compareNullClause(source *pb.DependsContract, unused, used map[string]bool) {
	u := a.unit
	for _, input := range u.relation(source).unused {
		if used[input.id] && input.fields == nil && !input.optional {
			f := u.fail(rules.DependsWrong, input.place, `the clause for %s names "%s", but an output depends on it`, "null", u.nameOf(input.id))
			f.Subjects = append(f.Subjects, u.stateName(input.id))
		}
		if u.object(input.id).Kind == pb.Object_OUT && slices.Contains(a.subject.sub.Params, input.id) && !used[input.id] {
			u.fail(rules.DependsWrong, input.place, `the clause for %s names "%s", which is no input`, "null", u.nameOf(input.id))
		}
		delete(unused, input.id)
	}
	for _, c := range u.relation(source).clauses {
		for _, input := range c.inputs {
			if input.optional {
				delete(unused, input.id)
			}
		}
	}
	for _, input := range slices.Sorted(maps.Keys(unused)) {
		u.fail(rules.DependsMissing, source.Place, `the clause for %s must name "%s", on which no output depends`,
			"null", u.nameOf(input), u.stateName(input))
	}
}

// isVoid reports whether an item holds no information here: it is a state with a
// null refinement, or a constant without variable inputs.
func (a *analysis) isVoid(id string) bool {
	return !slices.ContainsFunc(a.unit.cells(id, a.subject.scope), func(cell string) bool {
		return !a.unit.isStatic(a.unit.object(cell))
	})
}

// origin is the place that a node stands for.
type origin struct {
	place *pb.Place
	what  string
}

// explain gives a finding the path from an input to the roots of the last search.
func (a *analysis) explain(f *pb.Finding, input pdg.Node) {
	if input == 0 {
		note(f, "some of its constituents keep their values")
		return
	}
	if a.origins == nil {
		a.findOrigins()
	}
	for _, n := range a.search.Path(input) {
		if o, ok := a.origins[n]; ok && len(f.Related) < maxSteps {
			f.Related = append(f.Related, &pb.Related{Place: o.place, Message: o.what})
		}
	}
	if len(f.Related) == 0 {
		note(f, "on some path, a part of it keeps its value (bounds and fixed discriminants always do)")
	}
}

func (a *analysis) findOrigins() {
	a.origins = map[pdg.Node]origin{}
	for _, b := range a.branches {
		a.origins[b.choice] = origin{b.place, "the dependency passes through this choice of path"}
	}
	for _, write := range a.writes {
		for _, n := range write.nodes {
			if write.part.owner.Kind != pb.Object_TEMPORARY {
				a.origins[n] = origin{write.place, "the dependency passes to " + quoted(write.part.name)}
			}
		}
	}
}
