package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// derivedType defines t as a derived type, a record extension or a private extension (RM 3.4).
func (c *checker) derivedType(t *entity.Type, def *syntax.DerivedDef) {
	d := t.Def
	parent := c.full(c.subtype(def.Parent))
	if parent.DerivesFrom(t) || parent.Class() == entity.Incomplete {
		c.errorf(def.Parent, "a type cannot be derived from itself or from an incomplete type")
		parent = c.std.invalid
	}
	d.Class, d.Parent, t.Parent = entity.InvalidType, parent, parent
	d.Abstract, d.Limited, d.Synchronized = def.Abstract, def.Limited || def.Synchronized, def.Synchronized
	c.progenitors(t, def.Interfaces)
	extension := def.Extension != nil || def.Private
	if parent.IsTagged() || extension {
		d.Tagged = true
		addClassWide(t)
	}
	switch {
	case isInvalid(parent) || c.part == entity.Formal:
	case extension && !c.isTagged(parent):
		c.breach(def.Parent, "only a tagged type can be extended")
	case !extension && c.isTagged(parent):
		c.breach(def.Parent, "a type derived from a tagged type needs an extension")
	}
	if def.Extension != nil {
		c.componentList(t, def.Extension, nil)
	}
	if c.part != entity.Formal {
		c.fitFixed(t)
	}
}

func (c *checker) progenitors(t *entity.Type, names []syntax.Expr) {
	for _, name := range names {
		i := c.full(c.subtypeMark(name))
		switch {
		case isInvalid(i):
		case !i.Def.Interface || i.DerivesFrom(t):
			c.errorf(name, "%s is not an interface", quoted(i.String()))
		default:
			t.Def.Interfaces = append(t.Def.Interfaces, i)
		}
	}
}

// inherit declares the literals and primitive subprograms that t gets from its parent and progenitors (RM 3.4(17)).
func (c *checker) inherit(t *entity.Type, at syntax.Node) {
	d := t.Def
	for _, op := range d.Primitives { // those of an untagged partial view dispatch if the full view is tagged
		if t.IsTagged() && op.Controlling == nil && c.owned[op] {
			op.Controlling = t
		}
	}
	if d.Parent != nil {
		if c.class(d.Parent) == entity.Enumeration {
			for _, literal := range d.Parent.Def.Literals {
				e := c.inherited(literal, d.Parent, t, at)
				e.Type = t
				d.Literals = append(d.Literals, e)
				c.declare(e)
			}
		}
		c.inheritFrom(d.Parent, t, at)
	}
	for _, i := range d.Interfaces {
		c.inheritFrom(i, t, at)
	}
}

func (c *checker) inheritFrom(parent, t *entity.Type, at syntax.Node) {
	for _, primitive := range parent.Def.Primitives {
		e := c.inherited(primitive, parent, t, at)
		if i := c.homographIn(t.Def.Primitives, e); i >= 0 {
			c.inheritAgain(t.Def.Primitives[i], primitive)
			continue
		}
		if t.IsTagged() {
			e.Controlling = t
		}
		switch {
		case c.primitiveVisible(primitive):
			c.declare(e)
		case c.scope.Within(primitive.Scope): // it becomes visible in the private part (RM 7.3.1(6))
			e.Part = entity.Private
			c.declare(e)
		default:
			e.Part, e.Scope = entity.Private, primitive.Scope
		}
		t.Def.Primitives = append(t.Def.Primitives, e)
	}
}

// inheritAgain handles an ancestor's subprogram for which the type already has a homograph.
func (c *checker) inheritAgain(own, ancestral *entity.Entity) {
	switch {
	case !c.owned[own] || own.Negation:
	case !own.Inherited:
		if origin := declaredOrigin(ancestral); own.Controlling != nil && !slices.Contains(own.Overrides, origin) {
			own.Overrides = append(own.Overrides, origin)
		}
	case ancestral.Controlling == nil || !declaredOrigin(ancestral).Controlling.Def.Interface || own.Abstract && !ancestral.Abstract:
		own.Renamed, own.Abstract = ancestral, ancestral.Abstract
	}
}

// declaredOrigin returns the explicit declaration behind an inherited subprogram.
func declaredOrigin(e *entity.Entity) *entity.Entity {
	for e.Inherited && e.Renamed != nil && (e.Renamed.Controlling != nil || e.Controlling == nil) {
		e = e.Renamed
	}
	return e
}

func (c *checker) homographIn(list []*entity.Entity, e *entity.Entity) int {
	return slices.IndexFunc(list, func(other *entity.Entity) bool { return other.Key == e.Key && c.typeConformant(other, e) })
}

// inherited returns a view of origin in which t takes the place of parent.
func (c *checker) inherited(origin *entity.Entity, parent, t *entity.Type, at syntax.Node) *entity.Entity {
	e := c.newEntity(origin.Kind, nil, at)
	e.Name, e.Key, e.Value = origin.Name, origin.Key, origin.Value
	e.Renamed, e.Inherited = origin, true
	e.Abstract, e.Ghost = origin.Abstract, e.Ghost || origin.Ghost
	e.Type = c.corresponding(origin.Type, parent, t)
	for _, p := range origin.Params {
		e.Params = append(e.Params, &entity.Entity{
			Kind: entity.Parameter, Name: p.Name, Key: p.Key, Scope: e, Unit: e.Unit, Decl: p.Decl, Ident: p.Ident,
			Type: c.corresponding(p.Type, parent, t), Init: p.Init, Mode: p.Mode, Aliased: p.Aliased,
			Aspects: p.Aspects, SparkMode: p.SparkMode, Ghost: p.Ghost,
		})
	}
	e.Suffix = entity.ProfileID(e) + "'inherited"
	return e
}

// corresponding returns the subtype of t that has the constraint of s, if s is one of parent (RM 3.4(18)).
func (c *checker) corresponding(s, parent, t *entity.Type) *entity.Type {
	switch {
	case s == nil:
		return nil
	case c.same(s, parent) && (t.IsTagged() || t.Def.Discriminants != nil || s == t.Parent && t.Entity.Aspects == nil):
		return t
	case c.same(s, parent):
		return &entity.Type{Def: t.Def, Parent: s}
	case isAnonymousAccess(s) && s.Class() == entity.Access && c.same(s.Designated(), parent):
		access := anonymousAccess(s.Node, t)
		access.NotNull, access.Def.AccessConstant = s.NotNull, s.Def.AccessConstant
		return access
	}
	return s
}

// operandTypes returns the types that a subprogram operates on (RM 3.2.3(1)).
func (c *checker) operandTypes(e *entity.Entity) []*entity.Type {
	var all []*entity.Type
	add := func(t *entity.Type) {
		if isAnonymousAccess(t) && t.Class() == entity.Access {
			t = t.Designated()
		}
		if t = c.full(t).Def.First; !t.IsClassWide() && t.Def.Entity != nil && !slices.Contains(all, t) {
			all = append(all, t)
		}
	}
	for _, p := range e.Params {
		add(p.Type)
	}
	if e.Type != nil {
		add(e.Type)
	}
	return all
}

// addPrimitive records an explicit subprogram with the types of which it is a primitive (RM 3.2.3).
func (c *checker) addPrimitive(e *entity.Entity) {
	if e.Part == entity.Formal || e.LibraryUnit {
		return
	}
	for _, t := range c.operandTypes(e) {
		d := t.Def
		if d.Entity.Scope != e.Scope || !c.owned[d.Entity] || d.Formal {
			continue
		}
		i := c.homographIn(d.Primitives, e)
		switch {
		case i >= 0 && d.Primitives[i].Inherited:
			if t.IsTagged() {
				e.Controlling = t // it also overrides the homographs of progenitors
			}
			c.override(d.Primitives[i], e, t)
			if t.IsTagged() || d.Primitives[i].Part == e.Part {
				d.Primitives[i] = e
			}
		case e.Scope.Kind == entity.Package && e.Part != entity.Body || e.Key == `"="` || e.Negation:
			d.Primitives = append(d.Primitives, e)
		default:
			continue
		}
		if t.IsTagged() {
			e.Controlling = t
		}
	}
}

// override makes e replace an inherited subprogram of t. For a tagged type,
// even a call that sees only the inherited one runs e (RM 3.9.2(20)).
func (c *checker) override(inherited, e *entity.Entity, t *entity.Type) {
	if inherited.Scope != e.Scope {
		return
	}
	if !e.Negation {
		e.Overrides = append(e.Overrides, declaredOrigin(inherited))
	}
	if t.IsTagged() && !renames(e, inherited) {
		inherited.Renamed, inherited.Abstract = e, e.Abstract
	}
	for _, i := range t.Def.Interfaces {
		for _, primitive := range i.Def.Primitives {
			if primitive.Key == e.Key && c.typeConformant(c.inherited(primitive, i, t, e.Decl), e) {
				c.inheritAgain(e, primitive)
			}
		}
	}
	c.keepOldBody(inherited, e)
}

// keepOldBody makes earlier renamings of an inherited subprogram keep the ancestor's body once e overrides it (RM 8.5.4(8)).
func (c *checker) keepOldBody(inherited, e *entity.Entity) {
	for _, other := range c.frame.region.list {
		if other.Renamed == inherited && other != e && len(e.Overrides) > 0 && inherited.Renamed == e {
			other.Renamed = e.Overrides[0]
		}
	}
}

func renames(e, target *entity.Entity) bool {
	for ; e != nil; e = e.Renamed {
		if e == target {
			return true
		}
	}
	return false
}

// checkOverriding enforces an overriding indicator (RM 8.3.1), once the private part has had its say.
func (c *checker) checkOverriding(e *entity.Entity, must, mustNot bool) {
	if c.site != nil || hasInvalidProfile(e) || e.Scope.Kind == entity.TypeName {
		return
	}
	overrides := len(e.Overrides) > 0 || slices.ContainsFunc(c.local(e.Key), func(other *entity.Entity) bool {
		return other.Inherited && c.typeConformant(other, e)
	})
	switch {
	case mustNot && overrides:
		c.errorf(e.Ident, "%s overrides an inherited subprogram", quoted(e.Name))
	case must && !overrides && e.Key[0] != '"' && !slices.ContainsFunc(c.operandTypes(e), mayInheritLater):
		c.errorf(e.Ident, "%s does not override an inherited subprogram", quoted(e.Name))
	}
}

func mayInheritLater(t *entity.Type) bool {
	return isInvalid(t) || isConcurrent(t) || t.Def.Partial != nil && t.Def.Partial.Full == nil
}

// primitiveEquality returns the user-defined "=" of a record type, or nil.
func (c *checker) primitiveEquality(t *entity.Type, key string) *entity.Entity {
	if t.Class() != entity.Record {
		return nil
	}
	t = specific(t)
	for _, e := range t.Def.Primitives {
		if e.Key == key && len(e.Params) == 2 && c.same(e.Params[0].Type, t) && c.same(e.Params[1].Type, t) && e.Type != nil && e.Type.Def == c.std.Boolean.Def {
			return e
		}
	}
	return nil
}
