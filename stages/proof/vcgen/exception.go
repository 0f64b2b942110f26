package vcgen

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/rules"
)

// handling is a handler that is in force, with the states that have reached it.
// An exceptional case of the subprogram being proved is one too.
type handling struct {
	exceptions []string // empty: others
	caught     []state
}

// An exception is identified by the slot of its name.
func (x *executor) isAmong(exception *term.Term, names []string) *term.Term {
	tests := []*term.Term{x.b.Bool(len(names) == 0)}
	for _, name := range names {
		tests = append(tests, x.b.Same(exception, x.b.Int(x.slot(name))))
	}
	return x.b.Or(tests...)
}

func (x *executor) raiseStatement(r *pb.Raise) {
	if r.Exception == "" {
		x.raise(x.frame.occurrence)
	} else {
		x.raise(x.b.Int(x.slot(r.Exception)))
	}
}

// raise ends the current path at the handlers that expect the exception.
func (x *executor) raise(exception *term.Term) {
	for _, h := range slices.Backward(x.frame.handlers) {
		caught := x.fork(x.isAmong(exception, h.exceptions))
		caught.vars = x.with(caught.vars, handledException, &scalar{t: exception})
		h.caught = append(h.caught, caught)
		x.jumps++
	}
	x.local[x.slot(handledException)] = true
	x.demand(rules.UnexpectedException, x.place, x.b.False)
	x.stop()
}

// catching runs body with a handler for each list of exceptions, of which the first comes first.
func (x *executor) catching(choices [][]string, body func()) []*handling {
	f, outer := x.frame, x.frame.handlers
	handlers := make([]*handling, len(choices))
	f.handlers = slices.Clip(outer)
	for i, exceptions := range slices.Backward(choices) {
		handlers[i] = &handling{exceptions: exceptions}
		f.handlers = append(f.handlers, handlers[i])
	}
	body()
	f.handlers = outer
	return handlers
}

// resume goes on from the given states instead of the current one.
func (x *executor) resume(states []state) {
	x.stop()
	x.join(states...)
}

func (x *executor) handle(s *pb.Handle) {
	var choices [][]string
	for _, h := range s.Handlers {
		choices = append(choices, h.Exceptions)
	}
	f, enclosing := x.frame, x.frame.occurrence
	var ends []state
	for i, h := range x.catching(choices, func() { x.stmts(s.Stmts) }) {
		ends = append(ends, x.state)
		x.resume(h.caught)
		if f.occurrence = x.b.Int(-1); !x.dead() {
			f.occurrence = x.read(x.vars, handledException).(*scalar).t
		}
		x.vars.values = x.vars.values.With(x.slot(handledException), nil)
		x.stmts(s.Handlers[i].Stmts)
	}
	f.occurrence = enclosing
	x.join(ends...)
}

// propagate follows the path on which a call ends with an exception. Its
// outputs have been given new values already, and after is the callee's view of them.
func (x *executor) propagate(c *call, after env) {
	cases := c.sub.ExceptionalCases
	exception := x.b.Apply(x.fresh("exception").name, term.Int, term.Interval{Lo: x.b.Int(-1).Num, Hi: x.b.Int(maxTerms).Num})
	raised := x.fork(x.b.Apply(x.fresh("raised").name, term.Bool, term.Interval{}))
	normal := x.state
	x.state = raised
	open := x.b.True
	for _, one := range cases {
		chosen := x.b.And(open, x.isAmong(exception, one.Exceptions))
		if one.Consequence != nil {
			x.assume(x.provided(chosen, func() *term.Term { return x.term(after, one.Consequence.Expr) }))
		}
		open = x.b.And(open, x.b.Not(chosen))
	}
	x.assume(x.b.Not(open))
	x.assume(x.unmodified(after, c.sub, byException))
	x.passBackByReference(c, after.vars)
	x.raise(exception)
	x.state = normal
}

// passBackByReference gives the actuals what an exception leaves in them (RM 6.4.1(17)).
func (x *executor) passBackByReference(c *call, final variables) {
	for i, arg := range c.args {
		if arg.CopyBack == nil {
			continue
		}
		param := x.View.Object(c.sub.Params[i])
		v := x.read(final, param.Id)
		e := x.code()
		if !x.isByReference(param.Id) {
			if _, byCopy := v.(*scalar); byCopy && x.typ(param.Type).Kind != pb.Type_OPAQUE {
				continue
			}
			// Flow analysis lets nothing read it, but leaves a relaxed actual to proof.
			source := x.fresh(param.Id)
			source.relaxed = param.RelaxedInitialization || x.tracksInitialization() && x.isRelaxed(c.outputs[i].object)
			v, e = x.keepingShape(env{vars: final}, param, v, x.validValue(env{vars: final}, param, source, v, false)), e.logic()
		}
		e.it = v
		partial := x.vars.partial
		x.store(c.outputs[i], x.eval(e, arg.CopyBack))
		x.vars.partial = partial
	}
}

// isByReference reports whether the actual is sure to have what the callee wrote, however that ends.
func (x *executor) isByReference(param string) bool {
	o := x.View.Object(param)
	return o.Aliased || o.GivesWriteAccess || x.typ(o.Type).ByReference
}
