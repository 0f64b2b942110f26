package effects

import (
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Slice returns the part of its target's effects that a unit uses. It tells
// nothing of other units' bodies but their contracts, so it seldom changes.
func Slice(effects *pb.Effects, skeleton *pb.Skeleton) *pb.EffectsSlice {
	slice := &pb.EffectsSlice{Unit: skeleton.Unit}
	own, named := map[string]bool{}, map[string]bool{}
	for _, g := range skeleton.Objects {
		own[g.Object.Id], named[g.Object.Id] = g.Object.Own, true
	}
	slice.Routines = sliceRoutines(effects, skeleton)
	for _, e := range slice.Routines {
		for _, g := range slices.Concat(e.Inside.GetUses(), e.Outside.GetUses()) {
			named[g.Id] = true
		}
	}
	for _, g := range skeleton.Objects {
		if isImplicit(g.Object) {
			for _, id := range findObject(effects, g.Object.Id).GetObject().GetConstituents() {
				named[id] = true
			}
		}
	}
	for _, id := range ir.SortedKeys(named) {
		for g := findObject(effects, id); g != nil; g = findObject(effects, g.Object.PartOf) {
			named[g.Object.Id] = true
		}
	}
	for _, id := range ir.SortedKeys(named) {
		if g := findObject(effects, id); g != nil {
			if o := g.Object; !own[id] && !isImplicit(o) && (o.Own || o.Refined || o.Constituents != nil) {
				g = copyOf(g)
				g.Object.Own, g.Object.Refined, g.Object.Constituents = false, false, nil
			}
			slice.Objects = append(slice.Objects, g)
		}
	}
	return slice
}

func sliceRoutines(effects *pb.Effects, skeleton *pb.Skeleton) []*pb.RoutineEffects {
	var list []*pb.RoutineEffects
	for _, r := range skeleton.Routines {
		i, found := slices.BinarySearchFunc(effects.Routines, r.Id, func(e *pb.RoutineEffects, id string) int {
			return strings.Compare(e.Id, id)
		})
		if !found || r.Package && !r.Own {
			continue
		}
		e := effects.Routines[i]
		if !r.Own {
			e = proto.CloneOf(e)
			e.Inside = nil
			if r.Declared != nil {
				e.Skipped = ""
			}
		}
		list = append(list, e)
	}
	hideForeignCycles(list, skeleton)
	return list
}

// foreignCycle stands for every cycle that no subprogram of the unit is on.
const foreignCycle = "%foreign"

// hideForeignCycles drops the names of such cycles. They make no difference to
// the unit, and can change with any edit.
func hideForeignCycles(list []*pb.RoutineEffects, skeleton *pb.Skeleton) {
	own, cycles, lemmaCycles := map[string]bool{}, map[string]bool{"": true}, map[string]bool{"": true}
	for _, r := range skeleton.Routines {
		own[r.Id] = r.Own
	}
	for _, e := range list {
		if own[e.Id] {
			cycles[e.ProofCycle], lemmaCycles[e.LemmaCycle] = true, true
		}
	}
	for _, e := range list {
		if !cycles[e.ProofCycle] {
			e.Recursion, e.ProofCycle = "", foreignCycle
		}
		if !lemmaCycles[e.LemmaCycle] {
			e.LemmaCycle = ""
		}
	}
}

func findObject(effects *pb.Effects, id string) *pb.GlobalObject {
	i, found := slices.BinarySearchFunc(effects.Objects, id, func(g *pb.GlobalObject, id string) int {
		return strings.Compare(g.Object.Id, id)
	})
	if !found {
		return nil
	}
	return effects.Objects[i]
}
