// Package vcgen turns the IR of a subprogram or package into proof obligations.
//
// It executes the code once, symbolically. A variable's value is made of terms;
// branches are merged with if-then-else terms, and loops are cut at their
// invariants, so the terms are linear in the size of the code. Whatever a path
// learns is a fact under that path's guard. A check gives an obligation, made
// of its condition, its guard and the facts before it, and is then a fact too.
//
// An expression is evaluated either for its checks and its value, or, like a
// callee's contract, for its value alone.
package vcgen

import (
	"fmt"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/term"
)

// Generator makes the obligations of one unit. It is safe for concurrent use.
type Generator struct {
	Unit        *ir.Unit
	View        *effects.View
	NoInlining  bool
	NoUnrolling bool
	NoIntervals bool // no obligation is Settled
	// GlobalInvariants says that contracts have been given the type invariants of their globals.
	GlobalInvariants bool
}

// Result is what there is to prove about one subprogram or package.
type Result struct {
	// Builder made the terms. Fork it to make more.
	Builder     *term.Builder
	Obligations []*Obligation
	Probes      []Probe
	Assumptions []*pb.Assumption
	Inputs      []Input
	Gaps        []Gap
	// Refusal, if set, says why there are no obligations.
	Refusal *Refusal
	// Covered names the subprograms that were inlined and the packages that were
	// elaborated, and Opaque the subprograms that a call could not inline.
	Covered, Opaque map[string]bool
}

// Refusal names something that is not modelled.
type Refusal struct {
	Construct string
	Place     *pb.Place // may be nil
}

// Probe asks whether a condition is contradictory: whether the point after it
// is unreachable, though the point before it is not.
type Probe struct {
	What          string
	Before, After *Obligation
	// Checked says that the condition was proved where it is assumed.
	Checked bool
}

// maxTerms bounds the memory that one subprogram can take.
const maxTerms = 2_000_000

type executor struct {
	*Generator
	*Result
	state
	b *term.Builder

	owner     string    // the subprogram or package being proved
	scope     *pb.Scope // whose view of other code the proof takes
	viewpoint *pb.Scope // the same, or the nested package that is being elaborated
	place     *pb.Place // of the current statement
	frame     *frame
	notes     *Notes

	objects
	functions
	lemmas
	types map[string]*typeFacts
	// The designated types whose validity, or whose initialization, is being spelled out.
	validating, descending map[*typeFacts]bool

	axioms   *fact // what holds of the values on entry
	binders  []*term.Term
	serial   int
	entering bool // the precondition is being evaluated
	implied  bool // the code is supposed, or gives a default value
	jumps    int  // how many paths have been put aside by an exit, return or raise
	situated bool // the facts being added hold only where they are added
	made     []made

	unseen    bool // flow analysis does not follow the calls in this statement
	promising bool // what is being proved is assumed elsewhere, with no call that leads here
}

func (g *Generator) run(owner string, scope *pb.Scope, prove func(*executor)) (result *Result) {
	b := term.NewBuilder()
	result = &Result{Builder: b, Covered: map[string]bool{}, Opaque: map[string]bool{}}
	x := &executor{
		Generator: g, Result: result, b: b, owner: owner, scope: scope, viewpoint: scope, frame: &frame{}, notes: newNotes(),
		objects: newObjects(), functions: newFunctions(), lemmas: lemmas{arguments: map[string][][]value{}},
		types:      map[string]*typeFacts{},
		validating: map[*typeFacts]bool{}, descending: map[*typeFacts]bool{},
	}
	x.guard = &guard{all: b.True}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Refusal:
			result.Refusal, result.Obligations, result.Probes = r, nil, nil
		default:
			panic(r)
		}
	}()
	prove(x)
	x.listInputs()
	return result
}

// refuse abandons the subprogram or package.
func (x *executor) refuse(format string, args ...any) {
	panic(&Refusal{Construct: fmt.Sprintf(format, args...), Place: x.place})
}

func (x *executor) next() int {
	x.serial++
	return x.serial
}
