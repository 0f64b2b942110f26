package layout

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// composite applies the aspects of an array or record subtype to its default shape.
func (x target) composite(t *entity.Type, s shape) shape {
	size, sizeGiven := x.specifiedSize(t)
	if sizeGiven && size != s.size && size != s.object || x.has(t, "atomic") || x.has(t, "volatile_full_access") {
		// GNAT may then align the type so that one instruction can move it.
		s.object, s.alignment = unknown, unknown
	}
	if sizeGiven {
		if s.size = size; t.Class() == entity.Record && size == machineSize(size) && s.alignment*byteSize != size {
			if s.alignment = unknown; s.object == size && size <= pointerSize {
				s.alignment = size / byteSize
			}
		}
	}
	if alignment, given := x.specified(t, "alignment"); given {
		s.object, s.alignment = padded(s.size, alignment), alignment
		if t.Class() == entity.Array && s.object != s.size {
			s.size = unknown
		}
	}
	if object, given := x.specified(t, "object_size"); given {
		s.object = object
	}
	return s
}

func (x target) componentSize(t *entity.Type) int64 {
	if size, given := x.specified(t, "component_size"); given {
		return size
	}
	component := x.of(t.Component())
	switch {
	case !x.has(t, "pack"):
		return component.object
	case component.size == component.object:
		return component.size
	case !t.Component().IsScalar() || t.Root().AliasedComponents || component.size == 0 || x.has(t, "atomic_components") ||
		x.has(t, "independent_components"):
		return unknown
	}
	return component.size
}

func (x target) array(t *entity.Type) shape {
	step, component := x.componentSize(t), x.of(t.Component())
	size := total(t, step)
	switch {
	case step == unknown:
		return unknownShape
	case step == component.object:
		return shape{size, size, component.alignment}
	case step == machineSize(step) && t.Component().IsScalar():
		return shape{size, size, unknown}
	case size > 0 && size <= maxScalar && len(t.IndexTypes()) == 1: // held in an integer
		return shape{size, machineSize(size), unknown}
	case size > maxScalar && size%byteSize == 0 && byteSize%step == 0: // held in bytes
		return shape{size, size, 1}
	case size > 0 && size%pointerSize == 0:
		return shape{size, size, unknown}
	}
	return unknownShape
}

// total returns the size of all the components of a constrained array subtype.
func total(t *entity.Type, step int64) int64 {
	if t.IndexConstraint() == nil || step == unknown {
		return unknown
	}
	size := big.NewInt(step)
	for _, index := range t.IndexConstraint() {
		r := index.Bounds()
		if !r.IsStatic() {
			return unknown
		}
		length := new(big.Int).Sub(r.HighValue.Int(), r.LowValue.Int())
		if length.Sign() < 0 {
			return 0
		}
		size.Mul(size, length.Add(length, big.NewInt(1)))
	}
	return bounded(size)
}

func (x target) record(t *entity.Type) shape {
	if t.IsTagged() {
		return unknownShape
	}
	if clause := recordClause(t); clause != nil {
		return x.placed(t, clause)
	}
	switch {
	case len(t.Discriminants()) > 0:
		return unknownShape
	case x.has(t, "pack"):
		return x.packed(t)
	}
	return x.inOrder(t)
}

// packed lays out scalar components with no gaps between them.
func (x target) packed(t *entity.Type) shape {
	s := shape{0, unknown, unknown}
	for _, c := range t.Components() {
		size := x.slot(t, c)
		if size == unknown || !c.Type.IsDiscrete() || c.Aliased {
			return unknownShape
		}
		s.size += size
	}
	if s.size == machineSize(s.size) {
		s.object = s.size
	}
	return s
}

// inOrder lays out components in the order of their declarations.
func (x target) inOrder(t *entity.Type) shape {
	s := shape{alignment: 1}
	var end int64
	for _, c := range t.Components() {
		part := x.of(c.Type)
		start := padded(end, part.alignment)
		if part.object == unknown || start == unknown || len(c.Aspects) > 0 {
			return unknownShape
		}
		end = start + part.object
		if s.size = end; !c.Type.IsScalar() && part.size != part.object {
			s.size = unknown
		}
		s.alignment = max(s.alignment, part.alignment)
	}
	s.object = padded(end, s.alignment)
	return s
}

// placed returns the shape of a record whose clause places every component.
func (x target) placed(t *entity.Type, clause *syntax.RecordClause) shape {
	if len(clause.Components) != len(slices.Concat(t.Discriminants(), t.Components())) || t.DiscriminantConstraint() != nil {
		return unknownShape
	}
	s := shape{0, unknown, unknown}
	for _, c := range clause.Components {
		position, last := bounded(x.info.Value(c.Position).Int()), bounded(x.info.Value(c.Bits.High).Int())
		if position == unknown || last == unknown || position > largest/byteSize {
			return unknownShape
		}
		s.size = max(s.size, position*byteSize+last+1)
	}
	if order, _ := t.Aspect("bit_order"); order != nil && s.size != machineSize(s.size) {
		return unknownShape
	}
	if s.size == machineSize(s.size) && clause.Alignment == nil { // no alignment that GNAT chooses can add to it
		s.object = s.size
	}
	switch natural := x.alignmentInPlace(t); {
	case clause.Alignment != nil:
	case s.size == s.object && s.size < pointerSize:
		s.alignment = s.size / byteSize
	case natural != unknown && s.size >= pointerSize:
		s.object, s.alignment = padded(s.size, natural), natural
	}
	return s
}

// alignmentInPlace returns the strictest alignment of the components, if a clause leaves each its own size and alignment.
func (x target) alignmentInPlace(t *entity.Type) int64 {
	alignment := int64(1)
	for _, c := range slices.Concat(t.Discriminants(), t.Components()) {
		part := x.of(c.Type)
		if first, size := x.placement(t, c); size != part.object || padded(first, part.alignment) != first || x.has(t, "pack") {
			return unknown
		}
		alignment = max(alignment, part.alignment)
	}
	return alignment
}
