package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func (w *walker) subprogram(e *entity.Entity) {
	switch {
	case e.Part == entity.Formal && e.Renamed != nil:
		w.exclude(w.declaration(e.Renamed, nil).cause)
		return
	case e.Part == entity.Formal:
		return
	case e.Instance != nil:
		w.actuals(e)
	}
	if d, ok := e.Decl.(*syntax.SubprogramRenaming); ok {
		w.subprogramRenaming(e, d)
		return
	}
	if spec := syntax.SpecOf(e.Decl.(syntax.Decl)); spec != nil {
		w.under(spec, spec.Profile)
	}
	w.profile(e)
	w.intrinsicOperator(e)
	w.equalityFunction(e)
	w.recursiveIteration(e)
	w.dispatchingOperation(e)
	if e.Controlling != nil && len(e.Overrides) > 0 {
		w.overriders = append(w.overriders, e)
	}
	if e.Kind == entity.Entry {
		w.entry(e)
	}
}

// subprogramRenaming is silent about what is renamed: only a call brings that into SPARK code.
func (w *walker) subprogramRenaming(e *entity.Entity, d *syntax.SubprogramRenaming) {
	if e.Renamed != nil {
		w.exclude(w.declaration(e.Renamed, nil).cause)
	}
	if e.Controlling != nil && !inInstance(d) && isVisiblyDispatching(e) {
		w.violate(d, rules.TaggedRestriction, "a renaming cannot declare a dispatching operation in SPARK")
	}
	for _, a := range e.Aspects {
		if aspectRules[a.Name].flowContract {
			w.reject(a.Node, rules.Misplaced, "a subprogram renaming cannot have a flow contract")
		}
	}
}

// profile enforces SPARK RM 6.1(6), 6.1.13 and 7.1.3(8) on a subprogram or the profile of an access type.
func (w *walker) profile(e *entity.Entity) {
	if e == nil || e.Kind != entity.Function {
		return
	}
	sideEffects := w.hasSideEffects(e)
	for i, p := range e.Params {
		borrowed := i == 0 && p.Mode == syntax.InOut && isTraversal(e) && isAccessToVariable(e.Type)
		if p.Mode != syntax.In && !sideEffects && !borrowed {
			w.violate(placeOf(p), rules.SideEffectUse, "function %q needs Side_Effects to modify its parameter %q", e.Name, p.Name)
		}
	}
	switch {
	case e.Decl == nil:
	case isAnonymousAccess(e.Type) && len(e.Params) == 0:
		w.violate(placeOf(e), rules.AccessRestriction, "a function with an anonymous access result needs a parameter to traverse")
	case sideEffects && isTraversal(e):
		w.violate(placeOf(e), rules.SideEffectUse, "traversal function %q cannot have side effects", e.Name)
	case sideEffects && w.info.Has(e, "pure_function"):
		w.reject(placeOf(e), rules.SideEffectUse, "%q cannot have both Side_Effects and Pure_Function", e.Name)
	default:
		w.volatileProfile(e)
	}
}

// hasSideEffects knows that an overriding function inherits the aspect (SPARK RM 6.1.13(1)).
func (c *checker) hasSideEffects(e *entity.Entity) bool {
	e = e.Ultimate()
	if a := c.info.Aspect(e, "side_effects"); a != nil || e.Kind != entity.Function {
		return e.Kind == entity.Function && c.info.Holds(a)
	}
	return slices.ContainsFunc(overriddenBy(e), c.hasSideEffects)
}

// mayHaveOutputs reports whether e is a "subprogram with side effects" (SPARK RM 6.1).
func (c *checker) mayHaveOutputs(e *entity.Entity) bool {
	return e.Kind != entity.Function || c.hasSideEffects(e)
}

var arithmeticOperators = []string{`"+"`, `"-"`, `"*"`, `"/"`, `"mod"`, `"rem"`, `"**"`, `"abs"`}

// intrinsicOperator enforces SPARK RM 6.3.1.
func (w *walker) intrinsicOperator(e *entity.Entity) {
	convention := w.intrinsicConvention(e)
	if convention == nil || !slices.Contains(arithmeticOperators, e.Key) || e.Type == nil || isPredefined(e) {
		return
	}
	for i, p := range e.Params {
		exponent := e.Key == `"**"` && i == 1
		if exponent && p.Type.SameType(w.info.Standard.Integer) || !exponent && p.Type.SameType(e.Type) {
			continue
		}
		w.violate(placeOf(e), rules.OutsideSpark, "intrinsic operator %s must have the profile of a predefined one", e.Name)
		if e.Key == `"**"` {
			w.reject(convention.Node, rules.IllegalAda, "there is no intrinsic \"**\" for these operands")
		}
		return
	}
}

func (c *checker) intrinsicConvention(e *entity.Entity) *entity.Aspect {
	for _, a := range e.Aspects {
		if a.Name == "convention" && keyOf(a.Value) == "intrinsic" ||
			a.Name == "import" && len(a.Args) > 0 && keyOf(a.Args[0].Value) == "intrinsic" {
			return a
		}
	}
	return nil
}

// isRecordEquality reports whether e is the primitive "=" of a record type, which composite types call implicitly.
func isRecordEquality(e *entity.Entity) bool {
	if e.Key != `"="` || len(e.Params) != 2 || !e.Type.IsBoolean() || !e.Params[0].Type.SameType(e.Params[1].Type) {
		return false
	}
	t := e.Params[0].Type
	return t.Class() == entity.Record && !t.IsLimited() && slices.Contains(t.Def.Primitives, e)
}

// equalityFunction enforces SPARK RM 6.6, but for the reading of globals.
func (w *walker) equalityFunction(e *entity.Entity) {
	if !isRecordEquality(e) {
		return
	}
	operand := e.Params[0].Type.Def.Entity
	switch {
	case w.hasSideEffects(e):
		w.violate(placeOf(e), rules.SideEffectUse, "the equality of record type %q cannot have side effects", operand.Name)
	case w.isVolatileFunction(e):
		w.violate(placeOf(e), rules.VolatileUse, "the equality of record type %q cannot be a volatile function", operand.Name)
	case e.Ghost && !operand.Ghost:
		w.reject(placeOf(e), rules.GhostUse, "the equality of record type %q cannot be ghost unless the type is", operand.Name)
	case e.Ghost && !w.matchingLevels(e, operand):
		w.reject(placeOf(e), rules.AssertionLevelUse, "the equality of %q must have the type's assertion level", operand.Name)
	}
}

func (w *walker) subprogramBody(e *entity.Entity, body *syntax.SubprogramBody) {
	w.under(body, body.Barrier)
	for _, d := range body.Decls {
		w.under(body, d)
	}
	w.under(body, body.Body)
	if w.mode == entity.On && e.Kind == entity.Procedure && w.info.Has(e, "no_return") && body.Body != nil {
		if last := w.fallsThrough(body.Body.Stmts); last != nil {
			w.reject(last, rules.CertainFailure, "%q has No_Return, but can reach its end after this statement", e.Name)
		}
	}
}

// fallsThrough returns a statement after which control plainly leaves the list by its end, or nil.
func (c *checker) fallsThrough(stmts []syntax.Stmt) syntax.Stmt {
	for _, s := range slices.Backward(stmts) {
		switch s := s.(type) {
		case *syntax.Pragma:
			continue
		case *syntax.NullStmt, *syntax.AssignStmt:
			if !slices.ContainsFunc(stmts, c.mayDivert) {
				return s
			}
		case *syntax.LoopStmt:
			if s.Iterator != nil || s.While != nil && c.info.Value(s.While) == nil {
				return s
			}
		}
		break
	}
	return nil
}

// mayDivert reports whether the statements after s could be dead code.
func (c *checker) mayDivert(s syntax.Stmt) bool {
	return !is[*syntax.NullStmt](s) && !is[*syntax.AssignStmt](s)
}

func (w *walker) expressionFunction(e *entity.Entity, d *syntax.SubprogramDecl) {
	if d.Expression == nil {
		return
	}
	if w.hasSideEffects(e) {
		w.reject(d, rules.SideEffectUse, "%q has side effects, so it cannot be an expression function", e.Name)
	}
	w.under(d, d.Expression)
	w.returned(e, d.Expression)
}

// call checks a call and its actuals.
func (w *walker) call(n syntax.Expr, call *entity.Call) {
	callee := call.Callee
	if !call.Indirect && callee.Kind != entity.Operator {
		w.reference(n, callee)
		w.trustCallee(callee.Ultimate())
	}
	if callee.Kind != entity.Operator {
		w.earlyCall(n, w.calleeOf(call))
	}
	w.under(n, call.Target, call.Index)
	for i, actual := range call.Actuals {
		if actual == nil {
			w.defaultActual(n, callee.Params[i])
			continue
		}
		w.under(n, actual)
		w.passed(call, callee.Params[i], actual)
	}
	if run := callee.Ultimate(); run.Kind == entity.Operator && len(call.Actuals) == 2 && (run.Key == `"="` || run.Key == `"/="`) {
		w.equality(n, call.Actuals[0], call.Actuals[1])
	}
	if callee.Type != nil {
		w.functionCall(n, call)
	}
	w.ghostCall(n, call)
	w.handlerCall(n, call)
	w.shiftCall(n, callee)
	w.internalCall(n, call)
	w.annotatedCall(n, call)
}

func (w *walker) functionCall(n syntax.Expr, call *entity.Call) {
	callee := call.Callee
	if w.hasSideEffects(callee) && !w.allowsSideEffects(n) {
		w.violate(n, rules.SideEffectUse,
			"%q has side effects, so a call to it must be the whole expression of a statement", callee.Name)
	}
	if w.isVolatileCall(call) {
		w.volatileRead(n, "a call to volatile function", callee.Name)
	}
	if w.isOwning(callee.Type) && callee.Kind == entity.Function {
		w.allocation(n)
	}
}

// defaultActual checks a parameter's default, which is evaluated by each call that omits it.
func (w *walker) defaultActual(call syntax.Node, param *entity.Entity) {
	if param.Init == nil || w.info.Value(param.Init) != nil {
		return
	}
	w.eachCall(param.Init, func(callee *entity.Entity) { w.earlyCall(call, callee) })
	s := w.evaluate(sectionKey{param, fullViewSection}, entity.Unset, nil, func(inner *walker) {
		inner.owner = param.Scope
		inner.visit(param.Init)
	})
	if !s.inSpark() {
		w.exclude(s.cause)
		w.violate(call, rules.NonSparkEntity, "the default of parameter %q is not in SPARK: %s", param.Name, s.cause)
	}
}

// allowsSideEffects enforces SPARK RM 6.1.13(4) on the place of a call.
func (w *walker) allowsSideEffects(call syntax.Node) bool {
	declared := false
	for parent, child := range w.ancestors(call) {
		switch p := parent.(type) {
		case *syntax.DeclStmt, *syntax.ExtendedReturn:
			return true
		case *syntax.ObjectDecl:
			if declared = true; p.Init != child {
				return false
			}
		case *syntax.AssignStmt:
			return p.Value == child
		case *syntax.ReturnStmt, *syntax.IfArm, *syntax.CaseStmt, *syntax.ExitStmt:
			return !declared
		case *syntax.Paren, *syntax.IfExpr, *syntax.CaseExpr:
		case *syntax.Assoc:
			if p.Value != child {
				return false
			}
		case *syntax.Binary:
			if p.Op != "and then" && p.Op != "or else" {
				return false
			}
		default:
			return false
		}
	}
	return false
}
