// Package pipeline runs every stage in one process, in parallel over units.
package pipeline

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/program"
	"sparkcheck/stages/report"
	"sparkcheck/stages/rules"
	"sparkcheck/stages/sema"
)

// unit is a library unit, and what the stages have made of it so far.
type unit struct {
	*bundle.Unit
	checked  bool
	switches Switches
	sema.Result
	slice       *pb.EffectsSlice
	summary     *pb.FlowSummary
	flow, proof *pb.Findings
}

func (u *unit) String() string { return "unit " + u.Parts[0].Name() }

// run is the state of one pass over the sources.
type run struct {
	Options
	*input
	ctx     context.Context
	needed  []*unit // the checked units, then those of libraries that they need
	sources *report.Sources
	effects *pb.Effects
	program *pb.Findings
}

// Run checks the sources. An error means that there is no verdict.
func Run(ctx context.Context, sources []*Source, options Options) (*pb.Report, error) {
	r, err := start(ctx, sources, options)
	if err != nil {
		return nil, err
	}
	switch r.Mode {
	case Check:
		err = r.checkLegality()
	case Flow:
		err = inTurn(r.lower, r.solveEffects, r.checkFlow, r.checkProgram)
	default:
		err = inTurn(findSolvers, r.lower, r.solveEffects, r.checkFlow, r.checkProgram, r.prove)
	}
	if err != nil {
		return nil, err
	}
	return r.finish()
}

func start(ctx context.Context, sources []*Source, options Options) (*run, error) {
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	in, err := load(ctx, sources, options.Jobs)
	if err != nil {
		return nil, err
	}
	r := &run{Options: options, input: in, ctx: ctx, needed: in.closure()}
	r.sources = in.listings(r.needed)
	for _, u := range r.needed {
		u.switches = *cmp.Or(in.byName[u.File].Switches, &r.Switches)
	}
	return r, r.checkMains()
}

func inTurn(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) checkLegality() error {
	analyser := sema.New(r.scope)
	return each(r.ctx, r.Jobs, "sema", r.checked, func(u *unit) error {
		u.Findings = analyser.Check(u.Unit)
		return nil
	})
}

func (r *run) lower() error {
	analyser := sema.New(r.scope)
	return each(r.ctx, r.Jobs, "sema", r.needed, func(u *unit) error {
		u.Result = analyser.Lower(u.Unit)
		if spec := u.Spec(); u.IR.GetIllegal() && !u.checked && spec != nil {
			// A library's body serves only to generate contracts. Without it, they are listed as taken on trust.
			u.Result = analyser.Lower(&bundle.Unit{Name: u.Name, Parts: []*syntax.CompilationUnit{spec}})
		}
		if u.switches.NoGlobalGeneration && u.checked {
			u.AssumeNullGlobals()
		}
		return nil
	})
}

func (r *run) solveEffects() error {
	err := Guard("effects", "the program", func() error {
		r.effects = effects.Solve(collect(r.needed, func(u *unit) *pb.Skeleton { return u.Skeleton }), nil)
		return nil
	})
	if err != nil {
		return err
	}
	return each(r.ctx, r.Jobs, "effects", r.needed, func(u *unit) error {
		u.slice = effects.Slice(r.effects, u.Skeleton)
		u.summary = Summarize(u.IR, u.slice)
		return nil
	})
}

// Summarize returns what the program stage needs to know of a unit.
func Summarize(unit *pb.Unit, slice *pb.EffectsSlice) *pb.FlowSummary {
	indexed := ir.Index(unit)
	return program.Summarize(indexed, effects.NewView(indexed, slice))
}

func (r *run) checkFlow() error {
	return each(r.ctx, r.Jobs, "flow", r.checked, func(u *unit) error {
		u.flow = r.Mode.keep(flow.Check(u.IR, u.slice))
		return nil
	})
}

func (r *run) checkProgram() error {
	return Guard("program", "the program", func() (err error) {
		r.program, err = program.Check(r.summaries(), r.programOptions())
		return err
	})
}

func (r *run) summaries() []*pb.FlowSummary {
	return collect(r.needed, func(u *unit) *pb.FlowSummary { return u.summary })
}

func (r *run) finish() (result *pb.Report, err error) {
	findings, context := slices.Clone(r.target.Duplicates), []*pb.Findings{}
	for _, u := range r.needed {
		if u.checked {
			findings = append(findings, u.Findings, u.flow, u.proof)
		} else {
			context = append(context, u.Findings)
		}
	}
	findings = append(findings, r.program)
	if r.Draft {
		findings = append(findings, refusal("the draft dialect is not supported"))
	}
	err = Guard("report", "the findings", func() error {
		result = report.Build(r.sources, findings, context)
		if r.Baseline != nil {
			limited := r.Subprogram != nil || r.Line != nil
			r.Baseline.Apply(result, func(stage pb.Stage) bool { return r.Mode.Runs(stage) && !limited })
		}
		return r.saveArtifacts(result)
	})
	return result, err
}

// refusal returns a finding about the whole run.
func refusal(message string) *pb.Findings {
	return &pb.Findings{Findings: []*pb.Finding{{
		Rule: rules.Unsupported, Stage: pb.Stage_LEGALITY, Verdict: pb.Verdict_UNSUPPORTED, Message: message,
	}}}
}

func collect[T any](units []*unit, part func(*unit) T) []T {
	parts := make([]T, len(units))
	for i, u := range units {
		parts[i] = part(u)
	}
	return parts
}
