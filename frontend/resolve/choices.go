package resolve

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// span is a range of discrete values that is not empty, with the choice that it comes from.
type span struct {
	low, high *big.Int
	choice    syntax.Expr
}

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

// coveredSubtype returns the subtype whose values a case must cover (RM 5.4(7)).
func (c *checker) coveredSubtype(selector syntax.Expr, t *entity.Type) *entity.Type {
	switch syntax.Unparen(selector).(type) {
	case *syntax.IfExpr, *syntax.CaseExpr:
		return t.Base()
	}
	if _, static := c.valueSet(t); static {
		return t
	}
	return t.Base()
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
		return []span{{v, v, choice}}, true
	}
	if n.Form != entity.Subtype {
		return nil, false
	}
	set, ok := c.valueSet(n.Type)
	for i := range set {
		set[i].choice = choice
	}
	return set, ok
}

// sortedChoices returns the values of the choices in order, and the first choice that is not static.
func (c *checker) sortedChoices(choices []syntax.Expr) (all []span, others bool, dynamic syntax.Expr) {
	for i, choice := range choices {
		if isOthers(choices[i:]) {
			others = true
		} else if set, ok := c.choiceSet(choice); ok {
			all = append(all, set...)
		} else if dynamic == nil {
			dynamic = choice
		}
	}
	slices.SortStableFunc(all, func(a, b span) int { return a.low.Cmp(b.low) })
	return all, others, dynamic
}

func (c *checker) checkDistinct(all []span, t *entity.Type) bool {
	for i := 1; i < len(all); i++ {
		if a, b := all[i-1], all[i]; b.low.Cmp(a.high) <= 0 {
			later := b.choice
			if a.choice.Header().ID > later.Header().ID {
				later = a.choice
			}
			c.errorf(later, "%s is covered twice", image(t, b.low))
			return false
		}
	}
	return true
}

// checkCoverage enforces that the choices of a case or variant part cover each value of t once (RM 5.4, 3.8.1).
func (c *checker) checkCoverage(at syntax.Node, t *entity.Type, choices []syntax.Expr) {
	if c.site != nil || isInvalid(t) {
		return
	}
	all, others, dynamic := c.sortedChoices(choices)
	if dynamic != nil {
		if !isInvalid(c.typeOf(dynamic)) {
			c.errorf(dynamic, "a choice must be static")
		}
		return
	}
	if i := slices.IndexFunc(choices, func(e syntax.Expr) bool { return isOthers([]syntax.Expr{e}) }); i >= 0 && i < len(choices)-1 {
		c.errorf(choices[i], "others must come last")
	}
	required, static := c.valueSet(t)
	if !static {
		required, static = c.valueSet(t.Base())
	}
	switch {
	case !c.checkDistinct(all, t):
	case !static && !others:
		c.errorf(at, "the range of %s is not static, so an others choice is needed", typeName(t))
	case static:
		if stray, v := firstUncovered(all, required); stray != nil {
			c.errorf(stray.choice, "%s is not a value of subtype %s", image(t, v), quoted(t.String()))
		} else if _, v := firstUncovered(required, all); v != nil && !others {
			c.errorf(at, "no choice covers %s", image(t, v))
		}
	}
}

// firstUncovered returns the first value of want, with its span, that have lacks. Both are in order.
func firstUncovered(want, have []span) (*span, *big.Int) {
	for i := range want {
		next := want[i].low
		for next.Cmp(want[i].high) <= 0 {
			for len(have) > 0 && have[0].high.Cmp(next) < 0 {
				have = have[1:]
			}
			if len(have) == 0 || have[0].low.Cmp(next) > 0 {
				return &want[i], next
			}
			next = succ(have[0].high)
		}
	}
	return nil, nil
}

// checkArrayChoices enforces the rules for the choices of a named array aggregate (RM 4.3.3(17-18)).
func (c *checker) checkArrayChoices(e *syntax.Aggregate, index *entity.Type) {
	var choices []syntax.Expr
	for _, a := range e.Items {
		if a.Iterator != nil && a.Iterator.Of {
			return
		}
		if choices = append(choices, a.Choices...); a.Iterator != nil {
			choices = append(choices, a.Iterator.Domain...)
		}
	}
	if len(choices) < 2 || c.site != nil {
		return
	}
	all, others, dynamic := c.sortedChoices(choices)
	if dynamic != nil {
		if !isInvalid(c.typeOf(dynamic)) {
			c.errorf(dynamic, "a choice that is not static must be the only one")
		}
		return
	}
	if c.checkDistinct(all, index) && !others && len(all) > 0 {
		if _, v := firstUncovered([]span{{low: all[0].low, high: all[len(all)-1].high}}, all); v != nil {
			c.errorf(e, "this aggregate has no value for index %s", image(index, v))
		}
	}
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
		covered, others, _ := c.sortedChoices(v.Choices)
		if stray, _ := firstUncovered(values, covered); stray == nil || others {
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

// image returns a discrete value as it would be written.
func image(t *entity.Type, v *big.Int) string {
	literals := t.Literals()
	switch {
	case !v.IsInt64() || v.Sign() < 0:
	case v.Int64() < int64(len(literals)):
		return quoted(literals[v.Int64()].Name)
	case t.IsCharacter() && v.Int64() >= ' ' && v.Int64() <= '~':
		return "'" + string(rune(v.Int64())) + "'"
	}
	return v.String()
}
