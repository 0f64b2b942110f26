package resolve

import (
	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// declarations analyses a list of declarations, and then their aspects.
func (c *checker) declarations(decls []syntax.Decl) {
	mark := len(c.deferred)
	c.declarationList(decls)
	c.flush(mark)
}

func (c *checker) declarationList(decls []syntax.Decl) {
	subject := c.scope // what a pragma here is about
	for i, d := range decls {
		if p, ok := d.(*syntax.Pragma); ok {
			c.pragma(p, subject)
			continue
		}
		outer := c.mode
		if _, ok := d.(*syntax.SubprogramDecl); ok || isInstanceOrGenericSubprogram(d) {
			c.mode = c.leadingMode(pragmasOf(decls[i+1:]))
		}
		c.declaration(d)
		c.mode = outer
		if name := syntax.DefiningName(d); name != nil && c.note(name).Entity != nil {
			subject = c.note(name).Entity
		}
	}
}

func isInstanceOrGenericSubprogram(d syntax.Decl) bool {
	switch d := d.(type) {
	case *syntax.GenericDecl:
		return syntax.SpecOf(d.Item) != nil
	case *syntax.Instantiation:
		return d.Kind != syntax.Package
	}
	return false
}

// declaration analyses one declaration, and marks what it declares if it has an error.
func (c *checker) declaration(d syntax.Decl) {
	faults, r := c.faults, c.frame.region
	first := len(r.list)
	c.analyseDeclaration(d)
	if c.faults == faults {
		return
	}
	for _, e := range r.list[first:] {
		if e.IsObject() || e.Kind == entity.Number || e.Kind == entity.TypeName && !isConcurrent(e.Type) {
			e.Broken = true
		}
	}
}

func (c *checker) analyseDeclaration(d syntax.Decl) {
	defer c.guessAfter(c.faults, d)
	switch d := d.(type) {
	case *syntax.ObjectDecl:
		c.objectDecl(d)
	case *syntax.ComponentDecl:
		c.componentDecl(d, nil)
	case *syntax.ExceptionDecl:
		c.declareAll(entity.Exception, d.Names, d, d.Aspects, func(*entity.Entity) {})
	case *syntax.TypeDecl:
		c.typeDecl(d)
	case *syntax.SubtypeDecl:
		c.subtypeDecl(d)
	case *syntax.SubprogramDecl:
		c.subprogramDecl(d)
	case *syntax.SubprogramBody:
		c.subprogramBody(d)
	case *syntax.PackageDecl:
		e := c.declared(entity.Package, d.Name, d)
		c.declare(e)
		c.packageDecl(e, d)
	case *syntax.PackageBody:
		if e := c.packageToComplete(d.Name); e != nil {
			c.properBody(e, d)
		}
	case *syntax.ConcurrentDecl:
		c.concurrentDecl(d)
	case *syntax.ConcurrentBody:
		c.concurrentBody(d)
	case *syntax.BodyStub:
		c.bodyStub(d)
	case *syntax.GenericDecl:
		c.genericDecl(d)
	case *syntax.Instantiation:
		c.instantiation(d)
	case *syntax.ObjectRenaming:
		c.objectRenaming(d)
	case *syntax.SubprogramRenaming:
		c.subprogramRenaming(d)
	case *syntax.UnitRenaming:
		c.unitRenaming(d)
	case *syntax.UseClause:
		c.useClause(d)
	case *syntax.Pragma:
		c.pragma(d, c.scope)
	case *syntax.RepresentationClause:
		c.representationClause(d)
	case *syntax.RecordClause:
		c.recordClause(d)
	default:
		c.report(d, Unsupported, "a %s is not expected here", syntax.KindName(d))
	}
}

// declareAll declares each name of a declaration, after fill has described it.
func (c *checker) declareAll(kind entity.Kind, names []*syntax.Ident, d syntax.Decl, aspects []*syntax.Aspect, fill func(*entity.Entity)) []*entity.Entity {
	all := make([]*entity.Entity, len(names))
	for i, name := range names {
		all[i] = c.newEntity(kind, name, d)
		fill(all[i])
		c.declare(all[i])
	}
	c.note(d).Entity = all[0]
	c.aspects(all[0], aspects)
	for _, e := range all[1:] {
		e.Aspects, e.Ghost, e.Imported = all[0].Aspects[:len(all[0].Aspects):len(all[0].Aspects)], all[0].Ghost, all[0].Imported
	}
	return all
}

func (c *checker) objectDecl(d *syntax.ObjectDecl) {
	if d.Type == nil {
		c.numberDecl(d)
		return
	}
	t := c.subtype(d.Type)
	var value *constant.Value
	if d.Init != nil {
		c.expect(d.Init, t)
		value = c.constantValue(d.Init, t)
	}
	kind := entity.Constant
	if !d.Constant {
		kind, value = entity.Variable, nil
	}
	var fresh []*syntax.Ident
	for _, name := range d.Names {
		if !c.completeConstant(name, d, t, value) {
			fresh = append(fresh, name)
		}
	}
	if len(fresh) == 0 {
		return
	}
	all := c.declareAll(kind, fresh, d, d.Aspects, func(e *entity.Entity) {
		e.Type, e.Init, e.Value, e.Aliased = t, d.Init, value, d.Aliased
		adopt(t, e)
	})
	if d.Init == nil && c.site == nil {
		c.later(all[0], func() { c.checkUninitialized(all[0], d) })
	}
}

// adopt makes e the owner of an anonymous type that its declaration defines.
func adopt(t *entity.Type, e *entity.Entity) {
	if t.Def.Anonymous && t.Def.Entity == nil {
		t.Def.Entity = e
	}
}

// checkUninitialized enforces the rules for an object without an initial value (RM 3.3.1(5), 7.4).
// It runs late because a pragma Import may follow.
func (c *checker) checkUninitialized(e *entity.Entity, d *syntax.ObjectDecl) {
	switch {
	case e.Imported || e.Aspect("external_initialization") != nil:
	case d.Constant && (e.Scope.Kind != entity.Package || e.Part != entity.Visible):
		c.errorf(e.Ident, "constant %s needs an initial value", quoted(e.Name))
	case !d.Constant && !c.isDefinite(e.Type):
		c.errorf(d.Type, "%s is unconstrained, so the object needs a constraint or an initial value", quoted(e.Type.String()))
	}
}

// completeConstant handles the full declaration of a deferred constant (RM 7.4).
func (c *checker) completeConstant(name *syntax.Ident, d *syntax.ObjectDecl, t *entity.Type, value *constant.Value) bool {
	if !d.Constant || c.part != entity.Private {
		return false
	}
	for _, e := range c.local(name.Key) {
		if !isDeferredConstant(e) || c.completionOf(e) != nil {
			continue
		}
		if !c.sameInProfile(e.Type, t) {
			c.report(d.Type, WrongType, "the deferred constant has %s", typeName(e.Type))
		}
		done := c.complete(e, d)
		done.Type, done.Value = t, value
		c.note(name).Entity, c.note(d).Entity = e, e
		c.aspects(e, d.Aspects)
		return true
	}
	return false
}

func isDeferredConstant(e *entity.Entity) bool {
	_, declared := e.Decl.(*syntax.ObjectDecl)
	return declared && e.Kind == entity.Constant && e.Init == nil && !e.Imported && e.Part == entity.Visible
}

func (c *checker) numberDecl(d *syntax.ObjectDecl) {
	t := c.expectClass(d.Init, c.isNumeric, "a number")
	value := c.staticValue(d.Init, "the value of a named number")
	switch {
	case value == nil:
		t = c.std.invalid
	case t.IsInteger():
		t = c.std.UniversalInteger
	default:
		t = c.std.UniversalReal
	}
	c.declareAll(entity.Number, d.Names, d, d.Aspects, func(e *entity.Entity) { e.Type, e.Init, e.Value = t, d.Init, value })
}

func (c *checker) objectRenaming(d *syntax.ObjectRenaming) {
	e := c.declared(entity.Exception, d.Name, d)
	e.RenamedExpr = d.Renamed
	if d.Exception {
		e.Renamed = c.exceptionName(d.Renamed)
	} else {
		c.renameObject(e, d.Type, d.Renamed)
	}
	c.declare(e)
	c.aspects(e, d.Aspects)
}

// renameObject makes e a view of an object. The subtype is the object's, whatever the mark says (RM 8.5.1(6)).
func (c *checker) renameObject(e *entity.Entity, mark, renamed syntax.Expr) {
	if mark != nil {
		e.Type = c.subtype(mark)
	}
	c.viewObject(e, renamed)
}

func (c *checker) viewObject(e *entity.Entity, renamed syntax.Expr) {
	declared := e.Type
	if declared != nil {
		e.Type = c.expect(renamed, declared)
	} else {
		e.Type = c.expectAny(renamed)
	}
	if declared != nil && !c.same(e.Type, declared) {
		e.Type = declared
	}
	e.Kind, e.RenamedExpr = entity.Variable, renamed
	if !c.isVariable(renamed) {
		e.Kind, e.Value = entity.Constant, c.note(renamed).Value
	}
	if root := c.rootObject(renamed); root != nil {
		e.Ghost = e.Ghost || root.Ghost
		e.Aliased = root.Aliased && c.note(renamed).Entity == root
	}
}

func (c *checker) exceptionName(name syntax.Expr) *entity.Entity {
	return c.entityName(name, "an exception", func(e *entity.Entity) bool { return e.Kind == entity.Exception })
}

func (c *checker) unitRenaming(d *syntax.UnitRenaming) {
	var target *entity.Entity
	if d.Generic {
		target = c.genericName(d.Renamed)
	} else {
		target = c.packageName(d.Renamed)
	}
	e := c.declared(target.Kind, d.Name, d)
	e.Renamed, e.RenamedExpr, e.Template = target, d.Renamed, target.Template
	e.Ghost = e.Ghost || target.Ghost
	c.declare(e)
	c.aspects(e, d.Aspects)
}

// checkCompletions reports what a region's declarations still lack at its end (RM 3.11.1(6)).
func (c *checker) checkCompletions(decls []*entity.Entity, at *syntax.Ident) {
	if c.site != nil {
		return
	}
	for _, e := range decls {
		switch {
		case c.lacksBody(e):
			where := e.Ident
			if !c.owned[e] {
				where = at
			}
			c.errorf(where, "%s has no body%s", quoted(e.Name), c.nearMiss(e))
		case e.Kind == entity.TypeName && e.Type.Def.Entity == e && e.Part != entity.Formal && c.class(e.Type) == entity.Incomplete && c.owned[e]:
			c.errorf(e.Ident, "incomplete type %s has no full declaration", quoted(e.Name))
		}
	}
}

// lacksBody reports whether e needs a body and has none so far.
func (c *checker) lacksBody(e *entity.Entity) bool {
	if e.Renamed != nil || e.Instance != nil || e.Part == entity.Formal {
		return false
	}
	if e.Kind == entity.Generic && !e.Imported {
		e = e.Template
	}
	if c.completionOf(e) != nil || e.Imported || e.Abstract {
		return false
	}
	switch d := e.Decl.(type) {
	case *syntax.SubprogramDecl:
		return e.Kind != entity.Entry || e.Scope.Type.Class() == entity.Protected
	case *syntax.ConcurrentDecl:
		return d.IsType || c.completionOf(e.Type.Def.Entity) == nil
	case *syntax.PackageDecl:
		for _, inner := range e.Decls {
			if c.lacksBody(inner) {
				return true
			}
		}
	}
	return false
}

// nearMiss names a body that was perhaps meant to complete e, but declares another subprogram.
func (c *checker) nearMiss(e *entity.Entity) string {
	for _, other := range c.local(e.Key) {
		if _, isBody := other.Decl.(*syntax.SubprogramBody); isBody && e.IsSubprogram() {
			return "; it is declared as " + signature(e) + ", which the body of " + signature(other) + " does not match"
		}
	}
	return ""
}
