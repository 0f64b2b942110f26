package lower_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"

	"sparkcheck/stages/ir"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

var update = flag.Bool("update", false, "rewrite the expected IR in testdata/golden")

// The last file of each archive is the IR of the others.
func TestGoldenIR(t *testing.T) {
	paths, err := filepath.Glob("testdata/golden/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no golden archives: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			model, err := pipeline.Describe(t.Context(), marktest.Sources(archive), pipeline.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var got strings.Builder
			for _, unit := range model.Units() {
				got.WriteString(ir.Print(unit))
			}
			want := &archive.Files[len(archive.Files)-1]
			if *update {
				want.Data = []byte(got.String())
				if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			if diff := cmp.Diff(string(want.Data), got.String()); diff != "" {
				t.Errorf("the IR differs (-want +got); if it should, run with -update:\n%s", diff)
			}
		})
	}
}
