package semantics

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// instantiation checks the finer points of its actual types (RM 12.5), and that they are complete (RM 13.14(17)).
func (c *checker) instantiation(n *syntax.Instantiation) {
	for _, t := range c.frozenActuals(n) {
		if t.Class() == entity.InvalidType {
			continue
		}
		formal := t.Entity.Decl.(*syntax.TypeDecl)
		if c.isCompletedAfter(t, n) {
			c.errorf(n.Name, "%s cannot be an actual before its full declaration", t.Parent)
		} else if need := c.unmetByActual(formal, t); need != "" {
			c.errorf(n.Name, "the actual for %q must %s", formal.Name.Name, need)
		}
	}
}

func (c *checker) unmetByActual(formal *syntax.TypeDecl, t *entity.Type) string {
	switch def := formal.Def.(type) {
	case *syntax.RealDef:
		return unless(def.Delta == nil || (def.Digits != nil) == t.Root().Decimal, "be a decimal type exactly if the formal is")
	case *syntax.AccessDef:
		return unless(!def.All || t.Root().AccessAll, `be declared with "access all"`)
	case *syntax.ArrayDef:
		component := c.Type(def.Component)
		return unless(component == nil || mayMatch(component, t.Component()), "have the formal's component subtype")
	case *syntax.PrivateDef:
		return unless(len(formal.Discriminants) == 0 || len(t.Discriminants()) > 0, "have discriminants")
	}
	return ""
}

// genericFormals checks the modes of formal objects (RM 12.4(2)).
func (c *checker) genericFormals(n *syntax.GenericDecl) {
	for _, formal := range n.Formals {
		if object, ok := formal.(*syntax.Param); ok && object.Mode == syntax.Out {
			c.errorf(object, "a generic formal object cannot have the mode out")
		}
	}
}
