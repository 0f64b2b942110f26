package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/modes"
)

// A call reads and writes just the parts that its callee lists (R22 in docs/draft.md).

// passIn reads the actual of a parameter.
func (c *call) passIn(formal string, actual *pb.Expr) {
	if r := c.told.About(formal); r != nil {
		path := unchecked(actual)
		for path.Op == pb.Expr_SLIDE || path.Op == pb.Expr_CONVERT && !c.unit.Type(path.Type).GetTagged() {
			path = unchecked(path.Args[0])
		}
		if l, ok := c.locate(path); ok {
			c.readParts(formal, r, l)
			return
		}
	}
	c.addInput(formal, c.flatten(c.evalFor(c.unit.object(formal), actual)))
}

// isBoundOrDiscriminant reports whether whoever has the object that holds a leaf may read it.
func isBoundOrDiscriminant(leaf *part) bool { return leaf.discriminant || leaf.preserved }

func (c *call) readParts(id string, r *modes.Refinement, l location) {
	var listed, rest []*part
	for _, leaf := range l.part.leaves() {
		if isBoundOrDiscriminant(leaf) || l.partial && len(r.Reads) > 0 || modes.Permits(r.Reads, leaf.selectors(l.part)) != modes.Never {
			listed = append(listed, leaf)
		} else {
			rest = append(rest, leaf)
		}
	}
	// The rest must be initialized all the same, and the callee's assertions may read it.
	outer := c.context
	c.context = max(outer, inAssertion)
	c.readLeaves(l.part, rest, l.place)
	c.context = outer
	nodes := c.readLeaves(l.part, listed, l.place)
	c.addInput(id, c.graph.Union(append(slices.Clip(nodes), l.selectors)...))
	if c.relation != nil && !l.partial {
		if c.components == nil {
			c.components = map[string][]component{}
		}
		for i, leaf := range listed {
			one := component{node: nodes[i]}
			if !isBoundOrDiscriminant(leaf) {
				one.fields = leaf.selectors(l.part)
			}
			c.components[id] = append(c.components[id], one)
		}
	}
}

// component is the value that a call gets for a part of an input.
type component struct {
	fields []string
	node   pdg.Node
}

// imported returns the values that an import of the callee stands for.
func (c *call) imported(input item) []pdg.Node {
	if c.components[input.id] == nil {
		return c.inputs[input.id]
	}
	var nodes []pdg.Node
	for _, one := range c.components[input.id] {
		if modes.Overlap(one.fields, input.fields) {
			nodes = append(nodes, one.node)
		}
	}
	return nodes
}

// partSource is source, for one component of an output.
func (c *call) partSource(id string, fields []string) pdg.Node {
	var nodes []pdg.Node
	found := false
	if c.relation != nil {
		for _, clause := range c.relation.parts {
			if clause.output.id == id && modes.Overlap(clause.output.fields, fields) {
				found = true
				for _, input := range clause.inputs {
					nodes = append(nodes, c.imported(input)...)
				}
			}
		}
	}
	if !found {
		return c.source(id)
	}
	return c.graph.Union(nodes...)
}

func (c *call) writeParts(id string, r *modes.Refinement, l location) {
	if len(r.Writes) == 0 {
		return
	}
	if l.partial || l.part.owner.borrowed != nil {
		l.partial, l.irregular = true, true
		c.store(l, whole(c.source(id)))
		return
	}
	a := c.newAccess(l.part, nil, nil)
	for _, leaf := range l.part.leaves() {
		fields, effect := leaf.selectors(l.part), pdg.Partial
		permission := modes.Permits(r.Writes, fields)
		if permission == modes.Always {
			effect = pdg.Whole
		}
		if permission != modes.Never && !leaf.preserved && !leaf.constrained {
			a.add(leaf, c.graph.Write(c.at, leaf.slot, effect, c.partSource(id, fields)))
		}
	}
	c.recordWrite(a)
}

// copyBackParts writes an actual. For the mode out, it loses what the callee need not write (R27).
func (c *call) copyBackParts(out output, r *modes.Refinement) {
	l := out.actual
	if r.IsPartlyWritten(out.formal) {
		if slices.ContainsFunc(l.part.leaves(), func(leaf *part) bool { return leaf.relaxed }) || l.part.owner.borrowed != nil {
			c.decline("partly written out parameter, for an actual whose initialization proof checks", nil)
		}
		c.store(l, whole(c.source(out.formal.Id)))
		c.erase(l)
	}
	c.writeParts(out.formal.Id, r, l)
}
