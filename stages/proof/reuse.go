package proof

import (
	"fmt"
	"slices"
	"sync"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/vcgen"
)

// worthKeeping is the number of checks from which a unit takes longer to prove than to digest.
const worthKeeping = 100

// earlier is what the last proof of a unit left for the next.
type earlier struct {
	store   Cache
	key     string
	proofs  map[string]*pb.Proofs_Subject
	digests func() (func(id string) string, error)
}

// recall returns nil if proofs are not to be kept.
func (p *prover) recall(slice *pb.EffectsSlice) *earlier {
	if p.Proofs == nil || hasLemmas(p.unit.Unit) || p.generator.GlobalInvariants {
		return nil
	}
	e := &earlier{store: p.Proofs, key: p.ProofsKey, proofs: map[string]*pb.Proofs_Subject{}}
	e.digests = sync.OnceValues(func() (func(string) string, error) {
		sections, err := cut(p.unit, slice)
		if err != nil {
			return nil, err
		}
		return sections.digests(fmt.Sprint(p.Level, p.NoInlining, p.NoUnrolling, hasRelaxedObject(p.unit.Unit)))
	})
	if data, ok := e.store.Get(e.key); ok {
		if stored, err := artifact.Unmarshal[*pb.Proofs](data); err == nil {
			for _, proof := range stored.Subjects {
				e.proofs[proof.Id] = proof
			}
		}
	}
	return e
}

// hasLemmas rules out reuse, as the invariants of globals do: what a proof may then assume depends on what other bodies call.
func hasLemmas(unit *pb.Unit) bool {
	return slices.ContainsFunc(unit.Subprograms, func(s *pb.Subprogram) bool { return len(s.Lemmas) > 0 })
}

// hasRelaxedObject decides how every proof of the unit models initialization.
func hasRelaxedObject(unit *pb.Unit) bool {
	return slices.ContainsFunc(unit.Objects, (*pb.Object).GetRelaxedInitialization)
}

// reuse gives a subject its earlier proof, if nothing that it read has changed.
func (e *earlier) reuse(s *subject) bool {
	if e == nil || e.proofs[s.id()] == nil {
		return false
	}
	proof := e.proofs[s.id()]
	if digest, err := e.digests(); err != nil || digest(s.id()) != string(proof.Digest) {
		return false
	}
	s.findings = proof.Findings
	s.Result = &vcgen.Result{Assumptions: proof.Assumptions, Covered: setOf(proof.Covered), Opaque: setOf(proof.Opaque)}
	return true
}

// keep stores the proofs that succeeded. For an open check, the interpreter runs other bodies too.
func (e *earlier) keep(done []*subject, checks int) {
	if e == nil || len(done) < 2 || checks < worthKeeping {
		return
	}
	digest, err := e.digests()
	if err != nil {
		return
	}
	kept := &pb.Proofs{}
	for _, s := range done {
		if !slices.ContainsFunc(s.findings, func(f *pb.Finding) bool { return f.Verdict != pb.Verdict_PROVED }) {
			kept.Subjects = append(kept.Subjects, &pb.Proofs_Subject{
				Id: s.id(), Digest: []byte(digest(s.id())), Findings: s.findings, Assumptions: s.Assumptions,
				Covered: ir.SortedKeys(s.Covered), Opaque: ir.SortedKeys(s.Opaque),
			})
		}
	}
	if data, err := artifact.Marshal(kept); err == nil {
		e.store.Put(e.key, data)
	}
}

func setOf(ids []string) map[string]bool {
	set := map[string]bool{}
	for _, id := range ids {
		set[id] = true
	}
	return set
}
