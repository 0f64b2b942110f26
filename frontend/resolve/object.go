package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// whole returns the name of which a resolved name denotes a part or a view, or nil.
func (c *checker) whole(e syntax.Expr) syntax.Expr {
	switch c.note(e).Form {
	case entity.Selection, entity.Indexing, entity.Slice:
		return prefixOf(e)
	case entity.Conversion:
		return e.(*syntax.Apply).Args[0].Value
	}
	return nil
}

// rootObject returns the object that a resolved name denotes, in whole or in part, or nil.
func (c *checker) rootObject(e syntax.Expr) *entity.Entity {
	for whole := c.whole(e); whole != nil; whole = c.whole(e) {
		e = whole
	}
	if n := c.note(e); n.Form == entity.Named && n.Entity.IsObject() {
		return n.Entity
	}
	return nil
}

// isVariable reports whether a resolved name denotes a variable (RM 3.3(13)), or has an error.
func (c *checker) isVariable(e syntax.Expr) bool {
	n := c.note(e)
	switch {
	case n.Type == nil || isInvalid(n.Type):
		return true
	case n.Dereferenced:
		if d := c.referenceDiscriminant(n.Type); d != nil {
			return !d.Type.Root().AccessConstant
		}
		return !c.full(n.Type).Root().AccessConstant
	case n.Form == entity.Selection && n.Entity.Kind == entity.Discriminant:
		return false
	case n.Form == entity.Named:
		return c.isVariableEntity(n.Entity)
	case c.whole(e) != nil:
		return c.isVariable(c.whole(e))
	}
	switch e := e.(type) {
	case *syntax.Deref:
		return !c.full(c.typeOf(e.Prefix)).Root().AccessConstant
	case *syntax.Attribute:
		return e.Name.Key == "priority" || e.Name.Key == "super" && c.isVariable(e.Prefix)
	case *syntax.Apply:
		a, ok := e.Prefix.(*syntax.Attribute)
		return ok && a.Name.Key == "deref"
	}
	return n.Form == entity.CurrentInstance
}

func (c *checker) isVariableEntity(e *entity.Entity) bool {
	switch e.Kind {
	case entity.Parameter, entity.LoopParameter:
		return e.Mode != syntax.In
	case entity.Component: // of a protected object, which is constant in a function (RM 9.5.1(2))
		for scope := c.scope; scope.Scope != nil; scope = scope.Scope {
			if scope.Scope == e.Scope {
				return scope.Kind != entity.Function
			}
		}
		return true
	}
	return e.Kind == entity.Variable
}
