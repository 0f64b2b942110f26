package legality

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/rules"
)

// initializedByDefault reports whether a type defines full default initialization (SPARK RM 3.1).
func (c *checker) initializedByDefault(t *entity.Type) bool {
	if t.Class() == entity.InvalidType {
		return true
	}
	if condition, _ := t.Aspect("default_initial_condition"); condition != nil {
		return !is[*syntax.NullLit](condition.Value)
	}
	return c.hasDefaults(t)
}

// hasDefaults is initializedByDefault without what the type's own Default_Initial_Condition promises.
func (c *checker) hasDefaults(t *entity.Type) bool {
	switch {
	case isSuspensionObject(t) || isConcurrent(t):
		return true
	case c.hiddenView(t) != nil:
		return false
	case t.IsScalar():
		a, _ := t.Aspect("default_value")
		return a != nil
	case t.Class() == entity.Array:
		a, _ := t.Aspect("default_component_value")
		return a != nil || c.initializedByDefault(t.Component())
	case t.Def.Parent != nil && !c.initializedByDefault(t.Def.Parent):
		return false
	}
	return !slices.ContainsFunc(t.Def.Components, func(e *entity.Entity) bool {
		return e.Init == nil && !c.initializedByDefault(e.Type)
	})
}

func (c *checker) isRelaxedType(t *entity.Type) bool {
	if t.Class() == entity.InvalidType {
		return false
	}
	a, _ := t.Aspect("relaxed_initialization")
	return c.info.Holds(a)
}

// mayBeLeftUnset reports whether every part of a type either gets a default or has relaxed initialization.
func (c *checker) mayBeLeftUnset(t *entity.Type) bool {
	return c.initializedByDefault(t) || c.partsMayBeLeftUnset(t)
}

func (c *checker) partsMayBeLeftUnset(t *entity.Type) bool {
	switch {
	case c.isRelaxedType(t):
		return true
	case c.hiddenView(t) != nil:
		return false
	case t.Class() == entity.Array:
		return c.mayBeLeftUnset(t.Component())
	}
	components := t.Components()
	return len(components) > 0 &&
		!slices.ContainsFunc(components, func(e *entity.Entity) bool { return e.Init == nil && !c.mayBeLeftUnset(e.Type) })
}

// boxes enforces SPARK RM 4.3.
func (w *walker) boxes(x *syntax.Aggregate, t *entity.Type) {
	if w.inRelaxedAggregate(t) {
		return
	}
	for _, v := range w.info.Components(x) {
		if is[*syntax.Box](v.Value) && v.Component.Init == nil && !w.mayBeLeftUnset(v.Component.Type) {
			w.violate(v.Value, rules.InitializationForm, "<> would leave component %q without a value", v.Component.Name)
		}
	}
	for _, item := range x.Items {
		if t.Class() == entity.Array && is[*syntax.Box](item.Value) && !w.mayBeLeftUnset(t) {
			w.violate(item.Value, rules.InitializationForm, "<> would leave components of %q without a value", t)
		}
	}
	if x.Ancestor != nil && w.info.Form(x.Ancestor) == entity.Subtype && !w.mayBeLeftUnset(w.info.Type(x.Ancestor)) {
		w.violate(x.Ancestor, rules.InitializationForm, "ancestor type %q does not give all its components a default",
			w.info.Type(x.Ancestor))
	}
}

func (w *walker) inRelaxedAggregate(t *entity.Type) bool {
	for parent := range w.ancestors(nil) {
		if is[*syntax.Aggregate](parent) && w.isRelaxedType(w.info.Type(parent)) {
			return true
		}
	}
	return w.isRelaxedType(t)
}

func (w *walker) relaxedType(e *entity.Entity, at syntax.Node) {
	if w.info.Has(e, "relaxed_initialization") {
		w.relaxedPart(at, e.Name, e.Type, TypeVolatility(w.info, e.Type))
	}
}

func (w *walker) relaxedObject(e *entity.Entity) {
	if w.info.Has(e, "relaxed_initialization") {
		w.relaxedPart(placeOf(e), e.Name, e.Type, VolatilityOf(w.info, e))
	}
}

// relaxedPart enforces SPARK RM 6.10(7, 8).
func (w *walker) relaxedPart(at syntax.Node, name string, t *entity.Type, v Volatility) {
	switch {
	case v.Effective():
		w.violate(at, rules.InitializationForm, "%q is volatile, so it cannot have relaxed initialization", name)
	case w.hasPart(t, w.isUncheckedUnion):
		w.violate(at, rules.InitializationForm, "%q holds an unchecked union, so it cannot have relaxed initialization", name)
	}
}

func (c *checker) isUncheckedUnion(t *entity.Type) bool {
	a, _ := t.Aspect("unchecked_union")
	return c.info.Holds(a)
}

// profileItems returns the parameters that an aspect of e marks, and e itself for its result (SPARK RM 6.10(2)).
func (c *checker) profileItems(e *entity.Entity, a *entity.Aspect) []*entity.Entity {
	if a == nil || a.Value == nil {
		return nil
	}
	names := []syntax.Expr{syntax.Unparen(a.Value)}
	if items := associationsOf(a.Value); items != nil {
		names = nil
		for _, item := range items {
			if len(item.Choices) == 0 {
				names = append(names, item.Value)
			} else if !c.isStaticallyFalse(item.Value) {
				names = append(names, item.Choices...)
			}
		}
	}
	var marked []*entity.Entity
	for _, name := range names {
		if is[*syntax.Attribute](name) {
			marked = append(marked, e)
		} else if i := slices.IndexFunc(e.Params, func(p *entity.Entity) bool { return p.Key == keyOf(name) }); i >= 0 {
			marked = append(marked, e.Params[i])
		}
	}
	return marked
}

// relaxedProfile enforces SPARK RM 6.10(10).
func (w *walker) relaxedProfile(e *entity.Entity, a *entity.Aspect) {
	if !e.IsSubprogram() {
		return
	}
	for _, item := range w.profileItems(e, a) {
		if isVisiblyDispatching(e) {
			w.violate(a.Node, rules.InitializationForm, "dispatching operation %q cannot have relaxed initialization", e.Name)
		} else if item.Type != nil {
			w.relaxedPart(a.Node, item.Name, item.Type, TypeVolatility(w.info, item.Type))
		}
	}
}

// potentiallyInvalid enforces SPARK RM 13.9.1.
func (w *walker) potentiallyInvalid(e *entity.Entity, a *entity.Aspect) {
	marked := []*entity.Entity{e}
	if e.IsSubprogram() {
		marked = w.profileItems(e, a)
	}
	for _, item := range marked {
		switch {
		case isVisiblyDispatching(e):
			w.violate(a.Node, rules.TaggedRestriction, "dispatching operation %q cannot take or return invalid values", e.Name)
		case w.partOf(item) != nil:
			w.violate(a.Node, rules.TypeRestriction, "%q is Part_Of something else, so it cannot be potentially invalid", item.Name)
		case w.hasPart(item.Type, w.needsValidity):
			w.violate(a.Node, rules.TypeRestriction,
				"%q cannot be potentially invalid: it has an access, tagged, concurrent or union part, or one with an invariant", item.Name)
		}
	}
}

func (c *checker) needsValidity(t *entity.Type) bool {
	invariant, _ := t.Aspect("type_invariant")
	return t.IsAccess() || t.IsTagged() || isConcurrent(t) || c.isUncheckedUnion(t) || invariant != nil
}

// initializedAttribute enforces SPARK RM 6.10(4, 8) and 6.9(13).
func (w *walker) initializedAttribute(x *syntax.Attribute) {
	switch t := w.info.Type(x.Prefix); {
	case !w.isRelaxed(x.Prefix) && !w.inRelaxedType() && !w.hasPart(t, w.isRelaxedType):
		w.violate(x, rules.InitializationForm, "attribute Initialized needs a prefix with relaxed initialization")
	case w.hasPart(t, w.isUncheckedUnion):
		w.violate(x, rules.InitializationForm, "attribute Initialized cannot apply to an unchecked union")
	case !w.ghostContext().ghost:
		w.reject(x, rules.GhostUse, "attribute Initialized can be used only in assertions and ghost code")
	}
}

// inRelaxedType reports whether the code is an aspect of such a type, where its components go by their own names.
func (w *walker) inRelaxedType() bool {
	return w.owner.Kind == entity.TypeName && w.isRelaxedType(w.owner.Type)
}

// isRelaxed reports whether an expression has relaxed initialization (SPARK RM 6.10(1)).
func (c *checker) isRelaxed(x syntax.Expr) bool {
	if s, ok := x.(*syntax.Selected); ok && c.info.Form(x) == entity.Selection && c.info.Entity(x).Kind == entity.Discriminant {
		return c.hasMutableDiscriminants(s.Prefix) && c.isRelaxed(s.Prefix)
	}
	if c.isRelaxedType(c.info.Type(x)) || c.isRelaxedEntity(x) {
		return true
	}
	if prefix := prefixOf(c.info, x); prefix != nil {
		return c.isRelaxed(prefix)
	}
	switch x := x.(type) {
	case *syntax.Attribute:
		return c.isRelaxed(x.Prefix)
	case *syntax.Apply:
		return c.info.Form(x) == entity.AttributeCall && c.isRelaxed(x.Prefix)
	case *syntax.Aggregate:
		return x.Delta != nil && c.isRelaxed(x.Delta) || slices.ContainsFunc(values(x.Items), c.isRelaxed)
	case *syntax.Binary:
		return x.Op == "&" && (c.isRelaxed(x.X) || c.isRelaxed(x.Y))
	}
	return slices.ContainsFunc(branches(x), c.isRelaxed)
}

// isRelaxedEntity reports whether x names an object or result that is itself marked.
func (c *checker) isRelaxedEntity(x syntax.Expr) bool {
	e := c.info.Entity(x)
	if e == nil {
		return false
	}
	e = e.Ultimate()
	switch {
	case e.Kind == entity.Function:
		return slices.Contains(c.profileItems(e, e.Aspect("relaxed_initialization")), e)
	case e.Kind == entity.Parameter && e.Scope != nil:
		return slices.Contains(c.profileItems(e.Scope, e.Scope.Aspect("relaxed_initialization")), e)
	}
	state := c.encapsulator(e)
	return c.info.Has(e, "relaxed_initialization") || state != nil && c.info.Has(state, "relaxed_initialization")
}

// hasMutableDiscriminants reports whether the discriminants of x can be uninitialized: those
// of a whole object, or of a value, never are.
func (c *checker) hasMutableDiscriminants(x syntax.Expr) bool {
	if t := c.info.Type(x); t == nil || t.DiscriminantConstraint() != nil {
		return false
	}
	if attribute, ok := x.(*syntax.Attribute); ok {
		return c.hasMutableDiscriminants(attribute.Prefix)
	}
	if form := c.info.Form(x); form == entity.Selection || form == entity.Indexing ||
		form == entity.Named && c.info.Entity(x).Kind == entity.LoopParameter {
		return true
	}
	prefix := prefixOf(c.info, x)
	return prefix != nil && !is[*syntax.Deref](x) && c.hasMutableDiscriminants(prefix)
}
