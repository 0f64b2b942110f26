package differential

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the seed of the first program")
	programs  = flag.Int("programs", 40, "how many programs to generate")
	keep      = flag.String("keep", "", "a folder for the programs that differ or are declined")
)

// batch is how many programs are linked together.
const batch = 50

func TestAgainstGNAT(t *testing.T) {
	if _, err := exec.LookPath("gnatmake"); err != nil {
		t.Skip("gnatmake is not installed")
	}
	var outcome Outcome
	for done := 0; done < *programs; done += batch {
		if err := Compare(t.Context(), t.TempDir(), *firstSeed+uint64(done), min(batch, *programs-done), &outcome); err != nil {
			t.Error(err)
		}
	}
	for _, d := range outcome.Differences {
		t.Errorf("seed %d: %s%s", d.Seed, d.Message, save(t, d))
	}
	for _, d := range outcome.Refusals {
		t.Logf("seed %d is declined: %s%s", d.Seed, d.Message, save(t, d))
	}
	t.Logf("%+v", outcome.Tally)
	if outcome.Declined*2 > outcome.Programs || outcome.Raised == 0 || outcome.Denied == 0 || outcome.Interpreted == 0 || outcome.Proved == 0 {
		t.Error("too little was compared for the test to mean anything")
	}
}

// save writes a program to the -keep folder, or else returns it for the log.
func save(t *testing.T, d Difference) string {
	if *keep == "" {
		return "\n" + d.Source
	}
	if err := os.WriteFile(filepath.Join(*keep, strconv.FormatUint(d.Seed, 10)+".txtar"), []byte(d.Source), 0o644); err != nil {
		t.Error(err)
	}
	return ""
}
