package flow

import (
	"slices"
	"sparkcheck/stages/modes"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow/pdg"
)

// call is the inputs of one call, on their way to its outputs.
type call struct {
	*builder
	callee     *pb.Subprogram
	place      *pb.Place
	globals    []effects.Global
	relation   *relation             // nil: every output depends on every input
	inputs     map[string][]pdg.Node // by parameter, object and enclosing state; only with a relation
	all        []pdg.Node
	enablings  []*pb.Enabling // of each of those
	real       []pdg.Node     // those that are not ghost
	sources    map[sourceKey]pdg.Node
	told       modes.Told
	components map[string][]component // of the inputs that are listed by parts; only with a relation
}

func (b *builder) newCall(id string, place *pb.Place) *call {
	c := &call{builder: b, callee: b.unit.Subprogram(id), place: b.placeOr(place), sources: map[sourceKey]pdg.Node{}}
	if reason := b.unit.view.Skipped(id); reason != "" {
		b.obstacles = append(b.obstacles, obstacle{"the globals of " + quoted(c.callee.GetName()) + " are unknown, since " + reason, c.place})
		return c
	}
	c.globals, c.told = b.unit.globals(id, b.scope), modes.ToCaller(b.unit.view, c.callee, b.scope)
	depends := c.callee.GetDepends()
	if c.callee.GetRefinedDepends() != nil && b.unit.view.SeesBody(id, b.scope) {
		depends = c.callee.RefinedDepends
	}
	if depends != nil {
		c.relation, c.inputs = b.unit.relation(depends), map[string][]pdg.Node{}
	}
	return c
}

func (c *call) addInput(id string, n pdg.Node) {
	c.all = append(c.all, n)
	if !c.unit.isGhost(id) {
		c.real = append(c.real, n)
	}
	c.enablings = append(c.enablings, c.unit.object(id).Enabling)
	id = c.owner(id)
	for ; c.relation != nil && id != ""; id = c.unit.view.PartOf(id) {
		c.inputs[id] = append(c.inputs[id], n)
	}
}

func (c *call) readGlobals() {
	for _, g := range c.globals {
		v := c.variable(g.ID)
		if r := c.told.About(g.ID); r != nil && g.Mode != effects.ProofIn {
			c.readParts(g.ID, r, location{part: v.root, place: c.place})
			continue
		}
		leaves, outer := v.leaves, c.context
		switch {
		case g.Mode == effects.ProofIn:
			c.context = max(outer, inAssertion)
		case g.Mode == effects.Output && !hasShape(v.root.typ):
			continue
		case g.Mode == effects.Output:
			leaves = slices.DeleteFunc(slices.Clone(leaves), func(p *part) bool { return !p.isShape() })
		}
		nodes := c.readLeaves(v.root, leaves, c.place)
		c.context = outer
		if g.Mode == effects.ProofIn {
			c.observe(nodes...)
		} else {
			c.addInput(g.ID, c.graph.Union(c.graph.Union(nodes...), c.globalBounds(v)))
		}
	}
}

// owner returns the name by which the callee's contracts know an object: what is
// Part_Of its protected object goes by that.
func (c *call) owner(id string) string {
	if c.callee.ConcurrentType != "" && slices.Contains(c.unit.view.Belongings(c.callee), id) {
		return c.callee.Params[0]
	}
	return id
}

// source returns what an output depends on. Without a clause that is every
// input, but nothing depends on what can be disabled without it (SPARK RM 6.9(25)).
func (c *call) source(output string) pdg.Node {
	var key sourceKey
	if c.relation != nil {
		key.clause, _ = enclosing(c.unit, c.owner(output), c.relation.clauses)
	}
	key.ghost = key.clause == "" && c.unit.isGhost(output)
	if key.ghost {
		key.enabling = c.unit.object(output).Enabling
	}
	n, known := c.sources[key]
	if known {
		return n
	}
	var nodes []pdg.Node
	switch {
	case key.clause != "":
		for _, input := range c.relation.clauses[key.clause].inputs {
			nodes = append(nodes, c.imported(input)...)
		}
	case key.ghost:
		for i, input := range c.all {
			if canOutlive(key.enabling, c.enablings[i]) {
				c.observed = append(c.observed, input)
			} else {
				nodes = append(nodes, input)
			}
		}
	default:
		nodes = c.real
		if len(c.real) < len(c.all) {
			c.observed = append(c.observed, c.all...)
		}
	}
	c.sources[key] = c.graph.Union(nodes...)
	return c.sources[key]
}

// sourceKey is what the outputs with the same inputs have in common.
type sourceKey struct {
	clause   string
	ghost    bool
	enabling *pb.Enabling
}

// finishInputs reads the globals. An input that the callee declares to have no
// effect is still needed by it.
func (c *call) finishInputs(args []*pb.Call_Argument, actuals []*pb.Expr) {
	c.readGlobals()
	site := callSite{callee: c.callee, place: c.place, args: args, scope: c.scope}
	if len(actuals) > 0 {
		site.target = actuals[0]
	}
	c.calls = append(c.calls, site)
	if c.relation != nil {
		for _, input := range c.relation.unused {
			c.observed = append(c.observed, c.inputs[input.id]...)
		}
	}
}

func (b *builder) callFunction(e *pb.Expr) value {
	c := b.newCall(e.Name, e.Place)
	if c.callee == nil {
		return value{}
	}
	for i, arg := range e.Args {
		c.passIn(c.callee.Params[i], arg)
	}
	c.finishInputs(nil, e.Args)
	return whole(c.source(c.callee.Result))
}

// output is an out or in out actual.
type output struct {
	formal   *pb.Object
	actual   location
	copyBack *pb.Expr
	view     *pb.Type // set if the formal shows only some of the actual
}

func (b *builder) callProcedure(source *pb.Call) {
	if b.inline(source) {
		return
	}
	c := b.newCall(source.Callee, nil)
	if c.callee == nil {
		return
	}
	outputs := c.passArguments(source.Args)
	first, site := len(b.writes), len(b.calls)-1
	b.calls[site].ignored = source.Ignored
	for _, g := range c.globals {
		v := b.variable(g.ID)
		l := location{part: v.root, partial: isDesignator(v.Object) || v.borrowed != nil, irregular: true}
		switch r := c.told.About(g.ID); {
		case !g.Mode.Writes() || isConstant(v.Object):
		case r != nil:
			c.writeParts(g.ID, r, l)
		default:
			b.store(l, whole(c.source(g.ID)))
		}
	}
	hasOutputs := len(outputs) > 0 || len(b.writes) > first || source.Result != ""
	if !hasOutputs || c.callee.Blocking || c.callee.ConcurrentType != "" {
		// It is there for its contract, or for an effect that is not modelled.
		b.observe(c.all...)
	}
	if raised := raisedBy(c.callee); !raised.isEmpty() {
		c.raise(raised, outputs)
	}
	for _, out := range outputs {
		c.copyBack(out)
	}
	if source.Result != "" {
		b.create(b.variable(source.Result), whole(c.source(c.callee.Result)))
		b.lastResult, b.lastResultCall = source.Result, site
	}
	if len(c.callee.ProgramExit) > 0 {
		current := b.current
		b.promises(b.subject.sub.GetProgramExit())
		b.current = current
	}
	if c.callee.NoReturn {
		c.neverReturn(hasOutputs && len(c.callee.ProgramExit) == 0)
	}
}

func (c *call) passArguments(args []*pb.Call_Argument) (outputs []output) {
	for i, arg := range args {
		formal := c.unit.object(c.callee.Params[i])
		t := c.unit.Type(formal.Type)
		switch {
		case formal.Kind != pb.Object_OUT:
			c.passIn(formal.Id, arg.Value)
		case hasShape(t):
			c.addInput(formal.Id, c.shape(effects.ShapeSource(arg)))
		}
		if formal.Kind != pb.Object_IN {
			out := output{formal: formal, actual: c.locateTarget(arg.Path), copyBack: arg.CopyBack}
			if effects.IsView(t, c.unit.Type(arg.Path.GetType())) {
				out.view = t
			}
			outputs = append(outputs, out)
		} else if isDesignator(formal) && arg.CopyBack != nil && arg.Path != nil {
			l := c.locateTarget(arg.Path)
			l.partial, l.irregular = true, true
			outputs = append(outputs, output{formal: formal, actual: l})
		}
	}
	actuals := paths(args)
	if c.callee.Indirect {
		actuals = []*pb.Expr{args[len(args)-1].Value}
	}
	c.finishInputs(args, actuals)
	return outputs
}

func paths(args []*pb.Call_Argument) []*pb.Expr {
	list := make([]*pb.Expr, len(args))
	for i, arg := range args {
		list[i] = arg.Path
	}
	return list
}

func (c *call) copyBack(out output) {
	if r := c.told.About(out.formal.Id); r != nil {
		c.copyBackParts(out, r)
		return
	}
	v := whole(c.source(out.formal.Id))
	if out.view != nil {
		c.storeView(out.actual, out.view, v)
		return
	}
	if out.copyBack != nil {
		v = c.with(pb.Expr_IT, "", v, out.copyBack)
	}
	c.store(out.actual, v)
}

// raise adds the path on which the callee propagates an exception. An actual is
// then unchanged if passed by copy, written if passed by reference, and
// otherwise not to be relied on (SPARK RM 6.1.9).
func (c *call) raise(raised exceptions, outputs []output) {
	b, inputs := c.builder, c.graph.Union(c.all...)
	choice := b.branch(inputs)
	b.current.effects = append(b.current.effects, choice)
	before := b.advance()
	b.nesting++
	for _, out := range outputs {
		switch t := b.unit.Type(out.formal.Type); {
		case t.GetByReference() || out.formal.Aliased || isDesignator(out.formal):
			c.copyBack(out)
		case !isByCopy(t):
			b.erase(out.actual)
		}
	}
	b.nesting--
	b.propagate(raised, inputs)
	b.follow(before)
}

// erase leaves a location uninitialized, but for its bounds and discriminants.
func (b *builder) erase(l location) {
	for _, leaf := range l.part.leaves() {
		if !leaf.preserved && !leaf.constrained {
			b.graph.Write(b.at, leaf.slot, pdg.Erase, 0)
		}
	}
}

// neverReturn ends the path. A callee with outputs is taken to run for ever, and
// one without to signal an error, which proof must rule out.
func (c *call) neverReturn(hasOutputs bool) {
	if hasOutputs {
		c.link(target{block: c.exceptional})
	}
	c.at = pdg.Nowhere
}
