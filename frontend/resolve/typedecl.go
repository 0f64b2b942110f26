package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// newType returns the first subtype of a new type.
func newType(e *entity.Entity, class entity.Class, node syntax.Node) *entity.Type {
	d := &entity.Definition{Class: class, Entity: e, Node: node}
	d.First = &entity.Type{Def: d, Entity: e, Node: node}
	d.Base = &entity.Type{Def: d}
	return d.First
}

func anonymousAccess(node syntax.Node, designated *entity.Type) *entity.Type {
	t := newType(nil, entity.Access, node)
	t.Def.Anonymous, t.Def.AccessAll, t.Def.Designated = true, true, designated
	return t
}

// addClassWide gives a type its T'Class.
func addClassWide(t *entity.Type) {
	if t.Def.ClassWide != nil {
		return
	}
	wide := newType(nil, entity.InvalidType, nil)
	wide.Parent = t
	wide.Def.Entity, wide.Def.Parent, wide.Def.Specific = t.Def.Entity, t, t
	wide.Def.Tagged, wide.Def.ClassWide = true, wide
	t.Def.ClassWide = wide
}

// typeToDefine returns the name of the type that a declaration completes, or declares a new one.
func (c *checker) typeToDefine(name *syntax.Ident, d syntax.Decl) *entity.Entity {
	var deferred *entity.Entity // an incomplete type of a private part, completed in the body (RM 3.10.1(3))
	for _, e := range c.local(name.Key) {
		if e.Kind != entity.TypeName || e.Type.Def.Entity != e || e.Part == entity.Formal {
			continue
		}
		switch def := e.Type.Def; {
		case def.Partial != nil && def.Partial.Full == nil && c.part == entity.Private:
			def.Partial.Full, e.PrivateMode = d, c.mode
		case def.Class != entity.Incomplete || c.completed[def] != nil:
			continue
		case !c.owned[e]:
			deferred = e
			continue
		default:
			e.Decl, e.Ident = d, name
		}
		e.Type.Def.Class, e.Type.Node = entity.Opaque, d
		c.note(name).Entity, c.note(d).Entity = e, e
		return e
	}
	e := c.declared(entity.TypeName, name, d)
	e.Type = newType(e, entity.Opaque, d)
	if deferred == nil {
		c.declare(e)
		return e
	}
	if deferred.Type.Def.ClassWide != nil {
		addClassWide(e.Type)
	}
	c.completeType(deferred.Type, e.Type)
	c.frame.region.add(e)
	return e
}

func (c *checker) typeDecl(d *syntax.TypeDecl) {
	e := c.typeToDefine(d.Name, d)
	t := e.Type
	t.Def.Node, t.Def.Formal = d.Def, c.part == entity.Formal
	t.Def.UnknownDiscriminants = d.UnknownDiscriminants && t.Def.Formal
	if enum, ok := d.Def.(*syntax.EnumDef); ok {
		c.aspects(e, d.Aspects) // first, as the literals of a ghost type are ghost
		c.enumerationType(t, enum)
		return
	}
	c.at(c.place, func() {
		part := c.part
		c.reopen(e, part)
		c.discriminants(t, d.Discriminants)
		c.typeDefinition(t, d)
	})
	c.checkParts(t, d.Name)
	if view := t.Def.Partial; view != nil && isInvalid(t) { // clients can still use the partial view
		t.Def.Class, t.Def.Parent, t.Parent = entity.Opaque, view.Ancestor, view.Ancestor
	}
	c.aspects(e, d.Aspects)
	c.inherit(t, d)
	if d.Default != nil {
		c.subtypeMark(d.Default)
	}
}

func (c *checker) typeDefinition(t *entity.Type, decl *syntax.TypeDecl) {
	d := t.Def
	switch def := decl.Def.(type) {
	case *syntax.IntegerDef:
		c.signedType(t, def)
	case *syntax.ModularDef:
		c.modularType(t, def)
	case *syntax.RealDef:
		c.realType(t, def)
	case *syntax.DiscreteDef:
		formalScalar(t, entity.Enumeration)
	case *syntax.ArrayDef:
		c.arrayType(t, def)
	case *syntax.AccessDef:
		c.accessType(t, def)
	case *syntax.RecordDef:
		d.Class, d.Limited, d.Abstract = entity.Record, def.Limited, def.Abstract
		setTagged(t, def.Tagged)
		c.componentList(t, def.Components, nil)
	case *syntax.DerivedDef:
		c.derivedType(t, def)
		if def.Private && !d.Formal {
			c.partialView(t, decl, entity.PartialView{Ancestor: d.Parent, Tagged: true, Limited: d.Limited, Abstract: def.Abstract})
		}
	case *syntax.PrivateDef:
		setTagged(t, def.Tagged)
		d.Limited, d.Abstract = def.Limited, def.Abstract
		if !d.Formal {
			c.partialView(t, decl, entity.PartialView{Tagged: def.Tagged, Limited: def.Limited, Abstract: def.Abstract})
		}
	case *syntax.InterfaceDef:
		d.Class, d.Interface, d.Abstract = entity.Record, true, true
		d.Synchronized = def.Task || def.Protected || def.Synchronized
		d.Limited = def.Limited || d.Synchronized
		setTagged(t, true)
		c.progenitors(t, def.Interfaces)
	case *syntax.IncompleteDef:
		d.Class, d.Tagged = entity.Incomplete, def.Tagged
		if def.Tagged {
			addClassWide(t)
		}
	default:
		d.Class = entity.InvalidType
		c.report(decl, Unsupported, "this kind of type definition is not supported")
	}
}

func setTagged(t *entity.Type, tagged bool) {
	if t.Def.Tagged = tagged; tagged {
		addClassWide(t)
	}
}

func (c *checker) partialView(t *entity.Type, decl *syntax.TypeDecl, view entity.PartialView) {
	view.Decl, view.HasDiscriminants, view.UnknownDiscriminants = decl, len(decl.Discriminants) > 0, decl.UnknownDiscriminants
	t.Def.Partial, t.Def.Limited = &view, false
	if t.Def.Entity.Scope.Kind != entity.Package || c.part != entity.Visible {
		c.breach(decl.Name, "a private type must be declared in the visible part of a package")
	}
}

// maxParts bounds the walks over a type's subcomponents.
const maxParts = 1_000_000

// checkParts rejects a type that contains itself or is too complex, and cuts it open so that walks over it end.
func (c *checker) checkParts(t *entity.Type, at *syntax.Ident) {
	counts, circular := map[*entity.Definition]int{}, false
	var count func(*entity.Type) int
	parts := func(d *entity.Definition) int {
		n := count(d.Parent) + count(d.Component)
		for _, e := range d.Components {
			n += 1 + count(e.Type)
		}
		return min(n, maxParts+1)
	}
	count = func(s *entity.Type) int {
		if s == nil {
			return 0
		}
		d := c.full(s).Def
		circular = circular || d == t.Def
		if _, seen := counts[d]; !seen && d != t.Def && !s.IsScalar() {
			counts[d] = 0
			counts[d] = parts(d)
		}
		return counts[d]
	}
	d := t.Def
	switch n := parts(d); {
	case circular:
		c.errorf(at, "type %s contains itself", quoted(at.Name))
	case n > maxParts:
		c.report(at, Limit, "type %s has more than %d subcomponents, counting one for each array", quoted(at.Name), maxParts)
	default:
		return
	}
	d.Class, d.Parent, d.Component, d.Components, t.Parent = entity.InvalidType, nil, nil, nil, nil
}

// discriminants declares those of t. A full view shares the entities of the partial view.
func (c *checker) discriminants(t *entity.Type, params []*syntax.Param) {
	earlier := t.Def.Discriminants
	count := 0
	for _, p := range params {
		typ := c.subtype(p.Type)
		if p.Default != nil {
			c.expect(p.Default, typ)
		}
		if earlier == nil {
			if !c.isDiscrete(typ) && !typ.IsAccess() && !isInvalid(typ) {
				c.breach(p.Type, "a discriminant must have a discrete or access type")
			}
			t.Def.Discriminants = append(t.Def.Discriminants, c.declareAll(entity.Discriminant, p.Names, p, p.Aspects, func(e *entity.Entity) {
				e.Type, e.Init = typ, p.Default
			})...)
			continue
		}
		for _, name := range p.Names {
			if count >= len(earlier) || earlier[count].Key != name.Key || !c.sameInProfile(earlier[count].Type, typ) {
				c.errorf(name, "the discriminants differ from those of the earlier declaration")
				return
			}
			c.note(name).Entity = earlier[count]
			count++
		}
	}
}

func (c *checker) componentList(t *entity.Type, list *syntax.ComponentList, path []entity.VariantChoice) {
	for _, item := range list.Items {
		if d, ok := item.(*syntax.ComponentDecl); ok {
			c.componentDecl(d, path)
		} else {
			c.declaration(item)
		}
	}
	part := list.Variant
	if part == nil {
		return
	}
	discriminant := c.entityName(part.Discriminant, "a discriminant", func(e *entity.Entity) bool { return e.Kind == entity.Discriminant })
	for _, v := range part.Variants {
		c.choices(v.Choices, discriminant.Type)
		c.componentList(t, v.Components, append(path[:len(path):len(path)], entity.VariantChoice{Discriminant: discriminant, Part: part, Variant: v}))
	}
}

// componentDecl declares components of the record or protected type that is the current scope.
func (c *checker) componentDecl(d *syntax.ComponentDecl, path []entity.VariantChoice) {
	if c.scope.Kind != entity.TypeName {
		c.errorf(d, "a component must be declared in a record or protected type")
		return
	}
	def := c.scope.Type.Def
	t := c.subtype(d.Type)
	c.checkComponentSubtype(d.Type, t)
	if d.Default != nil {
		c.expect(d.Default, t)
	}
	def.Components = append(def.Components, c.declareAll(entity.Component, d.Names, d, d.Aspects, func(e *entity.Entity) {
		e.Type, e.Init, e.Aliased, e.Variants = t, d.Default, d.Aliased, path
		adopt(t, e)
		if def.Parent != nil && c.component(def.Parent, e.Key) != nil {
			c.breach(e.Ident, "the parent type already has a component %s", quoted(e.Name))
		}
	})...)
}

func (c *checker) checkComponentSubtype(at syntax.Expr, t *entity.Type) {
	if !c.isDefinite(t) {
		c.breach(at, "%s is unconstrained, so it cannot be the subtype of a component", quoted(t.String()))
	}
}

func (c *checker) arrayType(t *entity.Type, def *syntax.ArrayDef) {
	d := t.Def
	for i, index := range def.Indexes {
		if !def.Unconstrained {
			d.IndexTypes = append(d.IndexTypes, c.discreteRange(index, nil))
			continue
		}
		typ, low := c.unconstrainedIndex(index)
		d.IndexTypes = append(d.IndexTypes, typ)
		setFixedLower(t, len(def.Indexes), i, low)
	}
	if !def.Unconstrained {
		t.Indexes = d.IndexTypes
	}
	d.Component = c.subtype(def.Component)
	c.checkComponentSubtype(def.Component, d.Component)
	d.Class, d.AliasedComponents = entity.Array, def.Aliased
}

func setFixedLower(t *entity.Type, dimensions, i int, low syntax.Expr) {
	if low == nil {
		return
	}
	if t.FixedLower == nil {
		t.FixedLower = make([]syntax.Expr, dimensions)
	}
	t.FixedLower[i] = low
}

// unconstrainedIndex resolves "Mark range <>" or GNAT's "Mark range Low .. <>".
func (c *checker) unconstrainedIndex(index syntax.Expr) (t *entity.Type, low syntax.Expr) {
	indication, ok := index.(*syntax.SubtypeIndication)
	if !ok {
		c.errorf(index, "an index of an unconstrained array needs a subtype mark")
		return c.std.invalid, nil
	}
	t = c.subtypeMark(indication.Mark)
	if !c.isDiscrete(t) && !isInvalid(t) {
		c.report(indication.Mark, WrongType, "an index subtype must be discrete")
		t = c.std.invalid
	}
	if low = fixedLowerBound(index); low != nil {
		c.expect(low, t)
	}
	return c.denoteSubtype(index, t), low
}

// fixedLowerBound returns Low in "[Mark range] Low .. <>", and otherwise nil.
func fixedLowerBound(index syntax.Expr) syntax.Expr {
	if indication, ok := index.(*syntax.SubtypeIndication); ok {
		index = indication.Range
	}
	if r, ok := index.(*syntax.Range); ok && isBox(r.High) {
		return r.Low
	}
	return nil
}

func isBox(e syntax.Expr) bool {
	_, box := e.(*syntax.Box)
	return box
}

func (c *checker) accessType(t *entity.Type, def *syntax.AccessDef) {
	d := t.Def
	t.NotNull = def.NotNull
	d.AccessAll, d.AccessConstant, d.AccessSync = def.All || def.Constant || d.Anonymous, def.Constant, def.Protected
	if def.Profile == nil {
		designated := c.subtype(def.Designated)
		if designated.Def == d {
			c.errorf(def.Designated, "an access type cannot designate itself")
			designated = c.std.invalid
		}
		d.Class, d.Designated = entity.Access, designated
		return
	}
	kind := entity.Procedure
	if def.Profile.Result != nil {
		kind = entity.Function
	}
	profile := c.newEntity(kind, nil, def)
	profile.Name, profile.Key = "all", "all"
	c.profile(profile, def.Profile.Params, def.Profile.Result)
	d.Class, d.Profile = entity.AccessSubprogram, profile
}

func (c *checker) subtypeDecl(d *syntax.SubtypeDecl) {
	parent := c.subtype(d.Subtype)
	e := c.declared(entity.TypeName, d.Name, d)
	if parent.Entity == nil && parent.Node == syntax.Node(d.Subtype) {
		e.Type, parent.Entity = parent, e
	} else {
		e.Type = &entity.Type{Def: parent.Def, Entity: e, Node: d, Parent: parent}
	}
	c.declare(e)
	c.aspects(e, d.Aspects)
}
