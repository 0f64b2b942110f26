package semantics

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// accessAttribute checks X'Access and X'Unchecked_Access (RM 3.10.2(24-33)).
func (c *checker) accessAttribute(n *syntax.Attribute) {
	t := c.Type(n)
	switch {
	case t.Class() == entity.AccessSubprogram:
		if e := c.Entity(n.Prefix); e != nil && c.Form(n.Prefix) == entity.Named {
			c.subprogramAccess(n, e, t)
		}
	case t.Class() != entity.Access:
	case !c.isAliased(n.Prefix):
		c.errorf(n.Prefix, "%q is not aliased, so it has no '%s", syntax.Text(n.Prefix), n.Name.Name)
	case !t.Root().AccessAll:
		c.errorf(n, `%s designates only allocated objects; declare it with "access all"`, t)
	case !t.Root().AccessConstant && c.whyConstant(n.Prefix) != "":
		c.errorf(n, "%s designates variables, but %s", t, c.whyConstant(n.Prefix))
	case c.Type(n.Prefix).IsScalar() && !mayMatch(c.Type(n.Prefix), t.Designated()):
		c.errorf(n, "%s designates the subtype %s, but %q has %s", t, t.Designated(), syntax.Text(n.Prefix), c.Type(n.Prefix))
	case hidesDiscriminants(t.Designated()) && c.Type(n.Prefix).DiscriminantConstraint() != nil && t.Designated().DiscriminantConstraint() == nil:
		c.errorf(n, "%q is constrained, but what %s designates can change its discriminants", syntax.Text(n.Prefix), t)
	case n.Name.Key == "access" && outlives(t, c.wholeObject(n.Prefix)):
		c.errorf(n, "a value of %s could outlive %q", t, syntax.Text(n.Prefix))
	}
}

// hidesDiscriminants reports whether a type has a constrained partial view (RM 3.10.2(27.2)).
func hidesDiscriminants(t *entity.Type) bool {
	partial := t.Def.Partial
	return partial != nil && !partial.HasDiscriminants && !partial.UnknownDiscriminants && !t.IsTagged()
}

func (c *checker) subprogramAccess(n *syntax.Attribute, e *entity.Entity, t *entity.Type) {
	if p := firstMismatch(e.Params, t.Profile().Params); p != nil {
		c.errorf(n, "parameter %q of %q has another mode or subtype in %s", p.Name, e.Name, t)
	} else if e.Renamed == nil && outlives(t, e) {
		c.errorf(n, "a value of %s could outlive %q", t, e.Name)
	}
}

// firstMismatch returns the first of params that does not conform to its counterpart (RM 6.3.1(17)), or nil.
func firstMismatch(params, others []*entity.Entity) *entity.Entity {
	for i, p := range params {
		if i < len(others) && (p.Mode != others[i].Mode || !mayMatch(p.Type, others[i].Type)) {
			return p
		}
	}
	return nil
}

// mayMatch reports whether two subtypes could match statically (RM 4.9.1). It tells only scalar ranges apart.
func mayMatch(a, b *entity.Type) bool {
	x, aStatic := rangeOf(a)
	y, bStatic := rangeOf(b)
	return !aStatic || !bStatic || !a.SameType(b) || len(x.minus(y))+len(y.minus(x)) == 0
}

// isAliased reports whether a name may denote an aliased view (RM 3.10(9)).
func (c *checker) isAliased(name syntax.Expr) bool {
	switch e := c.Entity(name); c.Form(name) {
	case entity.Named:
		_, declared := e.Decl.(*syntax.ObjectDecl)
		return e.Aliased || !declared && (e.Kind != entity.Parameter || e.Type.IsTagged() || e.Type.IsLimited()) || e.Type.IsLimited()
	case entity.Selection:
		return e.Aliased
	case entity.Indexing:
		array := c.Type(name.(*syntax.Apply).Prefix)
		return array.Class() != entity.Array || array.Root().AliasedComponents
	}
	return c.Form(name) != entity.Slice
}

// wholeObject returns the declared object of which a name denotes a part, or nil.
func (c *checker) wholeObject(name syntax.Expr) *entity.Entity {
	for prefix := c.enclosingObject(name); prefix != nil; prefix = c.enclosingObject(name) {
		name = prefix
	}
	if e := c.Entity(name); c.Form(name) == entity.Named && e.RenamedExpr == nil && e.Kind != entity.LoopParameter {
		return e
	}
	return nil
}

// enclosingObject returns the name of which a name selects a component without a dereference, or nil.
func (c *checker) enclosingObject(name syntax.Expr) syntax.Expr {
	var prefix syntax.Expr
	switch c.Form(name) {
	case entity.Selection:
		prefix = name.(*syntax.Selected).Prefix
	case entity.Indexing, entity.Slice:
		prefix = name.(*syntax.Apply).Prefix
	}
	if prefix == nil || c.Dereferenced(prefix) {
		return nil
	}
	return prefix
}

// outlives reports whether a named access type is declared outside the subprogram or block that holds e (RM 3.10.2(28)).
func outlives(access *entity.Type, e *entity.Entity) bool {
	root := access.Root()
	if e == nil || e.Part == entity.Formal || root.Anonymous || root.Formal || root.Entity == nil {
		return false
	}
	for master := e.Scope; master != nil; master = master.Scope {
		if _, block := master.Decl.(*syntax.BlockStmt); block || master.IsSubprogram() {
			return !root.Entity.Within(master)
		}
	}
	return false
}

// lasting checks that a component cannot cease to exist while it is renamed (RM 8.5.1(5)) or in a like use.
func (c *checker) lasting(name syntax.Expr, use string) {
	for ; c.enclosingObject(name) != nil; name = c.enclosingObject(name) {
		whole := c.enclosingObject(name)
		if c.Form(name) == entity.Selection && c.dependsOnDiscriminant(c.Entity(name)) && c.isMutable(whole) {
			c.errorf(name, "%q depends on a discriminant that can change, so it cannot be %s", syntax.Text(name), use)
		}
	}
}

func (c *checker) dependsOnDiscriminant(component *entity.Entity) bool {
	d, ok := component.Decl.(*syntax.ComponentDecl)
	return ok && (component.Variants != nil || c.discriminantIn(d.Type) != nil)
}

// isMutable reports whether an assignment to a variable can change its discriminants.
func (c *checker) isMutable(name syntax.Expr) bool {
	t := c.Type(name)
	if t.Class() != entity.Record || t.IsLimited() || c.wholeObject(name) == nil || c.whyConstant(name) != "" {
		return false
	}
	return t.DiscriminantConstraint() == nil && slices.ContainsFunc(t.Discriminants(), func(d *entity.Entity) bool { return d.Init != nil })
}
