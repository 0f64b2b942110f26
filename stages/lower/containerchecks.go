package lower

import (
	"slices"
	"strings"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// The annotation Container_Aggregates claims that a container's aggregates make
// a sequence, a set or a map. No proof relies on it, but the claim is checked.

const aggregatesAnnotation = "container_aggregates"

// containerPattern returns the lower-case kind of a type's annotation, or "".
func (l *lowerer) containerPattern(t *entity.Type) string {
	for _, kind := range []string{"predefined_sequences", "predefined_sets", "predefined_maps", "from_model"} {
		if e := t.Def.Entity; e != nil && l.hasAnnotation(e, aggregatesAnnotation, kind) {
			return kind
		}
	}
	return ""
}

// description is a container, seen through the functions that its annotations name.
type description struct {
	*lowerer
	subject value
	place   syntax.Node
}

// function returns the one that is annotated with a role after the container's type, or nil.
func (d description) function(role string) *entity.Entity {
	owner := d.subject.t.Def.Entity
	decls := owner.Scope.Decls
	if c := d.info.Completion(owner.Scope); c != nil {
		decls = slices.Concat(decls, c.Decls)
	}
	aboutElements := strings.HasPrefix(role, "equivalent_")
	for _, e := range decls[slices.Index(decls, owner)+1:] {
		if e.Kind == entity.Function && d.hasAnnotation(e, aggregatesAnnotation, role) &&
			(len(e.Params) == 0 || aboutElements || e.Params[0].Type.SameType(d.subject.t)) {
			return e.Ultimate()
		}
	}
	return nil
}

// call applies the function for a role. The container comes first among its arguments, if it takes one more.
func (d description) call(role string, actuals ...value) value {
	function := d.function(role)
	if function != nil && len(function.Params) > len(actuals) {
		actuals = append([]value{d.subject}, actuals...)
	}
	if function == nil || len(function.Params) != len(actuals) {
		d.decline(d.place, "Container_Aggregates without a suitable function for "+role)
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
	for seen := map[*entity.Definition]bool{}; d.containerPattern(d.subject.t) == "from_model" && !seen[d.subject.t.Def]; {
		seen[d.subject.t.Def] = true
		d.subject = d.call("model")
	}
	return d
}

// size returns the number of elements and the most that the function for it can count; nil for what is unknown.
func (d description) size() (size, most *pb.Expr) {
	role, offset := "length", number(0)
	if d.containerPattern(d.subject.t) == "predefined_sequences" {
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
	case d.model().subject.t.Def == d.subject.t.Def || d.containerPattern(d.model().subject.t) == "from_model":
		return nil
	}
	d.subject = d.call("model")
	return d.capacity()
}

// holds says that a set has an element, or that a map gives a key something other than its default.
func (d description) holds(key value) *pb.Expr {
	switch {
	case d.containerPattern(d.subject.t) == "predefined_sets":
		return d.call("contains", key).e
	case d.function("has_key") != nil:
		return d.call("has_key", key).e
	}
	return ir.Not(same(d.call("get", key).e, d.call("default_item").e))
}

// checkContainerAggregates proves what the annotation says of Empty and of the procedure that adds an element.
func (l *lowerer) checkContainerAggregates(e *entity.Entity) {
	a := l.annotationOf(e, aggregatesAnnotation)
	add := l.aggregateOperation(e.Type, "add_unnamed")
	if add == nil {
		add = l.aggregateOperation(e.Type, "add_named")
	}
	// The containers of the SPARK library are checked by its authors.
	if a == nil || add == nil || !l.checksHere() || strings.HasPrefix(genericUnit(e.Scope), "spark.") {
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
	if empty := l.aggregateOperation(t, "empty"); empty != nil && len(empty.Params) > 0 {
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
	if l.containerPattern(model.subject.t) != "predefined_sequences" {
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
	before, after, sequence := old.model(), container.model(), l.containerPattern(old.model().subject.t) == "predefined_sequences"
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
