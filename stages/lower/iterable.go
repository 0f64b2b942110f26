package lower

import (
	"math/big"
	"slices"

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
	subject value
	place   syntax.Node
	of      bool // the loop parameter is an element, not a cursor
}

// operation returns the function that the aspect gives for a role, such as "first".
func (c container) operation(role string) *entity.Entity {
	function := c.find(role)
	if function == nil {
		c.decline(c.place, "Iterable without the function "+role)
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
		args = append(args, c.convert(v, c.constraintOf(c.formalType(function.Params[i])), c.place))
	}
	return value{e: c.callExpr(function, args, c.place), t: function.Type}
}

// parameter returns the value of the loop parameter at a cursor.
func (c container) parameter(cursor value) value {
	if c.of && c.find("constant_reference") != nil {
		return c.dereference(c.call("constant_reference", cursor), c.place)
	}
	if c.of {
		return c.call("element", cursor)
	}
	return cursor
}

// quantifyContainer goes through every cursor that has an element.
func (l *lowerer) quantifyContainer(op pb.Expr_Op, it *syntax.Iterator, body func(value, *pb.Expr) *pb.Expr) *pb.Expr {
	shared := l.newBindings()
	c := container{l, shared.shareValue(l.expr(it.Domain[0])), it, it.Of}
	if e := c.quantifyWithAid(op, body); e != nil {
		return shared.around(e)
	}
	return shared.around(l.quantifyValues(op, c.operation("first").Type, func(cursor value) *pb.Expr {
		// checkIterable has proved the preconditions of these calls.
		element := c.parameter(cursor)
		element.e = ir.Unchecked(element.e)
		return body(element, ir.Unchecked(ir.And(l.satisfies(cursor.e, cursor.t), c.call("has_element", cursor).e)))
	}))
}

// quantifyValues goes through the values of a subtype, without regard to its own predicates.
func (l *lowerer) quantifyValues(op pb.Expr_Op, t *entity.Type, body func(value) *pb.Expr) *pb.Expr {
	components := l.components(t)
	switch {
	case l.isScalar(t) && t.IsDiscrete():
		return l.quantify(op, l.bounds(t), l.indexID(l.base(t)), func(i *pb.Expr) *pb.Expr { return body(value{e: l.recast(i, l.baseID(t)), t: t}) })
	case len(components) > 0 && len(t.Discriminants()) == 0 && !t.IsClassWide() && len(l.hiddenFields(t)) == 0 &&
		!slices.ContainsFunc(components, func(c *entity.Entity) bool { return len(c.Type.Predicates()) > 0 }):
		var next func(chosen []*pb.Expr) *pb.Expr
		next = func(chosen []*pb.Expr) *pb.Expr {
			if len(chosen) == len(components) {
				return body(value{e: ir.Op(pb.Expr_RECORD, l.baseID(t), chosen...), t: t})
			}
			return l.quantifyValues(op, components[len(chosen)].Type, func(v value) *pb.Expr { return next(append(chosen, v.e)) })
		}
		return next(nil)
	}
	// Any other values are numbered in some way that proof does not know.
	many := ir.BigInt(new(big.Int).Lsh(big.NewInt(1), 1024), ir.IntType)
	return l.quantify(op, interval{number(0), many}, ir.IntType, func(i *pb.Expr) *pb.Expr {
		return body(value{e: ir.Named(pb.Expr_UNKNOWN, "numbered "+l.typeID(t), l.typeID(t), i), t: t})
	})
}

// checkIterable proves that a quantified expression can go through any container of a type.
func (l *lowerer) checkIterable(e *entity.Entity) {
	if e.Aspect("iterable") == nil || !l.checksHere() {
		return
	}
	scope := l.scope
	l.later(func() {
		c := container{lowerer: l, subject: value{t: e.Type}, place: e.Ident, of: true}
		first := c.find("first")
		if first == nil {
			return
		}
		s := l.newStandIn(e.ID()+"'iterable", &entity.Entity{Name: e.Name, Scope: e.Scope, Part: e.Part}, sameType, e.Ident)
		s.Scope, s.Body.Scope = scope, scope
		l.inStandIn(s, pb.Code_CHECKED, e.Ident, func() {
			c.subject.e = l.anyValue(e.Type, e.Ident)
			l.assume(l.invariants(c.subject, anyInvariant), e.Ident)
			l.evaluate(c.at("first").call("first").e, e.Ident)
			cursor := value{e: l.anyValue(first.Type, e.Ident), t: first.Type}
			l.assume(l.invariants(cursor, anyInvariant), e.Ident)
			l.when(c.at("has_element").call("has_element", cursor).e, e.Ident, func() {
				for _, role := range []string{"next", "element", "constant_reference"} {
					if c.find(role) != nil {
						l.suppose(e.Ident, func() { l.evaluate(c.at(role).call(role, cursor).e, e.Ident) })
					}
				}
			})
		})
	})
}

// at returns the container with its checks placed at the function for a role.
func (c container) at(role string) container {
	c.place = c.operation(role).Ident
	return c
}

// containerScheme sets up a loop over a container. It returns the code that
// begins and ends each iteration.
func (l *lowerer) containerScheme(it *syntax.Iterator, loop *pb.Loop) (begin, advance func()) {
	subject := l.expr(it.Domain[0])
	if ir.Root(subject.e) == "" {
		l.declineIteratedCopy(it.Domain[0])
		subject.e = l.hold(subject.e, it)
	} else {
		// The loop sees what its statements do to the container.
		subject.e = l.freeze(subject.e, it)
		l.evaluate(subject.e, it)
		subject.e = ir.Unchecked(subject.e)
	}
	c := container{l, subject, it, it.Of}
	start, step := "first", "next"
	if it.Reverse {
		start, step = "last", "previous"
	}
	cursor := c.call(start)
	variable := l.temporary(pb.Object_TEMPORARY, l.typeID(cursor.t), it)
	l.declare(variable.Name, cursor.e, it).Implicit = true
	cursor.e, l.loopIndexes[l.info.Entity(it)] = variable, []*pb.Expr{variable}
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
