package proof

import (
	"math/big"
	"math/rand/v2"

	"sparkcheck/stages/interp"
	"sparkcheck/stages/proof/known"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/proof/vcgen"
)

// Solvers are slow to find models of products and floats, and such checks mostly
// fail at the ends of their inputs' ranges. A few runs on those cost far less.

const (
	guesses    = 12
	guessSteps = 10_000
)

// guesser picks inputs among the values that intervals allow at a check.
type guesser struct {
	facts  known.Facts
	random *rand.Rand
	round  int
}

func (a *attack) guess(facts known.Facts) {
	g := guesser{facts: facts, random: rand.New(rand.NewPCG(1, 1))}
	for ; g.round < guesses && a.counterexample == nil && len(a.subject.Inputs) > 0; g.round++ {
		a.replay(g.value, guessSteps)
	}
}

// pick takes all the upper bounds first, then all the lower ones, then a mixture.
func (g *guesser) pick(t *term.Term, usual ...*big.Int) *big.Int {
	i := g.facts.Range(t)
	var choices []*big.Int
	for _, n := range append([]*big.Int{i.Hi, i.Lo}, usual...) {
		if n != nil && (term.Interval{Lo: n, Hi: n}).Within(i) {
			choices = append(choices, n)
		}
	}
	if g.round < 2 {
		return choices[min(g.round, len(choices)-1)]
	}
	return choices[g.random.IntN(len(choices))]
}

func (g *guesser) scalar(t *term.Term) interp.Value {
	zero, one := new(big.Int), big.NewInt(1)
	switch t.Sort.Kind {
	case term.BoolKind:
		return g.pick(t).Sign() != 0
	case term.IntKind:
		return g.pick(t, zero, one, big.NewInt(-1), big.NewInt(3))
	case term.FloatKind:
		return t.Sort.Value(g.pick(t, zero, one, t.Sort.Ordinal(big.NewRat(1, 10)), t.Sort.Ordinal(big.NewRat(-3, 1))))
	}
	return nil
}

func (g *guesser) value(s vcgen.Shape) interp.Value {
	switch {
	case s.Scalar != nil:
		return g.scalar(s.Scalar)
	case s.Null != nil && s.Target != nil:
		return interp.Access{Target: g.value(*s.Target)}
	case s.Null != nil, s.Bounds != nil && len(s.Elements) == 0:
		return nil
	case s.Bounds != nil:
		var ranges []interp.Range
		for _, b := range s.Bounds {
			low := nearest(g.facts.Range(b[0]), big.NewInt(1))
			ranges = append(ranges, interp.Range{Low: low, High: nearest(g.facts.Range(b[1]), new(big.Int).Add(low, big.NewInt(2)))})
		}
		return interp.NewArray(ranges, g.value(s.Elements[0].Shape))
	}
	record := interp.Record{}
	for _, f := range s.Fields {
		if v := g.value(f.Shape); v != nil {
			record[f.ID] = v
		}
	}
	return record
}

func nearest(i term.Interval, n *big.Int) *big.Int {
	switch {
	case i.Lo != nil && n.Cmp(i.Lo) < 0:
		return i.Lo
	case i.Hi != nil && n.Cmp(i.Hi) > 0:
		return i.Hi
	}
	return n
}
