package lower

import (
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/legality"
	"sparkcheck/stages/rules"
)

// The annotation Container_Aggregates claims that a container's aggregates make
// a sequence, a set or a map. No proof relies on it, but the claim is checked.

const aggregatesAnnotation = "container_aggregates"

// description is a container, seen through the functions that its annotations name.
type description struct {
	*lowerer
	subject value
	place   syntax.Node
}

func (d description) pattern() string { return d.spark.AggregatePattern(d.subject.t) }

// function returns the one that has a role, or nil.
func (d description) function(role string) *entity.Entity {
	if f := d.spark.AggregateFunction(d.subject.t, role); f != nil {
		return f.Ultimate()
	}
	return nil
}

// call applies the function for a role. The container comes first among its arguments, if it takes one more.
func (d description) call(role string, actuals ...value) value {
	function := d.function(role)
	if function == nil {
		d.decline(d.place, "container that is its own model")
	}
	if len(function.Params) > len(actuals) {
		actuals = append([]value{d.subject}, actuals...)
	}
	var args []*pb.Expr
	for i, v := range actuals {
		args = append(args, d.convert(v, d.constraintOf(d.formalType(function.Params[i])), d.place))
	}
	if function.Kind == entity.Operator {
		return d.apply(d.place, syntax.Op(strings.Trim(function.Key, `"`)), actuals, d.base(function.Type))
	}
	d.noteCall(function, false)
	return value{e: ir.Unchecked(d.callExpr(function, args, d.place)), t: function.Type}
}

func (d description) count(role string) *pb.Expr { return d.integer(d.call(role).e) }

// model returns the description of the last of the models that a container leads to.
func (d description) model() description {
	for seen := map[*entity.Definition]bool{}; d.pattern() == "from_model" && !seen[d.subject.t.Def]; {
		seen[d.subject.t.Def] = true
		d.subject = d.call("model")
	}
	return d
}

// size returns the number of elements and the most that the function for it can count; nil for what is unknown.
func (d description) size() (size, most *pb.Expr) {
	role, offset := "length", number(0)
	if d.pattern() == "predefined_sequences" {
		role, offset = "last", minus(number(1), d.count("first"))
	} else if d.function(role) == nil {
		return nil, nil
	}
	if t := d.call(role).t; d.isScalar(t) {
		most = plus(d.integer(d.bounds(t).high), offset)
	}
	return plus(d.count(role), offset), most
}

// capacity returns that of the first of a container and its models to have one, or nil.
func (d description) capacity() *pb.Expr {
	switch {
	case d.function("capacity") != nil:
		return d.count("capacity")
	case d.model().subject.t.Def == d.subject.t.Def || d.model().pattern() == "from_model":
		return nil
	}
	d.subject = d.call("model")
	return d.capacity()
}

// holds says that a set has an element, or that a map gives a key something other than its default.
func (d description) holds(key value) *pb.Expr {
	switch {
	case d.pattern() == "predefined_sets":
		return d.call("contains", key).e
	case d.function("has_key") != nil:
		return d.call("has_key", key).e
	}
	return ir.Not(same(d.call("get", key).e, d.call("default_item").e))
}

// checkContainerAggregates proves what the annotation says of Empty and of the procedure that adds an element.
func (l *lowerer) checkContainerAggregates(e *entity.Entity) {
	a := l.annotationOf(e, aggregatesAnnotation)
	add := legality.AddOperation(l.info, e.Type)
	if a == nil || add == nil || !l.checksHere() || legality.InSparkLibrary(e) {
		return
	}
	scope := l.scope
	l.later(func() {
		l.subprograms[l.subprogramID(add)].ForbidsGlobals = "used for container aggregates"
		s := l.newStandIn(e.ID()+"'aggregates", &entity.Entity{Name: e.Name, Scope: e.Scope, Part: e.Part}, sameType, a.Node)
		s.Scope, s.Body.Scope = scope, scope
		l.inStandIn(s, pb.Code_CHECKED, a.Node, func() {
			l.suppose(a.Node, func() { l.checkEmpty(e.Type, add, a.Node) })
			l.checkAddition(e.Type, add, a.Node)
		})
	})
}

func (l *lowerer) anyValid(t *entity.Type, n syntax.Node) value {
	v := value{e: l.anyValue(t, n), t: t}
	l.assume(l.invariants(v, anyInvariant), n)
	return v
}

func (l *lowerer) checkEmpty(t *entity.Type, add *entity.Entity, n syntax.Node) {
	var room *pb.Expr
	if empty := legality.AggregateOperation(l.info, t, "empty"); empty != nil && len(empty.Params) > 0 {
		room = l.integer(l.anyValue(empty.Params[0].Type, n))
		l.assume(atMost(number(0), room), n)
	}
	empty := l.emptyContainer(t, room, n)
	container := description{l, value{e: l.holdAs(empty, n), t: empty.t}, n}
	model := container.model()
	if size, _ := model.size(); size != nil {
		l.require(rules.ContainerCheck, equal(size, number(0)), n)
	}
	if room != nil && container.function("capacity") != nil {
		l.require(rules.ContainerCheck, atMost(room, container.capacity()), n)
	}
	if model.pattern() != "predefined_sequences" {
		l.require(rules.ContainerCheck, ir.Not(model.holds(l.anyValid(add.Params[1].Type, n))), n)
	}
}

func (l *lowerer) checkAddition(t *entity.Type, add *entity.Entity, n syntax.Node) {
	var actuals []value
	for _, p := range add.Params[1:] {
		actuals = append(actuals, l.anyValid(p.Type, n))
	}
	old := description{l, l.anyValid(t, n), n}
	container := description{l, value{e: l.holdAs(old.subject, n), t: t}, n}
	before, after, sequence := old.model(), container.model(), old.model().pattern() == "predefined_sequences"
	size, most := before.size()
	if size != nil {
		l.assume(atMost(number(0), size), n)
		for _, limit := range []*pb.Expr{most, old.capacity()} {
			if limit != nil {
				l.assume(less(size, limit), n)
			}
		}
	}
	if !sequence {
		l.assume(ir.Not(before.holds(actuals[0])), n)
	}
	l.addElement(add, container.subject, actuals, n)

	var claims []*pb.Expr
	if grown, _ := after.size(); grown != nil {
		claims = append(claims, equal(grown, plus(size, number(1))))
	}
	if container.function("capacity") != nil {
		claims = append(claims, atMost(old.capacity(), container.capacity()))
	}
	if sequence {
		claims = append(claims, after.appended(before, actuals[0])...)
	} else {
		claims = append(claims, after.inserted(before, actuals)...)
	}
	for _, claim := range claims {
		l.require(rules.ContainerCheck, claim, n)
	}
}

// appended says that a sequence is another with one more element.
func (d description) appended(before description, element value) []*pb.Expr {
	last := d.call("last")
	i := d.anyValid(d.base(last.t), d.place)
	earlier := within(d.integer(i.e), interval{d.count("first"), before.count("last")})
	return []*pb.Expr{same(d.call("get", last).e, element.e), ir.Implies(earlier, same(d.call("get", i).e, before.call("get", i).e))}
}

// inserted says that a set or map is another with one more element, or with one more key and its element.
func (d description) inserted(before description, actuals []value) (claims []*pb.Expr) {
	key, other, isMap := actuals[0], d.anyValid(actuals[0].t, d.place), len(actuals) > 1
	equivalence, kept := "equivalent_elements", ir.Bool(true)
	if isMap {
		equivalence = "equivalent_keys"
	}
	equivalent := d.call(equivalence, other, key).e
	if !isMap || d.function("has_key") != nil {
		kept = before.holds(other)
		claims = []*pb.Expr{d.holds(key), ir.Implies(kept, d.holds(other)), ir.Implies(d.holds(other), ir.Or(kept, equivalent))}
	}
	if isMap {
		unchanged := ir.Implies(ir.And(kept, ir.Not(equivalent)), same(d.call("get", other).e, before.call("get", other).e))
		claims = append(claims, same(d.call("get", key).e, actuals[1].e), unchanged)
	}
	return claims
}
