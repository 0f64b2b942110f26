package lower

import (
	"math/big"

	"sparkcheck/frontend/constant"
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// interval is a range of scalar values; of Booleans, by position.
type interval struct{ low, high *pb.Expr }

func (r interval) proto() *pb.Interval {
	if r.low == nil {
		return nil
	}
	return &pb.Interval{Low: r.low, High: r.high}
}

func (r interval) unchecked() interval { return interval{ir.Unchecked(r.low), ir.Unchecked(r.high)} }

func (r interval) isNull() *pb.Expr { return less(r.high, r.low) }

// static returns the bounds of a discrete or fixed point range if both are known.
func (r interval) static() (low, high *big.Int, ok bool) {
	low, high = ir.IntValue(r.low), ir.IntValue(r.high)
	return low, high, low != nil && high != nil
}

func within(e *pb.Expr, r interval) *pb.Expr {
	if order, known := ir.Order(r.low, r.high); known && order == 0 {
		return equal(e, r.low)
	}
	return ir.And(atMost(r.low, e), atMost(e, r.high))
}

// compatible is the condition that inner is null or lies in outer (RM 3.5(8)).
func compatible(inner, outer interval) *pb.Expr {
	inside := ir.And(atMost(outer.low, inner.low), atMost(inner.high, outer.high))
	if ir.IsTrue(inside) {
		return inside
	}
	return ir.Or(inner.isNull(), inside)
}

func (l *lowerer) integers(r interval) interval { return interval{l.integer(r.low), l.integer(r.high)} }

// length returns the number of values in a discrete range.
func (l *lowerer) length(r interval) *pb.Expr {
	if r.low.Op == pb.Expr_FIRST && r.high.Op == pb.Expr_LAST && r.low.Args[0] == r.high.Args[0] && r.low.Dimension == r.high.Dimension {
		return bound(pb.Expr_LENGTH, r.low.Args[0], int(r.low.Dimension), ir.IntType)
	}
	r = l.integers(r)
	count := plus(minus(r.high, r.low), number(1))
	if n := ir.IntValue(count); n != nil {
		return ir.If(less(count, number(0)), number(0), count)
	}
	return ir.Op(pb.Expr_MAX, ir.IntType, count, number(0))
}

// bounds returns the range of a scalar subtype, without checks. A universal type has none.
func (l *lowerer) bounds(t *entity.Type) interval {
	r := t.Bounds()
	if r == nil {
		return interval{}
	}
	defer l.restore(l.context)
	l.repeated = true
	if r.Attribute != nil && !r.IsStatic() {
		return l.rangeAttribute(r.Attribute).unchecked()
	}
	side := func(static *constant.Value, e syntax.Expr) *pb.Expr {
		switch {
		case static != nil:
			return l.staticBound(static, t)
		case e == nil:
			l.decline(t.Node, "subtype with unknown bounds")
		}
		return ir.Unchecked(l.position(l.coerce(e, l.base(t))))
	}
	return interval{side(r.LowValue, r.Low), side(r.HighValue, r.High)}
}

// boundKey is a static bound of some subtype of a type.
type boundKey struct {
	value *constant.Value
	of    *entity.Definition
}

// staticBound returns one literal for all the checks that use a bound.
func (l *lowerer) staticBound(value *constant.Value, t *entity.Type) *pb.Expr {
	key := boundKey{value, t.Def}
	e := l.staticBounds[key]
	if e == nil {
		e = l.position(l.literal(value, t))
		l.staticBounds[key] = e
	}
	return e
}

// coversBase reports whether the scalar subtype t is known to hold every value of its type.
func (l *lowerer) coversBase(t *entity.Type) bool { return l.rangeCovers(t, l.base(t)) }

// rangeCovers reports whether every value of the subtype inner is known to be in the range of outer.
func (l *lowerer) rangeCovers(outer, inner *entity.Type) bool {
	want := outer.Bounds()
	if want == nil {
		return true
	}
	// Each constraint was checked to be compatible with those before it.
	for s := inner; s != nil; s = s.Parent {
		if s.Range == want || staticallyWithin(s.Range, want) {
			return true
		}
	}
	return staticallyWithin(l.base(inner).Bounds(), want)
}

func staticallyWithin(inner, outer *entity.Range) bool {
	return inner.IsStatic() && outer.IsStatic() &&
		constant.Compare(outer.LowValue, inner.LowValue) <= 0 && constant.Compare(inner.HighValue, outer.HighValue) <= 0
}

// isRange reports whether a choice stands for several values.
func (l *lowerer) isRange(n syntax.Expr) bool {
	switch n.(type) {
	case *syntax.Range, *syntax.SubtypeIndication:
		return true
	}
	return l.info.Form(n) == entity.Subtype
}

// evaluateRange lowers a range, a range attribute or a scalar subtype indication, with its checks.
func (l *lowerer) evaluateRange(n syntax.Expr, t *entity.Type) interval {
	switch n := n.(type) {
	case *syntax.Range:
		side := func(e syntax.Expr) *pb.Expr { return l.position(l.coerce(e, l.base(t))) }
		return interval{side(n.Low), side(n.High)}
	case *syntax.SubtypeIndication:
		mark := l.info.Type(n.Mark)
		if n.Range == nil {
			return l.bounds(mark)
		}
		return l.checkRange(rules.RangeCheck, l.evaluateRange(n.Range, mark), l.bounds(mark), n)
	}
	if attribute, _ := splitAttribute(n); attribute != nil && attribute.Name.Key == "range" {
		return l.rangeAttribute(n)
	}
	return l.bounds(l.info.Type(n))
}

// checkRange returns r, checked to be null or within outer. The check comes with the upper bound.
func (l *lowerer) checkRange(rule string, r, outer interval, n syntax.Node) interval {
	r.high = check(rule, r.high, n, func(it *pb.Expr) *pb.Expr {
		return compatible(interval{ir.Unchecked(r.low), it}, outer)
	})
	return r
}

// rangeAttribute lowers X'Range or X'Range (N).
func (l *lowerer) rangeAttribute(n syntax.Expr) interval {
	attribute, args := splitAttribute(n)
	return l.prefixRange(attribute.Prefix, args)
}

// prefixRange returns the range that 'First, 'Last, 'Length and 'Range speak of.
func (l *lowerer) prefixRange(prefix syntax.Expr, args []syntax.Expr) interval {
	dimension := 0
	if len(args) > 0 {
		dimension = int(l.info.Value(args[0]).Int().Int64()) - 1
	}
	if l.info.Form(prefix) != entity.Subtype {
		array := l.prefix(prefix)
		if l.kind(array.t) != pb.Type_ARRAY {
			return l.bounds(l.info.Type(prefix))
		}
		return l.arrayBounds(array, dimension)
	}
	t := l.info.Type(prefix)
	if t.IsScalar() {
		return l.bounds(t)
	}
	if t.IndexConstraint() == nil {
		l.decline(prefix, "bound of an unconstrained subtype")
	}
	return l.bounds(t.IndexConstraint()[dimension])
}

// arrayBounds returns one index range of an array value. It makes the value's checks, if it has any.
func (l *lowerer) arrayBounds(array value, dimension int) interval {
	if indexes := array.t.IndexConstraint(); indexes != nil && indexes[dimension].Bounds().IsStatic() && isSimple(array.e) {
		return l.bounds(indexes[dimension])
	}
	id := l.indexID(l.base(array.t.IndexTypes()[dimension]))
	return interval{bound(pb.Expr_FIRST, array.e, dimension, id), bound(pb.Expr_LAST, array.e, dimension, id)}
}

// knownBounds is arrayBounds for a value that is evaluated elsewhere.
func (l *lowerer) knownBounds(array value, dimension int) interval {
	if indexes := array.t.IndexConstraint(); indexes != nil && indexes[dimension].Bounds().IsStatic() {
		return l.bounds(indexes[dimension])
	}
	if array.e.Op == pb.Expr_SLICE {
		return interval{array.e.Args[1], array.e.Args[2]}.unchecked()
	}
	array.e = ir.Unchecked(array.e)
	return l.arrayBounds(array, dimension)
}

func (l *lowerer) allBounds(array value) []interval {
	all := make([]interval, len(array.t.IndexTypes()))
	for d := range all {
		all[d] = l.knownBounds(array, d)
	}
	return all
}

func bound(op pb.Expr_Op, array *pb.Expr, dimension int, id string) *pb.Expr {
	return &pb.Expr{Op: op, Type: id, Args: []*pb.Expr{array}, Dimension: int32(dimension)}
}
