// These tests run real Bazel, in workspaces that "sparkcheck init" makes outside the checkout.
package tests

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"sparkcheck/tools/bazeltest"
)

// checkout is the root of this repository, and sparkcheck the command built from it.
var checkout, sparkcheck string

func TestMain(m *testing.M) {
	os.Exit(runTests(m))
}

func runTests(m *testing.M) int {
	folder, err := os.MkdirTemp("", "sparkcheck")
	if err == nil {
		defer func() { _ = os.RemoveAll(folder) }()
		checkout, err = filepath.Abs("../..")
	}
	if err == nil {
		sparkcheck = filepath.Join(folder, "sparkcheck")
		build := exec.Command("go", "build", "-o", sparkcheck, "sparkcheck/tools/sparkcheck")
		build.Stderr = os.Stderr
		err = build.Run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return m.Run()
}

type workspace struct {
	root string
	// prefix stands before each Bazel command.
	prefix []string
}

// newWorkspace copies the example's sources to a new folder, and runs init there.
func newWorkspace(t *testing.T, rules string) *workspace {
	t.Helper()
	w := &workspace{root: filepath.Join(t.TempDir(), "workspace")}
	must(t, fs.WalkDir(os.DirFS(filepath.Join(checkout, "examples")), ".", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasPrefix(path.Ext(name), ".ad") {
			w.write(t, name, read(t, filepath.Join(checkout, "examples", name)))
		}
		return err
	}))
	outputBase := filepath.Join(t.TempDir(), "output")
	// A server that lives for seconds never repays the optimizing compiler.
	w.write(t, ".bazelrc", "startup --max_idle_secs=300 --host_jvm_args=-XX:TieredStopAtLevel=1 --output_base="+outputBase+
		"\nbuild --worker_max_instances=2\n")
	w.mustRun(t, sparkcheck, "init", "--rules="+rules)
	t.Cleanup(func() {
		// This also stops the server, and removes the folders that Bazel has made read-only.
		w.mustRun(t, append(w.prefix, "bazel", "clean", "--expunge")...)
	})
	return w
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	must(t, err)
	return string(content)
}

func (w *workspace) write(t *testing.T, name, content string) {
	t.Helper()
	name = filepath.Join(w.root, name)
	must(t, os.MkdirAll(filepath.Dir(name), 0o755))
	must(t, os.WriteFile(name, []byte(content), 0o755))
}

// add unpacks an archive of testdata into a folder of its name, until the test ends.
func (w *workspace) add(t *testing.T, name string) {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name+".txtar"))
	must(t, err)
	for _, f := range archive.Files {
		w.write(t, filepath.Join(name, f.Name), string(f.Data))
	}
	t.Cleanup(func() { must(t, os.RemoveAll(filepath.Join(w.root, name))) })
}

// edit replaces the first occurrence of some text, until the test ends.
func (w *workspace) edit(t *testing.T, name, old, replacement string) {
	t.Helper()
	before := read(t, filepath.Join(w.root, name))
	if !strings.Contains(before, old) {
		t.Fatalf("%s does not hold %q", name, old)
	}
	w.write(t, name, strings.Replace(before, old, replacement, 1))
	t.Cleanup(func() { w.write(t, name, before) })
}

func (w *workspace) run(command ...string) (string, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = w.root
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func (w *workspace) mustRun(t *testing.T, command ...string) {
	t.Helper()
	if output, err := w.run(command...); err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
}

type build struct {
	output string
	spawns []bazeltest.Spawn
}

const everything = "//...:spark_check"

// passes and fails run "bazel build", and insist on its outcome.
func (w *workspace) passes(t *testing.T, args ...string) build {
	t.Helper()
	return w.build(t, true, args)
}

func (w *workspace) fails(t *testing.T, args ...string) build {
	t.Helper()
	return w.build(t, false, args)
}

func (w *workspace) build(t *testing.T, wantPass bool, args []string) build {
	t.Helper()
	log := filepath.Join(t.TempDir(), "log.json")
	must(t, os.WriteFile(log, nil, 0o644)) // Bazel writes none if analysis fails
	output, err := w.run(slices.Concat(w.prefix, []string{"bazel", "build", "--execution_log_json_file=" + log}, args)...)
	if (err == nil) != wantPass {
		t.Fatalf("bazel build %s: got error %v, want a pass: %v\n%s", args, err, wantPass, output)
	}
	spawns, err := bazeltest.ReadLog(log)
	must(t, err)
	return build{output, spawns}
}

// report returns an output of the last build, as if that had printed it.
func (w *workspace) report(t *testing.T, name string) build {
	t.Helper()
	return build{output: read(t, filepath.Join(w.root, "bazel-bin", name))}
}

func (b build) prints(t *testing.T, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		if !strings.Contains(b.output, piece) {
			t.Errorf("the output lacks %q:\n%s", piece, b.output)
		}
	}
}

func (b build) lacks(t *testing.T, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		if strings.Contains(b.output, piece) {
			t.Errorf("the output has %q:\n%s", piece, b.output)
		}
	}
}

// ran checks for which stems, and only for which, an action with this mnemonic was run.
func (b build) ran(t *testing.T, mnemonic string, want ...string) {
	t.Helper()
	var got []string
	for _, s := range b.spawns {
		if s.Mnemonic == mnemonic {
			stem, _, _ := strings.Cut(path.Base(s.ListedOutputs[0]), ".")
			got = append(got, stem)
		}
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("%s ran for %q, want %q", mnemonic, got, want)
	}
}

// allRanBy checks that there were actions of every stage, and that each had this runner.
func (b build) allRanBy(t *testing.T, runner string) {
	t.Helper()
	stages := map[string]bool{}
	for _, s := range b.spawns {
		// A verdict that fails is never cached, and so prints its findings again.
		if stages[s.Mnemonic] = true; !strings.Contains(s.Runner, runner) && s.Mnemonic != "SparkVerdict" {
			t.Errorf("%s of %s was run by %q, want %q", s.Mnemonic, s.ListedOutputs[0], s.Runner, runner)
		}
	}
	for _, stage := range []string{"Parse", "Interface", "Sema", "Effects", "Flow", "Proof", "Program", "Report"} {
		if !stages["Spark"+stage] {
			t.Errorf("no Spark%s action ran", stage)
		}
	}
}

func (w *workspace) artifacts(t *testing.T) map[string]string {
	t.Helper()
	found, err := bazeltest.Artifacts(w.root)
	must(t, err)
	return found
}

func sameArtifacts(t *testing.T, got, want map[string]string) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Errorf("there are %d artifacts, want %d", len(got), len(want))
	}
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s differs", name)
		}
	}
}
