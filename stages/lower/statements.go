package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// sequence lowers a handled sequence of statements (RM 11.2).
func (l *lowerer) sequence(n *syntax.Sequence) {
	if n.Finally != nil {
		l.block("", l.collect(func() { l.handled(n) }), n).Finally = l.statementList(n.Finally)
		return
	}
	l.handled(n)
}

func (l *lowerer) handled(n *syntax.Sequence) {
	if len(n.Handlers) == 0 {
		l.statements(n.Stmts)
		return
	}
	handle := &pb.Handle{Stmts: l.statementList(n.Stmts)}
	for _, h := range n.Handlers {
		handle.Handlers = append(handle.Handlers, &pb.Handle_Handler{
			Exceptions: l.exceptions(h.Choices), Stmts: l.statementList(h.Stmts), Place: syntax.PlaceOf(h),
		})
	}
	l.emit(n, &pb.Stmt{Implicit: true, Kind: &pb.Stmt_Handle{Handle: handle}})
}

func (l *lowerer) statementList(stmts []syntax.Stmt) []*pb.Stmt {
	return l.collect(func() { l.statements(stmts) })
}

func (l *lowerer) statements(stmts []syntax.Stmt) {
	start := len(*l.out)
	for i, s := range stmts {
		label, isLabel := s.(*syntax.Label)
		if isLabel {
			l.label(label, start)
		}
		if l.snapshots(stmts[i:], i == 0); !isLabel {
			l.step(s, func() { l.statement(s) })
		}
	}
}

func (l *lowerer) statement(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.NullStmt:
	case *syntax.Pragma:
		l.pragma(s)
	case *syntax.AssignStmt:
		l.assignment(s)
	case *syntax.CallStmt:
		l.callStatement(s.Call, l.callOf(s.Call))
	case *syntax.IfStmt:
		l.ifStatement(s)
	case *syntax.CaseStmt:
		l.caseStatement(s)
	case *syntax.LoopStmt:
		l.loop(s)
	case *syntax.BlockStmt:
		l.block("", l.collect(func() {
			l.scoped(s, func() {
				l.declarations(s.Decls)
				l.sequence(s.Body)
			})
		}), s)
	case *syntax.ExitStmt:
		l.exitStatement(s)
	case *syntax.GotoStmt:
		l.exit(l.info.Entity(s).ID(), s)
	case *syntax.ReturnStmt:
		l.returnStatement(s)
	case *syntax.ExtendedReturn:
		l.extendedReturn(s)
	case *syntax.RaiseStmt:
		l.raiseStatement(s)
	case *syntax.DeclStmt:
		if e := l.declared(s.Decl); e != nil && e.IsObject() && l.isDeep(e.Type) {
			l.decline(s, "pointer that is declared among statements")
		}
		l.declaration(s.Decl)
	case *syntax.DelayStmt:
		l.delay(s)
	default:
		l.decline(s, describe(s))
	}
}

// assignment lowers Target := Value (RM 5.2).
func (l *lowerer) assignment(s *syntax.AssignStmt) {
	defer l.restore(l.context)
	object, views := l.variable(s.Target)
	if views != nil && !l.isTagged(object.t) {
		l.decline(s, "assignment to a view conversion")
	}
	if object.underlying().hasLostTag() && slices.ContainsFunc(views, (*entity.Type).IsClassWide) {
		l.decline(s, lostTagView)
	}
	current := object
	current.e = ir.Unchecked(object.e)
	if object.whole != nil {
		current.whole = &value{e: ir.Unchecked(object.whole.e), t: object.whole.t}
	}
	l.assigned, l.updated = &current, l.rootObject(s.Target)
	l.shareTag([]syntax.Expr{s.Value}, &current)
	if len(views) > 0 {
		// The value must belong to the view's subtype, and the current one need not.
		object.t, current.t = views[len(views)-1], l.base(object.t)
		if shaped := l.checkDiscriminants(current, l.constraintOf(object.t), s.Target); shaped != current.e {
			l.only(pb.Stmt_PROOF, func() { l.evaluate(shaped, s) })
		}
		current.e = l.checkPredicates(current, object.t, s.Target)
		if object.whole == nil {
			object.whole = &value{e: object.e, t: l.info.Type(l.operand(s.Target))}
		}
	}
	want := l.constraintOfObject(object)
	if l.mayBeInvalid(object.e) {
		want = l.copiedInto(want, s.Value)
	}
	given := l.checkHiddenConstraint(l.coerceTo(s.Value, want), current, s)
	store := func(e *pb.Expr) {
		if object.whole != nil {
			l.assignView(object, e, s)
		} else {
			l.assign(object.e, e, s).Implicit = false
		}
	}
	if l.isAnonymousPointer(object.t) && l.isPointerToVariable(object.t) {
		l.checkReborrower(s.Target)
	}
	if e := l.info.Entity(s.Target); l.borrows[e] != nil && l.info.Form(s.Target) == entity.Named {
		l.reborrow(e, s, given, store)
		return
	}
	l.transfer(s.Value, given, object.t, func() {
		if l.ownsResources(object.t) {
			l.evaluate(object.e, s)
			l.checkReclaimed(rules.ResourceLeak, object, s)
		}
	}, store)
	l.checkEnclosingPredicates(object.underlying().e, s)
}

func (l *lowerer) ifStatement(s *syntax.IfStmt) {
	lowered := &pb.If{}
	for i, arm := range s.Arms {
		var condition *pb.Expr
		if i == 0 {
			condition = l.condition(arm.Cond)
		} else {
			condition = l.lazily(func() *pb.Expr { return l.condition(arm.Cond) })
		}
		lowered.Arms = append(lowered.Arms, &pb.If_Arm{Condition: condition, Stmts: l.statementList(arm.Stmts)})
	}
	lowered.Else = l.statementList(s.Else)
	l.emit(s, &pb.Stmt{Kind: &pb.Stmt_If{If: lowered}})
}

// caseStatement lowers a case statement, whose choices cover every value (RM 5.4).
func (l *lowerer) caseStatement(s *syntax.CaseStmt) {
	selector := l.expr(s.Selector)
	if !l.isScalar(selector.t) {
		l.decline(s, "case statement on a composite value")
	}
	if !isSimple(selector.e) || l.isVolatile(selector.e) || len(s.Arms) == 1 {
		selector.e = l.hold(selector.e, s.Selector)
	}
	lowered := &pb.If{}
	for i, arm := range s.Arms {
		if i == len(s.Arms)-1 {
			lowered.Else = l.statementList(arm.Stmts)
			break
		}
		lowered.Arms = append(lowered.Arms, &pb.If_Arm{Condition: l.chooses(selector, arm.Choices), Stmts: l.statementList(arm.Stmts)})
	}
	if len(lowered.Arms) == 0 {
		// Flow analysis still takes the statements to depend on the selector.
		l.only(pb.Stmt_PROOF, func() { l.block("", lowered.Else, s) })
		lowered.Arms = []*pb.If_Arm{{Condition: equal(selector.e, selector.e), Stmts: lowered.Else}}
		l.emit(s, &pb.Stmt{Audience: pb.Stmt_FLOW, Kind: &pb.Stmt_If{If: lowered}})
		return
	}
	l.emit(s, &pb.Stmt{Kind: &pb.Stmt_If{If: lowered}})
}

func (l *lowerer) returnStatement(s *syntax.ReturnStmt) {
	if s.Value != nil {
		l.returnExpression(s.Value, s)
	} else {
		l.returnValue(l.returned, s)
	}
}

func (l *lowerer) returnExpression(source syntax.Expr, n syntax.Node) {
	e, t := l.returnedBy(l.subprogram, source), l.resultType(l.subprogram)
	if l.isAnonymousPointer(t) {
		l.returnFromTraversal(source, e, n)
		return
	}
	l.transfer(source, e, t, func() {}, func(e *pb.Expr) { l.returnValue(e, n) })
}

// extendedReturn lowers "return X : T do ... end return" (RM 6.5).
func (l *lowerer) extendedReturn(s *syntax.ExtendedReturn) {
	if l.isAnonymousPointer(l.resultType(l.subprogram)) {
		l.decline(s, "extended return of an anonymous access type")
	}
	if contains(s, hasFinally) && contains(s, isSimpleReturn) {
		l.declineProof(s, "finally that may change the object of an extended return")
	}
	l.block("", l.collect(func() {
		// The caller takes over the object, so it does not end with this scope.
		outer := l.open
		l.open = &openScope{out: l.out}
		l.objectDeclaration(s.Object)
		l.open = outer
		object := l.named(l.info.Entity(s.Object.Names[0]), s)
		if !l.holding(l.subprogram, l.resultType(l.subprogram)).relaxed || l.mayBeInvalid(object.e) != l.isPotentiallyInvalid(l.subprogram) {
			object = l.initialized(object, s)
		}
		l.returned = l.checkResult(l.subprogram, l.convert(object, l.constraintOf(l.resultType(l.subprogram)), s), s)
		if s.Body != nil {
			l.sequence(s.Body)
		}
		l.returnValue(l.returned, s)
	}), s)
}

func hasFinally(n syntax.Node) bool {
	s, ok := n.(*syntax.Sequence)
	return ok && s.Finally != nil
}

func isSimpleReturn(n syntax.Node) bool {
	_, ok := n.(*syntax.ReturnStmt)
	return ok
}

func (l *lowerer) raiseStatement(s *syntax.RaiseStmt) {
	raise := &pb.Raise{}
	if s.Message != nil {
		l.emit(s.Message, &pb.Stmt{Kind: &pb.Stmt_Evaluate{Evaluate: &pb.Evaluate{Expr: l.expr(s.Message).e}}})
	}
	if s.Exception != nil {
		raise.Exception = l.info.Entity(s.Exception).Ultimate().ID()
	}
	l.emit(s, &pb.Stmt{Kind: &pb.Stmt_Raise{Raise: raise}})
}

// label closes a Block that the gotos to it leave. SPARK's all jump forwards
// (SPARK RM 5.8), from the statements of this sequence, which begin at start.
func (l *lowerer) label(n *syntax.Label, start int) {
	l.closeJumps(l.labelOf(n).ID(), start, n)
}

func (l *lowerer) closeJumps(label string, start int, n syntax.Node) {
	stmts := *l.out
	jumps := func(s *pb.Stmt) bool {
		return anyStmt([]*pb.Stmt{s}, func(s *pb.Stmt) bool { return s.GetExit().GetLabel() == label })
	}
	first := slices.IndexFunc(stmts[start:], jumps)
	if first < 0 {
		return
	}
	skipped := slices.Clone(stmts[start+first:])
	*l.out = stmts[:start+first]
	if i := slices.IndexFunc(skipped, func(s *pb.Stmt) bool { return s.Audience != pb.Stmt_FLOW && jumps(s) }); i >= 0 && holdsInvariant(skipped[i:]) {
		l.declineProof(n, "jump past a loop invariant")
	}
	l.block(label, skipped, n)
}

// anyStmt reports whether any statement, at any depth, passes the test.
func anyStmt(stmts []*pb.Stmt, test func(*pb.Stmt) bool) bool {
	found := false
	ir.InspectStmts(stmts, func(s *pb.Stmt) bool {
		found = found || test(s)
		return !found
	})
	return found
}
