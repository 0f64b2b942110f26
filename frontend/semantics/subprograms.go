package semantics

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// subprogramBody checks that a function has a return statement (RM 6.5(5)).
func (c *checker) subprogramBody(n *syntax.SubprogramBody) {
	if n.Spec.Kind != syntax.Function || c.Has(c.scope, "no_return") {
		return
	}
	returns := false
	syntax.Inspect(n.Body, func(inner syntax.Node) bool {
		switch inner.(type) {
		case *syntax.ReturnStmt, *syntax.ExtendedReturn:
			returns = true
		case syntax.Expr, syntax.Decl:
			return false
		}
		return !returns
	})
	if !returns {
		c.errorf(n.Spec.Name, "function %q has no return statement", n.Spec.Name.Name)
	}
}

// specification checks the profile of an operator (RM 6.6(3-5)), and that a function can make its result (RM 3.9.3(8)).
func (c *checker) specification(n *syntax.SubprogramSpec) {
	e := c.Entity(n)
	if e == nil {
		return
	}
	if isAbstract(e.Type) && !e.Abstract && !e.InGeneric && e.Renamed == nil && (e.Type.Def.Partial == nil || e.Type.Def.Partial.Abstract) {
		c.errorf(n.Name, "%q returns the abstract type %s, so it must be abstract", e.Name, e.Type)
	}
	if !strings.HasPrefix(e.Key, `"`) {
		return
	}
	unary := e.Key == `"abs"` || e.Key == `"not"`
	switch count := len(e.Params); {
	case e.Kind != entity.Function:
		c.errorf(n.Name, "only a function can be named by an operator")
	case (count != 1 || !unary && e.Key != `"+"` && e.Key != `"-"`) && (count != 2 || unary):
		c.errorf(n.Name, "operator %s cannot have %d parameters", e.Name, count)
	case slices.ContainsFunc(e.Params, func(p *entity.Entity) bool { return p.Init != nil }):
		c.errorf(n.Name, "the parameters of an operator cannot have defaults")
	case e.Key == `"/="` && e.Type.SameType(c.Standard.Boolean) && e.Part != entity.Formal:
		c.errorf(n.Name, `a Boolean "/=" cannot be declared; it comes with "="`)
	}
}

// primitiveOperations checks those of a tagged type (RM 3.9.2(10, 12), 3.9.3(3, 6), 3.9.4(10)).
func (c *checker) primitiveOperations(n *syntax.TypeDecl, t *entity.Type) {
	if t.Class() != entity.Record || !t.IsTagged() {
		return
	}
	for _, op := range t.Def.Primitives {
		overridden := slices.ContainsFunc(t.Def.Primitives, func(other *entity.Entity) bool {
			return other != op && other.Key == op.Key && len(other.Params) == len(op.Params) && !other.Abstract
		})
		switch {
		case !op.Inherited && !op.Negation:
			c.explicitPrimitive(op, t)
		case t.Def.Abstract || overridden:
		case op.Type != nil && op.Type.SameType(t) && len(t.Def.Components) > 0 && op.Part != entity.Private:
			c.errorf(n.Name, "type %s adds components, so it must override function %q or be abstract", t, op.Name)
		}
		if op.Abstract && !t.Def.Abstract && !overridden {
			c.errorf(n.Name, "type %s has the abstract operation %q, so it must override it or be abstract", t, op.Name)
		}
	}
}

func (c *checker) explicitPrimitive(op *entity.Entity, t *entity.Type) {
	if op.Ident == nil || op.Broken || op.SparkMode == entity.Off {
		return
	}
	if d, ok := op.Decl.(*syntax.SubprogramDecl); ok && t.Def.Interface && !d.Abstract && !d.Null {
		c.errorf(op.Ident, "%q is an operation of interface %s, so it must be abstract or null", op.Name, t)
	}
	if other := op.Controlling; other != nil && !other.SameType(t) && other.Def.Partial == nil && t.Def.Partial == nil {
		c.errorf(op.Ident, "%q cannot dispatch on both %s and %s", op.Name, t, other)
	}
	for _, overridden := range op.Overrides {
		if p := firstMismatch(op.Params, overridden.Params); p != nil && op.Renamed == nil {
			c.errorf(op.Ident, "parameter %q has another mode or subtype in the operation that %q overrides", p.Name, op.Name)
		}
	}
}

// distinctOutputs checks that a call does not pass one elementary variable for two outputs (RM 6.4.1(6.16)).
func (c *checker) distinctOutputs(call *entity.Call) {
	var outputs []syntax.Expr
	for i, actual := range call.Actuals {
		if formal := call.Callee.Params[i]; formal.Mode == syntax.In || !formal.Type.IsScalar() || formal.Type.Def.Partial != nil {
			continue
		}
		if slices.ContainsFunc(outputs, func(other syntax.Expr) bool { return c.sameObject(actual, other) }) {
			c.errorf(actual, "%q is passed for two parameters that are both written", syntax.Text(actual))
		}
		outputs = append(outputs, actual)
	}
}

// sameObject reports whether two names, with no index in them, denote the same object.
func (c *checker) sameObject(a, b syntax.Expr) bool {
	switch a := a.(type) {
	case *syntax.Deref:
		other, ok := b.(*syntax.Deref)
		return ok && c.sameObject(a.Prefix, other.Prefix)
	case *syntax.Selected:
		if other, ok := b.(*syntax.Selected); ok && c.Form(a) == entity.Selection {
			return c.Entity(a) == c.Entity(b) && c.sameObject(a.Prefix, other.Prefix)
		}
	}
	return c.Form(a) == entity.Named && c.Form(b) == entity.Named && c.Entity(a) == c.Entity(b)
}
