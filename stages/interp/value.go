package interp

import (
	"math/big"
	"slices"

	pb "sparkcheck/proto"
)

// Value is an immutable value of the IR:
//
//	BOOL          bool
//	INT, MODULAR  *big.Int
//	FLOAT, REAL   *big.Rat
//	ARRAY         *Array
//	RECORD        Record
//	ACCESS        Access
//
// It is nil where it is undefined. One that the IR leaves open can be copied, but ends the run if it is looked at.
type Value any

// Record holds the components that are present, by field identifier.
type Record map[string]Value

// Access is null, or owns a value.
type Access struct {
	Null   bool
	Moved  bool // it no longer owns its target
	Target Value
}

// designated is the identifier of the subprogram that an access value designates.
type designated string

// opaque is a valid value that is not known.
type opaque struct{}

// overflowed is the result of a floating point operation that is not finite.
type overflowed struct{}

// Range is the bounds of one dimension.
type Range struct{ Low, High *big.Int }

func (r Range) length() *big.Int {
	n := new(big.Int).Sub(r.High, r.Low)
	if n.Add(n, one).Sign() < 0 {
		return new(big.Int)
	}
	return n
}

func (r Range) contains(i *big.Int) bool { return r.Low.Cmp(i) <= 0 && i.Cmp(r.High) <= 0 }

var one = big.NewInt(1)

// as returns a value that an operation needs to be defined.
func as[T Value](v Value) T {
	typed, ok := settled(v).(T)
	if !ok {
		panic(unknown("an operand is undefined, not known or out of its domain"))
	}
	return typed
}

func (m *machine) typ(id string) *pb.Type {
	t := m.unit.Type(id)
	if t.GetKind() == pb.Type_UNSUPPORTED {
		panic(unknown("the type %s is not modelled", id))
	}
	return t
}

func (m *machine) interval(i *pb.Interval, c context) Range {
	return Range{as[*big.Int](m.eval(i.Low, c)), as[*big.Int](m.eval(i.High, c))}
}

func (m *machine) constraint(t *pb.Type, c context) []Range {
	var bounds []Range
	for _, b := range t.Bounds {
		bounds = append(bounds, m.interval(b, c.unchecked()))
	}
	return bounds
}

// undefined returns a value of which only the constraints of a type are known.
func (m *machine) undefined(typ string, c context) Value {
	switch t := m.typ(typ); {
	case t.Kind == pb.Type_ARRAY && len(t.Bounds) > 0:
		return NewArray(m.constraint(t, c), m.undefined(t.Element, c))
	case t.Kind == pb.Type_RECORD:
		return m.buildRecord(t, c, func(f *pb.Field, inner context) Value {
			if f.Discriminant || inner.discriminants.isPartial() {
				return nil
			}
			return m.undefined(f.Type, inner)
		})
	}
	return nil
}

func (r Record) isPartial() bool {
	for _, v := range r {
		if v == nil {
			return true
		}
	}
	return false
}

// buildRecord makes a record with the discriminants of t, if it is constrained,
// and asks component for the rest.
func (m *machine) buildRecord(t *pb.Type, c context, component func(*pb.Field, context) Value) Record {
	record, inner := Record{}, context{discriminants: Record{}}
	for i, f := range t.Fields {
		switch {
		case f.Discriminant && i < len(t.Discriminants):
			record[f.Id] = m.eval(t.Discriminants[i], c.unchecked())
		case f.Present == nil || inner.discriminants.isPartial() || m.holds(f.Present, inner):
			record[f.Id] = component(f, inner)
		}
		if f.Discriminant {
			inner.discriminants[f.Id] = record[f.Id]
		}
	}
	return record
}

// equal is predefined equality (Ada RM 4.5.2).
func (m *machine) equal(a, b Value) bool {
	m.spend(1)
	switch a := settled(a).(type) {
	case bool:
		return a == as[bool](b)
	case *Array:
		return m.equalArrays(a, as[*Array](b))
	case Record:
		return equalFields(a, as[Record](b), m.equal)
	case Access:
		if other := as[Access](b); a.Null || other.Null {
			return a.Null == other.Null
		}
		panic(unknown("two access values are compared"))
	}
	return compare(a, b) == 0
}

func equalFields(a, b Record, equal func(a, b Value) bool) bool {
	same := len(a) == len(b)
	for _, id := range sortedKeys(a) {
		other, present := b[id]
		same = same && present && equal(a[id], other)
	}
	return same
}

// same is logical equality: bounds count, and an access value is what it designates.
func (m *machine) same(a, b Value) bool {
	m.spend(1)
	switch a := settled(a).(type) {
	case *Array:
		other := as[*Array](b)
		sameRange := func(r, s Range) bool { return r.Low.Cmp(s.Low) == 0 && r.High.Cmp(s.High) == 0 }
		return slices.EqualFunc(a.Bounds, other.Bounds, sameRange) && equalElements(m.clone(a), other, m.same)
	case Record:
		return equalFields(a, as[Record](b), m.same)
	case Access:
		other := as[Access](b)
		return a.Null == other.Null && (a.Null || m.same(a.Target, other.Target))
	}
	return m.equal(a, b)
}

func initialized(v Value) bool {
	all := v != nil
	switch v := v.(type) {
	case Record:
		for _, component := range v {
			all = all && initialized(component)
		}
	case *Array:
		all = !v.usesDefault() || initialized(v.fill)
		for _, element := range v.elements {
			all = all && initialized(element)
		}
	}
	return all
}
