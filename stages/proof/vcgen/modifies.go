package vcgen

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/rules"
)

// ending is a way in which a subprogram ends.
type ending uint8

const (
	byReturn ending = iota
	byException
	byProgramExit
)

// unmodified returns what a subprogram promises to leave unchanged, in its own view of the ending.
func (x *executor) unmodified(e env, sub *pb.Subprogram, how ending) *term.Term {
	all := x.b.True
	if sub.Modifies != nil {
		all = x.keeps(e, sub, sub.Modifies, how)
	}
	for _, frame := range sub.Frames {
		all = x.b.And(all, x.keeps(e, sub, frame, how))
	}
	return all
}

// keeps is unmodified for one Modifies (SPARK RM 6.1.14) or frame.
func (x *executor) keeps(e env, sub *pb.Subprogram, m *pb.Modifies, how ending) *term.Term {
	all := x.b.True
	listed := map[string]*pb.Modifies_Output{}
	for _, o := range m.Outputs {
		listed[o.Object] = o
	}
	promise := func(id string, kept func() *term.Term) {
		if how == byProgramExit && !slices.Contains(m.AtProgramExit, id) {
			return
		}
		applies := x.b.True
		for state := x.View.PartOf(id); state != ""; state = x.View.PartOf(state) {
			if o := listed[state]; o != nil {
				applies = x.b.And(applies, x.term(e, o.Kept))
			}
		}
		all = x.b.And(all, x.provided(applies, kept))
	}
	for _, o := range m.Outputs {
		if x.View.Object(o.Object).Kind != pb.Object_STATE && (how != byException || !o.LostByException) {
			promise(o.Object, func() *term.Term { return x.term(e, o.Kept) })
		}
	}
	for _, id := range x.callee(sub.Id).writes {
		same := func() *term.Term { return x.identical(x.read(e.old, id), x.read(e.vars, id)) }
		switch o := listed[id]; {
		case x.isOwnProtectedData(sub, id), m.Open && o == nil && !x.isWithinAny(id, listed):
		case o == nil:
			promise(id, same)
		case x.View.Object(id).Kind == pb.Object_STATE:
			promise(id, func() *term.Term { return x.provided(x.term(e, o.Kept), same) })
		}
	}
	return all
}

func (x *executor) isWithinAny(id string, states map[string]*pb.Modifies_Output) bool {
	for id != "" && states[id] == nil {
		id = x.View.PartOf(id)
	}
	return id != ""
}

// isOwnProtectedData reports whether a global belongs to a protected object that sub is within. Modifies says nothing of that.
func (x *executor) isOwnProtectedData(sub *pb.Subprogram, id string) bool {
	for ; sub != nil; sub = x.Unit.Subprogram(sub.Scope.GetOwner()) {
		if sub.ConcurrentType != "" && (id == sub.Params[0] || slices.Contains(x.View.Belongings(sub), id)) {
			return true
		}
	}
	return false
}

// proveUnmodified proves the Modifies of the subprogram whose body has come to an end.
func (x *executor) proveUnmodified(sub *pb.Subprogram, how ending) {
	if sub.Modifies == nil {
		return
	}
	// That the parts named still exist is checked apart, and not assumed.
	before, e := x.state, x.contract()
	e.checking = true
	x.keeps(e, sub, sub.Modifies, how)
	x.state, x.notes = before, newNotes()
	x.demand(rules.Modifies, sub.Modifies.Place, x.keeps(e.logic(), sub, sub.Modifies, how))
}

// exitProgram follows the path on which a call ends the whole program (SPARK RM 6.1.10).
func (x *executor) exitProgram(c *call, callee *callee) {
	if len(c.sub.ProgramExit) == 0 {
		return
	}
	before := x.state
	after := x.changeOutputs(c, callee, false)
	x.assume(x.conjunction(after, c.sub.ProgramExit))
	x.assume(x.unmodified(after, c.sub, byProgramExit))
	x.passBackByReference(c, after.vars)
	if own := x.Unit.Subprogram(x.owner); len(own.GetProgramExit()) == 0 || c.sealed || x.frame.sealed {
		x.notes = newNotes()
		x.demand(rules.UnexpectedProgramExit, c.place, x.b.False)
	} else {
		x.proveUnmodified(own, byProgramExit)
		for _, condition := range own.ProgramExit {
			holds := x.assertion(x.contract(), condition.Expr)
			if x.demand(condition.Rule, condition.Place, holds); condition.Rule == rules.InvariantCheck {
				x.assume(holds)
			}
		}
	}
	x.state, x.place = before, c.place
}
