package legality

import (
	"cmp"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// globalUse is an object outside a subprogram that a call to it reads or writes.
type globalUse struct {
	object        *entity.Entity
	reads, writes bool
}

// reach is what a call can touch besides its parameters.
type reach struct {
	uses []globalUse
	// unknown are the subprograms, called directly or not, whose globals only the effects stage can tell.
	unknown []*entity.Entity
	seen    map[*entity.Entity]bool
}

// addGlobals takes the globals of a subprogram from its contract or, failing that, from the bodies in sight.
func (c *checker) addGlobals(r *reach, callee *entity.Entity) {
	if r.seen[callee] || callee.Kind == entity.Operator || callee.Kind == entity.Literal {
		return
	}
	r.seen[callee] = true
	if isProtectedOperation(callee) {
		r.uses = append(r.uses, c.protectedState(callee)...)
	}
	var items []globalItem
	contract := cmp.Or(c.info.Aspect(callee, "refined_global"), callee.Aspect("global"))
	if contract != nil {
		items = c.globalItems(contract)
	}
	abstract := contract == nil || slices.ContainsFunc(items, func(item globalItem) bool {
		return item.entity != nil && item.entity.Kind == entity.State
	})
	completion := c.info.Completion(callee)
	switch {
	case !abstract:
		for _, item := range items {
			if item.entity != nil {
				r.uses = append(r.uses, globalUse{item.entity, item.mode != outputMode, item.mode.writes()})
			}
		}
	case completion != nil && completion.Node != nil && !completion.Broken:
		c.addGlobalsOfBody(r, callee, completion)
	case !inPredefinedUnit(callee):
		r.unknown = append(r.unknown, callee)
	}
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

func (c *checker) addGlobalsOfBody(r *reach, e *entity.Entity, completion *entity.Completion) {
	if completion.Renamed != nil {
		c.addGlobals(r, completion.Renamed.Ultimate())
	}
	first := len(r.uses)
	overwritten := map[syntax.Node]bool{}
	written := func(x syntax.Expr, whole bool) {
		if root := rootObject(c.info, x); root != nil {
			r.uses, overwritten[x] = append(r.uses, globalUse{object: root, writes: true}), whole
		}
	}
	var visit func(syntax.Node) bool
	visit = func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Param:
			return false // a default is read by the calls that take it
		case *syntax.Instantiation, *syntax.BodyStub:
			for _, text := range c.textElsewhere(n) {
				syntax.Inspect(text, visit)
			}
		case *syntax.AssignStmt:
			written(n.Target, true)
		case *syntax.ObjectDecl:
			if n.Init != nil && isAnonymousAccess(c.info.Type(n.Type)) && isAccessToVariable(c.info.Type(n.Type)) {
				written(n.Init, false)
			}
		}
		for _, callee := range c.impliedCallees(n) {
			c.addGlobals(r, callee)
		}
		if call := c.info.Call(n); call != nil {
			if !call.Indirect {
				c.addGlobals(r, call.Callee.Ultimate())
			}
			for i, actual := range call.Actuals {
				if formal := call.Callee.Params[i]; actual == nil {
					syntax.Inspect(formal.Init, visit)
				} else if c.mayModify(call.Callee, formal) {
					written(actual, formal.Mode == syntax.Out)
				}
			}
		}
		if x, ok := n.(syntax.Expr); ok && c.info.Form(n) == entity.Named && !overwritten[n] && rootObject(c.info, x) != nil {
			r.uses = append(r.uses, globalUse{object: rootObject(c.info, x), reads: true})
		}
		a, isAspect := n.(*syntax.Aspect)
		return !is[*syntax.GenericDecl](n) && (!isAspect || !aspectRules[a.Name.Key].flowContract)
	}
	syntax.Inspect(completion.Node, visit)
	for _, a := range e.Aspects {
		if aspectRules[a.Name].assertion {
			syntax.Inspect(a.Value, visit)
		}
	}
	outside := slices.DeleteFunc(r.uses[first:], func(use globalUse) bool { return use.object.Within(e) })
	r.uses = r.uses[:first+len(outside)]
}

// mayModify reports whether a call can change what it passes for a parameter.
func (c *checker) mayModify(callee, formal *entity.Entity) bool {
	return c.mayHaveOutputs(callee) && callee.Kind != entity.Operator && (formal.Mode != syntax.In || c.isWritableHandle(formal))
}

// calleeGlobals enforces SPARK RM 3.10(9, 12) on the globals of a call.
func (b *borrowChecker) calleeGlobals(n syntax.Node, call *entity.Call) {
	if len(b.marks.moved) == 0 && len(b.loans) == 0 && len(b.iterated) == 0 || call.Indirect {
		return
	}
	r := &reach{seen: map[*entity.Entity]bool{}}
	b.addGlobals(r, call.Callee.Ultimate())
	if !b.isInternal(call) {
		r.uses = slices.DeleteFunc(r.uses, func(use globalUse) bool { return b.inProtectedObject(use.object) })
	}
	for _, callee := range r.unknown {
		b.deferGlobals(n, callee)
	}
	for _, use := range r.uses {
		p := b.underOverlays(path{root: use.object})
		if use.reads || slices.ContainsFunc(b.marks.moved, p.overlaps) && !b.overwrites(call.Callee.Ultimate(), use.object) {
			b.checkReadable(n, p)
		}
	}
	for _, use := range r.uses {
		if use.writes {
			b.checkNotIterated(n, b.changeable(use.object))
			b.write(n, b.underOverlays(path{root: use.object}), true)
		}
	}
}

// changeable returns what a callee can replace of a global: of a constant pointer, only what it designates.
func (c *checker) changeable(e *entity.Entity) path {
	p := path{root: e}
	if e.Type != nil && e.Type.IsAccess() && (e.Kind == entity.Constant || e.Kind == entity.Parameter && e.Mode == syntax.In) {
		return p.extend(step{kind: derefStep})
	}
	return c.underOverlays(p)
}

// deferGlobals leaves to flow analysis the errors that a callee would cause by using a library-level object.
func (b *borrowChecker) deferGlobals(n syntax.Node, callee *entity.Entity) {
	restricted := slices.Concat(b.marks.moved, b.iterated)
	for _, l := range b.loans {
		restricted = append(restricted, l.path)
	}
	for _, p := range restricted {
		if whole := (path{root: p.root}); p.root.LibraryLevel {
			b.hazards = append(b.hazards, &pb.Hazard{
				Callee: callee.ID(), Object: p.root.ID(), IfRead: b.unreadable(n, whole),
				IfWritten: cmp.Or(b.unwritable(n, whole), b.iteratedError(n, b.changeable(p.root))),
			})
		}
	}
}

// programExit enforces SPARK RM 3.10(10) on a call that may end the program.
func (b *borrowChecker) programExit(n syntax.Node, callee *entity.Entity) {
	own, other := b.owner.Aspect("program_exit"), callee.Aspect("program_exit")
	if own == nil || other == nil || b.isStaticallyFalse(other.Value) {
		return
	}
	syntax.Inspect(own.Value, func(x syntax.Node) bool {
		if b.info.Form(x) == entity.Named {
			if i := slices.IndexFunc(b.marks.moved, func(p path) bool { return p.root == b.info.Entity(x) }); i >= 0 {
				b.report(afterMove(n, b.marks.moved[i], "this call can end the program while %q, or a part of it, is moved"))
			}
		}
		a, ok := x.(*syntax.Attribute)
		return !ok || a.Name.Key != "old"
	})
}

// globalPermission enforces that the Global of the enclosing subprogram lets it modify or borrow what an object owns.
func (w *walker) globalPermission(x syntax.Expr, root *entity.Entity) {
	subprogram := enclosingSubprogram(w.owner)
	if subprogram == nil || root.Within(subprogram) || w.inProtectedObject(root) || !w.isOwning(root.Type) || inInstance(x) {
		return
	}
	contract := cmp.Or(w.info.Aspect(subprogram, "refined_global"), subprogram.Aspect("global"))
	if contract == nil || w.encapsulator(root) != nil {
		return
	}
	if item := w.covering(w.globalItems(contract), root); item != nil && !item.mode.writes() && w.mode == entity.On {
		w.report(ownershipError(x, item.node, "its mode is given here", "%q is not an output of %q, so what it owns is read-only", root.Name, subprogram.Name))
	}
}

// declaredGlobal enforces that a subprogram borrows only the globals that its contract names.
func (w *walker) declaredGlobal(x syntax.Expr, root *entity.Entity) {
	subprogram := enclosingSubprogram(w.owner)
	if subprogram == nil || root.Within(subprogram) || root.Kind != entity.Variable || w.mode != entity.On ||
		w.encapsulator(root) != nil || inInstance(x) {
		return
	}
	if global := subprogram.Aspect("global"); global != nil && w.covering(w.globalItems(global), root) == nil {
		w.report(ownershipError(placeOf(root), x, "it is borrowed here", "%q is missing from the Global of %q, which borrows it", root.Name, subprogram.Name))
	}
}
