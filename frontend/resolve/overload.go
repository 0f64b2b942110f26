package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// Overloading is resolved in two passes (RM 8.6). Going up, each construct
// lists its possible meanings, given those of its parts; the lists are
// remembered, so each node is read once. Going down, the context picks one
// meaning, which is committed: the node gets its note, and its parts are
// resolved in turn with the types that this meaning expects of them.
//
// Some constructs, such as aggregates and string literals, take their type
// from the context. Their meaning has a test in place of a type.

// meaning is one interpretation of a name or expression.
type meaning struct {
	form   entity.Form
	entity *entity.Entity
	typ    *entity.Type // of a value, or the subtype denoted; nil for anything else
	rank   int          // see found

	fits func(*entity.Type) bool // for a value that takes its type from the context; typ is then a default, or nil
	what string                  // describes such a value

	prefix      *entity.Type // the type of the prefix, where that is a value
	inner       *meaning     // the view that is called, or the reference object that is dereferenced
	actuals     []syntax.Expr
	left, right *entity.Type // the operand types of a predefined operator; left is nil if it is unary

	deref     bool // the prefix is implicitly dereferenced
	prefixed  bool // a prefixed view (RM 4.1.3(9.2))
	indirect  bool // a view of a subprogram through an access value
	applied   bool // a call whose node is the Apply around the name of the view
	reference bool // a generalized reference (RM 4.1.5)
	literal   bool // may be a user-defined literal (RM 4.2.1)
	variable  bool // a generalized indexing through Variable_Indexing
}

func (m *meaning) isInvalid() bool { return m.typ != nil && m.fits == nil && isInvalid(m.typ) }

func (m *meaning) isValue() bool { return m.fits != nil || m.typ != nil && m.form != entity.Subtype }

func (m *meaning) isCallable() bool {
	return m.typ == nil && m.entity != nil && m.entity.IsSubprogram() && m.form != entity.Called
}

// formals returns the parameters that a call on this view supplies.
func (m *meaning) formals() []*entity.Entity {
	if m.prefixed {
		return m.entity.Params[1:]
	}
	return m.entity.Params
}

func (c *checker) invalid() []meaning { return []meaning{{typ: c.std.invalid}} }

// denotations returns all that e could mean, with subprograms not yet called.
func (c *checker) denotations(e syntax.Expr) []meaning { return c.reading(e).denotations }

// possibleValues returns the values that e could be, if any.
func (c *checker) possibleValues(e syntax.Expr) []meaning {
	r := c.reading(e)
	if r.values != nil {
		return r.values
	}
	for i := range r.denotations {
		m := &r.denotations[i]
		switch {
		case len(r.denotations) == 1 && m.isValue():
			r.values = slices.Clip(r.denotations) // the usual case needs no copy
		case m.isValue() || m.isInvalid():
			r.values = append(r.values, *m)
		case m.isCallable() && m.entity.Type != nil:
			if actuals, ok := c.match(m, nil); ok {
				r.values = append(r.values, called(m, actuals, false))
			}
		case m.form == entity.Subtype && c.hasCurrentInstance(m.entity):
			r.values = append(r.values, meaning{form: entity.CurrentInstance, entity: m.entity, typ: m.typ})
		}
	}
	for i := range r.values {
		m := &r.values[i]
		if d := c.referenceDiscriminant(m.typ); d != nil && m.fits == nil {
			r.values = append(r.values, meaning{form: m.form, typ: c.full(d.Type.Designated()), inner: m, reference: true, variable: m.variable})
		}
	}
	return r.values
}

// values returns the values that e could be. It reports an error if there are none.
func (c *checker) values(e syntax.Expr) []meaning {
	if all := c.possibleValues(e); all != nil {
		return all
	}
	r := c.reading(e)
	switch m := r.denotations[0]; {
	case m.isCallable() && m.entity.Type != nil:
		c.report(e, WrongType, "a call of %s needs arguments", signature(m.entity))
	case m.entity != nil:
		c.report(e, WrongType, "%s is %s, not a value", quoted(m.entity.Name), kindNames[m.entity.Kind])
	default:
		c.report(e, WrongType, "a value is expected here")
	}
	r.values = c.invalid()
	return r.values
}

func (c *checker) hasCurrentInstance(e *entity.Entity) bool {
	return e != nil && c.frameOf(e) != nil
}

// referenceDiscriminant returns the discriminant that Implicit_Dereference names, or nil.
func (c *checker) referenceDiscriminant(t *entity.Type) *entity.Entity {
	if t == nil || len(t.Discriminants()) == 0 {
		return nil
	}
	if a, _ := t.Aspect("implicit_dereference"); a != nil {
		if d := c.component(t, syntax.DottedKey(a.Value)); d != nil && d.Type.Class() == entity.Access {
			return d
		}
	}
	return nil
}

// fitsType reports whether a value can stand where want is expected.
func (c *checker) fitsType(m *meaning, want *entity.Type) bool {
	if m.fits != nil {
		return isInvalid(want) || m.fits(c.full(want))
	}
	return c.covers(want, m.typ) || m.literal && c.literalFunction(want, m.typ) != nil
}

// accepts reports whether e has a meaning that can stand where want is expected.
func (c *checker) accepts(want *entity.Type, e syntax.Expr) bool {
	all := c.values(e)
	for i := range all {
		if c.fitsType(&all[i], want) {
			return true
		}
	}
	return false
}

// expect resolves e as a value of want's type, and returns its own subtype.
func (c *checker) expect(e syntax.Expr, want *entity.Type) *entity.Type {
	defer func(updating bool) { c.updating = updating }(c.updating)
	c.updating = false
	return c.resolve(e, want)
}

// resolve is expect for what may be wanted as a variable.
func (c *checker) resolve(e syntax.Expr, want *entity.Type) *entity.Type {
	want = c.full(want)
	all := c.values(e)
	if isInvalid(want) || all[0].isInvalid() {
		return c.giveUp(e)
	}
	fitting := keep(all, func(m *meaning) bool { return c.fitsType(m, want) })
	if m := c.asAddress(want, all); len(fitting) == 0 && m != nil {
		c.note(e).Expected = want
		if m.literal = false; isUniversal(m.typ) {
			return c.commit(e, *m, want)
		}
		return c.commit(e, *m, m.typ)
	}
	if len(fitting) == 0 {
		c.report(e, WrongType, "expected %s, found %s", typeName(want), describe(all))
		return c.giveUp(e)
	}
	c.note(e).Expected = want
	return c.commit(e, c.choose(e, fitting, want), want)
}

// asAddress returns the meaning that Allow_Integer_Address converts from an integer to an address, or the reverse; or nil.
func (c *checker) asAddress(want *entity.Type, all []meaning) *meaning {
	if !c.integerAddresses {
		return nil
	}
	for _, m := range all {
		if m.fits == nil && (isAddress(want) && c.isInteger(m.typ) || c.isInteger(want) && isAddress(m.typ)) {
			return &m
		}
	}
	return nil
}

func isAddress(t *entity.Type) bool {
	return t.Def.Entity != nil && t.Def.Entity.ID() == "system.address"
}

// expectClass resolves e as a value of any type that passes the test.
func (c *checker) expectClass(e syntax.Expr, test func(*entity.Type) bool, what string) *entity.Type {
	return c.expectDescribed(e, test, func() string { return what })
}

// expectDescribed is expectClass for a description that takes time to make.
func (c *checker) expectDescribed(e syntax.Expr, test func(*entity.Type) bool, what func() string) *entity.Type {
	all := c.values(e)
	if all[0].isInvalid() {
		return c.giveUp(e)
	}
	fitting := keep(all, func(m *meaning) bool { return m.typ != nil && test(m.typ) })
	if len(fitting) == 0 {
		c.report(e, WrongType, "expected %s, found %s", what(), describe(all))
		return c.giveUp(e)
	}
	m := c.choose(e, fitting, nil)
	return c.commit(e, m, m.typ)
}

// expectAny resolves e without help from its context.
func (c *checker) expectAny(e syntax.Expr) *entity.Type {
	return c.expectClass(e, func(*entity.Type) bool { return true }, "a value whose type is clear without a context")
}

// condition resolves an expression of any Boolean type.
func (c *checker) condition(e syntax.Expr) {
	if c.accepts(c.std.Boolean, e) {
		c.expect(e, c.std.Boolean)
	} else {
		c.expectClass(e, c.isBoolean, "a Boolean value")
	}
}

func (c *checker) giveUp(e syntax.Expr) *entity.Type {
	c.useInvalid(e, c.std.invalidEntity)
	c.guessNames(e)
	c.note(e).Type = c.std.invalid
	return c.std.invalid
}

// keep returns the meanings that pass a test. The result may be all itself.
func keep(all []meaning, test func(*meaning) bool) []meaning {
	if len(all) == 1 && test(&all[0]) {
		return all
	}
	var kept []meaning
	for i := range all {
		if test(&all[i]) {
			kept = append(kept, all[i])
		}
	}
	return kept
}

// prefer is keep, unless that would leave nothing.
func prefer(all []meaning, test func(*meaning) bool) []meaning {
	if len(all) > 1 {
		if kept := keep(all, test); kept != nil {
			return kept
		}
	}
	return all
}

// choose picks one of the acceptable meanings of e. With a nil want, the context takes a class of types.
func (c *checker) choose(e syntax.Expr, all []meaning, want *entity.Type) meaning {
	if len(all) == 1 {
		return all[0]
	}
	all = prefer(all, func(m *meaning) bool { return m.fits == nil })
	all = c.unhidden(all)
	all = prefer(all, func(m *meaning) bool { // RM 6.4(8)
		return m.entity == nil || !m.entity.Abstract || m.entity.Controlling != nil
	})
	if want != nil && !isUniversal(want) { // a root operator's result is not implicitly converted
		all = prefer(all, func(m *meaning) bool { return m.typ == nil || !isUniversal(m.typ) })
	}
	all = prefer(all, func(m *meaning) bool {
		return m.right != nil && isUniversal(m.right) || m.typ != nil && isUniversal(m.typ)
	}) // RM 8.6(29)
	all = prefer(all, func(m *meaning) bool { return m.right == nil || c.operatorVisible(m.operandType()) })
	all = prefer(all, func(m *meaning) bool { return m.reference })
	all = prefer(all, func(m *meaning) bool { return m.form != entity.GeneralizedIndexing || m.variable == c.updating })
	if len(all) > 1 && c.site == nil && !c.interchangeable(all) {
		c.ambiguous(e, all)
	}
	return all[0]
}

// interchangeable reports whether it does not matter which meaning is taken, or an earlier error is the cause.
func (c *checker) interchangeable(all []meaning) bool {
	first := &all[0]
	for i := range all {
		if e := all[i].entity; e != nil && e.IsSubprogram() && hasInvalidProfile(e) {
			return true
		}
	}
	return !slices.ContainsFunc(all[1:], func(m meaning) bool {
		if first.right != nil && m.right != nil {
			return !c.covers(first.right, m.right) && !c.covers(m.right, first.right)
		}
		if first.entity == m.entity && (m.entity != nil || first.typ.IsAccess() && c.covers(first.typ, m.typ)) {
			return false
		}
		return first.entity == nil || m.entity == nil || !first.entity.Inherited && !first.prefixed || first.entity.Ultimate() != m.entity.Ultimate()
	})
}

// unhidden removes the meanings whose declarations are hidden by a homograph (RM 8.3).
func (c *checker) unhidden(all []meaning) []meaning {
	return prefer(all, func(m *meaning) bool {
		return !slices.ContainsFunc(all, func(other meaning) bool { return c.hides(&other, m) })
	})
}

func (c *checker) hides(a, b *meaning) bool {
	switch x, y := a.isPredefined(), b.isPredefined(); {
	case x && y:
		return false
	case x:
		return c.matchesOperator(b, a) && !c.outranksPredefined(b, a)
	case y:
		return c.matchesOperator(a, b) && c.outranksPredefined(a, b)
	case a.entity == nil || b.entity == nil || a.entity == b.entity || !a.entity.IsOverloadable() || !b.entity.IsOverloadable():
		return false
	case !c.typeConformant(a.entity, b.entity):
		return false
	case a.rank != b.rank:
		return a.rank < b.rank
	case a.entity.Inherited && b.entity.Inherited:
		return b.entity.Abstract && !a.entity.Abstract
	}
	return b.entity.Inherited || b.entity.Negation && !a.entity.Negation && !a.entity.Inherited
}

func (c *checker) ambiguous(at syntax.Node, all []meaning) {
	name := func(m meaning) string {
		switch {
		case m.right != nil:
			return "the predefined operator of " + typeName(m.operandType())
		case m.entity != nil && m.entity.IsOverloadable():
			return signature(m.entity)
		}
		return describe([]meaning{m})
	}
	c.report(at, Ambiguous, "this is ambiguous: it could be %s or %s", name(all[0]), name(all[1]))
}

// candidateTypes returns the distinct types that any of the expressions could have on its own.
func (c *checker) candidateTypes(exprs ...syntax.Expr) []*entity.Type {
	types := c.scratch.types.Make(2)[:0]
	for _, e := range exprs {
		all := c.values(e)
		for i := range all {
			if m := &all[i]; m.fits == nil && !slices.ContainsFunc(types, m.typ.SameType) {
				types = append(types, m.typ)
			}
		}
	}
	return types
}

// prefixTypes returns the types that a prefix could have. GNAT lets X'Unrestricted_Access be one.
func (c *checker) prefixTypes(prefix syntax.Expr) []*entity.Type {
	if _, attribute := prefix.(*syntax.Attribute); attribute {
		if all := c.values(prefix); len(all) == 1 && all[0].typ != nil {
			return []*entity.Type{all[0].typ}
		}
	}
	return c.candidateTypes(prefix)
}

// commonTypes returns the types that pass the test and that all the expressions can have.
// If none of them has a type of its own, it tries their defaults.
func (c *checker) commonTypes(exprs []syntax.Expr, test func(*entity.Type) bool) []*entity.Type {
	types := c.candidateTypes(exprs...)
	if slices.ContainsFunc(types, isInvalid) {
		return []*entity.Type{c.std.invalid}
	}
	for _, e := range exprs {
		if m := c.values(e)[0]; len(types) == 0 && m.typ != nil {
			types = append(types, m.typ)
		}
	}
	return slices.DeleteFunc(types, func(t *entity.Type) bool {
		return !test(t) || slices.ContainsFunc(exprs, func(e syntax.Expr) bool { return !c.accepts(t, e) })
	})
}

func anyType(*entity.Type) bool { return true }
