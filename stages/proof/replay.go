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
// since the interpreter decides.
func (a *attack) seekCounterexample(formulas []*term.Term) error {
	var wanted, small []*term.Term
	for _, input := range a.subject.Inputs {
		wanted, small = a.gather(input.Shape, wanted, small)
	}
	if len(wanted) == 0 {
		a.replay(nil)
		return nil
	}
	plain := slices.DeleteFunc(slices.Clone(formulas), func(t *term.Term) bool { return t.Quantified })
	attempts := [][]*term.Term{formulas}
	if len(plain) < len(formulas) {
		attempts = [][]*term.Term{plain}
	}
	if short := a.b.And(small...); !short.IsTrue() {
		attempts = [][]*term.Term{append(slices.Clip(formulas), short), attempts[0]}
	}
	for _, attempt := range attempts {
		t := tactic{solver: solver.Z3, encoding: featuresOf(slices.Concat(attempt, wanted)).exact(), resources: z3Glance * levelFactor(a.Level)}
		if featuresOf(attempt).floats {
			t.resources *= 5
		}
		answer, exact, err := a.ask(t, attempt, wanted)
		if err != nil {
			return err
		}
		if answer.Status == solver.Sat {
			a.refuted = a.refuted || exact && len(attempt) >= len(formulas)
			if a.replay(smt.Model(t.encoding, wanted, answer.Model)); a.counterexample != nil || a.refuted {
				break
			}
		}
	}
	if a.counterexample == nil {
		a.replay(nil)
	}
	return nil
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

// replay runs the subject on a model. The interpreter chooses the inputs that it lacks.
func (a *attack) replay(m model) {
	inputs := map[string]interp.Value{}
	for _, input := range a.subject.Inputs {
		if v := m.value(input.Shape); v != nil && m != nil {
			inputs[input.Object] = v
		}
	}
	run := interp.Run
	if a.subject.pkg != nil {
		run = interp.Elaborate
	}
	result, rule := run(a.unit, a.subject.id(), inputs, interp.DefaultSteps), a.obligation.Rule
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
