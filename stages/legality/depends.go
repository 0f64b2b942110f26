package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// relation is the names in a Depends, by role. A function stands for its result.
type relation struct {
	inputs, outputs []*entity.Entity
}

// depends enforces SPARK RM 6.1.5(3, 7 to 15) on a Depends or Refined_Depends.
func (w *walker) depends(e *entity.Entity, a *entity.Aspect) {
	w.refines(e, a, "depends")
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
	outputs, inputs := listOf(clause.Choices[0]), listOf(value)
	switch {
	case len(outputs) == 0 && !last:
		d.reject(clause, rules.FlowContractForm, "the clause for null must be the last")
	case len(outputs) == 0 && len(inputs) == 0:
		d.reject(clause, rules.FlowContractForm, "the clause for null needs inputs")
	}
	for _, output := range outputs {
		if e := d.output(output); e != nil && self && e != d.subject {
			d.input(output, false)
		}
	}
	d.distinctItems(inputs)
	for _, input := range inputs {
		d.input(input, len(outputs) == 0)
	}
}

func (d *dependsCheck) output(x syntax.Expr) *entity.Entity {
	e := d.subject
	if !is[*syntax.Attribute](x) {
		if !d.flowItem(d.subject, d.contract, x) {
			return nil
		}
		e = d.entireEntity(x)
		if !d.mayBeOutput(e) {
			d.reject(x, rules.FlowContractForm, "%q is not an output of %q", e.Name, d.subject.Name)
		}
	}
	if slices.Contains(d.outputs, e) && !inInstance(x) {
		d.reject(x, rules.FlowContractForm, "%s is already an output of this contract", syntax.Text(x))
	}
	d.outputs = append(d.outputs, e)
	return e
}

func (d *dependsCheck) input(x syntax.Expr, unused bool) {
	if !d.flowItem(d.subject, d.contract, x) {
		return
	}
	switch e := d.entireEntity(x); {
	case !d.mayBeInput(e):
		d.reject(x, rules.FlowContractForm, "%q is not an input of %q", e.Name, d.subject.Name)
	case unused && slices.Contains(d.inputs, e) && !inInstance(x):
		d.reject(x, rules.FlowContractForm, "an output depends on %q, so it cannot be in the clause for null", e.Name)
	default:
		d.inputs = append(d.inputs, e)
	}
}

// isImplicit reports whether e is the task or protected object that the subject is, or belongs to.
func (d *dependsCheck) isImplicit(e *entity.Entity) bool {
	return isConcurrent(e.Type) && isWithinUnit(d.subject, e) || e.Kind == entity.Discriminant
}

func (d *dependsCheck) mayBeOutput(e *entity.Entity) bool {
	if slices.Contains(d.subject.Params, e) {
		return !d.isReadOnly(e)
	}
	item := d.covering(d.globals, e)
	return d.isImplicit(e) || !d.hasGlobal && !d.isReadOnly(e) || item != nil && item.mode.writes()
}

func (d *dependsCheck) mayBeInput(e *entity.Entity) bool {
	if slices.Contains(d.subject.Params, e) {
		return e.Mode != syntax.Out || carriesBounds(e.Type)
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
		d.require(p, p.Mode != syntax.Out, p.Mode != syntax.In)
	}
	for _, item := range d.globals {
		if item.entity != nil {
			d.require(item.entity, item.mode.reads(), item.mode.writes())
		}
	}
	if d.subject.Kind == entity.Function && !slices.Contains(d.outputs, d.subject) {
		d.reject(d.contract.Node, rules.FlowContractForm, "%s does not name the result of %q", aspectName(d.contract), d.subject.Name)
	}
	if unit := d.subject.Scope; isProtectedOperation(d.subject) && !slices.ContainsFunc(d.inputs, d.isImplicit) {
		d.reject(d.contract.Node, rules.FlowContractForm, "%s does not name %q, the current instance, as an input", aspectName(d.contract), unit.Name)
	}
}

func (d *dependsCheck) require(e *entity.Entity, input, output bool) {
	if input && !slices.Contains(d.inputs, e) {
		d.reject(d.contract.Node, rules.FlowContractForm,
			"%s does not name the input %q; add \"null => %s\" if nothing depends on it", aspectName(d.contract), e.Name, e.Name)
	}
	if output && !slices.Contains(d.outputs, e) {
		d.reject(d.contract.Node, rules.FlowContractForm, "%s does not name the output %q", aspectName(d.contract), e.Name)
	}
}
