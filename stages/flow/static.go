package flow

import (
	"slices"
	"strconv"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// fold decides the comparisons and connectives of literals in a condition.
func fold(e *pb.Expr) *pb.Expr {
	switch e.GetOp() {
	case pb.Expr_CHECK:
		return fold(e.Args[0])
	case pb.Expr_NOT:
		return ir.Not(fold(e.Args[0]))
	case pb.Expr_AND, pb.Expr_AND_THEN:
		return ir.And(fold(e.Args[0]), fold(e.Args[1]))
	case pb.Expr_OR, pb.Expr_OR_ELSE:
		return ir.Or(fold(e.Args[0]), fold(e.Args[1]))
	case pb.Expr_EQ, pb.Expr_LT, pb.Expr_LE, pb.Expr_GT, pb.Expr_GE:
		a, b := fold(e.Args[0]), fold(e.Args[1])
		if e.Op == pb.Expr_EQ && a.Op == pb.Expr_STRING && b.Op == pb.Expr_STRING {
			return ir.Bool(a.Name == b.Name)
		}
		return ir.Compare(e.Op, ordinal(a), ordinal(b))
	case pb.Expr_TABLE:
		if offset, err := strconv.Atoi(e.Args[0].Name); e.Args[0].Op == pb.Expr_LITERAL && err == nil && 0 <= offset && offset < len(e.Args)-1 {
			return e.Args[1+offset]
		}
	case pb.Expr_CONVERT:
		if operand := fold(e.Args[0]); ir.IsTrue(operand) || ir.IsFalse(operand) {
			return ordinal(operand)
		}
	}
	return e
}

// isKeptOpen reports whether a condition holds the negation of a literal, which
// is how lowering writes a value that it knows but that is not static.
func isKeptOpen(e *pb.Expr) (found bool) {
	ir.Inspect(e, func(e *pb.Expr) bool {
		found = found || e.Op == pb.Expr_NOT && e.Args[0].Op == pb.Expr_LITERAL
		return !found
	})
	return found
}

// withValues replaces each discrete constant that a literal initializes by that literal.
func (u *unit) withValues(e *pb.Expr) *pb.Expr {
	return ir.Rewrite(e, func(e *pb.Expr) *pb.Expr {
		value := u.Object(e.Name).GetDefinition()
		if e.Op == pb.Expr_VAR && value.GetOp() == pb.Expr_LITERAL && u.Type(e.Type).GetKind() == pb.Type_INT {
			return value
		}
		return nil
	})
}

// decide returns a literal for a condition that is plainly true or false: one
// that compares a discrete constant with itself, or calls a local function that
// only returns a literal.
func (u *unit) decide(e *pb.Expr) *pb.Expr {
	switch e.GetOp() {
	case pb.Expr_NOT:
		return ir.Not(u.decide(e.Args[0]))
	case pb.Expr_EQ:
		a, b := e.Args[0], e.Args[1]
		if a.Op == pb.Expr_VAR && b.Op == pb.Expr_VAR && a.Name == b.Name && u.isFixed(a) && u.Type(a.Type).GetKind() == pb.Type_INT {
			return ir.Bool(true)
		}
	case pb.Expr_CALL:
		if callee := u.Subprogram(e.Name); callee.GetInline() && len(callee.Body.Stmts) == 1 {
			if result := callee.Body.Stmts[0].GetReturn().GetValue(); result.GetOp() == pb.Expr_LITERAL {
				return result
			}
		}
	}
	return e
}

// ordinal turns a Boolean literal into its position.
func ordinal(e *pb.Expr) *pb.Expr {
	switch {
	case ir.IsFalse(e):
		return ir.Int(0, ir.IntType)
	case ir.IsTrue(e):
		return ir.Int(1, ir.IntType)
	}
	return e
}

// unchecked returns e without the checks directly around it.
func unchecked(e *pb.Expr) *pb.Expr {
	for e.GetOp() == pb.Expr_CHECK {
		e = e.Args[0]
	}
	return e
}

// plain returns a discrete expression without its outer checks and those
// conversions that keep its value.
func (u *unit) plain(e *pb.Expr) *pb.Expr {
	for e = unchecked(e); e.GetOp() == pb.Expr_CONVERT; e = unchecked(e.Args[0]) {
		from, to := u.Type(e.Args[0].Type).GetKind(), u.Type(e.Type).GetKind()
		if to == pb.Type_MODULAR || from == pb.Type_FLOAT || from == pb.Type_REAL {
			break
		}
	}
	return e
}

// canonical rewrites a bound so that equal ones tend to look alike: a
// constrained array's bound becomes its type's, and a constant that only copies
// a literal, a constant or a bound becomes that.
func (u *unit) canonical(e *pb.Expr) *pb.Expr {
	e = u.plain(e)
	switch e.Op {
	case pb.Expr_FIRST, pb.Expr_LAST:
		if bounds := u.Type(e.Args[0].Type).GetBounds(); len(bounds) > 0 {
			if bound := boundOf(bounds[e.Dimension], e.Op); !mentions(bound, pb.Expr_DISCRIMINANT) {
				return u.canonical(bound)
			}
		}
	case pb.Expr_VAR:
		if o := u.Object(e.Name); o.GetDefinition() != nil && u.isFixed(o.Definition) {
			return u.canonical(o.Definition)
		}
	}
	return e
}

// isFixed reports whether e has the same value wherever it can be evaluated.
func (u *unit) isFixed(e *pb.Expr) bool {
	fixed := true
	ir.Inspect(e, func(e *pb.Expr) bool {
		switch e.Op {
		case pb.Expr_FIRST, pb.Expr_LAST, pb.Expr_LENGTH:
			return unchecked(e.Args[0]).Op != pb.Expr_VAR
		case pb.Expr_VAR:
			fixed = fixed && isConstant(u.object(e.Name))
		case pb.Expr_CALL, pb.Expr_UNKNOWN, pb.Expr_FLOW_ONLY, pb.Expr_DEREF:
			fixed = false
		}
		return fixed
	})
	return fixed
}

func boundOf(bounds *pb.Interval, op pb.Expr_Op) *pb.Expr {
	if op == pb.Expr_FIRST {
		return bounds.Low
	}
	return bounds.High
}

func mentions(e *pb.Expr, op pb.Expr_Op) bool {
	found := false
	ir.Inspect(e, func(e *pb.Expr) bool {
		found = found || e.Op == op
		return !found
	})
	return found
}

// alike reports whether two expressions are the same but for checks and spelling.
func (u *unit) alike(a, b *pb.Expr) bool {
	a, b = u.canonical(a), u.canonical(b)
	return a.Op == b.Op && a.Name == b.Name && a.Dimension == b.Dimension && slices.EqualFunc(a.Args, b.Args, u.alike)
}

// less reports whether a is statically less than b.
func (u *unit) less(a, b *pb.Expr) bool {
	return ir.IsTrue(ir.Compare(pb.Expr_LT, ordinal(u.canonical(a)), ordinal(u.canonical(b))))
}

// isLiteral reports whether a discrete expression has a static value.
func (u *unit) isLiteral(e *pb.Expr) bool { return u.canonical(e).Op == pb.Expr_LITERAL }
