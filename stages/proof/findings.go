package proof

import (
	"cmp"
	"fmt"
	"slices"

	pb "sparkcheck/proto"
	"sparkcheck/stages/proof/vcgen"
	"sparkcheck/stages/rules"
)

// byIntervals is what settles a check in process.
const byIntervals = "intervals"

func placeKey(p *pb.Place) string {
	if p == nil {
		return ""
	}
	return fmt.Sprintf("%s\x00%s\x00%d\x00%s", p.Unit, p.Declaration, p.Node, placeKey(p.Instance))
}

// checks groups the obligations by rule and place.
func (p *prover) checks(s *subject) [][]*vcgen.Obligation {
	var groups [][]*vcgen.Obligation
	index := map[string]int{}
	for _, o := range s.Obligations {
		if p.Checks != nil && !p.Checks(o.Place) {
			continue
		}
		key := o.Rule + placeKey(o.Place)
		if _, ok := index[key]; !ok {
			index[key], groups = len(groups), append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], o)
	}
	return groups
}

func title(rule string) string {
	if r := rules.Lookup(rule); r != nil {
		return r.Title
	}
	return "check"
}

// decide proves the obligations of one check, until one stays open.
func (p *prover) decide(s *subject, check []*vcgen.Obligation) (*pb.Finding, error) {
	rule := check[0].Rule
	f := &pb.Finding{
		Rule: rule, Stage: pb.Stage_PROOF, Verdict: pb.Verdict_PROVED, Place: check[0].Place,
		Message: title(rule) + " proved", SettledBy: byIntervals,
	}
	for _, o := range check {
		if o.Settled {
			continue
		}
		a := p.newAttack(s, o)
		open, err := a.run()
		if err != nil {
			return nil, err
		}
		if open != nil {
			a.describe(f, open)
			return f, nil
		}
		if a.settledBy != "" {
			f.SettledBy = string(a.settledBy)
		}
	}
	return f, nil
}

func (a *attack) describe(f *pb.Finding, open *piece) {
	f.Verdict, f.SettledBy, f.Message = pb.Verdict_UNPROVED, "", title(f.Rule)+" might fail"
	switch {
	case a.counterexample != nil:
		f.Verdict, f.Message, f.Notes = pb.Verdict_FAILED, title(f.Rule)+" fails", a.counterexample.notes
	case a.interruption != "":
		f.Transient = true
		f.Message += ": " + a.interruption
	case !a.refuted && a.Level < MaxLevel:
		f.Notes = []string{fmt.Sprintf("the solvers gave up at level %d; a higher level or an assertion on the way may help", a.Level)}
	}
	if detail := a.obligation.Detail; detail != "" {
		f.Notes = append([]string{detail}, f.Notes...)
	}
	if f.Rule == rules.UnexpectedException {
		f.Message = map[bool]string{true: "an unexpected exception is raised", false: "an unexpected exception might be raised"}[a.counterexample != nil]
	}
	if open.place != nil && placeKey(open.place) != placeKey(f.Place) {
		f.Related = append(f.Related, &pb.Related{Place: open.place, Message: "this part is not proved"})
	}
	for _, call := range a.obligation.Calls {
		f.Related = append(f.Related, &pb.Related{Place: call, Message: "in the body that is inlined at this call"})
	}
	a.suggest(f, open)
}

func unsupported(s *subject) *pb.Finding {
	name := s.sub.GetName() + s.pkg.GetName()
	return &pb.Finding{
		Rule: rules.Unsupported, Stage: pb.Stage_PROOF, Verdict: pb.Verdict_UNSUPPORTED,
		Place:    cmp.Or(s.Refusal.Place, s.sub.GetPlace(), s.pkg.GetPlace()),
		Message:  fmt.Sprintf("proof does not support %s, so %q is not proved", s.Refusal.Construct, name),
		Subjects: []string{name},
	}
}

// probe warns of the conditions that make what follows them unreachable.
func (p *prover) probe(s *subject) error {
	clean := !slices.ContainsFunc(s.findings, func(f *pb.Finding) bool { return f.Verdict != pb.Verdict_PROVED })
	consistent := map[string]bool{}
	var warnings []*pb.Finding
	for _, probe := range s.Probes {
		place := probe.After.Place
		if probe.Checked && clean || consistent[placeKey(place)] || p.Checks != nil && !p.Checks(place) {
			continue
		}
		after, err := p.unreachable(s, probe.After)
		if err != nil {
			return err
		}
		if !after {
			consistent[placeKey(place)] = true
			continue
		}
		if before, err := p.unreachable(s, probe.Before); err != nil {
			return err
		} else if !before {
			warnings = append(warnings, &pb.Finding{
				Rule: rules.Vacuous, Stage: pb.Stage_PROOF, Verdict: pb.Verdict_WARNING, Place: place,
				Message: fmt.Sprintf("this %s can never hold, so the checks after it pass vacuously", probe.What),
			})
		}
	}
	s.findings = append(s.findings, slices.DeleteFunc(warnings, func(f *pb.Finding) bool { return consistent[placeKey(f.Place)] })...)
	return nil
}

var severity = map[pb.Verdict]int{pb.Verdict_UNPROVED: 1, pb.Verdict_FAILED: 2}

// combine keeps the worst finding for each check, since an inlined body may be
// proved in several subprograms.
func combine(subjects []*subject) (findings []*pb.Finding, assumptions []*pb.Assumption) {
	index, assumed := map[string]int{}, map[string]bool{}
	for _, s := range subjects {
		for _, f := range s.findings {
			key := f.Rule + placeKey(f.Place)
			if f.Verdict == pb.Verdict_UNSUPPORTED {
				key += f.Message
			}
			if i, ok := index[key]; !ok {
				index[key], findings = len(findings), append(findings, f)
			} else if severity[f.Verdict] > severity[findings[i].Verdict] {
				findings[i] = f
			}
		}
		for _, a := range s.Assumptions {
			if key := a.Message + placeKey(a.Place); !assumed[key] {
				assumed[key], assumptions = true, append(assumptions, a)
			}
		}
	}
	return findings, assumptions
}
