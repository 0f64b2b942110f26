package pipeline

import (
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/sema"
)

// LargeProgram is the size of sources from which memory counts for more than
// time. The IR of such a program is kept encoded, at a sixth of the size, and
// a body's syntax is dropped once it is lowered.
const LargeProgram = 2 << 20

func (r *run) lower() error {
	scopeKey, err := r.digestUnits()
	if err != nil {
		return err
	}
	large := Size(r.given) >= LargeProgram && r.ArtifactFolder == ""
	err = each(r.scheduler, "sema", r.needed, func(u *unit) (err error) {
		key := []any{scopeKey, u.ownKey, u.checked, u.switches.NoGlobalGeneration}
		u.lowered, err = remembered(r.memory, "sema", key, func() (*pb.Lowered, error) { return r.lowerAndKeep(u, large) })
		return err
	})
	if large {
		r.analyser = sema.New(r.scope) // it forgets the declarations
	}
	return err
}

func (r *run) lowerAndKeep(u *unit, packed bool) (*pb.Lowered, error) {
	result := r.lowerUnit(u)
	lowered := &pb.Lowered{Findings: result.Findings, Skeleton: result.Skeleton, Illegal: result.IR.GetIllegal()}
	u.ir = result.IR
	if !packed && r.memory.store == nil {
		return lowered, nil
	}
	encoded, err := artifact.Encode(result.IR)
	if lowered.IrDigest = digestOf(encoded); packed {
		u.ir, u.packedIR, u.Parts = nil, encoded, nil
	}
	return lowered, err
}

func (r *run) lowerUnit(u *unit) sema.Result {
	result := r.analyser.Lower(u.Unit)
	if spec := u.Spec(); result.IR.GetIllegal() && !u.checked && spec != nil {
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
	switch {
	case u.ir != nil:
	case u.packedIR != nil:
		units, err := artifact.Decode[*pb.Unit](u.packedIR)
		if err != nil {
			panic(err) // it never left this process
		}
		u.ir = units[0]
	default:
		u.ir = r.lowerUnit(u).IR
	}
	return u.ir
}

func (u *unit) releaseIR() {
	if u.packedIR != nil {
		u.ir = nil
	}
}
