package flow

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow/pdg"
	"sparkcheck/stages/ir"
)

// The bounds of a constrained array are not part of its value: they come from
// its subtype. They flow only where the array goes to something unconstrained.

// followsBounds reports whether anything asks what the outputs of the subject depend on.
func (b *builder) followsBounds() bool {
	sub := b.subject.sub
	return b.unit.exact || b.subject.pkg != nil || dependsContract(sub) != nil || len(cmp.Or(sub.GetRefinedGlobal(), sub.GetGlobal()).GetProofIns()) > 0
}

// evalFor evaluates a value that an object is created with.
func (b *builder) evalFor(o *pb.Object, e *pb.Expr) value {
	if !b.followsBounds() {
		return b.eval(e)
	}
	t, outer := b.unit.Type(o.Type), b.takesBounds
	b.takesBounds = t.GetKind() == pb.Type_ARRAY && len(t.Bounds) == 0 || t.GetKind() == pb.Type_ACCESS
	v := b.eval(e)
	b.takesBounds = outer
	return v
}

// withBounds adds to v, the value of e, the bounds that a constraint gives it.
func (b *builder) withBounds(v value, e *pb.Expr) value {
	if !b.takesBounds {
		return v
	}
	t := b.unit.Type(e.Type)
	if t.GetKind() != pb.Type_ARRAY || e.Op == pb.Expr_SLICE {
		return v
	}
	v.bounds = b.graph.Union(v.bounds, b.quietly(func() pdg.Node { return b.constraintOf(e, t) }))
	return v
}

// quietly evaluates a constraint without counting what it reads as used. As in GNATprove, a Global
// need not name that. If it does not, the array stands for its bounds, and callers add them.
func (b *builder) quietly(constraint func() pdg.Node) pdg.Node {
	reads, calls, observed, takesBounds := len(b.reads), len(b.calls), len(b.observed), b.takesBounds
	b.takesBounds = false
	n := constraint()
	for _, read := range b.reads[reads:] {
		if v := read.part.owner; v.local || b.isGlobal(v.Id) {
			v.mentioned = true
		} else {
			n = 0
		}
	}
	b.reads, b.calls, b.observed, b.takesBounds = b.reads[:reads], b.calls[:calls], b.observed[:observed], takesBounds
	return n
}

func (b *builder) isGlobal(id string) bool {
	return b.subject.sub != nil && slices.ContainsFunc(b.unit.globals(b.subject.id, b.subject.scope), func(g effects.Global) bool { return g.ID == id })
}

// globalBounds returns the bounds of a constrained array that a callee has as a global.
func (b *builder) globalBounds(v *variable) pdg.Node {
	if !v.local || !b.followsBounds() || !slices.ContainsFunc(v.root.typ.GetBounds(), isDynamic) {
		return 0
	}
	return b.quietly(func() pdg.Node { return b.shape(ir.Named(pb.Expr_VAR, v.Id, v.Type)) })
}

func isDynamic(i *pb.Interval) bool {
	return i.Low.Op != pb.Expr_LITERAL || i.High.Op != pb.Expr_LITERAL
}

// constraintOf evaluates the bounds of an array, unless they are static or part of its value.
func (b *builder) constraintOf(e *pb.Expr, t *pb.Type) pdg.Node {
	if e.Op == pb.Expr_SLIDE {
		return b.evalAll(e.Args[1:])
	}
	if e.Op == pb.Expr_FIELD && len(t.Bounds) == 0 || slices.ContainsFunc(t.Bounds, isDynamic) {
		return b.shape(e)
	}
	return 0
}
