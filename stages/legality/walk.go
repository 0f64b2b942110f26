package legality

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// visit checks a node and what it holds. A kind of node with no rule of its own
// is in SPARK if its parts are; whether it can be verified is for lowering to say.
func (w *walker) visit(n syntax.Node) {
	if syntax.IsNil(n) {
		return
	}
	switch n := n.(type) {
	case *syntax.Aspect:
		// Reached through the entity that has it.
	case *syntax.Pragma:
		w.pragma(n)
	case *syntax.ComponentDecl:
		w.component(n)
	case *syntax.Param:
		w.under(n, n.Type)
	case *syntax.Assoc:
		w.association(n)
	case *syntax.Handler:
		w.handler(n)
	case *syntax.Iterator:
		w.iterator(n)
	case syntax.Decl:
		w.item(n)
	case syntax.Stmt:
		w.statement(n)
	case syntax.Expr:
		w.expression(n)
	default:
		w.descend(n)
	}
}

func (w *walker) association(n *syntax.Assoc) {
	for _, choice := range n.Choices {
		if !w.isSelectorChoice(choice) {
			w.under(n, choice)
		}
	}
	w.under(n, n.Iterator, n.Key, n.Value, n.Guard)
}

// isSelectorChoice reports whether a choice names a component, and so is not evaluated.
func (c *checker) isSelectorChoice(choice syntax.Expr) bool {
	e := c.info.Entity(choice)
	return e != nil && is[*syntax.Ident](choice) && (e.Kind == entity.Component || e.Kind == entity.Discriminant)
}

// item checks whichever sections of its entities a declarative item holds.
func (w *walker) item(d syntax.Decl) {
	names := syntax.DefiningNames(d)
	for _, name := range names {
		e := w.info.Entity(name)
		if e == nil && len(names) == 1 {
			e = w.info.Entity(d)
		}
		if e != nil && e.Kind != entity.Generic && !e.InGeneric {
			w.sectionsAt(d, e)
		}
	}
}

func (w *walker) sectionsAt(d syntax.Decl, e *entity.Entity) {
	completion := w.info.Completion(e)
	declared := w.declaration(e, w)
	w.include(declared)
	if e.SparkMode != entity.Off && !declared.inSpark() {
		w.exclude(declared.cause)
	}
	if e.Instance != nil {
		w.instance(e)
		return
	}
	switch d := d.(type) {
	case *syntax.PackageDecl:
		w.packageParts(e, d)
	case *syntax.ConcurrentDecl:
		w.concurrentParts(e, d)
	case *syntax.TypeDecl, *syntax.ObjectDecl:
		if d != e.Decl {
			w.include(w.fullView(e, w))
		}
	}
	if e.IsSubprogram() {
		w.trust(e, e.SparkMode)
	}
	if is[*syntax.BodyStub](d) && completion != nil && completion.Node == nil && completion.SparkMode == entity.On && !inInstance(d) {
		w.reject(d, rules.MissingUnit, "the subunit that holds the body of %q is missing", e.Name)
	}
	if completion != nil && !is[*syntax.ObjectDecl](d) && (completion.Node == d || is[*syntax.BodyStub](d)) {
		w.completion(e)
	}
}

func (w *walker) completion(e *entity.Entity) {
	w.include(w.body(e, w))
	if e.Kind == entity.Package {
		w.include(w.packageStatements(e, w))
	}
	if !e.IsSubprogram() {
		w.trust(e, e.SparkMode)
	}
}

// part checks the items of one part of a package, task or protected unit.
func (w *walker) part(e *entity.Entity, mode entity.SparkMode, unit syntax.Node, items []syntax.Decl) {
	if mode == entity.Off {
		return
	}
	inner := *w
	inner.owner, inner.mode, inner.outer = e, mode, w
	for _, d := range items {
		if !is[*syntax.ComponentDecl](d) {
			inner.under(unit, d)
		}
	}
}

func (w *walker) packageParts(e *entity.Entity, d *syntax.PackageDecl) {
	w.trustPrivatePart(e, d.Private)
	w.part(e, e.SparkMode, d, d.Visible)
	w.part(e, e.PrivateMode, d, d.Private)
}

func (w *walker) concurrentParts(e *entity.Entity, d *syntax.ConcurrentDecl) {
	w.trustPrivatePart(e, d.Private)
	w.part(e, e.SparkMode, d, d.Visible)
	w.part(e, e.PrivateMode, d, d.Private)
}

// declaration returns the section of an entity's first declaration.
func (c *checker) declaration(e *entity.Entity, outer *walker) *section {
	if s := c.sections[declarationSection][e]; s != nil {
		return s
	}
	if cause := excludedUnits[e.Unit]; cause != "" {
		return &section{cause: cause}
	}
	return c.evaluate(sectionKey{e, declarationSection}, e.SparkMode, outer, func(w *walker) {
		switch {
		case e.Broken:
			w.exclude("its declaration has an error")
		case e.Inherited || e.Negation:
			w.exclude(c.declaration(e.Renamed, nil).cause)
		case e.Kind == entity.Literal || e.Kind == entity.LoopParameter || e.Kind == entity.Parameter:
			w.exclude(c.typeCause(e.Type))
		case e.Decl != nil:
			w.declare(e)
			w.excludeVariableConstraint(e)
		}
	})
}

// excludedUnits gives the reason why a predefined unit is outside SPARK, whatever its text says.
var excludedUnits = map[string]string{
	"ada.finalization%s":        "controlled types are not in SPARK",
	"ada.iterator_interfaces%s": "user-defined iterators are not in SPARK",
	"ada.tags%s":                "package Ada.Tags is not in SPARK",
	"system.machine_code%s":     "machine code is not in SPARK",
	"system.storage_pools%s":    "storage pools are not in SPARK",
}

func (w *walker) declare(e *entity.Entity) {
	switch e.Kind {
	case entity.Variable, entity.Constant:
		w.object(e)
	case entity.TypeName:
		w.typeDeclaration(e)
	case entity.Procedure, entity.Function, entity.Entry:
		w.subprogram(e)
	case entity.Package:
		w.packageDeclaration(e)
	default:
		return // numbers, exceptions, labels and the like have nothing that could be outside SPARK
	}
	if d, ok := e.Decl.(*syntax.ConcurrentDecl); ok {
		w.concurrentUnit(e, d)
	}
	w.ghostDeclaration(e)
	for _, a := range e.Aspects {
		if !isOnFullView(e, a) {
			w.checkAspect(e, a)
		}
	}
	w.annotated(e)
}

func isOnFullView(e *entity.Entity, a *entity.Aspect) bool {
	return isPrivateType(e) && a.Part != entity.Visible
}

// fullView returns the section of what completes a private type or deferred constant.
func (c *checker) fullView(e *entity.Entity, outer *walker) *section {
	mode := e.SparkMode
	var full *syntax.ObjectDecl
	switch completion := c.info.Completion(e); {
	case e.Kind == entity.Constant && completion != nil:
		full, _ = completion.Node.(*syntax.ObjectDecl)
		mode = e.Scope.PrivateMode
	case e.Kind == entity.Package || isPrivateType(e) || is[*syntax.ConcurrentDecl](e.Decl):
		mode = e.PrivateMode
	}
	return c.evaluate(sectionKey{e, fullViewSection}, mode, outer, func(w *walker) {
		switch {
		case full != nil:
			w.objectValue(e, full)
		case isPrivateType(e):
			w.privateCompletion(e)
		case is[*syntax.ConcurrentDecl](e.Decl) && mode != entity.On:
			w.protectedComponents(e.Decl.(*syntax.ConcurrentDecl))
		}
	})
}

// body returns the section of an entity's body, without the statements of a package.
func (c *checker) body(e *entity.Entity, outer *walker) *section {
	completion := c.info.Completion(e)
	if completion == nil || completion.Node == nil {
		return &section{cause: "its body is not available"}
	}
	mode := completion.SparkMode
	if e.SparkMode == entity.Off {
		mode = entity.Off
	}
	return c.evaluate(sectionKey{e, bodySection}, mode, outer, func(w *walker) {
		if completion.Broken {
			w.exclude("its body has an error")
			return
		}
		before := c.transfers
		w.bodyOf(e, completion)
		if c.transfers > before && mode == entity.On && e.Kind != entity.Package && w.section.inSpark() {
			w.checkOwnership(e)
		}
	})
}

func (w *walker) bodyOf(e *entity.Entity, completion *entity.Completion) {
	w.aspect = nil
	if declared := w.declaration(e, nil); !declared.inSpark() && e.SparkMode != entity.On && e.Kind != entity.Package {
		w.violate(completion.Node, rules.NonSparkEntity, "the declaration of %q is not in SPARK: %s", e.Name, declared.cause)
	}
	for _, a := range completion.Aspects {
		w.checkAspect(e, a)
	}
	w.ghostCompletion(e, completion)
	switch n := completion.Node.(type) {
	case *syntax.PackageBody:
		w.refinedState(e, n)
		w.annotatedBody(e, completion)
		for _, d := range n.Decls {
			w.under(n, d)
		}
	case *syntax.SubprogramBody:
		w.subprogramBody(e, n)
	case *syntax.SubprogramDecl:
		w.expressionFunction(e, n)
	case *syntax.SubprogramRenaming:
		if completion.Renamed != nil {
			w.use(n.Renamed, completion.Renamed)
			w.renamingAsBody(e, completion.Renamed, n)
		}
	default:
		w.descend(n)
	}
}

// packageStatements returns the section of a package body's statements.
func (c *checker) packageStatements(pkg *entity.Entity, outer *walker) *section {
	completion := c.info.Completion(pkg)
	if completion == nil || completion.Broken || completion.SparkMode == entity.Off || pkg.SparkMode == entity.Off {
		return &section{cause: "its body is not in SPARK"}
	}
	return c.evaluate(sectionKey{pkg, statementsSection}, completion.StatementsMode, outer, func(w *walker) {
		if body, ok := completion.Node.(*syntax.PackageBody); ok {
			w.under(body, body.Body)
		}
	})
}

func (c *checker) bodyInSpark(e *entity.Entity) bool {
	return c.declaration(e, nil).inSpark() && c.body(e, nil).inSpark()
}

func (c *checker) bodyAnalysed(e *entity.Entity) bool {
	completion := c.info.Completion(e)
	return completion != nil && completion.SparkMode == entity.On && c.bodyInSpark(e)
}

// use checks that an entity that the code names is in SPARK (SPARK RM 3.1).
func (w *walker) use(at syntax.Node, e *entity.Entity) {
	if e.Kind == entity.Exception || e.Kind == entity.Number {
		return // nothing about them can be outside SPARK
	}
	w.trustDeclaration(e)
	if s := w.declaration(e, nil); !s.inSpark() && s != w.section {
		w.violateThrough(at, e.Name, s.cause)
	}
}

// useType is use for a subtype, which may have no name.
func (w *walker) useType(at syntax.Node, t *entity.Type) {
	if e := namedSubtype(t); e != nil {
		w.use(at, e)
		if full := t.Def.Entity; full != nil && isPrivateType(full) && full.PrivateMode == entity.On && w.seesFullView(full) &&
			!w.fullView(full, nil).inSpark() {
			w.useFullView(at, t)
		}
	}
}

// useFullView checks that code does not look into a private type whose full view is outside SPARK.
func (w *walker) useFullView(at syntax.Node, t *entity.Type) {
	if hidden := w.hiddenView(t); hidden != nil && hidden != w.owner {
		w.violateThrough(at, hidden.Name, w.fullView(hidden, nil).cause)
	}
}

func (w *walker) seesFullView(private *entity.Entity) bool {
	return w.owner != private && w.owner.Part != entity.Visible && w.owner.Within(private.Scope)
}

// violateThrough is violate for a use of something outside SPARK. It passes on
// the first cause, so that messages stay short however long the chain.
func (w *walker) violateThrough(at syntax.Node, name, cause string) {
	w.exclude(cause)
	w.violate(at, rules.NonSparkEntity, "%q is not in SPARK: %s", name, cause)
}

// typeCause returns why a subtype is outside SPARK, or "".
func (c *checker) typeCause(t *entity.Type) string {
	if e := namedSubtype(t); e != nil {
		return c.declaration(e, nil).cause
	}
	return ""
}

// namedSubtype returns the nearest name of a subtype that t is made from, or nil.
func namedSubtype(t *entity.Type) *entity.Entity {
	switch {
	case t == nil:
		return nil
	case t.Entity != nil:
		return t.Entity
	case t.Def.Specific != nil:
		return namedSubtype(t.Def.Specific)
	case t.Parent != nil:
		return namedSubtype(t.Parent)
	case t.Def.Anonymous:
		return namedSubtype(t.Def.Designated)
	}
	return t.Def.Entity
}
