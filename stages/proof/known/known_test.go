package known

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"sparkcheck/stages/proof/term"
)

type world struct {
	*rand.Rand
	b                  *term.Builder
	parameters, values []*term.Term
}

func (w *world) integer(depth int) *term.Term {
	if depth == 0 {
		return append(w.parameters[:2:2], w.b.Int(w.IntN(9)-4))[w.IntN(3)]
	}
	b := w.b
	operations := []func(x, y *term.Term) *term.Term{b.Add, b.Sub, b.Mul, b.Quo, b.FloorMod, b.Max}
	return operations[w.IntN(len(operations))](w.integer(w.IntN(depth)), w.integer(w.IntN(depth)))
}

// truth returns a formula that holds for the world's values.
func (w *world) truth(depth int) *term.Term {
	b, x, y := w.b, w.integer(w.IntN(3)), w.integer(w.IntN(2))
	if w.IntN(3) == 0 {
		x, y = b.ToFloat(term.Float(5, 3), x), b.Abs(b.ToFloat(term.Float(5, 3), y))
	}
	t := []*term.Term{b.Le(x, y), b.Lt(x, y), b.Eq(x, y)}[w.IntN(3)]
	if depth > 0 {
		t = []func(...*term.Term) *term.Term{b.And, b.Or}[w.IntN(2)](t, b.Not(w.truth(depth-1)))
	}
	if b.Substitute(w.parameters, w.values).Apply(t).IsFalse() {
		return b.Not(t)
	}
	return t
}

func TestTruthsProveNoFalsehood(t *testing.T) {
	proved := 0
	for seed := range uint64(500) {
		w := &world{Rand: rand.New(rand.NewPCG(seed, 1)), b: term.NewBuilder()}
		for range 2 {
			w.parameters = append(w.parameters, w.b.Parameter(term.Interval{Lo: big.NewInt(-6), Hi: big.NewInt(6)}))
			w.values = append(w.values, w.b.Int(w.IntN(13)-6))
		}
		var facts Facts
		for range 12 {
			truth := w.truth(w.IntN(3))
			if facts.Proves(w.b.Not(truth)) {
				t.Fatalf("seed %d: a falsehood is proved", seed)
			}
			if !truth.IsTrue() && facts.Proves(truth) {
				proved++
			}
			facts = Join(facts.Assume(truth), facts.Assume(w.b.Not(w.truth(0))).Assume(truth))
		}
	}
	if proved < 200 {
		t.Errorf("only %d truths were proved", proved)
	}
}
