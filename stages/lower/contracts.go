package lower

import (
	"slices"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
	"sparkcheck/stages/rules"
)

// contracts lowers the aspects of a subprogram that is in SPARK.
func (l *lowerer) contracts(e *entity.Entity, s *pb.Subprogram) {
	defer l.restore(l.context)
	l.scope, l.olds = &pb.Scope{Owner: s.Id}, &oldPrefixes{stmts: &s.Entry, guard: ir.Bool(true)}
	l.owner = e
	why := l.attempt(func() {
		for _, p := range e.Params {
			l.need(l.formalType(p), p.Decl)
		}
		if e.Type != nil {
			l.need(l.resultType(e), e.Decl)
		}
		l.relaxedContract(e, s)
		l.boundaryInvariants(e, s)
		if e.LibraryUnit && s.Own {
			l.onEntry(func() { l.checkUncheckedConversion(e, e.Decl) })
		}
		for _, a := range l.info.Aspects(e) {
			if !l.isBodyPrecondition(e, a) {
				l.contract(e, s, a)
			}
		}
		if a := l.info.Aspect(e, "exit_cases"); a != nil {
			l.exitCases(e, s, a.Value)
		}
		l.requireGlobal(e, s)
		l.defaultToClassWide(e, s)
		l.checkSubstitutability(e, s)
		l.checkPrimitiveEquality(e, s)
	})
	if why != nil {
		s.Unsupported = why.construct
	}
	if s.AlwaysTerminates == nil && e.IsSubprogram() && (l.inTerminatingPackage(e) || l.annotationOf(e, "automatic_instantiation") != nil) {
		s.AlwaysTerminates = ir.Bool(true)
	}
	if !s.Own {
		s.Entry = nil
	}
}

func (l *lowerer) contract(e *entity.Entity, s *pb.Subprogram, a *entity.Aspect) {
	if a.Class {
		return
	}
	if a.Level == "static" {
		l.erased[a.Value] = true
	}
	switch a.Name {
	case "priority", "interrupt_priority":
		if e.Kind == entity.Procedure || e.Kind == entity.Function {
			priority := l.priority(e)
			l.onEntry(func() { l.evaluate(priority, a.Node) })
			s.Priority = ir.Unchecked(priority)
		}
	case "pre":
		s.Requires = append(s.Requires, condition(preconditionRule(e, a), l.contractExpr(e, a.Value), a.Value))
	case "post":
		s.Ensures = append(s.Ensures, condition(rules.Postcondition, l.contractExpr(e, a.Value), a.Value))
	case "refined_post":
		s.RefinedEnsures = append(s.RefinedEnsures, condition(rules.RefinedPost, l.contractExpr(e, a.Value), a.Value))
	case "contract_cases":
		for _, cases := range l.byLevel(a.Value) {
			l.contractCases(e, s, cases)
		}
	case "exceptional_cases":
		l.exceptionalCases(e, s, a.Value)
	case "program_exit":
		l.programExit(e, s, a)
	case "modifies":
		l.modifies(e, s, a)
	case "subprogram_variant":
		l.subprogramVariant(s, a.Value)
	case "always_terminates":
		s.AlwaysTerminates = ir.Bool(true)
		if a.Value != nil {
			holds := l.contractExpr(e, a.Value)
			l.onEntry(func() { l.evaluate(holds, a.Value) })
			s.AlwaysTerminates = ir.Unchecked(holds)
		}
	case "global":
		s.Global = l.global(a)
	case "param":
		s.Param = l.param(e, a)
	case "refined_global":
		s.RefinedGlobal = l.global(a)
	case "depends":
		s.Depends = l.depends(a)
	case "refined_depends":
		s.RefinedDepends = l.depends(a)
	default:
		l.annotateSubprogram(e, s, a)
		if construct := unmodelledAspect(a); construct != "" {
			s.Requires = append(s.Requires, condition(rules.Precondition, flowOnly(construct, ir.BoolType, a.Node), a.Node))
		}
	}
}

// isBodyPrecondition reports whether an aspect is a pragma Precondition in a body that completes
// a declaration. Callers do not see it, so it is an assertion of the body.
func (l *lowerer) isBodyPrecondition(e *entity.Entity, a *entity.Aspect) bool {
	if a.Name != "pre" || a.Part != entity.Body {
		return false
	}
	c := l.info.Completion(e)
	return c != nil && legality.IsDeclaredApart(e) && slices.Contains(c.Aspects, a)
}

// assertBodyPreconditions proves those at the start of the body.
func (l *lowerer) assertBodyPreconditions(e *entity.Entity, c *entity.Completion) {
	for _, a := range c.Aspects {
		if l.isBodyPrecondition(e, a) {
			for _, n := range l.byLevel(a.Value) {
				l.emit(n, &pb.Stmt{Kind: &pb.Stmt_Assert{Assert: &pb.Assert{Condition: condition(rules.Assertion, l.assertion(n), n)}}})
			}
		}
	}
}

// contractExpr lowers a condition in the contract of e. Its own checks belong to e's unit.
func (l *lowerer) contractExpr(e *entity.Entity, n syntax.Expr) *pb.Expr {
	if l.ends == nil && l.isBorrowingTraversal(e) && l.usesAtEnd(n) {
		// For a plain call nothing is written, so the end is now. The body checks the
		// pledge for any end, and a borrow through the function assumes that.
		defer l.restore(l.context)
		l.ends = map[*entity.Entity]value{}
	}
	lowered := l.total(func() *pb.Expr {
		var conditions []*pb.Expr
		for _, part := range l.byLevel(n) {
			conditions = append(conditions, l.assertion(part))
		}
		return ir.And(conditions...)
	})
	if !l.own(e) {
		return ir.Unchecked(lowered)
	}
	return lowered
}

// byLevel returns the expressions that an aspect gives for assertion levels, or else its one expression.
func (l *lowerer) byLevel(n syntax.Expr) []syntax.Expr {
	aggregate, ok := n.(*syntax.Aggregate)
	if !ok || len(aggregate.Items) == 0 || len(aggregate.Items[0].Choices) != 1 {
		return []syntax.Expr{n}
	}
	if level := l.info.Entity(aggregate.Items[0].Choices[0]); level == nil || level.Kind != entity.AssertionLevel {
		return []syntax.Expr{n}
	}
	for _, item := range aggregate.Items {
		l.erased[item.Value] = identKey(item.Choices[0]) == "static"
	}
	return listed(aggregate)
}

// contractCases lowers Contract_Cases (SPARK RM 6.1.3).
func (l *lowerer) contractCases(e *entity.Entity, s *pb.Subprogram, n syntax.Expr) {
	cases := associations(n)
	for i, guard := range l.guards(e, cases, n, true) {
		outer := l.olds
		l.olds = &oldPrefixes{stmts: outer.stmts, guard: guard, unchanged: outer.unchanged}
		consequence := l.strictly(func() *pb.Expr { return l.contractExpr(e, cases[i].Value) })
		l.olds = outer
		if !outer.unchanged {
			guard = ir.Op(pb.Expr_OLD, ir.BoolType, guard)
		}
		holds := ir.Op(pb.Expr_IF, ir.BoolType, guard, consequence, ir.Bool(true))
		s.Ensures = append(s.Ensures, condition(rules.ContractCase, holds, cases[i]))
	}
}

// guards returns the guard of each case, and checks on entry that at most
// one holds and, if they must be exhaustive, that one does.
func (l *lowerer) guards(e *entity.Entity, cases []*syntax.Assoc, n syntax.Node, exhaustive bool) []*pb.Expr {
	var guards, clashes []*pb.Expr
	complete := false
	for _, c := range cases {
		if complete = isOthers(c.Choices); complete {
			guards = append(guards, ir.Not(ir.Or(guards...)))
			continue
		}
		guard := l.contractExpr(e, c.Choices[0])
		l.onEntry(func() { l.evaluate(guard, c) })
		guard = ir.Unchecked(guard)
		clashes = append(clashes, ir.And(ir.Or(guards...), guard))
		guards = append(guards, guard)
	}
	l.onEntry(func() {
		l.suppose(n, func() { l.require(rules.DisjointCases, ir.Not(ir.Or(clashes...)), n) })
		if exhaustive && !complete {
			l.suppose(n, func() { l.require(rules.CompleteCases, ir.Or(guards...), n) })
		}
	})
	return guards
}

// exceptionalCases lowers Exceptional_Cases (SPARK RM 6.1.9).
func (l *lowerer) exceptionalCases(e *entity.Entity, s *pb.Subprogram, n syntax.Expr) {
	for _, c := range associations(n) {
		s.ExceptionalCases = append(s.ExceptionalCases, &pb.ExceptionalCase{
			Exceptions:  l.exceptions(c.Choices),
			Consequence: condition(rules.ExceptionalCase, l.contractExpr(e, c.Value), c),
		})
	}
}

// exceptions returns the identifiers of the exceptions that choices name; none for others.
func (l *lowerer) exceptions(choices []syntax.Expr) []string {
	var ids []string
	for _, choice := range choices {
		if _, others := choice.(*syntax.Others); !others {
			ids = append(ids, l.info.Entity(choice).Ultimate().ID())
		}
	}
	return ids
}

func (l *lowerer) subprogramVariant(s *pb.Subprogram, n syntax.Expr) {
	for _, list := range l.byLevel(n) {
		for _, v := range l.variants(associations(list)) {
			l.onEntry(func() { l.evaluate(v.Expr, n) })
			v.Expr = ir.Unchecked(v.Expr)
			s.Variants = append(s.Variants, v)
		}
	}
}

// variants lowers the items of a Loop_Variant or Subprogram_Variant (SPARK RM 5.5.3, 6.1.8).
func (l *lowerer) variants(items []*syntax.Assoc) []*pb.Variant {
	defer l.restore(l.context)
	l.asserting = true
	var variants []*pb.Variant
	for _, item := range items {
		direction := ""
		if len(item.Choices) > 0 {
			direction = identKey(item.Choices[0])
		}
		if direction == "structural" {
			variants = append(variants, l.structuralVariant(item))
			continue
		}
		if direction != "increases" && direction != "decreases" {
			if _, byLevel := item.Value.(*syntax.Aggregate); !byLevel {
				l.decline(item, "variant of this form")
			}
			variants = append(variants, l.variants(associations(item.Value))...)
			continue
		}
		v := l.expr(item.Value)
		if l.isBigNumber(v.t) || v.t.Class() == entity.UniversalInteger && l.overflowMode() == eliminated {
			// Only a bounded value cannot go on changing for ever.
			v.e = check(rules.RangeCheck, v.e, item.Value, func(it *pb.Expr) *pb.Expr {
				if l.isBigNumber(v.t) {
					return atMost(number(0), it)
				}
				return within(it, signedRange(widestBits))
			})
		}
		variants = append(variants, &pb.Variant{Increases: direction == "increases", Expr: l.position(v.e), Place: syntax.PlaceOf(item.Value)})
	}
	return variants
}

// inTerminatingPackage reports whether Always_Terminates is given on a package around e (SPARK RM 6.1.10).
func (l *lowerer) inTerminatingPackage(e *entity.Entity) bool {
	for !e.LibraryUnit && e.Scope != nil && e.Scope.Kind == entity.Package {
		if e = e.Scope; l.info.Has(e, "always_terminates") {
			return true
		}
	}
	return false
}

// assertionsOf returns the conditions that an aspect of a type gives, at all assertion levels.
func (l *lowerer) assertionsOf(e *entity.Entity, name string) []syntax.Expr {
	var all []syntax.Expr
	if e != nil {
		for _, a := range l.aspectsNamed(e, name) {
			if a.Value != nil && !isNull(a.Value) {
				all = append(all, l.byLevel(a.Value)...)
			}
		}
	}
	return all
}

// preconditionRule returns the check that a precondition is reported as. A
// predefined unit names one in place of an assertion level.
func preconditionRule(e *entity.Entity, a *entity.Aspect) string {
	switch {
	case a.Level == "range_check" && isPredefined(e):
		return rules.RangeCheck
	case a.Level == "division_check" && isPredefined(e):
		return rules.DivisionCheck
	}
	return rules.Precondition
}
