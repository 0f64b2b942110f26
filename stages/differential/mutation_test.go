package differential

import (
	"flag"
	"path/filepath"
	"slices"
	"testing"

	"sparkcheck/stages/pipeline"
)

var (
	project     = flag.String("project", "../../examples", "the folder of the proved code to mutate")
	mainFile    = flag.String("main", "autopilot.adb", "the file of a program that runs it")
	drivers     = flag.String("drivers", "", "absolute folders, between colons, with the rest of that program")
	mutantCount = flag.Int("mutants", 12, "how many mutants to try")
	level       = flag.Int("level", 0, "the level of proof")
)

func TestMutantsThatFailDoNotVerify(t *testing.T) {
	pool := newComparer(t).Pool
	sources, err := pipeline.Find([]string{*project}, nil)
	if err != nil {
		t.Fatal(err)
	}
	m := &Mutation{Sources: sources, Main: *mainFile, Drivers: filepath.SplitList(*drivers), Level: *level, Pool: pool}
	if err := m.Run(t.Context(), t.TempDir(), *firstSeed, *mutantCount); err != nil {
		t.Error(err)
	}
	for _, mutant := range m.Escaped {
		t.Errorf("%s:%d: fails when it runs, and yet verifies, with %s", mutant.File, mutant.Line, mutant.Text)
	}
	if t.Logf("%+v", m.MutationTally); m.Caught == 0 {
		t.Error("no mutant was caught, so the test shows nothing")
	}
}

func TestMutationsLeaveCommentsAndStringsAlone(t *testing.T) {
	got := mutations(`X ("é+") := A'Last - 1; -- 2 < 3`, true)
	want := []string{
		`X ("é+") := A'First - 1; -- 2 < 3`, `X ("é+") := A'Last + 1; -- 2 < 3`,
		`X ("é+") := A'Last - (1 + 1); -- 2 < 3`, `X ("é+") := A'Last - (1 - 1); -- 2 < 3`, "null;",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
