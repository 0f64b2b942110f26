package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/program"
	"sparkcheck/stages/report"
)

// checkMains refuses a main that is not there, in any mode, and supplies the project's.
func (r *run) checkMains() error {
	for _, name := range r.Mains {
		if u := r.units[syntax.Fold(name)]; (u == nil || !u.checked) && !r.hasSyntaxErrors() {
			return fmt.Errorf("the main %q is not among the units to check", name)
		}
	}
	if r.Mains != nil {
		r.Mains = slices.DeleteFunc(slices.Clone(r.Mains), func(name string) bool { return r.units[syntax.Fold(name)] == nil })
		return nil
	}
	for _, u := range r.checked {
		if r.byName[u.File].Main {
			r.Mains = append(r.Mains, u.Name)
		}
	}
	return nil
}

func (r *run) hasSyntaxErrors() bool {
	return slices.ContainsFunc(r.files, func(f *file) bool { return f.reported && len(f.outline.GetErrors()) > 0 })
}

func (r *run) programOptions() program.Options {
	return program.Options{
		Mains:    r.Mains,
		GNAT:     r.GNATElaboration,
		Reported: func(name string) bool { return r.units[name] != nil && r.units[name].checked },
	}
}

// Drawing returns a report that holds only the elaboration graph, if that is small enough to draw.
func Drawing(summaries []*pb.FlowSummary, options program.Options) *pb.Report {
	if len(summaries) > report.MaxDrawnUnits {
		return &pb.Report{}
	}
	return &pb.Report{Elaboration: program.Edges(summaries, options)}
}

// Model is a program as far as the effects stage, for the commands that describe one.
type Model struct {
	// Report has the legality findings. If it fails, the model has gaps.
	Report *pb.Report
	run    *run
}

// Describe builds the model of the sources.
func Describe(ctx context.Context, sources []*Source, options Options) (*Model, error) {
	r := newRun(ctx, sources, options)
	if err := inTurn(r.load, r.lower, r.solveEffects, r.summarize); err != nil {
		return nil, err
	}
	legality, err := r.finish()
	return &Model{legality, r}, err
}

// Units returns the IR of the checked units.
func (m *Model) Units() []*pb.Unit {
	return collect(m.run.checked, m.run.irOf)
}

// Contracts returns, as Ada text, the flow contracts that the checked units leave out.
func (m *Model) Contracts() string {
	var text strings.Builder
	for _, u := range m.run.checked {
		indexed, view := View(m.run.irOf(u), u.slice.get())
		depends := func(subprogram string) map[string][]string { return flow.Dependencies(indexed, view, subprogram) }
		text.WriteString(program.Contracts(indexed, view, depends))
	}
	return text.String()
}

// Order returns a legal order of elaboration, or program.ErrCycle.
func (m *Model) Order() ([]string, error) {
	return program.Order(m.run.summaries(), m.run.programOptions())
}

// Graph returns the elaboration graph in the language of Graphviz.
func (m *Model) Graph() string { return program.DOT(m.run.summaries(), m.run.programOptions()) }
