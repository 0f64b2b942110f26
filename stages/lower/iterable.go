package lower

import (
	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// noteIterable marks the functions that a type's aspect Iterable names (SPARK RM 5.5.2(2)).
func (l *lowerer) noteIterable(e *entity.Entity) {
	if a := e.Aspect("iterable"); a != nil {
		for _, name := range listed(a.Value) {
			if function := l.info.Entity(name); function != nil && function.Ultimate().Kind == entity.Function {
				l.later(func() { l.subprograms[l.subprogramID(function.Ultimate())].ForbidsGlobals = "an Iterable primitive" })
			}
		}
	}
}

// container is a value whose type has GNAT's aspect Iterable (SPARK RM 5.5.2).
type container struct {
	*lowerer
	subject  value
	iterator *syntax.Iterator
}

// operation returns the function that the aspect gives for a role, such as "first".
func (c container) operation(role string) *entity.Entity {
	function := c.find(role)
	if function == nil {
		c.decline(c.iterator, "Iterable without the function "+role)
	}
	return function
}

func (c container) find(role string) *entity.Entity {
	a, _ := c.subject.t.Aspect("iterable")
	for _, item := range associations(a.Value) {
		if len(item.Choices) == 1 && identKey(item.Choices[0]) == role && c.info.Entity(item.Value) != nil {
			return c.info.Entity(item.Value).Ultimate()
		}
	}
	return nil
}

func (c container) call(role string, cursor ...value) value {
	function := c.operation(role)
	c.noteCall(function, false)
	var args []*pb.Expr
	for i, v := range append([]value{c.subject}, cursor...) {
		args = append(args, c.convert(v, c.constraintOf(c.formalType(function.Params[i])), c.iterator))
	}
	return value{e: c.callExpr(function, args, c.iterator), t: function.Type}
}

// parameter returns the value of the loop parameter at a cursor.
func (c container) parameter(cursor value) value {
	if c.iterator.Of && c.find("constant_reference") != nil {
		return c.dereference(c.call("constant_reference", cursor), c.iterator)
	}
	if c.iterator.Of {
		return c.call("element", cursor)
	}
	return cursor
}

// quantifyContainer goes through every cursor that has an element.
func (l *lowerer) quantifyContainer(op pb.Expr_Op, it *syntax.Iterator, body func(value, *pb.Expr) *pb.Expr) *pb.Expr {
	shared := l.newBindings()
	c := container{l, shared.shareValue(l.expr(it.Domain[0])), it}
	t := c.operation("first").Type
	if !l.isScalar(t) || !t.IsDiscrete() {
		l.decline(it, "quantification over cursors that are not discrete")
	}
	return shared.around(l.quantify(op, l.bounds(t), l.indexID(l.base(t)), func(i *pb.Expr) *pb.Expr {
		cursor := value{e: l.recast(i, l.baseID(t)), t: t}
		return body(c.parameter(cursor), ir.And(l.satisfies(cursor.e, t), c.call("has_element", cursor).e))
	}))
}

// containerScheme sets up a loop over a container. It returns the code that
// begins and ends each iteration.
func (l *lowerer) containerScheme(it *syntax.Iterator, loop *pb.Loop) (begin, advance func()) {
	subject := l.expr(it.Domain[0])
	if ir.Root(subject.e) == "" {
		subject.e = l.hold(subject.e, it)
	} else {
		// The loop sees what its statements do to the container.
		subject.e = l.freeze(subject.e, it)
		l.evaluate(subject.e, it)
		subject.e = ir.Unchecked(subject.e)
	}
	c := container{l, subject, it}
	start, step := "first", "next"
	if it.Reverse {
		start, step = "last", "previous"
	}
	cursor := c.call(start)
	variable := l.temporary(pb.Object_TEMPORARY, l.typeID(cursor.t), it)
	l.declare(variable.Name, cursor.e, it).Implicit = true
	cursor.e = variable
	loop.While = c.call("has_element", cursor).e
	begin = func() {
		parameter := c.parameter(cursor)
		if it.Of {
			parameter.e = l.hold(parameter.e, it)
		}
		l.aliases[l.info.Entity(it)] = parameter
	}
	advance = func() {
		next := l.convert(c.call(step, cursor), l.constraintOf(cursor.t), it)
		l.assign(variable, next, it)
	}
	return begin, advance
}
