package effects

import (
	"slices"

	pb "sparkcheck/proto"
)

// generateInitializes decides which objects are initialized after elaboration,
// and restates each package's effects as its Initializes aspect (SPARK RM 7.1.5).
func (s *solver) generateInitializes() {
	promises := map[string]uses{}
	for id, r := range s.routines {
		if r.Package && r.Declared != nil {
			promises[id] = decode(r.Declared.Uses)
		}
	}
	members := map[string][]string{}
	initialized := map[string]bool{}
	for id := range s.mine {
		initialized[id] = s.isInitialized(id, promises)
		for _, p := range s.packagesAround(id) {
			members[p.Id] = append(members[p.Id], id)
		}
	}
	for id, is := range initialized {
		s.catalog.objects[id].Initialized = is
	}
	for _, id := range s.order {
		if r := s.routines[id]; r.Package {
			s.restate(r, members[id], promises)
		}
	}
}

// packagesAround returns the packages whose elaboration includes the declaration
// of id, innermost first.
func (s *solver) packagesAround(id string) []*routine {
	var list []*routine
	for _, scope := range slices.Backward(s.catalog.path(id)) {
		r := s.routines[scope.Owner]
		if r == nil || !r.Package {
			break
		}
		list = append(list, r)
		if r.LibraryUnit {
			break
		}
	}
	return list
}

// needsNoInitialization is true of what has a value whatever elaboration does.
func needsNoInitialization(g *pb.GlobalObject) bool {
	o := g.GetObject()
	return g.GetPredefined() || o.GetKind() == pb.Object_CONSTANT || isConstant(o) || o.GetImported() ||
		IsWrittenFromOutside(o)
}

// IsWrittenFromOutside reports whether asynchronous writers count as initializing
// something. As in GNATprove, a variable that other units can name still needs a value.
// The volatile states of the drafts never do (PKG-12 in docs/draft.md).
func IsWrittenFromOutside(o *pb.Object) bool {
	return o.GetStream() || o.GetVolatility().GetAsyncWriters() && (o.Kind == pb.Object_STATE || o.Scope.GetPart() == pb.Scope_BODY)
}

func (s *solver) isInitialized(id string, promises map[string]uses) bool {
	g := s.catalog.objects[id]
	switch {
	case g == nil:
		return false
	case !s.mine[id]:
		return g.Initialized
	case needsNoInitialization(g):
		return true
	}
	around := s.packagesAround(id)
	for _, p := range slices.Backward(around) {
		if promised := promises[p.Id]; promised != nil && s.canPromise(p, id) {
			return s.isPromised(id, promises)
		}
	}
	if s.isPromised(id, promises) || slices.ContainsFunc(around, func(p *routine) bool { return p.inside[id].has(whole) }) {
		return true
	}
	if g.Object.Refined {
		return !slices.ContainsFunc(s.catalog.parts[id], func(part string) bool { return !s.isInitialized(part, promises) })
	}
	// What an unsupported elaboration does is not known, and that is reported.
	return slices.ContainsFunc(around, func(p *routine) bool { return p.skipped != "" }) ||
		g.Object.Initialized && (!g.Object.Own || len(around) > 0)
}

// canPromise reports whether the Initializes of p could name id.
func (s *solver) canPromise(p *routine, id string) bool {
	inner := s.catalog.path(id)
	return path{}.sees(inner[inner.index(p.Id):])
}

// isPromised reports whether some Initializes names id or a state around it.
func (s *solver) isPromised(id string, promises map[string]uses) bool {
	for ; id != ""; id = s.catalog.partOf[id] {
		if slices.ContainsFunc(s.packagesAround(id), func(p *routine) bool { return promises[p.Id][id].has(whole) }) {
			return true
		}
	}
	return false
}

// restate keeps, of a package's own objects, just those that it initializes.
func (s *solver) restate(p *routine, members []string, promises map[string]uses) {
	own := map[string]bool{}
	for _, id := range members {
		own[id] = true
	}
	initializes := func(id string) bool {
		if !own[id] {
			return s.isInitialized(id, promises)
		}
		return p.inside[id].has(whole) || needsNoInitialization(s.catalog.objects[id])
	}
	inside := uses{}
	for id, u := range p.inside {
		if !own[id] {
			inside[id] = u
		}
	}
	outside := s.catalog.liftAll(inside, p.Path)
	for _, id := range members {
		if !isPlain(s.catalog.objects[id]) && s.catalog.covered(id, initializes) {
			inside[id] = overwritten
			if s.catalog.lift(id, p.Path) == id {
				outside[id] = overwritten
			}
		}
	}
	p.inside, p.outside = inside, outside
}
