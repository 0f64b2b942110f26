package action

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/policy"
	"sparkcheck/stages/program"
	"sparkcheck/stages/proof"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/report"
)

func (q *request) effects() error {
	dependencies, err := artifact.Read[*pb.Effects](q.flags["effects"]...)
	if err = errors.Join(err, q.parallel("skeleton", "slice-out")); err != nil {
		return err
	}
	byStem := make([][]*pb.Skeleton, len(q.flags["skeleton"]))
	for i, path := range q.flags["skeleton"] {
		if byStem[i], err = artifact.Read[*pb.Skeleton](path); err != nil {
			return err
		}
	}
	solved := effects.Solve(slices.Concat(byStem...), dependencies)
	for i, skeletons := range byStem {
		var cut []*pb.EffectsSlice
		for _, skeleton := range skeletons {
			cut = append(cut, effects.Slice(solved, skeleton))
		}
		if err := artifact.Write(q.flags["slice-out"][i], cut...); err != nil {
			return err
		}
	}
	return artifact.Write(q.one("effects-out"), solved)
}

// eachUnit runs a stage on each unit of the stem, and writes the findings.
func (q *request) eachUnit(stage string, check func(*pb.Unit, *pb.EffectsSlice) (*pb.Findings, error)) error {
	units, err1 := artifact.Read[*pb.Unit](q.one("ir"))
	cuts, err2 := artifact.Read[*pb.EffectsSlice](q.one("slice"))
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	if len(units) != len(cuts) {
		return fmt.Errorf("%s is not the slice of %s", q.one("slice"), q.one("ir"))
	}
	findings := make([]*pb.Findings, len(units))
	for i, unit := range units {
		err := pipeline.Guard(stage, "unit "+unit.GetName(), func() (err error) {
			findings[i], err = check(unit, cuts[i])
			return err
		})
		if err != nil {
			return err
		}
	}
	return artifact.Write(q.one("findings-out"), findings...)
}

func (q *request) flow() error {
	var summaries []*pb.FlowSummary
	err := q.eachUnit("flow", func(unit *pb.Unit, slice *pb.EffectsSlice) (*pb.Findings, error) {
		indexed, view := pipeline.View(unit, slice)
		summaries = append(summaries, program.Summarize(indexed, view))
		return flow.Check(indexed, view), nil
	})
	if err != nil {
		return err
	}
	return artifact.Write(q.one("summary-out"), summaries...)
}

func (q *request) proof() error {
	level, err1 := strconv.Atoi(q.one("level"))
	pool, err2 := q.solvers()
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	return q.eachUnit("proof", func(unit *pb.Unit, slice *pb.EffectsSlice) (*pb.Findings, error) {
		findings, err := proof.Prove(q.ctx, unit, slice, pool, proof.Options{Level: level})
		if err == nil && slices.ContainsFunc(findings.GetFindings(), (*pb.Finding).GetTransient) {
			return nil, q.refuseToCache(findings)
		}
		return findings, err
	})
}

// refuseToCache fails the action, since Bazel would cache a result that another
// run need not repeat. Proof has no positions, so it names the declarations.
func (q *request) refuseToCache(findings *pb.Findings) error {
	for _, f := range findings.GetFindings() {
		if !report.Fails(f.GetVerdict()) {
			continue
		}
		line := fmt.Sprintf("%s[%s] in %s: %s", report.Word(f.GetVerdict()), f.GetRule(), f.GetPlace().GetDeclaration(), f.GetMessage())
		for _, text := range append([]string{line}, f.GetNotes()...) {
			if _, err := fmt.Fprintln(q.output, report.Escape(text)); err != nil {
				return err
			}
		}
	}
	return fmt.Errorf("a solver was interrupted on unit %s, so its results are not kept: build again", findings.GetUnit())
}

// solvers returns the pool for the action's solvers, whose processes outlive the action.
func (q *request) solvers() (*solver.Pool, error) {
	key, paths := "", map[solver.Kind]string{}
	for _, kind := range []solver.Kind{solver.Z3, solver.CVC5} {
		given := q.one(string(kind))
		path, err := filepath.Abs(given)
		if err != nil {
			return nil, err
		}
		key, paths[kind] = key+path+string(q.digests[given]), path
	}
	if q.pools[key] == nil {
		q.pools[key] = solver.NewPoolAt(1, paths)
	}
	return q.pools[key], nil
}

func (q *request) policy() error {
	units, err1 := artifact.Read[*pb.Unit](q.flags["ir"]...)
	legality, err2 := artifact.Read[*pb.Findings](q.flags["legality"]...)
	cuts, err3 := artifact.Read[*pb.EffectsSlice](q.flags["slice"]...)
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	if len(units) != len(legality) || len(units) != len(cuts) {
		return errors.New("each unit needs its legality findings and its slice")
	}
	demands := policy.Policy{
		RequireGlobal:        slices.Contains(q.flags["require"], "Global"),
		RequireDepends:       slices.Contains(q.flags["require"], "Depends"),
		RequirePost:          slices.Contains(q.flags["require"], "Post"),
		ForbidAssume:         slices.Contains(q.flags["forbid"], "assume"),
		ForbidJustifications: slices.Contains(q.flags["forbid"], "justifications"),
		ForbidSparkModeOff:   slices.Contains(q.flags["forbid"], "spark_mode_off"),
		Restrictions:         q.flags["restriction"],
		ForbiddenUnits:       q.flags["forbidden-unit"],
	}
	findings := make([]*pb.Findings, len(units))
	for i, unit := range units {
		findings[i] = demands.Check(unit, cuts[i], legality[i])
	}
	return artifact.Write(q.one("findings-out"), findings...)
}

func (q *request) program() error {
	checked, err1 := artifact.Read[*pb.FlowSummary](q.flags["summary"]...)
	trusted, err2 := artifact.Read[*pb.FlowSummary](q.flags["trusted-summary"]...)
	inMainFile, err3 := artifact.Read[*pb.FlowSummary](q.flags["main-summary"]...)
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	reported := map[string]bool{}
	for _, s := range checked {
		reported[s.GetUnit()] = true
	}
	options := program.Options{
		Mains:    q.flags["main"],
		GNAT:     q.one("elaboration") == "gnat",
		Reported: func(unit string) bool { return reported[unit] },
	}
	for _, s := range inMainFile {
		if s.GetSubprogram() {
			options.Mains = append(options.Mains, s.GetUnit())
		}
	}
	summaries := slices.Concat(checked, trusted)
	findings, err := program.Check(summaries, options)
	if err != nil {
		return err
	}
	return errors.Join(
		artifact.Write(q.one("findings-out"), findings),
		artifact.Write(q.one("graph-out"), pipeline.Drawing(summaries, options)))
}
