package resolve

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// span is a range of discrete values that is not empty.
type span struct{ low, high *big.Int }

func succ(n *big.Int) *big.Int { return new(big.Int).Add(n, big.NewInt(1)) }
func pred(n *big.Int) *big.Int { return new(big.Int).Sub(n, big.NewInt(1)) }

func (c *checker) selector(e syntax.Expr) *entity.Type {
	return c.expectClass(e, c.isDiscrete, "a discrete value")
}

// choices resolves a list of discrete choices (RM 3.8.1).
func (c *checker) choices(list []syntax.Expr, t *entity.Type) {
	for _, choice := range list {
		switch _, others := choice.(*syntax.Others); {
		case others:
		case c.isRange(choice):
			c.scalarRange(choice, t)
		case isUniversal(t):
			c.expectClass(choice, c.isInteger, "an integer value")
		default:
			c.expect(choice, t.Base())
		}
	}
}

// valueSet returns the values of a static discrete subtype, in order.
//
// A static predicate compares the value only with static bounds, so it is
// constant between those. It is enough to try one value of each stretch.
func (c *checker) valueSet(t *entity.Type) ([]span, bool) {
	if !c.isStaticSubtype(t) || !t.IsDiscrete() {
		return nil, false
	}
	low, high := t.Bounds().LowValue.Int(), t.Bounds().HighValue.Int()
	cuts, ok := c.predicateCuts(t, []*big.Int{low, succ(high)}, 0)
	if !ok {
		return nil, false
	}
	slices.SortFunc(cuts, (*big.Int).Cmp)
	var set []span
	for i, cut := range cuts[:len(cuts)-1] {
		last := pred(cuts[i+1])
		if cut.Cmp(low) < 0 || last.Cmp(high) > 0 || cut.Cmp(last) > 0 {
			continue
		}
		switch member := c.belongs(constant.MakeInt(cut), t, nil); {
		case member == nil:
			return nil, false
		case !member.IsTrue():
		case len(set) > 0 && succ(set[len(set)-1].high).Cmp(cut) == 0:
			set[len(set)-1].high = last
		default:
			set = append(set, span{low: cut, high: last})
		}
	}
	return set, true
}

// predicateCuts appends the values at which the predicates of t can change. It fails if one is not static (RM 3.2.4(15)).
func (c *checker) predicateCuts(t *entity.Type, cuts []*big.Int, depth int) ([]*big.Int, bool) {
	ok := depth < maxFoldDepth
	add := func(v *constant.Value) {
		if v.Int() != nil {
			cuts = append(cuts, v.Int(), succ(v.Int()))
		}
	}
	for _, p := range t.Predicates() {
		if !ok || !c.mayBeStatic(p.Aspect) {
			return nil, false
		}
		syntax.Inspect(p.Aspect.Value, func(n syntax.Node) bool {
			switch note := c.note(n); {
			case !ok:
			case note.Value != nil:
				add(note.Value)
			case note.Form == entity.Subtype && c.isStaticSubtype(note.Type):
				add(note.Type.Bounds().LowValue)
				add(note.Type.Bounds().HighValue)
				cuts, ok = c.predicateCuts(note.Type, cuts, depth+1)
			default:
				binary, isBinary := n.(*syntax.Binary)
				ok = note.Form != entity.Called && (!isBinary || c.typeOf(binary).IsBoolean())
				return ok
			}
			return false
		})
	}
	return cuts, ok
}

// choiceSet returns the values that a static choice covers.
func (c *checker) choiceSet(choice syntax.Expr) ([]span, bool) {
	n := c.note(choice)
	if v := n.Value.Int(); v != nil {
		return []span{{v, v}}, true
	}
	if n.Form != entity.Subtype {
		return nil, false
	}
	return c.valueSet(n.Type)
}

// sortedChoices returns the values of the static choices in order, and whether one is others.
func (c *checker) sortedChoices(choices []syntax.Expr) (all []span, others bool) {
	for i, choice := range choices {
		if isOthers(choices[i:]) {
			others = true
		} else if set, ok := c.choiceSet(choice); ok {
			all = append(all, set...)
		}
	}
	slices.SortStableFunc(all, func(a, b span) int { return a.low.Cmp(b.low) })
	return all, others
}

// includes reports whether have holds every value of want. Both are in order.
func includes(have, want []span) bool {
	for i := range want {
		next := want[i].low
		for next.Cmp(want[i].high) <= 0 {
			for len(have) > 0 && have[0].high.Cmp(next) < 0 {
				have = have[1:]
			}
			if len(have) == 0 || have[0].low.Cmp(next) > 0 {
				return false
			}
			next = succ(have[0].high)
		}
	}
	return true
}

// selectedVariant returns the variant that a discriminant's value selects, or nil if that is not known statically.
func (c *checker) selectedVariant(part *syntax.VariantPart, value syntax.Expr) *syntax.Variant {
	values, ok := c.choiceSet(value)
	if !ok {
		values, ok = c.valueSet(c.typeOf(value))
	}
	if !ok || len(values) == 0 {
		return nil
	}
	for _, v := range part.Variants {
		covered, others := c.sortedChoices(v.Choices)
		if includes(covered, values) || others {
			return v
		}
		if slices.ContainsFunc(covered, func(s span) bool {
			return slices.ContainsFunc(values, func(v span) bool { return s.low.Cmp(v.high) <= 0 && v.low.Cmp(s.high) <= 0 })
		}) {
			return nil
		}
	}
	return &syntax.Variant{} // outside the discriminant's subtype: a check will fail
}
