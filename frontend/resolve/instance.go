package resolve

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// site is where a generic was instantiated.
type site struct {
	outer   place
	depth   int
	parents []*entity.Entity // for a generic child, the instances of its generic ancestors
}

// inside returns the place of an instance's declaration or body, given that of the generic's.
func (s *site) inside(p place) place {
	p.frame = p.frame.rebuilt(func(f *frame) {
		for _, parent := range s.parents {
			if f.region.owner == parent.Instance.Generic.Template {
				f.region, f.limit = regionOf(parent), unlimited
			}
		}
	})
	p.site, p.key, p.completion = s, s.outer.key, s.outer.completion
	p.mode, p.ghost, p.generic = s.outer.mode, s.outer.ghost, s.outer.generic
	return p
}

// instantiation analyses an instantiation or a formal package (RM 12.3, 12.7).
func (c *checker) instantiation(d *syntax.Instantiation) {
	defer c.restore(c.place)
	c.mode = c.modeOf(d)
	named := c.genericName(d.Generic)
	e := c.declared(entity.Invalid, d.Name, d)
	e.Type = c.std.invalid
	clone := c.copyOfGeneric(named.Ultimate(), d)
	if clone == nil {
		c.declare(e)
		return
	}
	g := named.Ultimate()
	e.Kind, e.Decl, e.Type = g.Template.Kind, clone.Item, nil
	e.Instance = &entity.Instance{Node: d, Generic: g, Copy: clone}
	e.LibraryUnit = c.frame.region.owner == nil
	e.Ghost = e.Ghost || g.Ghost || slices.ContainsFunc(d.Aspects, func(a *syntax.Aspect) bool { return a.Name.Key == "ghost" })
	s := &site{outer: c.snapshot(), parents: c.parentInstances(g, d.Generic)}
	if c.site != nil {
		s.depth = c.site.depth + 1
	}
	e.Region = &region{owner: e, site: s}

	c.at(s.inside(g.Region.(*generic).place), func() {
		c.reopen(e, entity.Formal)
		mark := len(c.deferred)
		c.bindFormals(e, s)
		e.Instance.Formals = slices.Clone(regionOf(e).list)
		c.genericItem(e, clone.Item)
		c.flush(mark)
	})
	c.inheritPragmas(e, g)
	if e.Kind == entity.Package {
		c.declare(e)
	} else {
		c.declareOverloadable(e)
	}
	c.aspects(e, d.Aspects)
	if !c.generic {
		c.instances = append(c.instances, e)
	}
}

// inheritPragmas gives an instance what pragmas after the generic's declaration say of it.
func (c *checker) inheritPragmas(e, g *entity.Entity) {
	for _, a := range g.Template.Aspects {
		p, ok := a.Node.(*syntax.Pragma)
		if !ok || e.Kind == entity.Package {
			continue
		}
		if pragmaKinds[p.Name.Key] != aboutSubject {
			c.attach(e, a)
		} else if clone := instantiate(c, p, e.Instance.Node); clone != nil {
			c.at(regionOf(e).site.inside(g.Region.(*generic).place), func() { c.pragma(clone, e) })
		}
	}
}

func (c *checker) copyOfGeneric(g *entity.Entity, d *syntax.Instantiation) *syntax.GenericDecl {
	switch {
	case g.Kind == entity.Invalid:
		return nil
	case (d.Kind == syntax.Package) != (g.Template.Kind == entity.Package) || d.Kind != syntax.Package && subprogramKind(d.Kind) != g.Template.Kind:
		c.errorf(d.Generic, "an instance of %s must be %s", quoted(g.Name), kindNames[g.Template.Kind])
		return nil
	case c.site != nil && c.site.depth+1 >= maxInstanceDepth:
		c.report(outermost(d), Limit, "instances are nested more than %d deep; do generic units instantiate each other?", maxInstanceDepth)
		return nil
	}
	return instantiate(c, g.Region.(*generic).decl, d)
}

// parentInstances finds the instances through which a generic child unit is named (RM 10.1.1(19)).
func (c *checker) parentInstances(g *entity.Entity, name syntax.Expr) []*entity.Entity {
	if !g.LibraryUnit || !g.Scope.InGeneric {
		return nil
	}
	if named := c.note(name).Entity; named != nil && named.RenamedExpr != nil {
		return c.parentInstances(g, named.RenamedExpr)
	}
	var candidates []*entity.Entity
	if selected, ok := name.(*syntax.Selected); ok && c.note(selected.Prefix).Entity != nil {
		candidates = append(candidates, c.note(selected.Prefix).Entity)
	}
	for f := c.frame; f != nil; f = f.outer {
		if f.region.owner != nil {
			candidates = append(candidates, f.region.owner)
		}
	}
	for u := range c.uses {
		if u.pkg != nil {
			candidates = append(candidates, u.pkg)
		}
	}
	for _, e := range candidates {
		switch e = e.Ultimate(); {
		case e == g.Scope:
			return nil
		case e.Instance != nil && e.Instance.Generic.Template == g.Scope:
			return append([]*entity.Entity{e}, regionOf(e).site.parents...)
		}
	}
	return nil
}

// associations hands out the actuals of an instantiation, formal by formal.
type associations struct {
	args   []*syntax.Assoc
	next   int
	taken  map[*syntax.Assoc]bool
	allBox bool
}

// actual returns the association for the next formal, or nil.
func (a *associations) actual(key string) *syntax.Assoc {
	position := a.next
	a.next++
	for i, arg := range a.args {
		if !a.taken[arg] && (len(arg.Choices) == 0 && i == position || len(arg.Choices) == 1 && selectorKey(arg.Choices[0]) == key) {
			a.taken[arg] = true
			return arg
		}
	}
	return nil
}

// selectorKey returns the key of an identifier or operator symbol.
func selectorKey(e syntax.Expr) string {
	if symbol, ok := e.(*syntax.StringLit); ok {
		return `"` + syntax.Fold(symbol.Value) + `"`
	}
	return syntax.DottedKey(e)
}

func newAssociations(d *syntax.Instantiation) *associations {
	a := &associations{args: d.Args, taken: map[*syntax.Assoc]bool{}}
	if n := len(d.Args); n > 0 && isBox(d.Args[n-1].Value) && (n == 1 && len(d.Args[0].Choices) == 0 || isOthers(d.Args[n-1].Choices)) {
		a.args, a.allBox = d.Args[:n-1], true
	}
	return a
}

// showsFormal reports whether a formal of a package's generic is visible
// from outside: only in a formal package, which gives no actual for it (RM 12.7(10)).
func showsFormal(pkg, formal *entity.Entity) bool {
	for pkg.Part != entity.Formal && pkg.Renamed != nil {
		pkg = pkg.Renamed
	}
	d, _ := pkg.Decl.(*syntax.Instantiation)
	if pkg.Instance != nil {
		d = pkg.Instance.Node
	}
	instance := pkg.Ultimate().Instance
	if d == nil || !d.Formal || instance == nil {
		return false
	}
	args := newAssociations(d)
	for _, f := range instance.Formals {
		if a := args.actual(f.Key); f.Decl == formal.Decl {
			return a == nil || isBox(a.Value)
		}
	}
	return true
}

// bindFormals declares what stands for each formal in the instance e.
func (c *checker) bindFormals(e *entity.Entity, s *site) {
	d := e.Instance.Node
	args := newAssociations(d)
	for _, formal := range e.Instance.Copy.Formals {
		names := syntax.DefiningNames(formal)
		if len(names) == 0 {
			c.declaration(formal)
			continue
		}
		actuals := make([]syntax.Expr, len(names))
		given := make([]*syntax.Assoc, len(names))
		for i, name := range names {
			if given[i] = args.actual(name.Key); given[i] != nil {
				actuals[i] = given[i].Value
			}
		}
		if d.Formal && (isBox(actuals[0]) || actuals[0] == nil && args.allBox) {
			c.genericFormal(formal)
		} else {
			c.bindFormal(formal, actuals, s, d)
		}
		for i, a := range given {
			if a != nil && len(a.Choices) == 1 {
				c.denote(a.Choices[0], c.note(names[i]).Entity)
			}
		}
	}
	for _, a := range args.args {
		if !args.taken[a] {
			c.errorf(a, "this matches no formal of %s", quoted(e.Instance.Generic.Name))
		}
	}
}

func (c *checker) bindFormal(formal syntax.Decl, actuals []syntax.Expr, s *site, at *syntax.Instantiation) {
	switch formal := formal.(type) {
	case *syntax.Param:
		c.bindObjects(formal, actuals, s, at)
	case *syntax.TypeDecl:
		c.bindType(formal, actuals[0], s, at)
	case *syntax.SubprogramDecl:
		c.bindSubprogram(formal, actuals[0], s, at)
	case *syntax.Instantiation:
		c.bindPackage(formal, actuals[0], s, at)
	default:
		c.report(formal, Unsupported, "this kind of generic formal is not supported")
	}
}

func (c *checker) missingActual(at *syntax.Instantiation, name *syntax.Ident) {
	c.errorf(at.Generic, "the generic formal %s needs an actual", quoted(name.Name))
}

func (c *checker) bindObjects(d *syntax.Param, actuals []syntax.Expr, s *site, at *syntax.Instantiation) {
	t := c.subtype(d.Type)
	if d.Default != nil && slices.Contains(actuals, nil) {
		c.expect(d.Default, t)
	}
	c.declareAll(entity.Constant, d.Names, d, d.Aspects, func(e *entity.Entity) {
		actual := actuals[slices.Index(d.Names, e.Ident)]
		e.Type, e.Mode = t, d.Mode
		switch {
		case actual == nil && d.Default == nil:
			c.missingActual(at, e.Ident)
		case actual == nil:
			e.Init, e.Value = d.Default, c.constantValue(d.Default, t)
		case d.Mode == syntax.In:
			c.at(s.outer, func() { c.expect(actual, t) })
			e.Init, e.Value = actual, c.constantValue(actual, t)
		default:
			c.at(s.outer, func() {
				if c.viewObject(e, actual); e.Kind != entity.Variable {
					c.errorf(actual, "the actual for %s must be a variable", quoted(e.Name))
				}
			})
		}
	})
}

func (c *checker) bindType(d *syntax.TypeDecl, actual syntax.Expr, s *site, at *syntax.Instantiation) {
	t := c.std.invalid
	switch {
	case actual != nil:
		c.at(s.outer, func() { t = c.subtypeMark(actual) })
	case d.Default != nil:
		t, actual = c.subtypeMark(d.Default), d.Default
	default:
		c.missingActual(at, d.Name)
	}
	if need := c.unmetRequirement(d, t, s); need != "" && !isInvalid(t) {
		c.report(actual, WrongType, "the actual for %s must be %s", quoted(d.Name.Name), need)
		t = c.std.invalid
	}
	e := c.declared(entity.TypeName, d.Name, d)
	e.Type = &entity.Type{Def: t.Def, Entity: e, Node: d, Parent: t}
	c.declare(e)
	switch def := d.Def.(type) {
	case *syntax.DerivedDef:
		c.bindOperations(e.Type, c.note(def.Parent).Type, d)
		for _, name := range def.Interfaces {
			c.bindOperations(e.Type, c.subtypeMark(name), d)
		}
	case *syntax.InterfaceDef:
		for _, name := range def.Interfaces {
			c.bindOperations(e.Type, c.subtypeMark(name), d)
		}
	}
}

// unmetRequirement says what an actual type must be to match a formal, or "" if it does (RM 12.5).
func (c *checker) unmetRequirement(d *syntax.TypeDecl, t *entity.Type, s *site) string {
	class := c.class(t)
	need := func(met bool, what string) string {
		if met {
			return ""
		}
		return what
	}
	switch def := d.Def.(type) {
	case *syntax.DiscreteDef:
		return need(c.isDiscrete(t), "a discrete subtype")
	case *syntax.IntegerDef:
		return need(class == entity.Signed, "a signed integer subtype")
	case *syntax.ModularDef:
		return need(class == entity.Modular, "a modular subtype")
	case *syntax.RealDef:
		if def.Delta == nil {
			return need(class == entity.Float, "a floating point subtype")
		}
		return need(class == entity.Fixed, "a fixed point subtype")
	case *syntax.ArrayDef:
		formal := c.subtype(def)
		return need(class == entity.Array && c.sameInProfile(formal.Component(), t.Component()) &&
			slices.EqualFunc(formal.IndexTypes(), t.IndexTypes(), c.sameInProfile) && def.Unconstrained == (t.IndexConstraint() == nil),
			"an array subtype with the formal's indexes and components")
	case *syntax.AccessDef:
		return need(c.isAccess(t) && c.designatesAlike(c.subtype(def), t) && c.full(t).Root().AccessConstant == def.Constant, "an access subtype that designates what the formal does")
	case *syntax.DerivedDef:
		ancestor := c.subtype(def.Parent)
		return need(c.descends(t, ancestor) || isInvalid(ancestor), "derived from "+typeName(ancestor))
	case *syntax.PrivateDef:
		unmet := ""
		c.at(s.outer, func() { unmet = c.unmetPrivate(d, def, t) })
		return unmet
	}
	return ""
}

func (c *checker) unmetPrivate(d *syntax.TypeDecl, def *syntax.PrivateDef, t *entity.Type) string {
	switch {
	case c.site != nil:
	case def.Tagged && !t.IsTagged():
		return "tagged"
	case def.Tagged && !def.Abstract && t.Def.Abstract && (t.Def.Partial == nil || t.Def.Partial.Abstract):
		return "a type that is not abstract"
	case !def.Limited && c.isLimited(t):
		return "a type that is not limited"
	case !d.UnknownDiscriminants && d.Discriminants == nil && !c.isDefinite(t):
		return "a constrained subtype"
	}
	return ""
}

// bindOperations declares the subprograms that a formal derived type inherits: those
// of the ancestor, or for a tagged type the actual's own (RM 12.5.1(21)).
func (c *checker) bindOperations(t, ancestor *entity.Type, at syntax.Node) {
	if ancestor == nil || isInvalid(t) {
		return
	}
	for _, origin := range slices.Concat(ancestor.Def.Literals, ancestor.Def.Primitives) {
		e := c.inherited(origin, ancestor, t, at)
		if origin.Kind == entity.Literal {
			e.Type = t
		}
		if own := specific(t); own.IsTagged() {
			e.Controlling = own
			if i := c.homographIn(own.Def.Primitives, c.inherited(origin, ancestor, own, at)); i >= 0 {
				e.Renamed, e.Abstract = own.Def.Primitives[i], own.Def.Primitives[i].Abstract
			}
		}
		c.declare(e)
	}
}

func (c *checker) bindSubprogram(d *syntax.SubprogramDecl, actual syntax.Expr, s *site, at *syntax.Instantiation) {
	e := c.declared(subprogramKind(d.Spec.Kind), d.Spec.Name, d)
	c.specification(e, d.Spec)
	var target *entity.Entity
	switch {
	case actual != nil:
		c.at(s.outer, func() { target = c.callableName(actual, e, nil) })
	case isBox(d.Default):
		c.at(s.outer, func() { target = c.defaultSubprogram(e, at) })
	case d.Default != nil:
		actual, target = d.Default, c.callableName(d.Default, e, nil)
	case !d.Null && d.Expression == nil:
		c.missingActual(at, d.Spec.Name)
	}
	// A formal with a contract is a subprogram of its own, which calls the actual (RM 6.1.1(38)).
	wraps := (target != nil || actual != nil) && slices.ContainsFunc(d.Aspects, func(a *syntax.Aspect) bool {
		return aspectName(a.Name.Key) == "pre" || aspectName(a.Name.Key) == "post"
	})
	if !wraps {
		c.renameSubprogram(e, actual, target)
	}
	c.declareOverloadable(e)
	c.aspects(e, d.Aspects)
	switch {
	case wraps:
		done := c.complete(e, &syntax.SubprogramRenaming{Base: d.Base, Spec: d.Spec, Renamed: cmp.Or[syntax.Expr](actual, at.Generic)})
		done.Renamed = target
	case actual == nil && (d.Null || d.Expression != nil):
		c.shortBody(e, d)
	}
}

// defaultSubprogram finds the actual for a formal with a box default (RM 12.6(10)).
func (c *checker) defaultSubprogram(formal *entity.Entity, at *syntax.Instantiation) *entity.Entity {
	all := c.lookup(formal.Key)
	if guide := c.guide(at); guide != nil && guide.Entity != nil && guide.Entity.Instance != nil {
		for _, earlier := range guide.Entity.Instance.Formals {
			if sameOrigin(earlier, formal) && earlier.Renamed != nil {
				if all = guided(all, earlier.Renamed); earlier.Renamed.Kind == entity.Operator {
					all = nil
				}
			}
		}
	}
	m, ok := c.selectCallable(at.Generic, formal.Key, c.meaningsOf(all), formal)
	if !ok {
		return nil
	}
	return m.entity
}

func (c *checker) bindPackage(d *syntax.Instantiation, actual syntax.Expr, s *site, at *syntax.Instantiation) {
	g := c.genericName(d.Generic).Ultimate()
	target := c.std.invalidEntity
	if actual == nil {
		c.missingActual(at, d.Name)
	} else {
		c.at(s.outer, func() { target = c.packageName(actual) })
	}
	pkg := target.Ultimate()
	if pkg.Kind == entity.Package && g.Kind == entity.Generic && pkg != g.Template && (pkg.Instance == nil || !sameOrigin(pkg.Instance.Generic, g)) {
		c.report(actual, WrongType, "the actual for %s must be an instance of %s", quoted(d.Name.Name), quoted(g.Name))
		target = c.std.invalidEntity
	}
	e := c.declared(target.Kind, d.Name, d)
	e.Renamed, e.RenamedExpr = target, actual
	c.declare(e)
}
