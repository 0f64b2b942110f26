package smt_test

import (
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"sparkcheck/stages/proof/smt"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/proof/term"
)

// generator makes random terms over parameters whose values it knows.
type generator struct {
	*rand.Rand
	b                  *term.Builder
	parameters, values []*term.Term
}

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), b: term.NewBuilder()}
	for range 3 {
		low, count := g.IntN(40)-20, 2+g.IntN(40)
		values := term.Interval{Lo: big.NewInt(int64(low)), Hi: big.NewInt(int64(low + count - 1))}
		g.parameters, g.values = append(g.parameters, g.b.Parameter(values)), append(g.values, g.b.Int(low+g.IntN(count)))
	}
	return g
}

func (g *generator) integer(depth int) *term.Term {
	b := g.b
	if depth == 0 {
		return append(g.parameters[:3:3], b.Int(g.IntN(20)-3))[g.IntN(4)]
	}
	x, y := g.integer(depth-1), g.integer(g.IntN(depth))
	operations := []func(x, y *term.Term) *term.Term{
		b.Add, b.Sub, b.Mul, b.Quo, b.Rem, b.FloorMod, b.Min,
		func(x, y *term.Term) *term.Term { return b.Mul(x, b.Pow2(y, 5)) },
		func(x, y *term.Term) *term.Term { return b.Div(x, b.Pow2(y, 5)) },
		func(x, y *term.Term) *term.Term { return b.Bitwise(term.OpBitAnd+term.Op(g.IntN(3)), 5, x, y) },
		func(x, y *term.Term) *term.Term { return b.Ite(b.Same(x, y), x, b.Abs(y)) },
		g.throughFloats,
	}
	return operations[g.IntN(len(operations))](x, y)
}

func (g *generator) throughFloats(x, y *term.Term) *term.Term {
	b, half := g.b, term.Float(5, 11)
	float := func(n *term.Term) *term.Term { return b.ToFloat(half, b.Clamp(n, -40, 40)) }
	ratio := b.Quo(float(x), float(b.Max(y, b.Int(1))))
	return b.FloatToInt(b.Add(b.Integral(term.Direction(g.IntN(4)), ratio), b.Mul(ratio, float(y))), 6)
}

func TestEncodingsAgreeWithFolding(t *testing.T) {
	pool := solver.NewPool(1)
	defer pool.Close()
	decided := 0
	for seed := range uint64(30) {
		g := newGenerator(seed)
		b, x := g.b, g.integer(3)
		value := b.Substitute(g.parameters, g.values).Apply(x)
		var fixed []*term.Term
		for i, p := range g.parameters {
			fixed = append(fixed, b.Same(p, g.values[i]))
		}
		for _, encoding := range []smt.Encoding{smt.Integers, smt.Vectors, smt.Reals} {
			ask := func(claim *term.Term) (solver.Answer, bool) {
				query, ok := smt.Encode(encoding, []*term.Term{b.And(fixed...), claim}, []*term.Term{x})
				if !ok {
					return solver.Answer{}, false
				}
				answer, err := pool.Run(t.Context(), solver.Request{
					Solver: solver.Z3, Resources: 200_000, Text: query.Text, Values: query.Values, Backstop: time.Minute,
				})
				if err != nil {
					t.Fatalf("seed %d: %v\n%s", seed, err, query.Text)
				}
				return answer, query.Exact
			}
			answer, exact := ask(b.Same(x, value))
			if answer.Status == solver.Unsat {
				t.Errorf("seed %d, encoding %d: the value %v is refuted", seed, encoding, value.Num)
			}
			if got := smt.Model(encoding, []*term.Term{x}, answer.Model)[x]; answer.Status == solver.Sat && exact && (got == nil || got.Num().Cmp(value.Num) != 0) {
				t.Errorf("seed %d, encoding %d: the model gives %v, want %v", seed, encoding, got, value.Num)
			}
			switch answer, exact := ask(b.Not(b.Same(x, value))); {
			case answer.Status == solver.Sat && exact:
				t.Errorf("seed %d, encoding %d: a value other than %v is allowed", seed, encoding, value.Num)
			case answer.Status == solver.Unsat:
				decided++
			}
		}
	}
	if decided < 50 {
		t.Errorf("only %d queries were decided", decided)
	}
}
