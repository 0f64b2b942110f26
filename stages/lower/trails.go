package lower

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// trail is where a name leads: an object, and the components on the way from it.
type trail struct {
	root  *entity.Entity
	steps []*entity.Entity // nil for an array component
	// vague is set when a traversal function or a reborrow may have gone further than steps say.
	vague bool
}

// branches returns the dependent expressions of a conditional expression.
func branches(n syntax.Expr) []syntax.Expr {
	var all []syntax.Expr
	switch n := n.(type) {
	case *syntax.IfExpr:
		all = []syntax.Expr{n.Then, n.Else}
	case *syntax.CaseExpr:
		for _, alternative := range n.Alternatives {
			all = append(all, alternative.Value)
		}
	}
	return all
}

// prefixOf returns the name of which n selects, indexes, slices or dereferences a part, or nil.
func (l *lowerer) prefixOf(n syntax.Expr) syntax.Expr {
	switch n := n.(type) {
	case *syntax.Deref:
		return n.Prefix
	case *syntax.Selected:
		if l.info.Form(n) == entity.Selection {
			return n.Prefix
		}
	case *syntax.Apply:
		if form := l.info.Form(n); form == entity.Indexing || form == entity.Slice {
			return n.Prefix
		}
	}
	return nil
}

// traversalIn returns the call that a name starts from, or nil.
func (l *lowerer) traversalIn(n syntax.Expr) syntax.Expr {
	for n = l.operand(cmp.Or(accessed(n), n)); l.prefixOf(n) != nil; {
		n = l.operand(l.prefixOf(n))
	}
	if call := l.info.Call(n); call != nil && len(call.Actuals) > 0 && l.isAnonymousPointer(call.Callee.Type) {
		return n
	}
	return nil
}

// trails returns where an expression may lead, which is nowhere for null. With
// throughBorrowers, it goes on from a borrower or observer to what that started from.
func (l *lowerer) trails(n syntax.Expr, throughBorrowers bool) []trail {
	n = l.operand(n)
	var all []trail
	switch e := l.info.Entity(n); {
	case accessed(n) != nil:
		return l.trails(accessed(n), throughBorrowers)
	case l.prefixOf(n) != nil:
		all = l.trails(l.prefixOf(n), throughBorrowers)
		if form := l.info.Form(n); form == entity.Selection || form == entity.Indexing {
			for i := range all {
				if form == entity.Indexing || all[i].vague {
					e = nil
				}
				all[i].steps = append(slices.Clip(all[i].steps), e)
			}
		}
	case l.traversalIn(n) == n:
		return vaguely(l.trails(l.info.Call(n).Actuals[0], throughBorrowers))
	case e == nil || !e.IsObject() || l.info.Form(n) != entity.Named:
		for _, branch := range branches(n) {
			all = append(all, l.trails(branch, throughBorrowers)...)
		}
	case e.RenamedExpr != nil:
		return l.trails(e.RenamedExpr, throughBorrowers)
	case throughBorrowers && e.Kind != entity.Parameter && e.Init != nil && l.isAnonymousPointer(e.Type):
		return vaguely(l.trails(e.Init, true))
	default:
		all = []trail{{root: e}}
	}
	return all
}

func vaguely(trails []trail) []trail {
	for i := range trails {
		trails[i].vague = true
	}
	return trails
}

// overlaps reports whether one of two trails may lead into the other.
func (t trail) overlaps(u trail) bool {
	for i := range min(len(t.steps), len(u.steps)) {
		if t.steps[i] != nil && u.steps[i] != nil && t.steps[i] != u.steps[i] {
			return false
		}
	}
	return t.root == u.root
}

// isTooDeep reports whether the accessibility level of an access value, or of
// an object, may be that of the function that returns it (RM 3.10.2, 6.5(21)).
func (l *lowerer) isTooDeep(n syntax.Expr, returned bool, visiting []*entity.Entity) bool {
	n = l.operand(n)
	t, e := l.info.Type(n), l.info.Entity(n)
	switch {
	case len(branches(n)) > 0:
		return slices.ContainsFunc(branches(n), func(b syntax.Expr) bool { return l.isTooDeep(b, returned, visiting) })
	case accessed(n) != nil:
		return l.isObjectTooDeep(accessed(n), returned, visiting)
	case isNull(n) || t == nil || l.isPointer(t) && !t.Def.Anonymous:
		return false
	case !l.isPointer(t):
		return l.isObjectTooDeep(n, returned, visiting)
	case l.traversalIn(n) == n:
		traversed := l.info.Call(n).Actuals[0]
		if !l.isPointer(l.info.Type(traversed)) {
			return !returned || l.isObjectTooDeep(traversed, true, visiting) || !l.isDesignated(traversed)
		}
		return !returned || l.isTooDeep(traversed, true, visiting)
	case e == nil || e.Kind == entity.Parameter || slices.Contains(visiting, e):
		return false
	}
	visiting = append(visiting, e)
	return e.Init != nil && l.isTooDeep(e.Init, false, visiting) || contains(l.info.Completion(l.subprogram).Node, func(n syntax.Node) bool {
		s, ok := n.(*syntax.AssignStmt)
		return ok && l.info.Entity(s.Target) == e && l.isTooDeep(s.Value, false, visiting)
	})
}

func (l *lowerer) isObjectTooDeep(n syntax.Expr, returned bool, visiting []*entity.Entity) bool {
	for n = l.operand(n); l.prefixOf(n) != nil; n = l.operand(l.prefixOf(n)) {
		if prefix := l.prefixOf(n); l.isPointer(l.info.Type(prefix)) {
			return l.isTooDeep(prefix, returned, visiting)
		}
	}
	e := l.info.Entity(n)
	return e == nil || !e.LibraryLevel && (e.Kind != entity.Parameter || !returned)
}

// isDesignated reports whether a name goes through a dereference.
func (l *lowerer) isDesignated(n syntax.Expr) bool {
	prefix := l.prefixOf(l.operand(n))
	return prefix != nil && (l.isPointer(l.info.Type(prefix)) || l.isDesignated(prefix))
}
