package program_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/program"
)

func TestMarks(t *testing.T) { marktest.Run(t, "testdata/*.txtar", pipeline.Flow) }

func describe(t *testing.T, name string, options pipeline.Options) *pipeline.Model {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/" + name + ".txtar")
	if err != nil {
		t.Fatal(err)
	}
	m, err := pipeline.Describe(t.Context(), marktest.Sources(archive), options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestOrderHoldsWhatTheMainNeeds(t *testing.T) {
	got, err := describe(t, "calls", pipeline.Options{Mains: []string{"Main"}}).Order()
	want := []string{"Clock (spec)", "Clock (body)", "Log (spec)", "Log (body)", "Safe (spec)", "Main (body)"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestOrderExplainsACycle(t *testing.T) {
	_, err := describe(t, "cycle", pipeline.Options{}).Order()
	want := `no order of elaboration exists:
  Left (body) comes before Left (body): pragma Elaborate_All (Middle), which needs Right, which needs Left`
	if !errors.Is(err, program.ErrCycle) || err.Error() != want {
		t.Errorf("got %v\nwant %s", err, want)
	}
}

func TestOnlyASubprogramCanBeAMain(t *testing.T) {
	for main, want := range map[string]string{"clock": "is not a subprogram", "nothing": "is not among the units"} {
		if _, err := program.Order([]*pb.FlowSummary{{Unit: "clock"}}, program.Options{Mains: []string{main}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("main %s: got %v, want %q", main, err, want)
		}
	}
}

func TestGraphSpellsOutElaborateAll(t *testing.T) {
	graph := describe(t, "calls", pipeline.Options{}).Graph()
	if want := `"Clock (body)" -> "Safe (spec)" [label="pragma Elaborate_All (Log)"];`; !strings.Contains(graph, want) {
		t.Errorf("no %s in:\n%s", want, graph)
	}
}
