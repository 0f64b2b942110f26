package proof

import (
	"time"

	"sparkcheck/stages/proof/smt"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/proof/term"
)

// tactic is one way of asking a solver.
type tactic struct {
	solver    solver.Kind
	encoding  smt.Encoding
	resources int
	options   []string
}

// features is what a problem holds that decides how to ask.
type features struct {
	floats, bits, nonlinear, division, quantifiers bool
	unbounded                                      bool // so bit-vectors cannot express it
}

func featuresOf(formulas []*term.Term) (f features) {
	term.Walk(formulas, func(t *term.Term) {
		f.floats = f.floats || t.Sort.Kind == term.FloatKind
		f.nonlinear = f.nonlinear || isNonlinear(t)
		f.quantifiers = f.quantifiers || t.Quantified
		f.division = f.division || t.Op == term.OpDiv || t.Op == term.OpMod
		f.bits = f.bits || t.Op == term.OpBitAnd || t.Op == term.OpBitOr || t.Op == term.OpBitXor || t.Op == term.OpPow2
		f.unbounded = f.unbounded || t.Sort == term.Int && !t.Range.Finite() || t.Sort == term.Real
	})
	return f
}

// What each solver may spend at level 0, in its own units.
const (
	z3Glance   = 100_000
	z3Budget   = 600_000
	cvc5Budget = 40_000
)

// levelFactors multiply the budgets.
var levelFactors = [MaxLevel + 1]int{1, 3, 10, 40, 160}

func levelFactor(level int) int { return levelFactors[max(0, min(level, MaxLevel))] }

// backstop is far beyond the time that a budget takes.
func backstop(level int) time.Duration { return time.Duration(8+4*levelFactor(level)) * time.Second }

func (f features) arithmetic() smt.Encoding {
	if f.floats {
		return smt.Reals
	}
	return smt.Integers
}

// exact returns the best encoding whose models are real.
func (f features) exact() smt.Encoding {
	if (f.floats || f.bits) && !f.unbounded {
		return smt.Vectors
	}
	return smt.Integers
}

func firstTactic(f features) tactic {
	if f.bits && !f.floats && !f.unbounded && !f.quantifiers {
		return tactic{solver: solver.Z3, encoding: smt.Vectors, resources: z3Glance}
	}
	return tactic{solver: solver.Z3, encoding: f.arithmetic(), resources: z3Glance}
}

func probeTactic(f features) tactic {
	return tactic{solver: solver.Z3, encoding: f.arithmetic(), resources: z3Glance / 10}
}

// tactics returns what to try after the first attempt. A level starts with the
// budgets of level 0, so that it proves all that that does, and as quickly.
func tactics(f features, level int) []tactic {
	encodings := []smt.Encoding{f.arithmetic()}
	if f.exact() != encodings[0] {
		encodings = append(encodings, f.exact())
	} else if (f.nonlinear || f.division) && !f.unbounded && !f.quantifiers {
		encodings = append(encodings, smt.Vectors)
	}
	var list []tactic
	for _, factor := range []int{1, levelFactor(level)}[:1+min(1, level)] {
		for _, encoding := range encodings {
			var options []string
			if f.quantifiers {
				options = []string{":full-saturate-quant true"}
			}
			list = append(list,
				tactic{solver: solver.Z3, encoding: encoding, resources: factor * z3Budget},
				tactic{solver: solver.CVC5, encoding: encoding, resources: factor * cvc5Budget, options: options})
		}
	}
	return list
}
