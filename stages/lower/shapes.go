package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
)

// shape is how the IR represents all the subtypes of a type.
type shape struct {
	kind pb.Type_Kind
	// root is the ancestor whose representation this is.
	root *entity.Definition
	// hidden is set when the full view is outside SPARK, so that only the
	// discriminants can be seen.
	hidden bool
	tagged bool
	// components and hiddenFields are the fields of a record, discriminants aside.
	components   []*entity.Entity
	hiddenFields []string
	hiddenOwners []*entity.Definition // the private types of a tagged type's hiddenFields
	// construct says why kind is UNSUPPORTED.
	construct string
	baseID    string // once it has been asked for
}

func (l *lowerer) kind(t *entity.Type) pb.Type_Kind { return l.shape(t).kind }

func (l *lowerer) shape(t *entity.Type) *shape {
	if t == nil {
		return &shape{construct: "value without a type"}
	}
	if t.Def == l.lastShaped && l.lastShape != nil {
		return l.lastShape
	}
	s := l.shapes[t.Def]
	if s == nil {
		s = &shape{construct: "recursive type"}
		l.shapes[t.Def] = s
		*s = l.findShape(t)
	}
	l.lastShaped, l.lastShape = t.Def, s
	return s
}

func (l *lowerer) findShape(t *entity.Type) shape {
	if t.IsClassWide() {
		s := *l.shape(t.Def.Specific)
		s.root, s.baseID = t.Def, ""
		return s
	}
	for d := t.Def; ; d = d.Parent.Def {
		if construct := l.unmodelledType(d); construct != "" {
			return shape{root: d, construct: construct}
		}
		if kind, ok := bigNumberKind(d); ok {
			return shape{kind: kind, root: d}
		}
		hidden := d.Partial != nil && !l.fullViewInSPARK(d)
		if hidden && d.Partial.Tagged || !hidden && d.First.IsTagged() && d.First.Class() == entity.Record {
			return l.taggedShape(d.First)
		}
		if hidden {
			return hiddenShape(d)
		}
		if d.Parent != nil && len(d.Discriminants) > 0 && len(d.Parent.Discriminants()) > 0 && d.Discriminants[0] != d.Parent.Discriminants()[0] && !l.repeatsDiscriminants(d) {
			return shape{root: d, construct: "derived type with discriminants of its own"}
		}
		if d.Parent == nil {
			return l.visibleShape(d.First, d)
		}
	}
}

// repeatsDiscriminants reports whether a derived type's discriminants are its parent's, under the same names.
func (l *lowerer) repeatsDiscriminants(d *entity.Definition) bool {
	inherited, values := d.Parent.Discriminants(), d.Parent.DiscriminantConstraint()
	if len(inherited) == 0 || len(inherited) != len(d.Discriminants) || len(values) != len(inherited) {
		return false
	}
	for i, own := range d.Discriminants {
		if own.Key != inherited[i].Key || own.Type != inherited[i].Type || own.Init != nil || inherited[i].Init != nil || identKey(values[i]) != own.Key {
			return false
		}
	}
	return l.shape(d.Parent).hidden
}

// unmodelledType names what a definition has that would need checks of its own.
func (l *lowerer) unmodelledType(d *entity.Definition) string {
	switch {
	case d.Entity == nil || d.Entity.Kind != entity.TypeName:
		return ""
	}
	for _, name := range annotations(d.Entity.Aspects) {
		if !harmlessAnnotation(name) && name != "ownership" {
			return "type with the annotation " + name
		}
	}
	return ""
}

func hiddenShape(d *entity.Definition) shape {
	if d.Partial.HasDiscriminants {
		return shape{kind: pb.Type_RECORD, root: d, hidden: true, hiddenFields: []string{hiddenField}}
	}
	return shape{kind: pb.Type_OPAQUE, root: d, hidden: true}
}

func (l *lowerer) visibleShape(t *entity.Type, d *entity.Definition) shape {
	s := shape{root: d}
	switch d.Class {
	case entity.Enumeration, entity.Signed, entity.UniversalInteger, entity.Fixed:
		s.kind = pb.Type_INT
		if d.Boolean {
			s.kind = pb.Type_BOOL
		}
	case entity.Modular:
		s.kind = pb.Type_MODULAR
	case entity.Float:
		s.kind = pb.Type_FLOAT
	case entity.UniversalReal, entity.UniversalFixed:
		s.kind = pb.Type_REAL
	case entity.Array:
		if s.construct = l.shape(d.Component).construct; s.construct == "" {
			s.kind = pb.Type_ARRAY
		}
	case entity.Record, entity.Task, entity.Protected:
		if d.Class == entity.Protected && !l.spark.FullViewInSpark(d.Entity) {
			return shape{kind: pb.Type_RECORD, root: d, hidden: true, hiddenFields: []string{hiddenField}}
		}
		if s.construct = l.unmodelledRecord(slices.Concat(t.Discriminants(), t.Components())); s.construct == "" {
			s.kind, s.components = pb.Type_RECORD, t.Components()
		}
	case entity.Opaque:
		s.kind, s.hidden = pb.Type_OPAQUE, true
	case entity.Access, entity.AccessSubprogram:
		if s.kind = pb.Type_ACCESS; d.AccessSync {
			return shape{root: d, construct: "access to a protected subprogram"}
		}
	case entity.Incomplete:
		if l.info.Complete(t) != t {
			return shape{root: d, construct: "incomplete view of a type"}
		}
		s.kind, s.hidden = pb.Type_OPAQUE, true
	default:
		s.construct = "type that is not valid"
	}
	return s
}

func (l *lowerer) unmodelledRecord(components []*entity.Entity) string {
	for _, c := range components {
		if construct := l.shape(c.Type).construct; construct != "" {
			return construct
		}
	}
	return ""
}

// need declines the code at n unless the IR can represent t.
func (l *lowerer) need(t *entity.Type, n syntax.Node) {
	if s := l.shape(t); s.kind == pb.Type_UNSUPPORTED {
		l.decline(n, s.construct)
	}
}

// base returns the subtype of t's type that has no constraint and no predicate.
// The front end's base subtype may be the first subtype, predicates and all.
func (l *lowerer) base(t *entity.Type) *entity.Type {
	b := l.bases[t.Def]
	if b == nil {
		b = &entity.Type{Def: t.Def}
		l.bases[t.Def] = b
	}
	return b
}

// isScalar reports whether t is a scalar type as far as SPARK code can see.
func (l *lowerer) isScalar(t *entity.Type) bool {
	return t.IsScalar() && !l.shape(t).hidden && !l.isBigNumber(t)
}

// discriminants returns those of t that the IR has fields for.
func (l *lowerer) discriminants(t *entity.Type) []*entity.Entity {
	if l.kind(t) != pb.Type_RECORD {
		return nil
	}
	return t.Discriminants()
}

// components returns the other fields of the record type t.
func (l *lowerer) components(t *entity.Type) []*entity.Entity {
	return l.shape(t).components
}

// hiddenFields returns the fields of t that stand for components outside SPARK.
func (l *lowerer) hiddenFields(t *entity.Type) []string { return l.shape(t).hiddenFields }

// isMutable reports whether objects of t can change their discriminants (RM 3.7.2).
func (l *lowerer) isMutable(t *entity.Type) bool {
	ds := l.discriminants(t)
	return len(ds) > 0 && ds[0].Init != nil && t.DiscriminantConstraint() == nil && !l.isTagged(t) && !isConcurrent(t)
}

// dependsOnDiscriminant reports whether t's own constraint names a discriminant (RM 3.7(19)).
func (l *lowerer) dependsOnDiscriminant(t *entity.Type) bool {
	exprs := slices.Clone(t.Values)
	for _, index := range t.Indexes {
		if r := index.Range; r != nil {
			exprs = append(exprs, r.Low, r.High)
		}
	}
	return slices.ContainsFunc(exprs, func(e syntax.Expr) bool {
		if e == nil {
			return false
		}
		named := l.info.Entity(e)
		return named != nil && named.Kind == entity.Discriminant && l.info.Form(e) == entity.Named
	})
}

// closed returns t without a constraint that has a meaning only inside its record.
func (l *lowerer) closed(t *entity.Type) *entity.Type {
	if !l.dependsOnDiscriminant(t) {
		return t
	}
	if t.Parent == nil {
		return l.base(t)
	}
	return t.Parent
}

// anyPart reports whether t, or the type of any of its subcomponents, passes the test.
func (l *lowerer) anyPart(t *entity.Type, test func(*entity.Type) bool) bool {
	switch kind := l.kind(t); {
	case kind == pb.Type_UNSUPPORTED:
		return false
	case test(t):
		return true
	case kind == pb.Type_ARRAY:
		return l.anyPart(t.Component(), test)
	case kind == pb.Type_RECORD:
		return slices.ContainsFunc(l.components(t), func(c *entity.Entity) bool { return l.anyPart(c.Type, test) })
	}
	return false
}

// anyReachable is anyPart, which also looks behind the pointers that it is to follow.
func (l *lowerer) anyReachable(t *entity.Type, follow, test func(*entity.Type) bool) bool {
	var seen []*entity.Definition
	var visit func(*entity.Type) bool
	visit = func(part *entity.Type) bool {
		if test(part) {
			return true
		}
		if !follow(part) || slices.Contains(seen, part.Def) {
			return false
		}
		seen = append(seen, part.Def)
		return l.anyPart(l.designated(part), visit)
	}
	return l.anyPart(t, visit)
}
