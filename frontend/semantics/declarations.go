package semantics

import (
	"slices"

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
	c.initialValue(n.Init, t)
}

func isAbstract(t *entity.Type) bool { return t != nil && t.Def.Abstract && !t.IsClassWide() }

func (c *checker) result(n *syntax.ReturnStmt) {
	if function := c.Entity(n); function != nil {
		c.initialValue(n.Value, function.Type)
	}
}

// subprogramBody checks that a function has a return statement (RM 6.5(5)).
func (c *checker) subprogramBody(n *syntax.SubprogramBody) {
	if n.Spec.Kind != syntax.Function || c.Has(c.scope, "no_return") {
		return
	}
	returns := false
	syntax.Inspect(n.Body, func(inner syntax.Node) bool {
		switch inner.(type) {
		case *syntax.ReturnStmt, *syntax.ExtendedReturn:
			returns = true
		case syntax.Expr, syntax.Decl:
			return false
		}
		return !returns
	})
	if !returns {
		c.errorf(n.Spec.Name, "function %q has no return statement", n.Spec.Name.Name)
	}
}

// abstractOperations checks that a tagged type that is not abstract has no abstract operation (RM 3.9.3(3, 6)).
func (c *checker) abstractOperations(n *syntax.TypeDecl) {
	t := c.Entity(n.Name).Type
	if t.Class() != entity.Record || !t.IsTagged() || t.Def.Abstract || t.Def.Interface || t.Def.Formal || t.Def.Node != n.Def {
		return
	}
	for _, op := range t.Def.Primitives {
		overridden := func(other *entity.Entity) bool {
			return other != op && other.Key == op.Key && len(other.Params) == len(op.Params) && !other.Abstract
		}
		if op.Abstract && !slices.ContainsFunc(t.Def.Primitives, overridden) {
			c.errorf(n.Name, "type %s has the abstract operation %q, so it must override it or be abstract", t, op.Name)
		}
	}
}

// conversion checks that the types of a conversion are related (RM 4.6(21-24)).
func (c *checker) conversion(n *syntax.Apply) {
	operand := n.Args[0].Value
	from, to := c.Type(operand), c.Type(n)
	if from == nil || to == nil {
		return
	}
	if !convertible(c.Complete(from), c.Complete(to)) {
		c.errorf(n, "%s cannot be converted to %s", from, to)
	} else if from.IsDiscrete() {
		c.fits(operand, to)
	}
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
		return from.Component().SameType(to.Component()) && slices.EqualFunc(from.IndexTypes(), to.IndexTypes(), convertible) ||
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
