package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

const needsReclamationKind = "needs_reclamation"

// annotatedType checks the annotations that describe a type, on it or on its constants and functions.
func (w *walker) annotatedType(e *entity.Entity, a *annotation) {
	switch a.name {
	case "handler":
		if e.Kind != entity.TypeName || e.Type.Class() != entity.AccessSubprogram {
			w.misuse(a.node, a, "%q is not an access-to-subprogram type", e.Name)
		} else if hasAnyAspect(e, "pre", "post") {
			w.misuse(a.node, a, "%q cannot have a contract", e.Name)
		}
	case noBitwiseAnnotation, "no_wrap_around":
		if e.Kind != entity.TypeName || e.Type.Def.Entity != e || !e.Type.IsInteger() ||
			a.name == noBitwiseAnnotation && e.Type.Class() != entity.Modular {
			w.misuse(a.node, a, "%q is not declared as a modular type", e.Name)
		} else if isPrivateType(e) && holds(e.Decl, a.node) {
			w.misuse(a.node, a, "it belongs on the full view of %q", e.Name)
		}
	case aggregatesAnnotation:
		w.containerAggregates(e, a)
	case ownershipAnnotation:
		w.ownership(e, a)
	case equalityAnnotation:
		w.predefinedEquality(e, a)
	}
}

// isOpaqueType checks that an annotation is on a private type whose full view proof does not see.
func (w *walker) isOpaqueType(e *entity.Entity, a *annotation) bool {
	switch {
	case !isPrivateType(e) || e.Type.Def.Partial.Ancestor != nil:
		w.misuse(placeOf(e), a, "%q is not a private type", e.Name)
	case e.PrivateMode == entity.On && !w.hidesPrivatePart(e.Scope) && !inPredefinedUnit(e):
		w.misuse(placeOf(e), a, "the private part that completes %q must be hidden, or under SPARK_Mode Off", e.Name)
	default:
		return true
	}
	return false
}

func (w *walker) ownership(e *entity.Entity, a *annotation) {
	switch e.Kind {
	case entity.TypeName:
		if w.isOpaqueType(e, a) && a.kind != "" && a.kind != needsReclamationKind {
			w.misuse(a.node, a, "on a type, its kind can only be \"Needs_Reclamation\"")
		}
	case entity.Constant:
		switch {
		case a.kind != "reclaimed_value":
			w.misuse(a.node, a, "on a constant, its kind must be \"Reclaimed_Value\"")
		case e.Type.Def.Partial != nil && e.Type.Def.Partial.Tagged:
			w.misuse(placeOf(e), a, "%q is tagged, so a function must say what is reclaimed", e.Type)
		default:
			w.reclamationTest(e, a, e.Type)
		}
	case entity.Function:
		w.reclamationFunction(e, a)
	default:
		w.misuse(placeOf(e), a, "%q is not a type, a constant or a function", e.Name)
	}
}

func (w *walker) reclamationFunction(f *entity.Entity, a *annotation) {
	switch {
	case a.kind != needsReclamationKind && a.kind != "is_reclaimed":
		w.misuse(a.node, a, "on a function, its kind must be \"Needs_Reclamation\" or \"Is_Reclaimed\"")
	case !w.isFunctionOf(f, a, 1):
	case !f.Type.IsBoolean():
		w.misuse(placeOf(f), a, "%q must return Boolean", f.Name)
	case isVisiblyDispatching(f):
		w.misuse(placeOf(f), a, "the parameter of %q must be class-wide", f.Name)
	default:
		w.reclamationTest(f, a, f.Params[0].Type)
		w.readsNoGlobals(f, a)
	}
}

// reclamationTest checks the one constant or function that says when a value of t is reclaimed.
func (w *walker) reclamationTest(e *entity.Entity, a *annotation, t *entity.Type) {
	if owned := w.typeAnnotation(t, ownershipAnnotation); owned == nil || owned.kind != needsReclamationKind {
		w.misuse(placeOf(e), a, "%q is not annotated with \"Needs_Reclamation\"", t)
		return
	}
	w.onlyCompanion(e, a, t)
}

// onlyCompanion checks that e is declared with t, and is the first to have the annotation for it.
func (w *walker) onlyCompanion(e *entity.Entity, a *annotation, t *entity.Type) {
	if t.IsClassWide() {
		t = t.Def.Specific
	}
	if e.Scope != t.Def.Entity.Scope {
		w.misuse(placeOf(e), a, "%q must be declared in the same list as %q", e.Name, t)
		return
	}
	for _, other := range e.Scope.Decls[:max(0, slices.Index(e.Scope.Decls, e))] {
		about := other.Type
		if other.Kind == entity.Function && len(other.Params) == 1 {
			about = other.Params[0].Type
		}
		if other.Kind != entity.TypeName && w.annotationOf(other, a.name) != nil && about != nil && about.SameType(t) {
			w.misuse(placeOf(e), a, "%q already has it for %q", other.Name, t)
		}
	}
}

func annotatedEquality(a *annotation) equalityKind {
	switch {
	case a == nil:
		return fullEquality
	case a.kind == "only_null":
		return nullEquality
	}
	return noEquality
}

func (w *walker) predefinedEquality(e *entity.Entity, a *annotation) {
	switch {
	case w.annotationOf(e, a.name).node != a.node:
		w.misuse(placeOf(e), a, "%q has it twice", e.Name)
	case e.Kind == entity.Constant && a.kind != "null_value":
		w.misuse(a.node, a, "on a constant, its kind must be \"Null_Value\"")
	case e.Kind == entity.Constant && annotatedEquality(w.typeAnnotation(e.Type, a.name)) != nullEquality:
		w.misuse(placeOf(e), a, "%q is not annotated with \"Only_Null\"", e.Type)
	case e.Kind == entity.Constant:
		w.onlyCompanion(e, a, e.Type)
	case !w.isOpaqueType(e, a):
	case a.kind != "only_null" && a.kind != "no_equality":
		w.misuse(a.node, a, "on a type, its kind must be \"Only_Null\" or \"No_Equality\"")
	case a.kind == "only_null" && e.Type.Def.Partial.Tagged:
		w.misuse(placeOf(e), a, "a tagged type cannot have \"Only_Null\"")
	}
}

// hiddenFullView checks that the annotations of a private type tell its clients what a hidden private part keeps from them.
func (w *walker) hiddenFullView(e *entity.Entity) {
	if e.Type.Def.Partial.Ancestor != nil || !w.hidesPrivatePart(e.Scope) {
		return
	}
	t, full := e.Type, e.Type.Def.Partial.Full
	switch a, owning := w.annotationOf(e, ownershipAnnotation), w.fullViewOwns(t, w.isOwning, isAccessToVariable); {
	case a == nil && owning:
		w.misuse(e.Decl, &annotation{written: "Ownership"}, "%q needs it, as its hidden full view owns memory", e.Name)
	case a != nil && !owning:
		w.misuse(full, a, "the full view of %q owns no memory", e.Name)
	case a != nil && (a.kind == needsReclamationKind) != w.fullViewOwns(t, w.needsReclamation, isPoolSpecific):
		w.misuse(full, a, "it must say \"Needs_Reclamation\" exactly when the full view of %q does need it", e.Name)
	}
	switch a, actual := w.annotationOf(e, equalityAnnotation), w.fullViewEquality(t); {
	case a == nil && actual != fullEquality && !t.IsLimited():
		w.misuse(e.Decl, &annotation{written: "Predefined_Equality"}, "%q needs it, as the equality of its hidden full view is restricted", e.Name)
	case a != nil && annotatedEquality(a) != actual:
		w.misuse(full, a, "it does not describe the equality of the full view of %q", e.Name)
	}
}

// fullViewOwns applies pointer to an access type, and part to the types that any other is made of.
func (c *checker) fullViewOwns(t *entity.Type, part, pointer func(*entity.Type) bool) bool {
	def := t.Def
	return def.Class == entity.Access && pointer(t) || def.Parent != nil && part(def.Parent) || def.Component != nil && part(def.Component) ||
		slices.ContainsFunc(def.Components, func(e *entity.Entity) bool { return part(e.Type) })
}

func isPoolSpecific(t *entity.Type) bool { return isAccessToVariable(t) && !t.Root().AccessAll }

func (c *checker) needsReclamation(t *entity.Type) bool {
	if a := c.typeAnnotation(t, ownershipAnnotation); a != nil {
		return a.kind == needsReclamationKind
	}
	return c.hiddenView(t) == nil && c.fullViewOwns(t, c.needsReclamation, isPoolSpecific)
}

// shiftOperators rejects a pragma Provide_Shift_Operators for a type that has given up bitwise operations.
func (w *walker) shiftOperators(p *syntax.Pragma) {
	for _, arg := range p.Args {
		if t := w.info.Type(arg.Value); t != nil && w.typeAnnotation(t, noBitwiseAnnotation) != nil {
			w.misuse(p, w.typeAnnotation(t, noBitwiseAnnotation), "%q cannot have shift operators", t)
		}
	}
}

// handlerCall rejects a call through a type annotated Handler, whose effects no contract accounts for.
func (w *walker) handlerCall(n syntax.Node, call *entity.Call) {
	if !call.Indirect || w.info.Type(call.Target).Class() != entity.AccessSubprogram {
		return
	}
	if a := w.typeAnnotation(w.info.Type(call.Target), "handler"); a != nil {
		w.misuse(n, a, "SPARK code cannot call a handler")
	}
}

var shiftFunctions = setOf("shift_left shift_right shift_right_arithmetic rotate_left rotate_right")

// shiftCall rejects an intrinsic shift of a type that has given up bitwise operations.
func (w *walker) shiftCall(n syntax.Node, callee *entity.Entity) {
	if !shiftFunctions[callee.Key] || callee.Type == nil || w.intrinsicConvention(callee.Ultimate()) == nil {
		return
	}
	if a := w.typeAnnotation(callee.Type, noBitwiseAnnotation); a != nil {
		w.misuse(n, a, "%s cannot apply to %q", callee.Name, callee.Type)
	}
}
