package resolve

import (
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (c *checker) readAggregate(e *syntax.Aggregate) []meaning {
	m := meaning{what: "an aggregate", fits: func(t *entity.Type) bool {
		switch class := c.class(t); {
		case e.Delta != nil:
			return (class == entity.Array || class == entity.Record) && c.accepts(t, e.Delta)
		case class == entity.Array:
			return e.Ancestor == nil && !e.NullRecord
		case e.Bracket && isContainer(t):
			return true
		case e.Bracket && len(e.Items) == 0:
			return false
		}
		return c.class(t) == entity.Record && !t.IsClassWide()
	}}
	if e.Delta != nil {
		if all := c.values(e.Delta); len(all) == 1 && all[0].fits == nil {
			m.typ = all[0].typ
		}
	}
	return []meaning{m}
}

// aggregate resolves an aggregate of type t (RM 4.3).
func (c *checker) aggregate(e *syntax.Aggregate, t *entity.Type) {
	switch {
	case e.Delta != nil:
		c.expect(e.Delta, t.Base())
		c.deltaItems(e, t)
	case c.isArray(t):
		c.arrayAggregate(e, t, 0)
	case e.Bracket && isContainer(t):
		c.containerAggregate(e, t)
	default:
		c.recordAggregate(e, t)
	}
}

func isContainer(t *entity.Type) bool {
	a, _ := t.Aspect("aggregate")
	return a != nil
}

func isOthers(choices []syntax.Expr) bool {
	if len(choices) == 0 {
		return false
	}
	_, others := choices[0].(*syntax.Others)
	return others
}

// item resolves the value of an association, which may be a box.
func (c *checker) item(value syntax.Expr, t *entity.Type) {
	if isBox(value) {
		n := c.note(value)
		n.Type, n.Expected = t, t
		return
	}
	c.expect(value, t)
}

func (c *checker) arrayAggregate(e *syntax.Aggregate, t *entity.Type, dimension int) {
	index := t.IndexTypes()[dimension]
	for _, a := range e.Items {
		c.at(c.place, func() {
			if a.Iterator != nil {
				c.openBlock(a)
				c.iterator(a.Iterator, index)
			}
			c.choices(a.Choices, index)
			c.element(a.Value, t, dimension)
		})
	}
}

// element resolves a component of an array aggregate, or a subaggregate.
func (c *checker) element(value syntax.Expr, t *entity.Type, dimension int) {
	if dimension == len(t.IndexTypes())-1 {
		c.item(value, t.Component())
		return
	}
	n := c.note(value)
	n.Form, n.Type, n.Expected = entity.Subaggregate, t, t
	switch value := value.(type) {
	case *syntax.Aggregate:
		c.arrayAggregate(value, t, dimension+1)
	case *syntax.Paren:
		c.element(value.X, t, dimension)
	case *syntax.StringLit:
		n.Value = constant.MakeString([]rune(value.Value))
		if dimension+2 != len(t.IndexTypes()) || !t.Component().IsCharacter() {
			c.report(value, WrongType, "a string cannot stand for this dimension")
		}
	case *syntax.Box:
	default:
		c.report(value, WrongType, "an aggregate for the next dimension is expected here")
	}
}

// recordFiller hands out the values of a record aggregate, component by component.
type recordFiller struct {
	*checker
	items  []*syntax.Assoc
	next   int // positional item
	values []entity.ComponentValue
	used   map[syntax.Expr]bool // choices, and values that are resolved
	absent []*entity.Entity
}

func (f *recordFiller) fill(component *entity.Entity) {
	var value syntax.Expr
	if f.next < len(f.items) && f.items[f.next].Choices == nil {
		value = f.items[f.next].Value
		f.next++
	}
	for _, a := range f.items[f.next:] {
		for _, choice := range a.Choices {
			if value == nil && (isOthers(a.Choices) || syntax.DottedKey(choice) == component.Key && !f.used[choice]) {
				value, f.used[choice] = a.Value, true
				if !isOthers(a.Choices) {
					f.denote(choice, component)
				}
			}
		}
	}
	switch {
	case value == nil:
		f.absent = append(f.absent, component)
		return
	case !f.used[value]:
		f.used[value] = true
		f.item(value, component.Type)
	case !isBox(value) && !f.accepts(component.Type, value):
		f.report(value, WrongType, "this does not suit component %s, which has %s", quoted(component.Name), typeName(component.Type))
	}
	f.values = append(f.values, entity.ComponentValue{Component: component, Value: value})
}

func (c *checker) recordAggregate(e *syntax.Aggregate, t *entity.Type) {
	if i := slices.IndexFunc(e.Items, func(a *syntax.Assoc) bool { return a.Iterator != nil }); i >= 0 {
		c.errorf(e.Items[i], "a record aggregate cannot have an iterator")
		return
	}
	f := &recordFiller{checker: c, items: e.Items, used: map[syntax.Expr]bool{}}
	discriminants, components := t.Discriminants(), t.Components()
	if e.Ancestor != nil {
		ancestor := c.ancestorPart(e.Ancestor, t)
		if isInvalid(ancestor) {
			return
		}
		components = components[min(len(ancestor.Components()), len(components)):]
		if len(discriminants) > 0 && slices.Contains(ancestor.Discriminants(), discriminants[0]) && (c.note(e.Ancestor).Form != entity.Subtype || ancestor.IsDefinite() && !givesDiscriminant(e, discriminants)) {
			discriminants = nil
		}
	}
	for _, d := range discriminants {
		f.fill(d)
	}
	for _, component := range components {
		present, known := f.isPresent(component, t)
		if !known {
			return
		}
		if present {
			f.fill(component)
		}
	}
	c.note(e).Detail = f.values
	f.checkComplete(e, t)
}

func givesDiscriminant(e *syntax.Aggregate, discriminants []*entity.Entity) bool {
	return slices.ContainsFunc(e.Items, func(a *syntax.Assoc) bool {
		return a.Choices != nil && syntax.DottedKey(a.Choices[0]) == discriminants[0].Key
	})
}

func (c *checker) ancestorPart(e syntax.Expr, t *entity.Type) *entity.Type {
	if !c.isRange(e) {
		return c.expectClass(e, func(a *entity.Type) bool { return a.IsTagged() && c.descends(t, a) }, "a value of an ancestor of "+typeName(t))
	}
	ancestor := c.subtypeMark(e)
	if !c.descends(t, ancestor) && !isInvalid(ancestor) {
		c.report(e, WrongType, "this is not an ancestor of %s", typeName(t))
		return c.std.invalid
	}
	return ancestor
}

// isPresent reports whether the aggregate's discriminants select the variants that hold a component (RM 4.3.1(17)).
func (f *recordFiller) isPresent(component *entity.Entity, t *entity.Type) (present, known bool) {
	for _, step := range component.Variants {
		governing := f.governingValue(step.Discriminant, t)
		if governing == nil {
			if len(f.absent) > 0 {
				f.errorf(f.items[0], "discriminant %s needs a value", quoted(f.absent[0].Name))
			}
			f.fault()
			return false, false
		}
		selected := f.selectedVariant(step.Part, governing)
		if selected == nil {
			f.errorf(governing, "the value of %s selects a variant, so it must be static", quoted(step.Discriminant.Name))
			return false, false
		}
		if selected != step.Variant {
			return false, true
		}
	}
	return true, true
}

// governingValue returns the expression that gives a discriminant of t, or of an ancestor, its value.
func (f *recordFiller) governingValue(d *entity.Entity, t *entity.Type) syntax.Expr {
	for _, v := range f.values {
		if v.Component == d && !isBox(v.Value) {
			return v.Value
		}
	}
	for s := t; s != nil; s = s.Def.Parent {
		if i := slices.Index(s.Discriminants(), d); i >= 0 && s.DiscriminantConstraint() != nil {
			value := s.DiscriminantConstraint()[i]
			if outer := f.note(value).Entity; outer != nil && outer != d && slices.Contains(t.Discriminants(), outer) {
				return f.governingValue(outer, t)
			}
			return value
		}
	}
	return d.Init
}

func (f *recordFiller) checkComplete(e *syntax.Aggregate, t *entity.Type) {
	for _, a := range f.items[f.next:] {
		if a.Choices == nil && f.items[f.next].Choices != nil {
			f.errorf(a, "a positional component cannot follow a named one")
			return
		}
		if a.Choices == nil {
			f.errorf(a, "too many components for %s", typeName(t))
			return
		}
		for _, choice := range a.Choices {
			if !f.used[choice] && !isOthers(a.Choices) {
				f.report(choice, UnknownName, "%s is not a component that this aggregate still needs%s", quoted(syntax.Text(choice)), suggestion(syntax.DottedKey(choice), f.absent))
				return
			}
		}
	}
	if len(f.absent) > 0 {
		f.errorf(e, "this aggregate has no value for component %s", quoted(f.absent[0].Name))
	}
}

// deltaItems resolves the associations of a delta aggregate or of 'Update (RM 4.3.4).
func (c *checker) deltaItems(e *syntax.Aggregate, t *entity.Type) {
	var values []entity.ComponentValue
	for _, a := range e.Items {
		c.at(c.place, func() {
			target := c.std.invalid
			switch {
			case a.Iterator != nil && c.isArray(t):
				c.openBlock(a)
				c.iterator(a.Iterator, t.IndexTypes()[0])
				target = t.Component()
			case a.Choices == nil || isOthers(a.Choices):
				c.errorf(a, "each association here must name what it changes")
			}
			for _, choice := range a.Choices {
				target = c.deltaChoice(choice, t)
				if id, ok := choice.(*syntax.Ident); ok && !c.isArray(t) && c.note(id).Entity != nil {
					values = append(values, entity.ComponentValue{Component: c.note(id).Entity, Value: a.Value})
				}
			}
			c.expect(a.Value, target)
		})
	}
	if values != nil {
		c.note(e).Detail = values
	}
}

// deltaChoice resolves a choice of a delta aggregate, and returns the subtype of what it changes.
func (c *checker) deltaChoice(choice syntax.Expr, t *entity.Type) *entity.Type {
	if !c.isArray(t) || startsWithIndex(choice) {
		return c.deltaPath(choice, t)
	}
	indexes := t.IndexTypes()
	if tuple, ok := choice.(*syntax.Aggregate); ok && len(tuple.Items) == len(indexes) {
		for i, a := range tuple.Items {
			c.expect(a.Value, indexes[i])
		}
	} else if len(indexes) == 1 {
		c.choices([]syntax.Expr{choice}, indexes[0])
	} else {
		c.errorf(choice, "this array has %d dimensions", len(indexes))
	}
	return t.Component()
}

// startsWithIndex reports whether a choice is a path such as "(I).F", which GNAT allows.
func startsWithIndex(choice syntax.Expr) bool {
	prefix := prefixOf(choice)
	_, index := prefix.(*syntax.Paren)
	return index || prefix != nil && startsWithIndex(prefix)
}

// deltaPath resolves a path from an object of type t to one of its subcomponents.
func (c *checker) deltaPath(path syntax.Expr, t *entity.Type) *entity.Type {
	if prefix := prefixOf(path); prefix != nil {
		t = c.deltaPath(prefix, t)
	}
	n := c.note(path)
	n.Type = c.std.invalid
	var index syntax.Expr
	switch path := path.(type) {
	case *syntax.Paren:
		index = path.X
	case *syntax.Apply:
		index, n.Form = path.Args[0].Value, entity.Indexing
	}
	switch component := c.component(t, simpleKey(path)); {
	case isInvalid(t):
		c.fault()
	case index != nil && c.isVector(t):
		c.expect(index, t.IndexTypes()[0])
		n.Type = t.Component()
	case component != nil && component.Kind == entity.Component:
		c.denote(path, component)
		if n.Type = component.Type; prefixOf(path) != nil {
			n.Form = entity.Selection
		}
	default:
		c.report(path, UnknownName, "this is not a component of %s that can be changed", typeName(t))
	}
	return n.Type
}

// containerAggregate resolves an aggregate of a type with the aspect Aggregate (RM 4.3.5).
func (c *checker) containerAggregate(e *syntax.Aggregate, t *entity.Type) {
	c.note(e).Form = entity.ContainerAggregate
	unnamed := c.aspectOperation(t, "aggregate", "add_unnamed")
	named := c.aspectOperation(t, "aggregate", "add_named")
	if named == nil {
		named = c.aspectOperation(t, "aggregate", "assign_indexed")
	}
	for _, a := range e.Items {
		add := unnamed
		if a.Choices != nil || a.Key != nil || unnamed == nil {
			add = named
		}
		if add == nil || len(add.Params) < 2 {
			c.errorf(a, "%s has no aggregates of this form", typeName(t))
			return
		}
		c.containerItem(a, add.Params[1].Type, add.Params[len(add.Params)-1].Type)
	}
}

func (c *checker) containerItem(a *syntax.Assoc, key, element *entity.Type) {
	defer c.restore(c.place)
	if a.Iterator != nil {
		c.openBlock(a)
		c.iterator(a.Iterator, nil)
	}
	if a.Key != nil {
		c.expect(a.Key, key)
	}
	c.choices(a.Choices, key)
	c.item(a.Value, element)
}
