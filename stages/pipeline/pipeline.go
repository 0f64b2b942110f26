// Package pipeline runs every stage in one process, in parallel over units.
package pipeline

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sourcegraph/conc"

	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/report"
	"sparkcheck/stages/sema"
)

// unit is a library unit, and what the stages have made of it so far.
type unit struct {
	*bundle.Unit        // its parts are headings
	written      string // the name as the source spells it
	bytes        int    // of its text
	checked      bool
	switches     Switches

	analysed    *pb.Analysed
	ir          held[*pb.Unit] // read it through irOf
	lowering    sync.Mutex
	skeleton    held[*pb.Skeleton]
	slice       held[*pb.EffectsSlice]
	summary     *pb.FlowSummary
	flow, proof *pb.Findings

	// Digests, set only when results are remembered: of what sema reads, and of the IR with its slice.
	semaKey, analysisKey string
}

func (u *unit) String() string { return "unit " + u.written }
func (u *unit) size() int      { return u.bytes }

// run is the state of one pass over the sources.
type run struct {
	Options
	scheduler
	memory  memory
	given   []*Source
	solvers string // changes when a solver is replaced

	*input
	needed   []*unit // the checked units, then those of libraries that they need
	sources  *report.Sources
	analyser *sema.Analyser
	program  *pb.Findings

	sourcesPrepared sync.Once
	analysedAfresh  atomic.Int32 // the units for which sema ran
}

func newRun(ctx context.Context, sources []*Source, options Options) *run {
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	return &run{Options: options, given: sources, scheduler: scheduler{ctx, options.Jobs, options.Monitor}, memory: memoryFor(sources, options)}
}

// Run checks the sources. An error means that there is no verdict.
func Run(ctx context.Context, sources []*Source, options Options) (result *pb.Report, err error) {
	r := newRun(ctx, sources, options)
	if r.Mode.Runs(pb.Stage_PROOF) {
		if r.solvers, err = identifySolvers(); err != nil {
			return nil, err
		}
	}
	if result, err = r.check(); err != nil {
		return nil, err
	}
	if r.Baseline != nil {
		r.Baseline.Apply(result, func(stage pb.Stage) bool { return r.Mode.Runs(stage) && !r.isLimited() })
	}
	return result, nil
}

func (r *run) check() (*pb.Report, error) {
	var err error
	switch r.Mode {
	case Check:
		err = inTurn(r.load, r.checkLegality)
	case Flow:
		err = inTurn(r.load, r.lower, r.solveEffects, r.checkFlow, r.checkProgram)
	default:
		err = inTurn(r.load, r.lower, r.solveEffects, r.checkFlowAndProve)
	}
	if err != nil {
		return nil, err
	}
	return r.finish()
}

// checkFlowAndProve does both at once if there are too few units to keep the cores busy, as after an edit.
func (r *run) checkFlowAndProve() error {
	if int(r.analysedAfresh.Load()) > 2*r.jobs || r.jobs == 1 {
		return inTurn(r.checkFlow, r.checkProgram, r.prove)
	}
	var flowErr, proofErr error
	var both conc.WaitGroup
	both.Go(func() { flowErr = inTurn(r.checkFlow, r.checkProgram) })
	both.Go(func() { proofErr = r.prove() })
	both.Wait()
	return cmp.Or(flowErr, proofErr)
}

func inTurn(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) load() (err error) {
	if r.input, err = load(r.scheduler, r.memory, r.given, r.Draft); err != nil {
		return err
	}
	r.needed = r.closure()
	r.sources = r.listings(r.needed)
	r.analyser = sema.New(r.scope())
	for _, u := range r.needed {
		u.switches = *cmp.Or(r.byName[u.File].Switches, &r.Switches)
	}
	return r.checkMains()
}

func (r *run) finish() (result *pb.Report, err error) {
	findings, context := slices.Clone(r.target.Duplicates), []*pb.Findings{}
	var trusted []string
	for _, u := range r.needed {
		if u.checked {
			findings = append(findings, u.analysed.GetFindings(), u.flow, u.proof)
		} else {
			context, trusted = append(context, u.analysed.GetFindings()), append(trusted, u.Name)
		}
	}
	findings = append(findings, r.program)
	err = r.once("report", "the findings", func() error {
		result = report.Merge(report.Build(r.sources, findings, context), report.OnTrust(r.sources, trusted))
		if r.Graph && r.program != nil {
			result.Elaboration = Drawing(r.summaries(), r.programOptions()).GetElaboration()
		}
		return r.saveArtifacts(result)
	})
	return result, err
}

func collect[T, P any](items []T, part func(T) P) []P {
	parts := make([]P, len(items))
	for i, item := range items {
		parts[i] = part(item)
	}
	return parts
}
