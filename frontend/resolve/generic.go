package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// A generic unit is analysed once as it stands, which checks it, and again as
// a fresh copy for each instance, at the place of its declaration.
//
// A fresh analysis alone could bind a name differently: a formal "<" on
// Element would capture a comparison of integers when Element is Integer. So
// wherever a name or operator of a copy is overloaded, the choice made in the
// original is followed (RM 12.3(14)).

// The limits on instantiation, far above what real code needs.
const (
	maxInstanceDepth = 64
	maxInstances     = 50_000
	maxCopiedNodes   = 5_000_000
)

// generic is the Region of a generic unit.
type generic struct {
	decl  *syntax.GenericDecl
	place place
}

// genericBody is the body of a generic unit, and the place where it stands.
type genericBody struct {
	decl  syntax.Decl
	place place
}

// instantiate copies part of a generic for an instance. It returns nil past the limit on size.
func instantiate[N syntax.Node](c *checker, original N, instance syntax.Node) (clone N) {
	if c.copies++; c.copies > maxInstances || c.copied > maxCopiedNodes {
		if c.fault(); !slices.ContainsFunc(c.diagnostics, func(d Diagnostic) bool { return d.Kind == Limit }) {
			c.report(outermost(instance), Limit, "this unit exceeds the limit of %d instances or %d syntax nodes in them", maxInstances, maxCopiedNodes)
		}
		return clone
	}
	clone = syntax.Instantiate(original, instance)
	tree := clone.Header().Tree
	c.copied += len(tree.Places)
	c.tables.Add(tree).Origin = original
	return clone
}

// outermost returns the instantiation in the source text that leads to this one.
func outermost(instance syntax.Node) syntax.Node {
	for instance.Header().Tree.Instance != nil {
		instance = instance.Header().Tree.Instance
	}
	return instance
}

// guide returns what the analysis of the generic unit found for a node of an instance, or nil outside instances.
func (c *checker) guide(n syntax.Node) *entity.Note {
	b := n.Header()
	var note *entity.Note
	for tree, id := b.Tree, b.ID; tree.Instance != nil; {
		origin := c.tables.Of(tree).Origin.Header() // both trees are numbered in preorder
		tree, id = origin.Tree, id+origin.ID
		note = &c.tables.Of(tree).Notes[id]
	}
	return note
}

// sameOrigin reports whether two entities are the same or copies of one declaration.
func sameOrigin(a, b *entity.Entity) bool {
	if a == b || a.Decl == nil || b.Decl == nil || a.Key != b.Key || a.Inherited != b.Inherited {
		return a == b
	}
	x, y := a.Decl.Header(), b.Decl.Header()
	return x.Tree.Unit == y.Tree.Unit && x.Tree.Places[x.ID] == y.Tree.Places[y.ID]
}

// guided keeps those of the visible declarations that correspond to want, if any do.
func guided(all []found, want *entity.Entity) []found {
	if want == nil || len(all) < 2 {
		return all
	}
	var kept []found
	for _, f := range all {
		if sameOrigin(f.entity, want) {
			kept = append(kept, f)
		}
	}
	if kept == nil {
		return all
	}
	return kept
}

func (c *checker) genericDecl(d *syntax.GenericDecl) {
	name := syntax.DefiningName(d)
	kind := entity.Package
	spec := syntax.SpecOf(d.Item)
	if spec != nil {
		kind = subprogramKind(spec.Kind)
	}
	defer c.restore(c.place)
	c.mode = c.modeOf(d)
	template := c.newEntity(kind, name, d.Item)
	g := c.declared(entity.Generic, name, d)
	g.Template, g.Suffix, template.InGeneric = template, template.Suffix+"'generic", true
	c.declare(g)
	g.Region = &generic{d, c.snapshot()}

	c.generic = true
	c.reopen(template, entity.Formal)
	mark := len(c.deferred)
	for _, formal := range d.Formals {
		c.genericFormal(formal)
		c.refuseFlowContract(formal)
	}
	c.genericItem(template, d.Item)
	if spec != nil {
		template.Suffix = g.Suffix[:len(g.Suffix)-len("'generic")]
	} else {
		c.flush(mark)
	}
	g.Ghost, g.Imported = template.Ghost, template.Imported
	c.note(name).Entity = g
}

// refuseFlowContract reports one on a formal, which has that of its actual (SPARK RM 6.1.4, 6.1.5).
func (c *checker) refuseFlowContract(formal syntax.Decl) {
	refuse := func(name *syntax.Ident) {
		if key := name.Key; key == "global" || key == "depends" || key == "param" || key == "draft" {
			c.errorf(name, "a generic formal cannot have a flow contract: each instance uses that of the actual")
		}
	}
	switch formal := formal.(type) {
	case *syntax.Pragma:
		refuse(formal.Name)
	case *syntax.SubprogramDecl:
		for _, a := range formal.Aspects {
			refuse(a.Name)
		}
	}
}

// genericItem analyses the package or subprogram that follows the formals of a generic unit or instance.
func (c *checker) genericItem(e *entity.Entity, item syntax.Decl) {
	c.part = e.Part
	switch item := item.(type) {
	case *syntax.PackageDecl:
		c.packageDecl(e, item)
	case *syntax.SubprogramDecl:
		c.note(item).Entity = e
		c.mode = c.modeOf(item)
		e.SparkMode, e.PrivateMode = c.mode, c.mode
		c.specification(e, item.Spec)
		c.aspects(e, item.Aspects)
		if item.Expression != nil || item.Null {
			c.shortBody(e, item)
		}
	}
}

// genericFormal declares a formal of a generic unit.
func (c *checker) genericFormal(d syntax.Decl) {
	switch d := d.(type) {
	case *syntax.Param:
		t := c.subtype(d.Type)
		if d.Default != nil {
			c.expect(d.Default, t)
		}
		kind := entity.Constant
		if d.Mode != syntax.In {
			kind = entity.Variable
		}
		c.declareAll(kind, d.Names, d, d.Aspects, func(e *entity.Entity) { e.Type, e.Mode, e.Init = t, d.Mode, d.Default })
	case *syntax.SubprogramDecl:
		e := c.declared(subprogramKind(d.Spec.Kind), d.Spec.Name, d)
		c.specification(e, d.Spec)
		if d.Default != nil && !isBox(d.Default) {
			c.callableName(d.Default, e, nil)
		}
		c.declareOverloadable(e)
		c.aspects(e, d.Aspects)
	default:
		c.declaration(d)
	}
}

// keepGenericBody remembers the body of a generic unit for its instances. It returns what the body completes.
func (c *checker) keepGenericBody(e *entity.Entity, body syntax.Decl) *entity.Entity {
	if e.Kind != entity.Generic {
		return e
	}
	c.genericBodies[e] = &genericBody{body, c.snapshot()}
	return e.Template
}

// genericName resolves the name of a generic unit, which inside that unit denotes its current instance.
func (c *checker) genericName(name syntax.Expr) *entity.Entity {
	e := c.entityName(name, "a generic unit", func(e *entity.Entity) bool { return e.Kind == entity.Generic || c.frameOf(e) != nil && e.InGeneric })
	if e.Kind != entity.Generic && e.Kind != entity.Invalid {
		c.errorf(name, "a generic unit cannot be instantiated within itself")
		return c.std.invalidEntity
	}
	return e
}

// expandInstances analyses the bodies of the unit's instances, and of those that they hold.
func (c *checker) expandInstances() {
	for i := 0; i < len(c.instances); i++ {
		c.expand(c.instances[i])
	}
	c.flush(0)
}

// expand analyses the body of an instance, if that of its generic is available.
func (c *checker) expand(e *entity.Entity) {
	if c.expanded[e] || c.completionOf(e) != nil {
		return
	}
	c.expanded[e] = true
	site := regionOf(e).site
	defer c.restore(c.place)
	c.place = site.outer
	c.completion = nil
	body := c.bodyOfGeneric(e.Instance.Generic, e.Instance.Node)
	if body == nil {
		return
	}
	clone := instantiate(c, body.decl, e.Instance.Node)
	if clone == nil {
		return
	}
	c.place = site.inside(body.place)
	c.completion, c.part = nil, entity.Body
	if body.place.mode == entity.Off {
		c.mode = entity.Off
	}
	switch clone := clone.(type) {
	case *syntax.PackageBody:
		c.packageBody(e, clone)
	case *syntax.SubprogramBody:
		c.subprogramCompletion(e, clone)
	case *syntax.SubprogramDecl:
		c.repeatSpecification(e, clone.Spec, clone)
		c.shortBody(e, clone)
	}
}

// bodyOfGeneric finds the body of g: in the unit that declares it, or in the body of the instance that does.
func (c *checker) bodyOfGeneric(g *entity.Entity, at syntax.Node) *genericBody {
	if body := c.genericBodies[g]; body != nil {
		return body
	}
	if g.Decl.Header().Tree.Instance != nil {
		c.expandEnclosing(g.Scope)
		return c.genericBodies[g]
	}
	if spec := c.lib.spec(unitName(g.Unit)); spec != nil && spec.genericBodies[g] != nil {
		return spec.genericBodies[g]
	}
	unit := c.lib.body(unitName(g.Unit))
	if unit == nil {
		return nil
	}
	if len(unit.diagnostics) > 0 {
		if !c.hasErrors() {
			c.report(at, IllegalUnit, "the body of %s has errors; the first is: %s", quoted(unit.unit.Name()), unit.diagnostics[0].Message)
		}
		return nil
	}
	c.dependOn(unit)
	return unit.genericBodies[g]
}

// expandEnclosing analyses the bodies of the instances around scope, outermost first.
func (c *checker) expandEnclosing(scope *entity.Entity) {
	if scope == nil {
		return
	}
	c.expandEnclosing(scope.Scope)
	if scope.Instance != nil {
		c.expand(scope)
	}
}
