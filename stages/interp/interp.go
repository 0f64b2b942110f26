// Package interp runs the IR. Proof uses it to confirm counterexamples, so where
// the IR does not settle what happens it answers Unknown instead of guessing.
package interp

import (
	"fmt"
	"maps"

	pb "sparkcheck/proto"
	"sparkcheck/stages/ir"
)

// Outcome is how a run ended.
type Outcome int

// The outcomes of a run.
const (
	Unknown    Outcome = iota // it needs something that the unit does not say, or too many steps
	Passed                    // it ended and every check held
	Failed                    // a check failed
	Infeasible                // the inputs are invalid, or break the precondition or an assumption
)

func (o Outcome) String() string { return [...]string{"unknown", "passed", "failed", "infeasible"}[o] }

// Result describes a run.
type Result struct {
	Outcome Outcome
	Rule    string    // of the check that failed
	Place   *pb.Place // of that check
	Reason  string    // for Unknown and Infeasible
	// Skipped is set if a call whose body is not known was taken to return.
	Skipped bool
	// Choices tells, in Ada syntax, what else than inputs the run depends on.
	Choices []string
	// Inputs holds the value on entry of each parameter and global that was used.
	Inputs map[string]Value
	// Values holds the value of each object when the run ended.
	Values map[string]Value
}

// DefaultSteps is enough for some thousands of loop iterations.
const DefaultSteps = 200_000

// Run calls a subprogram, with values for its parameters and globals. An input
// that is left out, or a part of one, is given some valid value.
func Run(unit *ir.Unit, subprogram string, inputs map[string]Value, steps int) Result {
	return newMachine(unit, inputs, steps).execute(subprogram)
}

// Elaborate runs the declaration and body of a package, with values for the
// objects outside it.
func Elaborate(unit *ir.Unit, pkg string, inputs map[string]Value, steps int) Result {
	return newMachine(unit, inputs, steps).execute(pkg)
}

type machine struct {
	chooser
	unit    *ir.Unit
	given   map[string]Value
	inputs  map[string]Value
	values  map[string]Value
	frame   *frame
	steps   int
	depth   int
	skipped bool
}

// stop ends a run from any depth, as a panic that execute recovers.
type stop Result

func newMachine(unit *ir.Unit, given map[string]Value, steps int) *machine {
	return &machine{
		unit: unit, given: given, steps: steps, frame: newFrame(nil), inputs: map[string]Value{}, values: map[string]Value{},
		chooser: chooser{made: map[string]Value{}, callees: map[string]*pb.Subprogram{}},
	}
}

// execute runs a subprogram or a package.
func (m *machine) execute(subject string) Result {
	result := m.attempt(func() {
		p := m.unit.Package(subject)
		if p == nil {
			m.start(m.subprogram(subject))
			return
		}
		signal := m.elaborate(p, false)
		if signal == nil && p.GetBody().GetStatus() != pb.Code_ABSENT {
			signal = m.elaborate(p, true)
		}
		m.expectNoException(signal)
	})
	result.Inputs, result.Values = m.inputs, maps.Clone(m.inputs)
	result.Skipped, result.Choices = m.skipped, m.notes
	maps.Copy(result.Values, m.values)
	return result
}

func (m *machine) attempt(run func()) (result Result) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			result = Result(r)
		default:
			panic(r)
		}
	}()
	run()
	return Result{Outcome: Passed}
}

func unknown(format string, args ...any) stop {
	return stop{Outcome: Unknown, Reason: fmt.Sprintf(format, args...)}
}

func infeasible(format string, args ...any) stop {
	return stop{Outcome: Infeasible, Reason: fmt.Sprintf(format, args...)}
}

func require(holds bool, rule string, place *pb.Place) {
	if !holds {
		panic(stop{Outcome: Failed, Rule: rule, Place: place})
	}
}

func (m *machine) spend(steps int) {
	if m.steps -= steps; m.steps < 0 {
		panic(unknown("the run takes too many steps"))
	}
}

// snapshot returns the current state. Values are immutable, so they are shared.
func (m *machine) snapshot() map[string]Value {
	m.spend(len(m.values) / 8)
	return maps.Clone(m.values)
}

func (m *machine) load(id string) Value {
	if v, ok := m.values[id]; ok {
		return v
	}
	if v, ok := m.inputs[id]; ok {
		return v
	}
	v := m.input(id)
	m.inputs[id] = v
	return v
}

// input finds the value of an object that the run did not create. A constant's
// definition overrides what is given, unless it reads variables.
func (m *machine) input(id string) Value {
	o := m.unit.Object(id)
	given, isGiven := m.given[id]
	constant := o.GetKind() == pb.Object_CONSTANT || o.GetKind() == pb.Object_TEMPORARY
	switch {
	case o == nil:
		panic(unknown("%s is not declared in this unit", id))
	case constant && o.Definition != nil && (!isGiven || m.isFixed(o.Definition)):
		return m.eval(o.Definition, context{})
	case constant && !isGiven && !o.Imported:
		panic(unknown("the value of %s is not known", o.Name))
	}
	return m.complete(given, o.Type, context{})
}

// isFixed reports whether e reads nothing that can change.
func (m *machine) isFixed(e *pb.Expr) bool {
	fixed := true
	ir.Inspect(e, func(e *pb.Expr) bool {
		switch e.Op {
		case pb.Expr_VAR:
			kind := m.unit.Object(e.Name).GetKind()
			fixed = fixed && kind != pb.Object_VARIABLE && kind != pb.Object_IN_OUT && kind != pb.Object_OUT
		case pb.Expr_CALL, pb.Expr_UNKNOWN, pb.Expr_UNSUPPORTED, pb.Expr_FLOW_ONLY:
			fixed = false
		}
		return fixed
	})
	return fixed
}
