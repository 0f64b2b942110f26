package interp_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/interp"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func lower(t *testing.T) *ir.Unit {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/runs.txtar")
	if err != nil {
		t.Fatal(err)
	}
	m, err := pipeline.Describe(t.Context(), marktest.Sources(archive), pipeline.Options{})
	if err != nil || len(m.Report.Results) > 0 {
		t.Fatal(err, m)
	}
	return ir.Index(m.Units()[0])
}

func integer(n int64) interp.Value { return big.NewInt(n) }

func huge(fill int64) *interp.Array {
	a := interp.NewArray([]interp.Range{{Low: big.NewInt(1), High: big.NewInt(2_000_000_000)}}, integer(fill))
	a.Set(integer(7), big.NewInt(5))
	return a
}

func TestRun(t *testing.T) {
	unit := lower(t)
	for _, test := range []struct {
		subprogram string
		input      interp.Value // of its first parameter
		want       string       // the outcome, then the rule or else the last parameter's value
	}{
		{"Double", integer(21), "passed 42"},
		{"Double", integer(1 << 30), "failed VC_OVERFLOW_CHECK"},
		{"Double", integer(-1), "infeasible"},
		{"Double", integer(1 << 40), "infeasible"},
		{"Double", nil, "passed 0"},
		{"Calls_Double", integer(-3), "failed VC_PRECONDITION"},
		{"Wrong_Post", integer(3), "failed VC_POSTCONDITION"},
		{"Sum", integer(100), "passed 5050"},
		{"Stuck", integer(1), "failed VC_LOOP_VARIANT"},
		{"Spin", integer(1), "unknown"},
		{"Calls_Import", integer(1), "failed VC_DIVISION_CHECK"},
		{"Recurse", integer(5), "passed 120"},
		{"Recurse", integer(13), "failed VC_OVERFLOW_CHECK"},
		{"Catch", integer(1), "passed 11"},
		{"Catch", integer(2), "failed VC_RAISE"},
		{"Bump", huge(0), "passed (1 .. 4 => 0, 5 => 8, 6 .. 2000000000 => 0)"},
		{"Bump", nil, "failed VC_INDEX_CHECK"},
		{"Greet", integer('!'), `passed "Hi ""!"`},
		{"Reshape", integer(4), "passed (Kind => Square, Side => 4)"},
		{"Chart", integer(9), "passed (Dot => (False .. True => 0), Square => (False => 0, True => 9))"},
		{"Tenth", big.NewRat(1, 1), "passed 0.1"},
		{"Square", big.NewRat(1<<62, 1), "passed 2.1267648E+37"},
		{"Square", new(big.Rat).SetFloat64(1e20), "failed VC_FP_OVERFLOW_CHECK"},
		{"Lend", integer(7), "passed 7"},
		{"Call_Back", integer(4), "passed 8"},
		{"Past_Unknown", integer(1), "failed VC_DIVISION_CHECK"},
		{"Past_Unknown", integer(0), "unknown"},
		{"Price", integer(3), "passed 3.75"},
	} {
		sub := unit.Subprograms[slices.IndexFunc(unit.Subprograms, func(s *pb.Subprogram) bool { return s.Name == test.subprogram })]
		r := interp.Run(unit, sub.Id, map[string]interp.Value{sub.Params[0]: test.input}, interp.DefaultSteps)
		got := r.Outcome.String() + " " + r.Rule
		if last := unit.Object(sub.Params[len(sub.Params)-1]); r.Outcome == interp.Passed {
			got += interp.Format(unit, last.Type, r.Values[last.Id])
		}
		if got = strings.TrimSpace(got); got != test.want {
			t.Errorf("%s (%v): got %s, want %s (%s)", test.subprogram, test.input, got, test.want, r.Reason)
		}
	}
}

func TestElaborateChecksTheInitialCondition(t *testing.T) {
	unit := lower(t)
	if r := interp.Elaborate(unit, unit.Root, nil, interp.DefaultSteps); r.Rule != "VC_INITIAL_CONDITION" {
		t.Errorf("got %v %s%s", r.Outcome, r.Rule, r.Reason)
	}
}

func TestSearchMakesConsistentChoices(t *testing.T) {
	unit := lower(t)
	sub := unit.Subprograms[slices.IndexFunc(unit.Subprograms, func(s *pb.Subprogram) bool { return s.Name == "Choose" })]
	r := interp.Search(unit, sub.Id, nil, interp.DefaultSteps, func(r interp.Result) bool { return r.Outcome == interp.Failed })
	want := []string{"Coin (1) = False", "Coin (2) = True", "S'Constrained = True"}
	if r.Rule != "VC_DISCRIMINANT_CHECK" || !slices.Equal(r.Choices, want) {
		t.Errorf("got %v %s%s with %q", r.Outcome, r.Rule, r.Reason, r.Choices)
	}
}
