package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

func (l *lowerer) declarations(decls []syntax.Decl) {
	l.noteHiding(decls)
	for _, d := range decls {
		l.step(d, func() { l.declaration(d) })
	}
}

// declaration lowers the elaboration of one declaration (RM 3.1(11)).
func (l *lowerer) declaration(d syntax.Decl) {
	e := l.declared(d)
	l.noteGeneric(e)
	if e != nil && (e.Broken || !l.spark.InSpark(e)) {
		l.outsideDeclaration(d)
		return
	}
	switch d := d.(type) {
	case *syntax.ObjectDecl:
		l.objectDeclaration(d)
	case *syntax.ObjectRenaming:
		if !d.Exception {
			l.renaming(e, d)
		}
	case *syntax.TypeDecl:
		l.typeDeclaration(d, e)
	case *syntax.SubtypeDecl:
		l.declineAspects(e)
		l.elaborateIndication(d.Subtype)
		l.elaboratePredicates(e)
		l.describeType(e, d.Name)
	case *syntax.ConcurrentDecl:
		l.concurrentDeclaration(d, e)
	case *syntax.SubprogramDecl, *syntax.SubprogramBody, *syntax.SubprogramRenaming:
		l.subprogramDeclaration(d, e)
	case *syntax.PackageDecl:
		l.packageSpec(e)
		l.elaborate(e, false, d)
	case *syntax.PackageBody, *syntax.ConcurrentBody, *syntax.BodyStub:
		l.body(d, e)
	case *syntax.Instantiation:
		l.instantiation(d, e)
	case *syntax.Pragma:
		l.pragma(d)
	case *syntax.UseClause, *syntax.ExceptionDecl, *syntax.GenericDecl, *syntax.UnitRenaming,
		*syntax.RepresentationClause, *syntax.RecordClause:
	default:
		l.decline(d, describe(d))
	}
}

// declared returns the (first) entity that d declares or completes, or nil.
func (l *lowerer) declared(d syntax.Decl) *entity.Entity {
	switch d := d.(type) {
	case *syntax.ObjectDecl:
		return l.info.Entity(d.Names[0])
	case *syntax.Pragma, *syntax.UseClause, *syntax.RepresentationClause, *syntax.RecordClause:
		return nil
	}
	return l.info.Entity(d)
}

func isGeneric(e *entity.Entity) bool { return e.Kind == entity.Generic || e.InGeneric }

// body lowers a package body or a stub.
func (l *lowerer) body(d syntax.Decl, e *entity.Entity) {
	switch {
	case isGeneric(e):
	case e.Kind == entity.Package:
		l.packageBody(e)
		l.elaborate(e, true, d)
	case e.IsSubprogram():
		l.subprogramDeclaration(d, e)
	default:
		l.concurrentBody(e)
	}
}

func (l *lowerer) subprogramDeclaration(d syntax.Decl, e *entity.Entity) {
	if isGeneric(e) || e.Renamed != nil || e.RenamedExpr != nil {
		return
	}
	l.subprogramID(e)
	if c := l.info.Completion(e); c != nil && (c.Node == d || c.Stub != nil && syntax.Decl(c.Stub) == d) {
		l.subprogramBody(e)
	}
}

func (l *lowerer) instantiation(d *syntax.Instantiation, e *entity.Entity) {
	if e.Kind != entity.Package {
		l.elaborateFormals(e)
		l.checkUncheckedConversion(e, d)
		l.subprogramID(e)
		l.subprogramBody(e)
		return
	}
	if e.Instance != nil && !l.checksOwnActuals(e) && l.checksHere() {
		l.checkActuals(e)
	}
	l.packageSpec(e)
	l.elaborate(e, false, d)
	if l.info.Completion(e) != nil {
		l.packageBody(e)
		l.elaborate(e, true, d)
	}
}

func (l *lowerer) objectDeclaration(d *syntax.ObjectDecl) {
	if d.Type == nil {
		return
	}
	for _, name := range d.Names {
		l.objectID(l.info.Entity(name))
	}
	l.elaborateIndication(d.Type)
	for _, name := range d.Names {
		e := l.info.Entity(name)
		// A deferred constant is created by its full declaration, if SPARK code sees that.
		if d.Constant && (d.Init == nil) != (l.initialValue(e) == nil) {
			continue
		}
		l.object(e, name)
	}
}

// object creates an object (RM 3.3.1(15-20)).
func (l *lowerer) object(e *entity.Entity, n syntax.Node) {
	l.initializing = e
	defer func() { l.initializing = nil }()
	id, t := l.objectID(e), l.objectType(e)
	l.need(t, n)
	l.declineAspects(e)
	object := value{e: at(ir.Named(pb.Expr_VAR, id, l.typeID(t)), n), t: t}
	switch init := l.initialValue(e); {
	case init != nil:
		declaration := l.declare(id, l.coerceTo(init, l.receiving(e, t, init)), n)
		declaration.Implicit = e.Part == entity.Formal
		if l.isAnonymousPointer(t) {
			l.borrower(e, declaration.GetDeclare(), n)
		} else if l.isDeep(t) && e.RenamedExpr == nil {
			l.only(pb.Stmt_PROOF, func() { l.move(init) })
		}
		l.checkLibraryObject(e, n)
	case l.isSetOutside(e) || e.Kind == entity.Constant:
		l.declare(id, l.importedValue(e, n), n).Implicit = true
	default:
		l.declineAlteredDefault(e, n)
		l.declare(id, l.defaultValue(l.constraintOf(t), n), n).Implicit = true
		l.assumeDefaultCondition(object, n)
	}
	if l.ownsResources(t) && ownershipRole(l.annotationOf(e, "ownership")) == "" {
		l.atScopeEnd(func() { l.checkReclaimed(rules.LeakAtEndOfScope, object, n) })
	}
}

// renaming evaluates the renamed name (RM 8.5.1(6)).
func (l *lowerer) renaming(e *entity.Entity, n syntax.Node) {
	if !l.renamesVariable(e) {
		if e.Value == nil {
			l.declineRenamedCopy(e.RenamedExpr)
			l.object(e, n)
			l.invariableIndexes(e.RenamedExpr, n)
		}
		return
	}
	path := l.denoted(e.RenamedExpr, target{relaxed: true}).underlying().e
	l.evaluate(path, n)
	for p := ir.Unchecked(path); len(p.Args) > 0; p = p.Args[0] {
		context := map[pb.Expr_Op]string{pb.Expr_INDEX: "renamed index", pb.Expr_SLICE: "renamed slice"}[p.Op]
		if e.Part == entity.Formal {
			context = "actual for a formal object of mode in out"
		}
		if pointer := p.Args[0]; p.Op == pb.Expr_DEREF && (pointer.Op != pb.Expr_VAR || !l.objects[pointer.Name].GivesWriteAccess) {
			l.invariable(pointer, "renamed dereference", n)
		}
		for _, index := range p.Args[1:] {
			l.invariable(index, context, n)
		}
	}
}

// invariableIndexes applies SPARK RM 4.4(2) to the renaming of a part of a function's result.
func (l *lowerer) invariableIndexes(name syntax.Expr, n syntax.Node) {
	switch l.info.Form(name) {
	case entity.Selection:
		l.invariableIndexes(name.(*syntax.Selected).Prefix, n)
	case entity.Indexing:
		for _, index := range name.(*syntax.Apply).Args {
			l.invariable(l.repeat(index.Value), "renamed index", n)
		}
		l.invariableIndexes(name.(*syntax.Apply).Prefix, n)
	}
}
