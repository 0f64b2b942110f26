package semantics

import (
	"math/big"
	"slices"
	"unicode/utf8"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/syntax"
)

// staticExpression checks a static expression that is not part of a larger one,
// where the context names its type (RM 4.9(35)).
func (c *checker) staticExpression(e syntax.Expr) {
	t, v := c.Type(e), c.Value(e)
	if c.dead || c.Expected(e) == nil || c.Form(e) == entity.UserLiteral || !t.IsScalar() || !t.Base().Bounds().IsStatic() {
		return
	}
	base := t.Base().Bounds()
	low, high := base.LowValue, base.HighValue
	switch t.Class() {
	case entity.Signed, entity.Modular:
	case entity.Float:
		// What lies within half a unit in the last place of a Float rounds to the bound.
		margin := big.NewRat(1<<25+1, 1<<25)
		low, high = constant.MakeReal(new(big.Rat).Mul(low.Rat(), margin)), constant.MakeReal(new(big.Rat).Mul(high.Rat(), margin))
	default:
		return
	}
	if constant.Compare(v, low) < 0 || constant.Compare(v, high) > 0 {
		c.errorf(e, "the value of %q is outside the base range of %s", syntax.Text(e), t)
	}
}

// raises reports a check that is known to fail. Ada allows that, but GNAT
// makes it an error under SPARK_Mode On. Elsewhere it is left to proof.
func (c *checker) raises(at syntax.Node, format string, args ...any) {
	if c.mode == entity.On && !c.dead && !c.scope.InGeneric {
		c.report(at, resolve.CertainFailure, format+", so Constraint_Error would be raised", args...)
	}
}

// fits checks a value that is converted to the subtype t.
func (c *checker) fits(e syntax.Expr, t *entity.Type) {
	if v := c.Value(e).Int(); v != nil {
		c.staticExpression(e)
		if allowed, static := rangeOf(t); static && len(between(v, v).minus(allowed)) > 0 {
			c.raises(e, "%s is not in the range of %s", valueImage(t, v), t)
		}
		return
	}
	switch e := syntax.Unparen(e).(type) {
	case *syntax.IfExpr:
		if c.Value(e.Cond) == nil && e.Else != nil {
			c.fits(e.Then, t)
			c.fits(e.Else, t)
		}
	case *syntax.StringLit:
		if length := staticLength(t); length != nil && length.Cmp(big.NewInt(int64(utf8.RuneCountInString(e.Value)))) != 0 {
			c.raises(e, "this string has %d characters where %s are needed", utf8.RuneCountInString(e.Value), length)
		}
	}
}

// staticLength returns that of a one-dimensional array subtype, or nil.
func staticLength(t *entity.Type) *big.Int {
	if t.Class() != entity.Array || len(t.IndexConstraint()) != 1 {
		return nil
	}
	switch values, static := rangeOf(t.IndexConstraint()[0]); {
	case !static:
		return nil
	case len(values) == 0:
		return new(big.Int)
	default:
		return successor(new(big.Int).Sub(values[0].high, values[0].low))
	}
}

// indexes checks an indexing or a slice against static bounds.
func (c *checker) indexes(n *syntax.Apply) {
	t := c.Type(n.Prefix)
	if t.Class() != entity.Array || len(t.IndexConstraint()) != len(n.Args) {
		return
	}
	for i, index := range t.IndexConstraint() {
		c.within(n.Args[i].Value, index, func() string { return "the bounds of " + syntax.Text(n.Prefix) })
	}
}

// constraint checks that a constraint is compatible with its subtype (RM 3.5(8), 3.6.1(7)).
func (c *checker) constraint(n *syntax.SubtypeIndication) {
	mark := c.Type(n.Mark)
	if n.NotNull && !mark.IsAccess() && mark.Class() != entity.InvalidType && mark.Class() != entity.Incomplete {
		c.errorf(n, "only an access subtype can exclude null")
	}
	if mark.IsDiscrete() && n.Range != nil {
		c.within(n.Range, mark, func() string { return "the range of " + mark.String() })
	}
	if mark.Class() == entity.Array && len(mark.IndexTypes()) == len(n.Composite) {
		for i, index := range mark.IndexTypes() {
			c.withoutPredicate(n.Composite[i].Value, "an index constraint")
			c.within(n.Composite[i].Value, index, func() string { return "the range of " + index.String() })
		}
	}
}

func (c *checker) within(choice syntax.Expr, t *entity.Type, what func() string) {
	values, _ := c.choiceValues(choice)
	if len(values) == 0 {
		return
	}
	if allowed, static := rangeOf(t); static && len(values.minus(allowed)) > 0 {
		c.raises(choice, "%s is outside %s", image(t, values.minus(allowed)), what())
	}
}

// selection checks that static discriminants do not rule out a component (RM 4.1.3(15)).
func (c *checker) selection(n *syntax.Selected) {
	t := c.Type(n.Prefix)
	if c.Form(n) != entity.Selection || t.Class() != entity.Record || t.DiscriminantConstraint() == nil {
		return
	}
	for _, step := range c.Entity(n).Variants {
		i := slices.Index(t.Discriminants(), step.Discriminant)
		if i < 0 || c.Value(t.DiscriminantConstraint()[i]) == nil {
			continue
		}
		v := c.Value(t.DiscriminantConstraint()[i]).Int()
		chosen := slices.IndexFunc(step.Part.Variants, func(variant *syntax.Variant) bool {
			covered, _ := c.among(variant.Choices, between(v, v))
			return len(covered) > 0
		})
		if chosen >= 0 && step.Part.Variants[chosen] != step.Variant {
			c.raises(n, "%s has no component %q when %s is %s",
				syntax.Text(n.Prefix), n.Selector.Name, step.Discriminant.Name, valueImage(step.Discriminant.Type, v))
		}
	}
}

// nullAggregate checks that each index has a value before its first, to be the upper bound (RM 4.3.3(30.1)).
func (c *checker) nullAggregate(n *syntax.Aggregate, t *entity.Type) {
	if t.IndexConstraint() != nil || t.Def.First.FixedLower != nil || t.FixedLower != nil {
		return
	}
	for _, index := range t.IndexTypes() {
		first, base := index.Bounds().LowValue.Int(), index.Base().Bounds().LowValue.Int()
		if index.Class() != entity.Signed && first != nil && base != nil && first.Cmp(base) == 0 {
			c.raises(n, "%s has no value before its first to bound an empty array", index)
		}
	}
}

// staticPart checks the types within a static expression, whose parts may be out of range or never evaluated.
func (c *checker) staticPart(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Attribute:
		c.attribute(n)
	case *syntax.Apply:
		if c.Form(n) == entity.Conversion {
			c.relatedTypes(n)
		}
	}
	return true
}
