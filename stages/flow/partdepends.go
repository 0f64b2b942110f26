package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/modes"
	"sparkcheck/stages/rules"
)

// partClauses returns a clause for each export of a relation, if any of its items is a part.
func partClauses(source *pb.DependsContract) []*clause {
	if !slices.ContainsFunc(relationItems(source), func(i *pb.Item) bool { return i.Path.Op != pb.Expr_VAR }) {
		return nil
	}
	var clauses []*clause
	for _, c := range source.Clauses {
		for _, output := range c.Outputs {
			one := &clause{output: itemOf(output)}
			for _, input := range c.Inputs {
				one.inputs = append(one.inputs, itemOf(input))
			}
			if _, exact := modes.Fields(output); c.Self || !exact {
				one.inputs = append(one.inputs, item{id: ir.Root(output.Path), place: output.Place, fields: one.output.fields, optional: !exact})
			}
			clauses = append(clauses, one)
		}
	}
	return clauses
}

// checkPartDependencies checks each record component that a Depends lists (SUB-39 in docs/draft.md).
func (a *analysis) checkPartDependencies() {
	for _, source := range []*pb.DependsContract{a.subject.sub.RefinedDepends, a.subject.sub.Depends} {
		clauses := a.unit.relation(source).parts
		for _, c := range clauses {
			// The elements of an array are merged, and so are the clauses for them (R28).
			var allowed []item
			for _, other := range clauses {
				if other.output.id == c.output.id && modes.Overlap(other.output.fields, c.output.fields) {
					allowed = append(allowed, other.inputs...)
				}
			}
			a.comparePartClause(c, allowed)
		}
	}
}

// names reports whether an item overlaps a leaf. Bounds and discriminants go with any part.
func (a *analysis) names(i item, leaf *part) bool {
	return a.unit.isPartOf(leaf.owner.Id, i.id) && (isBoundOrDiscriminant(leaf) || modes.Overlap(i.fields, leaf.selectors(leaf.owner.root)))
}

func (a *analysis) nameOfItem(i item) string {
	if v := a.byID[i.id]; v != nil && i.fields != nil && v.find(i.fields) != nil {
		return v.find(i.fields).name
	}
	return a.unit.nameOf(i.id)
}

func (a *analysis) comparePartClause(c *clause, allowed []item) {
	var values []pdg.Node
	for _, v := range a.outputs {
		for _, seen := range a.visibleValues(v) {
			for i, leaf := range seen.leaves {
				if a.names(c.output, leaf) && (c.output.fields == nil || !leaf.isShape()) {
					values = append(values, seen.nodes[i])
				}
			}
		}
	}
	a.search.Search(values)
	var actual []*part
	for _, v := range a.variables {
		for _, leaf := range v.leaves {
			if n := a.graph.Initial(leaf.slot); a.inputs[n] != nil && a.search.Has(n) && !a.belongings[v.Id] {
				actual = append(actual, leaf)
			}
		}
	}
	output := a.nameOfItem(c.output)
	for _, leaf := range actual {
		isOwnShape := isBoundOrDiscriminant(leaf) && leaf.owner.Id == c.output.id && c.output.fields != nil
		if !isOwnShape && !slices.ContainsFunc(allowed, func(i item) bool { return a.names(i, leaf) }) {
			a.explain(a.unit.fail(rules.DependsMissing, c.output.place, `"%s" also depends on "%s"`, output, leaf.name), a.graph.Initial(leaf.slot))
		}
	}
	for _, input := range c.inputs {
		// An entire import of an entire export has been checked already.
		if input.optional || input.fields == nil && c.output.fields == nil || a.isVoid(input.id) {
			continue
		}
		if !slices.ContainsFunc(actual, func(leaf *part) bool { return a.names(input, leaf) }) {
			a.unit.fail(rules.DependsWrong, input.place, `"%s" does not depend on "%s"`, output, a.nameOfItem(input))
		}
	}
}
