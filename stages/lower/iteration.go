package lower

import (
	"sparkcheck/frontend/entity"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Iterable_For_Proof gives a container another way to be quantified over: a
// Model to go through instead, a Contains function, or an Element function.

// aid returns the function of that kind for the container, or nil.
func (c container) aid(kind string) *entity.Entity {
	if e := c.spark.IterationAid(c.subject.t); e != nil && c.hasAnnotation(e, "iterable_for_proof", kind) {
		return e.Ultimate()
	}
	return nil
}

func (c container) callAid(function *entity.Entity, more ...value) value {
	c.noteCall(function, false)
	var args []*pb.Expr
	for i, v := range append([]value{c.subject}, more...) {
		args = append(args, c.convert(v, c.constraintOf(function.Params[i].Type), c.place))
	}
	return value{e: c.callExpr(function, args, c.place), t: function.Type}
}

// quantifyWithAid lowers a quantifier over the elements of a container. It returns nil if no annotation applies.
func (c container) quantifyWithAid(op pb.Expr_Op, body func(value, *pb.Expr) *pb.Expr) *pb.Expr {
	if !c.of || c.aid("model") == nil && c.aid("contains") == nil && c.aid("element") == nil {
		return nil
	}
	shared := c.newBindings()
	for seen := map[*entity.Entity]bool{nil: true}; !seen[c.aid("model")]; {
		seen[c.aid("model")] = true
		c.subject = shared.shareValue(c.callAid(c.aid("model")))
	}
	if contains := c.aid("contains"); contains != nil {
		return shared.around(c.quantifyValues(op, contains.Params[1].Type, func(element value) *pb.Expr {
			return body(element, ir.And(c.satisfies(element.e, element.t), c.callAid(contains, element).e))
		}))
	}
	return shared.around(c.quantifyValues(op, c.operation("first").Type, func(cursor value) *pb.Expr {
		element := c.parameter(cursor)
		if aid := c.aid("element"); aid != nil {
			element = c.callAid(aid, cursor)
		}
		element.e = ir.Unchecked(element.e)
		return body(element, ir.Unchecked(ir.And(c.satisfies(cursor.e, cursor.t), c.call("has_element", cursor).e)))
	}))
}

// checkIterationAid proves that an Element function agrees with its container. The other kinds are taken on trust.
func (l *lowerer) checkIterationAid(e *entity.Entity, a *entity.Aspect) {
	if len(e.Params) == 0 || !hasAspect(e.Params[0].Type, "iterable") {
		return
	}
	s := l.newStandIn(e.ID()+"'iterable", e, sameType, e.Decl)
	s.Result, s.Ghost = "", true
	l.inStandIn(s, pb.Code_CHECKED, a.Node, func() {
		if !isAnnotation(a.Args, "iterable_for_proof", "element") {
			l.trust(a.Node, "%q is taken to describe exactly the elements of its container", e.Name)
			return
		}
		c, cursor := container{lowerer: l, subject: s.params[0], place: e.Ident, of: true}, s.params[1]
		l.assume(ir.Unchecked(c.call("has_element", cursor).e), a.Node)
		same := ir.Op(pb.Expr_SAME, ir.BoolType, c.callAid(e, cursor).e, ir.Unchecked(c.parameter(cursor).e))
		l.require(rules.IterableCheck, same, a.Node)
	})
}
