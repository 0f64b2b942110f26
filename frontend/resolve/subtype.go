package resolve

import (
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (c *checker) denoteSubtype(e syntax.Expr, t *entity.Type) *entity.Type {
	n := c.note(e)
	n.Form, n.Type = entity.Subtype, t
	return t
}

// subtypeMark resolves a name that must denote a subtype.
func (c *checker) subtypeMark(name syntax.Expr) *entity.Type {
	all := c.denotations(name)
	switch m := all[0]; {
	case m.form == entity.Subtype:
		c.commitView(name, m)
		return c.denoteSubtype(name, c.full(m.typ))
	case m.isInvalid():
	case m.entity != nil:
		c.report(name, WrongType, "%s is %s, not a subtype", quoted(m.entity.Name), kindNames[m.entity.Kind])
	default:
		c.report(name, WrongType, "a subtype is expected here")
	}
	return c.denoteSubtype(name, c.std.invalid)
}

// subtype resolves a subtype indication or an anonymous type.
func (c *checker) subtype(e syntax.Expr) *entity.Type {
	switch e := e.(type) {
	case *syntax.ArrayDef:
		t := newType(nil, entity.InvalidType, e)
		t.Def.Anonymous = true
		c.arrayType(t, e)
		return c.denoteSubtype(e, t)
	case *syntax.AccessDef:
		t := newType(nil, entity.InvalidType, e)
		t.Def.Anonymous = true
		c.accessType(t, e)
		return c.denoteSubtype(e, t)
	case *syntax.Apply: // where the grammar cannot tell a constraint from arguments
		return c.denoteSubtype(e, c.constrain(e, &syntax.SubtypeIndication{Mark: e.Prefix, Composite: e.Args}))
	case *syntax.SubtypeIndication:
		return c.denoteSubtype(e, c.constrain(e, e))
	}
	return c.subtypeMark(e)
}

func (c *checker) constrain(at syntax.Expr, e *syntax.SubtypeIndication) *entity.Type {
	mark := c.subtypeMark(e.Mark)
	if isInvalid(mark) {
		return mark
	}
	t := &entity.Type{Def: mark.Def, Node: at, Parent: mark, NotNull: e.NotNull}
	c.accuracy(t, e.Digits, e.Delta)
	switch {
	case e.Range != nil && !c.isScalar(mark):
		c.errorf(e.Range, "only a scalar subtype can have a range constraint")
	case e.Range != nil:
		c.rangeConstraint(t, e.Range)
	case e.Composite != nil:
		c.compositeConstraint(t, mark, e)
	}
	return t
}

// rangeConstraint gives t the range e.
func (c *checker) rangeConstraint(t *entity.Type, e syntax.Expr) {
	r, ok := e.(*syntax.Range)
	if !ok {
		source := c.subtypeMark(e)
		if !c.covers(t, source) {
			c.report(e, WrongType, "expected a range of %s, found one of %s", typeName(t), typeName(source))
		}
		t.Range = &entity.Range{Attribute: e, Owner: t}
		if bounds := source.Bounds(); c.isStaticSubtype(source) {
			t.Range.LowValue, t.Range.HighValue = bounds.LowValue, bounds.HighValue
		}
		return
	}
	c.expect(r.Low, t.Base())
	c.expect(r.High, t.Base())
	t.Range = &entity.Range{
		Low: r.Low, High: r.High, Owner: t,
		LowValue: machineValue(t, c.note(r.Low).Value), HighValue: machineValue(t, c.note(r.High).Value),
	}
	c.denoteSubtype(r, t)
}

func (c *checker) compositeConstraint(t, mark *entity.Type, e *syntax.SubtypeIndication) {
	if c.class(mark) == entity.Access {
		mark = c.full(mark.Designated())
	}
	switch {
	case c.isArray(mark) && mark.IndexConstraint() != nil, mark.DiscriminantConstraint() != nil:
		c.errorf(e.Mark, "%s is already constrained", quoted(mark.String()))
	case c.isArray(mark):
		c.indexConstraint(t, mark.IndexTypes(), e)
	case len(mark.Discriminants()) > 0:
		c.discriminantConstraint(t, mark.Discriminants(), e)
	case !isInvalid(mark):
		c.errorf(e.Mark, "%s has no indexes or discriminants to constrain", quoted(mark.String()))
	}
}

func (c *checker) indexConstraint(t *entity.Type, indexes []*entity.Type, e *syntax.SubtypeIndication) {
	if len(e.Composite) != len(indexes) {
		c.errorf(e.Mark, "%s needs %d index ranges", quoted(t.String()), len(indexes))
		return
	}
	for i, a := range e.Composite {
		if low := fixedLowerBound(a.Value); low != nil {
			c.expect(low, indexes[i])
			setFixedLower(t, len(indexes), i, low)
		} else {
			t.Indexes = append(t.Indexes, c.discreteRange(a.Value, indexes[i]))
		}
	}
	if t.FixedLower != nil {
		if t.Indexes != nil {
			c.breach(e.Mark, "if one index has a fixed lower bound, none can have an upper bound")
		}
		t.Indexes = nil
	}
}

func (c *checker) discriminantConstraint(t *entity.Type, discriminants []*entity.Entity, e *syntax.SubtypeIndication) {
	values := make([]syntax.Expr, len(discriminants))
	give := func(i int, a *syntax.Assoc, at syntax.Node) {
		if i < 0 || i >= len(values) || values[i] != nil {
			c.errorf(at, "this matches no discriminant of %s that still needs a value", quoted(t.String()))
			return
		}
		if !slices.Contains(values, a.Value) {
			c.expect(a.Value, discriminants[i].Type)
		}
		values[i] = a.Value
	}
	faults := c.faults
	for position, a := range e.Composite {
		if len(a.Choices) == 0 {
			give(position, a, a)
		}
		for _, choice := range a.Choices {
			i := slices.IndexFunc(discriminants, func(d *entity.Entity) bool { return d.Key == syntax.DottedKey(choice) })
			if give(i, a, choice); i >= 0 {
				c.denote(choice, discriminants[i])
			}
		}
	}
	switch i := slices.Index(values, nil); {
	case i < 0:
		t.Values = values
	case c.faults == faults:
		c.errorf(e.Mark, "discriminant %s needs a value", quoted(discriminants[i].Name))
	}
}

// isRange reports whether e is a range or a subtype, as opposed to a value.
func (c *checker) isRange(e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.Range, *syntax.SubtypeIndication:
		return true
	case *syntax.Ident, *syntax.Selected, *syntax.Attribute, *syntax.Apply:
		return c.denotations(e)[0].form == entity.Subtype
	}
	return false
}

// discreteRange resolves a range or discrete subtype of type want. With a nil want, the range decides (RM 3.6(18)).
func (c *checker) discreteRange(e syntax.Expr, want *entity.Type) *entity.Type {
	t := c.scalarRange(e, want)
	if !c.isDiscrete(t) && !isInvalid(t) {
		c.report(e, WrongType, "a discrete range is expected here")
		return c.std.invalid
	}
	return t
}

func (c *checker) scalarRange(e syntax.Expr, want *entity.Type) *entity.Type {
	r, explicit := e.(*syntax.Range)
	if !explicit {
		var t *entity.Type
		if _, attribute := e.(*syntax.Apply); attribute {
			t = c.subtypeMark(e)
		} else {
			t = c.subtype(e)
		}
		if want != nil && !c.covers(want, t) && !c.covers(t, want) {
			c.report(e, WrongType, "expected a range of %s, found one of %s", typeName(want), typeName(t))
			return c.std.invalid
		}
		return t
	}
	if want == nil {
		want = c.rangeType(r)
	}
	t := &entity.Type{Def: want.Def, Node: r, Parent: want.Base()}
	c.rangeConstraint(t, r)
	return t
}

// rangeType finds the type of a range from its bounds alone.
func (c *checker) rangeType(r *syntax.Range) *entity.Type {
	types := c.commonTypes([]syntax.Expr{r.Low, r.High}, c.isDiscrete)
	switch {
	case slices.ContainsFunc(types, isUniversal):
		return c.std.Integer
	case len(types) == 0:
		c.report(r, WrongType, "the bounds need one discrete type, but are %s and %s", describe(c.values(r.Low)), describe(c.values(r.High)))
		return c.std.invalid
	case len(types) > 1 && c.site == nil:
		c.report(r, Ambiguous, "this range could be of %s or of %s", typeName(types[0]), typeName(types[1]))
	}
	return types[0]
}

// isStaticSubtype reports whether t is a static scalar subtype (RM 4.9(26)).
func (c *checker) isStaticSubtype(t *entity.Type) bool {
	if !t.IsScalar() || !t.Bounds().IsStatic() {
		return false
	}
	for s := t; s != nil; s = s.Parent {
		if s.Def.Formal || s.Range != nil && !s.Range.IsStatic() {
			return false
		}
		if s.Entity != nil && s.Entity.Aspect("dynamic_predicate") != nil {
			return false
		}
	}
	return true
}

// staticallyMatch reports whether two subtypes of one type may have the same constraint (RM 4.9.1).
// It says no only where their static bounds differ, or just one of them is constrained.
func (c *checker) staticallyMatch(a, b *entity.Type) bool {
	a, b = c.full(a), c.full(b)
	switch {
	case a == b || a.Def != b.Def:
		return true
	case a.IsScalar():
		x, y := a.Bounds(), b.Bounds()
		return !x.IsStatic() || !y.IsStatic() || constant.Compare(x.LowValue, y.LowValue) == 0 && constant.Compare(x.HighValue, y.HighValue) == 0
	case a.Class() == entity.Array:
		return slices.EqualFunc(a.IndexConstraint(), b.IndexConstraint(), c.staticallyMatch)
	}
	return true
}
