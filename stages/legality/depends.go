package legality

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// relation is the items of a Depends, by role. A function stands for its result.
type relation struct {
	inputs, outputs []Item
}

func names(items []Item, e *entity.Entity) bool {
	return slices.ContainsFunc(items, func(item Item) bool { return item.Root == e })
}

// depends enforces SPARK RM 6.1.5(3, 7 to 15) on a Depends or Refined_Depends.
func (w *walker) depends(e *entity.Entity, a *entity.Aspect) {
	w.refines(e, a, "depends")
	w.givenOnce(e, a)
	clauses := associationsOf(a.Value)
	if clauses == nil && !is[*syntax.NullLit](syntax.Unparen(a.Value)) {
		w.reject(a.Node, rules.FlowContractForm, "%s is null or a list of clauses in parentheses", aspectName(a))
		return
	}
	var globals []globalItem
	global := e.Aspect("global")
	if a.Name == "depends" && global != nil {
		globals = w.globalItems(global)
	}
	d := dependsCheck{walker: w, subject: e, contract: a, globals: globals, hasGlobal: a.Name == "depends" && global != nil}
	if param := e.Aspect("param"); param != nil {
		d.formals = w.globalItems(param)
	}
	before := len(w.section.findings)
	for i, clause := range clauses {
		d.clause(clause, i == len(clauses)-1)
	}
	if len(w.section.findings) == before && !inInstance(a.Node) && !e.Abstract {
		d.complete()
	}
}

type dependsCheck struct {
	*walker
	relation
	subject   *entity.Entity
	contract  *entity.Aspect
	globals   []globalItem
	formals   []globalItem // those that Param refines
	selecting []Item       // what guards and indexes read
	hasGlobal bool
}

func (d *dependsCheck) clause(clause *syntax.Assoc, last bool) {
	if len(clause.Choices) != 1 {
		d.reject(clause, rules.FlowContractForm, "a dependency clause has the form Outputs => Inputs")
		return
	}
	value, self := clause.Value, false
	if plus, ok := value.(*syntax.Unary); ok && plus.Op == "+" {
		value, self = plus.X, true
	}
	outputs, inputs := d.items(clause.Choices[0]), d.items(value)
	switch {
	case len(outputs) == 0 && !last:
		d.reject(clause, rules.FlowContractForm, "the clause for null must be the last")
	case len(outputs) == 0 && len(inputs) == 0:
		d.reject(clause, rules.FlowContractForm, "the clause for null needs inputs")
	}
	for _, output := range outputs {
		if d.output(output) && self {
			output.stream = strings.Replace(output.stream, "output", "input", 1)
			d.input(output, false)
		}
	}
	d.guardForm(value, true)
	d.distinctItems(inputs)
	for _, input := range inputs {
		d.input(input, len(outputs) == 0)
	}
	for _, selector := range slices.Concat(d.selectorsOf(clause.Choices[0]), d.selectorsOf(value)) {
		d.selectorInputs(selector)
	}
}

// output reports whether an item is an object or state that can be an output.
func (d *dependsCheck) output(item Item) bool {
	attribute, _ := item.Node.(*syntax.Attribute)
	isResult := attribute != nil && attribute.Name.Key == "result"
	switch {
	case item.choice != nil:
		d.reject(item.Node, rules.FlowContractForm, "only the inputs of a clause can be guarded")
		return false
	case isResult:
		item.Root = d.subject
	case !d.flowItem(d.subject, d.contract, item) || !d.streamUse(item, false, true):
		return false
	case !d.mayBeOutput(item):
		d.reject(item.Node, rules.FlowContractForm, "%q is not an output of %q", item.text(), d.subject.Name)
	}
	if slices.ContainsFunc(d.outputs, item.overlaps) && !inInstance(item.Node) {
		d.reject(item.Node, rules.FlowContractForm, "%s is already an output of this contract", item.text())
	}
	d.outputs = append(d.outputs, item)
	return !isResult
}

func (d *dependsCheck) input(item Item, unused bool) {
	switch {
	case !d.flowItem(d.subject, d.contract, item) || !d.streamUse(item, true, false):
	case !d.mayBeInput(item.Root):
		d.reject(item.Node, rules.FlowContractForm, "%q is not an input of %q", item.Root.Name, d.subject.Name)
	case unused && slices.ContainsFunc(d.inputs, item.overlaps) && !inInstance(item.Node):
		d.reject(item.Node, rules.FlowContractForm, "an output depends on %q, so it cannot be in the clause for null", item.text())
	default:
		d.inputs = append(d.inputs, item)
	}
}

// selectorInputs enforces SUB-37 on a guard or an index.
func (d *dependsCheck) selectorInputs(x syntax.Expr) {
	d.unevaluated(d.contract, x)
	d.selecting = append(d.selecting, d.importsOf(x)...)
	for _, read := range d.variablesIn(x) {
		if !read.boundsOnly && !d.isReadOnly(read.Root) && (!d.mayBeInput(read.Root) || d.isFormal(read.Root) && read.Root.Mode == syntax.Out) {
			d.reject(read.Node, rules.FlowContractForm, "a guard or index can read only inputs, and %q is no input of %q", read.Root.Name, d.subject.Name)
		}
	}
}

func (d *dependsCheck) isFormal(e *entity.Entity) bool { return slices.Contains(d.subject.Params, e) }

// formal returns the effective mode of a parameter (SUB-14).
func (d *dependsCheck) formal(p *entity.Entity) globalItem {
	if refined := d.covering(d.formals, p); refined != nil && p.Mode == syntax.InOut {
		return *refined
	}
	return globalItem{entity: p, mode: [...]globalMode{syntax.In: inputMode, syntax.InOut: inOutMode, syntax.Out: outputMode}[p.Mode]}
}

// isImplicit reports whether e is the task or protected object that the subject is, or belongs to.
func (d *dependsCheck) isImplicit(e *entity.Entity) bool {
	return isConcurrent(e.Type) && isWithinUnit(d.subject, e) || e.Kind == entity.Discriminant
}

func (d *dependsCheck) mayBeOutput(output Item) bool {
	e := output.Root
	if d.isFormal(e) {
		return !d.isReadOnly(e) && (e.Mode == syntax.In || d.formal(e).mode.writes())
	}
	item := d.covering(d.globals, e)
	return d.isImplicit(e) || !d.hasGlobal && !d.isReadOnly(e) || item != nil && item.mode.writes()
}

func (d *dependsCheck) mayBeInput(e *entity.Entity) bool {
	if d.isFormal(e) {
		return d.formal(e).mode.reads() || carriesBounds(e.Type)
	}
	item := d.covering(d.globals, e)
	return d.isImplicit(e) || !d.hasGlobal || item != nil && (item.mode.reads() || item.mode == outputMode && carriesBounds(e.Type))
}

// carriesBounds reports whether an output of this type brings in bounds, discriminants or a tag (SPARK RM 6.1.5(5)).
func carriesBounds(t *entity.Type) bool {
	switch t.Class() {
	case entity.InvalidType:
		return false
	case entity.Array:
		return t.IndexConstraint() == nil
	case entity.Opaque:
		return true
	}
	return t.IsTagged() || len(t.Discriminants()) > 0 && t.DiscriminantConstraint() == nil ||
		slices.ContainsFunc(t.Components(), func(c *entity.Entity) bool { return carriesBounds(c.Type) })
}

// complete checks that the contract names every input and output.
func (d *dependsCheck) complete() {
	for _, p := range d.subject.Params {
		d.require(d.formal(p))
	}
	for _, item := range d.globals {
		d.require(item)
	}
	if d.subject.Kind == entity.Function && !names(d.outputs, d.subject) {
		d.reject(d.contract.Node, rules.FlowContractForm, "%s does not name the result of %q", aspectName(d.contract), d.subject.Name)
	}
	isInstance := func(item Item) bool { return d.isImplicit(item.Root) }
	if unit := d.subject.Scope; isProtectedOperation(d.subject) && !slices.ContainsFunc(d.inputs, isInstance) {
		d.reject(d.contract.Node, rules.FlowContractForm, "%s does not name %q, the current instance, as an input", aspectName(d.contract), unit.Name)
	}
}

func (d *dependsCheck) require(g globalItem) {
	e := g.entity
	// An object with a part that is an output is an input without saying so (R28).
	keepsRest := slices.ContainsFunc(d.outputs, func(item Item) bool { return item.Root == e && item.IsPart() })
	if g.mode.reads() && !g.guarded && !keepsRest && !names(d.inputs, e) && !names(d.selecting, e) {
		d.reject(d.contract.Node, rules.FlowContractForm,
			"%s does not name the input %q; add \"null => %s\" if nothing depends on it", aspectName(d.contract), e.Name, e.Name)
	}
	if g.mode.writes() && !names(d.outputs, e) {
		d.reject(d.contract.Node, rules.FlowContractForm, "%s does not name the output %q", aspectName(d.contract), e.Name)
	}
}

// distinctItems refuses an item that a list repeats (R20).
func (w *walker) distinctItems(items []Item) {
	for i, item := range items {
		repeats := func(other Item) bool { return item.same(other) && !item.excludes(other) }
		if item.Root != nil && !inInstance(item.Node) && slices.ContainsFunc(items[:i], repeats) {
			w.reject(item.Node, rules.FlowContractForm, "%q is already named in this list", item.text())
		}
	}
}
