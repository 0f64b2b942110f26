package semantics

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (c *checker) caseStatement(n *syntax.CaseStmt) {
	var lists [][]syntax.Expr
	for _, arm := range n.Arms {
		lists = append(lists, arm.Choices)
	}
	c.coverage(n, n.Selector, lists)
}

func (c *checker) caseExpression(n *syntax.CaseExpr) {
	var lists [][]syntax.Expr
	for _, alternative := range n.Alternatives {
		lists = append(lists, alternative.Choices)
	}
	c.coverage(n, n.Selector, lists)
}

func (c *checker) variantPart(n *syntax.VariantPart) {
	var lists [][]syntax.Expr
	for _, variant := range n.Variants {
		lists = append(lists, variant.Choices)
	}
	c.coverage(n, n.Discriminant, lists)
}

// coverage checks that static choices cover each value of the selector once (RM 3.8.1(13-17), 5.4(5-10)).
func (c *checker) coverage(n syntax.Node, selector syntax.Expr, lists [][]syntax.Expr) {
	t := c.Type(selector)
	if e := c.Entity(selector); t == nil && e != nil {
		t = e.Type
	}
	if !t.IsDiscrete() {
		return
	}
	choices, others := c.withoutOthers(lists)
	covered, dynamic := c.disjointValues(t, choices)
	if dynamic != nil {
		c.errorf(dynamic, "this choice must be static")
		return
	}
	required, static := c.valuesOf(t)
	if !static {
		required, static = rangeOf(t.Base())
	} else if c.Form(selector) == entity.Named && c.Entity(selector).IsObject() && c.Entity(selector).RenamedExpr == nil {
		c.choicesWithin(t, choices, required)
	}
	switch missing := required.minus(covered); {
	case others:
	case !static:
		c.errorf(n, `the range of %s is not static, so a choice "others" is needed`, t)
	case len(missing) > 0:
		c.errorf(n, "no choice covers %s", image(t, missing))
	}
}

func (c *checker) choicesWithin(t *entity.Type, choices []syntax.Expr, allowed set) {
	for _, choice := range choices {
		values, _ := c.choiceValues(choice)
		if outside := values.minus(allowed); len(outside) > 0 {
			c.errorf(choice, "this choice covers %s, which is not in %s", image(t, outside), t)
		}
	}
}

// withoutOthers returns the choices apart from "others", which must be alone and last (RM 3.8.1(8)).
func (c *checker) withoutOthers(lists [][]syntax.Expr) (choices []syntax.Expr, others bool) {
	for i, list := range lists {
		for _, choice := range list {
			if !isOthers(choice) {
				choices = append(choices, choice)
				continue
			}
			if others = true; len(list) > 1 || i < len(lists)-1 {
				c.errorf(choice, `"others" must be the last choice, and stand alone`)
			}
		}
	}
	return choices, others
}

// disjointValues returns all that the choices cover, and reports values that
// are covered twice. If a choice is not static, it returns only that.
func (c *checker) disjointValues(t *entity.Type, choices []syntax.Expr) (covered set, dynamic syntax.Expr) {
	type piece struct {
		interval
		choice int
	}
	var pieces []piece
	for i, choice := range choices {
		values, ok := c.choiceValues(choice)
		if !ok {
			return nil, choice
		}
		for _, part := range values {
			pieces, covered = append(pieces, piece{part, i}), append(covered, part)
		}
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return a.low.Cmp(b.low) })
	for i, furthest := 1, 0; i < len(pieces); i++ {
		a, b := pieces[furthest], pieces[i]
		if b.low.Cmp(a.high) <= 0 {
			twice := set{a.interval}.intersect(set{b.interval})
			c.errorf(choices[max(a.choice, b.choice)], "an earlier choice already covers %s", image(t, twice))
		}
		if b.high.Cmp(a.high) > 0 {
			furthest = i
		}
	}
	return union(covered), nil
}

func (c *checker) aggregate(n *syntax.Aggregate) {
	t := c.Type(n)
	switch {
	case c.Form(n) == entity.ContainerAggregate:
	case t.Class() == entity.Record:
		c.recordAggregate(n, t)
	case t.Class() == entity.Array && len(n.Items) == 0:
		c.nullAggregate(n, t)
	case t.Class() == entity.Array && n.Delta == nil:
		c.arrayChoices(n, t)
	}
}

// arrayChoices checks the choices of an array aggregate (RM 4.3.3(17-18)).
func (c *checker) arrayChoices(n *syntax.Aggregate, t *entity.Type) {
	var lists [][]syntax.Expr
	positional := false
	for _, item := range n.Items {
		switch it := item.Iterator; {
		case it == nil:
			lists, positional = append(lists, item.Choices), positional || len(item.Choices) == 0
		case c.Iteration(it) != entity.OverRange || it.Filter != nil:
			return
		default:
			lists = append(lists, it.Domain)
		}
	}
	choices, others := c.withoutOthers(lists)
	if others && t.IndexConstraint() == nil && c.Form(n) != entity.Subaggregate && !c.isAssigned() {
		c.errorf(n, `nothing gives this aggregate its bounds, so it cannot have "others"`)
	}
	if len(choices) == 0 || len(choices) == 1 && !others && !positional {
		return
	}
	if positional {
		c.errorf(choices[0], `an array aggregate cannot be both positional and named, except for "others"`)
		return
	}
	index := c.Type(choices[0])
	if index == nil {
		index = t.IndexTypes()[0]
	}
	covered, dynamic := c.disjointValues(index, choices)
	if dynamic != nil {
		c.errorf(dynamic, "a choice that is not static must be the only one of its aggregate")
	} else if len(covered) > 1 && !others {
		gaps := between(covered[0].low, covered[len(covered)-1].high).minus(covered)
		c.errorf(n, "no choice covers the index %s", image(index, gaps))
	}
}

// isAssigned reports whether the current expression takes its bounds from the target of an assignment (RM 4.3.3(14-15.1)).
func (c *checker) isAssigned() bool {
	for _, outer := range slices.Backward(c.path[:len(c.path)-1]) {
		switch outer.(type) {
		case *syntax.Paren, *syntax.IfExpr, *syntax.CaseExpr, *syntax.Assoc, *syntax.DeclareExpr:
		case *syntax.AssignStmt:
			return true
		default:
			return false
		}
	}
	return false
}
