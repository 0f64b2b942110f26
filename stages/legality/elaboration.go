package legality

import (
	"slices"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// The rules of SPARK RM 7.7 that source order decides. Those between
// compilation units are left to the whole-program stage.

// elaborationRegion returns the outermost construct that is being elaborated
// when the current node is evaluated, or nil if the node waits for a call or is a plain statement.
func (w *walker) elaborationRegion(n syntax.Node) (region syntax.Node) {
	if w.aspect != nil {
		return nil
	}
	for parent, child := range w.ancestors(n) {
		switch parent.(type) {
		case *syntax.ComponentDecl, *syntax.SubprogramDecl, *syntax.Param:
			return nil
		case *syntax.PackageDecl, *syntax.PackageBody:
			region = parent
		case *syntax.BlockStmt:
			if is[syntax.Decl](child) {
				region = parent
			}
		case *syntax.SubprogramBody, *syntax.ConcurrentBody:
			if is[syntax.Decl](child) {
				region = parent
			}
			return region
		}
	}
	return region
}

// bodyAfter reports whether the body of e comes after n, the current node, within region.
func (w *walker) bodyAfter(e *entity.Entity, n, region syntax.Node) bool {
	completion := w.info.Completion(e)
	if completion == nil || completion.Node == nil {
		return false
	}
	var use, body [4]syntax.Node
	uses, bodies := w.standsAt(use[:0], n, w.owner), w.standsAt(body[:0], completion.Node, e)
	for i, u := range uses {
		j := slices.IndexFunc(bodies, func(b syntax.Node) bool { return b.Header().Tree == u.Header().Tree })
		if j < 0 {
			continue
		}
		after := bodies[j].Header().ID > u.Header().ID
		if instance := w.info.Entity(u); bodies[j] == u && i > 0 && instance != nil && instance.Instance != nil {
			after = uses[i-1].Header().Tree == instance.Instance.Copy.Tree // the one is in its declaration, the other in its body
		}
		return after && slices.ContainsFunc(bodies, func(b syntax.Node) bool { return holds(region, b) })
	}
	return false
}

// standsAt appends a node of the unit e, and then each instantiation or stub that stands for the text around it.
func (c *checker) standsAt(places []syntax.Node, n syntax.Node, e *entity.Entity) []syntax.Node {
	places = append(places, n)
	tree := n.Header().Tree
	for ; e != nil; e = e.Scope {
		if body := c.info.Completion(e); body != nil && body.Stub != nil && body.Node != nil && body.Node.Header().Tree == tree && body.Stub.Tree != tree {
			return c.standsAt(places, body.Stub, e)
		}
		if e.Instance != nil && e.Instance.Node == tree.Instance {
			return c.standsAt(places, tree.Instance, e.Scope)
		}
	}
	return places
}

// earlyCall enforces SPARK RM 7.7(3) on a call and all that it leads to.
func (w *walker) earlyCall(n syntax.Node, callee *entity.Entity) {
	if w.mode != entity.On || w.info.Completion(callee) == nil && w.chosen[callee] == nil {
		return
	}
	region := w.elaborationRegion(n)
	if region == nil {
		return
	}
	seen := map[*entity.Entity]bool{callee: true}
	for pending := []*entity.Entity{callee}; len(pending) > 0; pending = pending[1:] {
		if e := pending[0]; w.bodyAfter(e, n, region) {
			w.reject(n, rules.EarlyUse, "this calls %q before its body is elaborated", e.Name)
			return
		}
		for _, next := range append(w.substitutesFor(pending[0]), w.calleesOf(pending[0])...) {
			if !seen[next] {
				seen[next], pending = true, append(pending, next)
			}
		}
	}
}

// earlyImpliedCalls is earlyCall for what a node calls without naming it.
func (w *walker) earlyImpliedCalls(n syntax.Node) {
	if w.mode == entity.On && w.aspect == nil {
		w.eachImpliedCall(n, func(callee *entity.Entity) { w.earlyCall(n, callee) })
	}
}

// earlyInstance enforces SPARK RM 7.7(6).
func (w *walker) earlyInstance(e *entity.Entity) {
	node, generic := e.Instance.Node, e.Instance.Generic.Ultimate()
	region := w.elaborationRegion(node)
	if region == nil || w.mode != entity.On {
		return
	}
	if w.bodyAfter(generic, node, region) || generic.Template != nil && w.bodyAfter(generic.Template, node, region) {
		w.reject(node, rules.EarlyUse, "this instantiates %q before its body is elaborated", generic.Name)
	}
}
