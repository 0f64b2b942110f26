package vcgen

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/term"
)

func (x *executor) recordOperation(e env, expr *pb.Expr, t *typeFacts) value {
	if expr.Op == pb.Expr_RECORD {
		r := &record{typ: t.Type}
		e.record = r
		for _, arg := range expr.Args {
			r.fields = append(r.fields, x.eval(e, arg))
		}
		return r
	}
	r := as[*record](x, x.eval(e, expr.Args[0]))
	if expr.Op == pb.Expr_FIELD {
		return r.fields[x.fieldIndex(r, expr.Name)]
	}
	return r.with(x.fieldIndex(r, expr.Name), x.eval(e, expr.Args[1]))
}

// convertRecord leaves unknown the components that the operand lacks.
func (x *executor) convertRecord(e env, r *record, t *typeFacts) value {
	converted := &record{typ: t.Type}
	e.record = converted
	for _, f := range t.Fields {
		if i := slices.IndexFunc(r.typ.Fields, func(own *pb.Field) bool { return own.Id == f.Id }); i >= 0 {
			converted.fields = append(converted.fields, r.fields[i])
		} else {
			converted.fields = append(converted.fields, x.symbolic(e, x.typ(f.Type), x.fresh(f.Id), nil))
		}
	}
	return converted
}

func pairs(list []*term.Term) []bounds {
	var all []bounds
	for pair := range slices.Chunk(list, 2) {
		all = append(all, bounds{pair[0], pair[1]})
	}
	return all
}

func (x *executor) aggregate(e env, expr *pb.Expr, t *typeFacts) value {
	if expr.Op == pb.Expr_STRING {
		return x.stringLiteral(t, x.number(e, expr.Args[0]), expr.Name)
	}
	last := len(expr.Args) - 1
	all := pairs(x.numbers(e, expr.Args[:last]))
	var element value
	d := x.overIndexes(all, true, func(index []*term.Term) {
		for i, name := range expr.Binding.GetNames() {
			e = e.bind(name, x.position(expr.Binding.GetTypes()[i], index[i]))
		}
		element = x.eval(e, expr.Args[last])
	})
	name := func() *term.Term { return x.opaque(built+"aggregate", x.b.Lambda(d.index, x.flatten(nil, element))) }
	return newArray(t.Type, all, name, x.elementsOf(d.index, element))
}

func (x *executor) stringLiteral(t *typeFacts, low *term.Term, text string) value {
	var codes []value
	for _, code := range text {
		codes = append(codes, &scalar{t: x.b.Int(int(code))})
	}
	all := []bounds{{low, x.b.Add(low, x.b.Int(len(codes)-1))}}
	if len(codes) == 0 {
		codes = []value{&scalar{t: x.b.Int(0)}}
	}
	return newArray(t.Type, all,
		func() *term.Term { return x.opaque("string "+text, low) },
		func(index []*term.Term) value { return x.table(x.b.Sub(index[0], low), codes) })
}

func (x *executor) length(b bounds) *term.Term {
	return x.b.Ite(x.b.Le(b.low, b.high), x.b.Add(x.b.Sub(b.high, b.low), x.b.Int(1)), x.b.Int(0))
}

func (x *executor) isEmpty(a *array) *term.Term {
	var nulls []*term.Term
	for _, b := range a.bounds {
		nulls = append(nulls, x.b.Lt(b.high, b.low))
	}
	return x.b.Or(nulls...)
}

func (x *executor) arrayOperation(e env, expr *pb.Expr) value {
	a := as[*array](x, x.eval(e, expr.Args[0]))
	switch expr.Op {
	case pb.Expr_CONCAT:
		return x.concatenate(a, as[*array](x, x.eval(e, expr.Args[1])))
	case pb.Expr_FIRST:
		return x.position(expr.Type, a.bounds[expr.Dimension].low)
	case pb.Expr_LAST:
		return x.position(expr.Type, a.bounds[expr.Dimension].high)
	case pb.Expr_LENGTH:
		return &scalar{t: x.length(a.bounds[expr.Dimension])}
	case pb.Expr_INDEX:
		element := a.at(x.numbers(e, expr.Args[1:]))
		if e.checking && !e.testing && x.hasDepends() {
			x.checkDiscriminantsSet(element)
		}
		return element
	case pb.Expr_SLICE:
		return a.withBounds(pairs(x.numbers(e, expr.Args[1:]))...)
	}
	return x.slide(a, pairs(x.numbers(e, expr.Args[1:])))
}

func (x *executor) slide(a *array, to []bounds) *array {
	offsets := make([]*term.Term, len(to))
	for i, b := range to {
		offsets[i] = x.b.Sub(a.bounds[i].low, b.low)
	}
	if !slices.ContainsFunc(offsets, func(offset *term.Term) bool { return offset != x.b.Int(0) }) {
		return a.withBounds(to...)
	}
	name := func() *term.Term {
		var still []*term.Term
		for _, offset := range offsets {
			still = append(still, x.b.Same(offset, x.b.Int(0)))
		}
		return x.b.Ite(x.b.And(still...), a.name(), x.opaque(built+"slide", append([]*term.Term{a.name()}, offsets...)...))
	}
	return newArray(a.typ, to, name, func(index []*term.Term) value {
		moved := make([]*term.Term, len(index))
		for i := range index {
			moved[i] = x.b.Add(index[i], offsets[i])
		}
		return a.at(moved)
	})
}

// choose is merge for values that are computed only if they are needed.
func (x *executor) choose(condition *term.Term, a, b func() value) value {
	switch {
	case condition.IsTrue():
		return a()
	case condition.IsFalse():
		return b()
	}
	return x.merge(condition, a(), b())
}

func (x *executor) concatenate(left, right *array) value {
	first, end := left.bounds[0].low, left.bounds[0].high
	rest := x.slide(right, []bounds{{x.b.Add(end, x.b.Int(1)), x.b.Add(end, x.length(right.bounds[0]))}})
	both := newArray(left.typ, []bounds{{first, rest.bounds[0].high}},
		func() *term.Term { return x.opaque(built+"concatenate", left.name(), end, rest.name()) },
		func(index []*term.Term) value {
			return x.choose(x.b.Le(index[0], end), func() value { return left.at(index) }, func() value { return rest.at(index) })
		})
	return x.merge(x.b.Le(first, end), both, right)
}

func (x *executor) withElement(a *array, at []*term.Term, element value) *array {
	name := func() *term.Term {
		return x.opaque("store", x.flatten(append([]*term.Term{a.name()}, at...), element)...)
	}
	return newArray(a.typ, a.bounds, name, func(index []*term.Term) value {
		same := make([]*term.Term, len(index))
		for i := range index {
			same[i] = x.b.Same(index[i], at[i])
		}
		return x.choose(x.b.And(same...), func() value { return element }, func() value { return a.at(index) })
	})
}

func (x *executor) withSlice(a *array, b bounds, slice *array) *array {
	name := func() *term.Term { return x.opaque(built+"splice", a.name(), b.low, b.high, slice.name()) }
	return newArray(a.typ, a.bounds, name, func(index []*term.Term) value {
		return x.choose(x.b.Between(b.low, index[0], b.high), func() value { return slice.at(index) }, func() value { return a.at(index) })
	})
}

// equal returns the predefined equality.
func (x *executor) equal(e env, a, b value) *term.Term {
	if p, ok := a.(*access); ok {
		return x.equalAccess(p, as[*access](x, b))
	}
	if a == b { // a value that is computed without a failed check is not a NaN
		return x.b.True
	}
	switch a := a.(type) {
	case *record:
		b := x.sameFields(a, b)
		return x.eachField(e, a, func(inner env, i int) *term.Term { return x.equal(inner, a.fields[i], b.fields[i]) })
	case *array:
		b := as[*array](x, b)
		var all []*term.Term
		for i, other := range b.bounds {
			all = append(all, x.b.Same(x.length(a.bounds[i]), x.length(other)))
		}
		if few := func(a *array) bool { return a.bounds[0].low.Op == term.OpConst && a.bounds[0].high.Op == term.OpConst }; few(b) && !few(a) {
			a, b = b, a
		}
		slid := x.slide(b, a.bounds)
		match := x.b.And(append(all, x.forall(a.bounds, func(index []*term.Term) *term.Term { return x.equal(e, a.at(index), slid.at(index)) }))...)
		if len(a.bounds) == 1 {
			return match
		}
		// Arrays without components are equal, whatever their lengths (RM 4.5.2(22)).
		return x.b.Or(match, x.b.And(x.isEmpty(a), x.isEmpty(b)))
	}
	s, t := a.(*scalar).t, as[*scalar](x, b).t
	x.sameSort(s, t)
	return x.b.Eq(s, t)
}

// identical returns whether two values cannot be told apart.
func (x *executor) identical(a, b value) *term.Term {
	if a == b {
		return x.b.True
	}
	var all []*term.Term
	switch a := a.(type) {
	case *record:
		other := x.sameFields(a, b)
		return x.eachField(env{}, a, func(_ env, i int) *term.Term { return x.identical(a.fields[i], other.fields[i]) })
	case *access:
		all = append(all, x.identicalTargets(a, as[*access](x, b)))
	case *array:
		other := as[*array](x, b)
		all = append(all, x.forall(a.bounds, func(index []*term.Term) *term.Term { return x.identical(a.at(index), other.at(index)) }))
	}
	others := x.flatten(nil, b)
	for i, t := range x.flatten(nil, a) {
		x.sameSort(t, others[i])
		all = append(all, x.b.Same(t, others[i]))
	}
	return x.b.And(all...)
}
