package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// traversal is the body of a borrowing traversal function (SPARK RM 3.10(6)).
type traversal struct {
	traversed *entity.Entity
	// final is the traversed parameter with the prophecies in it.
	final       value
	result, end value
}

func (l *lowerer) isBorrowingTraversal(e *entity.Entity) bool {
	return e.Kind == entity.Function && len(e.Params) > 0 && l.isAnonymousPointer(e.Type) && l.isPointerToVariable(e.Type)
}

// lendThrough relates the prophecy of a traversal function's result to one of what it traverses.
func (l *lowerer) lendThrough(n syntax.Expr, end value, lent *loan) {
	call := l.info.Call(n)
	callee := call.Callee.Ultimate()
	if call.Indirect || call.Dispatching || !l.isBorrowingTraversal(callee) {
		l.decline(n, "borrow through this kind of call")
	}
	now, args := map[*entity.Entity]value{}, make([]*pb.Expr, len(callee.Params))
	for i, p := range callee.Params {
		args[i] = l.hold(ir.Unchecked(l.inArgument(call, i, l.formalType(p), n)), n)
		now[p] = value{e: args[i], t: l.formalType(p)}
	}
	now[callee] = value{e: ir.Unchecked(l.callExpr(callee, args, n)), t: callee.Type}
	traversed := callee.Params[0]
	final := l.prophecy(now[traversed], n)
	l.assume(ir.Implies(l.isNullPointer(now[callee].e), same(final.e, args[0])), n)
	for _, pledge := range l.pledges(callee, now, map[*entity.Entity]value{traversed: final, callee: end}) {
		l.assume(ir.Unchecked(pledge.Expr), n)
	}
	if text := l.visibleExpression(callee); text != nil && !slices.Contains(lent.expanding, callee) {
		now[traversed] = value{e: l.hold(args[0], n), t: now[traversed].t}
		restore := l.alias(now)
		l.lend(text, end, &loan{guard: ir.Bool(true), place: n, expanding: append(slices.Clip(lent.expanding), callee)})
		restore()
		l.assume(same(final.e, now[traversed].e), n)
	}
	l.lend(call.Actuals[0], final, lent)
}

// visibleExpression returns the text of an expression function that a proof here may use, or nil.
func (l *lowerer) visibleExpression(e *entity.Entity) syntax.Expr {
	c := l.info.Completion(e)
	if c == nil || c.Broken || !l.spark.BodyInSpark(e) || !l.own(e) && c.Part == entity.Body || l.isHiddenHere(e) {
		return nil
	}
	if decl, ok := c.Node.(*syntax.SubprogramDecl); ok {
		return decl.Expression
	}
	return nil
}

// pledges lowers the postconditions that use At_End_Borrow, given the values now and at the end.
func (l *lowerer) pledges(e *entity.Entity, now, ends map[*entity.Entity]value) []*pb.Condition {
	defer l.restore(l.context)
	defer l.alias(now)()
	lowered := &pb.Subprogram{}
	l.ends, l.owner, l.olds = ends, e, &oldPrefixes{stmts: &lowered.Entry, guard: ir.Bool(true), unchanged: true}
	for _, a := range l.aspectsNamed(e, "post", "refined_post", "contract_cases") {
		if l.usesAtEnd(a.Value) {
			l.contract(e, lowered, a)
		}
	}
	return slices.Concat(lowered.RefinedEnsures, lowered.Ensures)
}

func (l *lowerer) isAtEnd(e *entity.Entity) bool { return l.annotationOf(e, "at_end_borrow") != nil }

func (l *lowerer) usesAtEnd(n syntax.Expr) bool {
	return contains(n, func(n syntax.Node) bool {
		call := l.info.Call(n)
		return call != nil && l.isAtEnd(call.Callee.Ultimate())
	})
}

// atEnd lowers a call to a function with the annotation At_End_Borrow.
func (l *lowerer) atEnd(n syntax.Expr, call *entity.Call) value {
	defer l.restore(l.context)
	ends := l.ends
	name := call.Actuals[0]
	if earlier, _ := splitAttribute(l.operand(name)); earlier != nil && accessed(earlier) == nil {
		name = earlier.Prefix
	}
	if trails := l.trails(name, false); ends == nil {
		if len(trails) != 1 || l.code == nil && l.borrows[trails[0].root] == nil {
			l.decline(n, "At_End_Borrow in this place")
		}
		root := trails[0].root
		if state := l.borrows[root]; state != nil && state.end.e != nil && !slices.Contains(l.lent, root) {
			ends = map[*entity.Entity]value{root: state.end}
		} else if t := l.traversal; t != nil && root == t.traversed {
			ends = map[*entity.Entity]value{root: t.final}
		} else {
			return l.expr(call.Actuals[0])
		}
	}
	defer l.alias(ends)()
	return l.expr(call.Actuals[0])
}

// startTraversal begins the body of a borrowing traversal function, whose pledges are checked as it is left.
func (l *lowerer) startTraversal(e *entity.Entity, n syntax.Node) {
	t := &traversal{traversed: e.Params[0]}
	l.traversal = t
	t.final = l.named(t.traversed, n).underlying()
	t.final.e = l.holdAs(t.final, n)
	l.only(pb.Stmt_PROOF, func() {
		t.result, t.end = value{e: l.anyValue(e.Type, n), t: e.Type}, value{e: l.anyValue(e.Type, n), t: e.Type}
	})
	l.atScopeEnd(func() {
		for _, pledge := range l.pledges(e, map[*entity.Entity]value{e: t.result}, map[*entity.Entity]value{t.traversed: t.final, e: t.end}) {
			l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Assert{Assert: &pb.Assert{Condition: pledge}}})
		}
	})
}

// returnFromTraversal returns e, the value of source, as an anonymous access value.
func (l *lowerer) returnFromTraversal(source syntax.Expr, e *pb.Expr, n syntax.Node) {
	shallow := ir.Bool(true)
	if l.isTooDeep(source, true, nil) {
		shallow = ir.Or(l.isNullPointer(ir.Op(pb.Expr_IT, e.Type)), doubtful(source))
	}
	e = at(ir.Named(pb.Expr_CHECK, rules.AccessibilityCheck, e.Type, e, shallow), source)
	t := l.traversal
	if t == nil {
		l.returnValue(e, n)
		return
	}
	l.only(pb.Stmt_FLOW, func() { l.returnValue(e, n) })
	l.only(pb.Stmt_PROOF, func() {
		l.assign(t.result.e, e, n)
		l.assume(l.sameShape(t.end, t.result), n)
		l.lendForGood(source, t.end, n)
		l.returnValue(t.result.e, n)
	})
}

// isHiddenHere reports whether Hide_Info keeps the body of a function from the code being lowered.
func (l *lowerer) isHiddenHere(e *entity.Entity) bool {
	for scope := l.owner; scope != nil; scope = scope.Scope {
		var said []bool
		for _, decls := range l.declarativeParts(scope) {
			l.eachHiding(decls, func(previous, function *entity.Entity, hide bool) {
				if function == e && (previous == nil || previous != e && (l.owner == previous || l.owner.Within(previous))) {
					said = append(said, hide)
				}
			})
		}
		if len(said) > 0 {
			return slices.Contains(said, true)
		}
	}
	return l.isHiddenByDefault(e)
}
