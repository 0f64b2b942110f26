package proof

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"

	"sparkcheck/stages/interp"
	"sparkcheck/stages/proof/smt"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/proof/vcgen"
)

// attack is the work on one obligation.
type attack struct {
	*prover
	subject    *subject
	obligation *vcgen.Obligation
	b          *term.Builder
	hypotheses []vcgen.Hypothesis
	splits     int
	remaining  []piece // the one that is being proved, and those after it

	settledBy      solver.Kind
	interruption   string
	refuted        bool // the facts do not imply the goal
	counterexample *counterexample
}

func (p *prover) newAttack(s *subject, o *vcgen.Obligation) *attack {
	return &attack{prover: p, subject: s, obligation: o, b: s.Builder.Fork(), hypotheses: o.Hypotheses()}
}

// run returns a piece of the goal that is not proved, if there is one.
func (a *attack) run() (*piece, error) {
	whole := piece{goal: a.obligation.Goal, known: a.obligation.Known()}
	pieces := []piece{whole}
	if !a.Naive {
		pieces = a.split(whole, whole.goal, nil)
	}
	if len(pieces) > 1 && !whole.goal.Quantified && len(whole.goal.Args) > 0 {
		// One query is cheaper than many, so it gets a share of their budgets.
		if proved, err := a.glance(a.problem(whole), 1+len(pieces)/3); proved || err != nil {
			return nil, err
		}
	}
	for i, p := range pieces {
		a.interruption, a.refuted, a.remaining = "", false, pieces[i:]
		if proved, err := a.prove(a.problem(p)); err != nil || !proved {
			return &p, err
		}
	}
	return nil, nil
}

// unreachable reports whether a quick attempt shows that an obligation's facts contradict each other.
func (p *prover) unreachable(s *subject, o *vcgen.Obligation) (bool, error) {
	if o.Settled {
		return true, nil
	}
	a := p.newAttack(s, o)
	all := a.problem(piece{goal: o.Goal, known: o.Known()}).all()
	answer, _, err := a.ask(probeTactic(featuresOf(all)), all, nil)
	return answer.Status == solver.Unsat, err
}

// problem is a piece with the facts that may prove it.
type problem struct {
	*attack
	piece      piece
	core       []*term.Term // the guard, what is given, and the negated goal
	hypotheses []vcgen.Hypothesis
}

func (a *attack) problem(p piece) *problem {
	core := slices.Concat([]*term.Term{a.obligation.Guard()}, p.given, []*term.Term{a.b.Not(p.goal)})
	return &problem{a, p, core, usable(a.hypotheses, core)}
}

func (p *problem) with(hypotheses []*term.Term) []*term.Term {
	formulas := slices.Concat(hypotheses, p.core)
	if !p.Naive {
		formulas = specialize(p.b, p.piece.known, append(rangeLemmas(p.b, p.piece.known, formulas), formulas...))
	}
	return formulas
}

func (p *problem) all() []*term.Term { return p.b.Reindex(p.plain()) }

// plain returns all the formulas, with their quantifiers as they were written.
func (p *problem) plain() []*term.Term {
	formulas := make([]*term.Term, len(p.hypotheses))
	for i, h := range p.hypotheses {
		formulas[i] = h.Formula
	}
	return p.with(formulas)
}

// Pruning keeps the hypotheses within this many steps of the goal.
const (
	nearSteps     = 1
	relevantSteps = 8
	// manyHypotheses is the number from which the nearest ones are tried alone.
	manyHypotheses = 60
)

// glance makes the first attempt, on the hypotheses that can matter.
func (a *attack) glance(p *problem, effort int) (bool, error) {
	if a.Naive {
		all := p.all()
		return a.try(firstTactic(featuresOf(all)), all, true)
	}
	relevant := connected(p.hypotheses, p.core, relevantSteps)
	attempts := [][]*term.Term{relevant}
	if len(relevant) >= manyHypotheses {
		if near := connected(p.hypotheses, p.core[len(p.core)-1:], nearSteps); 2*len(near) < len(relevant) {
			attempts = [][]*term.Term{near, relevant}
		}
	}
	for _, hypotheses := range attempts {
		formulas := p.b.Reindex(p.with(hypotheses))
		if proved, err := a.try(firstTactic(featuresOf(formulas)).times(effort), formulas, len(hypotheses) == len(p.hypotheses)); proved || err != nil {
			return proved, err
		}
	}
	return false, nil
}

// maxExpansion bounds the terms, at level 0, of a problem whose quantifiers are spelled out.
const maxExpansion = 4000

// prove goes from the cheapest way of settling a problem to the dearest.
func (a *attack) prove(p *problem) (bool, error) {
	if proved, err := a.glance(p, 1); proved || err != nil {
		return proved, err
	}
	all := p.all()
	f := featuresOf(all)
	a.confirm(a.subject.plainRun())
	if a.counterexample == nil && len(a.subject.plainRun().Choices) > 0 {
		a.replay(func(vcgen.Shape) interp.Value { return nil }, interp.DefaultSteps)
	}
	if f.floats || f.nonlinear {
		a.guess(p.piece.known)
	}
	proved, err := a.climb(all, true, []tactic{f.modelTactic(a.Level)})
	if !proved && err == nil && a.undecided() && f.quantifiers {
		if guessed := a.b.Instantiate(p.plain()); !slices.Equal(guessed, all) {
			proved, err = a.climb(guessed, false, []tactic{f.quick(f.arithmetic(), 2*z3Glance*levelFactor(a.Level))})
		}
	}
	if !proved && err == nil && a.undecided() && f.quantifiers {
		if expanded := a.b.Expand(p.plain(), maxExpansion*levelFactor(a.Level)); expanded != nil {
			proved, err = a.climb(expanded, false, []tactic{featuresOf(expanded).modelTactic(a.Level).times(4)})
		}
	}
	if !proved && err == nil && a.undecided() {
		proved, err = a.climb(all, false, tactics(f, a.Level))
	}
	if !proved && !f.floats && !f.nonlinear {
		a.guess(p.piece.known)
	}
	return proved, err
}

func (a *attack) undecided() bool {
	return a.counterexample == nil && !a.refuted && a.interruption == ""
}

// climb tries tactics until one settles the formulas. The first call is made even
// for a goal that is refuted, to find a counterexample, with short arrays if it can.
func (a *attack) climb(formulas []*term.Term, first bool, ladder []tactic) (bool, error) {
	wanted, short := a.inputTerms()
	// Even an idle float is dear as bits, and the interpreter can choose its value.
	used := newVocabulary(formulas).symbols
	wanted = slices.DeleteFunc(wanted, func(t *term.Term) bool { return t.Sort.Kind == term.FloatKind && !used[t.Symbol] })
	if first && a.counterexample == nil && !short.IsTrue() {
		if _, err := a.seek(ladder[0], append(slices.Clip(formulas), short), wanted); err != nil {
			return false, err
		}
	}
	satisfied := map[smt.Encoding]bool{}
	for _, t := range ladder {
		if a.counterexample != nil || !first && !a.undecided() || satisfied[t.encoding] {
			continue
		}
		status, err := a.seek(t, formulas, wanted)
		if status == solver.Unsat || err != nil {
			return err == nil, err
		}
		satisfied[t.encoding] = status == solver.Sat
	}
	return false, nil
}

// try reports whether a tactic shows that the formulas cannot hold together.
func (a *attack) try(t tactic, formulas []*term.Term, complete bool) (bool, error) {
	answer, exact, err := a.ask(t, formulas, nil)
	a.note(t, answer, exact && complete)
	return answer.Status == solver.Unsat, err
}

// note keeps what an answer says. A model refutes the goal only if it is faithful.
func (a *attack) note(t tactic, answer solver.Answer, faithful bool) {
	switch answer.Status {
	case solver.Unsat:
		a.settledBy = t.solver
	case solver.Sat:
		a.refuted = a.refuted || faithful
	case solver.Interrupted:
		a.interruption = answer.Cause
	}
}

// ask runs one query, unless its answer is cached or the encoding does not fit it.
func (a *attack) ask(t tactic, formulas, wanted []*term.Term) (answer solver.Answer, exact bool, err error) {
	query, ok := smt.Encode(t.encoding, formulas, wanted)
	if !ok {
		return solver.Answer{Status: solver.Unknown}, false, nil
	}
	request := solver.Request{
		Solver: t.solver, Options: t.options, Resources: t.resources,
		Logic: query.Logic, Text: query.Text, Values: query.Values, Backstop: backstop(a.Level), Alone: a.Naive,
	}
	script := request.Script()
	if a.Dump != nil {
		if err := a.Dump(digest(script)[:16]+"."+string(t.solver)+".smt2", []byte(script)); err != nil {
			return answer, false, err
		}
	}
	answer, err = a.cached(request, script)
	if a.Timed != nil && answer.Took > 0 {
		a.Timed(a.nameOf(a.subject), t.solver, answer.Took)
	}
	return answer, query.Exact, err
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

func (p *prover) cached(request solver.Request, script string) (solver.Answer, error) {
	if p.Cache == nil {
		return p.pool.Run(p.ctx, request)
	}
	identity, err := p.pool.Identity(request.Solver)
	if err != nil {
		return solver.Answer{}, err
	}
	key := digest(strings.Join(append([]string{identity, script}, request.Values...), "\x00"))
	if stored, ok := p.Cache.Get(key); ok {
		status, model, _ := strings.Cut(string(stored), "\n")
		if s := solver.Status(status); s == solver.Sat || s == solver.Unsat || s == solver.Unknown {
			return solver.Answer{Status: s, Model: model}, nil
		}
	}
	answer, err := p.pool.Run(p.ctx, request)
	if err == nil && answer.Status != solver.Interrupted {
		p.Cache.Put(key, []byte(string(answer.Status)+"\n"+answer.Model))
	}
	return answer, err
}
