package proof

import (
	"math/big"
	"slices"

	"sparkcheck/stages/proof/known"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/proof/vcgen"
)

// maxRangeLemmas bounds the intervals that are passed on to a solver.
const maxRangeLemmas = 300

// vocabulary is the symbols of the formulas that have been chosen.
type vocabulary struct {
	symbols map[*term.Symbol]bool
	seen    map[*term.Term]bool
}

func newVocabulary(roots []*term.Term) *vocabulary {
	v := &vocabulary{map[*term.Symbol]bool{}, map[*term.Term]bool{}}
	for _, root := range roots {
		v.add(root)
	}
	return v
}

func (v *vocabulary) add(t *term.Term) {
	if v.seen[t] {
		return
	}
	v.seen[t] = true
	if t.Symbol != nil {
		v.symbols[t.Symbol] = true
	}
	for _, arg := range t.Args {
		v.add(arg)
	}
}

// touches reports whether t has a symbol of the vocabulary.
func (v *vocabulary) touches(t *term.Term, done map[*term.Term]bool) bool {
	result, ok := done[t]
	if !ok {
		result = v.symbols[t.Symbol] || slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return v.touches(arg, done) })
		done[t] = result
	}
	return result
}

// usable drops the hypotheses about witnesses that the roots do not have.
func usable(hypotheses []vcgen.Hypothesis, roots []*term.Term) []vcgen.Hypothesis {
	v := newVocabulary(roots)
	return slices.DeleteFunc(slices.Clone(hypotheses), func(h vcgen.Hypothesis) bool {
		return h.Witnesses != nil && !slices.ContainsFunc(h.Witnesses, func(w *term.Term) bool { return v.seen[w] })
	})
}

// connected returns the hypotheses that are linked to the roots, through shared
// symbols, in at most this many steps.
func connected(hypotheses []vcgen.Hypothesis, roots []*term.Term, steps int) []*term.Term {
	v, chosen := newVocabulary(roots), make([]bool, len(hypotheses))
	for range steps {
		var added []*term.Term
		done := map[*term.Term]bool{}
		for i, h := range hypotheses {
			if !chosen[i] && (h.Body.Op == term.OpConst || v.touches(h.Body, done)) {
				chosen[i], added = true, append(added, h.Formula)
			}
		}
		if added == nil {
			break
		}
		for _, formula := range added {
			v.add(formula)
		}
	}
	var formulas []*term.Term
	for i, h := range hypotheses {
		if chosen[i] {
			formulas = append(formulas, h.Formula)
		}
	}
	return formulas
}

// specialize resolves the choices and reductions that intervals decide, such as
// the sign of a dividend. What it relies on is added, so the result is equivalent.
func specialize(b *term.Builder, facts known.Facts, formulas []*term.Term) []*term.Term {
	rangeOf, done := facts.Ranges(), map[*term.Term]*term.Term{}
	var used []*term.Term
	var rewrite func(*term.Term) *term.Term
	resolve := func(t *term.Term) *term.Term {
		switch {
		case t.Op == term.OpIte && t.Args[0].Closed() && rangeOf(t.Args[0]).Single():
			if rangeOf(t.Args[0]).Lo.Sign() != 0 {
				used = append(used, rewrite(t.Args[0]))
				return rewrite(t.Args[1])
			}
			used = append(used, b.Not(rewrite(t.Args[0])))
			return rewrite(t.Args[2])
		case t.Op == term.OpMod && t.Closed() && t.Args[1].Op == term.OpConst:
			period := term.Interval{Lo: new(big.Int), Hi: new(big.Int).Sub(t.Args[1].Num, big.NewInt(1))}
			if rangeOf(t.Args[0]).Within(period) {
				used = append(used, b.InRange(rewrite(t.Args[0]), period))
				return rewrite(t.Args[0])
			}
		}
		return b.Map(t, rewrite)
	}
	rewrite = func(t *term.Term) *term.Term {
		if done[t] == nil {
			done[t] = resolve(t)
		}
		return done[t]
	}
	result := make([]*term.Term, len(formulas))
	for i, t := range formulas {
		result[i] = rewrite(t)
	}
	return append(used, result...)
}

// rangeLemmas returns the known intervals around the operations that solvers find hard.
func rangeLemmas(b *term.Builder, facts known.Facts, formulas []*term.Term) (lemmas []*term.Term) {
	var hard []*term.Term
	term.Walk(formulas, func(t *term.Term) {
		if t.Closed() && (isNonlinear(t) && t.Sort == term.Int || t.Sort.Kind == term.FloatKind && t.Op != term.OpApply) {
			hard = append(append(hard, t), t.Args...)
		}
	})
	seen, rangeOf := map[*term.Term]bool{}, facts.Ranges()
	for _, t := range hard[max(0, len(hard)-maxRangeLemmas):] {
		if seen[t] {
			continue
		}
		seen[t] = true
		switch i := rangeOf(t); {
		case t.Range.Within(i):
		case t.Sort == term.Int:
			lemmas = append(lemmas, b.InRange(t, i))
		case t.Sort.Kind == term.FloatKind && i.Within(t.Sort.FiniteRange()):
			lemmas = append(lemmas, b.Between(b.FloatAt(t.Sort, i.Lo), t, b.FloatAt(t.Sort, i.Hi)))
		}
	}
	return lemmas
}

func isNonlinear(t *term.Term) bool {
	switch t.Op {
	case term.OpMul:
		return true
	case term.OpTimes:
		return t.Args[0].Op != term.OpConst && t.Args[1].Op != term.OpConst
	case term.OpDiv, term.OpMod, term.OpQuotient:
		return t.Args[1].Op != term.OpConst
	}
	return false
}
