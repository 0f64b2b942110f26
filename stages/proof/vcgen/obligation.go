package vcgen

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/known"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/rules"
)

// Obligation is one check on one path, or on several that were merged.
type Obligation struct {
	Rule  string
	Place *pb.Place
	Goal  *term.Term
	// Detail says why the goal is false, if lowering has decided that.
	Detail string
	// Calls are the inlined calls that lead to the check, innermost first.
	Calls []*pb.Place
	// Settled says that intervals prove the goal.
	Settled bool
	Notes   *Notes

	path   path
	axioms *fact
}

// Notes link the terms of a goal to the evaluation that gave them.
type Notes struct {
	// Places has the source of Boolean terms.
	Places map[*term.Term]*pb.Place
	// Witnesses has, for a quantifier, the parameter that its body was evaluated
	// for. Nothing is assumed of it that is not true of every value.
	Witnesses map[*term.Term]*term.Term
}

func newNotes() *Notes {
	return &Notes{Places: map[*term.Term]*pb.Place{}, Witnesses: map[*term.Term]*term.Term{}}
}

// Hypothesis is a fact that may be used for a goal.
type Hypothesis struct {
	Formula *term.Term // Body, under its guard
	Body    *term.Term
	// If there are Witnesses, it is of no use to a goal that has none of them.
	// Mostly it repeats for them a hypothesis that is quantified.
	Witnesses []*term.Term
}

// Guard returns the condition under which the check is reached.
func (o *Obligation) Guard() *term.Term { return o.path.guard.all }

// Known returns the intervals that hold at the check.
func (o *Obligation) Known() known.Facts { return o.path.known }

// Hypotheses returns the facts at the check, oldest first.
func (o *Obligation) Hypotheses() []Hypothesis {
	var list []Hypothesis
	seen := map[*term.Term]bool{}
	for _, f := range append(o.axioms.since(0), o.path.facts.since(0)...) {
		if !seen[f.formula] {
			seen[f.formula] = f.witnesses == nil
			list = append(list, Hypothesis{f.formula, f.body, f.witnesses})
		}
	}
	return list
}

func (x *executor) obligation(rule string, place *pb.Place, goal *term.Term) *Obligation {
	if place == nil {
		place = x.place
	}
	o := &Obligation{Rule: rule, Place: place, Goal: goal, Calls: x.frame.calls}
	if o.Settled = !x.NoIntervals && (x.known.Proves(goal) || x.entryKnown.Proves(goal)); !o.Settled {
		o.Notes, o.path, o.axioms = x.notes, x.path, x.axioms
	}
	return o
}

// demand adds an obligation, without assuming it.
func (x *executor) demand(rule string, place *pb.Place, goal *term.Term) {
	if len(x.active) > 0 && !x.known.Proves(goal) {
		x.useLemmas()
	}
	x.Obligations = append(x.Obligations, x.obligation(rule, place, goal))
}

// check adds an obligation, and goes on as if it held.
func (x *executor) check(rule string, place *pb.Place, goal *term.Term) {
	x.demand(rule, place, goal)
	x.learn(goal, true)
}

// checkAtRunTime is check, but it does not assume away a leak, which the program
// survives, nor a certain fault in a default value or in initialization. As in
// GNATprove, each of those is reported by itself.
func (x *executor) checkAtRunTime(rule string, place *pb.Place, goal *term.Term) {
	x.demand(rule, place, goal)
	switch {
	case rule == rules.ResourceLeak, rule == rules.LeakAtEndOfScope:
	case (x.implied || rule == rules.InitializationCheck) && x.known.Assume(goal).Absurd():
	default:
		x.learn(goal, true)
	}
}

// explain gives the latest obligation the detail of its condition.
func (x *executor) explain(c *pb.Condition) { x.Obligations[len(x.Obligations)-1].Detail = c.Detail }

// assertion evaluates an assertion with its checks. These are not assumed
// afterwards, since an assertion need not be executed.
func (x *executor) assertion(e env, expr *pb.Expr) (result *term.Term) {
	x.notes = newNotes()
	e.checking, e.asserting = true, true
	for _, f := range x.aside(func() { result = x.term(e, expr) }) {
		switch {
		case f.checked:
		case f.guard == x.guard && f.witnesses == nil && !f.situated:
			x.assume(f.body)
		default:
			x.record(*f)
		}
	}
	return result
}

// assumeProbed assumes a condition that someone wrote, and asks if that is vacuous.
func (x *executor) assumeProbed(what string, place *pb.Place, condition *term.Term, checked bool) {
	before := x.obligation("", place, x.b.False)
	x.assume(condition)
	if !before.Settled && !condition.IsTrue() {
		x.Probes = append(x.Probes, Probe{what, before, x.obligation("", place, x.b.False), checked})
	}
}
