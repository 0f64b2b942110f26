package vcgen

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/rules"
)

// call is a call whose arguments have been evaluated.
type call struct {
	sub      *pb.Subprogram
	place    *pb.Place
	inside   env // the callee's view on entry
	args     []*pb.Call_Argument
	outputs  []location
	descends bool // for a structural variant
	sealed   bool // it must not end the program
	stuck    bool // it is recursive, and surely makes no progress
}

// callee is what is worked out once about a subprogram that is called.
type callee struct {
	*pb.Subprogram
	reads, writes []string
	defined       []string // the globals that it initializes
}

func (x *executor) callee(id string) *callee {
	if c := x.callees[id]; c != nil {
		return c
	}
	c := &callee{Subprogram: x.Unit.Subprogram(id)}
	switch {
	case c.Subprogram == nil:
		x.refuse("a call of %s", id)
	case c.Unsupported != "":
		x.refuse("a call of %q, which needs %s", c.Name, c.Unsupported)
	case x.View.Skipped(id) != "":
		x.refuse("a call of %q, whose effects are not known: %s", c.Name, x.View.Skipped(id))
	}
	for _, g := range x.View.Globals(id, x.scope) {
		for _, part := range x.parts(g.ID) {
			c.reads = append(c.reads, part)
			if g.Mode.Writes() && x.isVariable(part) {
				c.writes = append(c.writes, part)
			}
		}
		if g.Mode == effects.Output {
			c.defined = append(c.defined, g.ID)
		}
	}
	if c.Iteration != "" {
		// It can depend on the constants of the iteration through their subtypes, which its Global does not show.
		c.reads = append(c.reads, c.Iteration)
	}
	slices.Sort(c.reads)
	slices.Sort(c.writes)
	c.reads, c.writes = slices.Compact(c.reads), slices.Compact(c.writes)
	x.callees[id] = c
	if c.Result != "" {
		x.noteFunctionGap(c.Subprogram)
		x.activateLemmas(c.Subprogram)
	}
	return c
}

// enter returns the callee's view of a call.
func (x *executor) enter(e env, sub *pb.Subprogram, args []value) env {
	vars := e.vars
	for i, param := range sub.Params {
		vars = x.with(vars, param, args[i])
	}
	return env{vars: vars, old: vars}
}

// conjunction evaluates conditions, of which each may rely on those before it.
func (x *executor) conjunction(e env, conditions []*pb.Condition) *term.Term {
	all := x.b.True
	for _, c := range conditions {
		all = x.b.And(all, as[*scalar](x, x.guarded(e, all, c.Expr)).t)
	}
	return all
}

// checkCall proves what a call requires.
func (x *executor) checkCall(c *call, precondition bool) {
	if precondition {
		for _, requirement := range c.sub.Requires {
			x.notes = newNotes()
			rule := requirement.Rule
			if rule == "" {
				rule = rules.Precondition
			}
			x.check(rule, c.place, x.term(c.inside, requirement.Expr))
			x.explain(requirement)
		}
	}
	x.checkRecursion(c)
	x.checkTermination(c)
}

func (x *executor) inlines(sub *pb.Subprogram) bool {
	return sub.Inline && !x.NoInlining && len(sub.Hides)+len(sub.Unhides) == 0 && sub.Body.GetStatus() == pb.Code_CHECKED && !x.View.Recursive(sub.Id, sub.Id)
}

func (x *executor) callProcedure(s *pb.Call, place *pb.Place) {
	callee := x.callee(s.Callee)
	c := &call{sub: callee.Subprogram, place: place, args: s.Args, outputs: make([]location, len(s.Args)), descends: s.Descends, sealed: s.Sealed}
	values := make([]value, len(s.Args))
	for i, arg := range s.Args {
		if arg.CopyBack != nil {
			c.outputs[i], _ = x.locate(x.code(), arg.Path)
		}
		values[i] = x.eval(x.codeFor(c.sub.Params[i]), arg.Value)
	}
	for _, id := range callee.defined {
		if x.isRelaxed(id) && !x.inlines(c.sub) {
			x.havoc(id) // SPARK RM 6.10(13): the callee cannot count on what was initialized
		}
	}
	c.inside = x.enter(x.code(), c.sub, values)
	for i, arg := range s.Args {
		if arg.Constrained != nil {
			id := c.sub.Params[i] + constrainedSuffix
			x.local[x.slot(id)] = true
			c.inside.vars = x.with(c.inside.vars, id, x.eval(x.code().logic(), arg.Constrained))
		}
	}
	var final variables
	if x.inlines(c.sub) && !s.Opaque {
		x.inlineBody(c)
		final = x.vars
	} else {
		x.checkCall(c, true)
		final = x.applyContract(c, callee)
	}
	x.place = place
	x.copyBack(c, final)
	if s.Result != "" {
		x.declare(s.Result, x.read(final, c.sub.Result))
	}
}

func (x *executor) copyBack(c *call, final variables) {
	for i, arg := range c.args {
		if arg.CopyBack != nil {
			e := x.code()
			e.it = x.read(final, c.sub.Params[i])
			x.store(c.outputs[i], x.eval(e, arg.CopyBack))
		}
	}
}

// applyContract does what a callee's contract says, and returns its view on return.
func (x *executor) applyContract(c *call, callee *callee) variables {
	x.exitProgram(c, callee)
	if len(c.sub.ExceptionalCases) > 0 {
		// An exception may leave an output uninitialized, so it gets values of its own.
		before := x.vars
		x.propagate(c, x.changeOutputs(c, callee, false))
		x.vars = before
	}
	for _, id := range callee.defined {
		x.setPartial(id, false)
	}
	serial := x.serial
	after := x.changeOutputs(c, callee, true)
	if c.sub.Result != "" {
		after.vars = x.with(after.vars, c.sub.Result, x.anyValue(after, c.sub.Result, nil, true))
	}
	x.noteCallGap(c, serial)
	x.assume(x.postcondition(after, c.sub))
	if c.sub.NoReturn {
		x.stop()
	}
	return after.vars
}

func (x *executor) changeOutputs(c *call, callee *callee, returns bool) env {
	after := c.inside
	for _, id := range callee.writes {
		x.havoc(id)
		after.vars = x.with(after.vars, id, x.read(x.vars, id))
	}
	for _, id := range c.sub.Params {
		if x.isVariable(id) {
			hasValue := returns || x.isByReference(id) && x.View.Object(id).Kind != pb.Object_OUT
			after.vars = x.with(after.vars, id, x.changed(after, id, x.read(c.inside.vars, id), hasValue))
		}
	}
	return after
}

func (x *executor) postcondition(after env, sub *pb.Subprogram) *term.Term {
	holds := x.b.And(x.unmodified(after, sub, byReturn), x.conjunction(after, sub.Ensures))
	if len(sub.RefinedEnsures) > 0 && x.seesBody(sub, x.viewpoint) {
		return x.b.And(holds, x.conjunction(after, sub.RefinedEnsures))
	}
	return holds
}

// inlineBody executes a callee's body, and goes on from its returns. Having no
// contract, it may not propagate an exception.
func (x *executor) inlineBody(c *call) {
	caller := x.frame
	x.Covered[c.sub.Id] = true
	x.frame = &frame{sub: c.sub, calls: append([]*pb.Place{c.place}, caller.calls...), terminates: caller.terminates, sealed: caller.sealed || c.sealed}
	x.vars = c.inside.vars
	for _, id := range c.sub.Params {
		x.declare(id, x.read(x.vars, id))
		x.setPartial(id, x.View.Object(id).Kind == pb.Object_OUT)
	}
	x.stmts(c.sub.Body.Stmts)
	if c.sub.Result != "" || c.sub.NoReturn {
		x.stop()
	}
	x.join(x.frame.returns...)
	x.frame, x.place = caller, c.place
}

func (x *executor) inlineFunction(c *call) value {
	before := x.state
	x.inlineBody(c)
	result, returned := x.read(x.vars, c.sub.Result), x.b.And(x.guard.conditions(commonGuard(x.guard, before.guard))...)
	if x.dead() {
		returned = x.b.False
	}
	// An expression has one way out, so the paths that do not return are assumed away.
	x.guard, x.vars = before.guard, before.vars
	x.record(fact{guard: x.guard, body: returned, checked: true})
	return result
}

// progress returns whether variants moved from one list of values to another, lexicographically.
func (x *executor) progress(variants []*pb.Variant, from, to []*term.Term) *term.Term {
	moved := x.b.False
	for i := min(len(from), len(to)) - 1; i >= 0; i-- {
		if variants[i].Structural {
			return x.b.Le(x.b.Int(1), to[i])
		}
		x.sameSort(from[i], to[i])
		step := x.b.Lt(to[i], from[i])
		if variants[i].Increases {
			step = x.b.Lt(from[i], to[i])
		}
		moved = x.b.Or(step, x.b.And(x.b.Same(from[i], to[i]), moved))
	}
	return moved
}

func (x *executor) variantValues(e env, variants []*pb.Variant) []*term.Term {
	var list []*term.Term
	for _, v := range variants {
		list = append(list, x.number(e, v.Expr))
	}
	return list
}

// hasVariants reports whether a recursive call of sub is checked to make progress.
func (x *executor) hasVariants(sub *pb.Subprogram) bool {
	return len(x.Unit.Subprogram(x.owner).GetVariants()) > 0 && len(sub.Variants) > 0
}

// checkRecursion proves that a recursive call makes progress. It cannot within
// the precondition, on which the variant relies (SPARK RM 6.1.8).
func (x *executor) checkRecursion(c *call) {
	own := x.Unit.Subprogram(x.owner)
	if len(own.GetVariants()) == 0 || !x.View.Recursive(x.owner, c.sub.Id) {
		return
	}
	common := min(len(own.Variants), len(c.sub.Variants))
	compatible := common > 0 && slices.EqualFunc(own.Variants[:common], c.sub.Variants[:common], func(a, b *pb.Variant) bool {
		return a.Increases == b.Increases && a.Structural == b.Structural &&
			(a.Structural || x.typ(a.Expr.Type).Kind == x.typ(b.Expr.Type).Kind && x.typ(a.Expr.Type).Modulus == x.typ(b.Expr.Type).Modulus)
	})
	moved := x.b.Bool(c.descends)
	switch {
	case !compatible || x.entering:
		moved = x.b.False
	case !own.Variants[0].Structural:
		moved = x.progress(own.Variants, x.variantValues(env{}, own.Variants), x.variantValues(c.inside, c.sub.Variants))
	}
	c.stuck = moved.IsFalse()
	x.demand(rules.SubprogramVariant, c.place, moved)
}

func isConditional(sub *pb.Subprogram) bool {
	condition := sub.GetAlwaysTerminates()
	return condition != nil && !ir.IsTrue(condition) && !ir.IsFalse(condition)
}

// checkTermination covers the calls where termination has a condition. Flow analysis has the others.
func (x *executor) checkTermination(c *call) {
	if c.sealed || x.frame.sealed {
		x.checkSealedTermination(c)
	}
	if x.frame.terminates == nil {
		return
	}
	ends := x.b.False
	// What an indirect or dispatching call runs is not known, so it may be recursive.
	unbounded := x.View.Recursive(x.owner, c.sub.Id) && !x.hasVariants(c.sub) || c.sub.Indirect || c.sub.Dispatches != ""
	switch {
	case isConditional(c.sub) && !unbounded:
		ends = x.term(c.inside, c.sub.AlwaysTerminates)
	case !isConditional(x.Unit.Subprogram(x.owner)), !unbounded && x.View.Termination(c.sub.Id) == pb.Termination_TERMINATES:
		return
	}
	x.demand(rules.TerminationCheck, c.place, x.b.Implies(x.frame.terminates, ends))
}

// checkSealedTermination covers a call that may be compiled away: what follows it must not rest on its having returned.
func (x *executor) checkSealedTermination(c *call) {
	switch {
	case isConditional(c.sub):
		x.demand(rules.TerminationCheck, c.place, x.term(c.inside, c.sub.AlwaysTerminates))
	case !c.sub.Ghost && c.sub.SideEffects && x.View.Termination(c.sub.Id) != pb.Termination_TERMINATES:
		x.demand(rules.TerminationCheck, c.place, x.b.False)
	}
}

// checkUnseenRecursion covers the calls in an expression that is evaluated only for its checks, such as a constraint.
func (x *executor) checkUnseenRecursion(expr *pb.Expr) {
	ir.Inspect(ir.Unchecked(expr), func(e *pb.Expr) bool {
		if e.Op == pb.Expr_CALL && x.frame.terminates != nil && x.isCyclic(e.Name) && !x.View.Recursive(x.owner, e.Name) {
			x.demand(rules.TerminationCheck, cmp.Or(e.Place, x.place), x.b.Not(x.frame.terminates))
		}
		return true
	})
}
