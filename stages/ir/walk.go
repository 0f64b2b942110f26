package ir

import pb "sparkcheck/proto"

// Inspect calls visit on e and, while it returns true, on the operands.
func Inspect(e *pb.Expr, visit func(*pb.Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	for _, arg := range e.Args {
		Inspect(arg, visit)
	}
}

// InspectStmts calls visit on each statement and, while it returns true, on the
// statements nested in it. It does not follow an Elaborate.
func InspectStmts(stmts []*pb.Stmt, visit func(*pb.Stmt) bool) {
	for _, s := range stmts {
		if visit(s) {
			for _, nested := range Nested(s) {
				InspectStmts(nested, visit)
			}
		}
	}
}

// Nested returns the statement lists directly in s.
func Nested(s *pb.Stmt) [][]*pb.Stmt {
	var lists [][]*pb.Stmt
	switch k := s.Kind.(type) {
	case *pb.Stmt_If:
		for _, arm := range k.If.Arms {
			lists = append(lists, arm.Stmts)
		}
		lists = append(lists, k.If.Else)
	case *pb.Stmt_Loop:
		lists = append(lists, k.Loop.Entry, k.Loop.Stmts)
	case *pb.Stmt_Block:
		lists = append(lists, k.Block.Stmts, k.Block.Finally)
	case *pb.Stmt_Suppose:
		lists = append(lists, k.Suppose.Stmts)
	case *pb.Stmt_Handle:
		lists = append(lists, k.Handle.Stmts)
		for _, h := range k.Handle.Handlers {
			lists = append(lists, h.Stmts)
		}
	}
	return lists
}

// Operands returns the expressions directly in s.
func Operands(s *pb.Stmt) []*pb.Expr {
	var list []*pb.Expr
	add := func(exprs ...*pb.Expr) {
		for _, e := range exprs {
			if e != nil {
				list = append(list, e)
			}
		}
	}
	add(s.GetDeclare().GetValue(), s.GetAssign().GetTarget(), s.GetAssign().GetValue(),
		s.GetLoop().GetWhile(), s.GetLoop().GetFilter(), s.GetLoop().GetRange().GetLow(), s.GetLoop().GetRange().GetHigh(),
		s.GetReturn().GetValue(), s.GetAssert().GetCondition().GetExpr(),
		s.GetAssume().GetCondition(), s.GetEvaluate().GetExpr())
	for _, arg := range s.GetCall().GetArgs() {
		add(arg.Value, arg.Path, arg.CopyBack, arg.Constrained)
	}
	for _, arm := range s.GetIf().GetArms() {
		add(arm.Condition)
	}
	for _, c := range s.GetInvariant().GetConditions() {
		add(c.Expr)
	}
	for _, progress := range s.GetInvariant().GetProgress() {
		for _, v := range progress.Variants {
			add(v.Expr)
		}
	}
	return list
}

// Root returns the object that a path starts from, or "" if e is not a path.
func Root(e *pb.Expr) string {
	for e != nil {
		switch e.Op {
		case pb.Expr_VAR:
			return e.Name
		case pb.Expr_FIELD, pb.Expr_INDEX, pb.Expr_SLICE, pb.Expr_DEREF, pb.Expr_CHECK:
			e = e.Args[0]
		default:
			return ""
		}
	}
	return ""
}

// Unchecked returns e without its checks. It shares what it does not change.
func Unchecked(e *pb.Expr) *pb.Expr {
	return Rewrite(e, func(e *pb.Expr) *pb.Expr {
		switch {
		case e.Op == pb.Expr_CHECK:
			return Unchecked(e.Args[0])
		case e.Checked:
			call := Copy(e)
			call.Checked = false
			return Unchecked(call)
		}
		return nil
	})
}

// Rewrite returns e with the outermost subexpressions for which replace is not
// nil replaced. It shares what it does not change.
func Rewrite(e *pb.Expr, replace func(*pb.Expr) *pb.Expr) *pb.Expr {
	if e == nil {
		return nil
	}
	if other := replace(e); other != nil {
		return other
	}
	result := e
	for i, arg := range e.Args {
		if other := Rewrite(arg, replace); other != arg {
			if result == e {
				result = Copy(e)
			}
			result.Args[i] = other
		}
	}
	return result
}

// Copy returns a copy of one node, with an operand list of its own.
func Copy(e *pb.Expr) *pb.Expr {
	c := Named(e.Op, e.Name, e.Type, e.Args...)
	c.Place, c.Dimension, c.Binding = e.Place, e.Dimension, e.Binding
	c.Checked, c.Absent, c.Descends, c.Opaque = e.Checked, e.Absent, e.Descends, e.Opaque
	return c
}
