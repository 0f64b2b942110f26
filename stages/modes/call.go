package modes

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

// call restates a callee's items in the terms of its caller, before the call (R22).
type call struct {
	*body
	callee *pb.Subprogram
	args   []*pb.Call_Argument // without checks
	told   Told
}

func (b *body) newCall(id string, args []*pb.Call_Argument) *call {
	c := &call{body: b, callee: b.unit.Subprogram(id)}
	c.told = ToCaller(b.view, c.callee, b.scope)
	for _, arg := range args {
		c.args = append(c.args, &pb.Call_Argument{Value: ir.Unchecked(arg.Value), Path: ir.Unchecked(arg.Path), CopyBack: arg.CopyBack})
	}
	return c
}

func (c *call) globals() []effects.Global { return c.view.Globals(c.callee.GetId(), c.scope) }

func (c *call) withActuals(e *pb.Expr) *pb.Expr {
	return ir.Rewrite(e, func(e *pb.Expr) *pb.Expr {
		if i := slices.Index(c.callee.Params, e.Name); e.Op == pb.Expr_VAR && i >= 0 && i < len(c.args) {
			return c.args[i].Value
		}
		return nil
	})
}

// restate returns the regions of some items, all about what the caller knows as whole.
func (c *call) restate(items []*pb.Item, whole region) []region {
	var regions []region
	for _, item := range items {
		r := whole
		if path := c.withActuals(item.Path); item.Path.Op != pb.Expr_VAR && ir.Root(path) == whole.root {
			r = regionOf(c.unit, path)
		} else if item.Path.Op != pb.Expr_VAR {
			r.partly = true // a conversion stands between the indexes of the two
		}
		if item.Condition != nil {
			r.when = c.withActuals(item.Condition)
		}
		regions = append(regions, r)
	}
	return regions
}

// reads is allReads for the inputs that are wanted. Nil wants them all.
func (c *call) reads(passes test, wanted func(id string) bool) *pb.Expr {
	var all []*pb.Expr
	add := func(r *Refinement, whole region) {
		for _, part := range c.restate(r.Reads, whole) {
			all = append(all, implies(part.when, passes(part)))
		}
	}
	for i, arg := range c.args {
		formal := c.view.Object(c.callee.Params[i])
		switch r := c.told.About(formal.Id); {
		case wanted != nil && !wanted(formal.Id):
		case formal.Kind == pb.Object_OUT:
			all = append(all, c.shapeReads(effects.ShapeSource(arg), passes))
		case r != nil && ir.Root(arg.Value) != "":
			all = append(all, c.shapeReads(arg.Value, passes))
			add(r, regionOf(c.unit, arg.Value))
		default:
			all = append(all, c.body.reads(arg.Value, passes))
		}
		if ir.Root(arg.Path) != "" {
			all = append(all, c.indexReads(arg.Path, passes))
		}
	}
	for _, g := range c.globals() {
		switch r := c.told.About(g.ID); {
		case wanted != nil && !wanted(g.ID), g.Mode == effects.ProofIn:
		case g.Mode == effects.Output:
			all = append(all, passes(region{root: g.ID, shape: true}))
		case r != nil:
			all = append(all, passes(region{root: g.ID, shape: true}))
			add(r, entire(g.ID))
		default:
			all = append(all, passes(entire(g.ID)))
		}
	}
	return ir.And(all...)
}

func (c *call) writes() []region {
	var all []region
	c.outputs(func(_ string, regions []region) { all = append(all, regions...) })
	return all
}

// outputs visits each parameter or global that the call may write, with what it writes there.
func (c *call) outputs(visit func(id string, regions []region)) {
	for i, arg := range c.args {
		if arg.CopyBack == nil || ir.Root(arg.Path) == "" {
			continue
		}
		formal, actual := c.view.Object(c.callee.Params[i]), regionOf(c.unit, arg.Path)
		actual.partly = actual.partly || effects.IsView(c.unit.Type(formal.Type), c.unit.Type(arg.Path.Type))
		visit(formal.Id, c.written(formal.Id, actual, formal.Kind == pb.Object_OUT))
	}
	for _, g := range c.globals() {
		if g.Mode.Writes() {
			visit(g.ID, c.written(g.ID, entire(g.ID), g.Mode == effects.Output))
		}
	}
}

func (c *call) written(id string, whole region, isOutput bool) []region {
	r := c.told.About(id)
	if r == nil {
		whole.partly = whole.partly || !isOutput
		return []region{whole}
	}
	regions := c.restate(r.Writes, whole)
	for i, item := range r.Writes {
		regions[i].partly = regions[i].partly || whole.partly || !slices.Contains(r.Fills, item)
	}
	if c.view.Object(id).Kind == pb.Object_OUT && slices.Contains(c.callee.Params, id) {
		regions = append(regions, partly(whole)) // R27
	}
	return regions
}

// importsOf returns the test for the inputs on which an output depends, or nil if that is all of them.
func (c *call) importsOf(output string) func(id string) bool {
	names := func(items []*pb.Item, id string) bool {
		for ; id != ""; id = c.view.PartOf(id) {
			if len(within(id, items)) > 0 {
				return true
			}
		}
		return false
	}
	var imports []*pb.Item
	found := false
	for _, clause := range c.callee.GetDepends().GetClauses() {
		if names(clause.Outputs, output) {
			imports, found = append(imports, clause.Inputs...), true
			if clause.Self || slices.ContainsFunc(clause.Outputs, IsRefined) {
				imports = append(imports, clause.Outputs...)
			}
		}
	}
	if !found || c.callee.ConcurrentType != "" {
		return nil
	}
	return func(id string) bool { return names(imports, id) }
}
