package resolve

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// guessNames notes what the names could denote that an error has left unresolved. Outside SPARK
// the error is tolerated, as when a unit is missing, and the names still bound the code's effects.
func (c *checker) guessNames(root syntax.Node) {
	if c.mode == entity.On {
		return
	}
	syntax.Inspect(root, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Ident, *syntax.Selected:
			c.guess(n.(syntax.Expr))
			return false
		case syntax.Stmt, syntax.Decl: // each has had its own turn, at its own place
			return n == root
		}
		return true
	})
}

// guess returns the visible declarations that a direct or expanded name could denote.
func (c *checker) guess(name syntax.Expr) (all []*entity.Entity) {
	var candidates []found
	switch name := name.(type) {
	case *syntax.Ident:
		candidates = c.lookup(name.Key)
	case *syntax.Selected:
		for _, scope := range c.guess(name.Prefix) {
			if scope.Kind == entity.Package || c.frameOf(scope) != nil {
				candidates = append(candidates, c.selectable(scope, name.Selector.Key)...)
			}
		}
	default:
		c.guessNames(name)
		return nil
	}
	for _, f := range candidates {
		all = append(all, f.entity)
	}
	if n := c.note(name); (n.Entity == nil || n.Entity.Kind == entity.Invalid) && n.Detail == nil {
		n.Detail = all
	}
	return all
}

// guessAfter is for "defer c.guessAfter(c.faults, n)" around the analysis of n.
func (c *checker) guessAfter(faults int, n syntax.Node) {
	if c.faults > faults {
		c.guessNames(n)
	}
}
