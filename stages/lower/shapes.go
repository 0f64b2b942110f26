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
	// construct says why kind is UNSUPPORTED.
	construct string
}

func (l *lowerer) kind(t *entity.Type) pb.Type_Kind { return l.shape(t).kind }

func (l *lowerer) shape(t *entity.Type) *shape {
	if t == nil {
		return &shape{construct: "value without a type"}
	}
	s := l.shapes[t.Def]
	if s == nil {
		s = &shape{construct: "recursive type"}
		l.shapes[t.Def] = s
		*s = l.findShape(t)
	}
	return s
}

func (l *lowerer) findShape(t *entity.Type) shape {
	for d := t.Def; ; d = d.Parent.Def {
		if construct := l.unmodelledType(d); construct != "" {
			return shape{root: d, construct: construct}
		}
		if kind, ok := bigNumberKind(d); ok {
			return shape{kind: kind, root: d}
		}
		if d.Partial != nil && !l.fullViewInSPARK(d) {
			return hiddenShape(d)
		}
		if d.Parent == nil {
			return l.visibleShape(d.First, d)
		}
	}
}

// unmodelledType names what a definition has that would need checks of its own.
func (l *lowerer) unmodelledType(d *entity.Definition) string {
	switch {
	case d.Specific != nil:
		return "class-wide type"
	case d.Entity == nil || d.Entity.Kind != entity.TypeName:
		return ""
	case l.info.Has(d.Entity, "unchecked_union"):
		return "Unchecked_Union"
	}
	for _, name := range annotations(d.Entity.Aspects) {
		if !harmlessAnnotation(name) {
			return "type with the annotation " + name
		}
	}
	return ""
}

func hiddenShape(d *entity.Definition) shape {
	switch {
	case d.Partial.Tagged:
		return shape{root: d, construct: "tagged type"}
	case d.Partial.HasDiscriminants:
		return shape{kind: pb.Type_RECORD, root: d, hidden: true}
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
	case entity.Record:
		if s.construct = l.unmodelledRecord(t); s.construct == "" {
			s.kind = pb.Type_RECORD
		}
	case entity.Opaque:
		s.kind, s.hidden = pb.Type_OPAQUE, true
	case entity.Access, entity.AccessSubprogram:
		s.construct = "access type"
	case entity.Task:
		s.construct = "task type"
	case entity.Protected:
		s.construct = "protected type"
	default:
		s.construct = "incomplete type"
	}
	return s
}

func (l *lowerer) unmodelledRecord(t *entity.Type) string {
	if t.IsTagged() {
		return "tagged type"
	}
	for _, c := range slices.Concat(t.Discriminants(), t.Components()) {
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
	for s := t; s != nil; s = s.Parent {
		if s.FixedLower != nil {
			l.decline(n, "array with a fixed lower bound")
		}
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
	if l.shape(t).hidden {
		return nil
	}
	return t.Components()
}

// isMutable reports whether objects of t can change their discriminants (RM 3.7.2).
func (l *lowerer) isMutable(t *entity.Type) bool {
	ds := l.discriminants(t)
	return len(ds) > 0 && ds[0].Init != nil && t.DiscriminantConstraint() == nil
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
