// Package examples tests the example program.
package examples

import (
	"os/exec"
	"path/filepath"
	"testing"

	pb "sparkcheck/proto"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
	"sparkcheck/tools/buildfiles"
)

func TestEveryCheckIsProved(t *testing.T) {
	sources, err := pipeline.Find([]string{"."}, nil)
	if err != nil {
		t.Fatal(err)
	}
	r, err := pipeline.Run(t.Context(), sources, pipeline.Options{Mains: []string{"autopilot"}})
	if err != nil {
		t.Fatal(err)
	}
	rules := map[string]bool{}
	for _, result := range r.GetResults() {
		if rules[result.GetRule()] = true; result.GetVerdict() != pb.Verdict_PROVED {
			at := result.GetLocation()
			t.Errorf("%s:%d: %s: %s", at.GetFile(), at.GetLine(), report.Word(result.GetVerdict()), result.GetMessage())
		}
	}
	for _, rule := range []string{"VC_POSTCONDITION", "VC_PRECONDITION", "VC_CONTRACT_CASE", "VC_INITIAL_CONDITION"} {
		if !rules[rule] {
			t.Errorf("no %s was proved", rule)
		}
	}
}

func TestGNATRunsItWithAssertionsOn(t *testing.T) {
	here, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	compile := exec.Command("gnatmake", "-q", "-gnata", "-gnatE", "-gnatec="+filepath.Join(here, "gnat.adc"), "autopilot.adb")
	for _, name := range []string{"airframe", "autopilot", "guidance", "math", "sensors"} {
		compile.Args = append(compile.Args, "-I"+filepath.Join(here, name))
	}
	compile.Dir = folder
	if output, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	output, err := exec.Command(filepath.Join(folder, "autopilot")).CombinedOutput()
	const want = "caution: the altimeters disagree\nlevel at 5000 ft\nlevel at 34000 ft\nlevel at 1500 ft\n"
	if err != nil || string(output) != want {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestBuildFilesAreCurrent(t *testing.T) {
	changes, err := buildfiles.Plan("..", nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, change := range changes {
		t.Errorf("%s is out of date: run make generate", change.Path)
	}
}
