package differential

import (
	"flag"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/ir"
	"sparkcheck/stages/proof/solver"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the seed of the first program")
	programs  = flag.Int("programs", 50, "how many programs to generate")
	features  = flag.String("features", "", "features that every program has, between commas")
	keep      = flag.String("keep", "", "a folder for the programs that differ or are declined")
)

// batch is how many programs are compiled together.
const batch = 50

func newComparer(t *testing.T) *Comparer {
	if _, err := exec.LookPath("gnatmake"); err != nil {
		t.Skip("gnatmake is not installed")
	}
	c := &Comparer{Pool: solver.NewPool(1), Features: strings.FieldsFunc(*features, func(r rune) bool { return r == ',' })}
	t.Cleanup(c.Pool.Close)
	for _, name := range c.Features {
		if !slices.Contains(Features(), name) {
			t.Fatalf("%q is not among the features %v", name, Features())
		}
	}
	return c
}

func TestAgainstGNAT(t *testing.T) {
	c := newComparer(t)
	for done := 0; done < *programs; done += batch {
		if err := c.Compare(t.Context(), t.TempDir(), *firstSeed+uint64(done), min(batch, *programs-done)); err != nil {
			t.Errorf("seeds from %d: %v", *firstSeed+uint64(done), err)
		}
		for _, d := range c.Differences {
			t.Errorf("seed %d: %s%s", d.Seed, d.Message, save(t, d))
		}
		for _, d := range c.Refusals {
			t.Logf("seed %d is declined: %s%s", d.Seed, d.Message, save(t, d))
		}
		c.Differences, c.Refusals = nil, nil
		t.Logf("%+v", c.Tally)
	}
	if c.Declined > c.Programs || c.Refuted == 0 || c.Denied == 0 || c.Interpreted == 0 || c.Proved == 0 {
		t.Error("too little was compared for the test to mean anything")
	}
}

// save writes a program to the -keep folder, or else returns it for the log.
func save(t *testing.T, d Difference) string {
	if *keep == "" {
		return "\n" + d.Source
	}
	if err := artifact.WriteFile(filepath.Join(*keep, "p"+strconv.FormatUint(d.Seed, 10)+".ada"), []byte(d.Source), 0o644); err != nil {
		t.Error(err)
	}
	return ""
}

func TestLostChecksAreNoticed(t *testing.T) {
	c := newComparer(t)
	c.Tamper = func(unit *pb.Unit) {
		for _, s := range unit.Subprograms {
			ir.InspectStmts(s.Body.Stmts, func(s *pb.Stmt) bool {
				if assign := s.GetAssign(); assign != nil {
					assign.Value = ir.Unchecked(assign.Value)
				}
				return true
			})
		}
	}
	if err := c.Compare(t.Context(), t.TempDir(), 1, 6); err != nil || len(c.Differences) == 0 {
		t.Errorf("no difference is found once the checks of assignments are gone: %+v, %v", c.Tally, err)
	}
}
