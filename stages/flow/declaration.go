package flow

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// checkDeclaration applies the rules that need a subprogram's globals but not its
// body. It is false after an error, which leaves nothing sound to analyse.
func (u *unit) checkDeclaration(sub *pb.Subprogram) bool {
	legal := u.passes(func() {
		u.checkRefinedGlobal(sub)
		u.checkRefinedDepends(sub)
		u.checkNestedOutputs(sub)
		if isPlainFunction(sub) {
			u.checkFunctionGlobals(sub)
		} else if sub.Result != "" && u.Draft {
			u.checkSideEffects(sub)
		}
	})
	u.checkStaticItems(contractItems(sub), "a flow contract", sub.Scope)
	u.checkOutputs(sub)
	u.checkGhostGlobals(sub)
	u.checkAssertedGlobals(sub)
	u.checkProtectedPrecondition(sub)
	u.checkOverriding(sub)
	u.checkForbiddenGlobals(sub)
	u.checkModifies(sub)
	u.checkPartlyWritten(sub)
	u.declineGuardedProofIns(sub)
	return legal
}

// checkForbiddenGlobals checks a subprogram that some aspect or annotation needs to have no globals.
func (u *unit) checkForbiddenGlobals(sub *pb.Subprogram) {
	if globals := u.ownGlobals(sub); sub.ForbidsGlobals != "" && len(globals) > 0 {
		u.reject(rules.FunctionGlobals, sub.Place, `"%s" is %s, so it cannot use the global "%s"`, sub.Name, sub.ForbidsGlobals, u.nameOf(globals[0].ID))
	}
}

// checkFunctionGlobals applies SPARK RM 6.1.4(10, 11) and 7.1.3(7).
func (u *unit) checkFunctionGlobals(sub *pb.Subprogram) {
	globals := u.ownGlobals(sub)
	if u.view.Skipped(sub.Id) == "" {
		globals = slices.Concat(globals, u.view.Abstract(sub.Id))
	}
	for _, g := range slices.DeleteFunc(globals, func(g effects.Global) bool { return slices.Contains(u.view.Belongings(sub), g.ID) }) {
		if fault := u.functionFault(sub, g); fault != "" {
			u.reject(rules.FunctionGlobals, sub.Place, `function "%s" `+fault, sub.Name, u.nameOf(g.ID))
			return
		}
		if u.isRecordEquality(sub) {
			u.reject(rules.FunctionGlobals, sub.Place, `the equality of a record type may use no global, but this reads "%s"`, u.nameOf(g.ID))
			return
		}
	}
}

// functionFault says why a function may not have a global, or is empty.
func (u *unit) functionFault(function *pb.Subprogram, g effects.Global) string {
	switch volatility := u.object(g.ID).Volatility; {
	case volatility.GetAsyncWriters() && !function.VolatileFunction && g.Mode.Reads():
		return `reads the volatile global "%s", which takes the aspect Volatile_Function`
	case volatility.GetEffectiveReads() && g.Mode.Reads() && u.object(g.ID).Kind != pb.Object_STATE:
		return `reads "%s", which has effective reads; that takes the aspect Side_Effects`
	case g.Mode.Writes():
		return `writes the global "%s", which takes the aspect Side_Effects`
	}
	return ""
}

// checkCallees refuses calls to functions whose globals are illegal, since the
// graph takes an expression to have no effect.
func (a *analysis) checkCallees() {
	for _, site := range a.calls {
		if !isPlainFunction(site.callee) || site.callee.Predefined {
			continue
		}
		for _, g := range a.unit.globals(site.callee.Id, site.scope) {
			if fault := a.unit.functionFault(site.callee, g); fault != "" && !slices.Contains(a.unit.view.Belongings(site.callee), g.ID) {
				a.unit.reject(rules.FunctionGlobals, site.place, `"%s" cannot be called, since it `+fault, site.callee.Name, a.unit.nameOf(g.ID))
				break
			}
		}
	}
}

// isRecordEquality reports whether a function is a primitive "=" that the
// predefined equality of enclosing types would call.
func (u *unit) isRecordEquality(sub *pb.Subprogram) bool {
	if sub.Name != `"="` && sub.Name != "=" || len(sub.Params) != 2 || u.Type(u.object(sub.Result).Type).GetKind() != pb.Type_BOOL {
		return false
	}
	left, right := u.Type(u.object(sub.Params[0]).Type), u.Type(u.object(sub.Params[1]).Type)
	isLimited := left.GetByReference() && !left.Tagged
	return left.GetKind() == pb.Type_RECORD && left.Base == right.GetBase() && !isLimited
}

// checkStaticItems applies SPARK RM 3.3.1(2). An instance is excused where its
// generic names a formal object.
func (u *unit) checkStaticItems(items []*pb.Item, where string, scope *pb.Scope) {
	for _, source := range items {
		i := itemOf(source)
		if o := u.object(i.id); u.isStatic(o) && !i.optional && (!o.GenericFormal || !u.Within(scope, o.Scope.GetOwner())) {
			u.fail(rules.GlobalWrong, i.place, `constant "%s" has no variable input, so it does not belong in `+where, o.Name)
		}
	}
}

// checkOutputs applies SPARK RM 6.1.4(22).
func (u *unit) checkOutputs(sub *pb.Subprogram) {
	for _, g := range u.ownGlobals(sub) {
		o := u.object(g.ID)
		if !g.Mode.Writes() || isConstant(o) {
			continue
		}
		if o.ConstantAfterElaboration {
			u.fail(rules.NotConstantAfterElaboration, sub.Place,
				`"%s" is constant after elaboration, but "%s" writes it`, u.nameOf(g.ID), sub.Name)
		}
	}
}

// checkAssertedGlobals checks what callers evaluate, whether or not there is a
// body, against the globals that callers are told of.
func (u *unit) checkAssertedGlobals(sub *pb.Subprogram) {
	c := u.abstractContract(sub)
	if c == nil {
		return
	}
	s := subprogramSubject(sub)
	b := newBuilder(u, s)
	defer b.release()
	b.requirements(sub)
	b.promises(sub.Ensures)
	if sub.ExpressionFunction && sub.RefinedGlobal == nil && sub.RefinedDepends == nil {
		b.assert(sub.Definition)
	}
	b.checkDesignations()
	if len(b.obstacles) > 0 && sub.Body.GetStatus() != pb.Code_CHECKED {
		u.skip(b.obstacles[0].place, quoted(sub.Name), b.obstacles[0].reason)
	}
	for _, read := range b.reads {
		if v := read.part.owner; !v.local && !b.belongings[v.Id] && c.covering(u, v.Id) == nil {
			u.fail(rules.GlobalMissing, c.place, `"%s" is read by the declaration of "%s", but its %s aspect does not name it`,
				v.root.name, sub.Name, c.aspect)
		}
	}
}

// checkInvariables applies the rules against variable inputs (SPARK RM 4.4(2)).
func (u *unit) checkInvariables() {
	for _, invariable := range u.Invariables {
		u.checkInvariable(invariable)
	}
}

func (u *unit) checkInvariable(invariable *pb.Invariable) {
	b := u.evaluate(invariable.Expr, invariable.Place, invariable.Scope)
	b.checkDesignations()
	if len(b.obstacles) > 0 {
		u.skip(b.obstacles[0].place, "a "+invariable.Context, b.obstacles[0].reason)
	}
	for _, read := range b.reads {
		if u.isVariableInput(read) {
			note(u.reject(rules.VariableInput, read.place, `"%s" is a variable, and no %s may depend on one`,
				read.part.owner.root.name, invariable.Context), "help: use a constant that is initialized with its value")
		}
	}
}

// evaluate walks an expression that stands outside any subprogram's code.
func (u *unit) evaluate(e *pb.Expr, place *pb.Place, scope *pb.Scope) *builder {
	b := newBuilder(u, &subject{place: place, scope: scope})
	b.with(pb.Expr_IT, "", value{}, e)
	return b
}

// checkGenericActuals applies SPARK RM 12.1(2) to the formal objects of mode in.
func (u *unit) checkGenericActuals() {
	for _, o := range u.Objects {
		owner := o.Scope.GetOwner()
		checked := u.Package(owner).GetSpec().GetStatus() == pb.Code_CHECKED || u.Subprogram(owner).GetChecked()
		if o.Own && o.GenericFormal && o.Definition != nil && checked {
			u.checkInvariable(&pb.Invariable{
				Expr: withoutPlace(o.Definition), Context: "generic actual", Place: cmp.Or(o.Place.GetInstance(), o.Place), Scope: o.Scope,
			})
		}
	}
}

func withoutPlace(e *pb.Expr) *pb.Expr {
	e = ir.Copy(e)
	for i, arg := range e.Args {
		e.Args[i] = withoutPlace(arg)
	}
	e.Place = nil
	return e
}

func (u *unit) isVariableInput(read access) bool {
	v := read.part.owner
	if read.part.isShape() && effects.IsCurrentInstance(u.Unit, v.Object) {
		return false
	}
	return !isConstant(v.Object) && v.Kind != pb.Object_TEMPORARY && read.context == inCode &&
		read.part != v.root.bounds && (!read.part.constrained || read.part.dynamic)
}

// canBeInitialized reports whether some subprogram has a state as an Output.
func (u *unit) canBeInitialized(state string) bool {
	if u.pureOutputs == nil {
		u.pureOutputs = map[string]bool{}
		for _, sub := range u.Subprograms {
			if !sub.Own {
				continue
			}
			for _, g := range u.view.Abstract(sub.Id) {
				if g.Mode == effects.Output {
					u.pureOutputs[g.ID] = true
				}
			}
		}
	}
	_, found := enclosing(u, state, u.pureOutputs)
	return found
}
