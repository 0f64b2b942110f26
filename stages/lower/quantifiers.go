package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// quantified lowers (for all|some ... => P) (RM 4.5.8).
func (l *lowerer) quantified(n *syntax.Quantified) *pb.Expr {
	op := pb.Expr_FOR_SOME
	if n.All {
		op = pb.Expr_FOR_ALL
	}
	iterator := n.Iterator
	parameter := l.info.Entity(iterator)
	body := func(element value, member *pb.Expr) *pb.Expr {
		l.aliases[parameter] = element
		return l.lazily(func() *pb.Expr {
			if iterator.Filter != nil {
				member = ir.And(member, l.condition(iterator.Filter))
			}
			if n.All {
				return ir.Implies(member, l.condition(n.Predicate))
			}
			return ir.And(member, l.condition(n.Predicate))
		})
	}
	switch l.info.Iteration(iterator) {
	case entity.OverRange:
		t := parameter.Type
		l.need(t, n)
		return l.quantify(op, l.evaluateRange(iterator.Domain[0], t), l.indexID(l.base(t)), func(i *pb.Expr) *pb.Expr {
			i = l.recast(i, l.baseID(t))
			return body(value{e: i, t: l.loopSubtype(t)}, l.satisfies(i, t))
		})
	case entity.OverArray:
		shared := l.newBindings()
		array := shared.shareValue(l.prefix(iterator.Domain[0]))
		return shared.around(l.quantifyAll(op, l.allBounds(array), nil, func(indexes []*pb.Expr) *pb.Expr {
			return body(value{e: l.element(array, indexes...), t: array.t.Component(), constrained: partConstrained(array), relaxed: array.relaxed}, ir.Bool(true))
		}))
	case entity.OverIterable:
		return l.quantifyContainer(op, iterator, body)
	}
	l.decline(n, "quantification over a container")
	return nil
}

// quantify binds a variable of the type id that goes through a range.
func (l *lowerer) quantify(op pb.Expr_Op, r interval, id string, body func(*pb.Expr) *pb.Expr) *pb.Expr {
	name := l.freshName()
	e := ir.Named(op, name, ir.BoolType, r.low, r.high, body(ir.Named(pb.Expr_BOUND, name, id)))
	e.Binding = &pb.Expr_Binding{Types: []string{id}}
	return e
}

// quantifyAll binds a variable for each range, after those in outer.
func (l *lowerer) quantifyAll(op pb.Expr_Op, ranges []interval, outer []*pb.Expr, body func([]*pb.Expr) *pb.Expr) *pb.Expr {
	if len(ranges) == 0 {
		return body(outer)
	}
	return l.quantify(op, ranges[0], ranges[0].low.Type, func(i *pb.Expr) *pb.Expr {
		return l.quantifyAll(op, ranges[1:], append(outer, i), body)
	})
}

// loopSubtype returns a subtype of a loop parameter that stays true in the
// loop. Its own bounds may read variables (SPARK RM 3.2.2(1)) that then change.
func (l *lowerer) loopSubtype(t *entity.Type) *entity.Type {
	if t.Entity != nil || t.Range == nil || t.Range.IsStatic() {
		return t
	}
	if indication, ok := t.Node.(*syntax.SubtypeIndication); ok {
		return l.info.Type(indication.Mark)
	}
	return l.base(t)
}
