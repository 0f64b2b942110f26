package semantics

import (
	"math/big"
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
	unless := func(ok bool, problem string) string {
		if ok {
			return ""
		}
		return problem
	}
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
		return unless(a.Value == nil || c.Value(a.Value) != nil || e.InGeneric, "a default value must be static")
	case "size", "object_size", "value_size":
		return unless(!isType || fitsSize(e.Type, c.sizeOf(a)), "this size is too small for the values of the type")
	case "enum_rep":
		return unless(c.codesIncrease(a.Value), "the codes of the literals must increase")
	}
	return ""
}

func (c *checker) isPredicateStatic(t *entity.Type, predicate syntax.Expr) bool {
	all, static := rangeOf(t)
	if static && predicate != nil {
		_, static = c.satisfying(predicate, all)
		return static
	}
	return true
}

// sizeOf returns the value of a size aspect, or -1 if it is not static or is large.
func (c *checker) sizeOf(a *entity.Aspect) int {
	if a.Value != nil {
		if bits := c.Value(a.Value).Int(); bits != nil && bits.Sign() >= 0 && bits.BitLen() <= 8 {
			return int(bits.Int64())
		}
	}
	return -1
}

// fitsSize reports whether a discrete subtype has no more values than so many bits can tell apart. GNAT may bias them.
func fitsSize(t *entity.Type, bits int) bool {
	values, static := rangeOf(t)
	return bits < 0 || !static || len(values) == 0 || new(big.Int).Sub(values[0].high, values[0].low).BitLen() <= bits
}

// codesIncrease checks RM 13.4(6).
func (c *checker) codesIncrease(value syntax.Expr) bool {
	list, ok := value.(*syntax.Aggregate)
	if !ok {
		return true
	}
	type coded struct{ position, code *big.Int }
	var all []coded
	for i, item := range list.Items {
		literal := coded{big.NewInt(int64(i)), c.Value(item.Value).Int()}
		if len(item.Choices) > 0 {
			literal.position = c.Value(item.Choices[0]).Int()
		}
		if literal.position == nil || literal.code == nil {
			return true
		}
		all = append(all, literal)
	}
	slices.SortFunc(all, func(a, b coded) int { return a.position.Cmp(b.position) })
	for i := 1; i < len(all); i++ {
		if all[i].code.Cmp(all[i-1].code) <= 0 {
			return false
		}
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
