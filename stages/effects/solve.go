package effects

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/graph"
	"sparkcheck/stages/ir"
)

// Solve returns the effects of a target, given the skeletons of its units and the
// effects of all the targets that it depends on, directly or not.
func Solve(skeletons []*pb.Skeleton, dependencies []*pb.Effects) *pb.Effects {
	s := newSolver(skeletons, dependencies)
	s.findCycles()
	s.generateTermination()
	s.findIndirectCalls()
	s.generateTasking()
	s.generateGlobals()
	s.findVariableInputs()
	s.dropPlainConstants()
	s.generateInitializes()
	s.resolveImplicitStates()
	return s.effects()
}

// routine is a subprogram or an elaboration, and what is known of it so far.
type routine struct {
	*pb.RoutineSkeleton
	inside, outside       uses
	skipped               string
	termination           pb.Termination
	recursion, proofCycle string
	lemmaCycle            string
	tasking               *pb.Tasking
	callsIndirectly       bool
	foreign               bool // solved with another target
}

type solver struct {
	catalog  *catalog
	routines map[string]*routine
	order    []string        // the routines that this target solves
	mine     map[string]bool // the objects that this target solves
	named    map[string]bool // the objects that its skeletons carry
}

func newSolver(skeletons []*pb.Skeleton, dependencies []*pb.Effects) *solver {
	s := &solver{catalog: newCatalog(), routines: map[string]*routine{}, mine: map[string]bool{}, named: map[string]bool{}}
	skeletons = slices.SortedFunc(slices.Values(skeletons), func(a, b *pb.Skeleton) int { return strings.Compare(a.Unit, b.Unit) })
	for _, d := range dependencies {
		for _, g := range d.Objects {
			s.catalog.add(g)
		}
	}
	for _, skeleton := range skeletons {
		s.addUnit(skeleton)
	}
	for _, d := range dependencies {
		for _, e := range d.Routines {
			if r := s.routines[e.Id]; r != nil && !r.Own {
				r.outside, r.skipped, r.termination, r.foreign = decode(e.Outside.GetUses()), e.Skipped, e.Termination, true
				r.tasking, r.callsIndirectly = e.Tasking, e.CallsIndirectly
			}
		}
	}
	s.order = slices.DeleteFunc(ir.SortedKeys(s.routines), func(id string) bool { return s.routines[id].foreign })
	return s
}

func (s *solver) addUnit(skeleton *pb.Skeleton) {
	for _, g := range skeleton.Objects {
		if old := s.catalog.object(g.Object.Id); old == nil || g.Object.Own && !old.Own {
			g = copyOf(g)
			s.mine[g.Object.Id] = true
		}
		s.catalog.add(g)
		s.named[g.Object.Id] = true
	}
	for _, r := range skeleton.Routines {
		if old := s.routines[r.Id]; old != nil && (old.Own || !r.Own) {
			continue
		}
		added := &routine{RoutineSkeleton: r, inside: uses{}, outside: uses{}}
		switch {
		case r.Own && skeleton.Illegal, r.Status == pb.Code_ELSEWHERE:
			added.skipped = fmt.Sprintf("the unit of %q has errors or was not analysed", r.Name)
		case r.Unsupported != "":
			added.skipped = fmt.Sprintf("%q has an unsupported construct (%s)", r.Name, r.Unsupported)
		}
		s.routines[r.Id] = added
	}
}

// calls returns the successor function of the graph of calls of at least this kind.
func (s *solver) calls(least pb.RoutineSkeleton_Callee_Kind) func(string) []string {
	return func(id string) []string {
		var list []string
		for _, c := range s.routines[id].Callees {
			if callee := s.routines[c.Id]; c.Kind >= least && callee != nil && !callee.foreign {
				list = append(list, c.Id)
			}
		}
		return list
	}
}

func (s *solver) findCycles() {
	mark := func(successors func(string) []string, set func(*routine, string)) {
		for _, component := range graph.Components(s.order, successors) {
			if graph.Cyclic(component, successors) {
				name := slices.Min(component)
				for _, id := range component {
					set(s.routines[id], name)
				}
			}
		}
	}
	// Dispatching and indirect calls have termination rules of their own.
	direct := func(id string) []string {
		if r := s.routines[id]; r.Indirect || r.Dispatches != "" {
			return nil
		}
		return s.calls(pb.RoutineSkeleton_Callee_CONTRACTED)(id)
	}
	mark(direct, func(r *routine, name string) { r.recursion = name })
	mark(s.calls(pb.RoutineSkeleton_Callee_MENTIONED), func(r *routine, name string) { r.proofCycle = name })
	if slices.ContainsFunc(s.order, func(id string) bool { return len(s.routines[id].Lemmas) > 0 }) {
		mark(s.restsOn, func(r *routine, name string) { r.lemmaCycle = name })
	}
}

// restsOn returns what a routine mentions, and the lemmas that come with any mention of it.
func (s *solver) restsOn(id string) []string {
	lemmas := slices.DeleteFunc(slices.Clone(s.routines[id].Lemmas), func(lemma string) bool { return s.routines[lemma] == nil })
	return append(lemmas, s.calls(pb.RoutineSkeleton_Callee_MENTIONED)(id)...)
}

// bottomUp applies update to callees before their callers, and repeats it within
// a cycle until it reports no change.
func (s *solver) bottomUp(callees func(string) []string, update func(*routine) bool) {
	for _, component := range graph.Components(s.order, callees) {
		for changed := true; changed; {
			changed = false
			for _, id := range slices.Backward(component) {
				changed = update(s.routines[id]) && len(component) > 1 || changed
			}
		}
	}
}

func (s *solver) findIndirectCalls() {
	s.bottomUp(s.calls(pb.RoutineSkeleton_Callee_CONTRACTED), func(r *routine) bool {
		old := r.callsIndirectly
		r.callsIndirectly = r.Indirect || slices.ContainsFunc(r.Callees, func(c *pb.RoutineSkeleton_Callee) bool {
			return c.Kind != pb.RoutineSkeleton_Callee_MENTIONED && s.routines[c.Id] != nil && s.routines[c.Id].callsIndirectly
		})
		return r.callsIndirectly != old
	})
}

func (s *solver) generateTermination() {
	s.bottomUp(s.calls(pb.RoutineSkeleton_Callee_CONTRACTED), func(r *routine) bool {
		old := r.termination
		r.termination = s.terminationOf(r)
		return r.termination != old
	})
}

func (s *solver) terminationOf(r *routine) pb.Termination {
	switch {
	case r.Termination != pb.Termination_TERMINATION_UNSPECIFIED:
		return r.Termination
	case r.Status == pb.Code_ABSENT:
		return pb.Termination_TERMINATES
	case r.Status == pb.Code_OUTSIDE, r.UnboundedLoop, r.recursion != "" && !r.Variant:
		return pb.Termination_MAY_NOT_TERMINATE
	}
	result := pb.Termination_TERMINATES
	if r.skipped != "" {
		result = pb.Termination_TERMINATION_UNKNOWN
	}
	for _, c := range r.Callees {
		if callee := s.routines[c.Id]; callee != nil && c.Kind != pb.RoutineSkeleton_Callee_MENTIONED {
			if callee.Dispatches != "" {
				return pb.Termination_MAY_NOT_TERMINATE
			}
			switch callee.termination {
			case pb.Termination_MAY_NOT_TERMINATE, pb.Termination_TERMINATES_CONDITIONALLY:
				return pb.Termination_MAY_NOT_TERMINATE
			case pb.Termination_TERMINATION_UNKNOWN:
				result = pb.Termination_TERMINATION_UNKNOWN
			}
		}
	}
	return result
}

func (s *solver) generateGlobals() {
	s.bottomUp(s.calls(pb.RoutineSkeleton_Callee_ASSERTED), func(r *routine) bool {
		before, wasSkipped := r.inside, r.skipped
		r.inside = decode(r.Uses)
		for id, u := range before {
			r.inside[id] |= u
		}
		for _, c := range r.Callees {
			if callee := s.routines[c.Id]; callee != nil && callee != r && c.Kind >= pb.RoutineSkeleton_Callee_ASSERTED {
				s.addCall(r, callee, c.Kind)
			}
		}
		for _, id := range r.Belongings {
			delete(r.inside, id)
		}
		r.outside = s.catalog.liftAll(r.inside, r.Path)
		return !maps.Equal(before, r.inside) || r.skipped != wasSkipped
	})
}

func (s *solver) addCall(r, callee *routine, kind pb.RoutineSkeleton_Callee_Kind) {
	globals, known := callee.seenFrom(r.BodyPath)
	if !known && r.skipped == "" {
		r.skipped = callee.skipped
	}
	for id, u := range s.catalog.seenFrom(globals, r.BodyPath) {
		if r.Package || !s.catalog.path(id).within(r.Id) {
			r.inside[id] |= u.through(kind)
		}
	}
}

// seenFrom returns the globals of r that bind a caller, and whether they are known.
func (r *routine) seenFrom(from path) (uses, bool) {
	switch {
	case r.skipped == "" && from.seesBody(r.BodyPath) && (r.Declared == nil || r.GenerateRefined):
		return r.inside, true
	case r.Declared != nil:
		return decode(r.Declared.Uses), true
	}
	return r.outside, r.skipped == ""
}

// findVariableInputs decides which constants have variable inputs (SPARK RM
// 3.3.1): those whose value can be traced to anything but a plain constant.
func (s *solver) findVariableInputs() {
	readers := map[string][]string{}
	var varying []string
	for id, g := range s.catalog.objects {
		inputs, known := s.inputsOf(g)
		for _, input := range inputs {
			readers[input] = append(readers[input], id)
			known = known && s.catalog.objects[input] != nil
		}
		if !isConstant(g.Object) || g.VariableInputs || !known {
			varying = append(varying, id)
		}
	}
	for len(varying) > 0 {
		id := varying[len(varying)-1]
		varying = append(varying[:len(varying)-1], readers[id]...)
		delete(readers, id)
		if g := s.catalog.objects[id]; s.mine[id] && isConstant(g.Object) {
			g.VariableInputs = true
		}
	}
}

func (s *solver) inputsOf(g *pb.GlobalObject) (inputs []string, known bool) {
	inputs = slices.Clone(g.Reads)
	for _, id := range g.Calls {
		callee := s.routines[id]
		if callee == nil {
			return nil, false
		}
		globals, known := callee.seenFrom(g.Path)
		if !known {
			return nil, false
		}
		for input, u := range globals {
			if u.mode() != ProofIn {
				inputs = append(inputs, input)
			}
		}
	}
	return inputs, true
}

// isPlain reports whether g is never a global: a constant without variable
// inputs, or something that lowering made.
func isPlain(g *pb.GlobalObject) bool {
	return g != nil && (g.Object.Kind == pb.Object_TEMPORARY || isConstant(g.Object) && !g.VariableInputs)
}

func (s *solver) dropPlainConstants() {
	for _, id := range s.order {
		r := s.routines[id]
		maps.DeleteFunc(r.inside, func(id string, _ use) bool { return isPlain(s.catalog.objects[id]) })
		r.outside = s.catalog.liftAll(r.inside, r.Path)
	}
}

// effects gives all that the target's units declare or use, so that a slice can be
// cut from it alone.
func (s *solver) effects() *pb.Effects {
	result := &pb.Effects{}
	objects := maps.Clone(s.named)
	for _, id := range ir.SortedKeys(s.routines) {
		r := s.routines[id]
		e := &pb.RoutineEffects{
			Id: id, Skipped: r.skipped, Termination: r.termination, Recursion: r.recursion, ProofCycle: r.proofCycle, LemmaCycle: r.lemmaCycle,
			Tasking: r.tasking, CallsIndirectly: r.callsIndirectly,
		}
		if r.skipped == "" && r.Own {
			e.Inside = r.inside.encode()
		}
		if r.skipped == "" && r.Declared == nil {
			e.Outside = r.outside.encode()
		}
		for _, g := range slices.Concat(e.Inside.GetUses(), e.Outside.GetUses()) {
			objects[g.Id] = true
		}
		result.Routines = append(result.Routines, e)
	}
	for _, id := range ir.SortedKeys(s.catalog.withStates(objects)) {
		if g := s.catalog.objects[id]; g != nil {
			g = copyOf(g)
			g.Reads, g.Calls, g.Object.PartOf = nil, nil, s.catalog.partOf[id]
			result.Objects = append(result.Objects, g)
		}
	}
	return result
}
