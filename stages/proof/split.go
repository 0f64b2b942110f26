package proof

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/known"
	"sparkcheck/stages/proof/term"
)

// maxPieces bounds how far a goal is split.
const maxPieces = 100

// piece is one conjunct of a goal, with what may be assumed in proving it.
type piece struct {
	goal  *term.Term
	given []*term.Term
	known known.Facts
	place *pb.Place // of the innermost source expression around it
}

func (p piece) assuming(t *term.Term) piece {
	p.given, p.known = append(slices.Clip(p.given), t), p.known.Assume(t)
	return p
}

// split returns the conjuncts of a goal that intervals do not prove. It goes
// through implications, and proves a quantifier for an arbitrary value.
func (a *attack) split(p piece, goal *term.Term, pieces []piece) []piece {
	if p.known.Proves(goal) {
		return pieces
	}
	if place := a.obligation.Notes.Places[goal]; place != nil {
		p.place = place
	}
	b := a.b
	p.goal = goal
	if a.splits++; len(pieces) >= maxPieces || a.splits > 20*maxPieces {
		return append(pieces, p)
	}
	op, args := connective(b, goal)
	switch op {
	case term.OpAnd:
		for _, conjunct := range args {
			pieces = a.split(p, conjunct, pieces)
			p = p.assuming(conjunct)
		}
		return pieces
	case term.OpOr:
		last := len(args) - 1
		for _, other := range args[:last] {
			p = p.assuming(b.Not(other))
		}
		return a.split(p, args[last], pieces)
	case term.OpForall:
		witness := a.obligation.Notes.Witnesses[goal]
		if witness == nil || slices.ContainsFunc(p.given, func(t *term.Term) bool { return term.Mentions(t, []*term.Term{witness}) }) {
			witness = b.Parameter(goal.Args[0].Range)
		}
		return a.split(p, b.Instance(goal, witness), pieces)
	}
	return append(pieces, p)
}

// connective writes a formula as a conjunction or disjunction, where that helps.
func connective(b *term.Builder, t *term.Term) (term.Op, []*term.Term) {
	switch {
	case t.Op == term.OpIte:
		return term.OpAnd, []*term.Term{b.Implies(t.Args[0], t.Args[1]), b.Or(t.Args[0], t.Args[2])}
	case t.Op == term.OpSame && t.Args[0].Sort == term.Bool && t.Quantified:
		return term.OpAnd, []*term.Term{b.Implies(t.Args[0], t.Args[1]), b.Implies(t.Args[1], t.Args[0])}
	case t.Op == term.OpNot && (t.Args[0].Op == term.OpOr || t.Args[0].Op == term.OpAnd):
		var negated []*term.Term
		for _, arg := range t.Args[0].Args {
			negated = append(negated, b.Not(arg))
		}
		return map[term.Op]term.Op{term.OpOr: term.OpAnd, term.OpAnd: term.OpOr}[t.Args[0].Op], negated
	}
	return t.Op, t.Args
}
