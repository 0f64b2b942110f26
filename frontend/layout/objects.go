package layout

import (
	"math/big"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
)

// SizeOfObject returns X'Size for a stand-alone object.
func SizeOfObject(info *entity.Info, object *entity.Entity) *big.Int {
	if a := info.Aspect(object, "size"); a != nil {
		return result(target{info}.valueOf(a))
	}
	if size := ObjectSize(info, object.Type); size == nil || size.Sign() > 0 {
		return size
	}
	return nil // GNAT may give it a byte
}

// AlignmentOfObject returns a number that divides the address of a stand-alone
// object. It is X'Alignment if that is specified; if not, GNAT may choose more.
func AlignmentOfObject(info *entity.Info, object *entity.Entity) *big.Int {
	if a := info.Aspect(object, "alignment"); a != nil {
		return result(target{info}.valueOf(a))
	}
	return Alignment(info, object.Type)
}

// SizeOfComponent returns the bits that a component occupies in a record.
func SizeOfComponent(info *entity.Info, record *entity.Type, c *entity.Entity) *big.Int {
	return result(target{info}.slot(record, c))
}

// OffsetOfComponent returns the first bit of a component, counted from the low
// end of the record, if a clause places it.
func OffsetOfComponent(info *entity.Info, record *entity.Type, c *entity.Entity) *big.Int {
	first, _ := target{info}.placement(record, c)
	if order, _ := record.Aspect("bit_order"); order != nil {
		return nil
	}
	return result(first)
}

func (x target) slot(record *entity.Type, c *entity.Entity) int64 {
	if _, size := x.placement(record, c); size != unknown {
		return size
	}
	s := x.of(c.Type)
	switch {
	case len(c.Aspects) > 0:
		return unknown
	case !x.has(record, "pack") || s.size == s.object:
		return s.object
	case c.Type.IsScalar() && !c.Aliased:
		return s.size
	}
	return unknown
}

// placement returns the bits that a component clause gives to c.
func (x target) placement(record *entity.Type, c *entity.Entity) (first, size int64) {
	clause := recordClause(record)
	if clause == nil {
		return unknown, unknown
	}
	for _, given := range clause.Components {
		if syntax.DottedKey(given.Name) != c.Key {
			continue
		}
		position := bounded(x.info.Value(given.Position).Int())
		low, high := bounded(x.info.Value(given.Bits.Low).Int()), bounded(x.info.Value(given.Bits.High).Int())
		if position != unknown && low != unknown && high != unknown && position <= largest/byteSize {
			return position*byteSize + low, high - low + 1
		}
	}
	return unknown, unknown
}

func recordClause(t *entity.Type) *syntax.RecordClause {
	return clauseOf(t, func(*syntax.RecordClause) bool { return true })
}
