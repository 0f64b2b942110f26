package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
)

// Code outside SPARK can use hidden variables that no contract ties to the states of their package.

// withObject adds a global, or the object that it overlays. A variable that is hidden in a package,
// and that no Refined_State lists, is part of one of its states, and nothing says which (SPARK RM 7.2.2).
func (c *nameCollector) withObject(ids []string, e *entity.Entity) []string {
	if name := c.overlaid(e); name != nil {
		if root := c.rootObject(name); root != nil && root != e && c.isGlobal(root) {
			ids = appendNew(ids, c.objectID(root))
		}
	}
	o := c.objects[c.objectID(e)]
	if holder := hiderOf(e); holder != nil && c.owner != nil && o.PartOf == "" && (e.Kind == entity.Variable || o.GivesWriteAccess) {
		return c.withStates(ids, holder, o.Volatility != nil)
	}
	return appendNew(ids, o.Id)
}

// withStates takes plain data that a function reads to be in the states that are not external, if there are any.
func (c *nameCollector) withStates(ids []string, holder *entity.Entity, volatile bool) []string {
	states := slices.DeleteFunc(slices.Clone(holder.States), func(state *entity.Entity) bool {
		return c.objects[c.objectID(state)].Volatility != nil
	})
	if volatile || len(states) == 0 || c.mayWriteUnseen() {
		states = holder.States
	}
	for _, state := range states {
		ids = appendNew(ids, c.objectID(state))
	}
	return ids
}

// hiderOf returns the innermost package with states whose clients cannot see e, or nil.
func hiderOf(e *entity.Entity) *entity.Entity {
	for ; e.Scope != nil && e.Scope.Kind == entity.Package; e = e.Scope {
		hidden := e.PrivateUnit || !e.LibraryUnit && (e.Part == entity.Private || e.Part == entity.Body)
		if hidden && len(e.Scope.States) > 0 {
			return e.Scope
		}
	}
	return nil
}

// isInUnrefinedBody reports whether a subprogram's body can name the variables that withObject is about.
func (l *lowerer) isInUnrefinedBody(e *entity.Entity) bool {
	for ; !e.LibraryUnit && e.Scope != nil; e = e.Scope {
		if len(e.Scope.States) > 0 && l.info.Aspect(e.Scope, "refined_state") == nil {
			return true
		}
	}
	return false
}

// useHiddenStates takes in a call into a hidden package whose own states no Refined_State lists.
func (c *nameCollector) useHiddenStates(callee *entity.Entity) {
	if c.owner == nil || !c.isInUnrefinedBody(c.owner) || len(callee.Scope.States) == 0 || c.owner.Within(callee.Scope) {
		return
	}
	if holder := hiderOf(callee.Scope); holder != nil {
		if c.into.Reads = c.withStates(c.into.Reads, holder, false); callee.Kind == entity.Procedure && c.mayWriteUnseen() {
			c.into.Writes = c.withStates(c.into.Writes, holder, false)
		}
	}
}
