package modes

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// maxWitnesses bounds the scalars of one object that are followed, which nested
// records can make exponentially many.
const maxWitnesses = 512

// witness is one scalar of a refined object, at indexes that are chosen once and
// arbitrarily. What is proved of it therefore holds for every element.
type witness struct {
	*Refinement
	root   string
	steps  []position
	exists *pb.Expr // its indexes are within the bounds
	// Like bounds, it may be read by whoever has the record.
	discriminant bool

	checksReads, checksWrites bool
	// If it matters whether the body has written it, a flag that says so. A loop
	// makes proof forget the flag, so what was known before is kept beside it.
	written *pb.Expr
	earlier []*pb.Expr
}

// position is a record component or, if field is empty, an element.
type position struct {
	field   string
	indexes []*pb.Expr
}

// addWitnesses finds the scalars of a value about which flow analysis leaves something open.
func (c *modeCheck) addWitnesses(w witness, value *pb.Expr) {
	fields := region{steps: w.asSteps()}.fields()
	w.checksReads, w.checksWrites = w.LeavesReadsToProof(fields), Permits(w.Writes, fields) == Sometimes
	mustFill := Permits(w.Fills, fields) == Sometimes
	if w.discriminant {
		w.checksReads, mustFill = false, false
	}
	switch t := c.unit.Type(value.Type); {
	case len(c.witnesses) > maxWitnesses, !w.checksReads && !w.checksWrites && !mustFill:
	case t.GetKind() == pb.Type_RECORD && len(t.Fields) > 0:
		for _, f := range t.Fields {
			inner := w
			inner.steps = append(slices.Clip(w.steps), position{field: f.Id})
			inner.exists, inner.discriminant = ir.And(w.exists, presence(f, value)), f.Discriminant
			if !f.Discriminant || t.Mutable && len(t.Discriminants) == 0 {
				c.addWitnesses(inner, ir.Named(pb.Expr_FIELD, f.Id, f.Type, value))
			}
		}
	case t.GetKind() == pb.Type_ARRAY:
		at, args := position{}, []*pb.Expr{value}
		for dimension, typ := range t.Indexes {
			index := c.anyIndex(c.view.Object(w.root).Name)
			low, high := bound(pb.Expr_FIRST, value, t, dimension), bound(pb.Expr_LAST, value, t, dimension)
			w.exists = ir.And(w.exists, between(integer(c.unit, low), index, integer(c.unit, high)))
			at.indexes, args = append(at.indexes, index), append(args, ir.Op(pb.Expr_CONVERT, typ, index))
		}
		w.steps = append(slices.Clip(w.steps), at)
		c.addWitnesses(w, ir.Op(pb.Expr_INDEX, t.Element, args...))
	default:
		if mustFill || w.checksReads && Permits(w.Writes, fields) != Never {
			w.written = c.flag(false)
		}
		c.witnesses = append(c.witnesses, &w)
	}
}

func (w *witness) asSteps() []step {
	steps := make([]step, len(w.steps))
	for i, at := range w.steps {
		steps[i].field = at.field
	}
	return steps
}

// meets returns the condition that a region holds some of the witness.
func (w *witness) meets(r region) *pb.Expr {
	if r.root != w.root {
		return ir.Bool(false)
	}
	return ir.And(r.when, w.liesOn(r.steps))
}

func (w *witness) liesOn(steps []step) *pb.Expr {
	var all []*pb.Expr
	for i, s := range steps[:min(len(steps), len(w.steps))] {
		if s.field != w.steps[i].field {
			return ir.Bool(false)
		}
		all = append(all, s.holds(w.steps[i].indexes))
	}
	return ir.And(all...)
}

// filledBy returns the condition that writing some regions writes all of the witness.
func (w *witness) filledBy(regions []region) *pb.Expr {
	var some []*pb.Expr
	for _, r := range regions {
		if !r.partly && len(r.steps) <= len(w.steps) {
			some = append(some, w.meets(r))
		}
	}
	return ir.Or(some...)
}

// listedIn returns the condition that the witness is within one of its refinement's items.
func (w *witness) listedIn(unit *ir.Unit, items []*pb.Item) *pb.Expr {
	regions := allOnEntry(unit, items)
	for i := range regions {
		regions[i].root = w.root // it may be a constituent of theirs
	}
	return w.filledBy(regions)
}

func (w *witness) isWritten() *pb.Expr {
	if w.written == nil {
		return ir.Bool(false)
	}
	return ir.Or(append(slices.Clip(w.earlier), w.written)...)
}
