package modes

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// region is the storage that a path or an item denotes.
type region struct {
	root  string
	steps []step
	when  *pb.Expr // it is empty unless this holds
	// An access may leave some of it alone.
	partly bool
	// Only its bounds are read.
	shape bool
}

// step selects a record component or, if field is empty, the elements within all its spans.
type step struct {
	field string
	spans []span
}

// span is a range of mathematical integers in one dimension.
type span struct {
	dimension int
	low, high *pb.Expr
}

func entire(root string) region { return region{root: root, when: ir.Bool(true)} }

// regionOf describes a path without checks. What an access value designates counts as a part of that value.
func regionOf(unit *ir.Unit, path *pb.Expr) region {
	r, sliced := entire(ir.Root(path)), false
	for _, e := range selections(path) {
		switch {
		case e.Op == pb.Expr_DEREF:
			r.partly = true
			return r
		case e.Op == pb.Expr_FIELD:
			r.steps = append(r.steps, step{field: e.Name})
			continue
		case !sliced:
			r.steps = append(r.steps, step{})
		}
		last := &r.steps[len(r.steps)-1]
		if sliced = e.Op == pb.Expr_SLICE; sliced {
			last.spans = append(last.spans, span{0, integer(unit, e.Args[1]), integer(unit, e.Args[2])})
			continue
		}
		for dimension, index := range e.Args[1:] {
			index = integer(unit, index)
			last.spans = append(last.spans, span{dimension, index, index})
		}
	}
	return r
}

// selections returns the steps of a path without checks, from its root.
func selections(path *pb.Expr) []*pb.Expr {
	var list []*pb.Expr
	for ; path.Op != pb.Expr_VAR; path = path.Args[0] {
		list = append(list, path)
	}
	slices.Reverse(list)
	return list
}

func integer(unit *ir.Unit, e *pb.Expr) *pb.Expr {
	switch {
	case unit.Type(e.Type).GetKind() == pb.Type_INT:
		return e
	case ir.IntValue(e) != nil:
		return ir.BigInt(ir.IntValue(e), ir.IntType)
	}
	return ir.Op(pb.Expr_CONVERT, ir.IntType, e)
}

// onEntry returns the region of an item, in the view of its subprogram's body (R21).
func onEntry(unit *ir.Unit, item *pb.Item) region {
	r := regionOf(unit, item.Path)
	if item.Condition != nil {
		r.when = old(item.Condition)
	}
	return r.withSpans(func(s span) span { return span{s.dimension, old(s.low), old(s.high)} })
}

func allOnEntry(unit *ir.Unit, items []*pb.Item) []region {
	regions := make([]region, len(items))
	for i, item := range items {
		regions[i] = onEntry(unit, item)
	}
	return regions
}

func old(e *pb.Expr) *pb.Expr {
	if e.Op == pb.Expr_LITERAL {
		return e
	}
	return ir.Op(pb.Expr_OLD, e.Type, e)
}

func (r region) withSpans(change func(span) span) region {
	r.steps = slices.Clone(r.steps)
	for i, s := range r.steps {
		r.steps[i].spans = make([]span, len(s.spans))
		for j, one := range s.spans {
			r.steps[i].spans[j] = change(one)
		}
	}
	return r
}

// fields returns the record components that a region selects before any element.
func (r region) fields() []string {
	var list []string
	for _, s := range r.steps {
		if s.field == "" {
			break
		}
		list = append(list, s.field)
	}
	return list
}

func (r region) alike(other region) bool {
	return r.root == other.root && r.partly == other.partly && alike(r.when, other.when) &&
		slices.EqualFunc(r.steps, other.steps, func(a, b step) bool {
			return a.field == b.field && slices.EqualFunc(a.spans, b.spans, func(a, b span) bool {
				return a.dimension == b.dimension && alike(a.low, b.low) && alike(a.high, b.high)
			})
		})
}

// holds returns the condition that a step selects the element at some indexes.
func (s step) holds(indexes []*pb.Expr) *pb.Expr {
	var all []*pb.Expr
	for _, one := range s.spans {
		if index := indexes[one.dimension]; alike(one.low, one.high) {
			all = append(all, ir.Compare(pb.Expr_EQ, index, one.low))
		} else {
			all = append(all, between(one.low, index, one.high))
		}
	}
	return ir.And(all...)
}

func between(low, e, high *pb.Expr) *pb.Expr {
	return ir.And(ir.Compare(pb.Expr_LE, low, e), ir.Compare(pb.Expr_LE, e, high))
}

// implies is ir.Implies, and plainly true if the consequence is.
func implies(condition, consequence *pb.Expr) *pb.Expr {
	if ir.IsTrue(consequence) {
		return consequence
	}
	return ir.Implies(condition, consequence)
}

func bound(op pb.Expr_Op, array *pb.Expr, t *pb.Type, dimension int) *pb.Expr {
	e := ir.Op(op, t.Indexes[dimension], array)
	e.Dimension = int32(dimension)
	return e
}
