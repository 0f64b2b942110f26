// Package pipeline runs every stage in one process, in parallel over units.
package pipeline

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/program"
	"sparkcheck/stages/report"
	"sparkcheck/stages/sema"
)

// unit is a library unit, and what the stages have made of it so far.
type unit struct {
	*bundle.Unit
	written  string // the name as the source spells it
	checked  bool
	switches Switches

	lowered     *pb.Lowered
	ir          *pb.Unit // read it through irOf
	packedIR    []byte
	slice       *pb.EffectsSlice
	summary     *pb.FlowSummary
	flow, proof *pb.Findings

	// Digests, set only when results are remembered: of the unit's syntax, of
	// the part that others see, and of the IR with its slice.
	ownKey, visibleKey, analysisKey string
}

func (u *unit) String() string { return "unit " + u.written }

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
	effects  *pb.Effects
	program  *pb.Findings
}

func newRun(ctx context.Context, sources []*Source, options Options) *run {
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	return &run{Options: options, given: sources, scheduler: scheduler{ctx, options.Jobs, options.Monitor}, memory: memoryFor(options)}
}

// Run checks the sources. An error means that there is no verdict.
func Run(ctx context.Context, sources []*Source, options Options) (result *pb.Report, err error) {
	r := newRun(ctx, sources, options)
	if r.Mode.Runs(pb.Stage_PROOF) {
		if r.solvers, err = identifySolvers(); err != nil {
			return nil, err
		}
	}
	if result, err = remembered(r.memory, "run", r.key(), r.check); err != nil {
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
		err = inTurn(r.load, r.lower, r.solveEffects, r.checkFlow, r.checkProgram, r.prove)
	}
	if err != nil {
		return nil, err
	}
	return r.finish()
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
	if r.input, err = load(r.scheduler, r.given, r.Draft); err != nil {
		return err
	}
	r.needed = r.closure()
	r.sources = r.listings(r.needed)
	r.analyser = sema.New(r.scope)
	for _, u := range r.needed {
		u.switches = *cmp.Or(r.byName[u.File].Switches, &r.Switches)
	}
	return r.checkMains()
}

func (r *run) checkLegality() error {
	return each(r.scheduler, "sema", r.checked, func(u *unit) error {
		u.lowered = &pb.Lowered{Findings: r.analyser.Check(u.Unit)}
		return nil
	})
}

func (r *run) solveEffects() error {
	err := r.once("effects", "the program", func() error {
		r.effects = effects.Solve(collect(r.needed, func(u *unit) *pb.Skeleton { return u.lowered.GetSkeleton() }), nil)
		return nil
	})
	if err != nil {
		return err
	}
	return each(r.scheduler, "effects", r.needed, func(u *unit) error {
		u.slice = effects.Slice(r.effects, u.lowered.GetSkeleton())
		digest, err := r.memory.digest(u.slice)
		u.analysisKey = u.lowered.GetIrDigest() + digest
		return err
	})
}

// Summarize returns what the program stage needs to know of a unit.
func Summarize(unit *pb.Unit, slice *pb.EffectsSlice) *pb.FlowSummary {
	indexed := ir.Index(unit)
	return program.Summarize(indexed, effects.NewView(indexed, slice))
}

func (r *run) summarize() error { return each(r.scheduler, "flow", r.needed, r.summarizeUnit) }

func (r *run) summarizeUnit(u *unit) (err error) {
	u.summary, err = remembered(r.memory, "summary", []any{u.analysisKey}, func() (*pb.FlowSummary, error) {
		return Summarize(r.irOf(u), u.slice), nil
	})
	return err
}

func (r *run) checkFlow() error {
	return each(r.scheduler, "flow", r.needed, func(u *unit) (err error) {
		defer u.releaseIR()
		if err := r.summarizeUnit(u); err != nil || !u.checked {
			return err
		}
		u.flow, err = remembered(r.memory, "flow", []any{u.analysisKey}, func() (*pb.Findings, error) {
			return flow.Check(r.irOf(u), u.slice), nil
		})
		u.flow = r.Mode.keep(u.flow)
		return err
	})
}

func (r *run) checkProgram() error {
	return r.once("program", "the program", func() (err error) {
		r.program, err = program.Check(r.summaries(), r.programOptions())
		return err
	})
}

func (r *run) summaries() []*pb.FlowSummary {
	return collect(r.needed, func(u *unit) *pb.FlowSummary { return u.summary })
}

func (r *run) finish() (result *pb.Report, err error) {
	findings, context := slices.Clone(r.target.Duplicates), []*pb.Findings{}
	var trusted []string
	for _, u := range r.needed {
		if u.checked {
			findings = append(findings, u.lowered.GetFindings(), u.flow, u.proof)
		} else {
			context, trusted = append(context, u.lowered.GetFindings()), append(trusted, u.Name)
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

func collect[T any](units []*unit, part func(*unit) T) []T {
	parts := make([]T, len(units))
	for i, u := range units {
		parts[i] = part(u)
	}
	return parts
}
