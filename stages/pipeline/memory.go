package pipeline

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/proof"
)

// A stage is a pure function, so its result can be remembered under a digest of
// its inputs. The keys follow the inputs of the Bazel actions: sema depends on
// the unit's syntax and on all that is visible, and the later stages on the IR
// and the slice. Above those, a whole run is remembered by its sources.

// memory holds the results of stages. The zero value holds none, and computes no digest.
type memory struct {
	store   proof.Cache
	monitor *Monitor
}

// memoryFor gives none to a run that does only part of the work, or that is to show its work.
func memoryFor(o Options) memory {
	if o.isLimited() || o.NaiveProof || o.ArtifactFolder != "" || o.QueryFolder != "" {
		return memory{}
	}
	return memory{o.Results, o.Monitor}
}

// remembered returns the result of a stage on the inputs, which must print as their whole value.
func remembered[M proto.Message](m memory, stage string, inputs []any, compute func() (M, error)) (M, error) {
	if m.store == nil {
		return compute()
	}
	key := digestOf(fmt.Appendf(nil, "%s %#v", stage, inputs))
	if data, ok := m.store.Get(key); ok {
		if stored, err := artifact.Decode[M](data); err == nil && len(stored) == 1 {
			m.monitor.noteReuse(stage)
			return stored[0], nil
		}
	}
	result, err := compute()
	if err != nil || isTransient(result) {
		return result, err
	}
	data, err := artifact.Encode(result)
	if err == nil {
		m.store.Put(key, data)
	}
	return result, err
}

func isTransient(result proto.Message) bool {
	switch result := result.(type) {
	case *pb.Findings:
		return slices.ContainsFunc(result.GetFindings(), (*pb.Finding).GetTransient)
	case *pb.Report:
		// A report drops the proofs of an illegal unit, but never an open check.
		return slices.ContainsFunc(result.GetResults(), (*pb.Report_Result).GetTransient)
	}
	return false
}

func digestOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func (m memory) digest(message proto.Message) (string, error) {
	if m.store == nil {
		return "", nil
	}
	data, err := proto.MarshalOptions{Deterministic: true}.Marshal(message)
	return digestOf(data), err
}

// key returns the inputs of the whole run.
func (r *run) key() []any {
	if r.memory.store == nil {
		return nil
	}
	return []any{r.Mode, r.Mains, r.GNATElaboration, r.Graph, r.Draft, r.Switches, r.solvers, Fingerprint(r.given)}
}

// Fingerprint returns a text that changes with anything about the sources.
func Fingerprint(sources []*Source) string {
	sum := sha256.New()
	for _, s := range sources {
		described := *s
		described.Content, described.Configuration, described.Switches = nil, nil, nil
		_, _ = fmt.Fprintf(sum, "%#v %#v %s %s\n", described, s.Switches, digestOf(s.Content), Fingerprint(s.Configuration)) // a hash takes all
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// digestUnits sets the digests of each unit's syntax, and returns that of all that is visible.
func (r *run) digestUnits() (string, error) {
	if r.memory.store == nil {
		return "", nil
	}
	units := make([]*unit, len(r.target.Units))
	for i, own := range r.target.Units {
		units[i] = r.units[own.Name]
	}
	err := each(r.scheduler, "interface", units, func(u *unit) error {
		visible, err := (&bundle.Target{Units: []*bundle.Unit{u.Unit}}).Bundle(r.configurationOf(u))
		if err != nil {
			return err
		}
		if u.visibleKey, err = r.memory.digest(visible); err != nil {
			return err
		}
		u.ownKey, err = r.memory.digest(u.Store())
		return err
	})
	return digestOf(fmt.Append(nil, collect(units, func(u *unit) string { return u.visibleKey }))), err
}
