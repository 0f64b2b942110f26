package pipeline

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/sourcegraph/conc"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"sparkcheck/stages/report"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func render(t *testing.T, sources []*Source, options Options, format report.Format) string {
	t.Helper()
	r, err := Run(t.Context(), sources, options)
	must(t, err)
	rendered, err := report.Render(r, report.Style{Format: format, All: true})
	must(t, err)
	return string(rendered)
}

// outputs checks a copy of the example, with a defect, and returns its SARIF and artifacts by name.
func outputs(t *testing.T, example string, jobs int) map[string]string {
	folder, artifacts := t.TempDir(), t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS(example)))
	defect := "package Defect is function Next (N : Integer) return Integer is (N * N + 1); end Defect;"
	must(t, os.WriteFile(filepath.Join(folder, "defect.ads"), []byte(defect), 0o644))
	t.Chdir(folder)
	sources, err := Find([]string{folder}, nil)
	must(t, err)
	found := map[string]string{"SARIF": render(t, sources, Options{Jobs: jobs, ArtifactFolder: artifacts}, report.SARIF)}
	entries, err := os.ReadDir(artifacts)
	must(t, err)
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(artifacts, entry.Name()))
		must(t, err)
		found[entry.Name()] = string(content)
	}
	return found
}

func TestOutputDependsOnNeitherJobsNorFolder(t *testing.T) {
	example, err := filepath.Abs("../../examples")
	must(t, err)
	one, many := outputs(t, example, 1), outputs(t, example, 8)
	if one["defect.proof"] == "" || len(one) != len(many) {
		t.Errorf("there are %d and %d outputs", len(one), len(many))
	}
	for name := range one {
		if one[name] != many[name] {
			t.Errorf("%s differs", name)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "-- Größe\nprocedure P (Größe : out Integer) with SPARK_Mode is\n X : Integer;\nbegin\n Größe := X;\nend P;\n"
	check := func(content string) string {
		return render(t, []*Source{{Name: "my code/P.ADB", Content: []byte(content)}}, Options{Mode: Flow}, report.Oneline)
	}
	encode := func(e encoding.Encoding) string {
		encoded, err := e.NewEncoder().String(text)
		must(t, err)
		return encoded
	}
	want := check(text)
	if !strings.Contains(want, "my code/P.ADB:5:11: failed") {
		t.Fatal(want)
	}
	for name, content := range map[string]string{
		"BOM":             encode(unicode.UTF8BOM),
		"Latin-1":         encode(charmap.ISO8859_1),
		"UTF-16":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"CRLF":            strings.ReplaceAll(text, "\n", "\r\n"),
		"tabs":            strings.ReplaceAll(text, "\n ", "\n\t"),
		"form feeds":      strings.ReplaceAll(text, ";\n", ";\f\n"),
		"no last newline": strings.TrimSuffix(text, "\n"),
	} {
		if diff := cmp.Diff(want, check(content)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestFind(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"gnat.adc", "a.ads", "notes.txt", "sub/B.ADB", "own/gnat.adc", "own/c.ada", ".git/d.ads"} {
		must(t, os.MkdirAll(filepath.Dir(name), 0o755))
		must(t, os.WriteFile(name, nil, 0o644))
	}
	must(t, errors.Join(os.Symlink(".", "loop"), os.Symlink("a.ads", "again.ads")))
	sources, err := Find([]string{".", "sub"}, []string{"own"})
	must(t, err)
	var got []string
	for _, s := range sources {
		got = append(got, s.Name+" under "+s.Configuration[0].Name)
	}
	if want := []string{"a.ads under gnat.adc", "own/c.ada under own/gnat.adc", "sub/B.ADB under gnat.adc"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestPanicNamesTheFirstSubject(t *testing.T) {
	files := []*file{{Source: &Source{Name: "fine"}}, {Source: &Source{Name: "first"}}, {Source: &Source{Name: "second"}}}
	err := each(scheduler{ctx: t.Context(), jobs: 3}, "flow", files, func(f *file) error {
		var inner conc.WaitGroup
		if f.Name != "fine" {
			inner.Go(func() { panic("oops") })
		}
		inner.Wait()
		return nil
	})
	if want := "internal error in the flow stage on first: oops"; err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

func BenchmarkExample(b *testing.B) {
	sources, err := Find([]string{"../../examples"}, nil)
	must(b, err)
	for _, mode := range []Mode{Check, Flow, All} {
		b.Run(string(mode), func(b *testing.B) {
			for b.Loop() {
				_, err := Run(b.Context(), sources, Options{Mode: mode})
				must(b, err)
			}
		})
	}
}
