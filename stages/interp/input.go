package interp

import (
	"math/big"
	"slices"

	pb "sparkcheck/proto"
)

// complete fills in what an input leaves out, and checks that it is valid.
func (m *machine) complete(v Value, typ string, c context) Value {
	m.spend(1)
	t := m.typ(typ)
	switch t.Kind {
	case pb.Type_ARRAY:
		v = m.completeArray(v, t, c)
	case pb.Type_RECORD:
		given, _ := v.(Record)
		v = m.buildRecord(t, c, func(f *pb.Field, inner context) Value { return m.complete(given[f.Id], f.Type, inner) })
	case pb.Type_ACCESS:
		if given, ok := v.(Access); ok && !given.Null {
			v = Access{Target: m.complete(given.Target, t.Element, c)}
		} else {
			v = Access{Null: true}
		}
	case pb.Type_OPAQUE:
		return opaque{}
	default:
		v = m.completeScalar(v, t, c)
	}
	if !m.satisfies(v, t) {
		panic(infeasible("an input breaks a predicate of %s", t.Name))
	}
	return v
}

func (m *machine) completeScalar(v Value, t *pb.Type, c context) Value {
	given := v != nil
	switch {
	case given && t.Kind == pb.Type_FLOAT:
		v = as[*big.Rat](round(as[*big.Rat](v), t))
	case given && t.Kind == pb.Type_MODULAR && wrap(as[*big.Int](v), t).Cmp(as[*big.Int](v)) != 0:
		panic(infeasible("an input is outside %s", t.Name))
	case given:
	case t.Kind == pb.Type_BOOL:
		v = false
	case t.Kind == pb.Type_FLOAT, t.Kind == pb.Type_REAL:
		v = new(big.Rat)
	default:
		v = new(big.Int)
	}
	if t.Range == nil {
		return v
	}
	low, high := m.eval(t.Range.Low, c.unchecked()), m.eval(t.Range.High, c.unchecked())
	if !given && compare(v, low) < 0 {
		v = low
	} else if !given && compare(v, high) > 0 {
		v = high
	}
	if compare(v, low) < 0 || compare(v, high) > 0 {
		panic(infeasible("an input is outside %s", t.Name))
	}
	return v
}

func (m *machine) completeArray(v Value, t *pb.Type, c context) *Array {
	given, _ := v.(*Array)
	bounds := m.constraint(t, c)
	if bounds == nil {
		bounds = m.chooseBounds(given, t, c)
	}
	result := NewArray(bounds, nil)
	if given == nil {
		given = result
	} else if !slices.EqualFunc(bounds, given.Bounds, func(a, b Range) bool { return a.length().Cmp(b.length()) == 0 }) {
		panic(infeasible("an input does not have the length of %s", t.Name))
	}
	for _, offset := range sortedKeys(given.elements) {
		result.elements[offset] = m.complete(given.elements[offset], t.Element, c)
	}
	if result.usesDefault() {
		result.fill = m.complete(given.fill, t.Element, c)
	}
	return result
}

// chooseBounds returns valid bounds for an input of an unconstrained type.
func (m *machine) chooseBounds(given *Array, t *pb.Type, c context) []Range {
	var bounds []Range
	for dimension, index := range t.Indexes {
		if given == nil {
			first := as[*big.Int](m.complete(nil, index, c))
			bounds = append(bounds, Range{first, first})
			continue
		}
		r := given.Bounds[dimension]
		if r.length().Sign() == 0 {
			index = m.typ(index).Base
		}
		m.complete(r.Low, index, c)
		m.complete(r.High, index, c)
		bounds = append(bounds, r)
	}
	return bounds
}

func (m *machine) satisfies(v Value, t *pb.Type) bool {
	return !slices.ContainsFunc(t.Predicates, func(p *pb.Expr) bool { return !m.holds(p, context{it: v}) })
}

// arbitrary returns some valid value with the bounds of an old one.
func (m *machine) arbitrary(old Value, typ string) Value {
	if a, ok := old.(*Array); ok {
		return m.complete(NewArray(a.Bounds, nil), typ, context{})
	}
	kept := Record{}
	for _, f := range m.typ(typ).Fields {
		if r, ok := old.(Record); ok && f.Discriminant {
			kept[f.Id] = r[f.Id]
		}
	}
	if len(kept) > 0 {
		return m.complete(kept, typ, context{})
	}
	return m.complete(nil, typ, context{})
}
