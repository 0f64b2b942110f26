package effects

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Skeleton returns what each body of a unit reads, writes and calls.
func Skeleton(unit *pb.Unit) *pb.Skeleton {
	indexed := ir.Index(unit)
	u := newUnitFacts(indexed, catalogOf(indexed))
	skeleton := &pb.Skeleton{Unit: unit.Name, Illegal: unit.Illegal}
	for _, sub := range unit.Subprograms {
		skeleton.Routines = append(skeleton.Routines, u.subprogram(sub))
	}
	for _, p := range unit.Packages {
		skeleton.Routines = append(skeleton.Routines, u.elaboration(p))
	}
	slices.SortFunc(skeleton.Routines, func(a, b *pb.RoutineSkeleton) int { return cmp.Compare(a.Id, b.Id) })
	skeleton.Objects = u.possibleGlobals(skeleton.Routines)
	return skeleton
}

// unitFacts is what the walks over one unit's bodies share.
type unitFacts struct {
	*ir.Unit
	catalog    *catalog
	leaves     map[string][]string // by type
	predicates map[string][]string // by type: the functions that its predicates call
	values     map[string]*pb.Expr // by constant: the value in its declaration
}

func newUnitFacts(u *ir.Unit, c *catalog) *unitFacts {
	return &unitFacts{
		Unit: u, catalog: c,
		leaves: map[string][]string{}, predicates: map[string][]string{}, values: map[string]*pb.Expr{},
	}
}

func (u *unitFacts) subprogram(sub *pb.Subprogram) *pb.RoutineSkeleton {
	r := &pb.RoutineSkeleton{
		Id: sub.Id, Name: sub.Name, Own: sub.Own, Path: pathOf(u.Unit, sub.Scope), Status: sub.Body.GetStatus(),
		Declared: declaredUses(u.Unit, sub).encode(), Termination: declaredTermination(sub), Variant: len(sub.Variants) > 0,
		Tasking: normalized(ownTasking(sub)), Dispatches: sub.Dispatches, Overrides: sub.Overrides, Indirect: sub.Indirect, Lemmas: sub.Lemmas,
	}
	if sub.Imported || sub.Predefined && !sub.Own {
		r.Status = pb.Code_ABSENT
	}
	if !sub.Own {
		return r
	}
	r.Refined, r.GenerateRefined = refinedUses(sub).encode(), generatesRefined(u.Unit, u.catalog, sub)
	r.Belongings = u.catalog.belongings(sub)
	w := u.walk(sub.Id, sub.Id)
	w.unsupported = sub.Unsupported
	w.subprogram(sub)
	w.finish(r)
	return r
}

func (u *unitFacts) elaboration(p *pb.Package) *pb.RoutineSkeleton {
	r := &pb.RoutineSkeleton{
		Id: p.Id, Name: p.Name, Own: p.Own, Package: true, Path: pathOf(u.Unit, p.Scope),
		Declared: dependsUses(p.Initializes).encode(), Status: pb.Code_ABSENT, LibraryUnit: p.Id == u.Root,
	}
	if p.Own {
		r.Status = pb.Code_CHECKED
		w := u.walk(p.Id, "")
		w.half(p, false)
		w.half(p, true)
		w.finish(r)
	}
	return r
}

// possibleGlobals leaves out the local variables that no other routine names.
func (u *unitFacts) possibleGlobals(routines []*pb.RoutineSkeleton) []*pb.GlobalObject {
	named := map[string]bool{}
	for _, r := range routines {
		for _, g := range slices.Concat(r.Uses, r.Declared.GetUses(), r.Refined.GetUses()) {
			named[g.Id] = true
		}
	}
	var list []*pb.GlobalObject
	for _, o := range u.Objects {
		if named[o.Id] || isConstant(o) || u.Package(o.Scope.GetOwner()) != nil {
			g := describe(u.Unit, o, u.catalog.path(o.Id))
			if isConstant(o) {
				u.constantInputs(o, g)
			}
			list = append(list, g)
		}
	}
	return list
}

// constantInputs records what a constant's value is computed from.
func (u *unitFacts) constantInputs(o *pb.Object, g *pb.GlobalObject) {
	value := cmp.Or(u.values[o.Id], o.Definition)
	g.VariableInputs = o.Imported || value == nil && o.Kind == pb.Object_TEMPORARY
	if value == nil || value.Op == pb.Expr_LITERAL {
		return
	}
	w := u.walkAt(g.Path, "")
	w.expr(value)
	if t := u.Type(o.Type); t.GetKind() == pb.Type_ARRAY && len(t.Bounds) == 0 {
		w.constraints(value)
	}
	g.Reads = ir.SortedKeys(w.uses)
	for _, id := range ir.SortedKeys(w.callees) {
		if w.callees[id] == pb.RoutineSkeleton_Callee_POSSIBLE {
			g.Calls = append(g.Calls, id)
		}
		// Two calls of these can differ, whatever their globals are.
		if callee := u.Subprogram(id); w.callees[id] != pb.RoutineSkeleton_Callee_MENTIONED && (callee.GetVolatileFunction() || callee.GetSideEffects()) {
			g.VariableInputs = true
		}
	}
	g.VariableInputs = g.VariableInputs || w.unsupported != ""
}
