package resolve_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/predefined"
	"sparkcheck/frontend/resolve"
	"sparkcheck/frontend/semantics"
	"sparkcheck/frontend/syntax"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func TestMarks(t *testing.T) { marktest.Run(t, "testdata/*.txtar", pipeline.Check) }

func check(library *resolve.Library, name string) []resolve.Diagnostic {
	unit := library.Check(name)
	semantics.Check(unit)
	return unit.Diagnostics
}

func TestPredefinedUnits(t *testing.T) {
	library := resolve.NewLibrary(func(string) *syntax.CompilationUnit { return nil }, nil)
	for _, key := range predefined.Keys() {
		for _, d := range check(library, strings.TrimSuffix(key, syntax.SpecSuffix)) {
			t.Errorf("%s: %s", key, d.Message)
		}
	}
}

// runTimeLibrary returns the units of the installed GNAT's run-time library, by key.
func runTimeLibrary(t testing.TB) map[string]*syntax.CompilationUnit {
	folder, _ := exec.Command("gcc", "-print-file-name=adainclude").Output()
	paths, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(folder)), "*.ad[sb]"))
	if len(paths) == 0 {
		t.Skip("GNAT is not installed")
	}
	units := map[string]*syntax.CompilationUnit{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, u := range parser.Parse(path, content).Units {
			units[u.Key()] = u
		}
	}
	return units
}

// failures checks each unit that has a declaration, and returns how many do and the first error of each.
func failures(units map[string]*syntax.CompilationUnit) (total int, errors []string) {
	library := resolve.NewLibrary(func(key string) *syntax.CompilationUnit { return units[key] }, nil)
	for key := range units {
		if name, isSpec := strings.CutSuffix(key, syntax.SpecSuffix); isSpec {
			total++
			if all := check(library, name); len(all) > 0 {
				errors = append(errors, name+": "+all[0].Message)
			}
		}
	}
	return total, errors
}

// The library uses liberties that GNAT allows only itself, so a few units have errors.
func TestRunTimeLibrary(t *testing.T) {
	total, errors := failures(runTimeLibrary(t))
	t.Logf("%d of %d units have errors:\n%s", len(errors), total, strings.Join(errors, "\n"))
	if len(errors) > total/100 {
		t.Fail()
	}
}

func BenchmarkRunTimeLibrary(b *testing.B) {
	units := runTimeLibrary(b)
	for b.Loop() {
		failures(units)
	}
}

// FuzzCheck looks for text on which resolution or the legality rules panic.
func FuzzCheck(f *testing.F) {
	for _, pattern := range []string{"testdata", "../semantics/testdata", "../../stages/legality/testdata"} {
		paths, _ := filepath.Glob(pattern + "/*.txtar")
		for _, path := range paths {
			content, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(content)
		}
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		_, err := pipeline.Run(t.Context(), marktest.Sources(txtar.Parse(content)), pipeline.Options{Mode: pipeline.Check, Jobs: 1})
		if internal, ok := err.(*pipeline.InternalError); ok {
			t.Fatalf("%v\n%s", err, internal.Stack)
		}
	})
}
