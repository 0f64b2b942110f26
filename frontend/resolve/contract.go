package resolve

import (
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// SPARK's contracts only look like expressions. Their names are bound here;
// whether their shape is legal is for the checker of SPARK's rules to say.

// abstractStates declares the states that an Abstract_State aspect lists (SPARK RM 7.1.4).
func (c *checker) abstractStates(pkg *entity.Entity, value syntax.Expr) {
	if c.scope != pkg || pkg.Kind != entity.Package || c.part != entity.Visible {
		c.errorf(value, "Abstract_State belongs on a package specification")
		return
	}
	eachState(value, func(name syntax.Expr, options []*syntax.Assoc) {
		if id, ok := name.(*syntax.Ident); ok {
			c.declareState(pkg, id, options)
		} else {
			c.errorf(name, "the name of a state is expected here")
		}
	})
}

// eachState calls visit with the name and options of each state that the value of an Abstract_State lists.
func eachState(value syntax.Expr, visit func(name syntax.Expr, options []*syntax.Assoc)) {
	switch value := syntax.Unparen(value).(type) {
	case *syntax.NullLit:
	case *syntax.Aggregate:
		if value.Ancestor != nil {
			visit(value.Ancestor, value.Items)
			return
		}
		for _, item := range value.Items {
			if item.Choices != nil { // the drafts' "S => (Volatile => Input)"
				visit(item.Choices[0], items(item.Value))
			} else {
				eachState(item.Value, visit)
			}
		}
	default:
		visit(value, nil)
	}
}

func firstOf(list []syntax.Expr) syntax.Expr {
	if len(list) == 0 {
		return nil
	}
	return list[0]
}

func (c *checker) declareState(pkg *entity.Entity, name *syntax.Ident, options []*syntax.Assoc) {
	e := c.newEntity(entity.State, name, name)
	if len(c.lookup(name.Key)) > 0 {
		// Only the draft dialect forbids this, and visibility is known only here.
		c.attach(e, &entity.Aspect{Name: "hides_a_name", Node: name})
	}
	c.declare(e)
	pkg.States = append(pkg.States, e)
	c.stateOptions(e, options)
}

// stateOptions makes an aspect of each option of a state, and of each property that External lists.
func (c *checker) stateOptions(e *entity.Entity, options []*syntax.Assoc) {
	for _, option := range options {
		a := &entity.Aspect{Name: syntax.DottedKey(option.Value), Node: option.Value}
		if option.Choices != nil {
			a.Name, a.Value, a.Node = syntax.DottedKey(option.Choices[0]), option.Value, option
			if isOthers(option.Choices) {
				a.Name = "others"
			}
		}
		switch {
		case a.Value == nil || a.Name == "volatile" || a.Name == "ghost":
		case a.Name == "external":
			c.attach(e, &entity.Aspect{Name: a.Name, Args: items(a.Value), Node: option})
			c.stateOptions(e, items(a.Value))
			continue
		case a.Name == "part_of":
			c.flowItem(a.Value)
		default:
			c.condition(a.Value)
		}
		c.attach(e, a)
	}
}

// flowContract binds the names in Global, Depends, Initializes and their like.
func (c *checker) flowContract(a *entity.Aspect) {
	list, ok := a.Value.(*syntax.Aggregate)
	if !ok || !strings.HasSuffix(a.Name, "global") && a.Name != "param" && a.Name != "relaxed_initialization" && a.Name != "potentially_invalid" {
		c.flowItem(a.Value)
		return
	}
	for _, item := range list.Items {
		if item.Choices != nil && (a.Name == "relaxed_initialization" || a.Name == "potentially_invalid") {
			c.flowItem(item.Choices[0])
			c.condition(item.Value)
		} else { // a choice is a mode
			c.flowItem(item.Value)
		}
	}
}

func (c *checker) flowItem(e syntax.Expr) {
	switch e := e.(type) {
	case nil, *syntax.NullLit, *syntax.Others:
	case *syntax.Paren:
		c.flowItem(e.X)
	case *syntax.Unary:
		c.flowItem(e.X)
	case *syntax.IfExpr:
		c.condition(e.Cond)
		c.flowItem(e.Then)
		c.flowItem(e.Else)
	case *syntax.Aggregate:
		for _, item := range e.Items {
			if isDesignation(item) {
				continue
			}
			for _, choice := range item.Choices {
				c.flowItem(choice)
			}
			if c.flowItem(item.Value); item.Guard != nil {
				c.condition(item.Guard)
			}
		}
	case *syntax.Attribute:
		if key := e.Name.Key; key == "input" || key == "output" || key == "head" || key == "tail" || strings.HasSuffix(key, "_state") {
			c.flowItem(e.Prefix)
		} else {
			c.expectAny(e)
		}
	default:
		c.flowName(e)
	}
}

// isDesignation reports whether an item is the drafts' "Volatile => Input" or its like.
func isDesignation(item *syntax.Assoc) bool {
	direction := syntax.DottedKey(item.Value)
	return syntax.DottedKey(firstOf(item.Choices)) == "volatile" && (direction == "input" || direction == "output" || direction == "in_out")
}

// flowName binds a name that may denote a state or a task or protected unit, as well as an object.
func (c *checker) flowName(e syntax.Expr) {
	all := prefer(c.denotations(e), func(m *meaning) bool { return m.entity != nil && m.entity.Kind == entity.State })
	if m := all[0]; m.isValue() || m.form == entity.Subtype && isConcurrent(m.typ) && c.hasCurrentInstance(m.entity) {
		c.expectAny(e)
	} else {
		c.commitView(e, m)
	}
}

// cases resolves Contract_Cases, Exceptional_Cases or Exit_Cases.
func (c *checker) cases(a *entity.Aspect) {
	for _, item := range items(a.Value) {
		c.at(c.place, func() {
			c.postOf = nil
			for i, choice := range item.Choices {
				switch {
				case isOthers(item.Choices[i:]):
				case a.Name == "exceptional_cases":
					c.exceptionName(choice)
				default:
					c.condition(choice)
				}
			}
		})
		if a.Name != "exit_cases" {
			c.condition(item.Value)
		} else if raised, ok := item.Value.(*syntax.Aggregate); ok && len(raised.Items) == 1 {
			c.exceptionName(raised.Items[0].Value)
		}
	}
}

// variants resolves the items of a Loop_Variant or Subprogram_Variant, which may be grouped by assertion level.
func (c *checker) variants(list []*syntax.Assoc) {
	for _, item := range list {
		switch key := syntax.DottedKey(firstOf(item.Choices)); {
		case key == "increases" || key == "decreases" || key == "structural":
			c.expectAny(item.Value)
		case firstChoice(item.Value) != nil:
			c.variants(items(item.Value))
		default:
			c.errorf(item, "a variant starts with Increases, Decreases or Structural")
		}
	}
}

// annotation binds what it can among the arguments of Annotate, which are free in form.
func (c *checker) annotation(args []*syntax.Assoc) {
	for i, arg := range args {
		switch value := arg.Value.(type) {
		case *syntax.StringLit, *syntax.Binary:
			if c.accepts(c.std.String, value) {
				c.expect(value, c.std.String)
			}
		case *syntax.Ident:
			if all := c.lookup(value.Key); i >= 2 && len(all) > 0 && c.note(value).Entity == nil {
				c.denote(value, all[0].entity)
			}
		case *syntax.Selected:
			if i >= 2 && syntax.DottedKey(args[0].Value) == "gnatprove" {
				c.entityName(value, "an entity", func(*entity.Entity) bool { return true })
			}
		}
	}
}
