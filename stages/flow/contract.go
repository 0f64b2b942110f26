package flow

import (
	"slices"
	"sparkcheck/stages/modes"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

// item is an object or state where a contract names it.
type item struct {
	id    string
	place *pb.Place
	// The record components that it selects, before any index.
	fields []string
	// An import that the contract allows without listing it (R28, SUB-37 in docs/draft.md).
	optional bool
}

// relation is a Depends or Initializes aspect, with a clause for each output.
type relation struct {
	outputs  []string
	clauses  map[string]*clause
	unused   []item // the inputs of the null clause
	isUnused map[string]bool
	inputs   map[string]item
	// If any item is a part, a clause for each export as it is written.
	parts []*clause
}

type clause struct {
	output item
	inputs []item
}

func itemOf(source *pb.Item) item {
	fields, _ := modes.Fields(source)
	return item{id: ir.Root(source.Path), place: source.Place, fields: fields, optional: source.Implied}
}

// relation reads an aspect, which may be nil.
func (u *unit) relation(source *pb.DependsContract) *relation {
	if r := u.relations[source]; r != nil {
		return r
	}
	r := &relation{clauses: map[string]*clause{}, inputs: map[string]item{}, isUnused: map[string]bool{}}
	for _, c := range source.GetClauses() {
		var inputs []item
		for _, input := range c.Inputs {
			inputs = append(inputs, itemOf(input))
			r.inputs[itemOf(input).id] = itemOf(input)
			if len(c.Outputs) == 0 {
				r.unused, r.isUnused[itemOf(input).id] = append(r.unused, itemOf(input)), true
			}
		}
		for _, output := range c.Outputs {
			r.add(itemOf(output), inputs, c.Self)
			if modes.IsRefined(output) {
				r.add(itemOf(output), []item{{id: ir.Root(output.Path), place: output.Place, optional: true}}, false)
				r.inputs[ir.Root(output.Path)] = itemOf(output)
			}
		}
	}
	r.parts = partClauses(source)
	u.relations[source] = r
	return r
}

func (r *relation) add(output item, inputs []item, self bool) {
	c := r.clauses[output.id]
	if c == nil {
		c = &clause{output: output}
		r.outputs, r.clauses[output.id] = append(r.outputs, output.id), c
	}
	c.inputs = append(c.inputs, inputs...)
	if self && !slices.ContainsFunc(inputs, func(i item) bool { return i.id == output.id && !i.optional && i.fields == nil }) {
		c.inputs, r.inputs[output.id] = append(c.inputs, output), output
	}
}

// global is an item of a Global aspect, written or derived from Depends.
type global struct {
	item
	mode effects.Mode
}

// contract is the globals that a body must respect.
type contract struct {
	aspect string
	place  *pb.Place
	items  []*global
	byID   map[string]*global
	// It names a state of several visible constituents without saying which are
	// used, so its findings are about the aspect rather than about a statement.
	loose bool
}

func newContract(aspect string, place *pb.Place) *contract {
	return &contract{aspect: aspect, place: place, byID: map[string]*global{}}
}

// add gives an object its effective mode, from those of its items (SUB-10, SUB-14 in docs/draft.md).
func (c *contract) add(i item, mode effects.Mode) {
	switch g := c.byID[i.id]; {
	case g == nil:
		c.byID[i.id] = &global{i, mode}
		c.items = append(c.items, c.byID[i.id])
	case mode != g.mode && mode != effects.ProofIn:
		g.mode = effects.InOut
	}
}

// covering returns the item that names an object or a state around it, or nil.
func (c *contract) covering(u *unit, id string) *global {
	key, _ := enclosing(u, id, c.byID)
	return c.byID[key]
}

func globalContract(aspect string, source *pb.GlobalContract) *contract {
	c := newContract(aspect, source.Place)
	for mode, items := range [][]*pb.Item{
		effects.Input: source.Inputs, effects.Output: source.Outputs, effects.InOut: source.InOuts, effects.ProofIn: source.ProofIns,
	} {
		for _, i := range items {
			if effects.Mode(mode) == effects.Output && modes.IsRefined(i) {
				c.add(itemOf(i), effects.InOut)
			} else {
				c.add(itemOf(i), effects.Mode(mode))
			}
		}
	}
	return c
}

// derivedContract returns the globals that a Depends aspect implies (SPARK RM 6.1.5).
func (u *unit) derivedContract(aspect string, sub *pb.Subprogram, source *pb.DependsContract) *contract {
	c, r := newContract(aspect, source.Place), u.relation(source)
	for _, clause := range source.Clauses {
		for _, source := range slices.Concat(clause.Outputs, clause.Inputs) {
			i := item{id: itemOf(source).id, place: sub.Place}
			_, isInput := r.inputs[i.id]
			switch {
			case i.id == sub.Result || slices.Contains(sub.Params, i.id):
			case r.clauses[i.id] == nil:
				c.add(i, effects.Input)
			case isInput:
				c.add(i, effects.InOut)
			default:
				c.add(i, effects.Output)
			}
		}
	}
	return c
}

// abstractContract returns the globals that a declaration states, or nil.
func (u *unit) abstractContract(sub *pb.Subprogram) *contract {
	if sub.Global != nil {
		return globalContract("Global", sub.Global)
	}
	if sub.Depends != nil {
		return u.derivedContract("Depends", sub, sub.Depends)
	}
	if _, pure := u.view.Declared(sub.Id); pure && sub.RefinedGlobal == nil && sub.RefinedDepends == nil {
		return newContract("implicit Global", sub.Place)
	}
	return nil
}

// bodyContract returns the globals that a body must respect, or nil.
func (u *unit) bodyContract(sub *pb.Subprogram) *contract {
	if sub.RefinedGlobal != nil {
		return globalContract("Refined_Global", sub.RefinedGlobal)
	}
	if sub.RefinedDepends != nil {
		c := u.derivedContract("Refined_Depends", sub, sub.RefinedDepends)
		for _, i := range sub.Global.GetProofIns() {
			c.add(itemOf(i), effects.ProofIn)
		}
		return c
	}
	c := u.abstractContract(sub)
	if c != nil {
		c.loose = slices.ContainsFunc(c.items, func(g *global) bool {
			return g.mode != effects.Output && len(u.view.Expand(g.id, ir.Inside(sub.Id))) > 1
		})
	}
	return c
}

// contractItems returns every item of a subprogram's flow contracts.
func contractItems(sub *pb.Subprogram) []*pb.Item {
	var items []*pb.Item
	for _, g := range []*pb.GlobalContract{sub.Global, sub.RefinedGlobal} {
		items = slices.Concat(items, g.GetInputs(), g.GetInOuts(), g.GetOutputs(), g.GetProofIns())
	}
	return slices.Concat(items, relationItems(sub.Depends), relationItems(sub.RefinedDepends))
}

func relationItems(source *pb.DependsContract) []*pb.Item {
	var items []*pb.Item
	for _, c := range source.GetClauses() {
		items = append(append(items, c.Outputs...), c.Inputs...)
	}
	return items
}
