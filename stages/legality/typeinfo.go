package legality

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/predefined"
)

func isPredefined(e *entity.Entity) bool {
	if e.Unit == "" {
		return true
	}
	root, _, _ := strings.Cut(strings.TrimSuffix(e.Unit, "%s"), ".")
	return (root == "ada" || root == "system" || root == "interfaces" || strings.HasPrefix(root, "unchecked_")) &&
		predefined.Lookup(e.Unit) != nil
}

// descendsFrom reports whether t is, or is derived from, the type of that name in that unit.
func descendsFrom(t *entity.Type, unit, key string) bool {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Entity != nil && d.Entity.Key == key && d.Entity.Unit == unit {
			return true
		}
	}
	return false
}

func parentDefinition(d *entity.Definition) *entity.Definition {
	if d.Parent == nil {
		return nil
	}
	return d.Parent.Def
}

func isAddress(t *entity.Type) bool { return descendsFrom(t, "system%s", "address") }

func isSuspensionObject(t *entity.Type) bool {
	return descendsFrom(t, "ada.synchronous_task_control%s", "suspension_object")
}

func isBigInteger(t *entity.Type) bool {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Entity != nil && d.Entity.Key == "big_integer" && strings.Contains(d.Entity.Unit, "big_integers") {
			return true
		}
	}
	return false
}

func isConcurrent(t *entity.Type) bool {
	return t.Class() == entity.Task || t.Class() == entity.Protected
}

// isPrivateType reports whether e is the first subtype of a private type or private extension.
func isPrivateType(e *entity.Entity) bool {
	return e.Kind == entity.TypeName && e.Type != nil && e.Type.Def.Entity == e && e.Type.Def.Partial != nil
}

// hiddenView returns the private type, t's own or an ancestor, whose full view is outside SPARK; or nil.
// It stops at a type extension, whose own components are in sight whatever its parent hides.
func (c *checker) hiddenView(t *entity.Type) *entity.Entity {
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Partial != nil && d.Entity != nil && !c.fullView(d.Entity, nil).inSpark() {
			return d.Entity
		}
		if len(d.Components) > 0 {
			break
		}
	}
	return nil
}

// visibleComponents returns the components of t, inherited ones included, that SPARK code can see.
func (c *checker) visibleComponents(t *entity.Type) []*entity.Entity {
	var all []*entity.Entity
	for d := t.Def; d != nil; {
		switch hidden := d.Entity != nil && (d.Partial != nil || d.Class == entity.Protected) && !c.fullView(d.Entity, nil).inSpark(); {
		case !hidden:
			all, d = append(all, d.Components...), parentDefinition(d)
		case d.Partial != nil && d.Partial.Ancestor != nil:
			d = d.Partial.Ancestor.Def
		default:
			return all
		}
	}
	return all
}

// hasPart reports whether t or a subcomponent in SPARK's sight satisfies test.
func (c *checker) hasPart(t *entity.Type, test func(*entity.Type) bool) bool {
	switch {
	case t.Class() == entity.InvalidType || c.hiddenView(t) != nil:
		return false
	case test(t):
		return true
	case t.Class() == entity.Array:
		return c.hasPart(t.Component(), test)
	}
	return slices.ContainsFunc(c.visibleComponents(t), func(e *entity.Entity) bool { return c.hasPart(e.Type, test) })
}

func isAnonymousAccess(t *entity.Type) bool { return t.Class() == entity.Access && t.Def.Anonymous }

func isAccessToVariable(t *entity.Type) bool {
	return t.Class() == entity.Access && !t.Root().AccessConstant
}

func isAccessToConstant(t *entity.Type) bool {
	return t.Class() == entity.Access && t.Root().AccessConstant
}

// isOwning reports whether assigning a value of the type moves it (SPARK RM 3.10).
func (c *checker) isOwning(t *entity.Type) bool {
	switch {
	case t.Class() == entity.InvalidType:
		return false
	case c.typeAnnotation(t, ownershipAnnotation) != nil:
		return true
	case c.hiddenView(t) != nil:
		return false
	case t.Class() == entity.Array:
		return c.isOwning(t.Component())
	case t.Class() == entity.Access:
		return isAccessToVariable(t) && !t.Def.Anonymous
	}
	return slices.ContainsFunc(c.visibleComponents(t), func(e *entity.Entity) bool { return c.isOwning(e.Type) })
}

// yieldsSynchronized is defined in SPARK RM 9(1).
func yieldsSynchronized(t *entity.Type) bool {
	switch {
	case t.Class() == entity.InvalidType:
		return false
	case isConcurrent(t) || t.Def.Synchronized || isSuspensionObject(t):
		return true
	case t.Class() == entity.Array:
		return yieldsSynchronized(t.Component())
	}
	components := t.Components()
	return len(components) > 0 &&
		!slices.ContainsFunc(components, func(e *entity.Entity) bool { return !yieldsSynchronized(e.Type) })
}
