package modes

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

// stretch is statements that are judged as one, from the state in which they start.
// A loop must be, since no invariant that users write can speak of what we add.
type stretch struct {
	*body
	changed map[string]bool // the objects that it declares or writes
}

func (b *body) newStretch(stmts ...*pb.Stmt) *stretch {
	s := &stretch{b, map[string]bool{}}
	// Statements for proof alone count here, since proof evaluates what is judged stable.
	var visit func(stmts []*pb.Stmt)
	visit = func(stmts []*pb.Stmt) {
		ir.InspectStmts(stmts, func(one *pb.Stmt) bool {
			s.changed[one.GetLoop().GetVariable()], s.changed[one.GetCall().GetResult()] = true, true
			for _, r := range b.statementWrites(one) {
				s.changed[r.root] = true
			}
			visit(b.elaborated(one))
			return true
		})
	}
	visit(stmts)
	return s
}

// isStable reports whether an expression without checks has one value throughout.
func (s *stretch) isStable(e *pb.Expr) bool {
	varies := func(id string) bool { return s.changed[id] || s.view.Object(id).Volatility != nil }
	stable := true
	ir.Inspect(e, func(e *pb.Expr) bool {
		switch e.Op {
		case pb.Expr_VAR:
			stable = stable && !varies(e.Name)
		case pb.Expr_BOUND, pb.Expr_LOOP_ENTRY, pb.Expr_IT, pb.Expr_UNDEFINED, pb.Expr_UNSUPPORTED, pb.Expr_FLOW_ONLY:
			stable = false
		case pb.Expr_CALL:
			stable = stable && !s.unit.Subprogram(e.Name).GetVolatileFunction() &&
				!slices.ContainsFunc(s.view.Globals(e.Name, s.scope), func(g effects.Global) bool { return varies(g.ID) })
		case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH:
			// An object that was there before keeps its bounds.
			if array := e.Args[0]; array.Op == pb.Expr_VAR && (slices.Contains(s.sub.Params, array.Name) || !s.unit.Within(s.view.Object(array.Name).Scope, s.sub.Id)) {
				return false
			}
		}
		return stable
	})
	return stable
}

// weaken returns a stable condition that the given one implies.
func (s *stretch) weaken(e *pb.Expr, holds bool) *pb.Expr {
	switch {
	case s.isStable(e) && holds:
		return e
	case s.isStable(e):
		return ir.Not(e)
	case e.Op == pb.Expr_NOT:
		return s.weaken(e.Args[0], !holds)
	case holds && (e.Op == pb.Expr_AND || e.Op == pb.Expr_AND_THEN), !holds && (e.Op == pb.Expr_OR || e.Op == pb.Expr_OR_ELSE):
		return ir.And(s.weaken(e.Args[0], holds), s.weaken(e.Args[1], holds))
	}
	return ir.Bool(true)
}

// each visits the statements at any depth, with a stable condition that holds whenever they run.
func (s *stretch) each(stmts []*pb.Stmt, when *pb.Expr, visit func(one *pb.Stmt, when *pb.Expr)) {
	for _, one := range stmts {
		if !isCode(one) {
			continue
		}
		visit(one, when)
		if one.GetIf() == nil {
			s.each(slices.Concat(append(ir.Nested(one), s.elaborated(one))...), when, visit)
			continue
		}
		rest := when
		for _, arm := range one.GetIf().Arms {
			condition := ir.Unchecked(arm.Condition)
			s.each(arm.Stmts, ir.And(rest, s.weaken(condition, true)), visit)
			rest = ir.And(rest, s.weaken(condition, false))
		}
		s.each(one.GetIf().Else, rest, visit)
	}
}

// allReads returns a stable condition under which every read passes a test that ignores indexes.
func (s *stretch) allReads(stmts []*pb.Stmt, passes test) *pb.Expr {
	var all []*pb.Expr
	s.each(stmts, ir.Bool(true), func(one *pb.Stmt, when *pb.Expr) {
		// The results of the test stand for themselves, while the conditions around them are weakened.
		results := map[*pb.Expr]bool{}
		exact := s.statementReads(one, func(r region) *pb.Expr {
			result := ir.Copy(passes(r))
			results[result] = true
			return result
		})
		all = append(all, implies(when, s.strengthen(exact, results)))
	})
	return ir.And(all...)
}

// strengthen removes what is not stable from a condition that statementReads has made.
func (s *stretch) strengthen(e *pb.Expr, results map[*pb.Expr]bool) *pb.Expr {
	switch {
	case results[e], e.Op == pb.Expr_LITERAL:
		return e
	case e.Op == pb.Expr_AND_THEN:
		return ir.And(s.strengthen(e.Args[0], results), s.strengthen(e.Args[1], results))
	case e.Op == pb.Expr_IF:
		return implies(s.weaken(e.Args[0], true), s.strengthen(e.Args[1], results))
	}
	return s.strengthen(e.Args[len(e.Args)-1], results) // LET or FOR_ALL
}

// mayLeave reports whether control can leave statements other than at their end.
func (b *body) mayLeave(stmts []*pb.Stmt) bool {
	labels, leaves := map[string]bool{}, false
	b.inspect(stmts, func(s *pb.Stmt) {
		labels[s.GetLoop().GetLabel()+s.GetBlock().GetLabel()] = true
		callee := b.unit.Subprogram(s.GetCall().GetCallee())
		leaves = leaves || s.GetReturn() != nil || s.GetRaise() != nil || s.GetExit() != nil && !labels[s.GetExit().Label] ||
			len(callee.GetExceptionalCases())+len(callee.GetProgramExit()) > 0 || callee.GetNoReturn()
	})
	return leaves
}
