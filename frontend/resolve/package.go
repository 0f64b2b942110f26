package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// packageDecl analyses a package specification, which declares e.
func (c *checker) packageDecl(e *entity.Entity, d *syntax.PackageDecl) {
	defer c.restore(c.place)
	c.note(d).Entity, c.note(d.Name).Entity = e, e
	c.mode = c.modeOf(d)
	e.SparkMode = c.mode
	c.reopen(e, entity.Visible)
	mark := len(c.deferred)
	c.aspects(e, d.Aspects)
	c.declarationList(d.Visible)
	c.flush(mark)

	c.part, c.mode = entity.Private, c.leadingMode(pragmasOf(d.Private))
	e.PrivateMode = c.mode
	if e.LibraryUnit || e.Instance != nil {
		c.showPrivateParts()
	}
	c.declarations(d.Private)
	e.Decls = regionOf(e).list
	c.checkFullDeclarations(e)
}

// checkFullDeclarations reports the private types and deferred constants that a package fails to complete.
func (c *checker) checkFullDeclarations(pkg *entity.Entity) {
	for _, e := range pkg.Decls {
		switch {
		case e.Kind == entity.TypeName && e.Type.Def.Entity == e && e.Type.Def.Partial != nil && e.Type.Def.Partial.Full == nil:
			c.breach(e.Ident, "private type %s has no full declaration in the private part", quoted(e.Name))
		case isDeferredConstant(e) && e.Completion == nil:
			c.breach(e.Ident, "deferred constant %s has no full declaration in the private part", quoted(e.Name))
		}
	}
}

// packageToComplete returns the package or generic package of this region that a body or stub names.
func (c *checker) packageToComplete(name *syntax.Ident) *entity.Entity {
	for _, e := range c.local(name.Key) {
		inner := e
		if e.Kind == entity.Generic {
			inner = e.Template
		}
		if inner.Kind != entity.Package {
			continue
		}
		if c.completionOf(inner) != nil {
			c.errorf(name, "%s already has a body", quoted(name.Name))
			return nil
		}
		return e
	}
	c.report(name, UnknownName, "package %s has no specification in this region", quoted(name.Name))
	return nil
}

// packageBody analyses the body of e.
func (c *checker) packageBody(e *entity.Entity, d *syntax.PackageBody) {
	defer c.restore(c.place)
	done := c.startBody(e, d)
	c.note(d.Name).Entity = e
	c.callable = nil
	c.enter(regionOf(e))
	r := c.open(e, entity.Body)
	mark := len(c.deferred)
	c.aspects(e, d.Aspects)
	c.declarationList(d.Decls)
	c.flush(mark)
	done.Decls = r.list
	c.checkCompletions(e.Decls, d.Name)
	c.checkCompletions(r.list, d.Name)
	if d.Body != nil {
		c.mode = c.leadingMode(pragmasOf(d.Body.Stmts))
		done.StatementsMode = c.mode
		c.bodyStatements(d.Body)
	}
}

// startBody records a body of e and takes on its SPARK_Mode.
func (c *checker) startBody(e *entity.Entity, body syntax.Decl) *entity.Completion {
	done := c.complete(e, body)
	c.note(body).Entity = e
	if done.Stub != nil && done.SparkMode != entity.Unset {
		c.mode = done.SparkMode
	}
	if e.SparkMode == entity.Off || e.PrivateMode == entity.Off {
		c.mode = entity.Off
	}
	c.mode = c.modeOf(body)
	done.SparkMode, done.StatementsMode = c.mode, c.mode
	c.completion, c.inHandler, c.postOf = done, false, nil
	return done
}

func (c *checker) bodyStub(d *syntax.BodyStub) {
	var e *entity.Entity
	switch d.Kind {
	case syntax.Package:
		e = c.packageToComplete(d.Name)
	case syntax.Task, syntax.Protected:
		e = c.concurrentToComplete(d.Name)
	default:
		if e = c.subprogramToComplete(d.Spec, d); e == nil {
			e = c.declareSubprogram(d.Spec, d, d.Aspects)
		}
	}
	if e == nil {
		return
	}
	inner := e
	if e.Kind == entity.Generic {
		inner = e.Template
	}
	c.at(c.place, func() {
		c.mode = c.modeOf(d)
		c.completion = c.complete(inner, nil)
		c.completion.Stub = d
		c.note(d).Entity, c.note(syntax.DefiningName(d)).Entity = inner, inner
		if inner.Decl != syntax.Node(d) {
			c.aspects(inner, d.Aspects)
		}
	})
	c.subunit(e, d)
}
