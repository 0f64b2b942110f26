package program

import (
	"fmt"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/graph"
)

// The elaboration graph has a step for each declaration and body, and an edge
// for each rule of Ada RM 10.2 that puts one before another. The legal orders are
// exactly its topological orders, so A comes before B in every one of them if and
// only if there is a path from A to B.
//
// Two devices keep that true and the graph linear in size. A declaration under
// Elaborate_Body shares its step with the body, as nothing may come between them.
// And a rule about many units at once (Elaborate_All, Preelaborate, what a call
// can reach) goes through a milestone, a step with no code that follows them all.

// step is a node of the elaboration graph.
type step struct {
	halves   []*half // none for a milestone
	needs    []edge
	position int  // in one legal order
	blocked  bool // it is on or after a cycle, so no order gets to it
}

// edge says that from is elaborated before to. For a milestone, either is nil.
type edge struct {
	step     *step
	from, to *half
	reason   string
	place    *pb.Place
	via      *unit // the unit named by Elaborate_All
	forced   bool  // by a pragma or a call, which is where a cycle can be broken
}

// half is the declaration or the body of a unit.
type half struct {
	*pb.FlowSummary_Half
	unit *unit
	body bool
	step *step
}

func (h *half) String() string {
	if h.body {
		return h.unit.Name + " (body)"
	}
	return h.unit.Name + " (spec)"
}

type unit struct {
	*pb.FlowSummary
	halves  []*half
	needs   []*unit
	closure *step // the milestone after all that it needs
}

func (u *unit) first() *half { return u.halves[0] }
func (u *unit) last() *half  { return u.halves[len(u.halves)-1] }

// body is a subprogram's body.
type body struct {
	*pb.FlowSummary_Body
	half    *half
	chooses bool // it is a stand-in, or can reach one
}

type program struct {
	units        []*unit // in order of name
	byName       map[string]*unit
	bodies       map[string]*body
	initializers map[string]*half
	parts        map[string][]*reference // of each state, those in other units
	setters      map[string][]setter
	reserved     map[string]*unit
	candidates   map[string][]candidate
	steps        []*step
	cycles       [][]*step
}

func newProgram(summaries []*pb.FlowSummary) *program {
	p := &program{
		byName: map[string]*unit{}, bodies: map[string]*body{}, initializers: map[string]*half{},
		parts: map[string][]*reference{}, candidates: map[string][]candidate{}, setters: map[string][]setter{}, reserved: map[string]*unit{},
	}
	for _, s := range summaries {
		if s.Unit != "" && p.byName[s.Unit] == nil {
			p.byName[s.Unit] = &unit{FlowSummary: s}
			p.units = append(p.units, p.byName[s.Unit])
		}
	}
	slices.SortFunc(p.units, byName)
	return p
}

func byName(a, b *unit) int { return strings.Compare(a.Unit, b.Unit) }

// needed returns the units that u depends on directly. Those of limited with
// clauses are part of the program, but put no order on it.
func (p *program) needed(u *unit, limited bool) []*unit {
	var list []*unit
	if parent := p.byName[u.Parent]; parent != nil {
		list = append(list, parent)
	}
	for _, w := range u.Withs {
		if other := p.byName[w.Unit]; other != nil && (limited || !w.Limited) {
			list = append(list, other)
		}
	}
	return list
}

// restrict keeps only the units that the mains need.
func (p *program) restrict(mains []*unit) {
	p.units = slices.Concat(graph.Components(mains, func(u *unit) []*unit { return p.needed(u, true) })...)
	slices.SortFunc(p.units, byName)
	clear(p.byName)
	for _, u := range p.units {
		p.byName[u.Unit] = u
	}
}

// connect builds the graph and finds an order, or else the cycles.
func (p *program) connect(gnat bool) {
	for _, u := range p.units {
		p.addUnit(u)
		p.addCandidates(u)
		p.addSetters(u)
	}
	p.findChoosers()
	p.addClosures()
	for _, u := range p.units {
		p.addContext(u)
	}
	p.addCategory("pure", (*pb.FlowSummary).GetPure)
	p.addCategory("preelaborated", (*pb.FlowSummary).GetPreelaborate)
	if gnat {
		p.addInvocations()
	}
	components := graph.Components(p.steps, (*step).predecessors)
	p.steps = slices.Concat(components...)
	for i, s := range p.steps {
		s.position = i
	}
	p.cycles = slices.DeleteFunc(components, func(c []*step) bool { return !graph.Cyclic(c, (*step).predecessors) })
	for _, s := range slices.Concat(p.cycles...) {
		s.blocked = true
	}
	for _, s := range p.steps {
		s.blocked = s.blocked || slices.ContainsFunc(s.needs, func(e edge) bool { return e.step.blocked })
	}
}

func (s *step) predecessors() []*step {
	list := make([]*step, len(s.needs))
	for i, e := range s.needs {
		list[i] = e.step
	}
	return list
}

func (p *program) newStep() *step {
	p.steps = append(p.steps, &step{})
	return p.steps[len(p.steps)-1]
}

func (s *step) after(h *half) { s.needs = append(s.needs, edge{step: h.step, from: h}) }

func (s *step) afterStep(other *step) {
	if other != s {
		s.needs = append(s.needs, edge{step: other})
	}
}

// require adds an edge to h, from e.from or else from the milestone e.step.
func (h *half) require(e edge) {
	if e.to = h; e.from != nil {
		e.step = e.from.step
	}
	if e.from == nil || e.step != h.step || e.from.body || !h.body {
		h.step.needs = append(h.step.needs, e)
	}
}

func (p *program) addUnit(u *unit) {
	if u.Spec != nil || u.Body == nil {
		u.halves = append(u.halves, &half{FlowSummary_Half: u.Spec, unit: u, step: p.newStep()})
	}
	if u.Body != nil {
		h := &half{FlowSummary_Half: u.Body, unit: u, body: true}
		if u.halves = append(u.halves, h); u.ElaborateBody && u.first() != h {
			h.step = u.first().step
		} else {
			h.step = p.newStep()
		}
	}
	for _, h := range u.halves {
		h.step.halves = append(h.step.halves, h)
	}
	for _, b := range u.Bodies {
		p.bodies[b.Id] = &body{FlowSummary_Body: b, half: u.last()}
		if b.InSpec {
			p.bodies[b.Id].half = u.first()
		}
	}
	for _, id := range u.InitializedByBody {
		p.initializers[id] = u.last()
	}
	for _, part := range u.Parts {
		p.parts[part.State] = append(p.parts[part.State], part.Object)
	}
}

func (p *program) addClosures() {
	needed := func(u *unit) []*unit { return p.needed(u, false) }
	for _, component := range graph.Components(p.units, needed) {
		milestone := p.newStep()
		for _, u := range component {
			u.closure, u.needs = milestone, needed(u)
		}
		for _, u := range component {
			milestone.after(u.last())
			for _, other := range needed(u) {
				milestone.afterStep(other.closure)
			}
		}
	}
}

func (p *program) addContext(u *unit) {
	if u.first() != u.last() {
		u.last().require(edge{from: u.first(), reason: "a body follows its declaration", place: u.Place})
	}
	if parent := p.byName[u.Parent]; parent != nil {
		u.first().require(edge{from: parent.first(), reason: "a child follows its parent", place: u.Place})
	}
	for _, w := range u.Withs {
		other, h := p.byName[w.Unit], u.first()
		if other == nil || w.Limited {
			continue
		}
		if w.InBody {
			h = u.last()
		}
		if other != u {
			h.require(edge{from: other.first(), reason: "with " + other.Name, place: w.Place})
		}
		if w.Elaborate {
			h.require(edge{from: other.last(), reason: fmt.Sprintf("pragma Elaborate (%s)", other.Name), place: w.Place, forced: true})
		}
		if w.ElaborateAll {
			h.require(edge{
				step: other.closure, via: other, reason: fmt.Sprintf("pragma Elaborate_All (%s)", other.Name), place: w.Place, forced: true,
			})
		}
	}
}

// addCategory puts the units of a category before all others (Ada RM 10.2(16, 17)).
func (p *program) addCategory(name string, has func(*pb.FlowSummary) bool) {
	milestone := p.newStep()
	for _, u := range p.units {
		if has(u.FlowSummary) {
			milestone.after(u.last())
		} else {
			u.first().require(edge{step: milestone, reason: name + " units come first", place: u.Place})
		}
	}
}

// addInvocations adds what GNAT's static model does: a unit follows every body
// that its elaboration can call or instantiate.
func (p *program) addInvocations() {
	var roots []*body
	for _, h := range p.halves() {
		for _, call := range h.GetCalls() {
			if b := p.bodies[call.Id]; b != nil {
				roots = append(roots, b)
			}
		}
	}
	callable := p.addCallMilestones(roots)
	for _, h := range p.halves() {
		for _, call := range h.GetCalls() {
			if b := p.bodies[call.Id]; b != nil && b.half.unit != h.unit {
				h.require(edge{step: callable[b], reason: "call of " + call.Name, place: call.Place, forced: true})
			}
		}
		for _, instance := range h.GetInstances() {
			if generic := p.byName[instance.Id]; generic != nil {
				h.require(edge{from: generic.last(), reason: "instance of a generic of " + generic.Name, place: instance.Place, forced: true})
			}
		}
	}
}

// addCallMilestones returns, for each body, the milestone after which it can be called.
func (p *program) addCallMilestones(roots []*body) map[*body]*step {
	callable := map[*body]*step{}
	for _, component := range graph.Components(roots, p.callees) {
		milestone := p.newStep()
		for _, b := range component {
			callable[b] = milestone
		}
		for _, b := range component {
			for _, h := range p.mustPrecede(b) {
				milestone.after(h)
			}
			for _, callee := range p.callees(b) {
				milestone.afterStep(callable[callee])
			}
		}
	}
	return callable
}

func (p *program) callees(b *body) []*body {
	var list []*body
	for _, id := range b.Calls {
		if callee := p.bodies[id]; callee != nil {
			list = append(list, callee)
		}
	}
	return list
}

// mustPrecede returns what must be elaborated for b itself to run.
func (p *program) mustPrecede(b *body) []*half {
	if b.Choice != "" {
		return nil
	}
	list := []*half{b.half}
	for _, name := range b.Instances {
		if generic := p.byName[name]; generic != nil {
			list = append(list, generic.last())
		}
	}
	return list
}

func (p *program) halves() []*half {
	var list []*half
	for _, u := range p.units {
		list = append(list, u.halves...)
	}
	return list
}
