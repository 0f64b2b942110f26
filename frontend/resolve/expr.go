package resolve

import (
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// read is the first pass over one node.
func (c *checker) read(e syntax.Expr, r *reading) []meaning {
	switch e := e.(type) {
	case *syntax.Ident:
		return c.readIdent(e)
	case *syntax.Selected:
		return c.readSelected(e)
	case *syntax.Deref:
		return c.readDeref(e)
	case *syntax.Attribute:
		return c.readAttribute(e, nil)
	case *syntax.Apply:
		return c.readApply(e)
	case *syntax.Unary:
		return c.readUnary(e)
	case *syntax.Binary:
		return c.readBinary(e)
	case *syntax.Qualified:
		return []meaning{{typ: c.subtypeMark(e.Mark)}}
	case *syntax.Paren:
		return c.transparent(e.X)
	case *syntax.Membership, *syntax.Quantified:
		return c.only(meaning{typ: c.std.Boolean})
	case *syntax.IfExpr, *syntax.CaseExpr:
		return c.readConditional(e)
	case *syntax.DeclareExpr:
		return c.readDeclare(e, r)
	case *syntax.Aggregate:
		return c.readAggregate(e)
	case *syntax.Allocator:
		return c.readAllocator(e)
	case *syntax.RaiseExpr:
		return []meaning{{what: "a raise expression", fits: anyType, typ: c.std.Boolean}}
	case *syntax.TargetName:
		if c.assignment != nil {
			return []meaning{{typ: c.typeOf(c.assignment.Target)}}
		}
		c.errorf(e, "@ can only be used in the value of an assignment")
	case *syntax.NumberLit, *syntax.StringLit, *syntax.CharLit, *syntax.NullLit:
		return c.readLiteral(e)
	case *syntax.BadExpr:
		c.report(e, IllegalUnit, "this has a syntax error")
	default:
		c.report(e, WrongType, "a value is expected here")
	}
	return c.invalid()
}

func (c *checker) readDeclare(e *syntax.DeclareExpr, r *reading) []meaning {
	defer c.restore(c.place)
	c.openBlock(e)
	c.scratch.pinned++
	c.declarations(e.Decls)
	c.scratch.pinned--
	inside := c.place
	r.inside = &inside
	return c.transparent(e.Body)
}

// transparent returns the meanings of a construct that has the type of e.
func (c *checker) transparent(e syntax.Expr) []meaning {
	all := c.noMeanings()
	for _, m := range c.values(e) {
		if m.fits != nil || !slices.ContainsFunc(all, func(other meaning) bool { return other.fits == nil && other.typ.SameType(m.typ) }) {
			all = append(all, meaning{typ: m.typ, fits: m.fits, what: m.what, literal: m.literal})
		}
	}
	return all
}

// commit is the second pass over one node. The context expects want, or has taken m's own type.
func (c *checker) commit(e syntax.Expr, m meaning, want *entity.Type) *entity.Type {
	if m.reference {
		c.commit(e, *m.inner, m.inner.typ)
		c.note(e).Dereferenced = true
		return m.typ
	}
	t := m.typ
	switch {
	case m.fits != nil:
		t = want
	case isUniversal(t):
		t = want.Base()
	}
	n := c.note(e)
	if m.form == entity.Called || m.form == entity.GeneralizedIndexing {
		c.commitCall(e, m)
		t = c.full(t)
	} else {
		n.Form = m.form
		t = c.commitParts(e, m, t, want)
	}
	n.Type = t
	if n.Form != entity.UserLiteral {
		n.Value = c.fold(e, nil)
	}
	return t
}

// commitParts resolves what is below e, which is no call. It returns the subtype of e, by default t.
func (c *checker) commitParts(e syntax.Expr, m meaning, t, want *entity.Type) *entity.Type {
	switch e := e.(type) {
	case *syntax.Ident, *syntax.Selected, *syntax.Deref:
		c.commitView(e, m)
		c.commitLiteral(e, m, want)
	case *syntax.NumberLit, *syntax.StringLit:
		c.commitLiteral(e, m, want)
	case *syntax.CharLit:
		c.note(e).Entity = characterLiteral(t, e.Value)
	case *syntax.Apply:
		if own := c.commitApply(e, m, want); m.form != entity.AttributeCall || !isUniversal(own) {
			return own
		}
	case *syntax.Attribute:
		if own := c.commitAttribute(e, m, want); !isUniversal(own) {
			return own
		}
	case *syntax.Unary:
		_, _, t = c.commitOperation(e, string(e.Op), m, want, nil, e.X)
	case *syntax.Binary:
		_, _, t = c.commitOperation(e, string(e.Op), m, want, e.X, e.Y)
	case *syntax.Qualified:
		c.expect(e.Operand, t)
	case *syntax.Paren:
		return c.resolveAs(e.X, m, want)
	case *syntax.DeclareExpr:
		c.at(*c.reading(e).inside, func() { t = c.resolveAs(e.Body, m, want) })
	case *syntax.Membership:
		c.membership(e)
	case *syntax.Quantified:
		defer c.restore(c.place)
		c.openBlock(e)
		c.iterator(e.Iterator, nil)
		c.condition(e.Predicate)
	case *syntax.IfExpr, *syntax.CaseExpr:
		return c.commitConditional(e, m, want)
	case *syntax.Aggregate:
		c.aggregate(e, t)
	case *syntax.RaiseExpr:
		c.raise(e.Exception, e.Message)
	case *syntax.TargetName:
		c.note(e).Detail = c.assignment
	}
	return t
}

// resolveAs resolves an expression whose enclosing construct has the meaning m.
func (c *checker) resolveAs(e syntax.Expr, m meaning, want *entity.Type) *entity.Type {
	if m.fits == nil && !isUniversal(m.typ) && !m.typ.SameType(want) {
		t := c.resolve(e, m.typ)
		c.note(e).Expected = want
		return t
	}
	return c.resolve(e, want)
}

// typeOf returns the subtype of a resolved expression, after any generalized reference.
func (c *checker) typeOf(e syntax.Expr) *entity.Type {
	n := c.note(e)
	if n.Type == nil {
		return c.std.invalid
	}
	if d := c.referenceDiscriminant(n.Type); d != nil && n.Dereferenced {
		return c.full(d.Type.Designated())
	}
	return n.Type
}

func (c *checker) readLiteral(e syntax.Expr) []meaning {
	switch e := e.(type) {
	case *syntax.NumberLit:
		if e.Real {
			return []meaning{{typ: c.std.UniversalReal, literal: true}}
		}
		return c.only(meaning{typ: c.std.UniversalInteger, literal: true})
	case *syntax.StringLit:
		return []meaning{{what: "a string literal", typ: c.std.String, fits: func(t *entity.Type) bool {
			return c.isString(t) || c.literalFunction(t, c.std.String) != nil
		}}}
	case *syntax.CharLit:
		return []meaning{{what: "a character literal", typ: c.std.Character, fits: func(t *entity.Type) bool {
			return c.isOpen(t) && characterValue(t, e.Value) != nil
		}}}
	}
	return []meaning{{what: "null", fits: c.isAccess}}
}

func characterLiteral(t *entity.Type, r rune) *entity.Entity {
	for _, e := range t.Literals() {
		if e.Key == "'"+string(r)+"'" {
			return e
		}
	}
	return nil
}

// characterValue returns the position of a character in t, or nil if t does not have it.
func characterValue(t *entity.Type, r rune) *constant.Value {
	if e := characterLiteral(t, r); e != nil {
		return e.Value
	}
	if t.IsCharacter() && t.Literals() == nil && int64(r) <= t.Root().Base.Range.HighValue.Int().Int64() {
		return constant.MakeInt64(int64(r))
	}
	return nil
}

// literalFunction returns the function that gives t literals like those of the given type, or nil (RM 4.2.1).
func (c *checker) literalFunction(t, like *entity.Type) *entity.Entity {
	name := "string_literal"
	switch like {
	case c.std.UniversalInteger:
		name = "integer_literal"
	case c.std.UniversalReal:
		name = "real_literal"
	}
	a, owner := c.full(t).Aspect(name)
	if a == nil {
		return nil
	}
	for _, e := range c.declaredWithAncestors(owner.Type, simpleKey(a.Value)) {
		if len(e.Params) == 1 && e.Type != nil && c.same(e.Type, owner.Type) && e.Params[0].Type.Class() == entity.Array {
			return e
		}
	}
	return nil
}

// commitLiteral checks the characters of a string, and finds whether a literal or named number is user-defined.
func (c *checker) commitLiteral(e syntax.Expr, m meaning, want *entity.Type) {
	text, isString := e.(*syntax.StringLit)
	switch {
	case isString && c.isString(want):
		for _, r := range text.Value {
			if characterValue(want.Component(), r) == nil {
				c.breach(e, "%s has no character '%c'", typeName(want.Component()), r)
				return
			}
		}
	case isString || m.literal && !c.covers(want, m.typ):
		n := c.note(e)
		n.Value = c.fold(e, nil)
		n.Form, n.Entity = entity.UserLiteral, c.literalFunction(want, m.typ)
	}
}

// branches returns the dependent expressions of an if or case expression.
func branches(e syntax.Expr) []syntax.Expr {
	if e, ok := e.(*syntax.IfExpr); ok {
		if e.Else == nil {
			return []syntax.Expr{e.Then}
		}
		return []syntax.Expr{e.Then, e.Else}
	}
	var all []syntax.Expr
	for _, a := range e.(*syntax.CaseExpr).Alternatives {
		all = append(all, a.Value)
	}
	return all
}

func (c *checker) readConditional(e syntax.Expr) []meaning {
	parts := branches(e)
	types := c.candidateTypes(parts...)
	if slices.ContainsFunc(types, isInvalid) {
		return c.invalid()
	}
	known := map[*entity.Definition]bool{}
	fits := func(t *entity.Type) bool {
		if _, seen := known[t.Def]; !seen {
			known[t.Def] = !slices.ContainsFunc(parts, func(part syntax.Expr) bool { return !c.accepts(t, part) })
		}
		return known[t.Def]
	}
	var all []meaning
	for _, t := range types {
		if fits(t) {
			all = append(all, meaning{typ: t.Base()})
		}
	}
	open := meaning{what: "a conditional expression whose branches have other types", fits: fits}
	if t := c.values(parts[0])[0].typ; len(all) == 0 && t != nil && fits(t) {
		open.typ = t
	}
	return append(all, open)
}

func (c *checker) commitConditional(e syntax.Expr, m meaning, want *entity.Type) *entity.Type {
	if m.fits == nil && !isUniversal(m.typ) && !m.typ.SameType(want) && !want.IsClassWide() {
		want = m.typ
	}
	switch e := e.(type) {
	case *syntax.IfExpr:
		c.condition(e.Cond)
		if e.Else == nil && !want.IsBoolean() {
			c.errorf(e, "an if expression that is not Boolean needs an else")
		}
	case *syntax.CaseExpr:
		t := c.selector(e.Selector)
		for _, a := range e.Alternatives {
			c.choices(a.Choices, t)
		}
	}
	for _, part := range branches(e) {
		c.resolve(part, want)
	}
	return want
}

func (c *checker) readAllocator(e *syntax.Allocator) []meaning {
	var t *entity.Type
	if _, initialized := e.Subject.(*syntax.Qualified); initialized {
		t = c.expectAny(e.Subject)
	} else if t = c.subtype(e.Subject); !c.isDefinite(t) {
		c.breach(e.Subject, "%s is unconstrained, so the allocator needs a constraint or an initial value", quoted(t.String()))
	}
	if e.Subpool != nil {
		c.expectAny(e.Subpool)
	}
	return []meaning{{what: "an allocator", typ: anonymousAccess(e, t), fits: func(access *entity.Type) bool {
		return c.class(access) == entity.Access && c.covers(access.Designated(), t)
	}}}
}

// membership resolves a membership test (RM 4.5.2(3)).
func (c *checker) membership(e *syntax.Membership) {
	tested := c.testedType(e)
	switch {
	case tested.IsTagged() || tested.IsAccess():
		if c.accepts(tested, e.X) {
			c.resolve(e.X, tested.Base())
		} else {
			c.expectAny(e.X)
		}
	case slices.ContainsFunc(c.candidateTypes(e.X), isUniversal) && tested.IsScalar():
		c.expectClass(e.X, isUniversal, "a number") // it need not belong to the base range
	default:
		c.resolve(e.X, tested.Base())
	}
	for _, choice := range e.Choices {
		switch {
		case !c.isRange(choice):
			c.resolve(choice, tested.Base())
		case tested.IsTagged() || tested.IsAccess():
			c.subtypeMark(choice)
		default:
			c.scalarRange(choice, tested)
		}
	}
}

func (c *checker) testedType(e *syntax.Membership) *entity.Type {
	exprs := []syntax.Expr{e.X}
	for _, choice := range e.Choices {
		switch choice := choice.(type) {
		case *syntax.Range:
			exprs = append(exprs, choice.Low, choice.High)
		case *syntax.SubtypeIndication:
			return c.subtypeMark(choice.Mark)
		default:
			if m := c.denotations(choice)[0]; m.form == entity.Subtype {
				return m.typ
			}
			exprs = append(exprs, choice)
		}
	}
	types := c.commonTypes(exprs, anyType)
	if i := slices.IndexFunc(types, isUniversal); i >= 0 {
		return types[i]
	}
	if len(types) == 0 {
		return c.expectAny(e.X) // the choices will say what is wrong
	}
	return types[0]
}
