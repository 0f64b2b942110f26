package modes

import (
	"fmt"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// frames returns what callers know to be unchanged (SUB-25, SUB-27, SUB-39).
func frames(unit *ir.Unit, sub *pb.Subprogram) []*pb.Modifies {
	var list []*pb.Modifies
	for _, r := range Of(sub) {
		o := unit.Object(r.Root)
		isConstant := (o.Kind == pb.Object_IN || o.Kind == pb.Object_CONSTANT) && !o.GivesWriteAccess
		// R27: nothing is copied in for the mode out. Reading what is volatile may change it.
		if isConstant || o.Kind == pb.Object_OUT || o.Kind == pb.Object_RESULT || o.Volatility.GetEffectiveReads() {
			continue
		}
		output, changes := &pb.Modifies_Output{Object: o.Id}, allOnEntry(unit, r.Writes)
		if o.Kind == pb.Object_STATE {
			whole, _ := splitChanges(changes)
			output.Kept = ir.Not(whole)
		} else {
			now := ir.Named(pb.Expr_VAR, o.Id, o.Type)
			output.Kept = keptApartFrom(unit, changes, now, old(now), 0)
			output.LostByException = o.Kind == pb.Object_IN_OUT && !o.Aliased && !unit.Type(o.Type).GetByReference()
		}
		list = append(list, &pb.Modifies{Place: r.Place, Outputs: []*pb.Modifies_Output{output}, Open: true})
	}
	return list
}

// splitChanges returns the condition under which all of a value may change, and the changes to its parts.
func splitChanges(changes []region) (whole *pb.Expr, parts []region) {
	var conditions []*pb.Expr
	for _, c := range changes {
		if len(c.steps) == 0 {
			conditions = append(conditions, c.when)
		} else {
			parts = append(parts, c)
		}
	}
	return ir.Or(conditions...), parts
}

// inside returns the changes within one part, given the condition under which a step leads there.
func inside(changes []region, leads func(step) *pb.Expr) []region {
	var list []region
	for _, c := range changes {
		if when := ir.And(leads(c.steps[0]), c.when); !ir.IsFalse(when) {
			list = append(list, region{steps: c.steps[1:], when: when})
		}
	}
	return list
}

// keptApartFrom returns the condition that a value differs from an earlier one only by some changes.
func keptApartFrom(unit *ir.Unit, changes []region, now, before *pb.Expr, depth int) *pb.Expr {
	whole, parts := splitChanges(changes)
	switch t := unit.Type(now.Type); {
	case ir.IsTrue(whole):
		return whole
	case len(parts) == 0:
		return ir.Or(whole, ir.Op(pb.Expr_SAME, ir.BoolType, now, before))
	case t.GetKind() == pb.Type_ARRAY:
		return ir.Or(whole, keptElements(unit, parts, now, before, depth))
	case t.GetKind() == pb.Type_RECORD:
		return ir.Or(whole, keptComponents(unit, parts, now, before, depth))
	}
	return ir.Bool(true)
}

func keptElements(unit *ir.Unit, changes []region, now, before *pb.Expr, depth int) *pb.Expr {
	t := unit.Type(now.Type)
	var indexes, positions []*pb.Expr
	for dimension, typ := range t.Indexes {
		index := ir.Named(pb.Expr_BOUND, fmt.Sprintf("%%kept%d.%d", depth, dimension), typ)
		indexes, positions = append(indexes, index), append(positions, integer(unit, index))
	}
	element := func(array *pb.Expr) *pb.Expr {
		return ir.Op(pb.Expr_INDEX, t.Element, append([]*pb.Expr{array}, indexes...)...)
	}
	kept := keptApartFrom(unit, inside(changes, func(s step) *pb.Expr { return s.holds(positions) }), element(now), element(before), depth+1)
	for dimension := len(indexes) - 1; dimension >= 0; dimension-- {
		kept = forAll(indexes[dimension].Name, t.Indexes[dimension], bound(pb.Expr_FIRST, now, t, dimension), bound(pb.Expr_LAST, now, t, dimension), kept)
	}
	return kept
}

func forAll(name, typ string, low, high, holds *pb.Expr) *pb.Expr {
	if ir.IsTrue(holds) {
		return holds
	}
	e := ir.Named(pb.Expr_FOR_ALL, name, ir.BoolType, low, high, holds)
	e.Binding = &pb.Expr_Binding{Types: []string{typ}}
	return e
}

func keptComponents(unit *ir.Unit, changes []region, now, before *pb.Expr, depth int) *pb.Expr {
	var kept []*pb.Expr
	for _, f := range unit.Type(now.Type).Fields {
		within := inside(changes, func(s step) *pb.Expr { return ir.Bool(s.field == f.Id) })
		part := keptApartFrom(unit, within, ir.Named(pb.Expr_FIELD, f.Id, f.Type, now), ir.Named(pb.Expr_FIELD, f.Id, f.Type, before), depth)
		kept = append(kept, implies(presence(f, now), part))
	}
	return ir.And(kept...)
}

// presence returns the condition that a record has a component.
func presence(f *pb.Field, record *pb.Expr) *pb.Expr {
	if f.Present == nil {
		return ir.Bool(true)
	}
	return ir.Rewrite(f.Present, func(e *pb.Expr) *pb.Expr {
		if e.Op != pb.Expr_DISCRIMINANT {
			return nil
		}
		return ir.Named(pb.Expr_FIELD, e.Name, e.Type, record)
	})
}
