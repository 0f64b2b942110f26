package lower

import (
	"cmp"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
	"sparkcheck/stages/rules"
)

// packageID returns the identifier of a package, and adds it to the unit.
func (l *lowerer) packageID(e *entity.Entity) string {
	id := e.ID()
	if l.packages[id] != nil {
		return id
	}
	p := &pb.Package{
		Id: id, Name: e.Name, Place: placeOfEntity(e), Own: l.own(e), Ghost: e.Ghost, Predefined: isPredefined(e),
		HasAbstractState: l.info.Aspect(e, "abstract_state") != nil,
		ElaborateBody:    l.info.Has(e, "elaborate_body"), Pure: l.info.Has(e, "pure"),
		Spec: &pb.Code{}, Body: &pb.Code{},
	}
	l.packages[id] = p
	p.Scope, p.GenericUnit = l.scopeOf(e), genericUnit(e)
	p.BodyDisclosed = l.hasAnnotation(e, "unhide_info", "package_body")
	if p.Own {
		// Whether another unit needs a body would tie this unit to all of its declarations.
		p.NeedsBody = p.ElaborateBody || slices.ContainsFunc(e.Decls, l.needsBody)
		p.Spec.Status, p.Body.Status = pb.Code_ABSENT, pb.Code_ABSENT
	}
	for _, state := range e.States {
		p.States = append(p.States, l.objectID(state))
	}
	l.addPrivateConstituents(e)
	l.later(func() { l.packageContracts(e, p) })
	return id
}

// addPrivateConstituents adds the Part_Of constituents of an ancestor, whose
// private part a child unit sees.
func (l *lowerer) addPrivateConstituents(e *entity.Entity) {
	if len(e.States) == 0 || !strings.HasPrefix(l.result.Name, e.ID()+".") {
		return
	}
	var add func(decls []*entity.Entity)
	add = func(decls []*entity.Entity) {
		for _, d := range decls {
			if d.Kind == entity.Package {
				add(d.Decls)
			} else if (d.IsObject() || d.Kind == entity.State) && l.partOf(d) != "" {
				l.objectID(d)
			}
		}
	}
	add(e.Decls)
}

func (l *lowerer) packageContracts(e *entity.Entity, p *pb.Package) {
	if e.Broken || !l.spark.InSpark(e) {
		return
	}
	l.owner = e
	if a := cmp.Or(l.info.Aspect(e, "initializes"), l.info.Aspect(e, "initialized")); a != nil {
		p.HasInitialized = a.Name == "initialized"
		if why := l.attempt(func() { p.Initializes = l.initializes(a) }); why != nil && p.Own {
			l.out = &p.Spec.Stmts
			l.step(a.Node, func() { l.decline(why.node, why.construct) })
			l.out = nil
		}
	}
	l.applyDraftsToPackage(e, p)
	for i, n := range l.assertionsOf(e, "initial_condition") {
		holds := l.contractExpr(e, n)
		if i == 0 {
			p.InitialCondition = condition(rules.InitialCondition, holds, n)
			continue
		}
		// The condition of each further assertion level is reported at its own place.
		if p.Own {
			holds = check(rules.InitialCondition, holds, n, func(it *pb.Expr) *pb.Expr { return it })
		}
		p.InitialCondition.Expr = ir.And(p.InitialCondition.Expr, holds)
	}
}

// status returns how far code that is in SPARK, or not, is analysed.
func status(inSpark, analysed bool) pb.Code_Status {
	switch {
	case !inSpark:
		return pb.Code_OUTSIDE
	case analysed:
		return pb.Code_CHECKED
	}
	return pb.Code_UNCHECKED
}

// enter starts lowering a body, or half of a package.
func (l *lowerer) enter(code *pb.Code, scope *pb.Scope) {
	l.context = context{scope: scope, code: code, out: &code.Stmts, overflow: l.overflow, owner: l.owner, open: l.open, lent: l.lent}
}

// packageSpec lowers the elaboration of a package specification (RM 7.1(8)).
func (l *lowerer) packageSpec(e *entity.Entity) {
	defer l.restore(l.context)
	p := l.packages[l.packageID(e)]
	decl := e.Decl.(*syntax.PackageDecl)
	code := p.Spec
	code.Place, code.Scope = p.Place, p.Scope
	code.Status = status(!e.Broken && l.spark.InSpark(e), e.SparkMode == entity.On && !p.Predefined)
	l.enter(code, &pb.Scope{Owner: p.Id})
	if code.Status == pb.Code_OUTSIDE {
		l.outsideDeclarations(slices.Concat(decl.Visible, decl.Private))
		return
	}
	l.declineAspects(e)
	l.elaborateFormals(e)
	l.declarations(decl.Visible)
	l.scope = &pb.Scope{Owner: p.Id, Part: pb.Scope_PRIVATE}
	if e.PrivateMode == entity.Off {
		l.outsideDeclarations(decl.Private)
	} else {
		l.declarations(decl.Private)
	}
	if l.info.Completion(e) == nil {
		l.checkElaboratedVariables(e.Decls, nil)
	}
}

// packageBody lowers the elaboration of a package's body, if this unit has it (RM 7.2(6)).
func (l *lowerer) packageBody(e *entity.Entity) {
	defer l.restore(l.context)
	c := l.info.Completion(e)
	if c == nil || c.Node == nil {
		return
	}
	p := l.packages[l.packageID(e)]
	body := c.Node.(*syntax.PackageBody)
	l.enterFile(e, c)
	code := p.Body
	code.Place, code.Scope = syntax.PlaceOf(body.Name), l.bodyScope(e, c)
	code.Status = status(!c.Broken && l.spark.BodyInSpark(e), l.spark.BodyAnalysed(e))
	l.enter(code, ir.Inside(p.Id))
	l.refineStates(e, p)
	if code.Status == pb.Code_OUTSIDE {
		l.outsideDeclarations(body.Decls)
	} else {
		l.declarations(body.Decls)
	}
	switch {
	case body.Body == nil:
	case code.Status != pb.Code_OUTSIDE && l.spark.StatementsInSpark(e):
		l.sequence(body.Body)
	default:
		l.noteNames(body.Body, code)
	}
	l.checkElaboratedVariables(slices.Concat(e.Decls, c.Decls), body.Body)
}

// bodyScope returns where the body of a package or subprogram stands.
func (l *lowerer) bodyScope(e *entity.Entity, c *entity.Completion) *pb.Scope {
	if e.LibraryUnit || e.Instance != nil {
		return l.scopeOf(e)
	}
	return l.scopeIn(e.Scope, c.Part)
}

// refineStates records a package's Refined_State (SPARK RM 7.2.2).
func (l *lowerer) refineStates(e *entity.Entity, p *pb.Package) {
	a := l.info.Aspect(e, "refined_state")
	if a == nil {
		return
	}
	p.RefinedState = syntax.PlaceOf(a.Node)
	for _, clause := range associations(a.Value) {
		if len(clause.Choices) == 0 || l.info.Entity(clause.Choices[0]) == nil {
			continue
		}
		state := l.objects[l.objectID(l.info.Entity(clause.Choices[0]))]
		state.Refined = true
		for _, c := range legality.ConstituentsOf(clause.Value) {
			if constituent := l.itemEntity(c.Name); constituent != nil {
				id := l.objectID(constituent)
				l.objects[id].PartOf = state.Id
				state.Constituents = append(state.Constituents, id)
			}
		}
	}
}

// elaborateFormals evaluates the actuals of an instance's formal objects (RM 12.4(11)).
func (l *lowerer) elaborateFormals(e *entity.Entity) {
	if e.Instance == nil {
		return
	}
	if hasFormalCondition(e.Instance.Generic.Ultimate()) {
		l.declineProof(e.Instance.Node, "Default_Initial_Condition of a formal type")
	}
	for _, formal := range e.Instance.Formals {
		l.step(e.Instance.Node, func() {
			switch {
			case formal.IsObject() && formal.RenamedExpr != nil:
				l.renaming(formal, e.Instance.Node)
			case formal.IsObject():
				l.object(formal, e.Instance.Node)
			case formal.IsSubprogram() && l.info.Completion(formal) != nil:
				l.subprogramBody(formal)
			}
		})
	}
}

func (l *lowerer) elaborate(e *entity.Entity, body bool, n syntax.Node) {
	l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Elaborate{Elaborate: &pb.Elaborate{Package: l.packageID(e), Body: body}}})
}
