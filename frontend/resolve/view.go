package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// A private type is one Type. What can be done with it depends on the place that asks (RM 7.3.1).

// seesPrivatePart reports whether the private part of a package, task or protected unit is visible.
// An instance also sees what its instantiation does, since the actuals come from there.
func (c *checker) seesPrivatePart(scope *entity.Entity) bool {
	for p := &c.place; ; p = &p.site.outer {
		if f := p.frameOf(scope); f != nil && !f.visibleOnly {
			return true
		}
		if p.site == nil {
			return false
		}
	}
}

// hidden reports whether only the partial view of a type is visible.
func (c *checker) hidden(d *entity.Definition) bool {
	return d.Partial != nil && (d.Partial.Full == nil || !c.seesPrivatePart(d.Entity.Scope))
}

// parentOf returns the parent subtype in the visible view of a type, or nil.
func (c *checker) parentOf(d *entity.Definition) *entity.Type {
	if c.hidden(d) {
		return d.Partial.Ancestor
	}
	if d.Parent != nil {
		return c.full(d.Parent)
	}
	return nil
}

// class returns the category of the visible view of t.
func (c *checker) class(t *entity.Type) entity.Class {
	d := c.full(t).Def
	for parent := c.parentOf(d); parent != nil; parent = c.parentOf(d) {
		if def, ok := d.Node.(*syntax.DerivedDef); ok && def.Extension != nil && !c.hidden(d) && !isInvalid(parent) {
			return entity.Record
		}
		d = parent.Def
	}
	if c.hidden(d) {
		return entity.Opaque
	}
	return d.Class
}

func (c *checker) isOpen(t *entity.Type) bool { return c.class(t) != entity.Opaque }

func (c *checker) isInteger(t *entity.Type) bool  { return c.full(t).IsInteger() && c.isOpen(t) }
func (c *checker) isDiscrete(t *entity.Type) bool { return c.full(t).IsDiscrete() && c.isOpen(t) }
func (c *checker) isReal(t *entity.Type) bool     { return c.full(t).IsReal() && c.isOpen(t) }
func (c *checker) isScalar(t *entity.Type) bool   { return c.full(t).IsScalar() && c.isOpen(t) }
func (c *checker) isBoolean(t *entity.Type) bool  { return c.full(t).IsBoolean() && c.isOpen(t) }
func (c *checker) isAccess(t *entity.Type) bool   { return c.full(t).IsAccess() && c.isOpen(t) }
func (c *checker) isNumeric(t *entity.Type) bool  { return c.isInteger(t) || c.isReal(t) }
func (c *checker) isArray(t *entity.Type) bool    { return c.class(t) == entity.Array }

func (c *checker) isVector(t *entity.Type) bool {
	return c.isArray(t) && len(c.full(t).IndexTypes()) == 1
}

func (c *checker) isString(t *entity.Type) bool {
	return c.isVector(t) && c.full(t).Component().IsCharacter() && c.isOpen(c.full(t).Component())
}

func isConcurrent(t *entity.Type) bool {
	return t.Class() == entity.Task || t.Class() == entity.Protected
}

func isUniversal(t *entity.Type) bool {
	class := t.Def.Class
	return class == entity.UniversalInteger || class == entity.UniversalReal || class == entity.UniversalFixed
}

func isInvalid(t *entity.Type) bool { return t.Class() == entity.InvalidType }

func isAnonymousAccess(t *entity.Type) bool { return t.Def.Anonymous && t.IsAccess() }

// specific returns T for T'Class, and any other type itself.
func specific(t *entity.Type) *entity.Type {
	if t.Def.Specific != nil {
		return t.Def.Specific
	}
	return t
}

// isTagged reports whether the visible view of t is tagged.
func (c *checker) isTagged(t *entity.Type) bool {
	if d := c.full(t).Def; c.hidden(d) {
		return d.Partial.Tagged
	}
	return c.full(t).IsTagged()
}

// isLimited reports whether the visible view of t is limited (RM 7.5).
func (c *checker) isLimited(t *entity.Type) bool {
	d := c.full(t).Def
	switch {
	case c.hidden(d):
		return d.Partial.Limited || d.Partial.Ancestor != nil && !d.Partial.Ancestor.Def.Interface && c.isLimited(d.Partial.Ancestor)
	case d.Limited:
		return true
	case d.Parent != nil && (d.Specific != nil || !d.Parent.Def.Interface) && c.isLimited(d.Parent):
		return true
	case d.Component != nil:
		return c.isLimited(d.Component)
	}
	return slices.ContainsFunc(d.Components, func(e *entity.Entity) bool { return c.isLimited(e.Type) })
}

// isDefinite reports whether the visible view of t is definite (RM 3.3(23)).
func (c *checker) isDefinite(t *entity.Type) bool {
	t = c.full(t)
	if c.hidden(t.Def) && t.Def.Partial.UnknownDiscriminants {
		return false
	}
	return t.IsDefinite()
}

// component returns the visible component or discriminant of t with that name, or nil.
func (c *checker) component(t *entity.Type, key string) *entity.Entity {
	named := func(e *entity.Entity) bool { return e.Key == key }
	discriminated := false
	for t = c.full(t); t != nil; t = c.parentOf(t.Def) {
		d, hidden := t.Def, c.hidden(t.Def)
		if !discriminated && (!hidden || d.Partial.HasDiscriminants) {
			if i := slices.IndexFunc(d.Discriminants, named); i >= 0 {
				return d.Discriminants[i]
			}
			discriminated = d.Discriminants != nil
		}
		if i := slices.IndexFunc(d.Components, named); i >= 0 && !hidden && (d.Class != entity.Protected || c.seesPrivatePart(d.Entity)) {
			return d.Components[i]
		}
	}
	return nil
}

// same reports whether a and b are subtypes of one type.
func (c *checker) same(a, b *entity.Type) bool {
	if a.Def == b.Def {
		return true
	}
	if a.Class() == entity.Incomplete || b.Class() == entity.Incomplete {
		return c.full(a).Def == c.full(b).Def || a.ID() == b.ID()
	}
	return false
}

// sameInProfile reports whether two parameter or result subtypes are type conformant (RM 6.3.1(15)).
func (c *checker) sameInProfile(a, b *entity.Type) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case c.same(a, b) || isInvalid(a) || isInvalid(b):
		return true
	case !isAnonymousAccess(a) || !isAnonymousAccess(b) || a.Class() != b.Class():
		return false
	case a.Class() == entity.Access:
		return c.sameInProfile(a.Designated(), b.Designated())
	}
	return c.typeConformant(a.Profile(), b.Profile())
}

// typeConformant reports whether two overloadable entities have the same parameter and result types.
func (c *checker) typeConformant(a, b *entity.Entity) bool {
	return c.sameProfile(a.Params, a.Type, b)
}

func (c *checker) sameProfile(params []*entity.Entity, result *entity.Type, b *entity.Entity) bool {
	return len(params) == len(b.Params) && c.sameInProfile(result, b.Type) &&
		slices.EqualFunc(params, b.Params, func(p, q *entity.Entity) bool { return c.sameInProfile(p.Type, q.Type) })
}

func hasInvalidProfile(e *entity.Entity) bool {
	return e.Type != nil && isInvalid(e.Type) || slices.ContainsFunc(e.Params, func(p *entity.Entity) bool { return isInvalid(p.Type) })
}

// descends reports whether t is ancestor or derived from it, in any view.
func (c *checker) descends(t, ancestor *entity.Type) bool {
	t, ancestor = specific(c.full(t)), specific(c.full(ancestor))
	return t.DerivesFrom(ancestor) || c.same(t, ancestor)
}

// covers reports whether an expression of type got can stand where want is expected (RM 8.6(20-26)).
func (c *checker) covers(want, got *entity.Type) bool {
	if want.Def == got.Def {
		return true
	}
	if isUniversal(want) {
		return isInvalid(got) || want == c.std.UniversalFixed && got == c.std.UniversalReal
	}
	switch got.Def.Class {
	case entity.UniversalInteger:
		return c.isInteger(want) || isInvalid(want)
	case entity.UniversalReal:
		return c.isReal(want) || isInvalid(want)
	case entity.UniversalFixed:
		return c.class(want) == entity.Fixed || isInvalid(want)
	}
	switch {
	case isInvalid(want) || isInvalid(got) || c.same(want, got):
		return true
	case want.IsClassWide():
		return c.descends(got, want)
	case got.IsClassWide():
		return c.same(want, got.Def.Specific)
	case isAnonymousAccess(want) || isAnonymousAccess(got) && want.Root().AccessAll:
		return c.isAccess(got) && c.isAccess(want) && c.designatesAlike(want, got)
	case isAnonymousAccess(got):
		return c.class(want) == entity.AccessSubprogram && c.designatesAlike(want, got)
	}
	return false
}

func (c *checker) designatesAlike(want, got *entity.Type) bool {
	switch want, got = c.full(want), c.full(got); {
	case want.Class() != got.Class():
		return false
	case want.Class() == entity.Access:
		return c.covers(want.Designated(), got.Designated())
	}
	return c.typeConformant(want.Profile(), got.Profile())
}

// primitiveVisible reports whether a primitive subprogram is declared where this place can see it.
func (c *checker) primitiveVisible(e *entity.Entity) bool {
	return e.Part != entity.Private || len(e.Overrides) > 0 || c.seesPrivatePart(e.Scope)
}

// declaredWithAncestors returns the visible subprograms called key that are declared with t or an ancestor of it.
func (c *checker) declaredWithAncestors(t *entity.Type, key string) []*entity.Entity {
	var all []*entity.Entity
	var visit func(*entity.Type)
	visit = func(t *entity.Type) {
		d := c.full(t).Def
		if d.Entity != nil {
			for _, f := range c.selectable(d.Entity.Scope, key) {
				if f.entity.IsSubprogram() && !slices.Contains(all, f.entity) {
					all = append(all, f.entity)
				}
			}
		}
		if d.Parent != nil {
			visit(d.Parent)
		}
		for _, i := range d.Interfaces {
			visit(i)
		}
	}
	visit(specific(t))
	return all
}

// operatorVisible reports whether the predefined operators of t are directly visible.
func (c *checker) operatorVisible(t *entity.Type) bool {
	t = specific(c.full(t))
	if t.Def.Entity == nil || c.site != nil || isAnonymousAccess(t) || c.frameOf(t.Def.Entity.Scope) != nil {
		return true
	}
	for u := range c.uses {
		if u.pkg != nil && (u.pkg.Ultimate() == t.Def.Entity.Scope || u.pkg.Kind == entity.Invalid) || u.typ != nil && (c.same(specific(u.typ), t) || isInvalid(u.typ)) {
			return true
		}
	}
	return false
}
