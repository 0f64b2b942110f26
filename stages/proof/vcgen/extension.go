package vcgen

import (
	"slices"
	"strings"

	"sparkcheck/stages/proof/term"
)

// Two arrays may be built in different ways and still be one value, such as a
// slice before and after an assignment to another slice. So an argument is
// compared with the latest ones of the same function: either they differ at some
// index, or they have one name.

const maxComparisons = 6

func (x *executor) compareArguments(function string, args []value) {
	if len(x.binders) > 0 || x.dead() {
		return
	}
	for i, arg := range args {
		a, ok := arg.(*array)
		if !ok {
			continue
		}
		key := argument{function, i}
		earlier, name := x.passed[key], x.view(a)
		if slices.ContainsFunc(earlier, func(b *array) bool { return x.view(b) == name }) {
			continue
		}
		for _, b := range earlier[max(0, len(earlier)-maxComparisons):] {
			if isBuilt(a.name()) || isBuilt(b.name()) {
				x.addAxiom(fact{body: x.extensionality(a, b), witnesses: []*term.Term{name, x.view(b)}})
			}
		}
		x.passed[key] = append(earlier, a)
	}
}

type argument struct {
	function string
	position int
}

// built starts the names of the operations whose results are compared.
const built = "built by "

func isBuilt(name *term.Term) bool {
	if name.Op == term.OpIte {
		return isBuilt(name.Args[1]) || isBuilt(name.Args[2])
	}
	return strings.HasPrefix(name.Symbol.Name, built)
}

// extensionality is true of any two arrays, for some value of a new index.
func (x *executor) extensionality(a, b *array) *term.Term {
	var index, sameBounds, inside, sameElements []*term.Term
	for i, own := range a.bounds {
		values := own.low.Range.Hull(own.high.Range)
		index = append(index, x.b.Apply(x.fresh("difference").name, term.Int, values))
		sameBounds = append(sameBounds, x.b.Same(own.low, b.bounds[i].low), x.b.Same(own.high, b.bounds[i].high))
		inside = append(inside, x.b.Between(own.low, index[i], own.high))
	}
	if x.b.And(sameBounds...).IsFalse() {
		return x.b.True
	}
	others := x.flatten(nil, b.at(index))
	for i, t := range x.flatten(nil, a.at(index)) {
		x.sameSort(t, others[i])
		sameElements = append(sameElements, x.b.Same(t, others[i]))
	}
	alike := x.b.And(x.b.And(sameBounds...), x.b.Implies(x.b.And(inside...), x.b.And(sameElements...)))
	return x.b.Implies(alike, x.b.Same(x.view(a), x.view(b)))
}

// addAxiom records what holds on every path.
func (x *executor) addAxiom(f fact) {
	if !f.body.IsTrue() {
		f.guard, f.formula, f.serial, f.prev = x.atRoot(x.known).guard, f.body, x.next(), x.axioms
		x.axioms = &f
	}
}
