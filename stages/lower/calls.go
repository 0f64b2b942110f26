package lower

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// actual returns what a call gives for a parameter, and where its checks are reported.
func actual(call *entity.Call, i int) syntax.Expr {
	if given := call.Actuals[i]; given != nil {
		return given
	}
	return call.Callee.Params[i].Init
}

func (l *lowerer) directCall(n syntax.Expr) *entity.Call {
	call := l.info.Call(n)
	switch {
	case call == nil:
		l.decline(n, "call of this form")
	case call.Indirect:
		l.decline(n, "access type")
	case call.Dispatching:
		l.decline(n, "dispatching call")
	case call.Target != nil || call.Callee.Kind == entity.Entry:
		l.decline(n, "task or protected unit")
	}
	return call
}

// functionCall lowers a call whose result has the type t (RM 6.4).
func (l *lowerer) functionCall(n syntax.Expr, t *entity.Type) value {
	call := l.directCall(n)
	v := l.callValue(n, call, t)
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
	case callee.RenamedExpr != nil:
		if attribute, ok := callee.RenamedExpr.(*syntax.Attribute); ok {
			return l.scalarFunction(n, attribute, actuals, l.base(t))
		}
		l.decline(n, "access type")
	case l.info.Has(callee, "side_effects") && l.out != nil && !l.repeated:
		result := l.temporary(pb.Object_TEMPORARY, l.typeID(callee.Type), n)
		l.callStatement(n, call, result.Name)
		return value{e: result, t: callee.Type}
	}
	args := make([]*pb.Expr, len(actuals))
	for i := range args {
		args[i] = l.inArgument(call, i, n)
	}
	if v, ok := l.intrinsicCall(n, callee, args); ok {
		return v
	}
	l.noteCall(callee, !l.lazy && !l.asserting)
	return value{e: l.callExpr(callee, args, n), t: callee.Type, relaxed: l.isRelaxed(callee)}
}

func (l *lowerer) callExpr(callee *entity.Entity, args []*pb.Expr, n syntax.Node) *pb.Expr {
	l.need(callee.Type, n)
	e := at(ir.Named(pb.Expr_CALL, l.subprogramID(callee), l.typeID(callee.Type), args...), n)
	e.Checked = true
	return e
}

// inArgument converts an actual to the subtype of the parameter that it is finally passed to.
func (l *lowerer) inArgument(call *entity.Call, i int, n syntax.Node) *pb.Expr {
	formal := call.Callee.Ultimate().Params[i]
	if call.Actuals[i] != nil {
		l.need(formal.Type, n)
		return l.coerceTo(call.Actuals[i], l.holding(formal, formal.Type))
	}
	return moveChecks(l.lazily(func() *pb.Expr { return l.coerce(actual(call, i), formal.Type) }), n)
}

// callStatement lowers a call that may have effects. For a function, result names its value.
func (l *lowerer) callStatement(n syntax.Expr, call *entity.Call, result string) {
	callee := call.Callee.Ultimate()
	if callee.RenamedExpr != nil {
		l.decline(n, "call through a renamed attribute or access value")
	}
	lowered := &pb.Call{Result: result}
	for i, formal := range callee.Params {
		arg := &pb.Call_Argument{Place: syntax.PlaceOf(n)}
		if given := call.Actuals[i]; given != nil {
			arg.Place = syntax.PlaceOf(given)
		}
		if formal.Mode == syntax.In {
			arg.Value = l.inArgument(call, i, n)
			arg.Path = viewedPath(arg.Value)
		} else {
			l.variableArgument(arg, call.Actuals[i], formal)
		}
		lowered.Args = append(lowered.Args, arg)
	}
	lowered.Callee = l.subprogramID(callee)
	l.noteCall(callee, result == "")
	l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Call{Call: lowered}})
	for i, arg := range lowered.Args {
		if arg.CopyBack != nil {
			l.checkEnclosingPredicates(arg.Path, call.Actuals[i])
		}
	}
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
	if l.info.Form(n) == entity.Conversion {
		object, views := l.variable(n.(*syntax.Apply).Args[0].Value)
		l.need(l.info.Type(n), n)
		return object, append(views, l.info.Type(n))
	}
	object := l.prefix(n)
	if ir.Root(object.e) == "" {
		l.decline(n, "write through a conversion or call")
	}
	if len(l.predicatedPrefixes(object.e)) > 0 {
		object.e = l.freeze(object.e, n)
	}
	return object, nil
}

// variableArgument lowers the copy-in and copy-back of an out or in out parameter (RM 6.4.1).
func (l *lowerer) variableArgument(arg *pb.Call_Argument, n syntax.Expr, formal *entity.Entity) {
	l.need(formal.Type, n)
	object, views := l.variable(n)
	arg.Path = ir.Unchecked(object.e)
	if l.isMutable(formal.Type) {
		arg.Constrained = ir.Or(l.isConstrained(object), ir.Bool(slices.ContainsFunc(views, func(t *entity.Type) bool { return !l.isMutable(t) })))
	}
	if formal.Mode == syntax.Out && l.isScalar(formal.Type) {
		arg.Value, arg.Path = ir.Op(pb.Expr_UNDEFINED, l.typeID(formal.Type)), object.e
	} else {
		v := object
		if formal.Mode == syntax.InOut && (l.isScalar(v.t) || !l.holding(formal, formal.Type).relaxed) {
			v = l.initialized(v, n)
		}
		for _, t := range append(slices.Clone(views), formal.Type) {
			if formal.Mode == syntax.Out {
				v = value{e: l.convertShape(v, l.constraintOf(t), n), t: t}
			} else {
				v = value{e: l.convert(v, l.constraintOf(t), n), t: t}
			}
		}
		arg.Value = v.e
	}
	back := value{e: ir.Op(pb.Expr_IT, l.typeID(formal.Type)), t: formal.Type, relaxed: l.isRelaxed(formal)}
	if !object.relaxed {
		back = l.initialized(back, n)
	}
	arg.CopyBack = l.copyBack(back, views, object, n)
}

// copyBack converts a parameter's final value through the views to the object's subtype.
func (l *lowerer) copyBack(v value, views []*entity.Type, object value, n syntax.Node) *pb.Expr {
	if l.isScalar(v.t) {
		// The subtypes of the views impose nothing on the way back (RM 4.6(55)).
		return l.convert(v, target{t: object.t}, n)
	}
	if l.kind(v.t) == pb.Type_ARRAY && (len(views) > 0 || v.t.IndexConstraint() != nil) {
		// The lengths were checked on the way in.
		v.e = ir.Unchecked(l.convertArray(v, l.constraintOfObject(object), n))
	}
	return l.checkPredicates(v, object.t, n)
}
