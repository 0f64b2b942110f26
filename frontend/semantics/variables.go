package semantics

import (
	"fmt"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (c *checker) assignment(n *syntax.AssignStmt) {
	t := c.Type(n.Target)
	if reason := c.whyConstant(n.Target); reason != "" {
		c.errorf(n.Target, "cannot assign to %q: %s", syntax.Text(n.Target), reason)
	} else if c.isLimited(t) && !c.Dereferenced(n.Target) {
		c.errorf(n.Target, "cannot assign to %q: its type %s is limited", syntax.Text(n.Target), t)
	}
	if c.Form(n.Target) == entity.Conversion && !t.IsTagged() {
		c.errorf(n.Target, "cannot assign to a conversion, unless it is between tagged types")
	}
	c.staticallyTagged(n.Value, t)
	c.fits(n.Value, t)
}

// staticallyTagged checks that a class-wide value does not stand for a specific type (RM 3.9.2(9)).
func (c *checker) staticallyTagged(e syntax.Expr, t *entity.Type) {
	if own := c.Type(e); own != nil && t != nil && own.IsClassWide() && !t.IsClassWide() && t.IsTagged() && !c.Dereferenced(e) {
		c.errorf(e, "this value is class-wide; convert it to %s", t)
	}
}

// call checks the actuals of a call (RM 6.4.1(5)), and that it has a body to run (RM 3.9.3(7)).
func (c *checker) call(n syntax.Node, call *entity.Call) {
	switch callee := call.Callee; {
	case !callee.Abstract || call.Dispatching || callee.InGeneric:
	case callee.Kind == entity.Procedure || !c.inAspect && !callee.Type.IsTagged() && callee.Controlling != nil:
		c.errorf(n, "%q is abstract, so a call to it must dispatch", callee.Name)
	case callee.Controlling == nil && !slices.ContainsFunc(callee.Params, func(p *entity.Entity) bool { return p.Type.IsTagged() }) && !callee.Type.IsTagged():
		c.errorf(n, "%q is abstract, so it cannot be called", callee.Name)
	}
	c.distinctOutputs(call)
	for i, actual := range call.Actuals {
		switch formal := call.Callee.Params[i]; {
		case actual == nil:
		case formal.Mode == syntax.In:
			if call.Callee.Ultimate().Kind != entity.Operator && !call.Callee.Inherited {
				c.fits(actual, formal.Type)
			}
		default:
			if reason := c.whyConstant(actual); reason != "" {
				c.errorf(actual, "the actual for %q must be a variable: %s", formal.Name, reason)
			}
		}
	}
}

// whyConstant returns why e is not a variable (RM 3.3(13-25)), or "" if it is one.
func (c *checker) whyConstant(e syntax.Expr) string {
	switch form := c.Form(e); form {
	case entity.Named:
		return c.whyEntityConstant(c.Entity(e))
	case entity.AttributeCall:
		if attribute, ok := e.(*syntax.Apply).Prefix.(*syntax.Attribute); ok && attribute.Name.Key == "deref" {
			return ""
		}
	case entity.CurrentInstance, entity.GeneralizedIndexing:
		return ""
	case entity.Called:
		return "it is the result of a function"
	case entity.Selection:
		if component := c.Entity(e); component.Kind == entity.Discriminant {
			return fmt.Sprintf("%q is a discriminant", component.Name)
		}
		return c.whyPrefixConstant(e.(*syntax.Selected).Prefix)
	case entity.Indexing, entity.Slice:
		return c.whyPrefixConstant(e.(*syntax.Apply).Prefix)
	case entity.Conversion:
		return c.whyPrefixConstant(e.(*syntax.Apply).Args[0].Value)
	}
	switch e := e.(type) {
	case *syntax.Deref:
		return whyDesignatedConstant(c.Type(e.Prefix))
	case *syntax.Attribute:
		if e.Name.Key == "super" || e.Name.Key == "priority" {
			return c.whyPrefixConstant(e.Prefix)
		}
	}
	return "it is a value"
}

// whyPrefixConstant is whyConstant for a name that may be implicitly dereferenced.
func (c *checker) whyPrefixConstant(prefix syntax.Expr) string {
	if c.Dereferenced(prefix) {
		return whyDesignatedConstant(c.Type(prefix))
	}
	return c.whyConstant(prefix)
}

func whyDesignatedConstant(access *entity.Type) string {
	if access.Class() == entity.Access && access.Root().AccessConstant {
		return "it is reached through an access-to-constant value"
	}
	return ""
}

func (c *checker) whyEntityConstant(e *entity.Entity) string {
	role := ""
	switch e.Kind {
	case entity.Invalid:
	case entity.Variable:
		if e.RenamedExpr != nil && c.whyPrefixConstant(e.RenamedExpr) != "" {
			role = "a renaming of a constant"
		}
	case entity.Component:
		if c.inFunctionOf(e.Scope) {
			role = "constant inside a protected function"
		}
	case entity.Parameter:
		if e.Mode == syntax.In {
			role = `an "in" parameter`
		}
	case entity.LoopParameter:
		if it, ok := e.Decl.(*syntax.Iterator); !ok || !it.Of || c.whyPrefixConstant(it.Domain[0]) != "" {
			role = "a loop parameter"
		}
	case entity.Discriminant:
		role = "a discriminant"
	default:
		role = "a constant"
	}
	if role == "" {
		return ""
	}
	return fmt.Sprintf("%q is %s", e.Name, role)
}

// inFunctionOf reports whether this place is inside a function of a protected unit (RM 9.5.1(2)).
func (c *checker) inFunctionOf(unit *entity.Entity) bool {
	for e := c.scope; e != nil; e = e.Scope {
		if e.Scope == unit {
			return e.Kind == entity.Function
		}
	}
	return false
}

// isLimited reports whether the view of t at this place is limited (RM 7.5).
func (c *checker) isLimited(t *entity.Type) bool {
	if t.Class() == entity.InvalidType {
		return false
	}
	partial := t.Def.Partial
	return t.IsLimited() || partial != nil && partial.Limited && !c.scope.Within(t.Def.Entity.Scope)
}

// initialValue checks an expression that gives a new object its value (RM 7.5(2.1)).
func (c *checker) initialValue(e syntax.Expr, t *entity.Type) {
	if e == nil {
		return
	}
	if c.isLimited(t) && c.isCopy(e) {
		c.errorf(e, "a value of the limited type %s cannot be copied; use an aggregate or a function call", t)
	}
	c.staticallyTagged(e, t)
	c.fits(e, t)
}

// isCopy reports whether e names an object that already exists.
func (c *checker) isCopy(e syntax.Expr) bool {
	switch e := syntax.Unparen(e).(type) {
	case *syntax.Qualified:
		return c.isCopy(e.Operand)
	case *syntax.Deref:
		return c.Form(e) != entity.Called
	default:
		form := c.Form(e)
		return form == entity.Named || form == entity.Selection || form == entity.Indexing || form == entity.Slice
	}
}

func (c *checker) recordAggregate(n *syntax.Aggregate, t *entity.Type) {
	if t.Def.Abstract && n.Delta == nil {
		c.errorf(n, "an aggregate cannot be of the abstract type %s", t)
	}
	for _, v := range c.Components(n) {
		c.initialValue(v.Value, v.Component.Type)
	}
}
