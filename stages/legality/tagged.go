package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// isVisiblyDispatching reports whether e is a primitive of a type that is tagged where clients see it.
func isVisiblyDispatching(e *entity.Entity) bool {
	return e.Controlling != nil && isVisiblyTagged(e.Controlling)
}

func isVisiblyTagged(t *entity.Type) bool {
	partial := t.Def.Partial
	return t.IsTagged() && (partial == nil || partial.Tagged || partial.Ancestor != nil)
}

func hasControllingResult(f *entity.Entity) bool {
	return isVisiblyDispatching(f) && f.Type != nil && f.Type.SameType(f.Controlling)
}

func (w *walker) typeExtension(e *entity.Entity) {
	def := e.Type.Def
	w.extensionScope(e, def.Node)
	for _, c := range def.Components {
		if w.isOwning(c.Type) && !w.isOwning(def.Parent) {
			w.violate(placeOf(c), rules.AccessRestriction,
				"a type extension cannot add component %q, which owns memory: a class-wide copy would alias it", c.Name)
		}
	}
	for _, op := range def.Primitives {
		if op.Inherited && op.IsSubprogram() && !isOverridden(def, op) {
			w.inheritedOperation(e, op)
		}
	}
}

// extensionScope enforces SPARK RM 3.9.1(1).
func (w *walker) extensionScope(e *entity.Entity, at syntax.Node) {
	def := e.Type.Def
	scope := e.Scope
	for scope != nil && scope.Kind == entity.Package {
		scope = scope.Scope
	}
	if scope == nil {
		return
	}
	for _, ancestor := range append([]*entity.Type{def.Parent}, def.Interfaces...) {
		if ancestor != nil && ancestor.Root().Entity != nil && !ancestor.Root().Entity.Within(scope) {
			w.violate(at, rules.TaggedRestriction, "%q cannot extend %q, which is declared outside this body or block", e.Name, ancestor)
		}
	}
}

func isOverridden(def *entity.Definition, inherited *entity.Entity) bool {
	return slices.ContainsFunc(def.Primitives, func(op *entity.Entity) bool {
		return !op.Inherited && overrides(op, inherited)
	})
}

func overrides(op, ancestor *entity.Entity) bool {
	return slices.ContainsFunc(op.Overrides, func(o *entity.Entity) bool { return o.Ultimate() == ancestor.Ultimate() })
}

// inheritedOperation enforces SPARK RM 6.1.1(1) and 6.1.7(4) on an operation that an extension does not override.
func (w *walker) inheritedOperation(extension, inherited *entity.Entity) {
	def, op := extension.Type.Def, inherited.Ultimate()
	if def.Abstract || op.Abstract || op.Controlling == nil {
		return
	}
	if changed := w.overriddenInContract(def, op); changed != nil {
		w.violate(def.Node, rules.TaggedRestriction,
			"%q must override %q, because it overrides %q, which that one's class-wide contract calls",
			extension.Name, op.Name, changed.Name)
	}
	writesWhole := slices.ContainsFunc(op.Params, func(p *entity.Entity) bool {
		return p.Mode == syntax.Out && p.Type.SameType(op.Controlling)
	})
	if writesWhole && len(def.Components) > 0 && !w.hasVisibleExtensions(op) && op.SparkMode == entity.On {
		w.violate(def.Node, rules.TaggedRestriction,
			"%q must override %q, which would leave the new components of its out parameter unset", extension.Name, op.Name)
	}
}

// overriddenInContract returns a function that def overrides and that op's class-wide contracts call, or nil.
func (c *checker) overriddenInContract(def *entity.Definition, op *entity.Entity) (found *entity.Entity) {
	for _, a := range op.Aspects {
		if !a.Class || a.Value == nil {
			continue
		}
		syntax.Inspect(a.Value, func(n syntax.Node) bool {
			if call := c.info.Call(n); call != nil && !call.Dispatching && isOverridden(def, call.Callee) {
				found = call.Callee
			}
			return found == nil
		})
	}
	return found
}

func (w *walker) dispatchingOperation(e *entity.Entity) {
	for _, overridden := range e.Overrides {
		overridden = overridden.Ultimate()
		if e.Controlling == nil {
			continue
		}
		if w.hasVisibleExtensions(e) && !w.hasVisibleExtensions(overridden) {
			w.reject(placeOf(e), rules.TaggedRestriction, "%q cannot have Extensions_Visible, as what it overrides does not", e.Name)
		}
		if w.isVolatileFunction(e) && !w.isVolatileFunction(overridden) && !isProtectedOperation(e) {
			w.reject(placeOf(e), rules.VolatileUse, "%q cannot be a volatile function, as what it overrides is not", e.Name)
		}
		if e.Ghost != overridden.Ghost && !e.Controlling.Def.Entity.Ghost {
			w.reject(placeOf(e), rules.GhostUse, "%q and what it overrides must both be ghost, or neither", e.Name)
		}
	}
}

// hasVisibleExtensions returns the value of Extensions_Visible, which an overriding inherits (SPARK RM 6.1.7(1)).
func (c *checker) hasVisibleExtensions(e *entity.Entity) bool {
	e = e.Ultimate()
	if a := c.info.Aspect(e, "extensions_visible"); a != nil {
		return c.info.Holds(a)
	}
	return slices.ContainsFunc(overriddenBy(e), c.hasVisibleExtensions)
}

// overriddenBy returns the operations of proper ancestors that a dispatching operation overrides.
func overriddenBy(e *entity.Entity) []*entity.Entity {
	var all []*entity.Entity
	for _, o := range e.Overrides {
		if o = o.Ultimate(); o.Controlling != nil && e.Controlling != nil && !o.Controlling.DerivesFrom(e.Controlling) {
			all = append(all, o)
		}
	}
	return all
}

// extensionsVisible enforces SPARK RM 6.1.7(5).
func (w *walker) extensionsVisible(e *entity.Entity, a *entity.Aspect) {
	applies := slices.ContainsFunc(e.Params, func(p *entity.Entity) bool {
		return p.Type.Def.Partial != nil || p.Type.IsTagged() && !p.Type.IsClassWide()
	})
	if !applies && !inInstance(a.Node) {
		w.reject(a.Node, rules.Misplaced, "Extensions_Visible needs a parameter of a specific tagged type or a private type")
	}
}

// taggedActual enforces SPARK RM 3.9.2(1) and 6.1.7(2).
func (w *walker) taggedActual(call *entity.Call, formal *entity.Entity, actual syntax.Expr) {
	t := w.info.Type(actual)
	if t == nil || !formal.Type.IsTagged() || formal.Type.IsClassWide() {
		return
	}
	if t.IsClassWide() && !isVisiblyTagged(formal.Type) {
		w.violate(actual, rules.TaggedRestriction, "a call cannot dispatch on %q, which is tagged only in its full view", formal.Type)
	}
	if w.hasVisibleExtensions(call.Callee) {
		w.exposeExtension(actual)
	}
}

// exposeExtension enforces SPARK RM 6.1.7(2) on a value whose extension components come into view.
func (w *walker) exposeExtension(x syntax.Expr) {
	if p := w.parameterWithHiddenExtension(x); p != nil && w.mode == entity.On && (w.aspect == nil || !w.aspect.Class) {
		w.violate(x, rules.TaggedRestriction,
			"%q needs Extensions_Visible to treat its parameter %q as class-wide", p.Scope.Name, p.Name)
	}
}

func (c *checker) parameterWithHiddenExtension(x syntax.Expr) *entity.Entity {
	for step := range prefixes(c.info, x) {
		if t := c.info.Type(step); t == nil || !t.IsTagged() || t.IsClassWide() {
			return nil
		}
		switch form, e := c.info.Form(step), c.info.Entity(step); {
		case form == entity.Named && e.Kind == entity.Parameter && e.Scope != nil && e.Scope.Key != `"="` && !c.hasVisibleExtensions(e.Scope):
			return e
		case form != entity.Named && form != entity.Conversion && !is[*syntax.Paren](step) && !is[*syntax.Qualified](step):
			return nil
		}
	}
	return nil
}
