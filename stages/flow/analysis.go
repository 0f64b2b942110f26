package flow

import (
	"slices"
	"sparkcheck/stages/modes"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow/pdg"
)

// analysis is a solved graph, with what goes in and out of it.
type analysis struct {
	*builder
	contract *contract // nil if the globals are generated
	abstract *contract // what callers are told, if it is written
	// The parts and guards in the subject's contracts.
	refinements []*modes.Refinement

	exit    pdg.Block
	usages  map[*variable]*usage
	outputs []*variable
	inputs  map[pdg.Node]*variable // by the value on entry of each leaf that is an input
	origins map[pdg.Node]origin    // made on demand
	search  *pdg.Slice
}

// usage is what the code does with one variable.
type usage struct {
	reads, writes []*access
	final         []*access // the reads that stand for passing it out
}

func (u *usage) isWrittenBy(s *statement) bool {
	return slices.ContainsFunc(u.writes, func(w *access) bool { return w.statement == s })
}

func (a *analysis) usage(v *variable) *usage {
	if a.usages[v] == nil {
		a.usages[v] = &usage{}
	}
	return a.usages[v]
}

// newAnalysis takes over from a builder that has walked all the code.
func newAnalysis(b *builder, c *contract) *analysis {
	a := &analysis{builder: b, contract: c, usages: map[*variable]*usage{}, inputs: map[pdg.Node]*variable{}}
	a.exit = b.graph.NewBlock()
	for i := range b.reads {
		u := a.usage(b.reads[i].part.owner)
		u.reads = append(u.reads, &b.reads[i])
	}
	for i := range b.writes {
		u := a.usage(b.writes[i].part.owner)
		u.writes = append(u.writes, &b.writes[i])
	}
	return a
}

// export makes the value of a variable at the end of some blocks an output.
func (a *analysis) export(v *variable, blocks ...pdg.Block) {
	a.outputs = append(a.outputs, v)
	for _, block := range blocks {
		if block == pdg.Nowhere || !a.graph.Entered(block) {
			continue
		}
		final := &access{part: v.root, leaves: v.leaves, block: block}
		for _, leaf := range v.leaves {
			final.nodes = append(final.nodes, a.graph.Read(block, leaf.slot))
		}
		a.usage(v).final = append(a.usage(v).final, final)
	}
}

// admit makes a variable an input.
func (a *analysis) admit(v *variable) {
	for _, leaf := range v.leaves {
		a.admitLeaf(leaf)
	}
}

func (a *analysis) admitLeaf(leaf *part) {
	a.graph.Initialize(leaf.slot)
	a.inputs[a.graph.Initial(leaf.slot)] = leaf.owner
}

// admitShape gives a pure output what it has on entry all the same: its bounds
// and fixed discriminants and, for a parameter, its mutable ones too (SPARK RM
// 6.1.5(5)).
func (a *analysis) admitShape(v *variable, mutable bool) {
	for _, leaf := range v.leaves {
		switch {
		case leaf.constrained && (!leaf.dynamic || !a.isSealed(v)):
			a.graph.Initialize(leaf.slot)
		case leaf.preserved || mutable && leaf.isShape():
			a.admitLeaf(leaf)
		}
	}
}

// admitLocal initializes what has a value although no statement here gives it one.
func (a *analysis) admitLocal(v *variable) {
	for _, leaf := range v.leaves {
		if isConstant(v.Object) || v.Imported || v.Stream || v.Kind == pb.Object_TEMPORARY || leaf.constrained || leaf.preserved ||
			v.Initialized && !v.created {
			a.graph.Initialize(leaf.slot)
		}
	}
}

func (a *analysis) solve(ends ...pdg.Block) {
	for _, end := range ends {
		if end != pdg.Nowhere && a.graph.Entered(end) {
			a.graph.Link(end, a.exit)
		}
	}
	a.graph.Solve(a.exit)
	a.search = a.graph.NewSlice()
}

// returns reports whether any path ends in a way that is expected.
func (a *analysis) returns() bool { return a.graph.Entered(a.exit) }

// declared returns the item of the contract that covers a global, or nil.
func (a *analysis) declared(v *variable) *global {
	if a.contract == nil || v.local {
		return nil
	}
	return a.contract.covering(a.unit, v.Id)
}

// isPureOutput reports whether a variable is a global of mode Output.
func (a *analysis) isPureOutput(v *variable) bool {
	g := a.declared(v)
	return g != nil && g.mode == effects.Output
}

// isSealed reports whether a pure output is part of a state that is one too.
// Callers pass in nothing of such a state, not even bounds or discriminants.
func (a *analysis) isSealed(v *variable) bool {
	if a.abstract == nil || !a.isPureOutput(v) {
		return false
	}
	g := a.abstract.covering(a.unit, v.Id)
	return g != nil && g.id != v.Id && g.mode == effects.Output
}

// explicitWrites returns the writes to a variable other than effective reads.
func (a *analysis) explicitWrites(v *variable) []*access {
	return slices.DeleteFunc(slices.Clone(a.usage(v).writes), func(w *access) bool { return w.implied })
}

// declineAll reports the obstacles, and whether there are any.
func (a *analysis) declineAll() bool {
	if len(a.obstacles) > 0 {
		a.unit.skip(a.obstacles[0].place, quoted(a.subject.name), a.obstacles[0].reason)
	}
	return len(a.obstacles) > 0
}
