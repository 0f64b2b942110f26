package program_test

import (
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

// unannotated marks where each generated contract goes, by its title.
const unannotated = `-- sensors.ads --
package Sensors is
   Left, Right : Integer := 0;
end Sensors;
-- filter.ads --
with Sensors;
package Filter with Abstract_State => State {package Filter} is
   Offset : Integer := Sensors.Right;
   Limit  : constant Integer := Sensors.Left;
   Later  : Integer;
   procedure Feed (N, Unused : Integer) {procedure Filter.Feed (N, Unused)};
   procedure Reset {procedure Filter.Reset};
   procedure Fill (Text : out String; Marked : Boolean) {procedure Filter.Fill (Text, Marked)};
   function Mean return Integer {function Filter.Mean};
end Filter;
-- filter.adb --
package body Filter with Refined_State => (State => (Sum, Count)) is
   Sum   : Integer := Sensors.Left;
   Count : Integer := 1;
   procedure Feed (N, Unused : Integer) {body of procedure Filter.Feed (N, Unused)} is
   begin
      pragma Assert (Count > 0);
      if N < Limit then
         Sum := N + Offset;
      end if;
   end Feed;
   procedure Reset {body of procedure Filter.Reset} is
   begin
      Sum := 0;
      Count := 1;
      Later := Sensors.Right;
   end Reset;
   procedure Fill (Text : out String; Marked : Boolean) is
   begin
      Text := (others => (if Marked then '*' else ' '));
   end Fill;
   function Mean return Integer {body of function Filter.Mean} is
   begin
      return Sum / Count;
   end Mean;
end Filter;
`

func TestGeneratedContractsPassOncePasted(t *testing.T) {
	slot := regexp.MustCompile(`\{.*?\}`)
	sources := func(text string) []*pipeline.Source { return marktest.Sources(txtar.Parse([]byte(text))) }
	m, err := pipeline.Describe(t.Context(), sources(slot.ReplaceAllString(unannotated, "")), pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	pasted := slot.ReplaceAllStringFunc(unannotated, func(title string) string {
		_, rest, found := strings.Cut(m.Contracts(), "--  "+strings.Trim(title, "{}")+"\n")
		if !found {
			t.Fatalf("nothing for %s in:\n%s", title, m.Contracts())
		}
		aspects, _, _ := strings.Cut(rest, "\n\n")
		return aspects
	})
	pasted = strings.Replace(pasted, "State with\n", "State,\n", 1)
	r, err := pipeline.Run(t.Context(), sources(pasted), pipeline.Options{Mode: pipeline.Flow})
	if err != nil {
		t.Fatal(err)
	}
	checked := map[string]int{}
	for _, result := range r.Results {
		if report.Fails(result.Verdict) {
			t.Errorf("%v\n%s", result, pasted)
		} else if result.Verdict == pb.Verdict_PROVED {
			checked[result.Rule]++
		}
	}
	if checked["DEPENDS_WRONG"] != 4 || checked["INITIALIZES_WRONG"] != 1 {
		t.Errorf("not every contract was checked: %v\n%s", checked, pasted)
	}
}
