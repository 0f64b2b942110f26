package proof

import (
	"slices"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// withGlobalInvariants adds the type invariants of global variables to the
// contracts of the subprograms that use them (SPARK RM 7.3.2(7)).
// Lowering cannot, since it does not know the generated Globals.
func withGlobalInvariants(unit *pb.Unit, slice *pb.EffectsSlice) *pb.Unit {
	if !slices.ContainsFunc(unit.Objects, func(o *pb.Object) bool { return len(o.Invariants) > 0 }) {
		return unit
	}
	unit = proto.CloneOf(unit)
	index := ir.Index(unit)
	view := effects.NewView(index, slice)
	added := map[*pb.Subprogram]*pb.Subprogram{}
	for _, s := range unit.Subprograms {
		added[s] = &pb.Subprogram{}
		for _, global := range view.Globals(s.Id, ir.Inside(unit.Root)) {
			for _, invariant := range index.Object(global.ID).GetInvariants() {
				holds := &pb.Condition{Rule: rules.InvariantCheck, Expr: invariant.Holds, Place: s.Place}
				if global.Mode != effects.Output {
					added[s].Requires = append(added[s].Requires, holds)
				}
				if global.Mode == effects.Output || global.Mode == effects.InOut {
					added[s].Ensures = append(added[s].Ensures, holds)
				}
			}
		}
	}
	for s, conditions := range added {
		s.Requires, s.Ensures = append(conditions.Requires, s.Requires...), append(s.Ensures, conditions.Ensures...)
		for _, holds := range conditions.Ensures {
			ir.EnsureOnRaise(s, holds)
		}
	}
	return unit
}
