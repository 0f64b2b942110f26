package vcgen

import (
	"fmt"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Subprogram returns the obligations of a subprogram's contract and, if that is
// checked, of its body.
func (g *Generator) Subprogram(sub *pb.Subprogram) *Result {
	scope := sub.Scope
	if sub.Body.GetStatus() == pb.Code_CHECKED {
		scope = ir.Inside(sub.Id)
	}
	return g.run(sub.Id, scope, func(x *executor) {
		x.place, x.frame.sub, x.promising = sub.Place, sub, sub.Synthetic
		if sub.Unsupported != "" {
			x.refuse("%s", sub.Unsupported)
		}
		x.begin(sub)
		if sub.Body.GetStatus() == pb.Code_CHECKED && !sub.SkipProof {
			x.proveBody(sub)
		} else {
			if sub.SkipProof || sub.SkipFlow {
				x.Assumptions = append(x.Assumptions, &pb.Assumption{Place: sub.Place, Message: fmt.Sprintf(
					"the proof of %q is skipped: it is taken to keep its contract and to raise no exception", sub.Name)})
			}
			x.probeTrusted(sub)
		}
	})
}

func (x *executor) markUnset(id string) {
	x.unset[id] = true
	x.setPartial(id, true)
}

// contract returns the environment of the subprogram's own contract.
func (x *executor) contract() env { return env{vars: x.vars} }

func (x *executor) begin(sub *pb.Subprogram) {
	if x.View.Skipped(sub.Id) == "" {
		for _, g := range x.View.Globals(sub.Id, x.scope) {
			if g.Mode == effects.Output {
				for _, id := range x.parts(g.ID) {
					x.markUnset(id)
				}
			}
		}
	}
	for _, id := range sub.Params {
		o := x.View.Object(id)
		if sub.Body.GetStatus() == pb.Code_CHECKED {
			x.needModelled(o.Type)
		}
		if o.Kind == pb.Object_OUT {
			x.markUnset(id)
		}
		x.entryValue(id)
	}
	x.known = x.entryKnown
	main := sub.Id == x.Unit.Root && x.Unit.Parent == "" && len(sub.Params) == 0 && !sub.InInstance
	if main && x.assumeInitialConditions(sub.Body) {
		x.Assumptions = append(x.Assumptions, &pb.Assumption{Place: sub.Place, Message: fmt.Sprintf(
			"%q is taken to run only as the main subprogram, while the Initial_Conditions of what it withs still hold", sub.Name)})
	}
	x.entering = true
	for _, c := range sub.Requires {
		holds := x.assertion(x.contract(), c.Expr)
		if main && !sub.Ghost {
			x.demand(rules.MainPrecondition, c.Place, holds)
		}
		if ir.IsFalse(c.Expr) {
			x.assume(holds)
		} else {
			x.assumeProbed("precondition", c.Place, holds, false)
		}
	}
	x.entering = false
	x.suppose(sub.Entry)
	switch {
	case isConditional(sub):
		x.frame.terminates = x.assertion(x.contract(), sub.AlwaysTerminates)
	case ir.IsTrue(sub.AlwaysTerminates), sub.Result != "" && !sub.SideEffects:
		x.frame.terminates = x.b.True
	}
}

func (x *executor) proveBody(sub *pb.Subprogram) {
	var choices [][]string
	cases := sub.ExceptionalCases
	for _, c := range cases {
		choices = append(choices, c.Exceptions)
	}
	start := x.state
	handlers := x.catching(choices, func() { x.stmts(sub.Body.Stmts) })
	x.place = sub.Place
	if sub.Result != "" {
		x.stop() // flow analysis reports a missing return
	}
	x.join(x.frame.returns...)
	if sub.NoReturn && sub.Result == "" {
		// Callers take what follows the call to be dead (RM 6.5.1(9)).
		x.check(rules.Postcondition, sub.Place, x.b.False)
		x.explain(&pb.Condition{Detail: fmt.Sprintf("%q has No_Return, so it must not return", sub.Name)})
	}
	x.proveUnmodified(sub, byReturn)
	x.provePostconditions(sub.RefinedEnsures)
	ensures := sub.Ensures
	if len(sub.RefinedEnsures) > 0 {
		// The postcondition must follow from the refined one, whatever the body does (SPARK RM 7.2.7).
		written := func(c *pb.Condition) bool { return c.Rule == rules.Postcondition || c.Rule == rules.ContractCase }
		x.provePostconditions(slices.DeleteFunc(slices.Clone(ensures), written))
		ensures = slices.DeleteFunc(slices.Clone(ensures), func(c *pb.Condition) bool { return !written(c) })
		x.state = start
		x.vars = x.anyOutcome(sub).vars
		x.assume(x.unmodified(x.contract(), sub, byReturn))
		x.assume(x.conjunction(x.contract(), sub.RefinedEnsures))
	}
	x.provePostconditions(ensures)
	for i, h := range handlers {
		if c := cases[i].Consequence; c != nil {
			x.resume(h.caught)
			x.proveUnmodified(sub, byException)
			x.demand(c.Rule, c.Place, x.assertion(x.contract(), c.Expr))
		}
	}
}

// provePostconditions assumes each for the next, but for cases, which are independent.
func (x *executor) provePostconditions(conditions []*pb.Condition) {
	for _, c := range conditions {
		if c.Established {
			continue
		}
		x.place = c.Place
		holds := x.assertion(x.contract(), c.Expr)
		x.demand(c.Rule, c.Place, holds)
		x.explain(c)
		if c.Rule == rules.RefinedPost || c.Rule == rules.Postcondition && x.onlyPostconditionsFollow(conditions, c) {
			x.assume(holds)
		}
	}
}

func (x *executor) onlyPostconditionsFollow(conditions []*pb.Condition, c *pb.Condition) bool {
	for i := len(conditions) - 1; conditions[i] != c; i-- {
		if conditions[i].Rule != rules.Postcondition {
			return false
		}
	}
	return true
}

// probeTrusted asks whether a postcondition that is taken on trust can hold at all.
func (x *executor) probeTrusted(sub *pb.Subprogram) {
	if len(sub.Ensures) == 0 || sub.NoReturn || sub.Synthetic || x.View.Skipped(sub.Id) != "" {
		return
	}
	after := x.anyOutcome(sub)
	if !ir.IsFalse(sub.Ensures[0].Expr) {
		x.assumeProbed("postcondition", sub.Ensures[0].Place, x.conjunction(after, sub.Ensures), false)
	}
}

// anyOutcome returns the state after a body of which nothing is known but what it writes.
func (x *executor) anyOutcome(sub *pb.Subprogram) env {
	callee := x.callee(sub.Id)
	for _, id := range callee.defined {
		x.setPartial(id, false)
	}
	after := x.changeOutputs(&call{sub: sub, inside: x.contract()}, callee, true)
	if sub.Result != "" {
		after.vars = x.with(after.vars, sub.Result, x.anyValue(after, sub.Result, nil, true))
	}
	return after
}
