package pipeline

import (
	"slices"
	"sync/atomic"

	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/sema"
)

// LargeProgram is the size of sources from which memory counts for more than
// time. The results of stages are then kept encoded, at a sixth of the size, and
// syntax trees last only for a batch of units of that size.
const LargeProgram = 3 << 20

// analyseAll runs a form of the sema stage on units, which sets their field analysed.
func (r *run) analyseAll(form string, units []*unit, analyse func(*unit) (*pb.Analysed, error)) error {
	r.digestUnits()
	advance := r.monitor.countTo("sema", len(units))
	var analysing atomic.Int32
	for _, batch := range batches(units) {
		err := eachOfSome(r.scheduler, "sema", batch, advance, func(u *unit) (err error) {
			key := []any{form, u.semaKey, u.checked, u.switches.NoGlobalGeneration}
			u.analysed, err = remembered(r.memory, "sema", key, func() (*pb.Analysed, error) {
				r.analysedAfresh.Add(1)
				defer analysing.Add(-1)
				if int(analysing.Add(1)) < r.jobs {
					defer alongside(func() { r.prepare(u) })()
				}
				return analyse(u)
			})
			u.skeleton.data = u.analysed.GetSkeleton()
			return err
		})
		if err != nil {
			return err
		}
		if r.memory.sparing {
			for _, f := range r.files {
				f.forgetSyntax()
			}
			r.analyser = sema.New(r.scope())
		}
	}
	return nil
}

// prepare gives an idle core, as there is after an edit, some of the work on a unit.
// It takes the imports from the last, as the unit's analysis takes them from the first.
func (r *run) prepare(u *unit) {
	imports := r.named(u.Needs())
	for _, imported := range slices.Backward(imports) {
		r.syntaxOf(&unit{Unit: r.visible(imported)})
	}
	for _, imported := range slices.Backward(imports) {
		r.analyser.Prepare(imported.Name)
	}
	if !r.memory.sparing {
		r.sourcesPrepared.Do(r.sources.Prepare)
	}
}

func batches(units []*unit) (all [][]*unit) {
	first, size := 0, 0
	for i, u := range units {
		if size > LargeProgram {
			all, first, size = append(all, units[first:i]), i, 0
		}
		size += u.bytes
	}
	return append(all, units[first:])
}

func (r *run) checkLegality() error {
	return r.analyseAll("legality", r.checked, func(u *unit) (*pb.Analysed, error) {
		return &pb.Analysed{Findings: r.analyser.Check(r.syntaxOf(u))}, nil
	})
}

func (r *run) lower() error {
	return r.analyseAll("lowering", r.needed, func(u *unit) (_ *pb.Analysed, err error) {
		result := r.lowerUnit(u)
		if u.skeleton, err = hold(r.memory, result.Skeleton()); err != nil {
			return nil, err
		}
		u.ir, err = hold(r.memory, result.IR)
		digest := r.memory.digest(u.ir.data)
		if !r.memory.sparing {
			u.ir.data = nil
		}
		return &pb.Analysed{Findings: result.Findings, Skeleton: u.skeleton.data, IrDigest: digest, Illegal: result.IR.GetIllegal()}, err
	})
}

func (r *run) lowerUnit(u *unit) sema.Result {
	whole := r.syntaxOf(u)
	result := r.analyser.Lower(whole)
	if spec := whole.Spec(); result.IR.GetIllegal() && !u.checked && spec != nil {
		// A library's body serves only to generate contracts. Without it, they are listed as taken on trust.
		result = r.analyser.Lower(&bundle.Unit{Name: u.Name, Parts: []*syntax.CompilationUnit{spec}})
	}
	if u.switches.NoGlobalGeneration && u.checked {
		result.AssumeNullGlobals()
	}
	return result
}

// irOf lowers a unit again if the result of sema was remembered.
func (r *run) irOf(u *unit) *pb.Unit {
	u.lowering.Lock()
	defer u.lowering.Unlock()
	if u.ir.value == nil && u.ir.data == nil {
		u.ir.value = r.lowerUnit(u).IR
	}
	return u.ir.get()
}
