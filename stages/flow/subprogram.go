package flow

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/modes"
	"sparkcheck/stages/rules"
)

func (u *unit) checkSubprogram(sub *pb.Subprogram) {
	if sub.Unsupported != "" {
		u.skip(sub.Place, quoted(sub.Name), unsupported(sub.Unsupported))
		return
	}
	if !u.checkDeclaration(sub) || sub.Body.GetStatus() != pb.Code_CHECKED || sub.SkipFlow {
		return
	}
	a := u.analyseSubprogram(sub, u.bodyContract(sub))
	defer a.release()
	if a.declineAll() || !u.passes(a.checkCallees) {
		return
	}
	a.checkBelongings()
	a.checkDesignations()
	a.checkReturns()
	a.checkProtectedOperation()
	if !u.passes(a.checkGlobalsListed) {
		u.warn(rules.FlowIncomplete, sub.Place, `the other flow checks of "%s" wait until its globals are right`, sub.Name)
		return
	}
	a.checkAliasing()
	a.checkIgnoredCalls()
	a.checkTermination()
	modesHold := u.passes(func() { a.checkInitialization(); a.checkParts(); a.checkStreams() })
	if a.returns() {
		a.checkGlobalsUsed(modesHold)
		a.checkDepends()
		a.checkStrictModes()
	}
	a.warn()
}

func subprogramSubject(sub *pb.Subprogram) *subject {
	return &subject{id: sub.Id, name: sub.Name, place: sub.Place, scope: ir.Inside(sub.Id), sub: sub}
}

func (u *unit) analyseSubprogram(sub *pb.Subprogram, c *contract) *analysis {
	b := newBuilder(u, subprogramSubject(sub))
	normal := b.subprogram(sub)
	a := newAnalysis(b, c)
	a.abstract, a.refinements = u.abstractContract(sub), modes.Of(sub)
	a.connectParameters(normal)
	a.connectGlobals(normal)
	a.solve(normal, b.exceptional)
	return a
}

// subprogram walks a contract and a body, and returns the block in which they end normally.
func (b *builder) subprogram(sub *pb.Subprogram) pdg.Block {
	b.requirements(sub)
	b.observe(b.scalar(sub.Barrier))
	b.run(sub.Body.Stmts)
	b.fallsOff = b.at != pdg.Nowhere
	b.join(b.frame.returns.block)
	normal := b.at
	if normal != pdg.Nowhere {
		b.promises(slices.Concat(sub.RefinedEnsures, sub.Ensures))
	}
	if b.at = b.exceptional; b.graph.Entered(b.at) {
		for _, exceptional := range sub.ExceptionalCases {
			b.promises([]*pb.Condition{exceptional.Consequence})
		}
	}
	return normal
}

// requirements adds the parts of the contract that are evaluated on entry.
func (b *builder) requirements(sub *pb.Subprogram) {
	b.context = inContract
	for _, condition := range sub.Requires {
		if !effects.IsImplied(condition) {
			b.current = &statement{place: condition.Place}
			b.assert(condition.Expr)
		}
	}
	b.current = &statement{place: sub.Place}
	for _, variant := range sub.Variants {
		b.assert(variant.Expr)
	}
	b.assert(sub.AlwaysTerminates)
	first := len(b.reads)
	for _, e := range effects.Selectors(sub) {
		b.assert(e)
	}
	for _, read := range b.reads[first:] {
		read.part.owner.selects = true
	}
	b.entryReads = len(b.reads)
	b.context = inCode
}

// promises adds postconditions.
func (b *builder) promises(conditions []*pb.Condition) {
	b.context = inContract
	for _, condition := range conditions {
		b.current = &statement{place: b.subject.place}
		b.current.place = b.placeOr(condition.GetPlace())
		if !effects.IsImplied(condition) {
			b.assert(condition.GetExpr())
		}
	}
	b.context = inCode
}

func (a *analysis) connectParameters(normal pdg.Block) {
	sub := a.subject.sub
	for _, id := range sub.Params {
		v := a.variable(id)
		if v.Kind == pb.Object_OUT {
			a.admitShape(v, true)
			a.excuseUnlisted(v)
		} else {
			a.admit(v)
		}
		switch {
		case isConstant(v.Object) && len(a.explicitWrites(v)) > 0:
			a.decline("write through a parameter of mode in", v.Place)
		case isConstant(v.Object), v.Kind == pb.Object_IN && isPlainFunction(sub):
		case a.isOnlyInput(v) && len(a.usage(v).writes) == 0:
		case v.root.typ.GetByReference() || v.Aliased || v.Kind == pb.Object_IN:
			a.export(v, normal, a.exceptional)
		default:
			a.export(v, normal)
		}
	}
	if sub.Result != "" {
		// A path without a return statement is reported as such.
		result := a.variable(sub.Result)
		for _, leaf := range result.leaves {
			a.graph.Initialize(leaf.slot)
		}
		a.export(result, normal)
	}
}

func (a *analysis) connectGlobals(normal pdg.Block) {
	if a.contract != nil {
		for _, g := range a.contract.items {
			for _, cell := range a.unit.cells(g.id, a.subject.scope) {
				a.variable(cell)
			}
		}
	}
	for _, v := range a.variables {
		g := a.declared(v)
		switch {
		case v.local && a.isFormal(v):
			continue
		case v.local:
			a.admitLocal(v)
			continue
		case a.isPureOutput(v) && v.Stream:
			a.admitLocal(v)
		case a.isPureOutput(v) && !isConstant(v.Object):
			a.admitShape(v, false)
		default:
			a.admit(v)
		}
		if len(a.usage(v).writes) > 0 || g != nil && g.mode.Writes() && !isConstant(v.Object) && !isInputStream(v.Object) {
			a.export(v, normal, a.exceptional)
		}
	}
}

// isFormal reports whether a variable is a parameter or the result of the subject.
func (a *analysis) isFormal(v *variable) bool {
	return (isParameter(v.Object) || v.Kind == pb.Object_RESULT) && v.Scope.GetOwner() == a.subject.id
}

func (a *analysis) checkReturns() {
	switch sub := a.subject.sub; {
	case a.unit.isTaskBody(sub):
	case !a.returns() && !sub.NoReturn && !hasFalsePrecondition(sub):
		a.unit.fail(rules.MissingReturn, sub.Place, `no path through "%s" returns: each raises an exception or never ends`, sub.Name)
	case a.fallsOff && sub.Result != "":
		a.unit.fail(rules.MissingReturn, sub.Place, `some path through function "%s" has no return statement`, sub.Name)
	}
}

func hasFalsePrecondition(sub *pb.Subprogram) bool {
	return slices.ContainsFunc(sub.Requires, func(c *pb.Condition) bool { return ir.IsFalse(c.Expr) })
}

// isPlainFunction reports whether a subprogram is a function without side effects.
func isPlainFunction(sub *pb.Subprogram) bool { return sub.Result != "" && !sub.SideEffects }

// ownGlobals returns the globals of one of the unit's subprograms, written or
// generated, in the finest terms that its body sees.
func (u *unit) ownGlobals(sub *pb.Subprogram) []effects.Global {
	if u.view.Skipped(sub.Id) != "" {
		return nil
	}
	return u.view.Globals(sub.Id, ir.Inside(sub.Id))
}
