// Package layout gives the sizes and alignments that GNAT chooses on x86-64
// (RM 13.3). Sizes are in bits and alignments in bytes. Every function returns
// nil where the value is not static, or GNAT's choice is not certain.
package layout

import (
	"math/big"
	"math/bits"

	"sparkcheck/frontend/entity"
)

// Size returns T'Size, the bits that a value of the subtype needs.
func Size(info *entity.Info, t *entity.Type) *big.Int { return result(target{info}.of(t).size) }

// ObjectSize returns T'Object_Size, the bits that an object of the subtype occupies by default.
func ObjectSize(info *entity.Info, t *entity.Type) *big.Int { return result(target{info}.of(t).object) }

// Alignment returns T'Alignment.
func Alignment(info *entity.Info, t *entity.Type) *big.Int {
	return result(target{info}.of(t).alignment)
}

// ComponentSize returns T'Component_Size for an array type.
func ComponentSize(info *entity.Info, t *entity.Type) *big.Int {
	if t.Class() != entity.Array {
		return nil
	}
	return result(target{info}.componentSize(t))
}

const (
	unknown      = -1
	largest      = 1 << 60 // sums and roundings of known sizes cannot overflow
	byteSize     = 8
	pointerSize  = 64
	maxScalar    = 128
	maxAlignment = 16
)

func result(n int64) *big.Int {
	if n == unknown {
		return nil
	}
	return big.NewInt(n)
}

// shape is a subtype's layout. Any of its fields can be unknown.
type shape struct {
	size, object, alignment int64
}

var unknownShape = shape{unknown, unknown, unknown}

type target struct {
	info *entity.Info
}

func (x target) of(t *entity.Type) shape {
	if t.Class() == entity.InvalidType || t.Def.Formal || t.Root().Formal {
		return unknownShape
	}
	s := unknownShape
	switch t.Class() {
	case entity.Enumeration, entity.Signed, entity.Modular, entity.Fixed, entity.Float, entity.Access, entity.AccessSubprogram:
		s = x.elementary(t)
	case entity.Array:
		s = x.composite(t, x.array(t))
	case entity.Record:
		s = x.composite(t, x.record(t))
	}
	if size, given := x.specifiedSize(t); given {
		s.size = size
	}
	return s
}

// specified returns the value of the nearest aspect of that name. It is unknown if there is none.
func (x target) specified(t *entity.Type, name string) (value int64, given bool) {
	a, _ := t.Aspect(name)
	return x.valueOf(a), a != nil
}

func (x target) valueOf(a *entity.Aspect) int64 {
	if a == nil || a.Value == nil {
		return unknown
	}
	return bounded(x.info.Value(a.Value).Int())
}

func bounded(n *big.Int) int64 {
	if n == nil || n.Sign() < 0 || n.Cmp(big.NewInt(largest)) > 0 {
		return unknown
	}
	return n.Int64()
}

// specifiedSize returns the Size that t has or inherits. Only a subtype that
// adds no constraint inherits it (RM 13.1(15)).
func (x target) specifiedSize(t *entity.Type) (size int64, given bool) {
	for ; t != nil; t = t.Parent {
		if t.Entity != nil {
			for _, name := range []string{"value_size", "size"} {
				if a := t.Entity.Aspect(name); a != nil {
					return x.valueOf(a), true
				}
			}
		}
		if t.Range != nil || t.Indexes != nil || t.Values != nil || t.Def.Tagged {
			break
		}
	}
	return unknown, false
}

// has reports whether a Boolean aspect holds for t.
func (x target) has(t *entity.Type, name string) bool {
	a, _ := t.Aspect(name)
	return x.info.Holds(a)
}

// machineSize returns the smallest of 8, 16, 32, 64 and 128 that is at least size.
func machineSize(size int64) int64 {
	if size == unknown || size > maxScalar {
		return unknown
	}
	return 1 << bits.Len64(uint64(max(size, byteSize)-1))
}

// padded rounds a size up to whole multiples of an alignment.
func padded(size, alignment int64) int64 {
	if size == unknown || size > largest || alignment <= 0 || alignment > 1<<30 {
		return unknown
	}
	unit := alignment * byteSize
	return (size + unit - 1) / unit * unit
}

// naturalAlignment returns that of a scalar whose objects have the given size.
func naturalAlignment(object int64) int64 {
	if object == unknown || object != machineSize(object) {
		return unknown
	}
	return min(object/byteSize, maxAlignment)
}
