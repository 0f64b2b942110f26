package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// isGhost knows that a renaming of a ghost entity is ghost.
func (c *checker) isGhost(e *entity.Entity) bool {
	switch {
	case e.Ghost:
		return true
	case e.Part == entity.Formal:
		return hasGhostAspect(e.Decl)
	case e.Renamed != nil:
		return c.isGhost(e.Renamed)
	case e.Instance != nil:
		return e.Instance.Generic.Ghost
	case e.IsObject() && e.RenamedExpr != nil:
		root := rootObject(c.info, e.RenamedExpr)
		return root != nil && root.Ghost
	}
	return false
}

// hasGhostAspect reports whether a generic formal is declared ghost.
func hasGhostAspect(formal syntax.Node) bool {
	return formal != nil && slices.ContainsFunc(syntax.Children(formal), func(n syntax.Node) bool {
		a, ok := n.(*syntax.Aspect)
		return ok && a.Name.Key == "ghost"
	})
}

// ghostContext describes the innermost ghost code or assertion around a name.
type ghostContext struct {
	ghost  bool
	level  string
	policy policy
}

func (w *walker) ghostContext() ghostContext {
	level := ""
	if w.aspect != nil {
		level = w.aspect.Level
	}
	for parent := range w.ancestors(nil) {
		switch p := parent.(type) {
		case *syntax.Assoc:
			if w.isLevel(choiceKey(p)) && (w.aspect != nil || enclosing[*syntax.Pragma](w) != nil) {
				level = choiceKey(p)
			}
		case *syntax.Pragma:
			if w.aspect == nil {
				return w.assertionContext(p, p.Name.Key, level)
			}
		case *syntax.AssignStmt:
			if target := rootObject(w.info, p.Target); target != nil && w.isGhost(target) {
				return w.entityContext(target)
			}
		case *syntax.CallStmt:
			if callee := w.calledEntity(p); callee != nil && w.isGhost(callee) {
				return w.entityContext(callee)
			}
		}
	}
	if a := w.aspect; a != nil && aspectRules[a.Name].assertion && !isCheckedByMembership(a) {
		return w.assertionContext(a.Node, a.Name, level)
	}
	if owner := w.ghostOwner(); owner != nil {
		return w.entityContext(owner)
	}
	return ghostContext{ghost: level != "" && level != runtimeLevel, level: level}
}

// calledEntity returns the procedure that a statement calls, or the object that designates it; or nil.
func (c *checker) calledEntity(s *syntax.CallStmt) *entity.Entity {
	switch call := c.info.Call(s.Call); {
	case call == nil:
		return nil
	case call.Indirect:
		return rootObject(c.info, call.Target)
	default:
		return call.Callee
	}
}

func isCheckedByMembership(a *entity.Aspect) bool {
	return a.Name == "predicate" || a.Name == "static_predicate" || a.Name == "dynamic_predicate"
}

// ghostOwner returns the innermost ghost entity whose declaration or body holds the current node, or nil.
func (w *walker) ghostOwner() *entity.Entity {
	for outer := w; outer != nil; outer = outer.outer {
		if w.isGhost(outer.owner) {
			return outer.owner
		}
	}
	return nil
}

func (c *checker) entityContext(e *entity.Entity) ghostContext {
	return ghostContext{ghost: true, level: c.levelOf(e), policy: c.policyOf(e)}
}

func (w *walker) assertionContext(at syntax.Node, mark, level string) ghostContext {
	context := ghostContext{ghost: true, level: level, policy: w.policyAt(at, mark, level)}
	if owner := w.ghostOwner(); owner != nil && w.policyOf(owner) == ignored {
		context.policy = ignored
	}
	return context
}

// ghostReference enforces SPARK RM 6.9(13, 14, 18).
func (w *walker) ghostReference(at syntax.Node, e *entity.Entity) {
	switch context, level := w.ghostContext(), w.levelOf(e); {
	case !context.ghost && w.aspect != nil && isCheckedByMembership(w.aspect):
		w.reject(at, rules.GhostUse, "membership tests evaluate this predicate, so it cannot name ghost %q; use Ghost_Predicate", e.Name)
	case !context.ghost:
		w.reject(at, rules.GhostUse, "%q is ghost, so only assertions and ghost code can name it", e.Name)
	case e.Kind == entity.Parameter: // it exists whenever its subprogram does
	case !w.levelDependent(context.level, level):
		w.reject(at, rules.AssertionLevelUse, "code at level %s cannot name %q, whose level %s it does not depend on",
			context.level, e.Name, level)
	case context.policy == checked && w.policyOf(e) == ignored:
		w.reject(at, rules.AssertionLevelUse, "this code is enabled, so it cannot name %q, which is disabled", e.Name)
	}
}

// ghostUpdate enforces the second half of SPARK RM 6.9(18).
func (w *walker) ghostUpdate(at syntax.Node, target *entity.Entity) {
	owner := w.ghostOwner()
	switch level := w.levelOf(target); {
	case owner != nil && !w.levelDependent(level, w.levelOf(owner)):
		w.reject(at, rules.AssertionLevelUse, "%q cannot modify %q, whose level does not depend on its own", owner.Name, target.Name)
	case w.policyOf(target) == checked && w.policyAt(at, "ghost", level) == ignored:
		w.reject(at, rules.AssertionLevelUse, "%q is enabled, so disabled code cannot modify it", target.Name)
	}
}

// ghostCall enforces SPARK RM 6.9(15).
func (w *walker) ghostCall(n syntax.Expr, call *entity.Call) {
	if !w.isGhost(call.Callee) {
		return
	}
	for i, actual := range call.Actuals {
		if actual == nil || call.Callee.Params[i].Mode == syntax.In {
			continue
		}
		switch root := rootObject(w.info, actual); {
		case root == nil:
		case !w.isGhost(root):
			w.reject(actual, rules.GhostUse, "ghost %q cannot modify %q, which is not ghost", call.Callee.Name, root.Name)
		case !w.matchingLevels(root, call.Callee):
			w.reject(n, rules.AssertionLevelUse, "%q modifies %q, so they must have the same assertion level", call.Callee.Name, root.Name)
		}
	}
}

// ghostTransfer enforces SPARK RM 3.10(17) when target takes over, or borrows, what source owns.
func (w *walker) ghostTransfer(at syntax.Node, source, target *entity.Entity) {
	switch {
	case !w.isGhost(target) || source.Within(target):
	case !w.isGhost(source):
		w.violate(at, rules.GhostUse, "ghost %q cannot take over or borrow %q, which is not ghost", target.Name, source.Name)
	case w.policyOf(target) == ignored && w.policyOf(source) == checked:
		w.violate(at, rules.AssertionLevelUse, "%q is disabled, so it cannot take over or borrow %q, which is enabled", target.Name, source.Name)
	case !w.matchingLevels(source, target):
		w.violate(at, rules.AssertionLevelUse, "%q and %q must have the same assertion level", source.Name, target.Name)
	}
}

// ghostDeclaration enforces SPARK RM 6.9(9, 12, 22).
func (w *walker) ghostDeclaration(e *entity.Entity) {
	if !e.Ghost || e.Part == entity.Formal || e.RenamedExpr != nil || e.Renamed != nil {
		return
	}
	if scope := e.NamedScope(); scope != nil && scope.Ghost && !inInstance(e.Decl) && !w.levelDependent(w.levelOf(e), w.levelOf(scope)) {
		w.reject(placeOf(e), rules.AssertionLevelUse, "the level of %q must depend on that of %q, which encloses it", e.Name, scope.Name)
	}
	if !e.IsObject() && e.Kind != entity.TypeName {
		return
	}
	switch {
	case w.hasPart(e.Type, isConcurrent) || yieldsSynchronized(e.Type):
		w.reject(placeOf(e), rules.GhostUse, "ghost %q cannot have a task, protected or synchronized part", e.Name)
	case VolatilityOf(w.info, e).Effective():
		w.violate(placeOf(e), rules.GhostUse, "ghost %q cannot be volatile in SPARK", e.Name)
	}
}

// ghostCompletion enforces SPARK RM 6.9(19).
func (w *walker) ghostCompletion(e *entity.Entity, completion *entity.Completion) {
	if !e.Ghost || e.Aspect("ghost") == nil || inInstance(completion.Node) {
		return
	}
	declared, completed := w.policyOf(e), w.policyAt(completion.Node, "ghost", w.levelOf(e))
	if declared != unspecified && completed != unspecified && declared != completed {
		w.reject(completion.Node, rules.AssertionLevelUse, "the body of %q must have the same ghost policy as its declaration", e.Name)
	}
}

// ghostActual enforces SPARK RM 6.9(13, 17) on the actual for a generic formal type or subprogram.
func (w *walker) ghostActual(instance, formal *entity.Entity) {
	actual := formal.Renamed
	switch {
	case formal.Kind == entity.TypeName:
		actual = namedSubtype(formal.Type.Parent)
	case formal.IsObject() && formal.RenamedExpr != nil && hasGhostAspect(formal.Decl):
		actual = rootObject(w.info, formal.RenamedExpr)
	}
	switch {
	case actual == nil || formal.Kind == entity.Package || w.ghostOwner() != nil:
	case w.isGhost(actual) && !w.isGhost(formal):
		w.reject(instance.Instance.Node, rules.GhostUse, "%q is ghost, so it cannot be the actual for %q, which is not", actual.Name, formal.Name)
	case (formal.Kind == entity.Procedure || formal.IsObject()) && w.isGhost(formal) && !w.isGhost(actual):
		w.reject(instance.Instance.Node, rules.GhostUse, "the actual for ghost %q must be ghost", formal.Name)
	}
}

// ghostPredicateTest enforces SPARK RM 3.2.4 on a subtype in a membership test.
func (w *walker) ghostPredicateTest(at syntax.Node, t *entity.Type) {
	if t != nil && slices.ContainsFunc(t.Predicates(), func(p entity.Predicate) bool { return p.Aspect.Name == "ghost_predicate" }) {
		w.reject(at, rules.GhostUse, "%q has a Ghost_Predicate, so it cannot be used in a membership test", t)
	}
}

// policyInGhostCode enforces SPARK RM 6.9(19).
func (w *walker) policyInGhostCode(p *syntax.Pragma) {
	owner := w.ghostOwner()
	if owner == nil || inInstance(p) {
		return
	}
	for _, arg := range p.Args {
		name, level := choiceKey(arg), w.levelOf(owner)
		if name == "ghost" || w.isLevel(name) && level != "" && w.dependsOn(level, name) {
			w.reject(arg, rules.AssertionLevelUse, "the policy that governs ghost %q cannot change within it", owner.Name)
		}
	}
}
