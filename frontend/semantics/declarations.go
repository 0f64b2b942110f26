package semantics

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (c *checker) objectDeclaration(n *syntax.ObjectDecl) {
	if n.Type == nil {
		return
	}
	t := c.Type(n.Type)
	if isAbstract(t) {
		c.errorf(n.Type, "an object cannot be of the abstract type %s", t)
	}
	c.prematureObject(n, t)
	c.selfReference(n)
	c.preelaborable(n)
	c.initialValue(n.Init, t)
}

// preelaborable checks a library-level object against what Pure and Preelaborate promise (RM 10.2.1(7, 15.2)).
func (c *checker) preelaborable(n *syntax.ObjectDecl) {
	e, unit := c.Entity(n.Names[0]), c.unit.Entity
	if e == nil || unit == nil || !e.LibraryLevel || e.InGeneric {
		return
	}
	pure := c.Has(unit, "pure")
	if pure && !n.Constant {
		c.errorf(n.Names[0], "%q is Pure, so it cannot declare the variable %q", unit.Name, e.Name)
	}
	if !pure && !c.Has(unit, "preelaborate") {
		return
	}
	syntax.Inspect(n.Init, func(inner syntax.Node) bool {
		if c.Value(inner) != nil {
			return false
		}
		if call := c.Call(inner); call != nil && isOrdinaryFunction(call.Callee.Ultimate()) {
			c.errorf(inner, "%q is preelaborated, so its elaboration cannot call %q", unit.Name, call.Callee.Name)
		}
		return true
	})
}

// isOrdinaryFunction leaves out those of the compiler's library and the intrinsic ones, which GNAT may evaluate early.
func isOrdinaryFunction(f *entity.Entity) bool {
	if f.Kind != entity.Function || f.Decl == nil || f.RenamedExpr != nil || f.Aspect("convention") != nil || f.Aspect("static") != nil {
		return false
	}
	root, _, _ := strings.Cut(strings.TrimSuffix(f.Decl.Header().Tree.Unit, syntax.SpecSuffix), ".")
	return !slices.Contains([]string{"ada", "system", "interfaces", "unchecked_conversion"}, root)
}

func isAbstract(t *entity.Type) bool { return t != nil && t.Def.Abstract && !t.IsClassWide() }

func (c *checker) conversion(n *syntax.Apply) {
	if operand := n.Args[0].Value; c.relatedTypes(n) && c.Type(operand).IsDiscrete() {
		c.fits(operand, c.Type(n))
	}
}

// relatedTypes checks the types of a conversion (RM 4.6(21-24)), and reports whether they are known and suit each other.
func (c *checker) relatedTypes(n *syntax.Apply) bool {
	operand := n.Args[0].Value
	_, null := syntax.Unparen(operand).(*syntax.NullLit)
	switch from, to := c.Type(operand), c.Type(n); {
	case from == nil || to == nil:
	case null:
		c.errorf(operand, "null cannot be converted; qualify it instead")
	case !convertible(c.Complete(from), c.Complete(to)):
		c.errorf(n, "%s cannot be converted to %s", from, to)
	default:
		return true
	}
	return false
}

func isNumeric(t *entity.Type) bool { return t.IsInteger() || t.IsReal() }

func convertible(from, to *entity.Type) bool {
	switch {
	case from.Class() == entity.InvalidType || to.Class() == entity.InvalidType ||
		from.Class() == entity.Incomplete || to.Class() == entity.Incomplete:
		return true
	case from.IsTagged() && to.IsTagged():
		return convertibleTagged(from, to)
	case from.Root() == to.Root(), isNumeric(from) && isNumeric(to):
		return true
	case from.Class() != to.Class():
		return false
	case to.Class() == entity.Array:
		return from.Component().SameType(to.Component()) && mayMatch(from.Component(), to.Component()) && slices.EqualFunc(from.IndexTypes(), to.IndexTypes(), convertible) ||
			to.Component().Def.Anonymous
	case to.Class() == entity.Access:
		return (to.Root().AccessConstant || !from.Root().AccessConstant) && sameOrTagged(from.Designated(), to.Designated())
	}
	return to.Class() == entity.AccessSubprogram
}

func sameOrTagged(from, to *entity.Type) bool {
	return from.SameType(to) || from.Class() == entity.Incomplete || to.Class() == entity.Incomplete ||
		from.IsTagged() && to.IsTagged() && convertibleTagged(from, to)
}

// convertibleTagged allows conversion towards the root, and away from it only from a class-wide type.
func convertibleTagged(from, to *entity.Type) bool {
	specific := func(t *entity.Type) *entity.Type {
		if t.IsClassWide() {
			return t.Def.Specific
		}
		return t
	}
	source, target := specific(from), specific(to)
	return source.DerivesFrom(target) ||
		from.IsClassWide() && (target.DerivesFrom(source) || source.Def.Interface || target.Def.Interface) ||
		source.Def.Formal || target.Def.Formal
}

// selfReference checks that a declaration does not name what it hides (RM 8.3(16, 22)).
func (c *checker) selfReference(n *syntax.ObjectDecl) {
	syntax.Inspect(n.Init, func(inner syntax.Node) bool {
		id, ok := inner.(*syntax.Ident)
		if !ok || c.Form(id) != entity.Named || c.Type(id) == nil || id.Key != n.Names[0].Key {
			return true
		}
		if e := c.Entity(id); e.Kind != entity.Component && e.Kind != entity.Discriminant && e != c.Entity(n) && c.Entity(n).Within(e.Scope) {
			c.errorf(id, "%q cannot be used before the end of its own declaration; name the outer one in full", id.Name)
		}
		return true
	})
}
