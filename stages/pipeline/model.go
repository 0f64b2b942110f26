package pipeline

import (
	"context"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/program"
)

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
