package proof

import (
	"maps"
	"math/big"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/interp"
	"sparkcheck/stages/proof/smt"
	"sparkcheck/stages/proof/solver"
	"sparkcheck/stages/proof/term"
	"sparkcheck/stages/proof/vcgen"
	"sparkcheck/stages/rules"
)

// smallLength is the length that the arrays of a counterexample are kept within, if they can be.
const smallLength = 8

// counterexample is a run of the interpreter in which the check failed.
type counterexample struct{ notes []string }

// seekCounterexample replays models of the formulas. They need not be exact,
// since the interpreter decides. It reports whether there is no model at all.
func (a *attack) seekCounterexample(formulas []*term.Term) (proved bool, err error) {
	var wanted, small []*term.Term
	for _, input := range a.subject.Inputs {
		wanted, small = a.gather(input.Shape, wanted, small)
	}
	if a.confirm(a.subject.plainRun()); a.counterexample != nil || len(wanted) == 0 {
		return false, nil
	}
	attempts := [][]*term.Term{formulas}
	if short := a.b.And(small...); !short.IsTrue() {
		attempts = [][]*term.Term{append(slices.Clip(formulas), short), formulas}
	}
	f := featuresOf(slices.Concat(formulas, wanted))
	t := f.quick(f.exact(), z3Glance*levelFactor(a.Level))
	if f.floats {
		t.resources *= 4
	}
	for _, attempt := range attempts {
		answer, exact, err := a.ask(t, attempt, wanted)
		switch {
		case err != nil:
			return false, err
		case answer.Status == solver.Unsat && len(attempt) == len(formulas):
			a.settledBy = t.solver
			return true, nil
		case answer.Status == solver.Unsat:
			continue
		}
		a.refuted = a.refuted || exact && answer.Status == solver.Sat
		if m := smt.Model(t.encoding, wanted, answer.Model); len(m) > 0 {
			a.confirm(a.replay(a.subject, m))
		}
		break
	}
	return false, nil
}

// gather appends the terms of a shape, and the conditions that keep its arrays short.
func (a *attack) gather(s vcgen.Shape, wanted, small []*term.Term) (_, _ []*term.Term) {
	terms := []*term.Term{s.Scalar, s.Null}
	if s.Target != nil {
		wanted, small = a.gather(*s.Target, wanted, small)
	}
	for _, b := range s.Bounds {
		terms = append(terms, b[0], b[1])
		if short := a.b.Lt(a.b.Sub(b[1], b[0]), a.b.Int(smallLength)); !short.IsFalse() {
			small = append(small, short)
		}
	}
	for _, f := range s.Fields {
		wanted, small = a.gather(f.Shape, wanted, small)
	}
	for _, e := range s.Elements {
		terms = append(terms, e.Index...)
		wanted, small = a.gather(e.Shape, wanted, small)
	}
	for _, t := range terms {
		if t != nil && t.Sort != term.Opaque && t.Op != term.OpConst {
			wanted = append(wanted, t)
		}
	}
	return wanted, small
}

type model map[*term.Term]*big.Rat

func (m model) integer(t *term.Term) *big.Int {
	if t.Op == term.OpConst {
		return t.Num
	}
	if value := m[t]; value != nil {
		return value.Num()
	}
	return nil
}

// value returns what the model gives for a shape, or nil.
func (m model) value(s vcgen.Shape) interp.Value {
	switch {
	case s.Bounds != nil:
		return m.array(s)
	case s.Null != nil && (s.Target == nil || m[s.Null] == nil || m[s.Null].Sign() != 0):
		return interp.Access{Null: true}
	case s.Null != nil:
		return interp.Access{Target: m.value(*s.Target)}
	case s.Scalar == nil:
		record := interp.Record{}
		for _, f := range s.Fields {
			if v := m.value(f.Shape); v != nil {
				record[f.ID] = v
			}
		}
		return record
	case m[s.Scalar] == nil:
		return nil
	case s.Scalar.Sort == term.Bool:
		return m[s.Scalar].Sign() != 0
	case s.Scalar.Sort == term.Int:
		return m[s.Scalar].Num()
	}
	return m[s.Scalar]
}

func (m model) array(s vcgen.Shape) interp.Value {
	var ranges []interp.Range
	for _, b := range s.Bounds {
		r := interp.Range{Low: m.integer(b[0]), High: m.integer(b[1])}
		if r.Low == nil || r.High == nil {
			return nil
		}
		ranges = append(ranges, r)
	}
	var fill interp.Value
	if len(s.Elements) > 0 {
		fill = m.value(s.Elements[len(s.Elements)-1].Shape)
	}
	array := interp.NewArray(ranges, fill)
	for _, e := range s.Elements {
		var index []*big.Int
		for _, t := range e.Index {
			index = append(index, m.integer(t))
		}
		if v := m.value(e.Shape); v != nil && !slices.Contains(index, nil) {
			array.Set(v, index...)
		}
	}
	return array
}

// replay runs a subject on a model. The interpreter chooses the inputs that it lacks.
func (p *prover) replay(s *subject, m model) interp.Result {
	inputs := map[string]interp.Value{}
	for _, input := range s.Inputs {
		if v := m.value(input.Shape); v != nil && m != nil {
			inputs[input.Object] = v
		}
	}
	if s.pkg != nil {
		return interp.Elaborate(p.unit, s.id(), inputs, interp.DefaultSteps)
	}
	return interp.Run(p.unit, s.id(), inputs, interp.DefaultSteps)
}

// confirm takes a run as the counterexample, if it fails this very check.
func (a *attack) confirm(result interp.Result) {
	rule := a.obligation.Rule
	sameRule := result.Rule == rule || result.Rule == rules.LoopInvariant && rule == rules.LoopInvariantInit
	if result.Outcome != interp.Failed || !sameRule || !proto.Equal(result.Place, a.obligation.Place) {
		return
	}
	a.counterexample = &counterexample{}
	for _, id := range slices.Sorted(maps.Keys(result.Inputs)) {
		if o := a.unit.Object(id); o != nil && o.Kind != pb.Object_TEMPORARY && o.Kind != pb.Object_OUT && o.Definition == nil {
			a.counterexample.notes = append(a.counterexample.notes, "on entry, "+o.Name+" = "+interp.Format(a.unit, o.Type, result.Inputs[id]))
		}
	}
}
