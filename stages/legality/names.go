package legality

import (
	"iter"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// prefixOf returns the name from which x is reached in one step, or nil if x is a root (SPARK RM 3.10).
func prefixOf(info *entity.Info, x syntax.Expr) syntax.Expr {
	switch info.Form(x) {
	case entity.Named:
		return aliasedName(info, info.Entity(x))
	case entity.Called:
		if call := info.Call(x); call != nil && isTraversal(call.Callee) {
			return call.Actuals[0]
		}
		return nil
	case entity.Conversion:
		return x.(*syntax.Apply).Args[0].Value
	case entity.Indexing, entity.Slice:
		return x.(*syntax.Apply).Prefix
	case entity.Selection:
		return x.(*syntax.Selected).Prefix
	}
	switch x := x.(type) {
	case *syntax.Paren:
		return x.X
	case *syntax.Qualified:
		return x.Operand
	case *syntax.Deref:
		return x.Prefix
	case *syntax.Attribute:
		if x.Name.Key == "access" {
			return x.Prefix
		}
	case *syntax.TargetName:
		if stmt := info.Assignment(x); stmt != nil {
			return stmt.Target
		}
	}
	return nil
}

// aliasedName returns the name that a renaming stands for, or the array whose components a loop parameter does.
func aliasedName(info *entity.Info, e *entity.Entity) syntax.Expr {
	if e == nil || !e.IsObject() {
		return nil
	}
	if it, ok := e.Decl.(*syntax.Iterator); ok && it.Of && info.Iteration(it) == entity.OverArray {
		return it.Domain[0]
	}
	return e.RenamedExpr
}

// prefixes yields x and then each name on the way to its root.
func prefixes(info *entity.Info, x syntax.Expr) iter.Seq[syntax.Expr] {
	return func(yield func(syntax.Expr) bool) {
		for step := x; step != nil && yield(step); {
			step = prefixOf(info, step)
		}
	}
}

func rootOf(info *entity.Info, x syntax.Expr) syntax.Expr {
	for step := range prefixes(info, x) {
		x = step
	}
	return x
}

// rootObject returns the object or parameter of which x names a reachable part, or nil.
func rootObject(info *entity.Info, x syntax.Expr) *entity.Entity {
	root := rootOf(info, x)
	if e := info.Entity(root); e != nil && e.IsObject() && info.Form(root) == entity.Named {
		return e
	}
	return nil
}

// entireEntity returns what a contract item denotes, through renamings of entire objects; nil for a part of one.
func (c *checker) entireEntity(x syntax.Expr) *entity.Entity {
	e := c.info.Entity(x)
	if e == nil || c.info.Form(x) == entity.Selection || !is[*syntax.Ident](x) && !is[*syntax.Selected](x) {
		return nil
	}
	if e.IsObject() && e.RenamedExpr != nil {
		if renamed := c.entireEntity(e.RenamedExpr); renamed != nil && renamed.IsObject() {
			return renamed
		}
	}
	return e
}

// isTraversal reports whether a function returns a part of its first parameter (SPARK RM 3.10).
func isTraversal(e *entity.Entity) bool {
	return e.Kind == entity.Function && isAnonymousAccess(e.Type) && len(e.Params) > 0
}

func (c *checker) throughTraversal(x syntax.Expr) bool {
	for step := range prefixes(c.info, x) {
		if call := c.info.Call(step); call != nil && isTraversal(call.Callee) {
			return true
		}
	}
	return false
}

// formalOf returns the parameter for which a call passes actual, or nil.
func formalOf(call *entity.Call, actual syntax.Node) *entity.Entity {
	for i, a := range call.Actuals {
		if a != nil && a == actual && i < len(call.Callee.Params) {
			return call.Callee.Params[i]
		}
	}
	return nil
}

// branches returns the dependent expressions of a conditional expression, or nil for any other.
func branches(x syntax.Expr) []syntax.Expr {
	switch x := x.(type) {
	case *syntax.IfExpr:
		if x.Else == nil {
			return []syntax.Expr{x.Then}
		}
		return []syntax.Expr{x.Then, x.Else}
	case *syntax.CaseExpr:
		return values(x.Alternatives)
	}
	return nil
}

func values(associations []*syntax.Assoc) []syntax.Expr {
	all := make([]syntax.Expr, len(associations))
	for i, a := range associations {
		all[i] = a.Value
	}
	return all
}

// keyOf returns the folded identifier that x is, or "".
func keyOf(x syntax.Expr) string {
	if id, ok := x.(*syntax.Ident); ok {
		return id.Key
	}
	return ""
}

// choiceKey returns the folded identifier before an association's arrow, or "".
func choiceKey(a *syntax.Assoc) string {
	if len(a.Choices) != 1 {
		return ""
	}
	return keyOf(a.Choices[0])
}

// listOf returns the items of a contract's list: none for null, one for a lone name.
func listOf(x syntax.Expr) []syntax.Expr {
	switch x := syntax.Unparen(x).(type) {
	case nil, *syntax.NullLit:
		return nil
	case *syntax.Aggregate:
		return values(x.Items)
	default:
		return []syntax.Expr{x}
	}
}

// associationsOf returns the items of an aspect whose value has the form of an aggregate.
func associationsOf(x syntax.Expr) []*syntax.Assoc {
	if aggregate, ok := syntax.Unparen(x).(*syntax.Aggregate); ok {
		return aggregate.Items
	}
	return nil
}

// enclosingSubprogram returns the innermost subprogram or entry that is or holds e, or nil.
func enclosingSubprogram(e *entity.Entity) *entity.Entity {
	for e != nil && !e.IsSubprogram() {
		e = e.Scope
	}
	return e
}

// holds reports whether inner is n or lies within it.
func holds(n, inner syntax.Node) (found bool) {
	syntax.Inspect(n, func(m syntax.Node) bool {
		found = found || m == inner
		return !found
	})
	return found
}

// placeOf returns where to report on an entity: its name or, for an instance, the instantiation.
func placeOf(e *entity.Entity) syntax.Node {
	switch {
	case e.Instance != nil:
		return e.Instance.Node
	case e.Ident != nil:
		return e.Ident
	}
	return e.Decl
}
