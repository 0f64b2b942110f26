package effects_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"
	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/effects"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

var update = flag.Bool("update", false, "rewrite the golden text in testdata")

func lower(t testing.TB, archive *txtar.Archive) []*pb.Unit {
	t.Helper()
	m, err := pipeline.Describe(t.Context(), marktest.Sources(archive), pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if report.Failing(m.Report) {
		t.Fatal(m.Report.Results)
	}
	return m.Units()
}

// slices solves the units as one target.
func slices(units []*pb.Unit) map[string]*pb.EffectsSlice {
	var skeletons []*pb.Skeleton
	for _, u := range units {
		skeletons = append(skeletons, effects.Skeleton(u))
	}
	solved, result := effects.Solve(skeletons, nil), map[string]*pb.EffectsSlice{}
	for _, s := range skeletons {
		result[s.Unit] = effects.Slice(solved, s)
	}
	return result
}

// describe lists what callers of each of a unit's own subprograms and packages see.
func describe(u *ir.Unit, v *effects.View) (text string) {
	for _, p := range u.Packages {
		if outputs, inputs := v.Initializes(p.Id, p.Scope); p.Own && len(outputs) > 0 {
			text += fmt.Sprintf("%s initializes %v from %v\n", p.Name, outputs, inputs)
		}
	}
	for _, sub := range u.Subprograms {
		if !sub.Own {
			continue
		}
		var parts []string
		for _, g := range v.Globals(sub.Id, sub.Scope) {
			parts = append(parts, g.Mode.String()+" "+v.Display(g.ID))
		}
		if v.Termination(sub.Id) != pb.Termination_TERMINATES {
			parts = append(parts, report.Word(v.Termination(sub.Id)))
		}
		if v.Recursive(sub.Id, sub.Id) {
			parts = append(parts, "recursive")
		}
		text += strings.TrimSpace(fmt.Sprintf("%s: %s%s", sub.Name, strings.Join(parts, ", "), v.Skipped(sub.Id))) + "\n"
	}
	return text
}

// TestGenerated compares what is generated with the last file of each archive.
func TestGenerated(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			units, got := lower(t, archive), ""
			for _, u := range units {
				got += describe(ir.Index(u), effects.NewView(ir.Index(u), slices(units)[u.Name]))
			}
			golden := &archive.Files[len(archive.Files)-1]
			if *update {
				golden.Data = []byte(got)
				if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			if diff := cmp.Diff(string(golden.Data), got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

const layers = `-- a.ads --
package A with Abstract_State => State is
   procedure Step;
end A;
-- a.adb --
package body A with Refined_State => (State => (X, Y)) is
   X, Y : Boolean := False;
   procedure Step is
   begin
      X := not Y;
   end Step;
end A;
-- b.adb --
with A;
procedure B is
begin
   A.Step;
end B;
-- c.adb --
with B;
procedure C is
begin
   B;
end C;
`

func TestSliceChangesOnlyWithTheEffectsItUses(t *testing.T) {
	before := slices(lower(t, txtar.Parse([]byte(layers))))
	for _, edit := range []struct {
		name    string
		pairs   []string
		changes bool
	}{
		{"other constituents", []string{"X := not Y;", "Y := X or Y;"}, false},
		{"a new constituent", []string{"(X, Y)", "(X, Y, Z)", "X, Y :", "X, Y, Z :"}, false},
		{"a new subprogram", []string{"procedure Step;", "procedure Rest is null; procedure Step;"}, false},
		{"a new mode", []string{"X := not Y;", "X := True; Y := True;"}, true},
		{"a loop", []string{"X := not Y;", "while X loop X := Y; end loop;"}, true},
	} {
		after := slices(lower(t, txtar.Parse([]byte(strings.NewReplacer(edit.pairs...).Replace(layers)))))
		for _, client := range []string{"b", "c"} {
			if changed := !proto.Equal(before[client], after[client]); changed != edit.changes {
				t.Errorf("%s: the slice of %s changed: %v\n%v\n%v", edit.name, client, changed, before[client], after[client])
			}
		}
	}
}

func TestTargetsGiveTheSameSlices(t *testing.T) {
	units := lower(t, txtar.Parse([]byte(layers)))
	together := slices(units)
	var dependencies []*pb.Effects
	for _, u := range units {
		skeleton := effects.Skeleton(u)
		solved := effects.Solve([]*pb.Skeleton{skeleton}, dependencies)
		if got := effects.Slice(solved, skeleton); !proto.Equal(got, together[u.Name]) {
			t.Errorf("%s in a target of its own:\n%v\nin one with the others:\n%v", u.Name, got, together[u.Name])
		}
		dependencies = append(dependencies, solved)
	}
}

func TestCallersOfAnUnknownBodyAreSkipped(t *testing.T) {
	for name, spoil := range map[string]func(*pb.Unit){
		"illegal": func(a *pb.Unit) { a.Illegal, a.Subprograms = true, nil },
		"unsupported": func(a *pb.Unit) {
			a.Subprograms[0].Body.Stmts[0].Kind = &pb.Stmt_Unsupported{Unsupported: &pb.Unsupported{Construct: "abort"}}
		},
	} {
		units := lower(t, txtar.Parse([]byte(layers)))
		spoil(units[0])
		c := units[2]
		view := effects.NewView(ir.Index(c), slices(units)[c.Name])
		if why := view.Skipped(c.Root); !strings.Contains(why, `"Step"`) || view.Termination(c.Root) != pb.Termination_TERMINATION_UNKNOWN {
			t.Errorf("%s: skipped %q, termination %v", name, why, view.Termination(c.Root))
		}
	}
}

// BenchmarkEffects grows a body and the call graph together.
func BenchmarkEffects(b *testing.B) {
	for _, n := range []int{200, 2000} {
		var declarations, statements strings.Builder
		for i := range n {
			fmt.Fprintf(&declarations, "V%d : Boolean; procedure P%[1]d is begin V%[1]d := C; end;\n", i)
			fmt.Fprintf(&statements, "if C then P%d; return; else V%[1]d := False; end if;\n", i)
		}
		units := lower(b, txtar.Parse(fmt.Appendf(nil,
			"-- m.adb --\nprocedure M (C : Boolean) is\n%s procedure Every is begin\n%s end; begin Every; end;", &declarations, &statements)))
		b.Run(fmt.Sprint("subprograms=", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				slices(units)
			}
		})
	}
}
