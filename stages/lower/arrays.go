package lower

import (
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// convertArray checks the length of an array and slides it, or checks its bounds
// against the index subtypes of another type (RM 4.6(36-39)).
func (l *lowerer) convertArray(v value, want target, n syntax.Node) *pb.Expr {
	if lower := fixedLower(want.t); want.bounds == nil && lower != nil && !sameSlice(lower, fixedLower(v.t)) {
		return l.slideToLowerBounds(v, want, n)
	}
	if l.shape(v.t).root != l.shape(want.t).root {
		return l.convertUnrelatedArray(v, want, n)
	}
	if want.bounds == nil || sameSlice(v.t.IndexConstraint(), want.t.IndexConstraint()) {
		return v.e
	}
	have := l.boundsOfOperand(v, ir.Op(pb.Expr_IT, v.e.Type))
	if ir.IsTrue(sameBounds(have, want.bounds)) {
		return v.e
	}
	args := []*pb.Expr{checkThat(rules.LengthCheck, l.sameLengths(have, want.bounds), v.e, n)}
	for _, r := range want.bounds {
		args = append(args, r.low, r.high)
	}
	return ir.Op(pb.Expr_SLIDE, l.baseID(want.t), args...)
}

// boundsOfOperand returns the bounds of v, which is also called it.
func (l *lowerer) boundsOfOperand(v value, it *pb.Expr) []interval {
	if v.bounds != nil {
		return v.bounds
	}
	return l.allBounds(value{e: it, t: v.t})
}

func sameBounds(a, b []interval) *pb.Expr {
	var conditions []*pb.Expr
	for d := range a {
		if a[d] != b[d] {
			conditions = append(conditions, equal(a[d].low, b[d].low), equal(a[d].high, b[d].high))
		}
	}
	return ir.And(conditions...)
}

func (l *lowerer) sameLengths(a, b []interval) *pb.Expr {
	var conditions []*pb.Expr
	for d := range a {
		conditions = append(conditions, equal(l.length(a[d]), l.length(b[d])))
	}
	return ir.And(conditions...)
}

func (l *lowerer) convertUnrelatedArray(v value, want target, n syntax.Node) *pb.Expr {
	shared := l.newBindings()
	v = shared.shareValue(v)
	have, bounds := l.allBounds(v), slices.Clone(want.bounds)
	if bounds != nil {
		bounds[0].low = checkThat(rules.LengthCheck, l.sameLengths(have, bounds), bounds[0].low, n)
	}
	for d := len(bounds); d < len(have); d++ {
		index, from := want.t.IndexTypes()[d], l.base(v.t.IndexTypes()[d])
		side := func(e *pb.Expr) *pb.Expr {
			return l.position(l.convertScalar(value{e: l.recast(e, l.baseID(from)), t: from}, l.base(index), n))
		}
		bounds = append(bounds, l.checkRange(rules.RangeCheck, interval{side(have[d].low), side(have[d].high)}, l.bounds(index), n))
	}
	return shared.around(l.comprehension(want.t, bounds, func(indexes []*pb.Expr) *pb.Expr {
		return l.element(v, l.shift(indexes, bounds, have)...)
	}))
}

// shift maps indexes in one set of bounds to those at the same offsets in another.
func (l *lowerer) shift(indexes []*pb.Expr, from, to []interval) []*pb.Expr {
	shifted := make([]*pb.Expr, len(indexes))
	for d, i := range indexes {
		offset := minus(l.integer(to[d].low), l.integer(ir.Unchecked(from[d].low)))
		shifted[d] = l.recast(plus(l.integer(i), offset), to[d].low.Type)
	}
	return shifted
}

// comprehension builds an array of type t from its element at each index.
func (l *lowerer) comprehension(t *entity.Type, bounds []interval, element func(indexes []*pb.Expr) *pb.Expr) *pb.Expr {
	indexes := l.newIndexes(t)
	return l.arrayOf(t, bounds, indexes, element(indexes))
}

func (l *lowerer) newIndexes(t *entity.Type) []*pb.Expr {
	var indexes []*pb.Expr
	for _, index := range t.IndexTypes() {
		indexes = append(indexes, ir.Named(pb.Expr_BOUND, l.freshName(), l.indexID(l.base(index))))
	}
	return indexes
}

func (l *lowerer) arrayOf(t *entity.Type, bounds []interval, indexes []*pb.Expr, element *pb.Expr) *pb.Expr {
	array := ir.Op(pb.Expr_ARRAY, l.baseID(t))
	for d, i := range indexes {
		ir.Bind(array, i.Name, i.Type)
		array.Args = append(array.Args, bounds[d].low, bounds[d].high)
	}
	array.Args = append(array.Args, element)
	return array
}

// element indexes an array, with no check.
func (l *lowerer) element(array value, indexes ...*pb.Expr) *pb.Expr {
	return ir.Op(pb.Expr_INDEX, l.typeID(array.t.Component()), append([]*pb.Expr{array.e}, indexes...)...)
}

// indexing lowers A (I, ...) (RM 4.1.1).
func (l *lowerer) indexing(n *syntax.Apply) value {
	array := l.prefix(n.Prefix)
	if l.kind(array.t) != pb.Type_ARRAY {
		l.decline(n, "entry family")
	}
	indexes := make([]*pb.Expr, len(n.Args))
	for d, arg := range n.Args {
		indexes[d] = l.index(array, d, arg.Value)
	}
	return value{e: l.element(array, indexes...), t: array.t.Component(), constrained: partConstrained(array), relaxed: array.relaxed}
}

// index lowers one index of an array, with its check.
func (l *lowerer) index(array value, dimension int, n syntax.Expr) *pb.Expr {
	v := l.expr(n)
	e := l.position(l.convertScalar(v, l.base(array.t.IndexTypes()[dimension]), n))
	if constraint := array.t.IndexConstraint(); constraint != nil && l.rangeCovers(constraint[dimension], v.t) {
		return e
	}
	return l.checkWithin(rules.IndexCheck, e, l.knownBounds(array, dimension), n)
}

// slice lowers A (L .. H) (RM 4.1.2).
func (l *lowerer) slice(n *syntax.Apply) value {
	array := l.prefix(n.Prefix)
	discrete := n.Args[0].Value
	r := l.evaluateRange(discrete, array.t.IndexTypes()[0])
	r = l.checkRange(rules.RangeCheck, r, l.knownBounds(array, 0), discrete)
	v := value{e: ir.Op(pb.Expr_SLICE, l.baseID(array.t), array.e, r.low, r.high), t: l.base(array.t), constrained: partConstrained(array)}
	v.relaxed = array.relaxed
	if _, _, static := r.unchecked().static(); static {
		v.bounds = []interval{r.unchecked()}
	}
	return v
}

// concatenation lowers L & R (RM 4.5.3).
func (l *lowerer) concatenation(n syntax.Node, x, y syntax.Expr, t *entity.Type) value {
	t = l.base(t)
	index := l.bounds(t.IndexTypes()[0])
	shared, reads := l.newBindings(), l.relaxedReads
	operand := func(e syntax.Expr) value {
		if l.shape(l.info.Type(e)).root == l.shape(t).root {
			return shared.shareValue(l.exprFor(e, target{t: t, relaxed: true}))
		}
		want := l.constraintOf(t.Component())
		want.relaxed = true
		component := shared.share(checkThat(rules.RangeCheck, ir.Not(index.isNull()), l.coerceTo(e, want), n))
		one := []interval{{index.low, index.low}}
		return value{e: l.comprehension(t, one, func([]*pb.Expr) *pb.Expr { return component }), t: t, bounds: one}
	}
	left, right := operand(x), operand(y)
	first := l.boundsOfOperand(left, left.e)[0]
	leftLength, rightLength := l.length(first), l.length(l.boundsOfOperand(right, right.e)[0])
	low := first.low
	if t.Root().First.IndexConstraint() != nil {
		low = index.low
	}
	last := minus(plus(plus(l.integer(low), leftLength), rightLength), number(1))
	if low != first.low {
		high := l.recast(minus(plus(l.integer(low), leftLength), number(1)), low.Type)
		left.e = ir.If(first.isNull(), left.e, ir.Op(pb.Expr_SLIDE, l.baseID(t), left.e, low, high))
	}
	fits := ir.Or(first.isNull(), atMost(last, l.integer(index.high)))
	left.e = checkThat(rules.RangeCheck, fits, left.e, n)
	return value{e: shared.around(ir.Op(pb.Expr_CONCAT, l.baseID(t), left.e, right.e)), t: t, relaxed: l.relaxedReads > reads}
}

// elementwise lowers a logical operator on arrays of Booleans (RM 4.5.1).
func (l *lowerer) elementwise(n syntax.Node, op pb.Expr_Op, operands []value) value {
	shared := l.newBindings()
	for i := range operands {
		operands[i] = shared.shareValue(operands[i])
	}
	left := operands[0]
	t, own := l.base(left.t), l.allBounds(left)
	bounds := slices.Clone(own)
	for _, other := range operands[1:] {
		bounds[0].low = checkThat(rules.LengthCheck, l.sameLengths(own, l.allBounds(other)), bounds[0].low, n)
	}
	array := l.comprehension(t, bounds, func(indexes []*pb.Expr) *pb.Expr {
		result := ir.Op(op, ir.BoolType, l.element(left, indexes...))
		for _, other := range operands[1:] {
			result.Args = append(result.Args, l.element(other, l.shift(indexes, own, l.allBounds(other))...))
		}
		return l.convert(value{e: result, t: l.base(t.Component())}, target{t: t.Component()}, n)
	})
	return value{e: shared.around(array), t: t}
}

// precedes is the lexicographic order on arrays of a discrete type (RM 4.5.2(26)).
func (l *lowerer) precedes(a, b value) *pb.Expr {
	shared := l.newBindings()
	a, b = shared.shareValue(a), shared.shareValue(b)
	ra, rb := l.knownBounds(a, 0), l.knownBounds(b, 0)
	item := func(array value, r interval, offset *pb.Expr) *pb.Expr {
		return l.position(l.element(array, l.recast(plus(l.integer(r.low), offset), r.low.Type)))
	}
	offsets := interval{number(0), ir.Op(pb.Expr_MIN, ir.IntType, l.length(ra), minus(l.length(rb), number(1)))}
	return shared.around(l.quantify(pb.Expr_FOR_SOME, offsets, ir.IntType, func(k *pb.Expr) *pb.Expr {
		same := l.quantify(pb.Expr_FOR_ALL, interval{number(0), minus(k, number(1))}, ir.IntType, func(j *pb.Expr) *pb.Expr {
			return equal(item(a, ra, j), item(b, rb, j))
		})
		return ir.And(same, ir.Or(equal(k, l.length(ra)), less(item(a, ra, k), item(b, rb, k))))
	}))
}
