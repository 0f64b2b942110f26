package layout

import (
	"math/big"
	"slices"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

func (x target) elementary(t *entity.Type) shape {
	s := shape{object: x.defaultObjectSize(t)}
	if s.size = s.object; t.IsDiscrete() || t.Class() == entity.Fixed {
		s.size = x.minimumSize(t)
	}
	if t.Class() == entity.Fixed && t.Def.Parent != nil && t.Def.First.Range != nil {
		s.size = unknown // GNAT counts an end that it has left out
	}
	if t == t.Def.Base && t != t.Def.First && t.Class() != entity.Enumeration {
		if _, given := x.specified(t.Def.First, "size"); given && t.Class() == entity.Modular {
			return unknownShape // GNAT gives the size to the base too
		}
		return shape{s.size, s.object, naturalAlignment(s.object)}
	}
	if size, given := x.specified(t, "size"); given {
		s.object = machineSize(size)
	}
	object, objectGiven := x.specified(t, "object_size")
	if objectGiven {
		s.object = object
	}
	if s.alignment = naturalAlignment(s.object); t.IsAccess() {
		s.alignment = min(s.alignment, pointerSize/byteSize)
	}
	if alignment, given := x.specified(t, "alignment"); given {
		if s.alignment = alignment; !objectGiven && padded(s.object, alignment) != s.object {
			s.object = unknown
		}
	}
	return s
}

func (x target) defaultObjectSize(t *entity.Type) int64 {
	switch t.Class() {
	case entity.Enumeration:
		if a, _ := t.Aspect("convention"); a != nil && !t.IsBoolean() && syntax.DottedKey(a.Value) != "ada" {
			return unknown
		}
		return machineSize(x.minimumSize(t.Base()))
	case entity.Modular:
		return machineSize(x.minimumSize(t.Base()))
	case entity.Access:
		return x.pointerSize(t.Designated())
	case entity.AccessSubprogram:
		if t.Root().AccessSync {
			return 2 * pointerSize
		}
		return pointerSize
	}
	if t.Root().Bits == 0 {
		return unknown
	}
	if first := t.Root().First; t.Class() == entity.Fixed && machineSize(x.minimumSize(first)) < int64(t.Root().Bits) && t != t.Def.Base {
		// Its base type is signed and wider, which GNAT's objects of the first subtype need not be.
		if t != first || t.Root().Decimal {
			return unknown
		}
		return machineSize(x.minimumSize(first))
	}
	return machineSize(int64(t.Root().Bits))
}

// pointerSize is doubled for an unconstrained array, whose bounds the pointer also designates.
func (x target) pointerSize(designated *entity.Type) int64 {
	switch class := designated.Class(); {
	case class == entity.Incomplete || class == entity.Opaque || class == entity.InvalidType:
		return unknown
	case class == entity.Array && designated.IndexConstraint() == nil:
		return 2 * pointerSize
	}
	return pointerSize
}

// minimumSize returns the bits that the values of a discrete or fixed point subtype need (RM 13.3(55)).
func (x target) minimumSize(t *entity.Type) int64 {
	r := t.Bounds()
	if !r.IsStatic() {
		return unknown
	}
	low, high := x.code(t, r.LowValue), x.code(t, r.HighValue)
	switch {
	case low == nil || high == nil:
		return unknown
	case low.Cmp(high) > 0:
		return 0
	case low.Sign() >= 0:
		return int64(high.BitLen())
	case high.Sign() < 0:
		high = new(big.Int)
	}
	return int64(1 + max(new(big.Int).Not(low).BitLen(), high.BitLen()))
}

// code returns the integer that represents a value, or nil.
func (x target) code(t *entity.Type, v *constant.Value) *big.Int {
	if small := t.Small(); small != nil {
		if multiple := new(big.Rat).Quo(v.Rat(), small); multiple.IsInt() {
			return multiple.Num()
		}
		return nil
	}
	clause := enumerationClause(t)
	if clause == nil {
		return v.Int()
	}
	// The codes rise with the positions (RM 13.4(6)), however the aggregate lists them.
	aggregate, ok := clause.Value.(*syntax.Aggregate)
	position := bounded(v.Int())
	if !ok || position == unknown || position >= int64(len(aggregate.Items)) {
		return nil
	}
	codes := make([]*big.Int, len(aggregate.Items))
	for i, item := range aggregate.Items {
		if codes[i] = x.info.Value(item.Value).Int(); codes[i] == nil {
			return nil
		}
	}
	slices.SortFunc(codes, (*big.Int).Cmp)
	return codes[position]
}

// clauseOf returns the nearest representation item of t's type or its ancestors that match accepts, or nil.
func clauseOf[N syntax.Node](t *entity.Type, match func(N) bool) (clause N) {
	for ; t != nil; t = t.Def.Parent {
		if t.Def.Entity == nil {
			continue
		}
		for _, a := range t.Def.Entity.Aspects {
			if n, ok := a.Node.(N); ok && match(n) {
				return n
			}
		}
	}
	return clause
}

func enumerationClause(t *entity.Type) *syntax.RepresentationClause {
	return clauseOf(t, func(c *syntax.RepresentationClause) bool {
		_, attribute := c.Subject.(*syntax.Attribute)
		return !attribute
	})
}
