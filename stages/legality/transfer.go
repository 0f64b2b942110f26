package legality

// The part of ownership (SPARK RM 3.10) that one name decides: what may be
// written, moved, borrowed or observed, whatever came before it.

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// dereferences reports whether step designates what its prefix points to.
func (c *checker) dereferences(step syntax.Expr) (pointer *entity.Type, ok bool) {
	prefix := prefixOf(c.info, step)
	if prefix == nil || c.info.Form(step) == entity.Called {
		return nil, false
	}
	t := c.info.Type(prefix)
	form := c.info.Form(step)
	selects := is[*syntax.Deref](step) || form == entity.Selection || form == entity.Indexing || form == entity.Slice
	return t, selects && t.Class() == entity.Access
}

// throughAccessToConstant reports whether x is reached through an access-to-constant value.
func (c *checker) throughAccessToConstant(x syntax.Expr, anonymousToo bool) bool {
	for step := range prefixes(c.info, x) {
		if t, ok := c.dereferences(step); ok && isAccessToConstant(t) && (anonymousToo || !t.Def.Anonymous) {
			return true
		}
	}
	return false
}

// isConstantView reports whether what x names, and all that it owns, is read-only.
func (c *checker) isConstantView(x syntax.Expr) bool {
	if c.throughAccessToConstant(x, true) {
		return true
	}
	for step := range prefixes(c.info, x) {
		if is[*syntax.Qualified](step) && step != x {
			return true
		}
	}
	root := rootObject(c.info, x)
	if root == nil {
		return false
	}
	constant := root.Kind == entity.Constant || root.Kind == entity.Parameter && root.Mode == syntax.In
	return constant && !c.isWritableHandle(root)
}

// isWritableHandle reports whether a constant or "in" parameter gives write access to what it designates.
func (c *checker) isWritableHandle(e *entity.Entity) bool {
	if e.Kind == entity.Parameter && c.isMutableParameter(e) {
		return true
	}
	if !isAccessToVariable(e.Type) {
		return false
	}
	declared := e
	if e.Kind == entity.Parameter && e.Scope != nil {
		declared = e.Scope
		if !c.mayHaveOutputs(declared) && (!isTraversal(declared) || !isAccessToVariable(declared.Type) || declared.Params[0] != e) {
			return false
		}
	}
	private := e.Type.Def.Entity
	return e.Type.Def.Partial == nil || declared.Within(private.Scope) && (declared.Part != entity.Visible || declared.Scope != private.Scope)
}

// written enforces SPARK RM 3.10(3) on the target of an assignment or an actual that a call may modify.
func (w *walker) written(x syntax.Expr) {
	if w.isOwning(w.info.Type(x)) {
		w.transfers++ // what it designated may be gone
	}
	switch root := rootOf(w.info, x); {
	case w.info.Form(root) == entity.CurrentInstance:
	case rootObject(w.info, x) == nil || w.throughTraversal(x):
		w.violate(x, rules.IllegalTransfer, "what is modified must be named from an object, not through a call or an expression")
	case w.isConstantView(x):
		w.violate(x, rules.IllegalTransfer, "%s cannot be modified: in SPARK, what a constant designates is constant too", syntax.Text(x))
	default:
		w.globalPermission(x, rootObject(w.info, x))
	}
}

func (w *walker) assignment(s *syntax.AssignStmt) {
	w.written(s.Target)
	target, t := rootObject(w.info, s.Target), w.info.Type(s.Target)
	switch {
	case target == nil:
	case isAnonymousAccess(t):
		w.reborrow(target, s.Value)
	default:
		w.moveInto(target, s.Value)
	}
	if target != nil && w.isGhost(target) {
		w.ghostUpdate(s.Target, target)
	}
}

// reborrow enforces SPARK RM 3.10(8).
func (w *walker) reborrow(target *entity.Entity, value syntax.Expr) {
	w.borrowOrObserve(target, target.Type, value)
	for _, source := range sources(value) {
		if rootObject(w.info, source) != target && !is[*syntax.NullLit](source) {
			w.violate(source, rules.IllegalTransfer, "%q can only be moved further into what it already designates", target.Name)
		}
	}
}

// sources returns the expressions whose value x may have.
func sources(x syntax.Expr) []syntax.Expr {
	x = syntax.Unparen(x)
	alternatives := branches(x)
	if alternatives == nil {
		return []syntax.Expr{x}
	}
	var all []syntax.Expr
	for _, alternative := range alternatives {
		all = append(all, sources(alternative)...)
	}
	return all
}

// returned checks the result of function f.
func (w *walker) returned(f *entity.Entity, value syntax.Expr) {
	if !isTraversal(f) {
		w.moveInto(f, value)
		return
	}
	for _, source := range sources(value) {
		if is[*syntax.NullLit](source) || is[*syntax.RaiseExpr](source) {
			continue
		}
		if w.ultimateRoot(source) != f.Params[0] {
			w.violate(source, rules.IllegalTransfer, "traversal function %q must return a part of %q", f.Name, f.Params[0].Name)
		} else if isAccessToVariable(f.Type) && w.throughAccessToConstant(source, false) {
			w.violate(source, rules.IllegalTransfer, "%s is constant, so it cannot be borrowed", syntax.Text(source))
		}
	}
}

// ultimateRoot is rootObject, followed through local borrowers and observers.
func (c *checker) ultimateRoot(x syntax.Expr) *entity.Entity {
	root := rootObject(c.info, x)
	if root == nil || root.Kind == entity.Parameter || !isAnonymousAccess(root.Type) || root.Init == nil {
		return root
	}
	for _, source := range sources(root.Init) {
		if !is[*syntax.NullLit](source) {
			return c.ultimateRoot(source)
		}
	}
	return root
}

// passed checks an actual parameter.
func (w *walker) passed(call *entity.Call, formal *entity.Entity, actual syntax.Expr) {
	w.taggedActual(call, formal, actual)
	switch {
	case !w.mayHaveOutputs(call.Callee) || call.Callee.Kind == entity.Operator:
	case formal.Mode != syntax.In:
		w.written(actual)
	case w.isWritableHandle(formal) && !w.isNull(actual):
		w.borrowed(call.Callee, actual)
	}
}

// frozen checks x, which puts its operand under a named access-to-constant type. That is a move
// (SPARK RM 3.10), which only an assignment can make: anywhere else the result could outlast a write.
func (w *walker) frozen(x, operand syntax.Expr) {
	if t := w.info.Type(x); !isAccessToConstant(t) || t.Def.Anonymous || w.isAssigned(x) {
		return
	}
	if t := w.info.Type(operand); (isAccessToVariable(t) || w.isOwning(t)) && !w.staysConstant(operand) && !w.isFresh(operand) {
		w.violate(x, rules.IllegalTransfer, "%s can still be written, so it can become access-to-constant only in an assignment", syntax.Text(operand))
	}
}

// isAssigned reports whether the ownership pass sees the current node as a value that is stored or observed.
func (w *walker) isAssigned(x syntax.Node) bool {
	for parent, child := range w.ancestors(x) {
		if call := w.info.Call(parent); call != nil {
			formal := formalOf(call, child)
			return formal != nil && isAnonymousAccess(formal.Type) && !isTraversal(call.Callee)
		}
		switch p := parent.(type) {
		case *syntax.AssignStmt:
			return p.Value == child
		case *syntax.ObjectDecl:
			return enclosing[*syntax.DeclareExpr](w) == nil
		case *syntax.ReturnStmt, *syntax.SubprogramDecl, *syntax.Param:
			return true
		case *syntax.Aggregate, *syntax.Apply:
			if form := w.info.Form(p); form == entity.ContainerAggregate || is[*syntax.Apply](p) && form != entity.Conversion {
				return false
			}
		case *syntax.Paren, *syntax.Qualified, *syntax.Assoc, *syntax.IfExpr, *syntax.CaseExpr, *syntax.Allocator:
		default:
			return false
		}
	}
	return false
}

// isFresh reports whether no object shares the pointers in the value of x.
func (c *checker) isFresh(x syntax.Expr) bool {
	if x == nil || is[*syntax.Box](x) || c.info.Form(x) == entity.Subtype {
		return true
	}
	if t := c.info.Type(x); !c.isOwning(t) && !isAnonymousAccess(t) || c.isNull(x) {
		return true
	}
	root := rootOf(c.info, x)
	parts := append(c.joinedParts(root), branches(root)...)
	switch root := root.(type) {
	case *syntax.Allocator:
		return c.isFresh(root.Subject)
	case *syntax.Aggregate:
		parts = append(values(root.Items), root.Ancestor, root.Delta)
	}
	if parts == nil {
		return c.info.Call(root) != nil || is[*syntax.RaiseExpr](root)
	}
	return !slices.ContainsFunc(parts, func(part syntax.Expr) bool { return !c.isFresh(part) })
}

// borrowOrObserve enforces SPARK RM 3.10(4) on the source of an anonymous access object.
func (w *walker) borrowOrObserve(target *entity.Entity, t *entity.Type, value syntax.Expr) {
	w.transfers++
	var first *entity.Entity
	for _, source := range sources(value) {
		root := rootObject(w.info, source)
		switch {
		case is[*syntax.NullLit](source) || is[*syntax.Allocator](source):
		case isAccessToConstant(w.info.Type(source)) && !w.info.Type(source).Def.Anonymous:
		case isAccessToVariable(t) && !w.inTraversal():
			w.borrowed(target, source)
		case root == nil:
			w.violate(source, rules.IllegalTransfer, "only a part of an object or parameter can be observed")
		case VolatilityOf(w.info, root).Effective():
			w.violate(source, rules.IllegalTransfer, "%q is volatile, so it cannot be observed", root.Name)
		}
		if first == nil {
			first = root
		} else if root != nil && root != first {
			w.violate(value, rules.IllegalTransfer, "all the branches of this expression must name parts of one object")
		}
	}
}

func (w *walker) inTraversal() bool {
	f := enclosingSubprogram(w.owner)
	return f != nil && isTraversal(f)
}

// borrowed enforces SPARK RM 3.10(2, 11, 16, 17) on what an object, or a call to a subprogram, borrows.
func (w *walker) borrowed(borrower *entity.Entity, x syntax.Expr) {
	w.transfers++
	switch root := rootObject(w.info, x); {
	case root == nil:
		w.violate(x, rules.IllegalTransfer, "only a part of an object or parameter can be borrowed")
	case w.isConstantView(x):
		w.violate(x, rules.IllegalTransfer, "%s is constant, so it cannot be borrowed", syntax.Text(x))
	case VolatilityOf(w.info, root).Effective() && borrower.IsObject():
		w.violate(x, rules.IllegalTransfer, "%q is volatile, so it cannot be borrowed", root.Name)
	default:
		w.ghostTransfer(x, root, borrower)
		w.declaredGlobal(x, root)
	}
}

// moveInto enforces SPARK RM 3.10(1, 16, 17) on a value given to an object, or returned by a function.
func (w *walker) moveInto(target *entity.Entity, value syntax.Expr) {
	if !w.inAssertion() {
		w.move(target, value, false)
	}
}

// move checks each name whose pointers the value takes over. Repeated says that it is evaluated several times.
func (w *walker) move(target *entity.Entity, value syntax.Expr, repeated bool) {
	if allocator, ok := syntax.Unparen(value).(*syntax.Allocator); ok {
		if initial, ok := allocator.Subject.(*syntax.Qualified); ok && (isAccessToVariable(w.info.Type(allocator)) || !w.staysConstant(initial.Operand)) {
			w.move(target, initial.Operand, repeated)
		}
		return
	}
	if !w.isOwning(w.info.Type(value)) {
		if w.hasPart(w.info.Type(value), isAccessToConstant) {
			w.transfers++ // it may freeze what was an owner's
		}
		return
	}
	switch x := syntax.Unparen(value).(type) {
	case *syntax.NullLit, *syntax.RaiseExpr:
	case *syntax.Qualified:
		w.move(target, x.Operand, repeated)
	case *syntax.IfExpr, *syntax.CaseExpr:
		for _, branch := range branches(x) {
			w.move(target, branch, repeated)
		}
	case *syntax.Aggregate:
		w.moveComponents(target, x, repeated)
	default:
		switch parts := w.joinedParts(x); {
		case parts != nil:
			for _, part := range parts {
				w.move(target, part, repeated)
			}
		case w.info.Form(x) == entity.Conversion:
			w.move(target, x.(*syntax.Apply).Args[0].Value, repeated)
		case w.info.Form(x) != entity.AttributeCall:
			w.moveName(target, x, repeated)
		}
	}
}

// joinedParts returns what a predefined concatenation or an attribute Update is made of, or nil for any other expression.
func (c *checker) joinedParts(x syntax.Expr) []syntax.Expr {
	switch x := x.(type) {
	case *syntax.Binary:
		if x.Op == "&" && c.info.Call(x) == nil {
			return []syntax.Expr{x.X, x.Y}
		}
	case *syntax.Apply:
		if call := c.info.Call(x); call != nil && call.Callee.Ultimate().Kind == entity.Operator && call.Callee.Ultimate().Key == `"&"` {
			return call.Actuals
		}
		if attribute, ok := x.Prefix.(*syntax.Attribute); ok && attribute.Name.Key == "update" {
			return append([]syntax.Expr{attribute.Prefix}, values(x.Args)...)
		}
	}
	return nil
}

func (w *walker) moveComponents(target *entity.Entity, x *syntax.Aggregate, repeated bool) {
	for _, base := range []syntax.Expr{x.Ancestor, x.Delta} {
		if base != nil && w.info.Form(base) != entity.Subtype {
			w.move(target, base, repeated)
		}
	}
	for _, item := range x.Items {
		if !is[*syntax.Box](item.Value) {
			w.move(target, item.Value, repeated || w.coversSeveral(x, item))
		}
	}
}

// coversSeveral reports whether an association may give more than one component its value.
func (c *checker) coversSeveral(x *syntax.Aggregate, item *syntax.Assoc) bool {
	if c.info.Type(x).Class() == entity.Record {
		count := 0
		for _, v := range c.info.Components(x) {
			if v.Value == item.Value {
				count++
			}
		}
		return count > 1
	}
	return item.Iterator != nil || len(item.Choices) > 1 || slices.ContainsFunc(item.Choices, func(choice syntax.Expr) bool {
		return is[*syntax.Others](choice) || is[*syntax.Range](choice) || c.info.Form(choice) == entity.Subtype
	})
}

func (w *walker) moveName(target *entity.Entity, x syntax.Expr, repeated bool) {
	w.transfers++
	root := rootObject(w.info, x)
	switch {
	case w.throughTraversal(x):
		w.violate(x, rules.IllegalTransfer, "what a traversal function designates cannot be moved")
	case w.throughAccessToConstant(x, false):
		w.violate(x, rules.IllegalTransfer, "%s is designated by an access-to-constant value, so it cannot be moved", syntax.Text(x))
	case root == nil:
		if source := rootOf(w.info, x); w.info.Call(source) == nil {
			w.violate(x, rules.IllegalTransfer, "only a name, a call, an allocator or an aggregate can be moved")
		}
	case w.isNull(x):
	case repeated:
		w.violate(x, rules.IllegalTransfer, "this would give several components the same pointer")
	case enclosing[*syntax.DeclareExpr](w) != nil:
		w.violate(x, rules.IllegalTransfer, "a declare expression cannot move %q", root.Name)
	case VolatilityOf(w.info, root).Effective():
		w.violate(x, rules.IllegalTransfer, "%q is volatile, so it cannot be moved", root.Name)
	default:
		w.ghostTransfer(x, root, target)
	}
}

// renamingAsBody enforces SPARK RM 3.10(3) on the call that such a body stands for.
func (w *walker) renamingAsBody(e, renamed *entity.Entity, at syntax.Node) {
	for i, p := range e.Params {
		if i < len(renamed.Params) && p.Mode == syntax.In && !w.isWritableHandle(p) && w.mayModify(renamed, renamed.Params[i]) {
			w.violate(at, rules.IllegalTransfer, "%q is constant, but %q can modify what it designates", p.Name, renamed.Name)
		}
	}
}
