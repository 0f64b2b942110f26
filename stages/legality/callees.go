package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// What some code calls, by name or by implication, as far as this unit sees.

// calleesOf returns the subprograms that a call to e calls directly, those in its contract included.
func (c *checker) calleesOf(e *entity.Entity) []*entity.Entity {
	callees, known := c.callees[e]
	completion := c.info.Completion(e)
	if known || completion == nil || completion.Node == nil || completion.Broken {
		return callees
	}
	add := func(callee *entity.Entity) { callees = append(callees, callee) }
	if completion.Renamed != nil {
		add(completion.Renamed.Ultimate())
	}
	for _, a := range c.info.Aspects(e) {
		if aspectRules[a.Name].assertion {
			c.eachCall(a.Value, add)
		}
	}
	for _, p := range e.Params {
		c.eachPredicateCall(p.Type, add)
	}
	c.eachPredicateCall(e.Type, add)
	c.eachCall(completion.Node, add)
	c.callees[e] = callees
	return callees
}

// calleeOf returns what a call names, and notes if another subprogram may run in its place.
func (c *checker) calleeOf(call *entity.Call) *entity.Entity {
	callee := call.Callee.Ultimate()
	if call.Indirect || call.Dispatching {
		c.chosen[callee] = call
	}
	return callee
}

// substitutesFor returns the subprograms, met so far, that a dispatching or indirect call of e can run.
func (c *checker) substitutesFor(e *entity.Entity) []*entity.Entity {
	call := c.chosen[e]
	if call == nil {
		return nil
	}
	if call.Indirect {
		return slices.DeleteFunc(slices.Clone(c.designated), func(other *entity.Entity) bool { return entity.ProfileID(other) != entity.ProfileID(e) })
	}
	var overrides func(other *entity.Entity) bool
	overrides = func(other *entity.Entity) bool {
		return slices.ContainsFunc(other.Overrides, func(o *entity.Entity) bool {
			return o.Ultimate() == e || o.Ultimate() != other && overrides(o.Ultimate())
		})
	}
	return slices.DeleteFunc(slices.Clone(c.overriders), func(other *entity.Entity) bool { return !overrides(other) })
}

// eachCall yields what running or elaborating some text calls.
func (c *checker) eachCall(text syntax.Node, yield func(*entity.Entity)) {
	syntax.Inspect(text, func(n syntax.Node) bool {
		switch n.(type) {
		case *syntax.Aspect, *syntax.GenericDecl, *syntax.Param:
			return false
		case *syntax.SubprogramBody, *syntax.SubprogramDecl:
			return n == text
		case *syntax.Instantiation, *syntax.BodyStub:
			if e := c.info.Entity(n); e != nil && e.Kind == entity.Package {
				for _, elaborated := range c.textElsewhere(n) {
					c.eachCall(elaborated, yield)
				}
			}
		}
		if call := c.info.Call(n); call != nil {
			yield(c.calleeOf(call))
			for i, actual := range call.Actuals {
				if actual == nil {
					c.eachCall(call.Callee.Params[i].Init, yield)
				}
			}
		}
		c.eachImpliedCall(n, yield)
		return true
	})
}

// eachImpliedCall yields what a node calls through the defaults, predicates and aspects of a type.
func (c *checker) eachImpliedCall(n syntax.Node, yield func(*entity.Entity)) {
	switch n := n.(type) {
	case *syntax.ObjectDecl:
		if e := c.info.Entity(n.Names[0]); e != nil && n.Init != nil {
			c.eachPredicateCall(e.Type, yield)
		} else if e != nil && !n.Constant && !e.Imported {
			c.eachDefaultCall(e.Type, yield)
		}
	case *syntax.AssignStmt:
		for name := range prefixes(c.info, n.Target) {
			c.eachPredicateCall(c.info.Type(name), yield)
		}
	case *syntax.Allocator:
		if !is[*syntax.Qualified](n.Subject) {
			c.eachDefaultCall(c.info.Type(n.Subject), yield)
		}
	case *syntax.Membership:
		for _, choice := range n.Choices {
			if c.info.Form(choice) == entity.Subtype {
				c.eachPredicateCall(c.info.Type(choice), yield)
			}
		}
	case *syntax.Aggregate:
		c.eachComponentCall(n, yield)
	case *syntax.Qualified, *syntax.Apply:
		if is[*syntax.Qualified](n) || c.info.Form(n) == entity.Conversion {
			c.eachPredicateCall(c.info.Type(n), yield)
		}
	}
	for _, callee := range c.impliedCallees(n) {
		yield(callee)
	}
}

func (c *checker) eachComponentCall(x *syntax.Aggregate, yield func(*entity.Entity)) {
	if x.Ancestor != nil && c.info.Form(x.Ancestor) == entity.Subtype {
		c.eachDefaultCall(c.info.Type(x.Ancestor), yield)
	}
	for _, v := range c.info.Components(x) {
		if is[*syntax.Box](v.Value) {
			c.eachInitialCall(v.Component, yield)
		} else {
			c.eachPredicateCall(v.Component.Type, yield)
		}
	}
	if t := c.info.Type(x); t.Class() == entity.Array {
		c.eachPredicateCall(t.Component(), yield)
		if slices.ContainsFunc(x.Items, func(item *syntax.Assoc) bool { return is[*syntax.Box](item.Value) }) {
			c.eachDefaultCall(t.Component(), yield)
		}
	}
}

// eachPredicateCall yields what the predicates of a subtype call. Like GNATprove, it
// takes an expression function for its text, wherever that is given.
func (c *checker) eachPredicateCall(t *entity.Type, yield func(*entity.Entity)) {
	if t == nil {
		return
	}
	for _, p := range t.Predicates() {
		for _, callee := range c.expandedCallees(p.Aspect.Value) {
			yield(callee)
		}
	}
}

func (c *checker) expandedCallees(x syntax.Expr) []*entity.Entity {
	callees, known := c.expanded[x]
	if known {
		return callees
	}
	c.expanded[x] = nil // a predicate can lead back to its own subtype
	c.eachCall(x, func(callee *entity.Entity) {
		found := []*entity.Entity{callee}
		if completion := c.info.Completion(callee); completion != nil && !completion.Broken {
			if d, ok := completion.Node.(*syntax.SubprogramDecl); ok && d.Expression != nil {
				found = c.expandedCallees(d.Expression)
			}
		}
		for _, e := range found {
			if !slices.Contains(callees, e) {
				callees = append(callees, e)
			}
		}
	})
	c.expanded[x] = callees
	return callees
}

// eachInitialCall yields what a component or discriminant that is given no value calls.
func (c *checker) eachInitialCall(component *entity.Entity, yield func(*entity.Entity)) {
	if component.Init == nil {
		c.eachDefaultCall(component.Type, yield)
		return
	}
	c.eachCall(component.Init, yield)
	c.eachPredicateCall(component.Type, yield)
}

// eachDefaultCall yields what the default initialization of an object calls (RM 3.3.1(18), 7.3.3).
func (c *checker) eachDefaultCall(t *entity.Type, yield func(*entity.Entity)) {
	if t.Class() == entity.InvalidType || t.IsScalar() && !c.hasDefaults(t) {
		return
	}
	c.eachPredicateCall(t, yield)
	if t.DiscriminantConstraint() == nil {
		for _, d := range t.Discriminants() {
			c.eachInitialCall(d, yield)
		}
	}
	callees, known := c.defaults[t.Def]
	if !known {
		c.defaults[t.Def] = nil // an allocator can lead back to the type
		add := func(callee *entity.Entity) {
			if !slices.Contains(callees, callee) {
				callees = append(callees, callee)
			}
		}
		if t.Class() == entity.Array {
			c.eachDefaultCall(t.Component(), add)
		}
		for _, component := range t.Components() {
			c.eachInitialCall(component, add)
		}
		if condition, _ := t.Aspect("default_initial_condition"); condition != nil {
			c.eachCall(condition.Value, add)
		}
		c.defaults[t.Def] = callees
	}
	for _, callee := range callees {
		yield(callee)
	}
}

// textElsewhere returns the code that a stub or an instantiation stands for.
func (c *checker) textElsewhere(n syntax.Node) (texts []syntax.Node) {
	e := c.info.Entity(n)
	if e == nil {
		return nil
	}
	if e.Instance != nil && e.Instance.Node == n && e.Instance.Copy != nil {
		for _, formal := range e.Instance.Formals {
			if formal.Kind == entity.Constant && formal.Init != nil {
				texts = append(texts, formal.Init)
			}
		}
		texts = append(texts, e.Instance.Copy.Item)
	}
	if completion := c.info.Completion(e); completion != nil && completion.Node != nil && completion.Node != n && !completion.Broken {
		texts = append(texts, completion.Node)
	}
	return texts
}

// impliedCallees returns the subprograms that a user-defined literal or a container aggregate calls.
func (c *checker) impliedCallees(n syntax.Node) (callees []*entity.Entity) {
	switch c.info.Form(n) {
	case entity.UserLiteral:
		return []*entity.Entity{c.info.Entity(n).Ultimate()}
	case entity.ContainerAggregate:
		aspect, _ := c.info.Type(n).Aspect("aggregate")
		for _, item := range associationsOf(aspect.Value) {
			if operation := c.info.Entity(item.Value); operation != nil {
				callees = append(callees, operation.Ultimate())
			}
		}
	}
	return callees
}
