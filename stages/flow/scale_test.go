package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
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

// lowered returns the IR and the effects of an archive's only unit.
func lowered(t testing.TB, archive string) (*pb.Unit, *pb.EffectsSlice) {
	t.Helper()
	model, err := pipeline.Describe(t.Context(), marktest.Sources(txtar.Parse([]byte(archive))), pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	unit := model.Units()[0]
	if unit.Illegal {
		t.Fatalf("the program is illegal: %v", model.Report)
	}
	skeleton := effects.Skeleton(unit)
	return unit, effects.Slice(effects.Solve([]*pb.Skeleton{skeleton}, nil), skeleton)
}

// BenchmarkScale shows how time and memory grow for a program ten times as large.
func BenchmarkScale(b *testing.B) {
	for _, s := range shapes {
		for _, size := range []int{500, 5000} {
			b.Run(fmt.Sprintf("%s/%d", s.name, size), func(b *testing.B) {
				unit, slice := lowered(b, s.source(size))
				b.ReportAllocs()
				for b.Loop() {
					flow.Check(unit, slice)
				}
			})
		}
	}
}
