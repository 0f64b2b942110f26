package legality

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// annotatedCall checks a call to a function that names the value of a borrowed object at the end of the borrow.
func (w *walker) annotatedCall(n syntax.Expr, call *entity.Call) {
	a := w.annotationOf(call.Callee, atEndAnnotation)
	if a == nil || len(call.Actuals) != 1 || call.Actuals[0] == nil {
		return
	}
	w.transfers++
	actual := call.Actuals[0]
	root := rootOf(w.info, actual)
	switch {
	case w.throughTraversal(actual) || rootObject(w.info, actual) == nil && !is[*syntax.Attribute](root):
		w.misuse(n, a, "the actual must name a part of an object")
	case w.aspect != nil && w.owner.IsSubprogram() && root != syntax.Unparen(actual) && w.info.Form(actual) != entity.Named:
		w.misuse(n, a, "in a contract, the actual must be a whole borrower, parameter or result")
	default:
		w.atEndContext(n, a)
	}
}

// atEndContext checks that a value at the end of a borrow cannot affect what the program does.
func (w *walker) atEndContext(n syntax.Expr, a *annotation) {
	allowed := w.inAssertion()
	for parent := range w.ancestors(n) {
		switch p := parent.(type) {
		case *syntax.Attribute:
			if key := p.Name.Key; key == "old" || key == "loop_entry" || key == "at" {
				w.misuse(n, a, "the call cannot be in the prefix of attribute %s", p.Name.Name)
			}
		case *syntax.ObjectDecl:
			if e := w.info.Entity(p); e != nil && !allowed && !w.isSavedProphecy(e) {
				w.misuse(n, a, "the call can initialize only a constant of an anonymous access-to-constant type")
			}
			allowed = true
		case *syntax.CallStmt:
			if lemma := w.info.Call(p.Call); lemma != nil && w.lemmaProblem(lemma.Callee) != "" {
				w.misuse(n, a, "the call cannot be an actual of %q, which %s", lemma.Callee.Name, w.lemmaProblem(lemma.Callee))
			}
			allowed = true
		}
	}
	if !allowed {
		w.misuse(n, a, "the value at the end of a borrow can be used only in an assertion, a contract or a call to a lemma")
	}
}

// isSavedProphecy reports whether e is a constant that keeps the value of a borrower at the end of its borrow. It observes nothing.
func (c *checker) isSavedProphecy(e *entity.Entity) bool {
	return e.Kind == entity.Constant && e.Init != nil && isAnonymousAccess(e.Type) && isAccessToConstant(e.Type) && c.prophecyIn(e.Init) != nil
}

// prophecyIn returns the annotation by which x is a value at the end of a borrow, or nil.
func (c *checker) prophecyIn(x syntax.Expr) *annotation {
	for name := range prefixes(c.info, x) {
		if call := c.info.Call(name); call != nil && c.annotationOf(call.Callee, atEndAnnotation) != nil {
			return c.annotationOf(call.Callee, atEndAnnotation)
		}
	}
	if root := rootObject(c.info, x); root != nil && root.Kind == entity.Constant && root.Init != nil && isAnonymousAccess(root.Type) {
		return c.prophecyIn(root.Init)
	}
	return nil
}

// isAtEndActual reports whether the current node is the actual of a function annotated At_End_Borrow.
func (w *walker) isAtEndActual() bool {
	for parent := range w.ancestors(nil) {
		if call := w.info.Call(parent); call != nil {
			return w.annotationOf(call.Callee, atEndAnnotation) != nil
		}
		if w.info.Form(parent) != entity.AttributeCall && !is[*syntax.Paren](parent) {
			break
		}
	}
	return false
}
