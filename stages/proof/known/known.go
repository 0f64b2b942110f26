// Package known is the prover that runs in process: what a path has established,
// as an interval for each term. The normal form of comparisons makes this cover
// differences such as "I <= A'Last" too, and a Boolean term's interval says that
// it was assumed.
package known

import (
	"math/big"

	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/proof/trie"
)

// How deep below a term its operands are looked at.
const (
	learnDepth = 3
	proveDepth = 12
)

var one = big.NewInt(1)

// Facts is an immutable set of intervals. The zero value knows nothing.
type Facts struct {
	ranges trie.Map[*term.Interval]
	absurd bool
}

// Absurd reports whether the facts contradict each other.
func (f Facts) Absurd() bool { return f.absurd }

// Stored returns the interval of t, without looking at its operands.
func (f Facts) Stored(t *term.Term) term.Interval {
	if i := f.ranges.Get(t.ID); i != nil {
		return *i
	}
	return t.Range
}

// Range returns an interval that holds t.
func (f Facts) Range(t *term.Term) term.Interval { return f.rangeTo(t, proveDepth) }

// Ranges is Range for many terms that share operands.
func (f Facts) Ranges() func(*term.Term) term.Interval {
	e := evaluator{f, map[*term.Term]term.Interval{}}
	return func(t *term.Term) term.Interval { return e.rangeOf(t, proveDepth) }
}

func (f Facts) rangeTo(t *term.Term, depth int) term.Interval {
	if len(t.Args) == 0 {
		return f.Stored(t)
	}
	e := evaluator{f, map[*term.Term]term.Interval{}}
	return e.rangeOf(t, depth)
}

type evaluator struct {
	facts Facts
	done  map[*term.Term]term.Interval
}

func (e *evaluator) rangeOf(t *term.Term, depth int) term.Interval {
	stored := e.facts.Stored(t)
	if depth == 0 || len(t.Args) == 0 || t.Op == term.OpApply || stored.Single() {
		return stored
	}
	if result, ok := e.done[t]; ok {
		return result
	}
	if t.Sort != term.Bool {
		depth--
	}
	result := stored.Meet(term.Transfer(t, func(arg *term.Term) term.Interval { return e.rangeOf(arg, depth) }))
	if result.Empty() {
		// The path is impossible, so any interval is right, and Transfer takes no empty one.
		result = stored
	}
	e.done[t] = result
	return result
}

// Proves reports whether the facts imply a formula.
func (f Facts) Proves(t *term.Term) bool { return f.proves(t, proveDepth) }

func (f Facts) proves(t *term.Term, depth int) bool {
	switch {
	case f.absurd, f.Stored(t).Within(term.Always):
		return true
	case depth > 0 && t.Op == term.OpAnd:
		for _, arg := range t.Args {
			if !f.proves(arg, depth-1) {
				return false
			}
		}
		return true
	case depth > 0 && t.Op == term.OpOr:
		last := len(t.Args) - 1
		for _, arg := range t.Args[:last] {
			f = f.learn(arg, false)
		}
		return f.proves(t.Args[last], depth-1)
	}
	return f.Range(t).Within(term.Always)
}

// Assume returns the facts with a formula added.
func (f Facts) Assume(t *term.Term) Facts { return f.learn(t, true) }

// Remember stores the interval of t, so that terms built on it need not look so deep.
func (f Facts) Remember(t *term.Term) Facts { return f.Narrow(t, f.Range(t)) }

// Narrow returns the facts with "t is in i" added.
func (f Facts) Narrow(t *term.Term, i term.Interval) Facts {
	stored := f.Stored(t)
	if stored.Within(i) {
		return f
	}
	if i = i.Meet(stored); i.Empty() {
		f.absurd = true
	} else {
		f.ranges = f.ranges.With(t.ID, &i)
	}
	return f
}

func (f Facts) learn(t *term.Term, holds bool) Facts {
	value := term.Never
	if holds {
		value = term.Always
	}
	if f.absurd || f.Stored(t).Within(value) {
		return f
	}
	f = f.Narrow(t, value)
	switch t.Op {
	case term.OpNot:
		return f.learn(t.Args[0], !holds)
	case term.OpAnd, term.OpOr:
		return f.learnConnective(t, holds)
	case term.OpAtMost:
		if holds {
			return f.bound(t.Args[0], term.Interval{Hi: t.Num})
		}
		return f.bound(t.Args[0], term.Interval{Lo: new(big.Int).Add(t.Num, one)})
	case term.OpEquals:
		if holds {
			return f.bound(t.Args[0], term.Interval{Lo: t.Num, Hi: t.Num})
		}
		return f.exclude(t.Args[0], t.Num)
	case term.OpFinite:
		if holds {
			return f.Narrow(t.Args[0], f.Range(t.Args[0]).Meet(t.Args[0].Sort.FiniteRange()))
		}
	case term.OpLe, term.OpLt, term.OpFloatEq:
		if t.Args[0].Sort != term.Real {
			return f.learnOrder(t, holds)
		}
	}
	return f
}

func (f Facts) learnConnective(t *term.Term, holds bool) Facts {
	if holds == (t.Op == term.OpAnd) {
		for _, arg := range t.Args {
			f = f.learn(arg, holds)
		}
		return f
	}
	// Some operand has the value. If only one can, it is that one.
	var open *term.Term
	for _, arg := range t.Args {
		if i := f.rangeTo(arg, learnDepth); i.Single() && (i.Lo.Sign() != 0) != holds {
			continue
		}
		if open != nil {
			return f
		}
		open = arg
	}
	if open == nil {
		f.absurd = true
		return f
	}
	return f.learn(open, holds)
}

// bound narrows t and, if it is a short sum, each of its atoms by the others.
func (f Facts) bound(t *term.Term, i term.Interval) Facts {
	f = f.Narrow(t, i.Meet(f.rangeTo(t, learnDepth)))
	if t.Op != term.OpSum || len(t.Args) > 3 {
		return f
	}
	for n, atom := range t.Args {
		if t.Coefs[n].CmpAbs(one) != 0 {
			continue
		}
		rest := i
		for m, other := range t.Args {
			if m != n {
				rest = rest.Plus(f.rangeTo(other, learnDepth).Scaled(new(big.Int).Neg(t.Coefs[m])))
			}
		}
		f = f.Narrow(atom, rest.Scaled(t.Coefs[n]))
	}
	return f
}

func (f Facts) exclude(t *term.Term, n *big.Int) Facts {
	switch i := f.rangeTo(t, learnDepth); {
	case i.Lo != nil && i.Lo.Cmp(n) == 0:
		return f.bound(t, term.Interval{Lo: new(big.Int).Add(n, one)})
	case i.Hi != nil && i.Hi.Cmp(n) == 0:
		return f.bound(t, term.Interval{Hi: new(big.Int).Sub(n, one)})
	}
	return f
}

// learnOrder learns from a comparison of floats, neither of which can be a NaN.
func (f Facts) learnOrder(t *term.Term, holds bool) Facts {
	x, y := t.Args[0], t.Args[1]
	i, j := f.Range(x), f.Range(y)
	switch {
	case !i.Finite() || !j.Finite():
		return f
	case t.Op == term.OpFloatEq && holds:
		return f.narrowFloat(x, i.Meet(j)).narrowFloat(y, i.Meet(j))
	case t.Op == term.OpFloatEq:
		return f
	case !holds:
		x, y, i, j = y, x, j, i
	}
	gap := new(big.Int)
	if holds == (t.Op == term.OpLt) {
		gap = one
	}
	return f.narrowFloat(x, i.Meet(term.Interval{Hi: new(big.Int).Sub(j.Hi, gap)})).
		narrowFloat(y, j.Meet(term.Interval{Lo: new(big.Int).Add(i.Lo, gap)}))
}

func (f Facts) narrowFloat(t *term.Term, i term.Interval) Facts {
	if t.Op == term.OpFloatAbs {
		f = f.Narrow(t.Args[0], term.Interval{Lo: new(big.Int).Neg(i.Hi), Hi: i.Hi})
	}
	return f.Narrow(t, i)
}

// Join returns what holds on both of two paths.
func Join(a, b Facts) Facts {
	switch {
	case a.absurd:
		return b
	case b.absurd:
		return a
	}
	return Facts{ranges: trie.Merge(a.ranges, b.ranges, func(_ int, i, j *term.Interval) *term.Interval {
		if i == nil || j == nil {
			return nil
		}
		hull := i.Hull(*j)
		return &hull
	})}
}
