package program

import (
	"cmp"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/ir"
)

// manyTasks stands for the number of tasks in an array whose length is not static.
const manyTasks = 1 << 20

// addTasking records the unit's task bodies and protected operations, and its
// task and protected objects.
func (s *summarizer) addTasking() {
	for _, sub := range s.unit.Subprograms {
		t := s.unit.Type(sub.ConcurrentType)
		if !sub.Own || t == nil {
			continue
		}
		thread := t.Concurrency == pb.Type_TASK || slices.Contains(t.Handlers, sub.Id)
		a := s.activity(sub, thread)
		a.Type, a.Priority, a.Thread = cmp.Or(t.Base, t.Id), effects.PrioritiesOf(s.unit, t), thread
		s.Activities = append(s.Activities, a)
	}
	for _, o := range s.unit.Objects {
		if o.Own && (o.Kind == pb.Object_VARIABLE || o.Kind == pb.Object_CONSTANT) {
			s.addInstances(s.unit.Type(o.Type), func() string { return s.view.Display(o.Id) }, o.Place, 1)
		}
	}
}

// activity describes a subprogram. One that "starts" needs its inputs from elaboration.
func (s *summarizer) activity(sub *pb.Subprogram, starts bool) *pb.FlowSummary_Activity {
	a := &pb.FlowSummary_Activity{
		Name: s.subprogramName(sub.Id), Place: sub.Place, Checked: sub.Body.GetStatus() == pb.Code_CHECKED,
		Synchronizations: s.view.Tasking(sub.Id).GetSynchronizations(),
	}
	globals := s.view.Globals(sub.Id, ir.Inside(sub.Id))
	for _, g := range globals {
		if access := s.access(g.ID); access != nil {
			a.Unsynchronized = append(a.Unsynchronized, access)
		}
	}
	if starts && a.Checked {
		a.Inputs = s.uninitializedInputs(sub, globals)
	}
	return a
}

// access describes the use of a global, or is nil if tasks may share that.
func (s *summarizer) access(id string) *pb.FlowSummary_Activity_Access {
	if s.view.IsSynchronized(id) {
		return nil
	}
	access := &pb.FlowSummary_Activity_Access{Object: s.object(id, nil)}
	for state := s.view.PartOf(id); state != ""; state = s.view.PartOf(state) {
		access.States = append(access.States, state)
	}
	return access
}

// uninitializedInputs returns the globals whose value on entry is needed, though no package gives them one.
func (s *summarizer) uninitializedInputs(sub *pb.Subprogram, globals []effects.Global) []*reference {
	globals = slices.DeleteFunc(slices.Clone(globals), func(g effects.Global) bool { return !g.Mode.Reads() || s.view.Initialized(g.ID) })
	if len(globals) == 0 {
		return nil
	}
	_, declared := s.view.Declared(sub.Id)
	reads := flow.EntryReads(s.unit, s.view, sub)
	var inputs []*reference
	for _, g := range globals {
		place := reads[g.ID]
		for _, part := range s.view.Overlapping(g.ID) {
			place = cmp.Or(place, reads[part])
		}
		if place != nil || reads == nil || declared && !s.view.Object(g.ID).RelaxedInitialization {
			inputs = append(inputs, s.object(g.ID, cmp.Or(place, sub.Place)))
		}
	}
	return inputs
}

// addInstances records the tasks and protected objects in so many objects of a type.
func (s *summarizer) addInstances(t *pb.Type, name func() string, place *pb.Place, count int64) {
	switch {
	case !s.holdsInstances(t):
	case t.Concurrency != pb.Type_SEQUENTIAL:
		s.Instances = append(s.Instances, &pb.FlowSummary_Instance{
			Type: cmp.Or(t.Base, t.Id), Name: name(), Place: place, Count: count, Priority: effects.PrioritiesOf(s.unit, t),
		})
	case t.Kind == pb.Type_ARRAY:
		s.addInstances(s.unit.Type(t.Element), name, place, min(count*s.length(t), manyTasks))
	default:
		for _, f := range t.Fields {
			s.addInstances(s.unit.Type(f.Type), func() string { return name() + "." + f.Name }, place, count)
		}
	}
}

func (s *summarizer) holdsInstances(t *pb.Type) bool {
	holds, known := s.concurrent[t]
	if known || t == nil {
		return holds
	}
	holds = t.Concurrency == pb.Type_TASK || t.Concurrency == pb.Type_PROTECTED ||
		t.Kind == pb.Type_ARRAY && s.holdsInstances(s.unit.Type(t.Element)) ||
		slices.ContainsFunc(t.Fields, func(f *pb.Field) bool { return s.holdsInstances(s.unit.Type(f.Type)) })
	s.concurrent[t] = holds
	return holds
}

// length bounds the number of an array's elements.
func (s *summarizer) length(t *pb.Type) int64 {
	if len(t.Bounds) == 0 {
		return manyTasks
	}
	count := int64(1)
	for _, b := range t.Bounds {
		count = min(count*max(effects.Bounds(s.unit, b.High).High-effects.Bounds(s.unit, b.Low).Low+1, 0), manyTasks)
	}
	return count
}
