package resolve

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (c *checker) readIdent(id *syntax.Ident) []meaning {
	all := c.lookup(id.Key)
	if len(all) == 0 {
		c.undefined(id)
		return c.invalid()
	}
	if i := slices.IndexFunc(all, func(f found) bool { return !overloads(f.entity) }); i >= 0 && len(all) > 1 {
		clash := all[i].entity
		if all = c.runTimeChoice(c.guidedAt(id, all)); len(all) > 1 {
			other := all[slices.IndexFunc(all, func(f found) bool { return f.entity != clash })].entity
			c.report(id, Ambiguous, "use clauses make both %s and %s visible, so neither is", quoted(clash.FullName()), quoted(other.FullName()))
			return c.invalid()
		}
	}
	return c.named(id, all)
}

// runTimeChoice picks the subtype among declarations that use clauses make clash. GNAT does so for its run-time library, which relies on it.
func (c *checker) runTimeChoice(all []found) []found {
	i := slices.IndexFunc(all, func(f found) bool { return f.entity.Kind == entity.TypeName })
	if i < 0 || !isRunTimeUnit(unitName(c.key)) {
		return all
	}
	return all[i : i+1]
}

// guidedAt keeps, in an instance, the declarations that match what the name denoted in the generic unit.
func (c *checker) guidedAt(name syntax.Expr, all []found) []found {
	if guide := c.guide(name); guide != nil {
		return guided(all, guide.Entity)
	}
	return all
}

// named returns the meanings of a direct or expanded name.
func (c *checker) named(name syntax.Expr, all []found) []meaning {
	if len(all) > 0 && all[0].entity.Kind == entity.Invalid {
		c.useInvalid(name, all[0].entity)
		return c.invalid()
	}
	return c.meaningsOf(c.guidedAt(name, all))
}

func (c *checker) meaningsOf(all []found) []meaning {
	meanings := c.scratch.meanings.Make(len(all))
	for i, f := range all {
		e := f.entity
		m := meaning{form: entity.Named, entity: e, rank: f.rank, literal: e.Kind == entity.Number}
		if e.Kind >= entity.Variable && e.Kind <= entity.Literal && e.Type != nil {
			m.typ = c.full(e.Type)
		}
		if e.Kind == entity.TypeName {
			m.form = entity.Subtype
		}
		if m.isInvalid() && e.Ident != nil {
			m.entity = nil
		}
		meanings[i] = m
	}
	return meanings
}

// denote records that a name denotes e.
func (c *checker) denote(name syntax.Expr, e *entity.Entity) {
	if e == nil {
		return
	}
	n := c.note(name)
	n.Form, n.Entity = entity.Named, e
	if selected, ok := name.(*syntax.Selected); ok {
		c.note(selected.Selector).Entity = e
	}
	if e.Broken {
		c.useInvalid(name, e)
	}
}

// entityName resolves a name that must denote an entity that passes the test.
func (c *checker) entityName(name syntax.Expr, what string, test func(*entity.Entity) bool) *entity.Entity {
	all := c.denotations(name)
	for _, m := range all {
		if m.entity != nil && test(m.entity) {
			c.commitView(name, m)
			return m.entity
		}
	}
	switch m := all[0]; {
	case m.isInvalid():
		c.fault()
	case m.entity != nil:
		c.report(name, WrongType, "%s is %s, not %s", quoted(m.entity.Name), kindNames[m.entity.Kind], what)
	default:
		c.report(name, WrongType, "the name of %s is expected here", what)
	}
	return c.std.invalidEntity
}

// enclosingScope returns the package or enclosing construct that the prefix of an expanded name denotes, or nil (RM 4.1.3(4)).
func (c *checker) enclosingScope(prefix syntax.Expr, key string) *entity.Entity {
	var best *entity.Entity
	for _, m := range c.denotations(prefix) {
		e := m.entity
		if e == nil || m.form != entity.Named && m.form != entity.Subtype {
			continue
		}
		if e.Kind == entity.Variable && e.Type.Def.Anonymous && isConcurrent(e.Type) {
			e = e.Type.Def.Entity
		}
		switch {
		case e.Kind == entity.Package:
			return e
		case c.frameOf(e) == nil || e.Kind == entity.TypeName && (!isConcurrent(e.Type) || c.frameOf(e).self != nil):
		case best == nil && len(c.selectable(e, key)) > 0:
			best = e
		}
	}
	return best
}

func (c *checker) readSelected(e *syntax.Selected) []meaning {
	key := e.Selector.Key
	if scope := c.enclosingScope(e.Prefix, key); scope != nil {
		all := c.selectable(scope, key)
		if len(all) == 0 {
			c.notDeclaredIn(scope, e.Selector)
			return c.invalid()
		}
		c.denote(e.Prefix, scope)
		return c.named(e, all)
	}
	var all []meaning
	types := c.prefixTypes(e.Prefix)
	for _, t := range types {
		if isInvalid(t) {
			return c.invalid()
		}
		all = append(all, c.selections(e, t)...)
	}
	if len(all) == 0 {
		c.noComponent(e, types)
		return c.invalid()
	}
	return all
}

func (c *checker) noComponent(e *syntax.Selected, types []*entity.Type) {
	name := e.Selector
	if len(types) == 0 {
		c.report(e.Prefix, WrongType, "%s has no components", describe(c.values(e.Prefix)))
		return
	}
	t, _ := c.dereferenced(types[0])
	members := slices.Concat(t.Discriminants(), t.Components())
	if slices.ContainsFunc(members, func(m *entity.Entity) bool { return m.Key == name.Key }) {
		c.report(name, UnknownName, "component %s of %s is private", quoted(name.Name), typeName(t))
	} else if !isInvalid(t) {
		c.report(name, UnknownName, "%s has no component %s%s", typeName(t), quoted(name.Name), suggestion(name.Key, members))
	}
}

// dereferenced returns the type that a prefix of type t has after any implicit dereference (RM 4.1(9)).
func (c *checker) dereferenced(t *entity.Type) (*entity.Type, bool) {
	if c.class(t) == entity.Access {
		return c.full(c.full(t).Designated()), true
	}
	return c.full(t), false
}

// selections returns the meanings of a selected component whose prefix has the given type.
func (c *checker) selections(e *syntax.Selected, prefix *entity.Type) []meaning {
	t, deref := c.dereferenced(prefix)
	key := e.Selector.Key
	guide := c.guide(e)
	if member := c.component(t, key); member != nil && (guide == nil || guide.Entity == nil || !guide.Entity.IsSubprogram()) {
		return c.only(meaning{form: entity.Selection, entity: member, typ: c.full(member.Type), prefix: prefix, deref: deref})
	}
	var all []meaning
	for _, member := range c.members(t, key) {
		all = append(all, meaning{form: entity.Selection, entity: member, prefix: prefix, deref: deref})
	}
	if all == nil && (t.IsTagged() || c.extensions) {
		return c.prefixedViews(prefix, key)
	}
	return all
}

// prefixedViews returns the subprograms called key that can take a value of this type as their prefix (RM 4.1.3(9.2)).
func (c *checker) prefixedViews(prefix *entity.Type, key string) []meaning {
	t, deref := c.dereferenced(prefix)
	var all []meaning
	add := func(e *entity.Entity, rank int) {
		if len(e.Params) == 0 || slices.ContainsFunc(all, func(m meaning) bool { return m.entity == e }) {
			return
		}
		first, byAccess := e.Params[0].Type, false
		if isAnonymousAccess(first) && first.Class() == entity.Access {
			first, byAccess = first.Designated(), true
		}
		if c.covers(first, t) {
			all = append(all, meaning{entity: e, rank: rank, prefix: prefix, deref: deref && !byAccess, prefixed: true})
		}
	}
	for _, e := range specific(t).Def.Primitives {
		if e.Key == key && (c.site != nil || c.primitiveVisible(e)) {
			add(e, 0)
		}
	}
	for _, e := range c.declaredWithAncestors(t, key) {
		add(e, 1)
	}
	return all
}

func (c *checker) readDeref(e *syntax.Deref) []meaning {
	var all []meaning
	for _, t := range c.prefixTypes(e.Prefix) {
		switch c.class(t) {
		case entity.InvalidType:
			return c.invalid()
		case entity.Access:
			all = append(all, meaning{typ: c.full(t.Designated()), prefix: t})
		case entity.AccessSubprogram:
			all = append(all, meaning{entity: t.Profile(), prefix: t, indirect: true})
		}
	}
	if len(all) == 0 {
		c.report(e.Prefix, WrongType, "only an access value can be dereferenced, not %s", describe(c.values(e.Prefix)))
		return c.invalid()
	}
	return all
}

// commitPrefix resolves the prefix that m was found with.
func (c *checker) commitPrefix(prefix syntax.Expr, m *meaning) *entity.Type {
	t := c.expectDescribed(prefix, m.prefix.SameType, func() string { return typeName(m.prefix) })
	if m.deref {
		c.note(prefix).Dereferenced = true
		t, _ = c.dereferenced(t)
	}
	return t
}

// commitView records what a name denotes, without calling it.
func (c *checker) commitView(name syntax.Expr, m meaning) {
	switch name := name.(type) {
	case *syntax.Selected:
		if m.prefix != nil {
			c.commitPrefix(name.Prefix, &m)
		}
	case *syntax.Deref:
		c.commitPrefix(name.Prefix, &m)
		return
	case *syntax.Apply:
		if m.form == entity.Indexing && m.inner != nil { // a member of an entry family
			c.commitView(name.Prefix, *m.inner)
			c.expect(name.Args[0].Value, m.entity.Family)
		}
	}
	c.denote(name, m.entity)
	n := c.note(name)
	if n.Form = m.form; m.typ != nil {
		n.Type = m.typ
	}
}
