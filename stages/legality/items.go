package legality

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// The rules and readings of SPARK's 2012 drafts are cited by the numbers that
// docs/draft.md gives them, such as SUB-8 and R18.

// Item is an object, a part of one, or a state, as a flow contract names it.
type Item struct {
	Node syntax.Expr
	// Root is the object or state. It is nil if the name denotes neither, nor a part.
	Root *entity.Entity
	// Guard is what must hold on entry. It is empty if every branch lists the item (R23).
	Guard []Test

	steps      []string // the selections from Root, as written (R20)
	stream     string   // "input" or "output", if it has that attribute
	end        string   // likewise "head" or "tail"
	boundsOnly bool     // it is the prefix of an attribute such as Length
	choice     *syntax.IfExpr
	branch     int
}

// Test is one condition of a guard, with the outcome that leads to an item.
type Test struct {
	Condition syntax.Expr
	Holds     bool
}

// IsPart reports whether the item is a component, element or slice.
func (i Item) IsPart() bool { return len(i.steps) > 0 }

func (i Item) text() string { return syntax.Text(i.Node) }

// overlaps reports whether two items are the same as written, or one holds the other.
func (i Item) overlaps(other Item) bool {
	common := min(len(i.steps), len(other.steps))
	return i.Root == other.Root && i.stream == other.stream && i.end == other.end && slices.Equal(i.steps[:common], other.steps[:common])
}

func (i Item) same(other Item) bool { return i.overlaps(other) && len(i.steps) == len(other.steps) }

// excludes reports whether two items are in different branches of one guard.
func (i Item) excludes(other Item) bool {
	return i.choice != nil && i.choice == other.choice && i.branch != other.branch
}

// Items returns the items of one list in a flow contract.
func (r *Result) Items(list syntax.Expr) []Item { return r.checker.items(list) }

// ImpliedInputs returns what the guards and indexes of one list read (SUB-37).
func (r *Result) ImpliedInputs(list syntax.Expr) []Item {
	var all []Item
	for _, x := range r.checker.selectorsOf(list) {
		all = append(all, r.checker.importsOf(x)...)
	}
	return all
}

func (c *checker) items(list syntax.Expr) []Item {
	members := listOf(list)
	all := make([]Item, 0, len(members))
	for _, x := range members {
		if choice, ok := syntax.Unparen(x).(*syntax.IfExpr); ok {
			all = append(all, c.guardedItems(choice)...)
		} else {
			all = append(all, c.itemOf(x))
		}
	}
	return all
}

// guardBranches returns the conditions of a guard and the list under each. A last list is that of "else".
func guardBranches(choice *syntax.IfExpr) (conditions, lists []syntax.Expr) {
	for {
		conditions, lists = append(conditions, choice.Cond), append(lists, choice.Then)
		next, isElsif := choice.Else.(*syntax.IfExpr)
		switch {
		case isElsif:
			choice = next
		case choice.Else == nil:
			return conditions, lists
		default:
			return conditions, append(lists, choice.Else)
		}
	}
}

func (c *checker) guardedItems(choice *syntax.IfExpr) []Item {
	var all []Item
	conditions, lists := guardBranches(choice)
	for branch, list := range lists {
		var guard []Test
		for i, condition := range conditions[:min(branch+1, len(conditions))] {
			guard = append(guard, Test{condition, i == branch})
		}
		for _, x := range listOf(list) {
			item := c.itemOf(x)
			item.Guard, item.choice, item.branch = guard, choice, branch
			all = append(all, item)
		}
	}
	for i, item := range all {
		listedIn := map[int]bool{}
		for _, other := range all {
			if item.same(other) {
				listedIn[other.branch] = true
			}
		}
		if len(listedIn) > len(conditions) {
			all[i].Guard = nil
		}
	}
	return all
}

func (c *checker) itemOf(x syntax.Expr) Item {
	item := Item{Node: x}
	item.end, x = cutAttribute(x, "head", "tail")
	item.stream, x = cutAttribute(x, "input", "output")
	if attribute, ok := x.(*syntax.Attribute); ok {
		item.Root = c.implicitState(attribute)
		return item
	}
	for prefix, step := c.selection(x); prefix != nil; prefix, step = c.selection(x) {
		item.steps, x = slices.Insert(item.steps, 0, step), prefix
	}
	if item.Root = c.entireEntity(x); item.IsPart() && item.Root != nil && !item.Root.IsObject() {
		item.Root = nil
	}
	return item
}

// cutAttribute splits one of some attributes off a name.
func cutAttribute(x syntax.Expr, keys ...string) (key string, prefix syntax.Expr) {
	if a, ok := x.(*syntax.Attribute); ok && slices.Contains(keys, a.Name.Key) {
		return a.Name.Key, a.Prefix
	}
	return "", x
}

// selection returns the object that x is a component, element or slice of (R18), or nil.
func (c *checker) selection(x syntax.Expr) (prefix syntax.Expr, step string) {
	switch c.info.Form(x) {
	case entity.Selection:
		prefix, step = x.(*syntax.Selected).Prefix, c.info.Entity(x).Key
	case entity.Indexing, entity.Slice:
		prefix = x.(*syntax.Apply).Prefix
		for _, index := range x.(*syntax.Apply).Args {
			step += "," + syntax.Text(index.Value)
		}
		if !strings.ContainsRune(step, '\'') { // the case of a character literal matters
			step = syntax.Fold(step)
		}
	}
	if prefix == nil || c.info.Dereferenced(prefix) || isConcurrent(c.info.Type(prefix)) {
		return nil, ""
	}
	return prefix, step
}

// guardForm enforces R19.
func (w *walker) guardForm(list syntax.Expr, allowsNull bool) {
	for _, x := range listOf(list) {
		choice, ok := syntax.Unparen(x).(*syntax.IfExpr)
		if !ok {
			continue
		}
		if x == choice && (list == x && len(associationsOf(w.aspect.Value)) > 0 || len(associationsOf(list)) > 0) {
			w.reject(x, rules.FlowContractForm, "a guard needs parentheses of its own")
		}
		_, lists := guardBranches(choice)
		for _, branch := range lists {
			if len(listOf(branch)) == 0 && !allowsNull {
				w.reject(branch, rules.FlowContractForm, "a branch of a guard can be null only in Depends")
			}
		}
	}
}

// selectorsOf returns the guards and indexes of one list.
func (c *checker) selectorsOf(list syntax.Expr) []syntax.Expr {
	members := listOf(list)
	if !slices.ContainsFunc(members, func(x syntax.Expr) bool { return c.info.Form(x) != entity.Named }) {
		return nil
	}
	var all []syntax.Expr
	for _, x := range members {
		if choice, ok := syntax.Unparen(x).(*syntax.IfExpr); ok {
			conditions, _ := guardBranches(choice)
			all = append(all, conditions...)
		}
	}
	for _, item := range c.items(list) {
		all = append(all, c.indexesOf(item)...)
	}
	return all
}

func (c *checker) indexesOf(item Item) []syntax.Expr {
	var all []syntax.Expr
	x := item.Node
	for range item.steps {
		if apply, ok := x.(*syntax.Apply); ok {
			all = append(all, values(apply.Args)...)
		}
		if x, _ = c.selection(x); x == nil {
			break
		}
	}
	return all
}

// unevaluated checks a guard or index, which is like a precondition that is never executed (R21).
func (w *walker) unevaluated(a *entity.Aspect, x syntax.Expr) {
	inner := *w
	inner.aspect = &entity.Aspect{Name: "pre", Value: x, Node: a.Node, Part: a.Part}
	inner.under(a.Node, x)
	syntax.Inspect(x, func(n syntax.Node) bool {
		if attribute, ok := n.(*syntax.Attribute); ok && (attribute.Name.Key == "old" || attribute.Name.Key == "result") {
			w.reject(n, rules.FlowContractForm, "a guard or index takes the values on entry, so it cannot use attribute %s", attribute.Name.Name)
		}
		return true
	})
}

var boundAttributes = setOf("first last length range")

// variablesIn returns the largest parts of outer objects that an expression names.
func (c *checker) variablesIn(x syntax.Expr) []Item {
	var all []Item
	syntax.Inspect(x, func(n syntax.Node) bool {
		name, ok := n.(syntax.Expr)
		attribute, isAttribute := n.(*syntax.Attribute)
		if isAttribute && boundAttributes[attribute.Name.Key] {
			name = attribute.Prefix
		}
		if !ok || is[*syntax.Attribute](name) {
			return true
		}
		item := c.itemOf(name)
		root := item.Root
		if root == nil || root.Kind != entity.Variable && root.Kind != entity.Constant && root.Kind != entity.Parameter || holds(x, root.Decl) {
			return true
		}
		item.boundsOnly = isAttribute
		all = append(all, item)
		for _, index := range c.indexesOf(item) {
			all = append(all, c.variablesIn(index)...)
		}
		return false
	})
	return all
}

// importsOf is variablesIn, with the declared inputs of the functions that are called.
func (c *checker) importsOf(x syntax.Expr) []Item {
	all := c.variablesIn(x)
	syntax.Inspect(x, func(n syntax.Node) bool {
		if n == nil || c.info.Call(n) == nil {
			return true
		}
		for _, name := range []string{"global", "refined_global"} {
			if a := c.info.Aspect(c.info.Call(n).Callee.Ultimate(), name); a != nil {
				for _, g := range c.globalItems(a) {
					if g.mode.reads() {
						all = append(all, Item{Node: x, Root: g.entity})
					}
				}
			}
		}
		return true
	})
	return all
}
