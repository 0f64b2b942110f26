package program

import (
	"fmt"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// Options says which program is meant, and what may be relied on.
type Options struct {
	// Mains names the main subprograms. With none, every unit is checked, and the
	// mains are those that Mains returns.
	Mains []string
	// GNAT relies on the order that GNAT's static elaboration model adds.
	GNAT bool
	// Reported says whose findings are wanted. Nil: those of every unit.
	Reported func(unit string) bool
}

// Mains returns the library procedures without parameters that nothing withs.
func Mains(summaries []*pb.FlowSummary) []string {
	withed := map[string]bool{}
	for _, s := range summaries {
		for _, w := range s.Withs {
			withed[w.Unit] = true
		}
	}
	var mains []string
	for _, s := range summaries {
		if s.Procedure && !withed[s.Unit] {
			mains = append(mains, s.Unit)
		}
	}
	slices.Sort(mains)
	return mains
}

func load(summaries []*pb.FlowSummary, options Options) (*program, []*unit, error) {
	p := newProgram(summaries)
	names := options.Mains
	if len(names) == 0 {
		names = Mains(summaries)
	}
	var mains []*unit
	for _, name := range names {
		switch u := p.byName[strings.ToLower(name)]; {
		case u == nil:
			return nil, nil, fmt.Errorf("the main %q is not among the units", name)
		case !u.Subprogram && !u.Illegal:
			return nil, nil, fmt.Errorf("the main %q is not a subprogram without parameters", name)
		case !slices.Contains(mains, u):
			mains = append(mains, u)
		}
	}
	if len(options.Mains) > 0 {
		p.restrict(mains)
	}
	p.connect(options.GNAT)
	return p, mains, nil
}

// Check returns the findings about the program as a whole. Units that have no
// summary are left out. The error is for a main that cannot be one.
func Check(summaries []*pb.FlowSummary, options Options) (*pb.Findings, error) {
	p, mains, err := load(summaries, options)
	if err != nil {
		return nil, err
	}
	c := &checker{program: p, options: options, result: &pb.Findings{}, seen: map[string]bool{}, hasMain: len(mains) > 0}
	c.reportCycles(mains)
	for _, u := range p.units {
		c.checkBodyExists(u)
		c.checkRefinements(u)
		c.checkPlaced(u)
		for _, h := range u.halves {
			c.checkHalf(h)
		}
	}
	c.checkSetters(mains)
	c.checkTasking(mains)
	return c.result, nil
}

type checker struct {
	*program
	options Options
	result  *pb.Findings
	seen    map[string]bool
	hasMain bool
}

// isNew reports whether a finding with this key is asked about for the first time.
func (c *checker) isNew(key ...string) bool {
	joined := strings.Join(key, "\x00")
	defer func() { c.seen[joined] = true }()
	return !c.seen[joined]
}

func (c *checker) reported(u *unit) bool {
	return c.options.Reported == nil || c.options.Reported(u.Unit)
}

func (c *checker) report(verdict pb.Verdict, rule string, place *pb.Place, format string, args ...any) *pb.Finding {
	f := &pb.Finding{Rule: rule, Stage: pb.Stage_PROGRAM, Verdict: verdict, Place: place, Message: fmt.Sprintf(format, args...)}
	if verdict == pb.Verdict_PROVED {
		f.SettledBy = "flow"
	}
	c.result.Findings = append(c.result.Findings, f)
	return f
}

// reportCycles fails for each cycle. Those who rely on GNAT's binder are only
// warned of one that no main needs: it refuses any program that holds the cycle.
func (c *checker) reportCycles(mains []*unit) {
	for _, component := range c.cycles {
		verdict := pb.Verdict_FAILED
		if c.options.GNAT && !slices.ContainsFunc(mains, func(main *unit) bool { return main.closure.blocked }) {
			verdict = pb.Verdict_WARNING
		}
		c.reportCycle(component, verdict)
	}
}

func (c *checker) reportCycle(component []*step, verdict pb.Verdict) {
	wanted := slices.ContainsFunc(component, func(s *step) bool { return len(s.halves) > 0 && c.reported(s.halves[0].unit) })
	if !wanted {
		return
	}
	cycle := shortestCycle(component)
	cause := cycle[max(0, slices.IndexFunc(cycle, func(e edge) bool { return e.forced }))]
	f := c.report(verdict, rules.ElaborationCycle, cause.place,
		"elaboration cycle: %s would have to be elaborated before itself", cause.to)
	for _, e := range cycle {
		f.Related = append(f.Related, &pb.Related{Place: e.place, Message: e.explain()})
	}
}

func (c *checker) checkBodyExists(u *unit) {
	if len(c.options.Mains) > 0 && u.NeedsBody && !u.HasBody && c.reported(u) {
		c.report(pb.Verdict_ERROR, rules.MissingBody, u.Place, "the program needs the body of %q, which is missing", u.Name)
	}
}

// checkRefinements applies SPARK RM 7.2.6(6), which the unit alone cannot: its
// body need not name the children that hold parts of its states.
func (c *checker) checkRefinements(u *unit) {
	for _, refinement := range u.Refinements {
		for _, part := range c.parts[refinement.Object.Id] {
			if c.reported(u) && !slices.Contains(refinement.Constituents, part.Id) {
				f := c.report(pb.Verdict_ERROR, rules.MissingConstituent, u.Place,
					"%q is Part_Of %q, but the refinement leaves it out", part.Name, refinement.Object.Name)
				f.Related = []*pb.Related{{Place: part.Place, Message: "it is declared here"}}
			}
		}
	}
}

func (c *checker) checkHalf(h *half) {
	if !h.GetChecked() {
		c.assumeWritesHarmless(h)
		return
	}
	if !c.reported(h.unit) {
		return
	}
	for _, read := range h.Reads {
		if read.Uninitialized && len(c.setters[read.Id]) == 0 && c.isNew(rules.Uninitialized, h.String(), read.Id) {
			f := c.report(pb.Verdict_FAILED, rules.Uninitialized, h.unit.Place,
				"%q is read during the elaboration of %q, but no package initializes it", read.Name, h.unit.Name)
			f.Subjects, f.Related = []string{read.Name}, []*pb.Related{{Place: read.Place, Message: "it is read here"}}
		}
	}
	if !h.step.blocked {
		o := &orderCheck{checker: c, half: h, past: pastOf(h.step), safe: map[*body]bool{}, blamed: map[*half]bool{}}
		o.run()
	}
}

// assumeWritesHarmless lists the writes that flow analysis would have refused in
// SPARK (SPARK RM 7.7.1(6)), as proof relies on there being none.
func (c *checker) assumeWritesHarmless(h *half) {
	for _, write := range h.GetWrites() {
		if c.reported(h.unit) && !lists(h.unit.ForeignOutputs, write.Id) {
			c.result.Assumptions = append(c.result.Assumptions, &pb.Assumption{Place: write.Place, Message: fmt.Sprintf(
				"the elaboration of %q, which is not checked, writes %q: this is taken to keep every Initial_Condition true",
				h.unit.Name, write.Name)})
		}
	}
}
