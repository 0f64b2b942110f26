package lower

import (
	"cmp"
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// actual returns what a call gives for a parameter, and where its checks are reported.
func actual(call *entity.Call, i int) syntax.Expr {
	if given := call.Actuals[i]; given != nil {
		return given
	}
	return call.Callee.Params[i].Init
}

// functionCall lowers a call whose result has the type t (RM 6.4).
func (l *lowerer) functionCall(n syntax.Expr, t *entity.Type) value {
	call := l.callOf(n)
	v := l.callValue(n, call, t)
	if result := l.resultType(call.Callee); l.isTagged(v.t) && !v.t.IsClassWide() && result != nil && result.Def != v.t.Def {
		// An inherited function of a null extension (RM 3.4(27)).
		v = value{e: l.retag(v, result), t: l.base(result)}
	}
	if l.isTagged(v.t) && l.isTagged(t) && v.t.Def != t.Def {
		v = l.asAncestor(v, t)
	}
	if call.Negated {
		return value{e: ir.Not(v.e), t: l.base(t)}
	}
	if v.t.Class() == entity.Fixed && v.t.Def != t.Def {
		return value{e: l.convertScalar(v, l.base(t), n), t: l.base(t)}
	}
	return v
}

func (l *lowerer) callValue(n syntax.Expr, call *entity.Call, t *entity.Type) value {
	callee := call.Callee.Ultimate()
	actuals := make([]syntax.Expr, len(call.Actuals))
	for i := range actuals {
		actuals[i] = actual(call, i)
	}
	switch {
	case callee.Kind == entity.Literal:
		return l.staticValue(callee.Value, t)
	case callee.Kind == entity.Operator:
		return l.operator(n, syntax.Op(strings.Trim(callee.Key, `"`)), actuals, t)
	case isCutOperation(callee):
		return l.cutOperation(callee, actuals, t)
	case l.isAtEnd(callee):
		return l.atEnd(n, call)
	case l.spark.HasSideEffects(callee) && l.out != nil && !l.repeated:
		return l.callStatement(n, call)
	}
	if attribute, ok := callee.RenamedExpr.(*syntax.Attribute); ok {
		return l.scalarFunction(n, attribute, actuals, l.base(t))
	}
	if !call.Indirect && !call.Dispatching && callee.RenamedExpr == nil && (callee.Imported || isPredefined(callee)) {
		args := make([]*pb.Expr, len(actuals))
		for i, formal := range callee.Params {
			args[i] = l.inArgument(call, i, l.formalType(formal), n)
		}
		if isUncheckedConversion(callee) {
			args[0] = l.checkConvertedBits(args[0], callee.Params[0].Type, actuals[0])
		}
		if isUncheckedConversion(callee) && l.isPotentiallyInvalid(callee) {
			return l.invalidConversion(callee, args[0], n)
		}
		if v, ok := l.intrinsicCall(n, callee, args); ok {
			if !isPredefined(callee) && l.info.Aspect(callee, "pre") != nil {
				v.e = ir.Named(pb.Expr_LET, l.freshName(), v.e.Type, l.callExpr(callee, args, n), ir.Unchecked(v.e))
			}
			return v
		}
		return l.applied(l.calleeOf(call, n), args, n)
	}
	c := l.calleeOf(call, n)
	args := make([]*pb.Expr, len(actuals))
	for i := range args {
		args[i] = l.inArgument(call, i, c.formals[i], n)
	}
	return l.applied(c, args, n)
}

// applied calls a function that has no side effects.
func (l *lowerer) applied(c *callee, values []*pb.Expr, n syntax.Node) value {
	args := make([]*pb.Call_Argument, len(values))
	for i, e := range values {
		args[i] = &pb.Call_Argument{Value: e}
	}
	l.need(c.result, n)
	l.checkTags(c, args, n)
	e := at(ir.Named(pb.Expr_CALL, c.id, l.typeID(c.result), valuesOf(slices.Concat(c.before, args, c.after))...), n)
	e.Checked, e.Descends, e.Opaque = true, l.descends(c.Call, n), l.noteCall(c.named, !l.lazy && !l.asserting)
	v := value{e: e, t: c.result, relaxed: l.isRelaxed(c.named)}
	v.e = l.checkAllocatingCall(v, n)
	return v
}

func (l *lowerer) callExpr(callee *entity.Entity, args []*pb.Expr, n syntax.Node) *pb.Expr {
	l.need(l.resultType(callee), n)
	e := at(ir.Named(pb.Expr_CALL, l.subprogramID(callee), l.typeID(l.resultType(callee)), args...), n)
	e.Checked, e.Opaque = true, l.noteCall(callee, false)
	return e
}

// inArgument converts an actual to the subtype of the parameter that it is finally passed to.
func (l *lowerer) inArgument(call *entity.Call, i int, t *entity.Type, n syntax.Node) *pb.Expr {
	if closure := l.specializedActual(call, i, t); closure != nil {
		return closure
	}
	if l.need(t, n); call.Actuals[i] != nil {
		return l.coerceTo(call.Actuals[i], l.receiving(call.Callee.Ultimate().Params[i], t, call.Actuals[i]))
	}
	return moveChecks(l.lazily(func() *pb.Expr { return l.coerce(actual(call, i), t) }), n)
}

// callStatement lowers a call that may have effects. It returns the result of a function.
func (l *lowerer) callStatement(n syntax.Expr, call *entity.Call) (result value) {
	c := l.calleeOf(call, n)
	defer func(outer bool) { l.static = outer }(l.static)
	l.static = l.static || l.spark.IsErased(c.named)
	var args []*pb.Call_Argument
	for i, formal := range c.named.Params {
		arg := &pb.Call_Argument{Place: syntax.PlaceOf(n)}
		if given := call.Actuals[i]; given != nil {
			arg.Place = syntax.PlaceOf(given)
		}
		if l.modeOf(formal) == syntax.In {
			arg.Value = l.inArgument(call, i, c.formals[i], n)
			arg.Path = l.passedPath(arg.Value, call.Actuals[i], c.formals[i])
			if arg.Path == nil {
				arg.Shares = l.sharedPaths(actual(call, i))
			}
			if l.givesWriteAccess(formal) && call.Actuals[i] != nil {
				l.writableArgument(arg, call.Actuals[i], c.formals[i])
			} else if l.givesWriteAccess(formal) && !isNull(l.operand(actual(call, i))) {
				l.decline(n, "write through the default value of a parameter")
			}
		} else {
			l.variableArgument(arg, call.Actuals[i], formal, c.formals[i])
		}
		args = append(args, arg)
	}
	l.checkTags(c, args, n)
	lowered := &pb.Call{Callee: c.id, Args: slices.Concat(c.before, args, c.after), Descends: l.descends(call, n), Sealed: l.isSealed(c.named)}
	lowered.Ignored = l.spark.IgnoresCall(n, c.named)
	if c.result != nil {
		result = value{e: l.temporary(pb.Object_TEMPORARY, l.typeID(c.result), n), t: c.result, relaxed: l.isRelaxed(c.named)}
		lowered.Result = result.e.Name
		held := l.objects[lowered.Result]
		held.RelaxedInitialization, held.PotentiallyInvalid = result.relaxed, l.isPotentiallyInvalid(c.named)
	}
	lowered.Opaque = l.noteCall(c.named, c.result == nil)
	l.checkOutputsReclaimed(call, n)
	l.checkedOnRaise(c, args, n, func() {
		l.sealed(c.named, n, func() { l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Call{Call: lowered}}) })
	})
	for i, arg := range args {
		if arg.CopyBack != nil {
			l.checkEnclosingPredicates(arg.Path, call.Actuals[i])
		}
	}
	return result
}

// passedPath returns the object that an in parameter, whose value is e, is a view of or designates; or nil.
func (l *lowerer) passedPath(e *pb.Expr, n syntax.Expr, t *entity.Type) *pb.Expr {
	if n == nil || !l.isTagged(t) && !l.isPointer(t) {
		return viewedPath(e)
	}
	if name := l.operand(n); l.rootObject(cmp.Or(accessed(name), name)) != nil {
		return l.borrowedPath(name)
	}
	return nil
}

// viewedPath returns the path of which a value is a view, or nil.
func viewedPath(e *pb.Expr) *pb.Expr {
	for e.Op == pb.Expr_CHECK || e.Op == pb.Expr_SLIDE || e.Op == pb.Expr_CONVERT {
		e = e.Args[0]
	}
	if ir.Root(e) == "" {
		return nil
	}
	return ir.Unchecked(e)
}

// variable lowers a name that is written to. It returns the object, and the
// subtypes of the view conversions around it, innermost first (RM 4.6(5)).
func (l *lowerer) variable(n syntax.Expr) (value, []*entity.Type) {
	if l.info.Form(n) == entity.Conversion && !l.isTagged(l.info.Type(n)) {
		object, views := l.variable(n.(*syntax.Apply).Args[0].Value)
		l.need(l.info.Type(n), n)
		object.e = l.checkUnionConversion(object.e, n.(*syntax.Apply), true)
		return object, append(views, l.info.Type(n))
	}
	if l.info.Form(n) == entity.Conversion {
		object, views := l.variable(n.(*syntax.Apply).Args[0].Value)
		l.need(l.info.Type(n), n)
		if l.info.Type(n).IsClassWide() && object.underlying().hasLostTag() {
			return object, append(views, l.info.Type(n)) // a call converts a copy
		}
		return l.view(object, l.info.Type(n), n), append(views, l.info.Type(n))
	}
	object := l.denoted(n, target{relaxed: true})
	whole := object.underlying()
	switch root := l.objects[ir.Root(whole.e)]; {
	case root == nil:
		l.decline(n, "write through a conversion or call")
	case (root.Kind == pb.Object_IN || root.Kind == pb.Object_CONSTANT) && !root.GivesWriteAccess:
		l.decline(n, "write through a constant")
	}
	if len(l.predicatedPrefixes(whole.e)) > 0 || object.whole != nil || l.dependentPointer(whole.e) != nil || l.overlaySet[ir.Root(whole.e)] != nil {
		whole.e = l.freeze(whole.e, n)
	}
	if object.whole == nil {
		return whole, nil
	}
	object.e, object.whole = l.retag(whole, object.t), &whole
	return object, nil
}

// variableArgument lowers the copy-in and copy-back of an out or in out parameter (RM 6.4.1).
func (l *lowerer) variableArgument(arg *pb.Call_Argument, n syntax.Expr, formal *entity.Entity, t *entity.Type) {
	l.need(t, n)
	object, views := l.variable(n)
	arg.Path = ir.Unchecked(object.underlying().e)
	invalid := l.isPotentiallyInvalid(formal)
	if object.relaxed && l.holding(formal, t).relaxed && !t.IsScalar() && invalid != l.mayBeInvalid(object.e) {
		l.decline(n, "Potentially_Invalid together with Relaxed_Initialization")
	}
	if l.isMutable(t) {
		arg.Constrained = ir.Or(l.isConstrained(object), ir.Bool(slices.ContainsFunc(views, func(t *entity.Type) bool { return !l.isMutable(t) })))
	}
	if formal.Mode == syntax.Out && l.isScalar(t) {
		arg.Value, arg.Path = ir.Op(pb.Expr_UNDEFINED, l.typeID(t)), object.e
	} else {
		v := object
		if formal.Mode == syntax.InOut && (v.t.IsScalar() || !l.holding(formal, t).relaxed) {
			v = l.initialized(v, n)
		}
		for _, t := range append(slices.Clone(views), t) {
			if formal.Mode == syntax.Out && l.kind(t) == pb.Type_ACCESS {
				// RM 6.4.1(13): only the name is checked on the way in.
				v = value{e: afterChecksOf(v.e, ir.Unchecked(l.convertShape(v, l.constraintOf(t), n))), t: l.base(t)}
			} else if formal.Mode == syntax.Out {
				v = value{e: l.convertShape(v, l.constraintOf(t), n), t: t, whole: v.whole}
			} else {
				v = value{e: l.convert(v, l.constraintOf(t), n), t: t, whole: v.whole}
			}
		}
		if arg.Value = v.e; formal.Mode == syntax.Out && (l.holding(formal, t).relaxed || l.hasRelaxedPart(t)) {
			// SPARK RM 6.10: the callee cannot count on what was initialized.
			shared := l.newBindings()
			v = shared.shareValue(value{e: v.e, t: v.t})
			arg.Value = shared.around(ir.If(doubtful(n), l.relaxUndefined(l.blank(v)), v.e))
		}
	}
	back := value{e: ir.Op(pb.Expr_IT, l.typeID(t)), t: t, relaxed: l.holding(formal, t).relaxed && !t.IsScalar()}
	arg.CopyBack = l.storedIn(object, n, func(object value) *pb.Expr { return l.copyBack(back, views, object, n) })
	if !object.relaxed && invalid {
		arg.CopyBack = l.validated(value{e: arg.CopyBack, t: object.t}, n).e
	} else if !object.relaxed && (back.relaxed || l.hasRelaxedPart(t) && !l.hasRelaxedPart(object.t)) {
		stored := value{e: ir.Op(pb.Expr_IT, arg.CopyBack.Type), t: t}
		holds := isInitialized(stored.e)
		if !l.hasRelaxedPart(object.t) {
			holds = l.whollyInitialized(stored)
		}
		arg.CopyBack = checkThat(rules.InitializationCheck, holds, arg.CopyBack, n)
	}
}

// storedIn lowers what a call stores in an actual. Where that is built from the
// actual's bounds or components, its indexes are those from before the call (RM 6.4.1(10)).
func (l *lowerer) storedIn(object value, n syntax.Node, lower func(value) *pb.Expr) *pb.Expr {
	stored := lower(object)
	if len(object.e.Args) == 0 || object.whole != nil || l.isScalar(object.t) {
		return stored
	}
	readsState := false
	ir.Inspect(stored, func(e *pb.Expr) bool {
		readsState = readsState || e.Op == pb.Expr_VAR || e.Op == pb.Expr_CALL
		return !readsState
	})
	if !readsState {
		return stored
	}
	object.e, object.bounds = l.freeze(ir.Unchecked(object.e), n), nil
	return lower(object)
}

// copyBack converts a parameter's final value through the views to the object's subtype.
func (l *lowerer) copyBack(v value, views []*entity.Type, object value, n syntax.Node) *pb.Expr {
	if l.isScalar(v.t) || l.kind(v.t) == pb.Type_ACCESS {
		// Each view converts to the subtype of its operand, so the outermost imposes nothing (RM 4.6(55)).
		for _, t := range slices.Backward(views[:max(len(views)-1, 0)]) {
			v = value{e: l.convert(v, target{t: t}, n), t: t}
		}
		return l.convert(v, target{t: object.t}, n)
	}
	if object = object.underlying(); l.isTagged(v.t) && v.t.Def != object.t.Def {
		object.e = ir.Unchecked(object.e)
		v.e = l.merge(object, v)
	}
	if l.kind(v.t) == pb.Type_ARRAY && (len(views) > 0 || v.t.IndexConstraint() != nil) {
		// The lengths were checked on the way in.
		if slid := ir.Unchecked(l.convertArray(v, l.constraintOfObject(object), n)); slid != v.e {
			v.e, v.t = slid, l.base(v.t) // what it satisfied may not hold at other bounds
		}
	}
	return l.checkPredicates(v, object.t, n)
}
