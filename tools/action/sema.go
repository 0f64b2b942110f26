package action

import (
	"crypto/sha256"
	"errors"
	"slices"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/sema"
)

// maxAnalysers bounds a worker's memory. Bazel interleaves the actions of a few targets at a time.
const maxAnalysers = 4

// analyser holds the declarations that the units of one target have imported so far.
type analyser struct {
	*sema.Analyser
	key    [sha256.Size]byte
	scope  *bundle.Scope
	direct []string // the target, then those in its deps
}

func (q *request) sema() error {
	units, err1 := q.readUnits()
	a, err2 := q.analyser()
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	analyse := a.analyse
	if q.is("trusted") {
		analyse = a.analyseOnTrust
	}
	var findings []*pb.Findings
	var lowered []*pb.Unit
	var skeletons []*pb.Skeleton
	for _, u := range units {
		err := pipeline.Guard("sema", "unit "+u.Name, func() error {
			result := analyse(u)
			findings, lowered, skeletons = append(findings, result.Findings), append(lowered, result.IR), append(skeletons, result.Skeleton())
			return nil
		})
		if err != nil {
			q.analysers = nil // a panic may have left one half done
			return err
		}
	}
	return errors.Join(
		artifact.Write(q.one("findings-out"), findings...),
		artifact.Write(q.one("ir-out"), lowered...),
		artifact.Write(q.one("skeleton-out"), skeletons...))
}

func (a *analyser) analyse(u *bundle.Unit) sema.Result {
	if mistakes := a.scope.CheckDependencies(u, a.direct); len(mistakes) > 0 {
		return sema.Illegal(u, &pb.Findings{Unit: u.Name, Findings: mistakes})
	}
	return a.Lower(u)
}

// analyseOnTrust is for a unit whose errors nobody will see. Its body serves only
// to generate contracts, and without it they are listed as assumptions.
func (a *analyser) analyseOnTrust(u *bundle.Unit) sema.Result {
	result := a.Lower(u)
	if spec := u.Spec(); result.IR.GetIllegal() && spec != nil {
		return a.Lower(&bundle.Unit{Name: u.Name, Parts: []*syntax.CompilationUnit{spec}})
	}
	return result
}

func (q *request) readUnits() ([]*bundle.Unit, error) {
	stored, err := artifact.Read[*pb.Bundle](q.one("units"))
	if err != nil {
		return nil, err
	}
	var all []*bundle.Unit
	for _, b := range stored {
		units, err := bundle.Load(b)
		if err != nil {
			return nil, err
		}
		all = append(all, units...)
	}
	return all, nil
}

// analyser returns the analyser for the action's bundles, a used one if their digests are known.
func (q *request) analyser() (*analyser, error) {
	key, known := q.digestOf("bundle", "direct", "closure")
	if !known {
		return q.newAnalyser()
	}
	i := slices.IndexFunc(q.analysers, func(a *analyser) bool { return a.key == key })
	if i < 0 {
		fresh, err := q.newAnalyser()
		if err != nil {
			return nil, err
		}
		fresh.key, i = key, min(len(q.analysers), maxAnalysers-1)
		q.analysers = append(q.analysers[:i], fresh)
	}
	a := q.analysers[i]
	q.analysers = slices.Insert(slices.Delete(q.analysers, i, i+1), 0, a)
	return a, nil
}

// digestOf sums up the content of the files that the flags name, if Bazel has told it.
func (q *request) digestOf(flags ...string) (sum [sha256.Size]byte, known bool) {
	var all []byte
	for _, flag := range flags {
		all = append(all, flag...)
		for _, path := range q.flags[flag] {
			if len(q.digests[path]) == 0 {
				return sum, false
			}
			all = append(all, q.digests[path]...)
		}
	}
	return sha256.Sum256(all), true
}

func (q *request) newAnalyser() (*analyser, error) {
	a := &analyser{scope: bundle.NewScope()}
	direct := slices.Concat(q.flags["bundle"], q.flags["direct"])
	for _, path := range slices.Concat(q.flags["bundle"], q.flags["closure"]) {
		b, err := artifact.ReadOne[*pb.Bundle](path)
		if err == nil {
			err = a.scope.AddBundle(b)
		}
		if err != nil {
			return nil, err
		}
		if slices.Contains(direct, path) {
			a.direct = append(a.direct, b.GetTarget())
		}
	}
	a.Analyser = sema.New(a.scope)
	return a, nil
}
