package program

import (
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/rules"
)

// With the draft aspect Initialized, a package may initialize the state of another
// (ELAB-10 in docs/draft.md). That is sound because nothing else then may (R43).

func (s *summarizer) addForeignOutputs(p *pb.Package) {
	for _, clause := range p.Initializes.GetClauses() {
		for _, item := range clause.Outputs {
			if id := ir.Root(item.Path); !s.view.Object(id).Own {
				for _, part := range s.view.Expand(id, ir.Inside(p.Id)) {
					s.ForeignOutputs = append(s.ForeignOutputs, s.object(part, item.Place))
				}
			}
		}
	}
	// Flow analysis has checked that it writes these before it reads them.
	for _, h := range []*pb.FlowSummary_Half{s.Spec, s.Body} {
		if h != nil && len(s.ForeignOutputs) > 0 {
			h.Reads = slices.DeleteFunc(h.Reads, func(read *reference) bool { return lists(s.ForeignOutputs, read.Id) })
		}
	}
}

func lists(references []*reference, id string) bool {
	return slices.ContainsFunc(references, func(r *reference) bool { return r.Id == id })
}

// addReserved records the uninitialized state that the unit's body or Initial_Condition uses.
// Another package could initialize it first, and either would then be wrong about its value.
func (s *summarizer) addReserved(body effects.Trace) {
	globals := body.Globals
	if p := s.unit.Package(s.unit.Root); p.InitialCondition != nil && s.Body == nil {
		globals = slices.Concat(globals, s.view.TraceElaboration(p, false).Globals)
	}
	for _, g := range globals {
		for id := g.ID; id != "" && s.view.Object(id).Own; id = s.view.PartOf(id) {
			if o := s.view.Object(id); o.LibraryLevel && !s.view.Initialized(id) && !slices.Contains(s.Reserved, id) {
				s.Reserved = append(s.Reserved, id)
			}
		}
	}
}

// addUnplaced records what a private child leaves for its parent's Refined_State to place (PKG-30).
func (s *summarizer) addUnplaced(p *pb.Package) {
	if !s.unit.Draft || !s.unit.Private || !s.unit.Package(p.Scope.GetOwner()).GetHasAbstractState() {
		return
	}
	for _, o := range s.unit.Objects {
		isState := o.Kind == pb.Object_VARIABLE || o.Kind == pb.Object_STATE && o.Implicit == pb.Object_DECLARED ||
			o.Kind == pb.Object_CONSTANT && s.view.HasVariableInputs(o.Id)
		if isState && o.Own && o.LibraryLevel && o.PartOf == "" && !o.GenericFormal && s.view.Sees(o.Scope, &pb.Scope{Owner: p.Scope.Owner, Part: pb.Scope_BODY}) {
			s.Unplaced = append(s.Unplaced, s.object(o.Id, o.Place))
		}
	}
}

// setter is a unit that initializes another's state.
type setter struct {
	*reference
	unit *unit
}

func (p *program) addSetters(u *unit) {
	for _, output := range u.ForeignOutputs {
		p.setters[output.Id] = append(p.setters[output.Id], setter{output, u})
	}
	for _, id := range u.Reserved {
		p.reserved[id] = u
	}
	for _, object := range u.Unplaced {
		if state := p.placeOf(u, object); state != "" {
			p.parts[state] = append(p.parts[state], object)
		}
	}
}

// placeOf returns the state of a unit's parent whose refinement lists an object, or "".
func (p *program) placeOf(child *unit, object *reference) string {
	if parent := p.byName[child.Parent]; parent != nil {
		for _, refinement := range parent.Refinements {
			if slices.Contains(refinement.Constituents, object.Id) {
				return refinement.Object.Id
			}
		}
	}
	return ""
}

// checkPlaced applies PKG-29 to the state of a private child that has no Part_Of.
func (c *checker) checkPlaced(u *unit) {
	for _, object := range u.Unplaced {
		if parent := c.byName[u.Parent]; parent != nil && !parent.Illegal && (parent.HasBody || !parent.NeedsBody) && c.placeOf(u, object) == "" && c.reported(u) {
			c.report(pb.Verdict_ERROR, rules.MissingConstituent, object.Place,
				"%q is hidden state of %q, but its Refined_State leaves it out", object.Name, parent.Name)
		}
	}
}

// checkSetters applies ELAB-17 to each program, or to all the units if there is no main.
func (c *checker) checkSetters(mains []*unit) {
	if len(c.setters) == 0 {
		return
	}
	programs := []map[*unit]bool{nil}
	for _, main := range mains {
		programs = append(programs, c.closureOf(main))
	}
	for _, u := range c.units {
		for _, output := range u.ForeignOutputs {
			switch owner := c.reserved[output.Id]; {
			case !output.Uninitialized:
				c.reportTwice(u, output, "%q is initialized by its own package, so %q may not initialize it", output.Name, u.Name)
			case owner != nil:
				c.reportTwice(u, output, "the elaboration of %q uses %q, so %q may not initialize it", owner.Name, output.Name, u.Name)
			default:
				c.checkRivals(u, output, programs[min(1, len(mains)):])
			}
		}
	}
}

// checkRivals looks for a second initializer in each of some programs. Nil stands for all the units.
func (c *checker) checkRivals(u *unit, output *reference, programs []map[*unit]bool) {
	for _, rival := range c.setters[output.Id] {
		together := func(units map[*unit]bool) bool { return units == nil || units[u] && units[rival.unit] }
		if rival.unit != u && (slices.ContainsFunc(programs, together) || c.closureOf(u)[rival.unit]) {
			if c.reported(u) {
				f := c.reportTwice(u, output, "%q is initialized by both %q and %q", output.Name, u.Name, rival.unit.Name)
				f.Related = []*pb.Related{{Place: rival.Place, Message: "the other one is here"}}
			}
			return
		}
	}
	if c.reported(u) {
		c.report(pb.Verdict_PROVED, rules.InitializedTwice, output.Place, "only %q initializes %q", u.Name, output.Name)
	}
}

func (c *checker) reportTwice(u *unit, output *reference, format string, args ...any) *pb.Finding {
	if !c.reported(u) {
		return nil
	}
	f := c.report(pb.Verdict_FAILED, rules.InitializedTwice, output.Place, format, args...)
	f.Subjects = []string{output.Name}
	return f
}

// isSetWithin reports whether some unit that a root needs initializes another's state.
func (c *checker) isSetWithin(root *unit, id string) bool {
	if len(c.setters[id]) == 0 {
		return false
	}
	needed := c.closureOf(root)
	return slices.ContainsFunc(c.setters[id], func(s setter) bool { return needed[s.unit] })
}

// setterOf returns the half that initializes another unit's state, one that is in time if there is any.
func (o *orderCheck) setterOf(id string) (h *half) {
	for _, s := range o.setters[id] {
		if h = s.unit.last(); o.precedes(h) {
			break
		}
	}
	return h
}
