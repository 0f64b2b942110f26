package lower

import (
	"maps"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// recordOf builds a record of type t. The discriminants come first, and their
// names then stand for their values.
func (l *lowerer) recordOf(t *entity.Type, component func(*entity.Entity) *pb.Expr) *pb.Expr {
	defer l.restore(l.context)
	shared, record := l.newBindings(), ir.Op(pb.Expr_RECORD, l.baseID(t))
	discriminants := map[*entity.Entity]*pb.Expr{}
	for _, d := range t.Discriminants() {
		discriminants[d] = shared.share(component(d))
		record.Args = append(record.Args, discriminants[d])
	}
	outer := l.fields
	l.fields = map[*entity.Entity]*pb.Expr{}
	maps.Copy(l.fields, outer)
	maps.Copy(l.fields, discriminants)
	for _, c := range l.components(t) {
		absent := &pb.Expr{Op: pb.Expr_UNDEFINED, Type: l.typeID(l.closed(c.Type)), Absent: true}
		e := absent
		if present := l.present(c, func(d *entity.Entity) *pb.Expr { return discriminants[d] }); !ir.IsFalse(present) {
			if given := component(c); given != nil {
				e = ir.If(present, given, absent)
			}
		}
		record.Args = append(record.Args, e)
	}
	if l.shape(t).hidden {
		record.Args = append(record.Args, l.hiddenDefault(t, hiddenType))
	}
	return shared.around(record)
}

// recordAggregate lowers a record aggregate (RM 4.3.1).
func (l *lowerer) recordAggregate(n *syntax.Aggregate, t *entity.Type) value {
	if n.Ancestor != nil {
		l.decline(n, "extension aggregate")
	}
	given := map[*entity.Entity]syntax.Expr{}
	for _, c := range l.info.Components(n) {
		given[c.Component] = c.Value
	}
	outer := l.fields
	e := l.recordOf(t, func(c *entity.Entity) *pb.Expr {
		switch e := given[c].(type) {
		case nil:
			return nil
		case *syntax.Box:
			return l.defaultComponent(c, e)
		}
		// The component's constraint names the new discriminants; the expression does not.
		want := l.constraintOf(c.Type)
		defer l.restore(l.context)
		l.fields = outer
		return l.coerceTo(given[c], want)
	})
	return value{e: e, t: l.base(t)}
}

// updateRecord lowers a record delta aggregate (RM 4.3.4) or X'Update.
func (l *lowerer) updateRecord(base value, n *syntax.Aggregate) value {
	components := l.info.Components(n)
	if len(components) == 0 {
		l.decline(n, "deep delta aggregate")
	}
	shared := l.newBindings()
	if len(base.t.Discriminants()) > 0 {
		base = shared.shareValue(base)
	}
	e := base.e
	for _, c := range components {
		old := value{e: l.field(base.e, c.Component), t: l.closed(c.Component.Type), constrained: ir.Bool(l.dependsOnDiscriminant(c.Component.Type))}
		given := l.coerceTo(c.Value, l.constraintOfObject(old))
		e = ir.Named(pb.Expr_WITH_FIELD, c.Component.Key, l.baseID(base.t), l.checkPresent(e, c.Component, c.Value), given)
	}
	return value{e: shared.around(e), t: l.base(base.t), relaxed: base.relaxed}
}
