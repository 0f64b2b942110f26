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

// inputTerms returns the terms that a model must give for a replay, and the
// condition that keeps the arrays among them short.
func (a *attack) inputTerms() (wanted []*term.Term, short *term.Term) {
	var small []*term.Term
	for _, input := range a.subject.Inputs {
		wanted, small = a.gather(input.Shape, wanted, small)
	}
	return wanted, a.b.And(small...)
}

// seek asks for a model of the formulas, and replays it. It need not be exact,
// nor more than the candidate of a solver that gave up: the interpreter decides.
func (a *attack) seek(t tactic, formulas, wanted []*term.Term) (solver.Status, error) {
	answer, exact, err := a.ask(t, formulas, wanted)
	a.note(t, answer, exact)
	if m := model(smt.Model(t.encoding, wanted, answer.Model)); len(m) > 0 {
		a.replay(m.value, interp.DefaultSteps)
	}
	return answer.Status, err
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

// replay looks for a run that fails this very check. The interpreter chooses the inputs for which there is no value.
func (a *attack) replay(value func(vcgen.Shape) interp.Value, steps int) {
	s := a.subject
	inputs := map[string]interp.Value{}
	for _, input := range s.Inputs {
		if v := value(input.Shape); v != nil {
			inputs[input.Object] = v
		}
	}
	a.confirm(interp.Search(a.unit, s.id(), inputs, steps, a.failsHere))
}

func (a *attack) failsHere(result interp.Result) bool {
	rule := a.obligation.Rule
	sameRule := result.Rule == rule || result.Rule == rules.LoopInvariant && rule == rules.LoopInvariantInit
	return result.Outcome == interp.Failed && sameRule && proto.Equal(result.Place, a.obligation.Place)
}

// confirm takes a run as the counterexample, if it fails this very check.
func (a *attack) confirm(result interp.Result) {
	if !a.failsHere(result) {
		return
	}
	a.counterexample = &counterexample{notes: result.Choices}
	for _, id := range slices.Sorted(maps.Keys(result.Inputs)) {
		if o := a.unit.Object(id); o != nil && o.Kind != pb.Object_TEMPORARY && o.Kind != pb.Object_OUT && o.Definition == nil {
			a.counterexample.notes = append(a.counterexample.notes, "on entry, "+o.Name+" = "+interp.Format(a.unit, o.Type, result.Inputs[id]))
		}
	}
}
