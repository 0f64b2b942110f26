package vcgen

import (
	"slices"

	"sparkcheck/stages/proof/term"
)

// The body of a quantifier or aggregate is evaluated once, for a new parameter.
// Its checks are then obligations about an arbitrary index. What its calls add
// holds for every index, and is recorded both under a quantifier and for the
// parameter itself, which a goal that is this quantifier is later proved for.

// domain is the parameters that stand for the indexes in some bounds.
type domain struct {
	index  []*term.Term
	inside *term.Term
}

// overIndexes runs body for an arbitrary index within the bounds. If the program
// runs it for every index, a check that is the same for all of them is known afterwards.
func (x *executor) overIndexes(all []bounds, executed bool, body func(index []*term.Term)) domain {
	var d domain
	var inside, inhabited []*term.Term
	for _, b := range all {
		i := x.b.Int(0)
		if values := (term.Interval{Lo: b.low.Range.Lo, Hi: b.high.Range.Hi}); !values.Empty() {
			i = x.b.Parameter(values)
		}
		d.index = append(d.index, i)
		inside, inhabited = append(inside, x.b.Between(b.low, i, b.high)), append(inhabited, x.b.Le(b.low, b.high))
	}
	d.inside = x.b.And(inside...)
	outer := x.binders
	x.binders = append(slices.Clip(outer), d.index...)
	added := x.aside(func() {
		x.branch(d.inside)
		body(d.index)
	})
	x.binders = outer
	for _, f := range added {
		if !f.checked {
			x.generalize(d, x.b.And(inhabited...), f)
		} else if executed && f.guard.all == x.b.And(x.guard.all, d.inside) && !term.Mentions(f.body, d.index) {
			x.learn(x.b.Implies(x.b.And(inhabited...), f.body), true)
		}
	}
	return d
}

func (x *executor) generalize(d domain, inhabited *term.Term, f *fact) {
	conditions, outer := f.guard.conditions(x.guard), x.situated
	x.situated = outer || f.situated
	defer func() { x.situated = outer }()
	selects := func(c *term.Term) bool { return c != d.inside && term.Mentions(c, d.index) }
	switch {
	case f.witnesses != nil:
		x.record(*f)
	case f.situated, term.Mentions(f.body, d.index), slices.ContainsFunc(conditions, selects):
		// A contract holds only for arguments that were checked, so some index must reach the call.
		x.assume(x.close(d, x.b.Implies(x.b.And(conditions...), f.body)))
		x.record(fact{guard: f.guard, body: f.body, witnesses: d.index})
	default:
		// It holds whatever the index is, and no solver would find an instance of it.
		conditions = slices.DeleteFunc(conditions, func(c *term.Term) bool { return term.Mentions(c, d.index) })
		x.assume(x.b.Implies(x.b.And(append(conditions, inhabited)...), f.body))
	}
}

func (x *executor) close(d domain, body *term.Term) *term.Term {
	for _, i := range slices.Backward(d.index) {
		body = x.b.Forall(i, body)
		if body.Op == term.OpForall && i.Op != term.OpConst && body.Args[0].Range.Within(i.Range) && i.Range.Within(body.Args[0].Range) {
			x.notes.Witnesses[body] = i
		}
	}
	return body
}

// forall returns whether body holds for every index within the bounds.
func (x *executor) forall(all []bounds, body func(index []*term.Term) *term.Term) *term.Term {
	var holds *term.Term
	d := x.overIndexes(all, false, func(index []*term.Term) { holds = body(index) })
	return x.close(d, x.b.Implies(d.inside, holds))
}

// elementsOf returns the function that gives, for an index, what element is for the parameters.
func (x *executor) elementsOf(parameters []*term.Term, element value) func([]*term.Term) value {
	return func(index []*term.Term) value {
		return mapValue(element, x.b.Substitute(parameters, index).Apply)
	}
}
