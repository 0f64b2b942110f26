package semantics

import (
	"slices"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/predefined"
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
	if e := c.Entity(n); e != nil && e.Instance != nil && !e.InGeneric && slices.ContainsFunc(e.Instance.Formals, mayBringPredicate) {
		c.predicatesInInstance(e)
	}
}

func mayBringPredicate(formal *entity.Entity) bool {
	return formal.Kind == entity.Package || formal.Kind == entity.TypeName && formal.Type.IsScalar() && len(formal.Type.Predicates()) > 0
}

// predicatesInInstance checks that an instance takes no predicated actual for a plain range.
// That is illegal in its declaration, and raises Program_Error in its body (RM 3.2.4(29)).
func (c *checker) predicatesInInstance(e *entity.Entity) {
	if e.Instance.Copy == nil || predefined.Lookup(e.Instance.Generic.Ultimate().Unit) != nil {
		return
	}
	var visit func(syntax.Node) bool
	visit = func(n syntax.Node) bool {
		c.predicateUses(n)
		switch n.(type) {
		case *syntax.Instantiation:
			if inner := c.Entity(n); inner != nil && inner.Instance != nil {
				c.predicatesInInstance(inner)
			}
		case *syntax.BodyStub:
			c.inspectBody(c.Entity(n), visit)
		case *syntax.GenericDecl:
			return false
		case *syntax.SubprogramBody, *syntax.PackageBody:
			unit := c.Entity(n)
			return unit != nil && !unit.InGeneric && unit.Kind != entity.Generic && c.isBodyChecked(unit)
		}
		return true
	}
	syntax.Inspect(e.Instance.Copy.Item, visit)
	c.inspectBody(e, visit)
}

func (c *checker) isBodyChecked(e *entity.Entity) bool {
	body := c.Completion(e)
	return body != nil && body.Node != nil && !body.Broken && body.SparkMode != entity.Off
}

func (c *checker) inspectBody(e *entity.Entity, visit func(syntax.Node) bool) {
	if e != nil && c.isBodyChecked(e) {
		syntax.EachChild(c.Completion(e).Node, func(n syntax.Node) { syntax.Inspect(n, visit) })
	}
}

// predicateUses applies to one node just the rules on subtypes with predicates (RM 3.2.4(25-28)).
func (c *checker) predicateUses(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Attribute:
		if key := n.Name.Key; key == "first" || key == "last" || key == "range" {
			c.withoutPredicate(n.Prefix, "the prefix of '"+n.Name.Name)
		}
	case *syntax.ArrayDef:
		c.indexSubtypes(n)
	case *syntax.SubtypeIndication:
		for _, item := range n.Composite {
			c.withoutPredicate(item.Value, "an index constraint")
		}
	case *syntax.Apply:
		if c.Form(n) == entity.Slice {
			c.withoutPredicate(n.Args[0].Value, "the range of a slice")
		}
	case *syntax.Iterator:
		c.iterator(n)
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
