package legality

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
)

const aggregatesAnnotation = "container_aggregates"

// aggregatePattern is what one kind of Container_Aggregates needs of a type.
type aggregatePattern struct {
	add      string // the operation of the aspect Aggregate, or "" for either
	required []string
}

var aggregatePatterns = map[string]aggregatePattern{
	"predefined_sequences": {"add_unnamed", []string{"first", "last", "get"}},
	"predefined_sets":      {"add_unnamed", []string{"contains", "equivalent_elements"}},
	"predefined_maps":      {"add_named", []string{"get", "equivalent_keys"}},
	"from_model":           {"", []string{"model"}},
}

// aggregateRoles gives the profile of the function for each role, a letter for each parameter and then the result:
// C the container, K its key or else element, E its element, I an integer, B Boolean, M a container with the annotation.
var aggregateRoles = map[string][]string{
	"first": {"I"}, "last": {"CI"}, "length": {"CI"}, "capacity": {"I", "CI"}, "model": {"CM"}, "default_item": {"E"},
	"get": {"CIE", "CKE"}, "contains": {"CKB"}, "has_key": {"CKB"}, "equivalent_elements": {"KKB"}, "equivalent_keys": {"KKB"},
}

// AggregateOperation returns what the aspect Aggregate of a type names for a role, such as "empty"; or nil.
func AggregateOperation(info *entity.Info, t *entity.Type, role string) *entity.Entity {
	if a, _ := t.Aspect("aggregate"); a != nil {
		for _, item := range associationsOf(a.Value) {
			if e := info.Entity(item.Value); e != nil && choiceKey(item) == role {
				return e.Ultimate()
			}
		}
	}
	return nil
}

// AddOperation returns the procedure by which the aggregates of a container type add an element, or nil.
func AddOperation(info *entity.Info, t *entity.Type) *entity.Entity {
	if add := AggregateOperation(info, t, "add_unnamed"); add != nil {
		return add
	}
	return AggregateOperation(info, t, "add_named")
}

// AggregatePattern returns the lower-case kind of a type's Container_Aggregates, or "".
func (r *Result) AggregatePattern(t *entity.Type) string {
	if a := r.checker.annotationOf(t.Def.Entity, aggregatesAnnotation); a != nil {
		return a.kind
	}
	return ""
}

// AggregateFunction returns the function that Container_Aggregates gives a role in describing a type, or nil.
func (r *Result) AggregateFunction(t *entity.Type, role string) *entity.Entity {
	return r.checker.aggregateFunction(t, role)
}

func (c *checker) aggregateFunction(t *entity.Type, role string) *entity.Entity {
	decls := c.declaredWith(t)
	position := slices.Index(decls, t.Def.Entity) + 1
	for _, f := range slices.Concat(decls[position:], decls[:position]) {
		a := c.annotationOf(f, aggregatesAnnotation)
		if f.Kind == entity.Function && a != nil && a.kind == role &&
			slices.ContainsFunc(aggregateRoles[role], func(profile string) bool { return c.hasAggregateProfile(f, t, profile) }) {
			return f
		}
	}
	return nil
}

func (c *checker) hasAggregateProfile(f *entity.Entity, container *entity.Type, profile string) bool {
	add := AddOperation(c.info, container)
	if add == nil || len(add.Params) < 2 || len(f.Params) != len(profile)-1 {
		return false
	}
	for i, letter := range profile {
		t := f.Type
		if i < len(f.Params) {
			t = f.Params[i].Type
		}
		isSequence := c.annotationOf(container.Def.Entity, aggregatesAnnotation).kind == "predefined_sequences"
		if !map[rune]bool{
			'C': t.SameType(container), 'B': t.IsBoolean(), 'E': t.SameType(add.Params[len(add.Params)-1].Type),
			'K': !isSequence && t.SameType(add.Params[1].Type),
			'I': (isSequence || i == len(f.Params)) && (t.IsInteger() || descendsFrom(t, "ada.numerics.big_numbers.big_integers%s", "big_integer")),
			'M': !t.SameType(container) && c.annotationOf(t.Def.Entity, aggregatesAnnotation) != nil,
		}[letter] {
			return false
		}
	}
	return true
}

// containerAggregates checks the annotation on a type, or on a function that describes one.
func (w *walker) containerAggregates(e *entity.Entity, a *annotation) {
	pattern, isPattern := aggregatePatterns[a.kind]
	switch {
	case e.Kind == entity.Function && aggregateRoles[a.kind] == nil, e.Kind == entity.TypeName && !isPattern:
		w.misuse(a.node, a, "%q cannot have this kind", e.Name)
	case e.Kind == entity.Function:
		w.readsNoGlobals(e, a)
	case e.Kind != entity.TypeName:
		w.misuse(a.node, a, "%q is not a type or a function", e.Name)
	case e.Aspect("aggregate") == nil:
		w.misuse(placeOf(e), a, "%q has no aspect Aggregate", e.Name)
	case !InSparkLibrary(e):
		if problem := w.aggregateProblem(e.Type, pattern); problem != "" {
			w.misuse(placeOf(e), a, "%q %s", e.Name, problem)
		}
	}
}

// InSparkLibrary reports whether e is from the SPARK library, whose authors check its annotations.
func InSparkLibrary(e *entity.Entity) bool {
	return strings.HasPrefix(e.Decl.Header().Tree.Unit, "spark.")
}

// aggregateProblem says how a container fails to fit its pattern, or returns "".
func (c *checker) aggregateProblem(t *entity.Type, pattern aggregatePattern) string {
	add, has := AddOperation(c.info, t), func(role string) bool { return c.aggregateFunction(t, role) != nil }
	missing := slices.IndexFunc(pattern.required, func(role string) bool { return !has(role) })
	switch {
	case add == nil || len(add.Params) < 2 || pattern.add != "" && AggregateOperation(c.info, t, pattern.add) != add:
		return "does not have the aggregates that this kind describes"
	case slices.ContainsFunc(add.Params[1:], c.isWritableHandle):
		return "cannot take its elements by a parameter of an access-to-variable type, through which they could be modified"
	case missing >= 0:
		return "needs a function with a suitable profile that is annotated as its " + pattern.required[missing]
	case pattern.add == "add_named" && has("has_key") == has("default_item"):
		return "needs a function for exactly one of Has_Key and Default_Item"
	case has("model") && !addsAlike(add, AddOperation(c.info, c.aggregateFunction(t, "model").Type)):
		return "must have the keys and elements of its model"
	}
	return ""
}

func addsAlike(add, other *entity.Entity) bool {
	return other != nil && len(other.Params) > 0 &&
		slices.EqualFunc(add.Params[1:], other.Params[1:], func(p, q *entity.Entity) bool { return p.Type.SameType(q.Type) })
}
