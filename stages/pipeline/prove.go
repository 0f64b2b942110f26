package pipeline

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/proof"
	"sparkcheck/stages/proof/solver"
)

// findSolvers fails before any work is done. Without one of the solvers, the
// verdicts would depend on the machine.
func findSolvers() error {
	for _, kind := range []solver.Kind{solver.Z3, solver.CVC5} {
		if _, err := solver.Locate(kind); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) prove() error {
	pool := solver.NewPool(r.Jobs)
	defer pool.Close()
	subprogram, line := r.limitTo(r.Subprogram), r.limitTo(r.Line)
	common := proof.Options{Cache: r.Cache}
	if subprogram != nil {
		common.Analyses = func(declaration, body *pb.Place) bool { return subprogram.has(declaration) || subprogram.has(body) }
	}
	if line != nil {
		common.Checks = line.has
	}
	if r.QueryFolder != "" {
		common.Dump = func(name string, query []byte) error {
			return artifact.WriteFile(filepath.Join(r.QueryFolder, name), query, 0o644)
		}
	}
	err := each(r.ctx, r.Jobs, "proof", r.checked, func(u *unit) (err error) {
		options := common
		options.Level, options.NoUnrolling = u.switches.Level, u.switches.NoUnrolling
		options.NoInlining = u.switches.NoInlining || u.switches.NoGlobalGeneration
		u.proof, err = proof.Prove(r.ctx, u.IR, u.slice, pool, options)
		return err
	})
	if err != nil || slices.ContainsFunc(r.checked, func(u *unit) bool { return u.IR.GetIllegal() }) {
		return err
	}
	return inTurn(subprogram.checkUsed("no subprogram or package under SPARK_Mode is declared"), line.checkUsed("there is no check to prove"))
}

// limit picks the places on one line.
type limit struct {
	FileLine
	run  *run
	used atomic.Bool
}

func (r *run) limitTo(line *FileLine) *limit {
	if line == nil {
		return nil
	}
	return &limit{FileLine: *line, run: r}
}

func (l *limit) has(place *pb.Place) bool {
	for ; place != nil; place = place.GetInstance() {
		if file, line := l.run.sources.Line(place); line == l.Line && strings.HasSuffix("/"+file, "/"+displayName(l.File)) {
			l.used.Store(true)
			return true
		}
	}
	return false
}

// checkUsed returns a step that fails if the limit left nothing to prove, which must not look like a pass.
func (l *limit) checkUsed(complaint string) func() error {
	return func() error {
		if l != nil && !l.used.Load() {
			return fmt.Errorf("%s at %s:%d", complaint, l.File, l.Line)
		}
		return nil
	}
}
