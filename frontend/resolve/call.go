package resolve

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// called returns the meaning of a call on a view.
func called(view *meaning, actuals []syntax.Expr, applied bool) meaning {
	return meaning{form: entity.Called, entity: view.entity, typ: view.entity.Type, rank: view.rank, inner: view, actuals: actuals, applied: applied, prefixed: view.prefixed}
}

// associate pairs arguments with formals. On failure it returns the argument at fault, or nil and the formal that lacks one.
func associate(formals []*entity.Entity, args []*syntax.Assoc) (actuals []syntax.Expr, stray *syntax.Assoc, lacking *entity.Entity) {
	actuals = make([]syntax.Expr, len(formals))
	for i, a := range args {
		if len(a.Choices) > 0 {
			key := syntax.DottedKey(a.Choices[0])
			i = slices.IndexFunc(formals, func(p *entity.Entity) bool { return p.Key == key })
		}
		if i < 0 || i >= len(formals) || actuals[i] != nil {
			return nil, a, nil
		}
		actuals[i] = a.Value
	}
	for i, p := range formals {
		if actuals[i] == nil && p.Init == nil {
			return nil, nil, p
		}
	}
	return actuals, nil, nil
}

// match returns the actual for each formal of a view, if the arguments suit it.
func (c *checker) match(view *meaning, args []*syntax.Assoc) ([]syntax.Expr, bool) {
	formals := view.formals()
	if len(args) > len(formals) || view.entity.Family != nil && view.form != entity.Indexing {
		return nil, false
	}
	actuals, _, _ := associate(formals, args)
	for i, actual := range actuals {
		if actual != nil && !c.accepts(formals[i].Type, actual) {
			return nil, false
		}
	}
	return actuals, actuals != nil
}

func (c *checker) readApply(e *syntax.Apply) []meaning {
	if a, ok := e.Prefix.(*syntax.Attribute); ok {
		if c.takesArguments(a) {
			return c.readAttribute(a, e)
		}
		if all := c.readNamedLoopEntry(a, e); all != nil {
			return all
		}
	}
	if slices.ContainsFunc(e.Args, func(a *syntax.Assoc) bool { return a.Iterator != nil || isBox(a.Value) }) {
		c.errorf(e, "these are not the arguments of a call or the indexes of an array")
		return c.invalid()
	}
	if key, scope := c.operatorName(e.Prefix); key != "" {
		return c.readOperatorCall(e, key, scope)
	}
	views := c.denotations(e.Prefix)
	if views[0].isInvalid() {
		return views[:1]
	}
	if m := views[0]; m.form == entity.Subtype && (!c.hasCurrentInstance(m.entity) || !c.isIndexable(m.typ) || len(e.Args) == 1 && !c.isRange(e.Args[0].Value) && c.accepts(m.typ, e.Args[0].Value)) {
		return c.readConversion(e, m.typ)
	}
	all := c.noMeanings()
	for i := range views {
		all = c.applyView(all, &views[i], e)
	}
	if c.possibleValues(e.Prefix) != nil {
		for _, t := range c.candidateTypes(e.Prefix) {
			all = c.applyValue(all, t, e)
		}
	}
	if len(all) == 0 && c.integerAddresses {
		all = c.callsWithAddresses(views, e)
	}
	if len(all) == 0 {
		c.explainApply(e, views)
		return c.invalid()
	}
	if len(all) > 1 && c.hasInvalidArgument(e) {
		return c.invalid()
	}
	return all
}

// callsWithAddresses returns the calls that are legal only by Allow_Integer_Address.
func (c *checker) callsWithAddresses(views []meaning, e *syntax.Apply) (all []meaning) {
	for i := range views {
		if !views[i].isCallable() {
			continue
		}
		formals := views[i].formals()
		actuals, _, _ := associate(formals, e.Args)
		suits := actuals != nil
		for j, actual := range actuals {
			t := formals[j].Type
			suits = suits && (actual == nil || c.accepts(t, actual) || formals[j].Mode == syntax.In && c.asAddress(t, c.values(actual)) != nil)
		}
		if suits {
			all = append(all, called(&views[i], actuals, true))
		}
	}
	return all
}

func (c *checker) hasInvalidArgument(e *syntax.Apply) bool {
	return slices.ContainsFunc(e.Args, func(a *syntax.Assoc) bool { return !c.isRange(a.Value) && c.values(a.Value)[0].isInvalid() })
}

func (c *checker) isIndexable(t *entity.Type) bool {
	t, _ = c.dereferenced(t)
	a, _ := t.Aspect("constant_indexing")
	return c.isArray(t) || c.class(t) == entity.AccessSubprogram || a != nil
}

// isSliceArgument reports whether the arguments are one range.
func (c *checker) isSliceArgument(e *syntax.Apply) bool {
	if len(e.Args) != 1 || !c.isRange(e.Args[0].Value) {
		return false
	}
	switch value := e.Args[0].Value.(type) {
	case *syntax.Ident, *syntax.Selected:
		return c.possibleValues(value) == nil // and so not a current instance
	}
	return true
}

func (c *checker) applyView(all []meaning, view *meaning, e *syntax.Apply) []meaning {
	switch {
	case !view.isCallable() || c.isSliceArgument(e):
	case view.entity.Family != nil && view.form != entity.Indexing:
		if len(e.Args) == 1 && c.accepts(view.entity.Family, e.Args[0].Value) {
			return append(all, meaning{form: entity.Indexing, entity: view.entity, inner: view})
		}
	default:
		if actuals, ok := c.match(view, e.Args); ok {
			return append(all, called(view, actuals, true))
		}
	}
	return all
}

// applyValue appends the meanings of e in which its prefix is a value of the given type.
func (c *checker) applyValue(all []meaning, prefix *entity.Type, e *syntax.Apply) []meaning {
	t, deref := c.dereferenced(prefix)
	switch c.class(t) {
	case entity.InvalidType:
		return c.invalid()
	case entity.AccessSubprogram:
		return c.applyView(all, &meaning{entity: t.Profile(), prefix: prefix, deref: true, indirect: true}, e)
	case entity.Array:
		indexes := t.IndexTypes()
		switch {
		case len(e.Args) != len(indexes) || slices.ContainsFunc(e.Args, func(a *syntax.Assoc) bool { return a.Choices != nil }):
			return all
		case c.isSliceArgument(e):
			return append(all, meaning{form: entity.Slice, typ: t.Base(), prefix: prefix, deref: deref})
		case slices.EqualFunc(e.Args, indexes, func(a *syntax.Assoc, index *entity.Type) bool { return c.accepts(index, a.Value) }):
			return append(all, meaning{form: entity.Indexing, typ: c.full(t.Component()), prefix: prefix, deref: deref})
		}
		return all
	}
	for _, name := range []string{"constant_indexing", "variable_indexing"} {
		a, _ := t.Aspect(name)
		if a == nil || c.isSliceArgument(e) {
			continue
		}
		for _, view := range c.prefixedViews(prefix, simpleKey(a.Value)) {
			if actuals, ok := c.match(&view, e.Args); ok && view.entity.Type != nil {
				m := called(&view, actuals, true)
				m.form, m.variable = entity.GeneralizedIndexing, name == "variable_indexing"
				all = append(all, m)
			}
		}
	}
	return all
}

// simpleKey returns the key of the last identifier of a name.
func simpleKey(name syntax.Expr) string {
	if selected, ok := name.(*syntax.Selected); ok {
		return selected.Selector.Key
	}
	return selectorKey(name)
}

// explainApply reports why an Apply has no meaning.
func (c *checker) explainApply(e *syntax.Apply, views []meaning) {
	callable := c.unhidden(keep(views, (*meaning).isCallable))
	plausible := keep(callable, func(m *meaning) bool {
		actuals, _, _ := associate(m.formals(), e.Args)
		return actuals != nil
	})
	switch {
	case c.hasInvalidArgument(e):
	case len(plausible) == 1:
		c.explainCall(e, &plausible[0], e.Args)
	case len(callable) == 1:
		c.explainCall(e, &callable[0], e.Args)
	case len(callable) > 1:
		c.report(e, WrongType, "none of the %d visible declarations of %s takes these arguments", len(callable), quoted(callable[0].entity.Name))
	default:
		c.explainIndexing(e)
	}
}

func (c *checker) explainCall(at syntax.Node, view *meaning, args []*syntax.Assoc) {
	name, faults := quoted(view.entity.Name), c.faults
	actuals, stray, lacking := associate(view.formals(), args)
	switch {
	case lacking != nil:
		c.report(at, WrongType, "this call of %s needs an argument for %s", name, quoted(lacking.Name))
	case stray != nil && stray.Choices == nil && args[0].Choices != nil:
		c.errorf(stray, "a positional argument cannot follow a named one")
	case stray != nil && stray.Choices == nil:
		c.report(stray, WrongType, "too many arguments in this call of %s", name)
	case stray != nil:
		choice := stray.Choices[0]
		c.report(choice, UnknownName, "%s has no parameter %s that still needs an argument%s", name, quoted(syntax.Text(choice)), suggestion(syntax.DottedKey(choice), view.formals()))
	}
	for i, actual := range actuals {
		if p := view.formals()[i]; actual != nil && !c.accepts(p.Type, actual) {
			c.report(actual, WrongType, "parameter %s of %s has %s, but this is %s", quoted(p.Name), name, typeName(p.Type), describe(c.values(actual)))
		}
	}
	if c.faults == faults {
		c.report(at, WrongType, "%s cannot be called like this", name)
	}
}

func (c *checker) explainIndexing(e *syntax.Apply) {
	all := c.values(e.Prefix)
	if all[0].isInvalid() {
		return
	}
	if all[0].typ != nil {
		if t, _ := c.dereferenced(all[0].typ); c.isArray(t) && len(t.IndexTypes()) == len(e.Args) {
			faults := c.faults
			for i, a := range e.Args {
				c.expect(a.Value, t.IndexTypes()[i])
			}
			if c.faults > faults {
				return
			}
		} else if c.isArray(t) {
			c.report(e, WrongType, "%s has %d dimension(s), not %d", typeName(t), len(t.IndexTypes()), len(e.Args))
			return
		}
	}
	c.report(e, WrongType, "%s cannot be called or indexed with these arguments", describe(all))
}

func (c *checker) commitApply(e *syntax.Apply, m meaning, want *entity.Type) *entity.Type {
	switch m.form {
	case entity.Indexing:
		t := c.commitPrefix(e.Prefix, &m)
		for i, index := range t.IndexTypes() {
			c.expect(e.Args[i].Value, index)
		}
	case entity.Slice:
		t := c.commitPrefix(e.Prefix, &m)
		if isInvalid(t) {
			return t
		}
		return &entity.Type{Def: t.Def, Node: e, Parent: t.Base(), Indexes: []*entity.Type{c.discreteRange(e.Args[0].Value, t.IndexTypes()[0])}}
	case entity.Conversion:
		if operand := e.Args[0].Value; c.values(operand)[0].typ == nil {
			c.expect(operand, m.typ)
		} else {
			c.expectAny(operand)
		}
	case entity.AttributeCall:
		return c.commitAttribute(e.Prefix.(*syntax.Attribute), m, want)
	case entity.Plain:
		return c.commitOperatorCall(e, m, want)
	}
	return m.typ
}

// commitCall records a call and resolves its actuals.
func (c *checker) commitCall(e syntax.Expr, m meaning) {
	view, name := m.inner, e
	var args []*syntax.Assoc
	if m.applied {
		name, args = e.(*syntax.Apply).Prefix, e.(*syntax.Apply).Args
	}
	call := newCall(view.entity, m.actuals)
	call.Indirect, call.Prefixed = view.indirect, view.prefixed
	switch e.(type) {
	case *syntax.Unary, *syntax.Binary:
		if view.entity.Broken {
			c.useInvalid(e, view.entity)
		}
	default:
		c.commitCallee(call, name, view, m.form == entity.GeneralizedIndexing)
	}
	formals := view.formals()
	for i, actual := range m.actuals {
		if actual != nil {
			c.actual(formals[i], actual)
		}
	}
	for _, a := range args {
		if a.Choices != nil {
			c.denote(a.Choices[0], formals[slices.Index(m.actuals, a.Value)])
		}
	}
	c.throughRenamedView(call)
	call.Dispatching = c.dispatches(call)
	n := c.note(e)
	n.Form, n.Entity, n.Detail = m.form, call.Callee, call
}

// throughRenamedView makes a call of what renames Object.Operation a call of that operation, if the name of the object is static.
func (c *checker) throughRenamedView(call *entity.Call) {
	renaming := call.Callee.Ultimate()
	view, ok := renaming.RenamedExpr.(*syntax.Selected)
	if !ok || !c.isStaticName(view.Prefix) || c.note(view).Entity == nil || !c.note(view).Entity.IsSubprogram() {
		return
	}
	operation, actuals := c.note(view).Entity, slices.Clone(call.Actuals)
	for i, p := range call.Callee.Params {
		actuals[i] = cmp.Or(actuals[i], p.Init)
	}
	if call.Prefixed = len(operation.Params) > len(actuals); call.Prefixed {
		actuals = slices.Insert(actuals, 0, c.prefixAsActual(view.Prefix, operation.Params[0].Type, false))
	} else {
		call.Target = view.Prefix
	}
	call.Callee, call.Actuals = operation, actuals
}

func newCall(callee *entity.Entity, actuals []syntax.Expr) *entity.Call {
	call := &entity.Call{Callee: callee, Actuals: actuals}
	for e := callee; e != nil; e = e.Renamed {
		call.Negated = call.Negated != e.Negation
	}
	return call
}

// commitCallee resolves the name in a call, and takes from it the prefix, target and family index.
func (c *checker) commitCallee(call *entity.Call, name syntax.Expr, view *meaning, generalized bool) {
	object := name
	if generalized || view.indirect && view.deref {
		c.commitPrefix(name, view)
	} else {
		c.commitView(name, *view)
		if member, ok := name.(*syntax.Apply); ok {
			call.Index, name, view = member.Args[0].Value, member.Prefix, view.inner
		}
		object = prefixOf(name)
	}
	switch {
	case view.prefixed:
		first := view.entity.Params[0].Type
		object = c.prefixAsActual(object, first, view.deref)
		c.note(object).Expected = first
		call.Actuals = slices.Concat([]syntax.Expr{object}, call.Actuals)
	case view.prefix != nil:
		call.Target = object
	}
}

// prefixAsActual returns the prefix of a prefixed view, with its implicit ".all" or 'Access spelled out (RM 6.4(10.1)).
func (c *checker) prefixAsActual(prefix syntax.Expr, formal *entity.Type, deref bool) syntax.Expr {
	t := c.typeOf(prefix)
	var actual syntax.Expr
	switch {
	case deref:
		actual = &syntax.Deref{Base: syntax.ImplicitAt(prefix), Prefix: prefix}
		t, _ = c.dereferenced(t)
	case isAnonymousAccess(formal) && !c.isAccess(t):
		name := &syntax.Ident{Base: syntax.ImplicitAt(prefix), Name: "Access", Key: "access"}
		actual, t = &syntax.Attribute{Base: syntax.ImplicitAt(prefix), Prefix: prefix, Name: name}, formal
	default:
		return prefix
	}
	c.note(actual).Type = t
	return actual
}

func prefixOf(name syntax.Expr) syntax.Expr {
	switch name := name.(type) {
	case *syntax.Selected:
		return name.Prefix
	case *syntax.Deref:
		return name.Prefix
	case *syntax.Apply:
		return name.Prefix
	}
	return nil
}

func (c *checker) actual(formal *entity.Entity, actual syntax.Expr) {
	if formal.Mode == syntax.In {
		c.expect(actual, formal.Type)
		return
	}
	defer c.restore(c.place)
	c.updating = true
	c.resolve(actual, formal.Type)
}

// dispatches reports whether a controlling operand of a call is dynamically tagged (RM 3.9.2).
func (c *checker) dispatches(call *entity.Call) bool {
	if call.Callee.Controlling == nil && call.Callee.Ultimate().Controlling == nil && !call.Callee.Abstract {
		return false
	}
	for i, p := range call.Callee.Params {
		t, _ := c.dereferenced(p.Type)
		if actual := call.Actuals[i]; actual != nil && t.IsTagged() && !t.IsClassWide() && c.isDynamicallyTagged(actual) {
			return true
		}
	}
	return false
}

func (c *checker) isDynamicallyTagged(e syntax.Expr) bool {
	n := c.note(syntax.Unparen(e))
	if n.Type == nil {
		return false
	}
	if call, ok := n.Detail.(*entity.Call); ok && call.Dispatching && call.Callee.Controlling != nil && c.same(n.Type, call.Callee.Controlling) {
		return true
	}
	if a, ok := e.(*syntax.Attribute); ok && n.Type.IsAccess() && c.note(a.Prefix).Type != nil {
		return c.note(a.Prefix).Type.IsClassWide()
	}
	t, _ := c.dereferenced(c.typeOf(syntax.Unparen(e)))
	return t.IsClassWide()
}

// procedureCall resolves the name of a call statement.
func (c *checker) procedureCall(e syntax.Expr) {
	if code, ok := e.(*syntax.Qualified); ok {
		c.expectAny(code)
		return
	}
	views := c.denotations(e)
	var all []meaning
	for i := range views {
		switch view := &views[i]; {
		case view.isInvalid():
			c.giveUp(e)
			return
		case view.form == entity.AttributeCall && view.typ == nil:
			c.note(e).Form = entity.AttributeCall
			return
		case view.form == entity.Called && view.typ == nil:
			all = append(all, *view)
		case view.isCallable() && view.entity.Type == nil:
			if actuals, ok := c.match(view, nil); ok {
				all = append(all, called(view, actuals, false))
			}
		case view.typ != nil && view.form != entity.Subtype && c.class(view.typ) == entity.AccessSubprogram:
			c.report(e, WrongType, "a call through an access value needs %s or arguments", quoted(".all"))
			return
		}
	}
	switch view := &views[0]; {
	case len(all) > 0:
		c.commitCall(e, c.choose(e, all, nil))
	case view.isCallable() && view.entity.Type == nil:
		c.explainCall(e, view, nil)
	case view.entity != nil:
		c.report(e, WrongType, "%s is %s, not a procedure", quoted(view.entity.Name), kindNames[view.entity.Kind])
	default:
		c.report(e, WrongType, "this is not a procedure call")
	}
}

func (c *checker) readConversion(e *syntax.Apply, target *entity.Type) []meaning {
	if len(e.Args) != 1 || e.Args[0].Choices != nil || c.isSliceArgument(e) {
		c.errorf(e, "a conversion to %s takes one value", quoted(target.String()))
		return c.invalid()
	}
	c.subtypeMark(e.Prefix)
	return []meaning{{form: entity.Conversion, typ: target}}
}
