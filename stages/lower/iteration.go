package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// Iterable_For_Proof gives a container another way to be quantified over: a
// Model to go through instead, a Contains function, or an Element function.

// aid returns the function of that kind for the container, or nil.
func (c container) aid(kind string) *entity.Entity {
	_, owner := c.subject.t.Aspect("iterable")
	for _, e := range owner.Scope.Decls {
		if e.Kind == entity.Function && len(e.Params) > 0 && e.Params[0].Type.SameType(c.subject.t) && c.hasAnnotation(e, "iterable_for_proof", kind) {
			return e.Ultimate()
		}
	}
	return nil
}

func (c container) callAid(function *entity.Entity, n syntax.Node, more ...value) value {
	c.noteCall(function, false)
	var args []*pb.Expr
	for i, v := range append([]value{c.subject}, more...) {
		args = append(args, c.convert(v, c.constraintOf(function.Params[i].Type), n))
	}
	return value{e: c.callExpr(function, args, n), t: function.Type}
}

// quantifyWithAid lowers a quantifier over the elements of a container. It returns nil if no annotation applies.
func (c container) quantifyWithAid(op pb.Expr_Op, body func(value, *pb.Expr) *pb.Expr) *pb.Expr {
	if !c.iterator.Of {
		return nil
	}
	over := func(t *entity.Type, each func(value) *pb.Expr) *pb.Expr {
		if !c.isScalar(t) || !t.IsDiscrete() {
			return nil
		}
		return c.quantify(op, c.bounds(t), c.indexID(c.base(t)), func(i *pb.Expr) *pb.Expr { return each(value{e: c.recast(i, c.baseID(t)), t: t}) })
	}
	shared, modelled := c.newBindings(), false
	for model := c.aid("model"); model != nil && !model.Type.SameType(c.subject.t); model = c.aid("model") {
		c.subject, modelled = shared.shareValue(c.callAid(model, c.iterator)), true
	}
	var e *pb.Expr
	if contains := c.aid("contains"); contains != nil {
		e = over(contains.Params[1].Type, func(element value) *pb.Expr {
			return body(element, ir.And(c.satisfies(element.e, element.t), c.callAid(contains, c.iterator, element).e))
		})
	}
	if element := c.aid("element"); e == nil && (modelled || element != nil) {
		e = over(c.operation("first").Type, func(cursor value) *pb.Expr {
			present := ir.And(c.satisfies(cursor.e, cursor.t), c.call("has_element", cursor).e)
			if element != nil {
				return body(c.callAid(element, c.iterator, cursor), present)
			}
			return body(c.parameter(cursor), present)
		})
	}
	if e == nil {
		return nil
	}
	return shared.around(e)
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
		c, cursor := container{l, s.params[0], &syntax.Iterator{Base: *a.Node.Header(), Of: true}}, s.params[1]
		l.assume(ir.Unchecked(c.call("has_element", cursor).e), a.Node)
		same := ir.Op(pb.Expr_SAME, ir.BoolType, c.callAid(e, e.Ident, cursor).e, ir.Unchecked(c.parameter(cursor).e))
		l.require(rules.IterableCheck, same, a.Node)
	})
}
