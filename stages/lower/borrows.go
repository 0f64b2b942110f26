package lower

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// A borrower holds a copy of what it borrows. The value that it will have when
// the borrow ends is a prophecy: an unknown, which is put in the borrowed place
// at once, and is assumed at the end to be what the borrower then holds. A
// reborrow ends the old prophecy with a new one in the part that it goes on to.
// At_End_Borrow reads these values early.

// borrow is the state of one borrower or observer.
type borrow struct {
	end   value    // the prophecy; unset for an observer
	depth *pb.Expr // how often it has gone on to a strict part
}

func same(a, b *pb.Expr) *pb.Expr { return ir.Op(pb.Expr_SAME, ir.BoolType, a, b) }

// prophecy declares a value that differs from current only in what a borrower can change.
func (l *lowerer) prophecy(current value, n syntax.Node) value {
	end := value{e: l.anyValue(current.t, n), t: current.t}
	l.assume(l.sameShape(end, current), n)
	return end
}

func (l *lowerer) sameShape(a, b value) *pb.Expr {
	switch l.kind(a.t) {
	case pb.Type_ACCESS:
		bothNull := equal(l.isNullPointer(a.e), l.isNullPointer(b.e))
		return ir.And(bothNull, l.ifDesignates(a, func(target value) *pb.Expr {
			if l.isPointer(target.t) || !ir.IsTrue(target.constrained) {
				return ir.Bool(true)
			}
			return l.sameShape(target, l.target(b))
		}))
	case pb.Type_ARRAY:
		return sameBounds(l.allBounds(a), l.allBounds(b))
	}
	var conditions []*pb.Expr
	for _, d := range l.discriminants(a.t) {
		if a.constrained != nil || !l.isMutable(a.t) {
			conditions = append(conditions, equal(l.field(a.e, d), l.field(b.e, d)))
		}
	}
	if a.t.IsClassWide() {
		conditions = append(conditions, equal(l.tag(a), l.tag(b)))
	}
	return ir.And(conditions...)
}

// borrower follows the declaration of a stand-alone object of an anonymous access type.
func (l *lowerer) borrower(e *entity.Entity, declare *pb.Declare, n syntax.Node) {
	state, source := &borrow{}, l.initialValue(e)
	l.borrows[e] = state
	if e.Kind == entity.Variable {
		state.depth = l.temporary(pb.Object_TEMPORARY, ir.IntType, n)
		l.declare(state.depth.Name, number(0), n).Implicit = true
	}
	if !l.isPointerToVariable(e.Type) {
		return
	}
	if !l.isTagged(l.designated(e.Type)) {
		l.checkBorrowedName(declare.Value, n)
	} else if path := l.borrowedPath(source); path != nil {
		// Its value may be a conversion, which is no name in the IR.
		l.checkBorrowedName(path, n)
	}
	if l.traversal == nil {
		declare.Borrows = l.borrowedPath(source)
	}
	current, lent := l.named(e, n), &loan{guard: ir.Bool(true), place: n}
	state.end = value{e: l.anyValue(current.t, n), t: current.t}
	l.only(pb.Stmt_PROOF, func() {
		l.assume(l.sameShape(state.end, current), n)
		l.lend(source, state.end, lent)
	})
	for _, trail := range l.trails(source, false) {
		l.lent = append(slices.Clip(l.lent), trail.root)
	}
	l.atScopeEnd(func() {
		l.assume(same(state.end.e, current.e), n)
		*l.out = append(*l.out, lent.checks...)
	})
	l.openLoan(lent)
}

// checkBorrowedName has flow analysis check that only the root of a borrowed name is variable (SPARK RM 3.3.1(1)).
func (l *lowerer) checkBorrowedName(name *pb.Expr, n syntax.Node) {
	for p := ir.Unchecked(name); len(p.Args) > 0 && p.Op != pb.Expr_IF && p.Op != pb.Expr_LET; p = p.Args[0] {
		for _, operand := range p.Args[1:] {
			l.invariable(operand, "borrowed name", n)
		}
	}
}

// borrowedPath returns the path that a borrower is somewhere within, or nil if it is null.
func (l *lowerer) borrowedPath(n syntax.Expr) *pb.Expr {
	defer l.restore(l.context)
	l.repeated = true
	n = l.operand(n)
	if call := l.traversalIn(n); call != nil {
		return l.borrowedPath(l.info.Call(call).Actuals[0])
	}
	if trails := l.trails(n, false); len(branches(n)) > 0 && len(trails) > 0 {
		if slices.ContainsFunc(trails, func(t trail) bool { return t.root != trails[0].root }) {
			l.decline(n, "borrow of one of several objects")
		}
		return l.named(trails[0].root, n).underlying().e
	}
	return viewedPath(l.denoted(cmp.Or(accessed(n), n), target{relaxed: true}).underlying().e)
}

// reborrow lowers an assignment to a borrower or observer (SPARK RM 3.10(8)).
func (l *lowerer) reborrow(e *entity.Entity, s *syntax.AssignStmt, given *pb.Expr, store func(*pb.Expr)) {
	state := l.borrows[e]
	if state.end.e == nil {
		store(given)
	} else {
		l.only(pb.Stmt_FLOW, func() { store(given) })
		l.only(pb.Stmt_PROOF, func() {
			held := value{e: l.hold(given, s), t: e.Type}
			end := l.prophecy(held, s)
			l.lendForGood(s.Value, end, s)
			l.assume(same(state.end.e, l.named(e, s).e), s)
			store(held.e)
			l.assign(state.end.e, end.e, s)
		})
	}
	if !slices.ContainsFunc(l.trails(s.Value, false), func(t trail) bool { return len(t.steps) == 0 }) {
		l.only(pb.Stmt_PROOF, func() { l.assign(state.depth, plus(state.depth, number(1)), s) })
	}
}

// checkReborrower declines a reborrow that could not replace the prophecy of its target.
func (l *lowerer) checkReborrower(target syntax.Expr) {
	if e := l.info.Entity(target); l.borrows[e] == nil || !e.Within(l.subprogram) {
		l.declineProof(target, "assignment to a borrower from a nested unit or through a renaming")
	}
}

// loan gathers the checks that the objects around a borrowed part still satisfy their predicates.
type loan struct {
	guard  *pb.Expr
	place  syntax.Node
	checks []*pb.Stmt
	roots  []string // the objects that the checks are about
	// expanding holds the expression functions whose text is being followed.
	expanding []*entity.Entity
}

// lendForGood lends what is out of reach at the end, so the predicates must hold whatever is written.
func (l *lowerer) lendForGood(n syntax.Expr, end value, place syntax.Node) {
	lent := &loan{guard: ir.Bool(true), place: place}
	l.lend(n, end, lent)
	*l.out = append(*l.out, lent.checks...)
}

// lend puts a prophecy in the place that the expression n denotes.
func (l *lowerer) lend(n syntax.Expr, end value, lent *loan) {
	defer l.restore(l.context)
	l.repeated = true
	n = l.operand(n)
	if len(branches(n)) > 0 {
		l.lendBranch(n, end, lent)
		return
	}
	switch call := l.traversalIn(n); {
	case isNull(n):
	case accessed(n) != nil:
		l.lend(accessed(n), l.target(end), lent)
	case call == n:
		l.lendThrough(call, end, lent)
	case call != nil:
		// The call's result is a borrower with no name.
		result := l.expr(call)
		result.e = l.hold(ir.Unchecked(result.e), call)
		l.given[call] = result
		l.store(l.denoted(n, target{relaxed: true}), end, lent)
		delete(l.given, call)
		l.lendThrough(call, result, lent)
	default:
		if t := l.traversal; t != nil && len(lent.expanding) == 0 {
			defer l.alias(map[*entity.Entity]value{t.traversed: t.final})()
		}
		l.store(l.denoted(n, target{relaxed: true}), end, lent)
	}
}

func (l *lowerer) lendBranch(n syntax.Expr, end value, lent *loan) {
	outer, taken := lent.guard, l.temporary(pb.Object_TEMPORARY, ir.IntType, n)
	l.declare(taken.Name, number(-1), n).Implicit = true
	l.eachBranch(n, func(branch syntax.Expr) {
		which := number(int64(slices.Index(branches(n), branch)))
		l.assign(taken, which, n)
		lent.guard = ir.And(outer, equal(taken, which))
		l.lend(branch, end, lent)
	})
	lent.guard = outer
}

func (l *lowerer) isTaggedOrPointerTo(t *entity.Type) bool {
	return l.isTagged(t) || l.isPointer(t) && l.isTagged(l.designated(t))
}

// isGuarded reports whether a view of an ancestor could break a predicate or invariant of t, or of what it designates.
func (l *lowerer) isGuarded(t *entity.Type) bool {
	return l.hasBreakablePart(t) || len(t.Predicates()) > 0 || l.isPointer(t) && len(l.designated(t).Predicates()) > 0
}

func (l *lowerer) store(place, end value, lent *loan) {
	place = place.underlying()
	path := ir.Unchecked(place.e)
	converted := l.baseID(place.t) != l.baseID(end.t)
	if ir.Root(path) == "" || converted && (!l.isTaggedOrPointerTo(place.t) || l.isGuarded(place.t) || l.traversal != nil) {
		l.decline(lent.place, "borrow through a conversion")
	}
	l.assign(path, ir.Unchecked(l.writtenThrough(value{e: path, t: place.t}, end, lent.place)), lent.place)
	if len(lent.expanding) == 0 {
		lent.roots = append(lent.roots, ir.Root(path))
		lent.checks = append(lent.checks, l.collect(func() {
			l.when(lent.guard, lent.place, func() {
				l.checkEnclosingPredicates(path, lent.place)
				l.require(rules.PredicateCheck, l.satisfies(path, place.t), lent.place)
			})
		})...)
	}
}
