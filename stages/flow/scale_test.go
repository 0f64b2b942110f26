package flow_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/program"
)

// shape is a program that grows: each "#" in its repeated pieces counts up from
// 1, and "~" is the number before.
type shape struct {
	name                      string
	declaration               string
	before, statement, ending string
}

var shapes = []shape{
	{name: "sequence", statement: "G# := G~ / 2;"},
	{name: "branches", statement: "if G~ > N then G# := N; end if;"},
	{name: "elsif", before: "if N = 0 then null;", statement: "elsif N = # then G# := G~;", ending: "end if;"},
	{name: "returns", statement: "G# := G~; if G# > N then return; end if;"},
	{name: "exits", before: "for I in 1 .. N loop", statement: "G# := G~; exit when G# > I;", ending: "end loop;"},
	{name: "fills", before: "for I in Row'Range loop", statement: "A# (I) := G~;", ending: "end loop;", declaration: "A# : Row;"},
	{
		name: "subprograms", statement: "Step#;",
		declaration: "procedure Step# with Depends => (G# => G~) is begin G# := G~; end;",
	},
}

func (s shape) source(size int) string {
	repeat := func(piece string) string {
		var text strings.Builder
		for i := 1; i <= size; i++ {
			text.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "~", fmt.Sprint(i-1)).Replace(piece) + "\n")
		}
		return text.String()
	}
	return "-- p.ads --\npackage P is procedure Run (N : Integer); end P;\n-- p.adb --\npackage body P is\n" +
		"type Row is array (1 .. 4) of Integer; G0 : Integer := 0;\n" + repeat("G# : Integer := 0;") + repeat(s.declaration) +
		"procedure Run (N : Integer) is begin\n" + s.before + "\n" + repeat(s.statement) + s.ending + "\nend Run;\nend P;\n"
}

func lower(t testing.TB, archive string) []*pb.Unit {
	t.Helper()
	model, err := pipeline.Describe(t.Context(), marktest.Sources(txtar.Parse([]byte(archive))), pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if slices.ContainsFunc(model.Units(), (*pb.Unit).GetIllegal) {
		t.Fatalf("the program is illegal: %v", model.Report)
	}
	return model.Units()
}

// lowered returns the IR and the effects of an archive's only unit.
func lowered(t testing.TB, archive string) (*pb.Unit, *pb.EffectsSlice) {
	t.Helper()
	unit := lower(t, archive)[0]
	skeleton := effects.Skeleton(unit)
	return unit, effects.Slice(effects.Solve([]*pb.Skeleton{skeleton}, nil), skeleton)
}

// library is a program of so many packages, each of which uses the one before.
func library(size int) string {
	var text strings.Builder
	text.WriteString("-- p0.ads --\npackage P0 is V : Integer := 0; function F return Integer is (V); procedure Step is null; end P0;\n")
	for i := 1; i <= size; i++ {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "~", fmt.Sprint(i-1)).Replace(`-- p#.ads --
package P# with Elaborate_Body is V : Integer; function F return Integer with Global => V; procedure Step; end P#;
-- p#.adb --
with P0, P~; pragma Elaborate_All (P~);
package body P# is
   function F return Integer is (V);
   procedure Step is begin P~.Step; P0.V := P0.V / 2; end Step;
begin
   V := P~.F;
end P#;
`))
	}
	return text.String()
}

// analyse runs all that --mode=flow does after lowering.
func analyse(b *testing.B, units []*pb.Unit) {
	var skeletons []*pb.Skeleton
	for _, u := range units {
		skeletons = append(skeletons, effects.Skeleton(u))
	}
	solved := effects.Solve(skeletons, nil)
	var summaries []*pb.FlowSummary
	for i, u := range units {
		slice, indexed := effects.Slice(solved, skeletons[i]), ir.Index(u)
		view := effects.NewView(indexed, slice)
		flow.Check(indexed, view)
		summaries = append(summaries, program.Summarize(indexed, view))
	}
	if _, err := program.Check(summaries, program.Options{}); err != nil {
		b.Fatal(err)
	}
}

// cost is processor time and allocated bytes. Unlike the clock, these do not grow with the machine's load.
type cost struct{ time, memory float64 }

func spent(b *testing.B) cost {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return cost{float64(usage.Utime.Nano() + usage.Stime.Nano()), float64(memory.TotalAlloc)}
}

func (c *cost) add(b *testing.B, units []*pb.Unit, runs int) {
	runtime.GC()
	before := spent(b)
	for range runs {
		analyse(b, units)
	}
	after := spent(b)
	c.time += (after.time - before.time) / float64(runs)
	c.memory += (after.memory - before.memory) / float64(runs)
}

// BenchmarkScale reports how many times time and memory grow for a program ten times as large.
func BenchmarkScale(b *testing.B) {
	measure := func(name string, size int, source func(int) string) {
		b.Run(name, func(b *testing.B) {
			var small, large cost
			for b.Loop() {
				// Each is alone on the heap, or the larger would spare the smaller its collections.
				small.add(b, lower(b, source(size)), 20)
				large.add(b, lower(b, source(10*size)), 2)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(large.time/small.time, "time-growth")
			b.ReportMetric(large.memory/small.memory, "memory-growth")
		})
	}
	for _, s := range shapes {
		measure(s.name, 500, s.source)
	}
	measure("units", 100, library)
}
