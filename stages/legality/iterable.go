package legality

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// iterable enforces SPARK RM 5.5.2(12, 13), but for the reading of globals.
func (w *walker) iterable(e *entity.Entity, a *entity.Aspect) {
	if isOnFullView(e, a) {
		w.violate(a.Node, rules.TypeRestriction, "Iterable cannot be given on the full view of private type %q in SPARK", e.Name)
	}
	for _, item := range associationsOf(a.Value) {
		role, parameters := choiceKey(item), 2
		if role == "first" || role == "last" {
			parameters = 1
		}
		switch f := w.info.Entity(item.Value); {
		case f == nil || f.Type == nil || !f.IsSubprogram() || len(f.Params) != parameters:
			w.reject(item.Value, rules.IllegalAda, "the aspect Iterable needs a function of %d parameter(s) here", parameters)
		case w.isVolatileFunction(f):
			w.violate(item.Value, rules.VolatileUse, "iteration primitive %q cannot be a volatile function", f.Name)
		case w.hasSideEffects(f):
			w.violate(item.Value, rules.SideEffectUse, "iteration primitive %q cannot have side effects", f.Name)
		case hasControllingResult(f):
			w.violate(item.Value, rules.TaggedRestriction, "iteration primitive %q cannot have a controlling result", f.Name)
		}
	}
}

func (w *walker) iterationFunction(f *entity.Entity, a *annotation) {
	parameters := map[string]int{"model": 1, "contains": 2, "element": 2}[a.kind]
	if parameters == 0 {
		w.misuse(a.node, a, "its kind must be \"Model\", \"Contains\" or \"Element\"")
		return
	}
	if !w.isFunctionOf(f, a, parameters) {
		return
	}
	switch container := f.Params[0].Type; {
	case iterationPrimitive(w.info, container, "first") == nil:
		w.misuse(placeOf(f), a, "%q has no aspect Iterable", container)
	case !slices.Contains(w.declaredWith(container), f):
		w.misuse(placeOf(f), a, "%q must be declared with %q", f.Name, container)
	case hasControllingResult(f):
		w.misuse(placeOf(f), a, "%q cannot have a controlling result", f.Name)
	case w.iterationProblem(f, a.kind) != "":
		w.misuse(placeOf(f), a, "%q %s", f.Name, w.iterationProblem(f, a.kind))
	case w.iterationFunctionOf(container) != f:
		w.misuse(placeOf(f), a, "%q already has it for %q", w.iterationFunctionOf(container).Name, container)
	default:
		w.readsNoGlobals(f, a)
	}
}

func iterationPrimitive(info *entity.Info, t *entity.Type, name string) *entity.Entity {
	if t.Class() == entity.InvalidType {
		return nil
	}
	if a, _ := t.Aspect("iterable"); a != nil {
		for _, item := range associationsOf(a.Value) {
			if choiceKey(item) == name {
				return info.Entity(item.Value)
			}
		}
	}
	return nil
}

// elementType returns what iterating "of" a type yields, or nil.
func (c *checker) elementType(t *entity.Type) *entity.Type {
	if f := iterationPrimitive(c.info, t, "element"); f != nil {
		return f.Type
	}
	if f := iterationPrimitive(c.info, t, "constant_reference"); f != nil {
		return f.Type.Designated()
	}
	return nil
}

// iterationProblem says how the profile of f fails to fit its container, or returns "".
func (c *checker) iterationProblem(f *entity.Entity, kind string) string {
	container := f.Params[0].Type
	element := c.elementType(container)
	switch {
	case element == nil:
		return "is for a container that has no elements to iterate over"
	case kind == "contains" && (!f.Type.IsBoolean() || !f.Params[1].Type.SameType(element)):
		return "must take an element and return Boolean"
	case kind == "model" && (c.elementType(f.Type) == nil || !c.elementType(f.Type).SameType(element)):
		return "must return a container with the same elements"
	case kind == "model" && c.modelsItself(f):
		return "makes a container its own model"
	case kind == "element" && iterationPrimitive(c.info, container, "constant_reference") == nil:
		return "is for a container that has no Constant_Reference"
	case kind == "element" && (!f.Type.SameType(element) || !f.Params[1].Type.SameType(iterationPrimitive(c.info, container, "first").Type)):
		return "must take a cursor and return an element"
	}
	return ""
}

// modelsItself reports whether the models declared up to f lead from its result back to its container.
func (c *checker) modelsItself(f *entity.Entity) bool {
	siblings := c.siblingsOf(f)
	earlier := siblings[:max(0, slices.Index(siblings, f))]
	t := f.Type
	for range len(earlier) + 1 {
		if t.SameType(f.Params[0].Type) {
			return true
		}
		i := slices.IndexFunc(earlier, func(g *entity.Entity) bool {
			a := c.annotationOf(g, iterableAnnotation)
			return a != nil && a.kind == "model" && len(g.Params) == 1 && g.Type != nil && g.Params[0].Type.SameType(t)
		})
		if i < 0 {
			break
		}
		t = earlier[i].Type
	}
	return false
}

// inGnatContainers reports whether a node is from the formal containers that came with GNAT
// until version 12. They are trusted, and older than some of the rules on Iterable_For_Proof.
func inGnatContainers(n syntax.Node) bool {
	return n != nil && strings.HasPrefix(n.Header().Tree.Unit, "ada.containers.")
}

// declaredWith returns what is declared in the same list as a type.
func (c *checker) declaredWith(t *entity.Type) []*entity.Entity {
	scope := t.Def.Entity.Scope
	all := scope.Decls
	if completion := c.info.Completion(scope); completion != nil {
		all = slices.Concat(all, completion.Decls)
	}
	for _, e := range scope.Decls {
		if e.Kind == entity.Package && e.Instance == nil && inGnatContainers(e.Decl) {
			all = slices.Concat(all, e.Decls)
		}
	}
	return all
}

// IterationAid returns the function that has Iterable_For_Proof for a container type, or nil.
func (r *Result) IterationAid(container *entity.Type) *entity.Entity {
	return r.checker.iterationFunctionOf(container)
}

// iterationFunctionOf returns the first function that has Iterable_For_Proof for a container type, or nil.
func (c *checker) iterationFunctionOf(container *entity.Type) *entity.Entity {
	for _, f := range c.declaredWith(container) {
		if f.Kind == entity.Function && len(f.Params) > 0 && f.Params[0].Type.SameType(container) && c.annotationOf(f, iterableAnnotation) != nil {
			return f
		}
	}
	return nil
}

// iterationFunctions returns those that an iteration over a container calls.
func (c *checker) iterationFunctions(container *entity.Type, overElements bool) []*entity.Entity {
	roles := []string{"first", "next", "has_element"}
	if overElements {
		roles = append(roles, "element", "constant_reference")
	}
	var all []*entity.Entity
	for _, role := range roles {
		if f := iterationPrimitive(c.info, container, role); f != nil {
			all = append(all, f.Ultimate())
		}
	}
	return all
}

// proofFunctions returns those by which Iterable_For_Proof gives meaning to quantification over a container's elements.
func (c *checker) proofFunctions(container *entity.Type) []*entity.Entity {
	var all []*entity.Entity
	for iterationPrimitive(c.info, container, "first") != nil {
		f := c.iterationFunctionOf(container)
		if f == nil || slices.Contains(all, f) {
			break
		}
		container = f.Type
		all = append(append(all, f), c.iterationFunctions(container, true)...)
	}
	return all
}

// logicalCallees returns what the contracts and the body of a function call, if only through an iteration.
func (c *checker) logicalCallees(f *entity.Entity) []*entity.Entity {
	var all []*entity.Entity
	visit := func(n syntax.Node) bool {
		if call := c.info.Call(n); call != nil && !call.Indirect {
			all = append(all, call.Callee.Ultimate())
		} else if it, ok := n.(*syntax.Iterator); ok && c.info.Iteration(it) == entity.OverIterable {
			all = append(all, c.iterationFunctions(c.info.Type(it.Domain[0]), it.Of)...)
		} else if q, ok := n.(*syntax.Quantified); ok && q.Iterator.Of {
			all = append(all, c.proofFunctions(c.info.Type(q.Iterator.Domain[0]))...)
		}
		return true
	}
	for _, a := range f.Aspects {
		syntax.Inspect(a.Value, visit)
	}
	if completion := c.info.Completion(f); completion != nil && !completion.Broken && completion.SparkMode != entity.Off {
		syntax.Inspect(completion.Node, visit)
	}
	return all
}

// recursiveIteration rejects a function that gives meaning to iterations and depends on itself, as far as this unit shows.
func (w *walker) recursiveIteration(f *entity.Entity) {
	if f.Kind != entity.Function || len(f.Params) == 0 || w.mode != entity.On || inGnatContainers(f.Decl) {
		return
	}
	if container := f.Params[0].Type; !slices.Contains(w.iterationFunctions(container, true), f) && w.annotationOf(f, iterableAnnotation) == nil {
		return
	}
	seen := map[*entity.Entity]bool{}
	for pending := w.logicalCallees(f); len(pending) > 0; pending = pending[1:] {
		switch next := pending[0]; {
		case next == f:
			w.reject(placeOf(f), rules.TypeRestriction, "%q defines iteration over %q, so it cannot be recursive, even through an iteration",
				f.Name, f.Params[0].Type)
			return
		case !seen[next]:
			seen[next], pending = true, append(pending, w.logicalCallees(next)...)
		}
	}
}
