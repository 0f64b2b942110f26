package program

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

// Contracts returns, as Ada text, the flow contracts that a unit's subprograms
// and packages leave out. For a subprogram or package, depends gives the inputs of each
// output, with those of no output under "", or nil if they are not known.
func Contracts(unit *ir.Unit, view *effects.View, depends func(id string) map[string][]string) string {
	c := &contractWriter{unit: unit, view: view}
	for _, p := range unit.Packages {
		if p.Own && p.Initializes == nil && p.GenericUnit == "" {
			c.initializes(p, depends(p.Id))
		}
	}
	for _, sub := range unit.Subprograms {
		if sub.Own && !sub.InInstance && !sub.Synthetic && sub.Body.GetStatus() != pb.Code_ABSENT {
			c.subprogram(sub, depends(sub.Id))
		}
	}
	return c.text.String()
}

type contractWriter struct {
	text strings.Builder
	unit *ir.Unit
	view *effects.View

	// For the declaration being written:
	scope  *pb.Scope
	hidden []string
}

// entry writes the aspects of one declaration or body.
func (c *contractWriter) entry(title string, aspects []string) {
	if len(aspects) > 0 {
		fmt.Fprintf(&c.text, "--  %s\n", title)
		for _, name := range c.hidden {
			fmt.Fprintf(&c.text, "--  %s is not visible here: make it part of an abstract state\n", name)
		}
		fmt.Fprintf(&c.text, "with\n  %s\n\n", strings.Join(aspects, ",\n  "))
	}
	c.hidden = nil
}

func (c *contractWriter) skipped(title, id string) bool {
	why := c.view.Skipped(id)
	if why != "" {
		fmt.Fprintf(&c.text, "--  %s\n--  nothing can be generated: %s\n\n", title, why)
	}
	return why != ""
}

func (c *contractWriter) initializes(p *pb.Package, depends map[string][]string) {
	title := "package " + effects.Qualified(c.unit, p.Scope, p.Name)
	if c.skipped(title, p.Id) {
		return
	}
	c.scope = &pb.Scope{Owner: p.Id}
	outputs, inputs := c.view.Initializes(p.Id, p.Scope)
	exact := map[string][]string{}
	for output, sources := range depends {
		state := c.view.Project(output, c.scope)
		for _, source := range sources {
			if source = c.view.Project(source, c.scope); source != state {
				exact[state] = append(exact[state], source)
			}
		}
	}
	var items []string
	for _, id := range outputs {
		if depends != nil {
			inputs = exact[id]
		}
		if o := c.view.Object(id); c.view.Sees(o.Scope, c.scope) && !o.GenericFormal {
			item := c.name(id)
			if len(inputs) > 0 {
				item += " => " + c.list(inputs)
			}
			items = append(items, item)
		}
	}
	if len(items) > 0 {
		c.entry(title, []string{aggregate("Initializes", items)})
	}
}

func (c *contractWriter) subprogram(sub *pb.Subprogram, depends map[string][]string) {
	title := c.title(sub)
	if c.skipped(title, sub.Id) {
		return
	}
	c.scope = sub.Scope
	abstract := c.view.Abstract(sub.Id)
	var aspects []string
	if sub.Global == nil {
		aspects = append(aspects, c.global("Global", abstract))
	}
	if sub.Depends == nil && depends != nil {
		aspects = append(aspects, c.depends("Depends", c.abstracted(depends, abstract)))
	}
	if sub.Result == "" && sub.ConcurrentType == "" && sub.AlwaysTerminates == nil && c.view.Termination(sub.Id) == pb.Termination_TERMINATES {
		aspects = append(aspects, "Always_Terminates")
	}
	c.entry(title, aspects)
	c.refinement(sub, abstract, depends)
}

func (c *contractWriter) refinement(sub *pb.Subprogram, abstract []effects.Global, depends map[string][]string) {
	c.scope = ir.Inside(sub.Id)
	refined, known := c.view.Generated(sub.Id)
	isRefined := func(g effects.Global) bool { return !slices.Equal(c.view.Expand(g.ID, c.scope), []string{g.ID}) }
	if !known || !slices.ContainsFunc(abstract, isRefined) {
		return
	}
	var aspects []string
	if sub.RefinedGlobal == nil {
		aspects = append(aspects, c.global("Refined_Global", refined))
	}
	if sub.RefinedDepends == nil && depends != nil {
		aspects = append(aspects, c.depends("Refined_Depends", depends))
	}
	c.entry("body of "+c.title(sub), aspects)
}

func (c *contractWriter) title(sub *pb.Subprogram) string {
	title := "procedure "
	if sub.Result != "" {
		title = "function "
	}
	title += effects.Qualified(c.unit, sub.Scope, sub.Name)
	var params []string
	for _, id := range sub.Params {
		params = append(params, c.view.Object(id).Name)
	}
	if len(params) > 0 {
		title += " (" + strings.Join(params, ", ") + ")"
	}
	return title
}

// abstracted restates dependencies in terms of the states that the declaration
// sees. One that is written in part depends on itself (SPARK RM 7.2.5).
func (c *contractWriter) abstracted(depends map[string][]string, globals []effects.Global) map[string][]string {
	result, used := map[string][]string{}, map[string]bool{}
	for _, output := range slices.Sorted(maps.Keys(depends)) {
		state := c.view.Project(output, c.scope)
		inputs := result[state]
		for _, input := range depends[output] {
			input = c.view.Project(input, c.scope)
			inputs, used[input] = append(inputs, input), used[input] || output != ""
		}
		result[state] = inputs
	}
	for _, g := range globals {
		parts := c.view.Expand(g.ID, &pb.Scope{Owner: c.view.Object(g.ID).Scope.GetOwner(), Part: pb.Scope_BODY})
		kept := slices.ContainsFunc(parts, func(id string) bool { _, written := depends[id]; return !written })
		if g.Mode == effects.InOut && kept {
			result[g.ID], used[g.ID] = append(result[g.ID], g.ID), true
		}
	}
	result[""] = slices.DeleteFunc(result[""], func(id string) bool { return used[id] })
	return result
}

func (c *contractWriter) global(aspect string, globals []effects.Global) string {
	var items []string
	for _, mode := range []effects.Mode{effects.Input, effects.InOut, effects.Output, effects.ProofIn} {
		var ids []string
		for _, g := range globals {
			if g.Mode == mode {
				ids = append(ids, g.ID)
			}
		}
		if len(ids) > 0 {
			items = append(items, fmt.Sprintf("%s => %s", mode, c.list(ids)))
		}
	}
	return aggregate(aspect, items)
}

func (c *contractWriter) depends(aspect string, depends map[string][]string) string {
	var items []string
	for _, output := range slices.Sorted(maps.Keys(depends)) {
		inputs, arrow := depends[output], "=>"
		if slices.Contains(inputs, output) {
			inputs, arrow = slices.DeleteFunc(slices.Clone(inputs), func(id string) bool { return id == output }), "=>+"
		}
		if output != "" {
			items = append(items, fmt.Sprintf("%s %s %s", c.name(output), arrow, c.list(inputs)))
		}
	}
	if len(depends[""]) > 0 {
		items = append(items, "null => "+c.list(depends[""]))
	}
	return aggregate(aspect, items)
}

// aggregate lays out an aspect with one item on each line.
func aggregate(aspect string, items []string) string {
	if len(items) == 0 {
		return aspect + " => null"
	}
	start := aspect + " => ("
	return start + strings.Join(items, ",\n  "+strings.Repeat(" ", len(start))) + ")"
}

func (c *contractWriter) list(ids []string) string {
	var names []string
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		names = append(names, c.name(id))
	}
	switch len(names) {
	case 0:
		return "null"
	case 1:
		return names[0]
	}
	return "(" + strings.Join(names, ", ") + ")"
}

func (c *contractWriter) name(id string) string {
	o := c.view.Object(id)
	owner := c.unit.Subprogram(o.Scope.GetOwner())
	switch {
	case o.Kind == pb.Object_RESULT:
		return owner.GetName() + "'Result"
	case slices.Contains(owner.GetParams(), id):
		return o.Name
	case !c.view.Sees(o.Scope, c.scope) || c.unit.Object(id) == nil && o.Scope.GetPart() != pb.Scope_VISIBLE:
		if name := c.view.Display(id); !slices.Contains(c.hidden, name) {
			c.hidden = append(c.hidden, name)
		}
	case c.unit.Within(c.scope, o.Scope.GetOwner()):
		return o.Name
	}
	return c.view.Display(id)
}
