package lower

import (
	"maps"
	"slices"

	"sparkcheck/frontend/entity"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// recordOf builds a record of type t. The discriminants come first, and their
// names then stand for their values.
func (l *lowerer) recordOf(t *entity.Type, component func(*entity.Entity) *pb.Expr, hidden func(id string) *pb.Expr) *pb.Expr {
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
	for _, id := range l.hiddenFields(t) {
		record.Args = append(record.Args, hidden(id))
	}
	return shared.around(record)
}

// recordAggregate lowers a record aggregate (RM 4.3.1).
func (l *lowerer) recordAggregate(n *syntax.Aggregate, t *entity.Type) value {
	t = specific(t)
	shared, ancestor := l.newBindings(), value{}
	if n.Ancestor != nil {
		ancestor = l.ancestorPart(n.Ancestor, shared)
	}
	given := map[*entity.Entity]syntax.Expr{}
	for _, c := range l.info.Components(n) {
		given[c.Component] = c.Value
	}
	outer := l.fields
	e := l.recordOf(t, func(c *entity.Entity) *pb.Expr {
		switch given[c].(type) {
		case nil:
			if s := (slot{l.fieldID(c), c}); ancestor.e != nil && slices.Contains(l.slots(ancestor.t), s) {
				return l.readSlot(ancestor, s)
			}
			return nil
		case *syntax.Box:
			return l.boxed(given[c], func() *pb.Expr { return l.defaultComponent(c) })
		}
		// The component's constraint names the new discriminants; the expression does not.
		want := l.constraintOf(c.Type)
		want.relaxed = true
		defer l.restore(l.context)
		l.fields = outer
		return l.coerceTo(given[c], want)
	}, func(id string) *pb.Expr {
		if ancestor.e == nil {
			l.decline(n, "aggregate of a type outside SPARK")
		}
		return l.readSlot(ancestor, slot{id: id})
	})
	return value{e: shared.around(e), t: l.base(t)}
}

// updateRecord lowers a record delta aggregate (RM 4.3.4) or X'Update.
func (l *lowerer) updateRecord(base value, n *syntax.Aggregate) value {
	components := l.info.Components(n)
	shared := l.newBindings()
	if len(base.t.Discriminants()) > 0 {
		base = shared.shareValue(base)
	}
	e := base.e
	for _, c := range components {
		if l.isDependentPointer(c.Component) {
			l.decline(c.Value, "delta aggregate for an access value whose subtype depends on a discriminant")
		}
		old := value{e: l.field(base.e, c.Component), t: l.closed(c.Component.Type), constrained: ir.Bool(l.dependsOnDiscriminant(c.Component.Type)), relaxed: true}
		given := l.coerceTo(c.Value, l.constraintOfObject(old))
		e = ir.Named(pb.Expr_WITH_FIELD, l.fieldID(c.Component), l.baseID(base.t), l.checkPresent(e, c.Component, c.Value), given)
	}
	return value{e: shared.around(e), t: l.base(base.t), relaxed: base.relaxed}
}
