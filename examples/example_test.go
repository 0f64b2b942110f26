// Package examples tests the example programs.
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
	r, err := pipeline.Run(t.Context(), sources, pipeline.Options{Mains: []string{"autopilot", "recorder"}})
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
	for _, rule := range []string{"VC_POSTCONDITION", "VC_PRECONDITION", "VC_CONTRACT_CASE", "VC_INITIAL_CONDITION", "VC_MODE_REFINEMENT", "VC_GUARDED_DEPENDENCY", "INITIALIZED_TWICE"} {
		if !rules[rule] {
			t.Errorf("no %s was proved", rule)
		}
	}
}

func TestGNATRunsThemWithAssertionsOn(t *testing.T) {
	for main, want := range map[string]string{
		"autopilot": "caution: the altimeters disagree\nlevel at 5000 ft\nlevel at 34000 ft\nlevel at 1500 ft\n",
		"recorder":  "peak 70\n",
	} {
		if output, err := exec.Command(compile(t, main)).CombinedOutput(); err != nil || string(output) != want {
			t.Errorf("%s: %v\n%s", main, err, output)
		}
	}
}

func compile(t *testing.T, main string) (program string) {
	here, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	gnat := exec.Command("gnatmake", "-q", "-gnata", "-gnatE", "-gnatec="+filepath.Join(here, "gnat.adc"), main+".adb")
	for _, name := range []string{"airframe", "autopilot", "guidance", "math", "recorder", "sensors"} {
		gnat.Args = append(gnat.Args, "-I"+filepath.Join(here, name))
	}
	gnat.Dir = t.TempDir()
	if output, err := gnat.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(gnat.Dir, main)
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
