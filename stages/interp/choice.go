package interp

import (
	"math/big"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Some things are up to a subprogram's surroundings but are not its inputs:
// whether an actual is constrained, and what an imported function without a
// postcondition returns. A script makes these choices, in the order that a run meets them.

// maxRuns bounds a search.
const maxRuns = 24

type chooser struct {
	script  []int // beyond its end, the first option is taken
	options []int // how many each choice so far had
	made    map[string]Value
	callees map[string]*pb.Subprogram // by the text of a call, which overloads may share
	notes   []string
}

// Search is Run or, for a package, Elaborate, with other and other choices until a result is wanted.
func Search(unit *ir.Unit, subject string, inputs map[string]Value, steps int, wanted func(Result) bool) (result Result) {
	scripts := [][]int{nil}
	for i := 0; i < min(len(scripts), maxRuns) && steps > 0; i++ {
		m := newMachine(unit, inputs, steps)
		m.script = scripts[i]
		if result = m.execute(subject); wanted(result) {
			break
		}
		steps = m.steps
		for position := len(m.script); position < min(len(m.options), maxRuns); position++ {
			for option := 1; option < m.options[position]; option++ {
				scripts = append(scripts, slices.Concat(m.script, make([]int, position-len(m.script)), []int{option}))
			}
		}
	}
	return result
}

// pick returns one of some values of a type, and the same one whenever it is asked for the same thing.
func (m *machine) pick(what, typ string, options ...Value) Value {
	if v, ok := m.made[what]; ok {
		return v
	}
	v := options[0]
	if position := len(m.options); position < len(m.script) {
		v = options[m.script[position]]
	}
	m.options, m.made[what] = append(m.options, len(options)), v
	m.notes = append(m.notes, what+" = "+Format(m.unit, typ, v))
	return v
}

// isConstrained gives 'Constrained for a parameter.
func (m *machine) isConstrained(param string) bool {
	for f := m.frame; f != nil; f = f.caller {
		if constrained, ok := f.constrained[param]; ok {
			return constrained
		}
	}
	return as[bool](m.pick(m.unit.Object(param).GetName()+"'Constrained", ir.BoolType, false, true))
}

// freeResult returns a result for an imported function that may return any, or nil.
func (m *machine) freeResult(sub *pb.Subprogram, t *pb.Type) Value {
	if !sub.Imported || sub.Predefined || sub.Synthetic || len(sub.Ensures) > 0 || len(sub.Global.GetInputs()) > 0 || len(t.Predicates) > 0 {
		return nil
	}
	var options []Value
	if t.Kind == pb.Type_BOOL {
		options = []Value{false, true}
	} else if t.Range != nil && (t.Kind == pb.Type_INT || t.Kind == pb.Type_MODULAR) {
		r := m.interval(t.Range, context{})
		for _, n := range []*big.Int{new(big.Int), one, big.NewInt(2), big.NewInt(3), r.High, r.Low} {
			if r.contains(n) {
				options = append(options, n)
			}
		}
	}
	var args []string
	for _, id := range sub.Params {
		switch v := m.values[id].(type) {
		case bool, *big.Int:
			args = append(args, Format(m.unit, m.unit.Object(id).Type, v))
		default:
			return nil
		}
	}
	call := sub.Name
	if len(args) > 0 {
		call += " (" + strings.Join(args, ", ") + ")"
	}
	if options == nil || m.callees[call] != nil && m.callees[call] != sub {
		return nil
	}
	m.callees[call] = sub
	return m.pick(call, t.Id, options...)
}
