package vcgen

import (
	"cmp"
	"math/big"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
)

// typeFacts is a type with what is worked out once about it.
type typeFacts struct {
	*pb.Type
	sort    term.Sort
	modulus *big.Int
	// values holds every value of a scalar type, even an uninitialized one.
	values term.Interval
	// constrains says that being valid takes more than the static intervals.
	constrains bool
	// unmodelled names a construct in it that is not modelled.
	unmodelled string
}

func (x *executor) typ(id string) *typeFacts {
	if t := x.types[id]; t != nil {
		return t
	}
	t := &typeFacts{Type: x.Unit.Type(id), sort: term.Opaque}
	x.types[id] = t
	if t.Type == nil {
		t.Type = &pb.Type{Id: id, Name: id, Construct: "the type " + id}
	}
	t.constrains = len(t.Predicates) > 0
	switch t.Kind {
	case pb.Type_BOOL, pb.Type_INT, pb.Type_MODULAR, pb.Type_FLOAT, pb.Type_REAL:
		x.describeScalar(t)
	case pb.Type_ARRAY:
		t.include(x.typ(t.Element))
		t.constrains = t.constrains || len(t.Bounds) == 0 || slices.ContainsFunc(t.Bounds, func(i *pb.Interval) bool {
			return ir.IntValue(i.Low) == nil || ir.IntValue(i.High) == nil
		})
	case pb.Type_RECORD:
		for _, f := range t.Fields {
			t.include(x.typ(f.Type))
		}
	case pb.Type_OPAQUE, pb.Type_ACCESS: // the designated type is looked at where it is read
	default:
		t.unmodelled = cmp.Or(t.Construct, "the type "+t.Name)
	}
	return t
}

func (t *typeFacts) include(part *typeFacts) {
	t.constrains, t.unmodelled = t.constrains || part.constrains, cmp.Or(t.unmodelled, part.unmodelled)
}

func (x *executor) describeScalar(t *typeFacts) {
	bound := ir.IntValue
	switch t.Kind {
	case pb.Type_BOOL:
		t.sort, bound = term.Bool, func(*pb.Expr) *big.Int { return nil }
	case pb.Type_REAL:
		t.sort, bound = term.Real, func(*pb.Expr) *big.Int { return nil }
	case pb.Type_FLOAT:
		t.sort = term.Float(int(t.ExponentBits), int(t.SignificandBits))
		t.values = t.sort.FiniteRange()
		bound = func(e *pb.Expr) *big.Int {
			if value := ir.RatValue(e); value != nil {
				return t.sort.Ordinal(value)
			}
			return nil
		}
	case pb.Type_MODULAR:
		t.modulus, _ = new(big.Int).SetString(t.Modulus, 10)
		t.sort, t.values = term.Int, term.Interval{Lo: new(big.Int), Hi: new(big.Int).Sub(t.modulus, big.NewInt(1))}
	default:
		t.sort = term.Int
	}
	if t.Base != "" && t.Base != t.Id {
		t.values = t.values.Meet(x.typ(t.Base).values)
	}
	if t.Range == nil {
		return
	}
	if static := (term.Interval{Lo: bound(t.Range.Low), Hi: bound(t.Range.High)}); static.Finite() && !static.Meet(t.values).Empty() {
		t.values = t.values.Meet(static)
	} else {
		t.constrains = true
	}
}

func (x *executor) baseOf(t *typeFacts) *typeFacts { return x.typ(cmp.Or(t.Base, t.Id)) }

func (x *executor) needModelled(id string) *typeFacts {
	t := x.typ(id)
	if t.unmodelled != "" {
		x.refuse("%s", t.unmodelled)
	}
	return t
}

// origin names an unknown value: its scalars are functions of the arguments.
type origin struct {
	name    string
	args    []*term.Term
	relaxed bool // its parts may be uninitialized
	// blank says that the mutable discriminants of its elements count as uninitialized, and element that this is within one.
	blank, element bool
}

func (o origin) part(name string, index ...*term.Term) origin {
	o.name, o.args = o.name+"/"+name, append(slices.Clip(o.args), index...)
	return o
}

// symbolic returns an unknown value of a type. If there is a shape, the value
// has its bounds and those discriminants that cannot change.
func (x *executor) symbolic(e env, t *typeFacts, o origin, shape value) value {
	o.relaxed = o.relaxed || t.RelaxedInitialization
	switch t.Kind {
	case pb.Type_ARRAY:
		return x.symbolicArray(e, t, o, shape)
	case pb.Type_RECORD:
		return x.symbolicRecord(e, t, o, shape)
	case pb.Type_ACCESS:
		p := x.unknownAccess(e, t.Type, x.opaque(o.name, o.args...), o.relaxed)
		p.moved = x.b.Apply(o.name+"'moved", term.Bool, term.Interval{}, o.args...)
		return p
	}
	s := &scalar{t: x.b.Apply(o.name, t.sort, t.values, o.args...)}
	if o.relaxed {
		// Never known to be False: when assertions run, 'Initialized only tests for a valid value.
		s.init = x.b.Apply(o.name+"'initialized", term.Bool, term.Interval{}, o.args...)
	}
	return s
}

func (x *executor) symbolicArray(e env, t *typeFacts, o origin, shape value) value {
	var all []bounds
	var index []*term.Term
	for i, id := range t.Indexes {
		index = append(index, x.b.Parameter(term.Interval{}))
		switch {
		case shape != nil:
			all = as[*array](x, shape).bounds
		case len(t.Bounds) > 0:
			all = append(all, x.interval(e.logic(), t.Bounds[i]))
		default:
			values, dimension := x.baseOf(x.typ(id)).values, string(rune('1'+i))
			all = append(all, bounds{
				x.b.Apply(o.name+"'first"+dimension, term.Int, values, o.args...),
				x.b.Apply(o.name+"'last"+dimension, term.Int, values, o.args...),
			})
		}
	}
	o.element = true
	element := x.symbolic(e, x.typ(t.Element), o.part("()", index...), nil)
	return newArray(t.Type, all, func() *term.Term { return x.opaque(o.name, o.args...) }, x.elementsOf(index, element))
}

func (x *executor) symbolicRecord(e env, t *typeFacts, o origin, shape value) value {
	r := &record{typ: t.Type}
	inner := e
	inner.record = r
	for i, f := range t.Fields {
		part := o.part(f.Id)
		switch {
		case f.Discriminant && shape != nil && (!t.Mutable || len(t.Discriminants) > 0):
			r.fields = append(r.fields, x.sameFields(&record{t.Type, make([]value, len(t.Fields))}, shape).fields[i])
		case f.Discriminant && len(t.Discriminants) > 0:
			r.fields = append(r.fields, x.eval(e.logic(), t.Discriminants[i]))
		case f.Discriminant: // it has a value even if its type has relaxed initialization
			v := x.symbolic(inner, x.typ(f.Type), part, nil)
			if s, ok := v.(*scalar); ok && (!o.blank || !o.element) {
				v = &scalar{t: s.t}
			}
			r.fields = append(r.fields, v)
		default:
			r.fields = append(r.fields, x.symbolic(inner, x.typ(f.Type), part, nil))
		}
	}
	return r
}

func (x *executor) interval(e env, i *pb.Interval) bounds {
	return bounds{x.number(e, i.Low), x.number(e, i.High)}
}

// valid returns what is true of a value of the type. One that may not be
// initialized satisfies no predicate, and lies in its range only if some value does.
func (x *executor) valid(e env, t *typeFacts, v value, initialized bool) *term.Term {
	if !t.constrains || t.unmodelled != "" {
		return x.b.True
	}
	e = e.logic()
	var holds *term.Term
	switch v := v.(type) {
	case *scalar:
		holds = x.validScalar(e, t, v, initialized)
	case *record:
		holds = x.eachField(e, v, func(inner env, i int) *term.Term {
			return x.valid(inner, x.typ(t.Fields[i].Type), v.fields[i], initialized || t.Fields[i].Discriminant)
		})
	case *array:
		holds = x.validArray(e, t, v, initialized)
	case *access:
		holds = x.b.True // see dereference
	}
	if !initialized || len(t.Predicates) == 0 {
		return holds
	}
	applies := x.b.True
	if !t.RelaxedInitialization {
		applies = x.initialized(e, v)
	}
	return x.b.And(holds, x.provided(applies, func() *term.Term { return x.satisfies(e, t, v) }))
}

func (x *executor) validScalar(e env, t *typeFacts, v *scalar, initialized bool) *term.Term {
	if t.Range == nil {
		return x.b.True
	}
	b := x.interval(e, t.Range)
	applies := x.b.Or(x.b.And(x.b.Bool(initialized), x.isInitialized(v)), x.b.Le(b.low, b.high))
	return x.b.Implies(applies, x.b.Between(b.low, x.numeric(v.t), b.high))
}

func (x *executor) validArray(e env, t *typeFacts, a *array, initialized bool) *term.Term {
	var all []*term.Term
	for i, b := range a.bounds {
		if limits := x.typ(t.Indexes[i]).Range; limits != nil {
			index := x.interval(e, limits)
			all = append(all, x.b.Implies(x.b.Le(b.low, b.high), x.b.And(x.b.Le(index.low, b.low), x.b.Le(b.high, index.high))))
		}
	}
	if element := x.typ(t.Element); element.constrains {
		all = append(all, x.forall(a.bounds, func(index []*term.Term) *term.Term {
			return x.valid(e, element, a.at(index), initialized)
		}))
	}
	return x.b.And(all...)
}

// eachField returns whether holds is true of every component that is present.
func (x *executor) eachField(e env, r *record, holds func(inner env, field int) *term.Term) *term.Term {
	e = e.logic()
	e.record = r
	var all []*term.Term
	for i, f := range r.typ.Fields {
		present := x.b.True
		if f.Present != nil {
			present = x.term(e, f.Present)
		}
		all = append(all, x.provided(present, func() *term.Term { return holds(e, i) }))
	}
	return x.b.And(all...)
}

// provided returns "if condition then consequence".
func (x *executor) provided(condition *term.Term, consequence func() *term.Term) (result *term.Term) {
	switch {
	case condition.IsTrue():
		return consequence()
	case condition.IsFalse():
		return x.b.True
	}
	x.under(condition, func() { result = x.b.Implies(condition, consequence()) })
	return result
}

func (x *executor) satisfies(e env, t *typeFacts, v value) *term.Term {
	e = e.logic().notional()
	e.it = v
	holds := x.b.True
	for _, predicate := range t.Predicates {
		x.under(holds, func() { holds = x.b.And(holds, x.term(e, predicate)) })
	}
	return holds
}

// tracksInitialization reports whether the unit has any relaxed initialization.
func (x *executor) tracksInitialization() bool {
	if x.relaxedUnit == nil {
		relaxed := slices.ContainsFunc(x.Unit.Objects, (*pb.Object).GetRelaxedInitialization) ||
			slices.ContainsFunc(x.Unit.Types, (*pb.Type).GetRelaxedInitialization)
		x.relaxedUnit = &relaxed
	}
	return *x.relaxedUnit
}

// initialized returns v'Initialized.
func (x *executor) initialized(e env, v value) *term.Term {
	if !x.tracksInitialization() {
		return x.b.True
	}
	switch v := v.(type) {
	case *access:
		return x.initializedTarget(e, v)
	case *record:
		return x.eachField(e, v, func(inner env, i int) *term.Term {
			if x.typ(v.typ.Fields[i].Type).RelaxedInitialization {
				return x.b.True
			}
			return x.initialized(inner, v.fields[i])
		})
	case *array:
		if x.typ(v.typ.Element).RelaxedInitialization {
			return x.b.True
		}
		return x.forall(v.bounds, func(index []*term.Term) *term.Term { return x.initialized(e, v.at(index)) })
	}
	return x.isInitialized(v.(*scalar))
}
