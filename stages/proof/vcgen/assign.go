package vcgen

import (
	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/term"
)

// location is a path whose indexes have been evaluated.
type location struct {
	object string
	steps  []step
}

// step selects a component, an element, a slice or a designated value.
type step struct {
	op    pb.Expr_Op
	field string
	index []*term.Term // the bounds of a slice
}

// locate evaluates a path, and also returns the value that is there.
func (x *executor) locate(e env, path *pb.Expr) (location, value) {
	switch path.Op {
	case pb.Expr_VAR:
		x.needModelled(path.Type)
		return location{object: path.Name}, x.read(e.vars, path.Name)
	case pb.Expr_CHECK:
		at, v := x.locate(e, path.Args[0])
		x.checkValue(e, path, v)
		return at, v
	case pb.Expr_FIELD, pb.Expr_INDEX, pb.Expr_SLICE:
		at, v := x.locate(e, path.Args[0])
		s := step{path.Op, path.Name, x.numbers(e, path.Args[1:])}
		at.steps = append(at.steps, s)
		return at, x.part(v, s)
	case pb.Expr_DEREF:
		at, v := x.locate(e, path.Args[0])
		at.steps = append(at.steps, step{op: path.Op})
		return at, x.dereference(e, v)
	}
	x.eval(e, path) // which gives the better reason, if it has one
	x.refuse("an assignment through %v", path.Op)
	return location{}, nil
}

func (x *executor) part(v value, s step) value {
	switch s.op {
	case pb.Expr_FIELD:
		r := as[*record](x, v)
		return r.fields[x.fieldIndex(r, s.field)]
	case pb.Expr_INDEX:
		return as[*array](x, v).at(s.index)
	case pb.Expr_DEREF:
		return as[*access](x, v).target()
	}
	return as[*array](x, v).withBounds(pairs(s.index)...)
}

func (x *executor) updated(old value, steps []step, v value) value {
	if len(steps) == 0 {
		if a, ok := old.(*array); ok {
			return as[*array](x, v).withBounds(a.bounds...) // they are equal, and simpler
		}
		return v
	}
	s := steps[0]
	if len(steps) > 1 || s.op == pb.Expr_FIELD || s.op == pb.Expr_DEREF {
		v = x.updated(x.part(old, s), steps[1:], v)
	}
	switch s.op {
	case pb.Expr_FIELD:
		r := as[*record](x, old)
		return r.with(x.fieldIndex(r, s.field), v)
	case pb.Expr_INDEX:
		return x.withElement(as[*array](x, old), s.index, v)
	case pb.Expr_DEREF:
		return x.withTarget(as[*access](x, old), v)
	}
	return x.withSlice(as[*array](x, old), pairs(s.index)[0], as[*array](x, v))
}

func (x *executor) store(at location, v value) {
	x.vars = x.with(x.vars, at.object, x.updated(x.read(x.vars, at.object), at.steps, v))
	x.remember(v)
	if len(at.steps) == 0 {
		x.setPartial(at.object, false)
	}
}
