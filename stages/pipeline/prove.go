package pipeline

import (
	"cmp"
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

// identifySolvers fails before any work is done. Without one of the solvers, the
// verdicts would depend on the machine.
func identifySolvers() (string, error) {
	pool := solver.NewPool(1)
	defer pool.Close()
	z3, err1 := pool.Identity(solver.Z3)
	cvc5, err2 := pool.Identity(solver.CVC5)
	return z3 + "\n" + cvc5, cmp.Or(err1, err2)
}

func (r *run) prove() error {
	pool := solver.NewPool(r.Jobs)
	defer pool.Close()
	subprogram, line := r.limitTo(r.Subprogram), r.limitTo(r.Line)
	common := proof.Options{Cache: r.Answers, Naive: r.NaiveProof, Timed: r.Monitor.noteProof}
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
	err := each(r.scheduler, "proof", r.checked, func(u *unit) (err error) {
		options := common
		options.Level, options.NoUnrolling = u.switches.Level, u.switches.NoUnrolling
		options.NoInlining = u.switches.NoInlining || u.switches.NoGlobalGeneration
		if r.isRepeatable() {
			options.Proofs, options.ProofsKey = r.Proofs, keyOf(u.Name, u.File, r.solvers)
		}
		u.proof, err = remembered(r.memory, "proof", []any{u.analysisKey, u.switches, r.solvers}, func() (*pb.Findings, error) {
			return proof.Prove(r.ctx, r.irOf(u), u.slice.get(), pool, options)
		})
		return err
	})
	if err != nil || slices.ContainsFunc(r.checked, func(u *unit) bool { return u.analysed.GetIllegal() }) {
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
	return &limit{FileLine: FileLine{newReader().displayName(line.File), line.Line}, run: r}
}

func (l *limit) has(place *pb.Place) bool {
	for ; place != nil; place = place.GetInstance() {
		if file, line := l.run.sources.Line(place); line == l.Line && strings.HasSuffix("/"+file, "/"+l.File) {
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
