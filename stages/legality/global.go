package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// globalMode is a mode selector, in lower case.
type globalMode string

const (
	inputMode   globalMode = "input"
	outputMode  globalMode = "output"
	inOutMode   globalMode = "in_out"
	proofInMode globalMode = "proof_in"
)

func (m globalMode) reads() bool  { return m == inputMode || m == inOutMode }
func (m globalMode) writes() bool { return m == outputMode || m == inOutMode }

type globalItem struct {
	node   syntax.Expr
	entity *entity.Entity // nil unless the item names an entire entity
	mode   globalMode
}

func (c *checker) globalItems(a *entity.Aspect) []globalItem {
	var items []globalItem
	add := func(list syntax.Expr, mode globalMode) {
		for _, name := range listOf(list) {
			items = append(items, globalItem{name, c.entireEntity(name), mode})
		}
	}
	moded := associationsOf(a.Value)
	if len(moded) == 0 || len(moded[0].Choices) == 0 {
		add(a.Value, inputMode)
		return items
	}
	for _, list := range moded {
		add(list.Value, globalMode(choiceKey(list)))
	}
	return items
}

// covering returns the item that is e or a state that e is a constituent of, or nil.
func (c *checker) covering(items []globalItem, e *entity.Entity) *globalItem {
	for ; e != nil; e = c.encapsulator(e) {
		if i := slices.IndexFunc(items, func(item globalItem) bool { return item.entity == e }); i >= 0 {
			return &items[i]
		}
	}
	return nil
}

// global enforces SPARK RM 6.1.4(7 to 13) on a Global or Refined_Global.
func (w *walker) global(e *entity.Entity, a *entity.Aspect) {
	w.modeSelectors(a)
	w.refines(e, a, "global")
	items := w.globalItems(a)
	for i, item := range items {
		if !w.flowItem(e, a, item.node) {
			continue
		}
		switch {
		case slices.Contains(e.Params, item.entity):
			w.reject(item.node, rules.FlowContractForm, "%q is a parameter of %q, not a global", item.entity.Name, e.Name)
		case slices.ContainsFunc(items[:i], func(other globalItem) bool { return other.entity == item.entity }):
			if !inInstance(item.node) {
				w.reject(item.node, rules.FlowContractForm, "%q is already named in this contract", item.entity.Name)
			}
		case w.covering(items, w.encapsulator(item.entity)) != nil && w.encapsulator(item.entity).Kind == entity.State:
			w.reject(item.node, rules.FlowContractForm, "%q is part of a state that this contract also names", item.entity.Name)
		case item.mode.writes():
			w.globalOutput(e, item)
		}
	}
}

func (w *walker) modeSelectors(a *entity.Aspect) {
	lists := associationsOf(a.Value)
	for i, list := range lists {
		switch mode := globalMode(choiceKey(list)); {
		case len(list.Choices) == 0 && len(lists[0].Choices) == 0:
		case !mode.reads() && !mode.writes() && mode != proofInMode:
			w.reject(list, rules.FlowContractForm, "the mode of a global is Input, Output, In_Out or Proof_In")
		case slices.ContainsFunc(lists[:i], func(other *syntax.Assoc) bool { return choiceKey(other) == string(mode) }):
			w.reject(list, rules.FlowContractForm, "mode %s is given twice", syntax.Text(list.Choices[0]))
		}
	}
}

// refines enforces SPARK RM 7.2.4(2) and 7.2.5(2) if a is a refinement of the named aspect.
func (w *walker) refines(e *entity.Entity, a *entity.Aspect, name string) {
	if a.Name != name && e.Aspect(name) == nil && e.Aspect("depends") == nil {
		w.reject(a.Node, rules.FlowContractForm, "the declaration of %q has no contract for %s to refine", e.Name, aspectName(a))
	}
}

// flowItem checks that a name in a flow contract of e denotes an entire object or state, and reports whether it does.
func (w *walker) flowItem(e *entity.Entity, a *entity.Aspect, x syntax.Expr) bool {
	item := w.entireEntity(x)
	switch {
	case item == nil && inInstance(x):
	case item == nil || !item.IsObject() && item.Kind != entity.State && !isConcurrent(item.Type):
		w.reject(x, rules.FlowContractForm, "%s is not an entire object or an abstract state", syntax.Text(x))
	case item.Kind == entity.State && w.seesRefinement(e, a, item):
		w.reject(x, rules.FlowContractForm, "the refinement of %q is visible here, so name its constituents", item.Name)
	default:
		return true
	}
	return false
}

// seesRefinement reports whether an aspect of e is within the package body that gives a state its constituents.
func (c *checker) seesRefinement(e *entity.Entity, a *entity.Aspect, state *entity.Entity) bool {
	body := c.info.Completion(state.Scope)
	return body != nil && body.Node != nil && e.Within(state.Scope) && len(c.constituents(state)) > 0 &&
		a.Node.Header().Tree == body.Node.Header().Tree && a.Node.Header().ID > body.Node.Header().ID
}

func (w *walker) globalOutput(e *entity.Entity, item globalItem) {
	object := item.entity
	switch {
	case !w.mayHaveOutputs(e):
		w.violate(item.node, rules.SideEffectUse, "function %q needs Side_Effects to have the output %q", e.Name, object.Name)
	case w.isReadOnly(object):
		w.reject(item.node, rules.FlowContractForm, "%q is constant, so it cannot be an output", object.Name)
	}
	for outer := enclosingSubprogram(e.Scope); outer != nil && !object.Within(outer); outer = enclosingSubprogram(outer.Scope) {
		if global := outer.Aspect("global"); global != nil {
			if given := w.covering(w.globalItems(global), object); given != nil && given.mode == inputMode {
				w.reject(item.node, rules.FlowContractForm, "%q is only an input of the enclosing %q", object.Name, outer.Name)
			}
		}
	}
}

func (c *checker) isReadOnly(e *entity.Entity) bool {
	constant := e.Kind == entity.Constant || e.Kind == entity.Discriminant || e.Kind == entity.Parameter && e.Mode == syntax.In
	return constant && !c.isWritableHandle(e) && !isAccessToVariable(e.Type)
}

// initializes enforces SPARK RM 7.1.5(2 to 4).
func (w *walker) initializes(pkg *entity.Entity, a *entity.Aspect) {
	items := associationsOf(a.Value)
	if items == nil {
		for _, name := range listOf(a.Value) {
			items = append(items, &syntax.Assoc{Value: name})
		}
	}
	var seen []*entity.Entity
	for _, item := range items {
		name := item.Value
		if len(item.Choices) > 0 {
			name = item.Choices[0]
			w.initializationInputs(pkg, a, listOf(item.Value))
		}
		switch e := w.info.Entity(name); {
		case !w.flowItem(pkg, a, name):
		case !e.Within(pkg) || e.Part == entity.Body:
			w.reject(name, rules.FlowContractForm, "%q is not declared by %q, so that cannot initialize it", e.Name, pkg.Name)
		case slices.Contains(seen, e):
			w.reject(name, rules.FlowContractForm, "%q is already named in this contract", e.Name)
		default:
			seen = append(seen, e)
		}
	}
}

func (w *walker) initializationInputs(pkg *entity.Entity, a *entity.Aspect, inputs []syntax.Expr) {
	w.distinctItems(inputs)
	for _, input := range inputs {
		if e := w.info.Entity(input); w.flowItem(pkg, a, input) && e.Scope == pkg && e.Part != entity.Formal {
			w.reject(input, rules.FlowContractForm, "%q is declared by %q, so it cannot be an input of its elaboration", e.Name, pkg.Name)
		}
	}
}

func (w *walker) distinctItems(names []syntax.Expr) {
	for i, name := range names {
		e := w.entireEntity(name)
		if e != nil && !inInstance(name) && slices.ContainsFunc(names[:i], func(x syntax.Expr) bool { return w.entireEntity(x) == e }) {
			w.reject(name, rules.FlowContractForm, "%q is already named in this list", e.Name)
		}
	}
}
