package proof_test

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/txtar"
	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/proof"
)

func TestMarkedSources(t *testing.T) {
	marktest.Run(t, "testdata/*.txtar", pipeline.Prove)
}

func check(t *testing.T, text string, options pipeline.Options) *pb.Report {
	t.Helper()
	report, err := pipeline.Run(t.Context(), marktest.Sources(txtar.Parse([]byte(text))), options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// memory is a cache that counts what it is given.
type memory struct {
	sync.Mutex
	values map[string][]byte
}

func (m *memory) Get(key string) ([]byte, bool) {
	m.Lock()
	defer m.Unlock()
	value, ok := m.values[key]
	return value, ok
}

func (m *memory) Put(key string, value []byte) {
	m.Lock()
	defer m.Unlock()
	m.values[key] = value
}

const (
	header = "-- p.adb --\nprocedure P is\n"
	edited = `
   procedure Edited (X, Y, Z : Integer) with Global => null is
   begin
      if X < Y and Y < Z then
         pragma Assert (X + 1 < Z);
      end if;
   end Edited;`
	other = `
   procedure Other (A, B : Natural) with Pre => A < 1000 and B < 1000 is
   begin
      pragma Assert (A * B + A >= A * B);
      pragma Assert ((A + B) / 2 <= Natural'Max (A, B));
      pragma Assert (A /= 2 * B + 7);
   end Other;`
	footer = "\nbegin\n   null;\nend P;\n"
)

func TestAnEditAsksNothingAboutOtherSubprograms(t *testing.T) {
	queries := func(cache *memory, text string) int {
		before := len(cache.values)
		check(t, header+text+footer, pipeline.Options{Answers: cache})
		return len(cache.values) - before
	}
	changed := strings.Replace(edited, "X + 1 < Z", "X < Z - 1 and X /= Z", 1)
	changed = strings.Replace(changed, "Y < Z", "Y <= Z", 1)
	warm := &memory{values: map[string][]byte{}}
	if queries(warm, other) == 0 {
		t.Fatal("the other subprogram needs no solver")
	}
	queries(warm, edited+other)
	alone := queries(&memory{values: map[string][]byte{}}, changed)
	if got := queries(warm, changed+other); got == 0 || got > alone {
		t.Errorf("%d new queries after the edit, want 1 to %d", got, alone)
	}
}

func TestResultsDoNotDependOnJobs(t *testing.T) {
	text := header + edited + other + footer
	if one, many := check(t, text, pipeline.Options{Jobs: 1}), check(t, text, pipeline.Options{Jobs: 4}); !proto.Equal(one, many) {
		t.Errorf("with one job:\n%v\nwith four:\n%v", one, many)
	}
}

func TestAnOpenCheckIsExplained(t *testing.T) {
	report := check(t, header+`
   procedure Ratio (Total, Count : Natural; Mean : out Natural) with Global => null is
   begin
      Mean := Total / Count;
   end Ratio;

   procedure Read (Value : out Integer) with Import, Global => null;
   function Next return Integer with Import, Global => null;

   procedure Forgets (N : Natural) with Global => null is
      Sum : Integer := 0;
   begin
      for I in 1 .. N loop
         Sum := Sum / 2;
      end loop;
      pragma Assert (Sum = 0);
      Read (Sum);
      pragma Assert (Sum > 0);
      pragma Assert (Next > 0);
   end Forgets;`+footer, pipeline.Options{})
	var notes []string
	for _, r := range report.Results {
		notes = append(notes, r.Notes...)
	}
	for _, want := range []string{
		"on entry, Count = 0",
		`help: a precondition of "Ratio" that implies Count /= 0 would prove this`,
		`help: "Sum" is changed by a loop, and no loop invariant mentions it`,
		`help: "Read" has no postcondition, so nothing is known of "Value" after the call`,
		`help: "Next" has no postcondition, so nothing is known of its result`,
	} {
		if !slices.Contains(notes, want) {
			t.Errorf("no note %q among %q", want, notes)
		}
	}
}

func init() {
	proof.UnitsOf = func(t *testing.T, archive *txtar.Archive) []*pb.Unit {
		model, err := pipeline.Describe(t.Context(), marktest.Sources(archive), pipeline.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return model.Units()
	}
}
