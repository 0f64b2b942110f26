package vcgen

import (
	"cmp"
	"slices"

	"sparkcheck/stages/proof/known"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/proof/trie"
)

// guard is the conjunction of the conditions that lead to a point. The guards
// of two live paths exclude each other.
type guard struct {
	parent    *guard
	condition *term.Term
	all       *term.Term
	depth     int
}

// fact is a node in the history of a path: something that holds under a guard,
// or the junction of two histories.
type fact struct {
	serial      int
	prev, other *fact
	guard       *guard
	body        *term.Term // nil at a junction
	formula     *term.Term // the guard implies the body
	checked     bool       // it comes from a run-time check
	situated    bool       // it may be false where the guard is
	witnesses   []*term.Term
}

type path struct {
	guard *guard
	facts *fact
	known known.Facts
}

// state is a point of the execution. It is a value: copying it forks the path.
type state struct {
	path
	vars variables
}

func (p path) dead() bool { return p.known.Absurd() }

func (x *executor) extend(g *guard, condition *term.Term) *guard {
	if condition.IsTrue() {
		return g
	}
	return &guard{g, condition, x.b.And(g.all, condition), g.depth + 1}
}

// branch narrows the current path to where a condition holds.
func (x *executor) branch(condition *term.Term) {
	x.guard, x.known = x.extend(x.guard, condition), x.known.Assume(condition)
}

// fork returns the state in which a condition holds, and goes on where it does not.
func (x *executor) fork(condition *term.Term) state {
	before := x.state
	x.branch(condition)
	taken := x.state
	x.state = before
	x.branch(x.b.Not(condition))
	return taken
}

// stop ends the current path. Execution goes on, so that dead checks are listed.
func (x *executor) stop() { x.branch(x.b.False) }

// under runs f where a condition holds, and keeps the facts that it adds.
func (x *executor) under(condition *term.Term, f func()) {
	before := x.path
	x.branch(condition)
	f()
	x.guard, x.known = before.guard, before.known
}

func (x *executor) record(f fact) {
	if f.formula = x.b.Implies(f.guard.all, f.body); !f.formula.IsTrue() {
		f.serial, f.prev, f.situated = x.next(), x.facts, f.situated || x.situated
		x.facts = &f
	}
}

func (x *executor) assume(t *term.Term) { x.learn(t, false) }

func (x *executor) learn(t *term.Term, checked bool) {
	if x.dead() {
		return
	}
	x.known = x.known.Assume(t)
	x.recordConjuncts(t, checked)
}

// recordConjuncts keeps the conjuncts apart, so that each can be pruned alone.
func (x *executor) recordConjuncts(t *term.Term, checked bool) {
	pending, seen := []*term.Term{t}, map[*term.Term]bool{}
	for i := 0; i < len(pending); i++ {
		if t := pending[i]; t.Op != term.OpAnd {
			x.record(fact{guard: x.guard, body: t, checked: checked})
		} else if !seen[t] {
			seen[t] = true
			pending = append(pending, t.Args...)
		}
	}
}

// since returns the facts of a history that are newer than a serial number, oldest first.
func (f *fact) since(serial int) []*fact {
	var list []*fact
	seen := map[*fact]bool{}
	for pending := []*fact{f}; len(pending) > 0; {
		f, pending = pending[len(pending)-1], pending[:len(pending)-1]
		for ; f != nil && f.serial > serial && !seen[f]; f = f.prev {
			seen[f] = true
			if f.body == nil {
				pending = append(pending, f.other)
			} else {
				list = append(list, f)
			}
		}
	}
	slices.SortFunc(list, func(a, b *fact) int { return cmp.Compare(a.serial, b.serial) })
	return list
}

// aside runs f, then takes back the facts that it added and returns them.
func (x *executor) aside(f func()) []*fact {
	before, serial := x.path, x.serial
	f()
	added := x.facts.since(serial)
	x.path = before
	return added
}

// conditions returns the conditions that g adds to an ancestor, in order.
func (g *guard) conditions(ancestor *guard) []*term.Term {
	var list []*term.Term
	for ; g != ancestor; g = g.parent {
		list = append(list, g.condition)
	}
	slices.Reverse(list)
	return list
}

func commonGuard(a, b *guard) *guard {
	for a != b {
		if a.depth < b.depth {
			a, b = b, a
		}
		a = a.parent
	}
	return a
}

// join merges states into the current one. The later ones are merged first,
// since they share most of their guard with it.
func (x *executor) join(states ...state) {
	for _, s := range slices.Backward(states) {
		switch {
		case s.dead():
		case x.dead():
			x.state = s
		default:
			x.joinLive(s)
		}
	}
}

func (x *executor) joinLive(s state) {
	common := commonGuard(s.guard, x.guard)
	taken, other := x.b.And(s.guard.conditions(common)...), x.b.And(x.guard.conditions(common)...)
	learnt := known.Join(s.known, x.known)
	narrow := func(merged, a, b *term.Term) {
		if a != b && merged.Sort != term.Bool {
			learnt = learnt.Narrow(merged, s.known.Range(a).Hull(x.known.Range(b)))
		}
	}
	values := trie.Merge(s.vars.values, x.vars.values, func(slot int, a, b value) value {
		if a == nil || b == nil {
			if x.local[slot] {
				return nil
			}
			entry := x.entryValue(x.ids[slot])
			a, b = cmp.Or(a, entry), cmp.Or(b, entry)
		}
		merged := x.merge(taken, a, b)
		eachScalar(merged, a, b, narrow)
		return merged
	})
	x.vars = variables{values, trie.Merge(s.vars.partial, x.vars.partial, func(int, bool, bool) bool { return true })}
	x.guard, x.known = x.extend(common, x.b.Or(taken, other)), learnt
	if s.facts != x.facts {
		x.facts = &fact{serial: x.next(), prev: x.facts, other: s.facts}
	}
}
