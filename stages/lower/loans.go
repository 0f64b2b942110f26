package lower

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Proof takes what it forgets at a cut to satisfy its predicates. An object with
// a borrowed part holds a prophecy, for which they are checked only at the end of
// the borrow. So those checks also come before a cut that forgets the object.

// openLoan is the loan of a borrower in scope, if it has checks.
type openLoan struct {
	*loan
	loop *loopState  // the one around the borrower
	out  *[]*pb.Stmt // the list that declares it
	from int         // where the statements after the declaration begin
}

func (l *lowerer) openLoan(lent *loan) {
	if len(lent.checks) > 0 {
		l.loans = append(slices.Clip(l.loans), openLoan{lent, l.innermost, l.out, len(*l.out)})
	}
}

func (l *lowerer) checkLoans(due func(openLoan) bool) {
	for _, lent := range l.loans {
		if due(lent) {
			l.only(pb.Stmt_PROOF, func() { *l.out = append(*l.out, lent.checks...) })
		}
	}
}

// checkLoansAtLoop comes before a loop. The writes in it have checks of their own.
func (l *lowerer) checkLoansAtLoop(loop *pb.Loop) {
	l.checkLoans(func(lent openLoan) bool { return lent.isWrittenIn(loop.Stmts) })
}

// checkLoansAtInvariant is for the borrows that began in this iteration.
func (l *lowerer) checkLoansAtInvariant() {
	l.checkLoans(func(lent openLoan) bool { return lent.loop == l.innermost })
}

// checkLoansAtCut comes before a pragma Assert_And_Cut.
func (l *lowerer) checkLoansAtCut() {
	l.checkLoans(func(lent openLoan) bool {
		if lent.out == l.out {
			return lent.isWrittenIn((*l.out)[lent.from:])
		}
		return lent.isWrittenIn(*l.out)
	})
}

// isWrittenIn reports whether statements write another part of the lender. No callee can have it as a global.
func (lent *loan) isWrittenIn(stmts []*pb.Stmt) (found bool) {
	writes := func(path *pb.Expr) bool { return path != nil && slices.Contains(lent.roots, ir.Root(path)) }
	ir.InspectStmts(stmts, func(s *pb.Stmt) bool {
		found = found || writes(s.GetAssign().GetTarget()) || slices.ContainsFunc(s.GetCall().GetArgs(), func(arg *pb.Call_Argument) bool {
			return arg.CopyBack != nil && writes(arg.Path)
		})
		return !found
	})
	return found
}
