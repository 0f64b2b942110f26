package legality

import (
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

// bodyAfter reports whether the body of e comes after n within region.
func (c *checker) bodyAfter(e *entity.Entity, n, region syntax.Node) bool {
	completion := c.info.Completion(e)
	if completion == nil || completion.Node == nil {
		return false
	}
	body := completion.Node
	if completion.Stub != nil {
		body = completion.Stub
	}
	return body.Header().Tree == n.Header().Tree && body.Header().ID > n.Header().ID && holds(region, body)
}

// earlyCall enforces SPARK RM 7.7(3) on a call and all that it leads to.
func (w *walker) earlyCall(n syntax.Node, callee *entity.Entity) {
	if w.mode != entity.On || w.info.Completion(callee) == nil {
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
		for _, next := range w.calleesOf(pending[0]) {
			if !seen[next] {
				seen[next], pending = true, append(pending, next)
			}
		}
	}
}

// calleesOf returns the subprograms that the body of e calls, as far as this unit sees.
func (c *checker) calleesOf(e *entity.Entity) []*entity.Entity {
	callees, known := c.callees[e]
	completion := c.info.Completion(e)
	if known || completion == nil || completion.Node == nil || completion.Broken {
		return callees
	}
	syntax.Inspect(completion.Node, func(n syntax.Node) bool {
		if call := c.info.Call(n); call != nil && !call.Indirect {
			callees = append(callees, call.Callee.Ultimate())
		}
		return n == completion.Node || !is[*syntax.Aspect](n) && !is[*syntax.SubprogramBody](n) && !is[*syntax.GenericDecl](n)
	})
	c.callees[e] = callees
	return callees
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
