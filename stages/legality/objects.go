package legality

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

func (w *walker) object(e *entity.Entity) {
	switch d := e.Decl.(type) {
	case *syntax.ObjectDecl:
		w.objectValue(e, d)
		w.volatileObject(e)
		w.relaxedObject(e)
		w.missingPartOf(e)
	case *syntax.ObjectRenaming:
		w.under(d, d.Type, d.Renamed)
	case *syntax.Param:
		w.formalObject(e, d)
	case *syntax.ConcurrentDecl:
		w.missingPartOf(e)
	}
}

// objectValue checks the subtype and initial value in an object declaration.
func (w *walker) objectValue(e *entity.Entity, d *syntax.ObjectDecl) {
	w.under(d, d.Type, d.Init)
	w.earlyImpliedCalls(d)
	if is[*syntax.ArrayDef](d.Type) {
		w.componentType(d.Type, e.Type.Component())
	}
	switch {
	case isAnonymousAccess(e.Type):
		w.anonymousObject(e, d)
	case d.Init != nil:
		w.moveInto(e, d.Init)
	}
}

// formalObject checks the actual of a generic formal object.
func (w *walker) formalObject(e *entity.Entity, d *syntax.Param) {
	w.exclude(w.typeCause(e.Type))
	w.under(d, e.Init, e.RenamedExpr)
	switch {
	case e.Init == nil:
	case isAnonymousAccess(e.Type):
		w.violate(e.Init, rules.AccessRestriction, "a generic \"in\" object cannot have an anonymous access type in SPARK")
	default:
		w.moveInto(e, e.Init)
	}
}

// overlay enforces SPARK RM 13.7 on an object with an address clause.
func (w *walker) overlay(e *entity.Entity, a *entity.Aspect) {
	attribute, ok := syntax.Unparen(a.Value).(*syntax.Attribute)
	if !ok || attribute.Name.Key != "address" || !e.IsObject() {
		return
	}
	overlaid := rootObject(w.info, attribute.Prefix)
	switch {
	case overlaid == nil:
	case w.overlaysItself(e):
		w.violate(a.Node, rules.OutsideSpark, "the address of %q is given in terms of itself", e.Name)
	case w.inProtectedObject(e) || w.inProtectedObject(overlaid):
		w.violate(a.Node, rules.OutsideSpark, "a part of a protected object cannot be in an overlay in SPARK")
	case e.Kind == entity.Constant && !e.Imported:
		w.violate(a.Node, rules.OutsideSpark, "constant %q overlays another object, so it must be imported", e.Name)
	case (e.Kind == entity.Constant) != w.isConstantView(attribute.Prefix):
		w.violate(a.Node, rules.OutsideSpark, "%q and %q overlay each other, so both must be constants or both variables",
			e.Name, overlaid.Name)
	case e.Kind == entity.Variable && w.isGhost(e) && !w.isGhost(overlaid):
		w.violate(a.Node, rules.GhostUse, "ghost variable %q cannot overlay %q, which is not ghost", e.Name, overlaid.Name)
	case w.info.Has(overlaid, "potentially_invalid"):
		w.violate(a.Node, rules.OutsideSpark, "%q is potentially invalid, so it cannot be overlaid", overlaid.Name)
	}
}

// overlaidName returns X if an object is at X'Address and X is part of an object, and otherwise nil.
func (c *checker) overlaidName(e *entity.Entity) syntax.Expr {
	if e == nil || c.info.Aspect(e, "address") == nil {
		return nil
	}
	attribute, ok := syntax.Unparen(c.info.Aspect(e, "address").Value).(*syntax.Attribute)
	if !ok || attribute.Name.Key != "address" || rootObject(c.info, attribute.Prefix) == nil {
		return nil
	}
	return attribute.Prefix
}

// overlaysItself reports whether the address clauses that start from an object lead round in a circle.
func (c *checker) overlaysItself(e *entity.Entity) bool {
	for seen := map[*entity.Entity]bool{}; !seen[e]; e = rootObject(c.info, c.overlaidName(e)) {
		if seen[e] = true; c.overlaidName(e) == nil {
			return false
		}
	}
	return true
}

func (c *checker) inProtectedObject(e *entity.Entity) bool {
	owner := c.partOf(e)
	return e.Kind == entity.Component || owner != nil && owner.Type.Class() == entity.Protected
}

// constantAfterElaboration enforces SPARK RM 3.3.1.
func (w *walker) constantAfterElaboration(e *entity.Entity, a *entity.Aspect) {
	if e.Kind != entity.Variable || !e.LibraryLevel {
		w.reject(a.Node, rules.Misplaced, "Constant_After_Elaboration applies only to a library-level variable")
	}
}
