package semantics

import (
	"math/big"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (c *checker) typeDeclaration(n *syntax.TypeDecl) {
	t := c.Entity(n.Name).Type
	if t.Class() == entity.InvalidType || t.Def.Formal {
		return
	}
	c.discriminantPart(n, t)
	if t.Def.Node != n.Def {
		return
	}
	if t.Def.Partial != nil && t.Def.Partial.Full != nil {
		c.fullView(n, t)
	}
	c.primitiveOperations(n, t)
	switch def := n.Def.(type) {
	case *syntax.RecordDef:
		if def.Abstract && !def.Tagged {
			c.errorf(def, "only a tagged type can be abstract")
		}
		if i := slices.IndexFunc(t.Def.Components, func(e *entity.Entity) bool { return c.isLimited(e.Type) }); i >= 0 && def.Tagged && !def.Limited {
			c.errorf(t.Def.Components[i].Ident, "%s is tagged and not limited, so it cannot have a limited component", t)
		}
	case *syntax.DerivedDef:
		if i := slices.IndexFunc(t.Def.Components, func(e *entity.Entity) bool { return c.isLimited(e.Type) }); i >= 0 && !mayBeLimited(t) {
			c.errorf(t.Def.Components[i].Ident, "%s is not limited, so an extension of it cannot have a limited component", t.Def.Parent)
		}
	case *syntax.RealDef:
		if t.Def.Decimal && !isPowerOfTen(t.Delta) {
			c.errorf(def.Delta, "the delta of a decimal type must be a power of ten")
		}
	}
}

func mayBeLimited(extension *entity.Type) bool {
	parent := extension.Def.Parent
	return extension.Def.Limited || parent.IsLimited() || parent.Def.Partial != nil && parent.Def.Partial.Limited
}

func isPowerOfTen(r *big.Rat) bool {
	digits := r.Num().String() + r.Denom().String()
	return strings.ReplaceAll(digits, "0", "") == "11"
}

// discriminantPart checks RM 3.7(8, 9.1).
func (c *checker) discriminantPart(n *syntax.TypeDecl, t *entity.Type) {
	if len(n.Discriminants) == 0 {
		return
	}
	first := n.Discriminants[0]
	switch i := slices.IndexFunc(n.Discriminants, func(d *syntax.Param) bool { return (d.Default == nil) != (first.Default == nil) }); {
	case t.IsScalar() || t.IsAccess() || t.Class() == entity.Array:
		c.errorf(first, "an elementary or array type cannot have discriminants")
	case i >= 0:
		c.errorf(n.Discriminants[i], "either all the discriminants have a default, or none has")
	case first.Default != nil && t.IsTagged() && !t.IsLimited() && (t.Def.Partial == nil || !t.Def.Partial.Limited):
		c.errorf(first.Default, "the discriminants of a tagged type that is not limited cannot have defaults")
	}
}

// fullView checks a full type against its partial view (RM 7.3(6-12)).
func (c *checker) fullView(n *syntax.TypeDecl, t *entity.Type) {
	switch partial := t.Def.Partial; {
	case partial.Tagged && !t.IsTagged():
		c.errorf(n.Name, "the partial view of %s is tagged, so its full view must be", t)
	case !partial.Limited && partial.Ancestor == nil && t.IsLimited():
		c.errorf(n.Name, "the partial view of %s is not limited, so its full view cannot be", t)
	case !partial.Abstract && t.Def.Abstract:
		c.errorf(n.Name, "the partial view of %s is not abstract, so its full view cannot be", t)
	case partial.HasDiscriminants && len(n.Discriminants) == 0:
		c.errorf(n.Name, "the full view of %s must repeat the discriminants of its partial view", t)
	case !partial.HasDiscriminants && !partial.UnknownDiscriminants && partial.Ancestor == nil && !t.IsDefinite():
		c.errorf(n.Name, "the full view of %s is unconstrained, so its partial view needs (<>)", t)
	case partial.Ancestor != nil && !t.DerivesFrom(partial.Ancestor):
		c.errorf(n.Name, "the full view of %s must be derived from %s", t, partial.Ancestor)
	}
}

// componentDeclaration checks how a component names its neighbours and the discriminants (RM 3.8(10, 12)).
func (c *checker) componentDeclaration(n *syntax.ComponentDecl) {
	syntax.Inspect(n.Default, func(inner syntax.Node) bool {
		if e := c.Entity(inner); c.Form(inner) == entity.Named && e.Kind == entity.Component && e.Scope == c.Entity(n).Scope && e.Type != nil && c.Type(inner) != nil {
			c.errorf(inner, "a default cannot name component %q of the same type", e.Name)
		}
		return true
	})
	indication, ok := n.Type.(*syntax.SubtypeIndication)
	if !ok {
		return
	}
	if d := c.discriminantIn(indication.Range); d != nil {
		c.errorf(d, "a discriminant cannot constrain a scalar component")
	}
	for _, item := range indication.Composite {
		for _, bound := range bounds(item.Value) {
			if d := c.discriminantIn(bound); d != nil && d != bound {
				c.errorf(d, "a discriminant in a constraint must stand alone")
			}
		}
	}
}

// bounds returns those of a discrete range, or else e itself.
func bounds(e syntax.Expr) []syntax.Expr {
	switch e := e.(type) {
	case *syntax.SubtypeIndication:
		return bounds(e.Range)
	case *syntax.Range:
		return []syntax.Expr{e.Low, e.High}
	}
	return []syntax.Expr{e}
}

// discriminantIn returns the first direct name of a discriminant in e, or nil.
func (c *checker) discriminantIn(e syntax.Expr) (found syntax.Expr) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		if id, ok := n.(*syntax.Ident); ok && c.Form(id) == entity.Named && c.Entity(id).Kind == entity.Discriminant && c.Type(id) != nil {
			found = id
		}
		return found == nil
	})
	return found
}

// prematureObject checks that the type of an object is completely defined before it (RM 3.11.1(8)).
func (c *checker) prematureObject(n *syntax.ObjectDecl, t *entity.Type) {
	if (!n.Constant || n.Init != nil) && c.isCompletedAfter(t, n) {
		c.errorf(n.Type, "an object of %s cannot be declared before the full declaration of that type", t)
	}
}

func (c *checker) isCompletedAfter(t *entity.Type, n syntax.Node) bool {
	if t == nil || t.Def.Entity == nil || t.Def.Anonymous {
		return false
	}
	full := t.Def.Entity.Decl
	if t.Def.Partial != nil {
		full = t.Def.Partial.Full
	}
	return !syntax.IsNil(full) && full.Header().Tree == n.Header().Tree && full.Header().ID > n.Header().ID
}

// withoutPredicate checks a subtype whose range is taken for all its values (RM 3.2.4(25-27)).
func (c *checker) withoutPredicate(name syntax.Expr, role string) {
	if t := c.Type(name); c.Form(name) == entity.Subtype && t.IsScalar() && len(t.Predicates()) > 0 {
		c.errorf(name, "%s has a predicate, so it cannot be %s", t, role)
	}
}

func (c *checker) indexSubtypes(n *syntax.ArrayDef) {
	for _, index := range n.Indexes {
		if box, ok := index.(*syntax.SubtypeIndication); ok && n.Unconstrained {
			index = box.Mark
		}
		c.withoutPredicate(index, "an index subtype")
	}
}

// iterator checks that a loop runs over values that are known statically, if over a subtype with a predicate,
// and that an array cannot cease to exist under it (RM 5.5.2(6.1)).
func (c *checker) iterator(n *syntax.Iterator) {
	if n.Of && !c.Dereferenced(n.Domain[0]) {
		c.lasting(n.Domain[0], "iterated over")
	}
	t := c.Type(n.Domain[0])
	if c.Form(n.Domain[0]) != entity.Subtype || !t.IsDiscrete() || len(t.Predicates()) == 0 {
		return
	}
	if _, static := c.valuesOf(t); !static && !t.Root().Formal {
		c.errorf(n.Domain[0], "%s has a predicate that is not static, so a loop cannot run over it", t)
	}
}
