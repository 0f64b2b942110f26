package proof

import (
	"fmt"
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

func (t tactic) times(factor int) tactic {
	t.resources *= factor
	return t
}

// features is what a problem holds that decides how to ask.
type features struct {
	floats, bits, nonlinear, division, quantifiers bool
	unbounded                                      bool // so bit-vectors cannot express it
	extended                                       bool // a float format that cvc5 lacks
	circuit                                        int  // an estimate of what the floats cost as bits: 32 for a product of Floats
}

func featuresOf(formulas []*term.Term) (f features) {
	term.Walk(formulas, func(t *term.Term) {
		f.floats = f.floats || t.Sort.Kind == term.FloatKind
		f.nonlinear = f.nonlinear || isNonlinear(t)
		f.extended = f.extended || t.Sort.Kind == term.FloatKind && t.Sort != term.Float(8, 24) && t.Sort != term.Float(11, 53)
		f.circuit += circuitOf(t)
		f.quantifiers = f.quantifiers || t.Quantified
		f.division = f.division || t.Op == term.OpDiv || t.Op == term.OpMod
		f.bits = f.bits || t.Op == term.OpBitAnd || t.Op == term.OpBitOr || t.Op == term.OpBitXor || t.Op == term.OpPow2
		f.unbounded = f.unbounded || t.Sort == term.Int && !t.Range.Finite() || t.Sort == term.Real
	})
	return f
}

func circuitOf(t *term.Term) int {
	size := int(t.Sort.Significand) / 24
	switch t.Op {
	case term.OpTimes:
		return 32 * size * size
	case term.OpQuotient:
		return 64 * size * size
	case term.OpAdd, term.OpToFloat, term.OpIntegral:
		return 8 * size
	case term.OpFloatToInt, term.OpLe, term.OpLt, term.OpFloatEq, term.OpFinite:
		return 2 * int(t.Args[0].Sort.Significand) / 24
	}
	return size
}

// What each solver may spend at level 0, in its own units.
const (
	z3Glance   = 150_000
	z3Budget   = 800_000
	cvc5Budget = 30_000
	// Solvers do not count the work of turning floats into bits, so its size is bounded.
	circuitBudget = 110
)

// levelFactors multiply the budgets.
var levelFactors = [MaxLevel + 1]int{1, 3, 10, 40, 160}

func levelFactor(level int) int { return levelFactors[max(0, min(level, MaxLevel))] }

// backstop is far beyond the time that a budget takes.
func backstop(level int) time.Duration { return time.Duration(16+4*levelFactor(level)) * time.Second }

// engine is a configuration of Z3.
type engine int

const (
	// matching instantiates quantifiers only by their patterns, with the older
	// arithmetic. It starts fastest, and gives up early with a candidate model.
	matching engine = iota
	// instantiating also looks for instances in models.
	instantiating
	// searching has the arithmetic that is better at products. Under quantifiers it may not count its work.
	searching
	// preprocessing lets Z3 choose a strategy, such as bit-blasting, from the formula.
	preprocessing
)

// z3 sets every option each time, since Z3 keeps them from one query to the next.
func z3(e engine, encoding smt.Encoding, resources int) tactic {
	arithmetic := 6
	if e == matching || e == instantiating {
		arithmetic = 2
	}
	return tactic{solver.Z3, encoding, resources, []string{
		fmt.Sprint(":combined_solver.ignore_solver1 ", e != preprocessing),
		fmt.Sprint(":smt.auto_config ", e == preprocessing),
		fmt.Sprint(":smt.mbqi ", e != matching),
		fmt.Sprint(":smt.arith.solver ", arithmetic),
	}}
}

// cvc5 uses its own SAT solver for bit-vectors, because the other counts no resources.
func cvc5(f features, encoding smt.Encoding, resources int) tactic {
	options := []string{":bv-solver bitblast-internal", fmt.Sprint(":full-saturate-quant ", f.quantifiers)}
	return tactic{solver.CVC5, encoding, resources, options}
}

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

// quick returns the tactic that is most likely to answer at once in an encoding.
func (f features) quick(encoding smt.Encoding, resources int) tactic {
	switch {
	case encoding == smt.Vectors && !f.quantifiers, f.floats && encoding != smt.Reals:
		return z3(preprocessing, encoding, resources)
	case f.nonlinear && !f.quantifiers && encoding == smt.Reals:
		return z3(searching, encoding, resources/3)
	}
	return z3(matching, encoding, resources)
}

func firstTactic(f features) tactic {
	if f.bits && !f.floats && !f.unbounded && !f.quantifiers {
		return f.quick(smt.Vectors, z3Glance)
	}
	return f.quick(f.arithmetic(), z3Glance)
}

// modelTactic is the cheapest way to a likely counterexample.
func (f features) modelTactic(level int) tactic {
	resources := z3Glance * min(3, levelFactor(level))
	switch {
	case f.bits && !f.floats:
		return f.quick(f.exact(), resources)
	case f.nonlinear && !f.floats && !f.quantifiers:
		return z3(searching, smt.Integers, resources/2)
	}
	return f.quick(f.arithmetic(), resources)
}

func probeTactic(f features) tactic { return z3(matching, f.arithmetic(), z3Glance/10) }

// tactics returns what to try after the first attempt. A level starts with the
// budgets of level 0, so that it proves all that that does, and as quickly.
func tactics(f features, level int) []tactic {
	list := f.round(1)
	if level > 0 {
		list = append(list, f.round(levelFactor(level))...)
	}
	return list
}

func (f features) round(factor int) (list []tactic) {
	long, encoding := factor*z3Budget, f.arithmetic()
	other := cvc5(f, encoding, factor*cvc5Budget)
	switch {
	case f.quantifiers:
		list = []tactic{other, z3(instantiating, encoding, long/4), z3(matching, encoding, long)}
	case f.nonlinear && factor > 1:
		list = []tactic{other, z3(preprocessing, encoding, long/2), z3(searching, encoding, long/6)}
	case f.nonlinear:
		list = []tactic{other, z3(preprocessing, encoding, long/2)}
	case f.floats:
		list = []tactic{z3(matching, encoding, long), other}
	case f.division:
		list = []tactic{z3(searching, encoding, long/4), other}
	default:
		list = []tactic{z3(searching, encoding, long), other}
	}
	switch exact := f.exact(); {
	case f.floats && (f.circuit > factor*circuitBudget || f.unbounded && factor == 1):
	case f.extended:
		list = append(list, f.quick(exact, long))
	case f.floats && factor == 1:
		list = append(list, cvc5(f, exact, 2*cvc5Budget))
	case f.floats:
		list = append(list, cvc5(f, exact, 2*factor*cvc5Budget), f.quick(exact, long))
	case exact != encoding && f.quantifiers:
		list = append(list, f.quick(exact, long/2), cvc5(f, exact, factor*cvc5Budget))
	case exact != encoding:
		list = append(list, f.quick(exact, 2*long), cvc5(f, exact, factor*cvc5Budget))
	case (f.nonlinear || f.division) && !f.unbounded && !f.quantifiers:
		list = append(list, f.quick(smt.Vectors, long))
	}
	return list
}
