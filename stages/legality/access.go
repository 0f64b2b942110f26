package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func (w *walker) accessDefinition(d *syntax.AccessDef) {
	if d.Protected {
		w.violate(d, rules.AccessRestriction, "access to a protected subprogram is not in SPARK")
	}
}

// designatedType enforces SPARK RM 3.10(15). Like GNATprove, it lets the full view of a private type be such a pointer.
func (w *walker) designatedType(def *entity.Definition) {
	if def.Partial == nil && def.Designated.Class() == entity.Incomplete &&
		def.Designated.Def.Entity != nil && def.Designated.Def.Entity.Part == entity.Private {
		w.violate(def.Node, rules.AccessRestriction,
			"%q must be completed in the list that declares it for an access type to designate it in SPARK", def.Designated)
	}
}

// anonymousObject enforces SPARK RM 3.10(5) on a borrower or observer.
func (w *walker) anonymousObject(e *entity.Entity, d *syntax.ObjectDecl) {
	switch {
	case w.inProtectedObject(e):
		w.violate(d, rules.AccessRestriction, "a part of a protected object cannot have an anonymous access type in SPARK")
	case e.Scope.Kind == entity.Package:
		w.violate(d, rules.AccessRestriction,
			"%q has an anonymous access type, so it must be declared directly in a subprogram, entry or block", e.Name)
	case d.Init == nil:
		w.violate(d, rules.AccessRestriction, "%q has an anonymous access type, so it needs an initial value in SPARK", e.Name)
	case isAccessToVariable(e.Type) && !w.inTraversal() && w.mode == entity.On && w.namesVariableIndex(d.Init):
		// Flow analysis finds the variables that are read through calls.
		w.reject(d.Init, rules.VariableInput, "the name that %q borrows cannot depend on a variable; copy that to a constant first", e.Name)
	default:
		w.borrowOrObserve(e, e.Type, d.Init)
	}
}

// allocator enforces SPARK RM 4.8.
func (w *walker) allocator(x *syntax.Allocator) {
	t := w.info.Type(x)
	switch {
	case t.Class() != entity.Access:
	case t.Def.Anonymous && (!w.isOperand() || !w.inAssertion()):
		w.violate(x, rules.AccessRestriction, "an allocator cannot have an anonymous access type in SPARK")
	case !is[*syntax.Qualified](x.Subject) && !w.mayBeLeftUnset(w.info.Type(x.Subject)):
		w.violate(x, rules.InitializationForm, "this allocator needs an initial value: %q has no full default one", w.info.Type(x.Subject))
	case isAccessToVariable(t):
		w.allocation(x)
	case is[*syntax.Qualified](x.Subject):
		w.frozen(x, x.Subject)
	}
}

// allocation enforces SPARK RM 4.8(2): new memory must find an owner.
func (w *walker) allocation(x syntax.Expr) {
	if !w.inAssertion() && !w.isStored(x) {
		w.violate(x, rules.AccessRestriction, "newly allocated memory must be stored by a declaration, assignment or return in SPARK")
	}
}

func (w *walker) isStored(x syntax.Node) bool {
	for parent, child := range w.ancestors(x) {
		switch p := parent.(type) {
		case *syntax.AssignStmt:
			return p.Value == child
		case *syntax.ObjectDecl:
			return enclosing[*syntax.DeclareExpr](w) == nil
		case *syntax.ReturnStmt, *syntax.SubprogramDecl, *syntax.ComponentDecl, *syntax.Param, *syntax.Allocator:
			return true
		case *syntax.Aggregate:
			if w.info.Form(p) == entity.ContainerAggregate {
				return false
			}
		case *syntax.Apply:
			if form := w.info.Form(p); form != entity.Conversion && form != entity.AttributeCall {
				return false
			}
		case *syntax.Attribute:
			if p.Name.Key != "at" && p.Name.Key != "update" {
				return false
			}
		case *syntax.Paren, *syntax.Qualified, *syntax.Assoc, *syntax.IfExpr, *syntax.CaseExpr, *syntax.DeclareExpr:
		default:
			return false
		}
	}
	return true
}

// accessAttribute enforces SPARK RM 4.1.4.
func (w *walker) accessAttribute(x *syntax.Attribute) {
	t := w.info.Type(x)
	if t.Class() == entity.AccessSubprogram {
		if e := w.info.Entity(x.Prefix); e != nil {
			w.subprogramAccess(x, e.Ultimate())
			w.designated = append(w.designated, e.Ultimate())
		}
		return
	}
	switch {
	case t.Class() != entity.Access || w.info.Form(x.Prefix) == entity.CurrentInstance:
	case rootObject(w.info, x.Prefix) == nil && !is[*syntax.Attribute](rootOf(w.info, x.Prefix)):
		w.violate(x, rules.AccessRestriction, "the prefix of attribute Access must be part of an object or parameter in SPARK")
	case isAccessToConstant(t) && !t.Def.Anonymous:
		if !w.staysConstant(x.Prefix) {
			w.violate(x, rules.AccessRestriction, "a named access-to-constant type can only designate what is always constant in SPARK")
		}
	case !w.inAssertion() && !w.isStored(x) && !t.Def.Anonymous:
		w.violate(x, rules.AccessRestriction, "attribute Access must be stored by a declaration, assignment or return in SPARK")
	}
}

// staysConstant reports whether no code can ever modify what x names.
func (c *checker) staysConstant(x syntax.Expr) bool {
	root := rootObject(c.info, x)
	return c.throughAccessToConstant(x, false) ||
		root != nil && root.Kind == entity.Constant && !c.isWritableHandle(root) && !isAnonymousAccess(root.Type)
}

func (w *walker) subprogramAccess(x *syntax.Attribute, e *entity.Entity) {
	problem := ""
	switch {
	case isProtectedOperation(e):
		problem = "a protected operation"
	case isVisiblyDispatching(e):
		problem = "a dispatching operation"
	case w.typeAnnotation(w.info.Type(x), "handler") != nil:
		return // SPARK code cannot call a handler
	case w.isVolatileFunction(e):
		problem = "a volatile function"
	case w.hasSideEffects(e):
		problem = "a function with side effects"
	default:
		return
	}
	w.violate(x, rules.AccessRestriction, "attribute Access cannot apply to %q, %s, in SPARK", e.Name, problem)
}

func (w *walker) conversion(x *syntax.Apply) {
	operand := x.Args[0].Value
	w.convert(operand, w.info.Type(operand), w.info.Type(x))
	w.frozen(x, operand)
}

func (w *walker) implicitConversion(x syntax.Expr) {
	from, to := w.info.Type(x), w.info.Expected(x)
	if from != nil && to != nil && from.Def != to.Def && !is[*syntax.Paren](x) && !w.isOperand() {
		w.convert(x, from, to)
	}
}

// isOperand reports whether the current node is the operand of a predefined operator, which keeps its type, whatever the context expects.
func (w *walker) isOperand() bool {
	parent := w.parent()
	if parent == nil {
		return false
	}
	if call := w.info.Call(parent); call != nil {
		return call.Callee.Ultimate().Kind == entity.Operator
	}
	return is[*syntax.Binary](parent) || is[*syntax.Membership](parent)
}

// convert enforces SPARK RM 3.10(18) and 6.1.7(2).
func (w *walker) convert(x syntax.Expr, from, to *entity.Type) {
	switch {
	case from == nil || to == nil:
	case to.IsClassWide():
		w.exposeExtension(x)
	case from.IsAccess() && to.IsAccess():
		if to.Def.Anonymous {
			w.useFullView(x, from)
		}
		if isAnonymousAccess(from) && !to.Def.Anonymous {
			w.violate(x, rules.AccessRestriction, "an anonymous access value cannot be converted to a named access type in SPARK")
		}
	}
}

// equalityKind is how far the predefined equality of a type can be used.
type equalityKind uint8

const (
	fullEquality equalityKind = iota
	nullEquality              // only against the null value
	noEquality
)

// equality enforces SPARK RM 3.10(19) on a use of predefined equality.
func (w *walker) equality(at syntax.Node, left, right syntax.Expr) {
	if left == nil || right == nil {
		return
	}
	t := w.info.Type(left)
	switch w.equalityOf(t) {
	case nullEquality:
		if !w.isNull(left) && !w.isNull(right) {
			w.violate(at, rules.AccessRestriction, "values of %q can be compared only with the null value in SPARK", t)
		}
	case noEquality:
		w.violate(at, rules.AccessRestriction, "the predefined equality of %q compares pointers, so it is not in SPARK", t)
	case fullEquality:
	}
}

func (c *checker) equalityOf(t *entity.Type) equalityKind {
	if t.Class() == entity.InvalidType {
		return fullEquality
	}
	if hidden := c.hiddenView(t); hidden != nil || c.annotationOf(t.Def.Entity, equalityAnnotation) != nil {
		return annotatedEquality(c.typeAnnotation(t, equalityAnnotation))
	}
	return c.fullViewEquality(t)
}

func (c *checker) fullViewEquality(t *entity.Type) equalityKind {
	parent := t.Def.Parent
	if parent != nil && !t.IsTagged() {
		return c.equalityOf(parent)
	}
	if t.IsAccess() {
		return nullEquality
	}
	parts := []*entity.Type{parent, t.Def.Component}
	for _, component := range t.Def.Components {
		parts = append(parts, component.Type)
	}
	if slices.ContainsFunc(parts, func(p *entity.Type) bool { return !hasOwnEquality(p) && c.equalityOf(p) != fullEquality }) {
		return noEquality
	}
	return fullEquality
}

// hasOwnEquality reports whether a user's "=" stands in for the predefined one within composite types (RM 4.5.2(15)).
func hasOwnEquality(t *entity.Type) bool {
	return t.Class() == entity.Record && slices.ContainsFunc(t.Def.Primitives, func(op *entity.Entity) bool {
		return op.Key == `"="` && op.Ultimate().Kind == entity.Function
	})
}

// isNull reports whether x is the literal null or the constant that stands for it in a private type.
func (c *checker) isNull(x syntax.Expr) bool {
	for step := range prefixes(c.info, x) {
		switch form := c.info.Form(step); {
		case is[*syntax.NullLit](step):
			return true
		case form == entity.Named:
			e := c.info.Entity(step)
			init := c.info.Init(e)
			return c.annotationOf(e, equalityAnnotation) != nil ||
				e.Kind == entity.Constant && init != nil && !e.Type.Def.Anonymous && c.isNull(init)
		case form != entity.Conversion && !is[*syntax.Paren](step) && !is[*syntax.Qualified](step):
			return false
		}
	}
	return false
}
