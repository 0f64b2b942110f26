package vcgen

import (
	"encoding/binary"
	"math/big"
	"sync"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/term"
)

// value is a *scalar, *record, *array or *access. Values are immutable.
type value interface{ isValue() }

type scalar struct {
	t    *term.Term
	init *term.Term // whether it is initialized; nil if it surely is
}

type record struct {
	typ    *pb.Type
	fields []value
}

type bounds struct{ low, high *term.Term }

// array is a function from indexes to elements, which keeps aggregates, slices
// and updates free of quantifiers. An index is an integer, whatever its type.
type array struct {
	typ    *pb.Type
	bounds []bounds
	at     func(index []*term.Term) value
	// name stands for "at" as the argument of a function: equal names mean equal elements.
	name func() *term.Term
	// asked has the indexes that have been read.
	asked *[][]*term.Term
}

func (*scalar) isValue() {}
func (*record) isValue() {}
func (*array) isValue()  {}

func newArray(typ *pb.Type, b []bounds, name func() *term.Term, at func([]*term.Term) value) *array {
	read := map[string]value{}
	var asked [][]*term.Term
	return &array{typ: typ, bounds: b, name: sync.OnceValue(name), asked: &asked, at: func(index []*term.Term) value {
		var key []byte
		for _, i := range index {
			key = binary.AppendUvarint(key, uint64(i.ID))
		}
		element := read[string(key)]
		if element == nil {
			element = at(index)
			read[string(key)], asked = element, append(asked, index)
		}
		return element
	}}
}

func (a *array) withBounds(b ...bounds) *array { return &array{a.typ, b, a.at, a.name, a.asked} }

func (r *record) with(field int, v value) *record {
	changed := &record{r.typ, append([]value(nil), r.fields...)}
	changed.fields[field] = v
	return changed
}

func (x *executor) fieldIndex(r *record, id string) int {
	for i, f := range r.typ.Fields {
		if f.Id == id {
			return i
		}
	}
	x.refuse("the component %s of this view of %s", id, r.typ.Name)
	return 0
}

// as returns v as the kind of value that the IR promises.
func as[V value](x *executor, v value) V {
	result, ok := v.(V)
	if !ok {
		x.refuse("a value that is used with two representations")
	}
	return result
}

func (x *executor) isInitialized(s *scalar) *term.Term {
	if s.init == nil {
		return x.b.True
	}
	return s.init
}

// merge returns "if condition then a else b".
func (x *executor) merge(condition *term.Term, a, b value) value {
	if a == b || condition.IsTrue() {
		return a
	}
	if condition.IsFalse() {
		return b
	}
	switch a := a.(type) {
	case *access:
		return x.mergeAccess(condition, a, as[*access](x, b))
	case *record:
		merged := &record{a.typ, make([]value, len(a.fields))}
		for i, other := range x.sameFields(a, b).fields {
			merged.fields[i] = x.merge(condition, a.fields[i], other)
		}
		return merged
	case *array:
		b := as[*array](x, b)
		merged := make([]bounds, len(a.bounds))
		for i, other := range b.bounds {
			merged[i] = bounds{x.b.Ite(condition, a.bounds[i].low, other.low), x.b.Ite(condition, a.bounds[i].high, other.high)}
		}
		return newArray(a.typ, merged,
			func() *term.Term { return x.b.Ite(condition, a.name(), b.name()) },
			func(index []*term.Term) value { return x.merge(condition, a.at(index), b.at(index)) })
	}
	s, t := as[*scalar](x, a), as[*scalar](x, b)
	x.sameSort(s.t, t.t)
	merged := &scalar{t: x.b.Ite(condition, s.t, t.t)}
	if s.init != nil || t.init != nil {
		merged.init = x.b.Ite(condition, x.isInitialized(s), x.isInitialized(t))
	}
	return merged
}

func (x *executor) sameSort(a, b *term.Term) {
	if a.Sort != b.Sort {
		x.refuse("an operation on values of two representations")
	}
}

func (x *executor) sameFields(a *record, b value) *record {
	other := as[*record](x, b)
	if len(other.fields) != len(a.fields) {
		x.refuse("an operation on two views of %s", a.typ.Name)
	}
	return other
}

// eachScalar visits the corresponding scalars, outside arrays, of three values of one shape.
func eachScalar(a, b, c value, visit func(a, b, c *term.Term)) {
	switch a := a.(type) {
	case *scalar:
		visit(a.t, b.(*scalar).t, c.(*scalar).t)
	case *record:
		for i, field := range a.fields {
			if field != b.(*record).fields[i] {
				eachScalar(field, b.(*record).fields[i], c.(*record).fields[i], visit)
			}
		}
	}
}

// mapValue applies f to every term of v.
func mapValue(v value, f func(*term.Term) *term.Term) value {
	switch v := v.(type) {
	case *access:
		return v.mapped(f)
	case *record:
		mapped := &record{v.typ, make([]value, len(v.fields))}
		for i, field := range v.fields {
			mapped.fields[i] = mapValue(field, f)
		}
		return mapped
	case *array:
		mapped := make([]bounds, len(v.bounds))
		for i, b := range v.bounds {
			mapped[i] = bounds{f(b.low), f(b.high)}
		}
		return newArray(v.typ, mapped,
			func() *term.Term { return f(v.name()) },
			func(index []*term.Term) value { return mapValue(v.at(index), f) })
	}
	s := v.(*scalar)
	if s.init == nil {
		return &scalar{t: f(s.t)}
	}
	return &scalar{f(s.t), f(s.init)}
}

// flatten appends terms that determine the values.
func (x *executor) flatten(list []*term.Term, values ...value) []*term.Term {
	for _, v := range values {
		switch v := v.(type) {
		case *scalar:
			list = append(list, v.t)
			if x.tracksInitialization() {
				list = append(list, x.isInitialized(v))
			}
		case *record:
			list = x.flattenRecord(list, v)
		case *access:
			list = append(list, v.name())
		case *array:
			list = append(list, x.view(v))
			for _, b := range v.bounds {
				list = append(list, b.low, b.high)
			}
		}
	}
	return list
}

// flattenRecord hides what the components that are not present happen to hold.
func (x *executor) flattenRecord(list []*term.Term, r *record) []*term.Term {
	for i, f := range r.typ.Fields {
		start := len(list)
		if list = x.flatten(list, r.fields[i]); f.Present != nil {
			present := x.term(env{record: r}, f.Present)
			for j, t := range list[start:] {
				list[start+j] = x.b.Ite(present, t, x.anyOfSort(t.Sort))
			}
		}
	}
	return list
}

func (x *executor) anyOfSort(s term.Sort) *term.Term {
	switch s.Kind {
	case term.BoolKind:
		return x.b.False
	case term.IntKind:
		return x.b.Int(0)
	case term.OpaqueKind:
		return x.nullName()
	}
	return x.rational(s, new(big.Rat))
}

// view names the elements of an array that lie within its bounds.
func (x *executor) view(a *array) *term.Term {
	args := []*term.Term{a.name()}
	for _, b := range a.bounds {
		args = append(args, b.low, b.high)
	}
	return x.opaque("view", args...)
}

// opaque applies a symbol that names an array made by an operation.
func (x *executor) opaque(operation string, args ...*term.Term) *term.Term {
	return x.b.Apply(operation, term.Opaque, term.Interval{}, args...)
}
