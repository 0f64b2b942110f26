// Package proof is the proof stage: it shows that a unit's checks cannot fail.
//
// Package vcgen turns each subprogram into obligations and settles most of them
// with intervals. The rest are split, pruned and sent to solvers, and the model
// of one that stays open is replayed in the interpreter.
package proof

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/sourcegraph/conc/iter"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/interp"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/modes"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/proof/vcgen"
)

type prover struct {
	Options
	ctx       context.Context
	unit      *ir.Unit
	generator *vcgen.Generator
	pool      *solver.Pool
}

// subject is a subprogram or a package, once it has been proved.
type subject struct {
	sub *pb.Subprogram
	pkg *pb.Package
	*vcgen.Result
	findings []*pb.Finding
	// plainRun is the run on inputs that the interpreter chooses.
	plainRun func() interp.Result
}

// Prove returns a finding for each check of a unit, proved ones too. It is an
// error if a solver that is needed is missing or rejects a query.
func Prove(ctx context.Context, unit *pb.Unit, slice *pb.EffectsSlice, pool *solver.Pool, options Options) (*pb.Findings, error) {
	result := &pb.Findings{Version: artifact.Version, Unit: unit.Name}
	if unit.Illegal {
		return result, nil
	}
	extended := withGlobalInvariants(unit, slice)
	p := &prover{Options: options, ctx: ctx, unit: ir.Index(modes.Instrument(extended, slice)), pool: pool}
	p.generator = &vcgen.Generator{
		Unit: p.unit, View: effects.NewView(p.unit, slice), NoInlining: options.NoInlining, NoUnrolling: options.NoUnrolling,
		NoIntervals: options.Naive, GlobalInvariants: extended != unit,
	}
	earlier := p.recall(slice)
	var done []*subject
	for pending := p.subjects(); len(pending) > 0; {
		var ready []*subject
		ready, pending = p.nextRound(pending, done)
		mapper := iter.Mapper[*subject, struct{}]{MaxGoroutines: pool.Jobs()}
		if _, err := mapper.MapErr(slices.DeleteFunc(slices.Clone(ready), earlier.reuse), func(s **subject) (struct{}, error) { return struct{}{}, p.prove(*s) }); err != nil {
			return nil, firstError(err)
		}
		done = append(done, ready...)
	}
	result.Findings, result.Assumptions = combine(done)
	earlier.keep(done, len(result.Findings))
	return result, nil
}

// firstError keeps a missing solver from being reported once for each check.
func firstError(err error) error {
	for {
		joined, ok := err.(interface{ Unwrap() []error })
		if !ok {
			return err
		}
		err = joined.Unwrap()[0]
	}
}

func (p *prover) subjects() []*subject {
	var list []*subject
	wanted := func(declaration, body *pb.Place) bool { return p.Analyses == nil || p.Analyses(declaration, body) }
	for _, pkg := range p.unit.Packages {
		if pkg.Own && (isChecked(pkg.Spec) || isChecked(pkg.Body)) && wanted(pkg.Place, pkg.Body.GetPlace()) {
			list = append(list, &subject{pkg: pkg})
		}
	}
	for _, sub := range p.unit.Subprograms {
		if sub.Own && (sub.Checked || isChecked(sub.Body)) && wanted(sub.Place, sub.Body.GetPlace()) {
			list = append(list, &subject{sub: sub})
		}
	}
	return list
}

func isChecked(code *pb.Code) bool { return code.GetStatus() == pb.Code_CHECKED }

// nextRound picks what to prove next. A nested package, or a subprogram that is
// inlined, waits for the code around it, and is proved alone only if that did not cover it.
func (p *prover) nextRound(pending, done []*subject) (ready, waiting []*subject) {
	covered, opaque := map[string]bool{}, map[string]bool{}
	for _, s := range done {
		if s.Refusal == nil {
			maps.Copy(covered, s.Covered)
			maps.Copy(opaque, s.Opaque)
		}
	}
	pending = slices.DeleteFunc(pending, func(s *subject) bool { return covered[s.id()] && !opaque[s.id()] })
	rank := map[*subject]int{}
	for _, s := range pending {
		rank[s] = p.rank(s)
	}
	if len(pending) == 0 {
		return nil, nil
	}
	first := slices.Min(slices.Collect(maps.Values(rank)))
	for _, s := range pending {
		if rank[s] == first {
			ready = append(ready, s)
		} else {
			waiting = append(waiting, s)
		}
	}
	return ready, waiting
}

// rank is 0 for what is always proved alone, and otherwise grows with nesting.
func (p *prover) rank(s *subject) (depth int) {
	scope := s.pkg.GetScope()
	if s.sub != nil {
		scope = s.sub.Scope
	}
	if s.id() == p.unit.Root || s.sub != nil && (!s.sub.Inline || s.sub.AlsoAlone || p.NoInlining) {
		return 0
	}
	for depth = 1; scope.GetOwner() != ""; scope = p.unit.Enclosing(scope) {
		depth += 2
	}
	if s.sub != nil {
		depth++
	}
	return depth
}

func (s *subject) id() string { return s.sub.GetId() + s.pkg.GetId() }

// nameOf returns the expanded name of a subject.
func (p *prover) nameOf(s *subject) string {
	return effects.Qualified(p.unit, cmp.Or(s.sub.GetScope(), s.pkg.GetScope()), s.sub.GetName()+s.pkg.GetName())
}

func (p *prover) prove(s *subject) (err error) {
	start := time.Now()
	if s.sub != nil {
		s.Result = p.generator.Subprogram(s.sub)
	} else {
		s.Result = p.generator.Package(s.pkg)
	}
	if p.Timed != nil {
		p.Timed(p.nameOf(s), "", time.Since(start))
	}
	if s.Refusal != nil {
		s.findings = []*pb.Finding{unsupported(s)}
		return nil
	}
	s.plainRun = sync.OnceValue(func() interp.Result {
		return interp.Run(p.unit, s.id(), nil, interp.DefaultSteps)
	})
	mapper := iter.Mapper[[]*vcgen.Obligation, *pb.Finding]{MaxGoroutines: p.pool.Jobs()}
	s.findings, err = mapper.MapErr(p.checks(s), func(check *[]*vcgen.Obligation) (*pb.Finding, error) { return p.decide(s, *check) })
	if err == nil {
		err = p.probe(s)
	}
	s.Builder, s.Obligations, s.Probes, s.Inputs, s.Gaps = nil, nil, nil, nil, nil // the terms may be large
	return err
}
