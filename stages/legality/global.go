package legality

import (
	"cmp"
	"iter"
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

// globalItem is an object or state with its effective mode.
type globalItem struct {
	node   syntax.Expr // where it is first named
	entity *entity.Entity
	mode   globalMode
	// guarded is set for an output that may keep its value, and is in out for that reason alone.
	guarded bool
}

// modedItem is an item of a Global or Param with its selector.
type modedItem struct {
	Item
	mode globalMode
}

// modedLists yields each list of a Global or Param with its selector.
func modedLists(a *entity.Aspect) iter.Seq2[globalMode, syntax.Expr] {
	return func(yield func(globalMode, syntax.Expr) bool) {
		lists := associationsOf(a.Value)
		if len(lists) == 0 || len(lists[0].Choices) == 0 {
			yield(inputMode, a.Value)
			return
		}
		for _, list := range lists {
			if !yield(globalMode(choiceKey(list)), list.Value) {
				return
			}
		}
	}
}

func (c *checker) modedItems(a *entity.Aspect) []modedItem {
	var items []modedItem
	for mode, list := range modedLists(a) {
		listed := c.items(list)
		items = slices.Grow(items, len(listed))
		for _, item := range listed {
			items = append(items, modedItem{item, mode})
		}
	}
	return items
}

// globalItems returns each object or state that a Global or Param names, once (SUB-10, SUB-14).
func (c *checker) globalItems(a *entity.Aspect) []globalItem {
	var all []globalItem
	for _, item := range c.modedItems(a) {
		g := globalItem{node: item.Node, entity: item.Root, mode: item.mode}
		if item.mode == outputMode && (item.IsPart() || len(item.Guard) > 0) {
			g.mode, g.guarded = inOutMode, !item.IsPart()
		}
		switch i := slices.IndexFunc(all, func(other globalItem) bool { return other.entity == item.Root }); {
		case item.Root == nil:
		case i < 0:
			all = append(all, g)
		case all[i].mode.writes() || g.mode.writes():
			if all[i].mode != g.mode || all[i].guarded != g.guarded {
				all[i].mode, all[i].guarded = inOutMode, false
			}
		case g.mode == inputMode:
			all[i].mode = inputMode
		}
	}
	return all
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
	w.givenOnce(e, a)
	globals := w.globalItems(a)
	for _, item := range w.wellFormedItems(e, a) {
		switch state := w.encapsulator(item.Root); {
		case slices.Contains(e.Params, item.Root):
			w.reject(item.Node, rules.FlowContractForm, "%q is a parameter of %q, not a global", item.Root.Name, e.Name)
		case w.covering(globals, state) != nil && state.Kind == entity.State:
			w.reject(item.Node, rules.FlowContractForm, "%q is part of a state that this contract also names", item.Root.Name)
		case item.mode.writes():
			w.globalOutput(e, item.Item)
		}
	}
}

// param enforces SUB-21 to SUB-23.
func (w *walker) param(e *entity.Entity, a *entity.Aspect) {
	w.modeSelectors(a)
	w.givenOnce(e, a)
	if len(w.modedItems(a)) == 0 {
		w.reject(a.Node, rules.FlowContractForm, "Param cannot be null")
	}
	for _, item := range w.wellFormedItems(e, a) {
		switch formal := item.Root; {
		case !slices.Contains(e.Params, formal):
			w.reject(item.Node, rules.FlowContractForm, "%q is not a parameter of %q", formal.Name, e.Name)
		case item.mode == proofInMode:
			w.reject(item.Node, rules.FlowContractForm, "the mode of an item of Param is Input, Output or In_Out")
		case item.mode.reads() && formal.Mode == syntax.Out:
			w.reject(item.Node, rules.FlowContractForm, "%q has the mode out, so none of it is an input", formal.Name)
		case item.mode.writes() && formal.Mode == syntax.In:
			w.reject(item.Node, rules.FlowContractForm, "%q has the mode in, so none of it is an output", formal.Name)
		}
	}
}

// givenOnce refuses an aspect that a pragma repeats.
func (w *walker) givenOnce(e *entity.Entity, a *entity.Aspect) {
	if w.info.Aspect(e, a.Name) != a {
		w.reject(a.Node, rules.FlowContractForm, "%q already has this contract", e.Name)
	}
}

// wellFormedItems applies the rules that Global and Param share (SUB-8 to SUB-13), and returns the items that keep them.
func (w *walker) wellFormedItems(e *entity.Entity, a *entity.Aspect) []modedItem {
	var kept []modedItem
	for _, list := range modedLists(a) {
		w.guardForm(list, false)
		for _, selector := range w.selectorsOf(list) {
			w.selector(e, a, selector)
		}
	}
	for _, item := range w.modedItems(a) {
		if w.flowItem(e, a, item.Item) && w.streamUse(item.Item, item.mode != outputMode, item.mode.writes()) && w.isNewItem(item, kept) {
			kept = append(kept, item)
		}
	}
	return kept
}

// isNewItem enforces SUB-11 and SUB-12.
func (w *walker) isNewItem(item modedItem, before []modedItem) bool {
	for _, other := range before {
		paired := item.mode == inputMode && other.mode == outputMode || item.mode == outputMode && other.mode == inputMode
		switch {
		case !item.overlaps(other.Item), item.same(other.Item) && (paired || item.excludes(other.Item)):
			continue
		case inInstance(item.Node):
		case item.same(other.Item):
			w.reject(item.Node, rules.FlowContractForm, "%q is already named in this contract", item.text())
		default:
			w.reject(item.Node, rules.FlowContractForm, "this contract cannot name both %q and %q, as one holds the other", other.text(), item.text())
		}
		return false
	}
	return true
}

// selector enforces SUB-13 on a guard or an index.
func (w *walker) selector(e *entity.Entity, a *entity.Aspect, x syntax.Expr) {
	w.unevaluated(a, x)
	global := a
	if a.Name == "param" {
		global = e.Aspect("global")
	}
	for _, read := range w.variablesIn(x) {
		isInput := read.Root.Mode != syntax.Out
		if !slices.Contains(e.Params, read.Root) {
			given := globalItem{mode: inputMode}
			if global != nil {
				given = *cmp.Or(w.covering(w.globalItems(global), read.Root), &globalItem{})
			}
			isInput = given.mode.reads() && !given.guarded || w.isReadOnly(read.Root) && given.entity == nil
		}
		if !isInput && !read.boundsOnly {
			w.reject(read.Node, rules.FlowContractForm, "a guard or index can read only inputs, and %q is no input of %q", read.Root.Name, e.Name)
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

// flowItem checks that an item of a flow contract of e denotes an object, a part of one or a state, and reports whether it does.
func (w *walker) flowItem(e *entity.Entity, a *entity.Aspect, item Item) bool {
	switch root := item.Root; {
	case root == nil && inInstance(item.Node):
	case root == nil || !root.IsObject() && root.Kind != entity.State && !isConcurrent(root.Type):
		w.reject(item.Node, rules.FlowContractForm, "%s is not an object, a component or slice of one, or an abstract state", item.text())
	case IsImplicitState(root) && root.Scope.Aspect("abstract_state") != nil:
		w.reject(item.Node, rules.FlowContractForm, "%q has Abstract_State, so it has no implicit states", root.Scope.Name)
	case root.Kind == entity.State && w.seesRefinement(e, a, root):
		w.reject(item.Node, rules.FlowContractForm, "the refinement of %q is visible here, so name its constituents", root.Name)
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

func (w *walker) globalOutput(e *entity.Entity, item Item) {
	object := item.Root
	switch {
	case !w.mayHaveOutputs(e):
		w.violate(item.Node, rules.SideEffectUse, "function %q needs Side_Effects to have the output %q", e.Name, object.Name)
	case w.isReadOnly(object):
		w.reject(item.Node, rules.FlowContractForm, "%q is constant, so it cannot be an output", object.Name)
	}
	for outer := enclosingSubprogram(e.Scope); outer != nil && !object.Within(outer); outer = enclosingSubprogram(outer.Scope) {
		if global := outer.Aspect("global"); global != nil {
			if given := w.covering(w.globalItems(global), object); given != nil && given.mode == inputMode {
				w.reject(item.Node, rules.FlowContractForm, "%q is only an input of the enclosing %q", object.Name, outer.Name)
			}
		}
	}
}

func (c *checker) isReadOnly(e *entity.Entity) bool {
	constant := e.Kind == entity.Constant || e.Kind == entity.Discriminant || e.Kind == entity.Parameter && e.Mode == syntax.In
	return constant && !c.isWritableHandle(e) && !isAccessToVariable(e.Type)
}
