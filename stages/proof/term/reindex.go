package term

import "slices"

// Solvers instantiate a quantifier by matching the arguments of functions, and
// cannot match "A (K + D)". Reindex changes the variable so that such an
// argument is the variable itself. If there are several offsets, it keeps a
// copy for each, so that an element of any of the arrays triggers the fact.
// If there is no such argument, nothing would trigger it, so Instantiate tries
// the problem's latest integer constants.

const (
	maxOffsets   = 3
	maxConstants = 6
	maxGuesses   = 60
)

type reindexer struct {
	b         *Builder
	done      map[*Term]*Term
	constants []*Term
	guesses   int // how many more may be made
	depth     int // of the quantifiers around
}

// Reindex returns formulas equivalent to the given ones, whose assumed
// quantifiers are easier to instantiate.
func (b *Builder) Reindex(formulas []*Term) []*Term { return b.reindex(formulas, 0) }

// Instantiate is Reindex, and adds instances that matching would not find. They
// can also swamp a solver, so this is not for a first attempt.
func (b *Builder) Instantiate(formulas []*Term) []*Term { return b.reindex(formulas, maxGuesses) }

func (b *Builder) reindex(formulas []*Term, guesses int) []*Term {
	if !slices.ContainsFunc(formulas, func(t *Term) bool { return t.Quantified }) {
		return formulas
	}
	r := reindexer{b: b, done: map[*Term]*Term{}, constants: latestConstants(formulas), guesses: guesses}
	result := make([]*Term, len(formulas))
	for i, t := range formulas {
		result[i] = r.assumed(t)
	}
	return result
}

func (r *reindexer) assumed(t *Term) *Term {
	if !t.Quantified {
		return t
	}
	result := r.done[t]
	if result != nil {
		return result
	}
	switch {
	case t.Op == OpForall:
		result = r.variants(t)
	case t.Op == OpAnd, t.Op == OpOr, t.Op == OpIte && t.Sort == Bool:
		result = r.b.Map(t, r.assumed)
	case t.Op == OpNot && (t.Args[0].Op == OpAnd || t.Args[0].Op == OpOr):
		result = r.b.Not(r.b.Map(t.Args[0], func(arg *Term) *Term { return r.b.Not(r.assumed(r.b.Not(arg))) }))
	case t.Op == OpSame && t.Args[0].Sort == Bool:
		result = r.assumed(r.b.And(r.b.Implies(t.Args[0], t.Args[1]), r.b.Implies(t.Args[1], t.Args[0])))
	default:
		result = t
	}
	r.done[t] = result
	return result
}

func (r *reindexer) variants(forall *Term) *Term {
	b, values := r.b, forall.Args[0].Range
	k := b.Parameter(values)
	r.depth++
	body := r.assumed(b.Instance(forall, k))
	r.depth--
	var copies []*Term
	for _, offset := range r.offsets(body, k) {
		moved := b.Parameter(values.Plus(offset.Range))
		old := b.Sub(moved, offset)
		copies = append(copies, b.Forall(moved, b.Implies(b.InRange(old, values), b.Substitute([]*Term{k}, []*Term{old}).Apply(body))))
	}
	guesses := r.pivots(body, k)
	if len(copies) == 0 {
		copies, guesses = []*Term{b.Forall(k, body)}, append(guesses, r.constants...)
	}
	for _, c := range guesses {
		if r.depth == 0 && r.guesses > 0 {
			r.guesses--
			copies = append(copies, b.Implies(b.InRange(c, values), r.assumed(b.Instance(forall, c))))
		}
	}
	return b.And(copies...)
}

// pivots returns the values that k is tested to equal. These are the indexes of
// the elements that were assigned, which no function's argument shows.
func (r *reindexer) pivots(body, k *Term) (pivots []*Term) {
	Walk([]*Term{body}, func(t *Term) {
		if t.Op != OpEquals || !t.parametric || !t.Closed() || len(pivots) >= maxOffsets {
			return
		}
		difference := r.b.Sub(t.Args[0], r.b.Big(t.Num))
		for _, value := range []*Term{r.b.Sub(k, difference), r.b.Add(k, difference)} {
			if !Mentions(value, []*Term{k}) && !slices.Contains(pivots, value) && Mentions(difference, []*Term{k}) {
				pivots = append(pivots, value)
			}
		}
	})
	return pivots
}

// latestConstants prefers what was made last, such as a loop parameter or a witness.
func latestConstants(formulas []*Term) (constants []*Term) {
	Walk(formulas, func(t *Term) {
		if t.Op == OpApply && t.Sort == Int && len(t.Args) == 0 {
			constants = append(constants, t)
		}
	})
	slices.SortFunc(constants, func(x, y *Term) int { return y.ID - x.ID })
	return constants[:min(len(constants), maxConstants)]
}

// offsets returns each D for which k + D is an argument in the body.
func (r *reindexer) offsets(body, k *Term) (offsets []*Term) {
	Walk([]*Term{body}, func(t *Term) {
		if t.Op != OpApply || !t.parametric {
			return
		}
		for _, arg := range t.Args {
			if arg.Sort != Int || !arg.Closed() || !slices.Contains(linearOf(arg).atoms, k) {
				continue
			}
			offset := r.b.Sub(arg, k)
			if len(offsets) < maxOffsets && !slices.Contains(offsets, offset) && !Mentions(offset, []*Term{k}) {
				offsets = append(offsets, offset)
			}
		}
	})
	return offsets
}
