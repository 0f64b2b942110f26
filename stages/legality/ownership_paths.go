package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

type stepKind uint8

const (
	componentStep stepKind = iota
	elementStep            // any component of an array: indexes are not told apart
	derefStep
)

type step struct {
	kind      stepKind
	component *entity.Entity
}

// path is the "known extracted path" of a name (SPARK RM 3.10).
type path struct {
	root  *entity.Entity
	steps []step
}

func (p path) extend(s step) path {
	return path{p.root, append(slices.Clip(p.steps), s)}
}

// isPrefixOf includes equality.
func (p path) isPrefixOf(q path) bool {
	return p.root == q.root && len(p.steps) <= len(q.steps) && slices.Equal(p.steps, q.steps[:len(p.steps)])
}

func (p path) overlaps(q path) bool { return p.isPrefixOf(q) || q.isPrefixOf(p) }

func hasStep(steps []step, kind stepKind) bool {
	return slices.ContainsFunc(steps, func(s step) bool { return s.kind == kind })
}

// pathOf returns the path of a name that is rooted at an object. Past a call to a traversal function, nothing is known.
func (c *checker) pathOf(x syntax.Expr) (p path, ok bool) {
	p.root = rootObject(c.info, x)
	for name := range prefixes(c.info, x) {
		switch e := c.info.Entity(name); c.info.Form(name) {
		case entity.Called:
			p.steps = nil
		case entity.Selection:
			p.steps = append(p.steps, step{componentStep, e})
		case entity.Indexing:
			p.steps = append(p.steps, step{kind: elementStep})
		case entity.Named:
			if e != p.root && e.RenamedExpr == nil {
				p.steps = append(p.steps, step{kind: elementStep}) // the parameter of a loop over an array
			}
		}
		if _, ok := c.dereferences(name); ok {
			p.steps = append(p.steps, step{kind: derefStep})
		}
	}
	slices.Reverse(p.steps)
	return p, p.root != nil
}

// ownedBy returns the paths of what the pointers in an object designate.
func (c *checker) ownedBy(p path, t *entity.Type) []path {
	switch {
	case !c.isOwning(t):
		return nil
	case t.Class() == entity.Array && c.typeAnnotation(t, ownershipAnnotation) == nil:
		return c.ownedBy(p.extend(step{kind: elementStep}), t.Component())
	}
	var all []path
	if t.Class() == entity.Access || c.typeAnnotation(t, ownershipAnnotation) != nil {
		all = append(all, p.extend(step{kind: derefStep}))
	}
	for _, component := range c.visibleComponents(t) {
		all = append(all, c.ownedBy(p.extend(step{componentStep, component}), component.Type)...)
	}
	return all
}

// marks is the paths that may be moved at a point. It is never changed in place.
type marks struct {
	moved     []path
	reachable bool
}

func (m marks) has(p path) bool {
	return slices.ContainsFunc(m.moved, func(q path) bool { return q.isPrefixOf(p) })
}

func (m marks) with(paths ...path) marks {
	for _, p := range paths {
		if !m.has(p) {
			m.moved = append(slices.Clip(m.moved), p)
		}
	}
	return m
}

func (m marks) without(drop func(path) bool) marks {
	m.moved = slices.DeleteFunc(slices.Clone(m.moved), drop)
	return m
}

func (m marks) join(other marks) marks {
	switch {
	case !other.reachable:
		return m
	case !m.reachable:
		return other
	}
	return m.with(other.moved...)
}

// globalUse is an object outside a subprogram that a call to it reads or writes.
type globalUse struct {
	object        *entity.Entity
	reads, writes bool
}

// globalsOf returns the globals of a subprogram from its contract or, failing that, from the bodies in sight.
func (c *checker) globalsOf(callee *entity.Entity, seen map[*entity.Entity]bool) []globalUse {
	if seen[callee] {
		return nil
	}
	seen[callee] = true
	var uses []globalUse
	if isProtectedOperation(callee) {
		uses = c.protectedState(callee)
	}
	contract := c.info.Aspect(callee, "refined_global")
	if contract == nil {
		contract = callee.Aspect("global")
	}
	if contract == nil {
		return append(uses, c.globalsInBody(callee, seen)...)
	}
	for _, item := range c.globalItems(contract) {
		if item.entity != nil {
			uses = append(uses, globalUse{item.entity, item.mode != outputMode, item.mode.writes()})
		}
	}
	return uses
}

// protectedState returns the components and constituents that a protected operation takes with its object.
func (c *checker) protectedState(op *entity.Entity) []globalUse {
	var uses []globalUse
	for _, e := range slices.Concat(op.Scope.Type.Components(), c.siblingsOf(op.Scope)) {
		if owner := c.partOf(e); e.Kind == entity.Component || owner != nil && isWithinUnit(op, owner) {
			uses = append(uses, globalUse{e, true, op.Kind != entity.Function})
		}
	}
	return uses
}

func (c *checker) globalsInBody(e *entity.Entity, seen map[*entity.Entity]bool) []globalUse {
	completion := c.info.Completion(e)
	if completion == nil || completion.Node == nil || completion.Broken {
		return nil
	}
	var uses []globalUse
	overwritten := map[syntax.Node]bool{}
	written := func(x syntax.Expr, whole bool) {
		if root := rootObject(c.info, x); root != nil {
			uses, overwritten[x] = append(uses, globalUse{object: root, writes: true}), whole
		}
	}
	syntax.Inspect(completion.Node, func(n syntax.Node) bool {
		if s, ok := n.(*syntax.AssignStmt); ok {
			written(s.Target, true)
		}
		if call := c.info.Call(n); call != nil {
			uses = append(uses, c.globalsOf(call.Callee.Ultimate(), seen)...)
			for i, actual := range call.Actuals {
				if formal := call.Callee.Params[i]; actual != nil && c.mayModify(call.Callee, formal) {
					written(actual, formal.Mode == syntax.Out)
				}
			}
		}
		if x, ok := n.(syntax.Expr); ok && c.info.Form(n) == entity.Named && !overwritten[n] && rootObject(c.info, x) != nil {
			uses = append(uses, globalUse{object: rootObject(c.info, x), reads: true})
		}
		return !is[*syntax.GenericDecl](n)
	})
	return slices.DeleteFunc(uses, func(use globalUse) bool { return use.object.Within(e) })
}

// mayModify reports whether a call can change what it passes for a parameter.
func (c *checker) mayModify(callee, formal *entity.Entity) bool {
	return c.mayHaveOutputs(callee) && callee.Kind != entity.Operator && (formal.Mode != syntax.In || c.isWritableHandle(formal))
}
