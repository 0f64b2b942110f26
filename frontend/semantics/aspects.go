package semantics

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// aspects checks that the aspects given at a declaration suit its entity (RM 13.1.1).
func (c *checker) aspects(d syntax.Decl, e *entity.Entity) {
	if e.Decl != d || e.Part == entity.Formal || e.Instance != nil {
		return
	}
	for _, a := range e.Aspects {
		if problem := c.aspectProblem(e, a); problem != "" {
			c.errorf(a.Node, "%s", problem)
		}
	}
	if e.Imported && e.IsObject() && e.Init != nil {
		c.errorf(e.Init, "%q is imported, so it cannot have an initial value", e.Name)
	}
}

func (c *checker) aspectProblem(e *entity.Entity, a *entity.Aspect) string {
	isType := e.Kind == entity.TypeName
	switch a.Name {
	case "pre", "post":
		if !e.IsSubprogram() {
			return unless(isType && e.Type.Class() == entity.AccessSubprogram, "only a subprogram, an entry or an access-to-subprogram type can have this contract")
		}
		return unless(!a.Class || e.Controlling != nil || e.Scope.Kind == entity.TypeName, "only a primitive operation of a tagged type can have a class-wide contract")
	case "predicate", "dynamic_predicate", "ghost_predicate":
		return unless(isType, "only a subtype can have a predicate")
	case "static_predicate":
		return unless(isType && c.isPredicateStatic(e.Type, a.Value), "this predicate is not static; make it a Dynamic_Predicate")
	case "type_invariant":
		return unless(isType && (e.Type.Def.Partial != nil || a.Class), "only a private type can have an invariant")
	case "default_value", "default_component_value":
		if isType && e.Type.Def.Entity != e {
			return "only a type can have a default value, not a subtype of it"
		}
		return unless(a.Value == nil || c.Value(a.Value) != nil || e.InGeneric, "a default value must be static")
	case "no_return":
		d, declared := e.Decl.(*syntax.SubprogramDecl)
		return unless(!declared || !d.Null || !c.Holds(a), "a null procedure returns, so it cannot have No_Return")
	case "export":
		return unless(!e.Imported || !c.Holds(a) || e.IsSubprogram(), "an object cannot be both imported and exported")
	}
	return c.representationProblem(e, a)
}

func (c *checker) isPredicateStatic(t *entity.Type, predicate syntax.Expr) bool {
	all, static := rangeOf(t)
	if static && predicate != nil {
		_, static = c.satisfying(predicate, all)
		return static
	}
	return true
}

func (c *checker) attribute(n *syntax.Attribute) {
	t := c.Type(n.Prefix)
	switch n.Name.Key {
	case "access", "unchecked_access":
		c.accessAttribute(n)
	case "old":
		c.oldAttribute(n)
	case "first", "last", "range":
		c.withoutPredicate(n.Prefix, "the prefix of '"+n.Name.Name)
	case "digits":
		c.prefixMustBe(n, t.Class() == entity.Float || t.Class() == entity.Fixed && t.Root().Decimal, "a floating point or decimal subtype")
	case "delta", "aft", "fore":
		c.prefixMustBe(n, t.Class() == entity.Fixed, "a fixed point subtype")
	case "component_size":
		c.prefixMustBe(n, t.Class() == entity.Array || t.IsAccess(), "an array")
	case "valid":
		c.prefixMustBe(n, t.IsScalar() || c.Dereferenced(n.Prefix) || t.IsAccess(), "a scalar object")
	}
}

func (c *checker) prefixMustBe(n *syntax.Attribute, ok bool, what string) {
	if !ok && c.Type(n.Prefix).Class() != entity.InvalidType {
		c.errorf(n.Prefix, "the prefix of '%s must be %s", n.Name.Name, what)
	}
}

// oldAttribute checks that its prefix has a value on entry (RM 6.1.1(27)).
func (c *checker) oldAttribute(n *syntax.Attribute) {
	syntax.Inspect(n.Prefix, func(inner syntax.Node) bool {
		if a, ok := inner.(*syntax.Attribute); ok && a.Name.Key == "result" {
			c.errorf(inner, "'Result cannot be in the prefix of 'Old")
		}
		if e := c.Entity(inner); c.Form(inner) == entity.Named && e.IsObject() && e.Scope.Kind == entity.Block && c.isInContract(e.Scope.Decl) {
			c.errorf(inner, "%q is declared in the postcondition, so it cannot be in the prefix of 'Old", e.Name)
		}
		return true
	})
}

// isInContract reports whether n lies between the current node and the aspect or pragma around it.
func (c *checker) isInContract(n syntax.Node) bool {
	for _, outer := range slices.Backward(c.path) {
		if _, ok := outer.(syntax.Decl); ok || outer == n {
			return outer == n
		}
	}
	return false
}
