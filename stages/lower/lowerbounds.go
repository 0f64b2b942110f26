package lower

import (
	"cmp"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// GNAT lets an unconstrained array subtype fix its lower bounds, as in "String (1 .. <>)".

// fixedLower returns, by dimension, the fixed lower bounds of t; or nil.
func fixedLower(t *entity.Type) []syntax.Expr {
	for s := t; s != nil; s = s.Parent {
		if s.FixedLower != nil {
			return s.FixedLower
		}
	}
	return nil
}

func (l *lowerer) lowerBound(t *entity.Type, d int) *pb.Expr {
	n := fixedLower(t)[d]
	if n == nil {
		return nil
	}
	return ir.Unchecked(l.repeatedly(func() *pb.Expr { return l.position(l.coerce(n, l.base(t.IndexTypes()[d]))) }))
}

// fixedLowerChecks returns the lower bounds that the declaration of t fixes, with their checks.
func (l *lowerer) fixedLowerChecks(t *entity.Type) (values []*pb.Expr) {
	for d, low := range t.FixedLower {
		if low != nil {
			values = append(values, l.coerce(low, t.IndexTypes()[d]))
		}
	}
	return values
}

// hasLowerBounds returns the condition that an array starts where the subtype t says.
func (l *lowerer) hasLowerBounds(v value, t *entity.Type) *pb.Expr {
	var conditions []*pb.Expr
	for d := range fixedLower(t) {
		if low := l.lowerBound(t, d); low != nil {
			conditions = append(conditions, equal(l.knownBounds(v, d).low, low))
		}
	}
	return ir.And(conditions...)
}

// slideToLowerBounds converts an array to a subtype with fixed lower bounds.
func (l *lowerer) slideToLowerBounds(v value, want target, n syntax.Node) *pb.Expr {
	shared := l.newBindings()
	v = shared.shareValue(v)
	for d, have := range l.allBounds(v) {
		index := want.t.IndexTypes()[d]
		id := l.indexID(l.base(index))
		low := cmp.Or(l.lowerBound(want.t, d), l.recast(have.low, id))
		high := minus(plus(l.integer(low), l.length(have)), number(1))
		fits := ir.And(compatible(interval{l.integer(low), high}, l.integers(l.bounds(index))), within(high, l.integers(l.bounds(l.base(index)))))
		want.bounds = append(want.bounds, interval{low, l.recast(high, id)})
		shared.share(checkThat(rules.RangeCheck, fits, ir.Bool(true), n))
	}
	return shared.around(ir.Unchecked(l.convertArray(v, want, n)))
}
