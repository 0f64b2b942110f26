package effects

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
)

// An implicit state, such as P'Initialized_State, names the hidden variables of
// one category (PKG-13, PKG-14 in docs/draft.md). It hides nothing: generated
// globals list its members, and only a unit that names it sees them as constituents.
// One with no known member stays a state, which stands for what may be there.

func isImplicit(o *pb.Object) bool { return o.GetImplicit() != pb.Object_DECLARED }

// category returns the implicit state that holds a hidden variable or state (R6).
func category(g *pb.GlobalObject) pb.Object_Implicit {
	switch v := g.Object.Volatility; {
	case v == nil && g.Initialized:
		return pb.Object_INITIALIZED
	case v == nil:
		return pb.Object_UNINITIALIZED
	case v.AsyncWriters && !v.AsyncReaders:
		return pb.Object_VOLATILE_INPUT
	case v.AsyncReaders && !v.AsyncWriters:
		return pb.Object_VOLATILE_OUTPUT
	}
	return pb.Object_VOLATILE_IN_OUT
}

// resolveImplicitStates finds the members of the implicit states that the target names.
func (s *solver) resolveImplicitStates() {
	members := map[string][]string{}
	for id := range s.named {
		if state := s.catalog.objects[id]; isImplicit(state.Object) {
			state = copyOf(state)
			members[id] = s.membersOf(state.Object)
			state.Object.Constituents, state.Object.Refined = members[id], len(members[id]) > 0
			state.Initialized = state.Object.Implicit != pb.Object_UNINITIALIZED
			s.catalog.objects[id] = state
		}
	}
	for state, list := range members {
		for _, id := range list {
			s.named[id] = true
		}
		for _, r := range s.routines {
			r.inside.replace(state, list)
			r.outside.replace(state, list)
		}
	}
}

func (s *solver) membersOf(state *pb.Object) []string {
	var members []string
	for id, g := range s.catalog.objects {
		at := path(g.Path)
		i := at.index(state.Scope.GetOwner())
		if i < 0 || at[i].Part == pb.Scope_VISIBLE || isPlain(g) || isImplicit(g.Object) || s.catalog.partOf[id] != "" {
			continue
		}
		// What a subprogram declares does not outlive its calls.
		lasts := g.Object.LibraryLevel || !slices.ContainsFunc(at[i:], func(scope *pb.Scope) bool {
			return s.routines[scope.Owner] == nil || !s.routines[scope.Owner].Package
		})
		if lasts && category(g) == state.Implicit {
			members = append(members, id)
		}
	}
	slices.Sort(members)
	return members
}

func (s uses) replace(state string, members []string) {
	if u, found := s[state]; found && len(members) > 0 {
		delete(s, state)
		for _, id := range members {
			s[id] |= u
		}
	}
}

// adoptImplicitStates makes the members of each implicit state its constituents.
// That of a nested package becomes a constituent of the one around it.
func (c *catalog) adoptImplicitStates(solved []*pb.GlobalObject) {
	var states []*pb.GlobalObject
	for _, g := range solved {
		if isImplicit(g.Object) && g.Object.Refined {
			states = append(states, g)
		}
	}
	slices.SortStableFunc(states, func(a, b *pb.GlobalObject) int { return cmp.Compare(len(b.Path), len(a.Path)) })
	for _, g := range states {
		c.objects[g.Object.Id] = g
		for _, id := range g.Object.Constituents {
			for c.partOf[id] != "" {
				id = c.partOf[id]
			}
			c.link(id, g.Object.Id)
		}
	}
}

// IsAlias reports whether a state is only a name for variables that are all known.
func (v *View) IsAlias(id string) bool {
	o := v.catalog.object(id)
	return isImplicit(o) && o.Refined
}
