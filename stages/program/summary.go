// Package program checks what no unit can be checked for alone: that the units
// can be elaborated, and that every order of doing so is safe. It reads only
// the units' summaries.
package program

import (
	"cmp"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
)

type reference = pb.FlowSummary_Reference

// Summarize returns what the program stage needs to know of a unit.
func Summarize(unit *ir.Unit, view *effects.View) *pb.FlowSummary {
	s := &summarizer{unit: unit, view: view, bodies: map[string]*pb.FlowSummary_Body{}, concurrent: map[*pb.Type]bool{}, FlowSummary: &pb.FlowSummary{
		Unit: unit.Name, Name: cmp.Or(unit.DisplayName, unit.Name), Parent: unit.Parent, Place: unit.Place,
		HasBody: unit.HasBody, NeedsBody: unit.NeedsBody, Illegal: unit.Illegal, LongestQueue: unit.LongestQueue,
		Pure: unit.Pure, Preelaborate: unit.Preelaborate || unit.Pure, ElaborateBody: unit.ElaborateBody,
		Withs: slices.DeleteFunc(slices.Clone(unit.Withs), (*pb.With).GetPredefined),
	}}
	if unit.HasSpec {
		s.Spec = &pb.FlowSummary_Half{}
	}
	if unit.HasBody || unit.NeedsBody {
		s.Body = &pb.FlowSummary_Half{}
	}
	for _, sub := range unit.Subprograms {
		s.addBody(sub)
	}
	outermost := s.addSubprogramInstances()
	if p := unit.Package(unit.Root); p != nil {
		s.addPackage(p)
	} else if sub := unit.Subprogram(unit.Root); sub != nil {
		s.addSubprogram(sub)
	}
	for _, instance := range outermost {
		h := cmp.Or(s.Body, s.Spec)
		if inSpec(instance.Place) {
			h = cmp.Or(s.Spec, s.Body)
		}
		h.Instances = append(h.Instances, instance)
	}
	s.addParts()
	s.addTasking()
	return s.FlowSummary
}

type summarizer struct {
	*pb.FlowSummary
	unit   *ir.Unit
	view   *effects.View
	bodies map[string]*pb.FlowSummary_Body
	// Whether each type has a task or protected part.
	concurrent map[*pb.Type]bool
}

// addParts records how states are made of parts in other units.
func (s *summarizer) addParts() {
	for _, o := range s.unit.Objects {
		if o.Own && o.Refined {
			s.Refinements = append(s.Refinements, &pb.FlowSummary_Part{Object: s.object(o.Id, o.Place), Constituents: o.Constituents})
		}
		if state := s.unit.Object(o.PartOf); o.Own && state.GetKind() == pb.Object_STATE && !state.Own {
			s.Parts = append(s.Parts, &pb.FlowSummary_Part{Object: s.object(o.Id, o.Place), State: state.Id})
		}
	}
}

func (s *summarizer) addBody(sub *pb.Subprogram) {
	if choice := s.choiceOf(sub); choice != "" {
		s.bodies[sub.Id] = &pb.FlowSummary_Body{Id: sub.Id, Name: sub.Name, Choice: choice}
		s.Bodies = append(s.Bodies, s.bodies[sub.Id])
		return
	}
	absent := sub.Body.GetStatus() == pb.Code_ABSENT
	if !sub.Own || sub.Imported || sub.Synthetic && len(sub.Overrides) == 0 || absent && (sub.Predefined || s.unit.HasBody || !s.unit.NeedsBody) {
		return
	}
	trace := s.view.TraceCalls(sub)
	body := &pb.FlowSummary_Body{
		Id: sub.Id, Name: s.subprogramName(sub.Id), InSpec: !absent && inSpec(sub.Body.GetPlace()),
		Calls: slices.DeleteFunc(trace.Calls, s.isPredefined), ChosenBy: sub.Overrides,
	}
	s.addDesignations(trace)
	for _, instance := range s.instances(trace) {
		body.Instances = append(body.Instances, instance.Id)
	}
	s.bodies[sub.Id] = body
	s.Bodies = append(s.Bodies, body)
}

// choiceOf names the set of subprograms that a stand-in can run: an operation and
// its overridings, or what is designated and has a like profile.
func (s *summarizer) choiceOf(sub *pb.Subprogram) string {
	if sub.Indirect {
		return s.profile(sub.Params[:len(sub.Params)-1], sub.Result)
	}
	return sub.Dispatches
}

func (s *summarizer) profile(params []string, result string) string {
	text := "access"
	for _, id := range append(slices.Clip(params), result) {
		text += " " + s.unit.Type(s.unit.Object(id).GetType()).GetKind().String()
	}
	return text
}

func (s *summarizer) addDesignations(trace effects.Trace) {
	for _, id := range trace.Designated {
		sub := s.unit.Subprogram(id)
		s.Designations = append(s.Designations, &pb.FlowSummary_Designation{Id: id, Choice: s.profile(sub.GetParams(), sub.GetResult())})
	}
}

// addSubprogramInstances gives each instance of a generic subprogram to the body
// that holds it, and returns those that no subprogram holds.
func (s *summarizer) addSubprogramInstances() (outermost []*reference) {
	for _, sub := range s.unit.Subprograms {
		if !sub.Own || sub.GenericUnit == "" || sub.GenericUnit == s.Unit {
			continue
		}
		scope := sub.Scope
		for scope.GetOwner() != "" && s.bodies[scope.Owner] == nil {
			scope = s.unit.Enclosing(scope)
		}
		if holder := s.bodies[scope.GetOwner()]; holder != nil {
			holder.Instances = append(holder.Instances, sub.GenericUnit)
		} else {
			outermost = append(outermost, &reference{Id: sub.GenericUnit, Place: origin(sub.Place)})
		}
	}
	return outermost
}

// origin returns a place, or the outermost instantiation that it comes from.
func origin(place *pb.Place) *pb.Place {
	for place.GetInstance() != nil {
		place = place.Instance
	}
	return place
}

func inSpec(place *pb.Place) bool { return strings.HasSuffix(origin(place).GetUnit(), "%s") }

func (s *summarizer) isPredefined(id string) bool {
	sub := s.unit.Subprogram(id)
	return sub.GetPredefined() && !sub.Own
}

func (s *summarizer) subprogramName(id string) string {
	if sub := s.unit.Subprogram(id); sub != nil {
		return effects.Qualified(s.unit, sub.Scope, sub.Name)
	}
	return id
}

func (s *summarizer) instances(trace effects.Trace) []*reference {
	var list []*reference
	for _, id := range trace.Packages {
		if generic := s.unit.Package(id).GenericUnit; generic != "" && generic != s.Unit {
			list = append(list, &reference{Id: generic, Place: origin(trace.First[id])})
		}
	}
	return list
}

func (s *summarizer) addSubprogram(sub *pb.Subprogram) {
	s.Name = s.subprogramName(sub.Id)
	if p := s.unit.Package(ir.ActualsOf(sub.Id)); p != nil {
		s.Spec = s.half(p.Spec, s.view.TraceElaboration(p, false), false)
	} else if s.Spec != nil {
		s.Spec.Checked = sub.Checked
	}
	s.Subprogram = len(sub.Params) == 0
	s.Procedure = s.Subprogram && sub.Result == ""
	if s.Subprogram {
		s.Main = s.activity(sub, true)
		s.Main.Thread, s.Main.Priority = true, &pb.Priorities{Low: defaultPriority, High: defaultPriority}
		if sub.Priority != nil {
			s.Main.Priority = effects.Bounds(s.unit, sub.Priority)
		}
	}
}

// defaultPriority is System.Default_Priority on the target.
const defaultPriority = 48

func (s *summarizer) object(id string, place *pb.Place) *reference {
	return &reference{Id: id, Name: s.view.Display(id), Place: place, Uninitialized: !s.view.Initialized(id)}
}

func (s *summarizer) addPackage(p *pb.Package) {
	s.Name = effects.Qualified(s.unit, p.Scope, p.Name)
	spec, body := s.view.TraceElaboration(p, false), s.view.TraceElaboration(p, true)
	s.Spec = s.half(p.Spec, spec, false)
	if p.GenericUnit != "" {
		s.Spec.Instances = append(s.Spec.Instances, &reference{Id: p.GenericUnit, Place: origin(p.Place)})
	}
	last := s.half(p.Body, body, true)
	if s.Body == nil {
		// The body of an instance is elaborated with its declaration.
		s.Spec.Calls, s.Spec.Instances = append(s.Spec.Calls, last.Calls...), append(s.Spec.Instances, last.Instances...)
		s.Spec.Reads, s.Spec.Writes = append(s.Spec.Reads, last.Reads...), append(s.Spec.Writes, last.Writes...)
		s.Spec.Synchronizations = append(s.Spec.Synchronizations, last.Synchronizations...)
	} else {
		s.Body = last
		s.addInitialized(spec)
	}
	s.addPromises(p)
	s.addForeignOutputs(p)
	s.addReserved(body)
	s.addUnplaced(p)
}

func (s *summarizer) half(code *pb.Code, trace effects.Trace, body bool) *pb.FlowSummary_Half {
	h := &pb.FlowSummary_Half{
		Checked: code.GetStatus() == pb.Code_CHECKED, Instances: s.instances(trace), Synchronizations: trace.Tasking.GetSynchronizations(),
	}
	s.addDesignations(trace)
	seen := map[string]bool{}
	for _, id := range trace.Calls {
		s.follow(h, id, trace.First[id], body, seen)
	}
	for _, g := range trace.Globals {
		if o := s.view.Object(g.ID); o.Own || o.Kind == pb.Object_CONSTANT {
			continue
		}
		if g.Mode.Reads() {
			h.Reads = append(h.Reads, s.object(g.ID, trace.First[g.ID]))
		}
		if g.Mode.Writes() {
			h.Writes = append(h.Writes, s.object(g.ID, trace.First[g.ID]))
		}
	}
	return h
}

// follow records the calls that leave one half of the unit. Within a half, the
// order of bodies and calls is a matter of legality (SPARK RM 7.7(3)).
func (s *summarizer) follow(h *pb.FlowSummary_Half, id string, place *pb.Place, inBody bool, seen map[string]bool) {
	if seen[id] || s.isPredefined(id) {
		return
	}
	seen[id] = true
	body := s.bodies[id]
	if body == nil || body.Choice != "" || !inBody && !body.InSpec {
		h.Calls = append(h.Calls, &reference{Id: id, Name: s.subprogramName(id), Place: place})
		return
	}
	for _, callee := range body.Calls {
		s.follow(h, callee, place, inBody, seen)
	}
	for _, generic := range body.Instances {
		h.Instances = append(h.Instances, &reference{Id: generic, Place: place})
	}
}

func (s *summarizer) addInitialized(spec effects.Trace) {
	early := map[string]bool{}
	for _, g := range spec.Globals {
		early[g.ID] = g.Mode == effects.Output
	}
	for _, o := range s.unit.Objects {
		variable := o.Kind == pb.Object_VARIABLE && !o.Imported || o.Kind == pb.Object_STATE && (!o.Refined || len(o.Constituents) > 0)
		if variable && o.Own && o.LibraryLevel && !early[o.Id] && !effects.IsWrittenFromOutside(o) && s.view.Initialized(o.Id) {
			s.InitializedByBody = append(s.InitializedByBody, o.Id)
		}
	}
}

// addPromises records what the package's Initializes rests on: the inputs that it
// names, and the constituents in other units (SPARK RM 7.7.1(7)).
func (s *summarizer) addPromises(p *pb.Package) {
	last := cmp.Or(s.Body, s.Spec)
	read := map[string]bool{}
	for _, r := range slices.Concat(s.Spec.Reads, last.Reads) {
		read[r.Id] = true
	}
	for _, clause := range p.Initializes.GetClauses() {
		for _, item := range clause.Inputs {
			if id := ir.Root(item.Path); !read[id] && s.view.Object(id).Kind != pb.Object_CONSTANT {
				read[id] = true
				last.Reads = append(last.Reads, s.object(id, item.Place))
			}
		}
		for _, item := range clause.Outputs {
			for _, id := range s.view.Expand(ir.Root(item.Path), ir.Inside(p.Id)) {
				if !s.view.Object(id).Own && s.view.Object(ir.Root(item.Path)).Own {
					s.Constituents = append(s.Constituents, s.object(id, item.Place))
				}
			}
		}
	}
}
