package flow_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/flow"
	"sparkcheck/stages/ir"
)

const leak = `-- leak.adb --
procedure Leak (Secret, Idle : Integer; Shown, Blank : out Integer)
with Depends => ((Shown, Blank) => null, null => (Secret, Idle))
is
   Copy : constant Integer := Secret;
begin
   Shown := 0;
   Blank := 0;
   if Copy > 0 then
      Shown := 1;
   end if;
end Leak;
`

func TestDependenciesAreThoseOfTheBody(t *testing.T) {
	source, slice := lowered(t, leak)
	unit := ir.Index(source)
	got := map[string][]string{}
	for output, inputs := range flow.Dependencies(unit, effects.NewView(unit, slice), unit.Root) {
		var names []string
		for _, input := range inputs {
			names = append(names, unit.Object(input).Name)
		}
		got[unit.Object(output).GetName()] = names
	}
	if diff := cmp.Diff(map[string][]string{"Shown": {"Secret"}, "Blank": nil, "": {"Idle"}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestMissingDependencyShowsItsPath(t *testing.T) {
	source, slice := lowered(t, leak)
	indexed := ir.Index(source)
	findings := flow.Check(indexed, effects.NewView(indexed, slice)).Findings
	i := slices.IndexFunc(findings, func(f *pb.Finding) bool { return f.Rule == "DEPENDS_MISSING" })
	if i < 0 {
		t.Fatalf("no missing dependency among %v", findings)
	}
	var got []string
	for _, step := range findings[i].Related {
		got = append(got, strings.TrimPrefix(step.Message, "the dependency passes "))
	}
	if diff := cmp.Diff([]string{`to "Copy"`, "through this choice of path", `to "Shown"`}, got); diff != "" {
		t.Error(diff)
	}
}
