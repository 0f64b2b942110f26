package report

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

// fixture is a parsed file, and the places of its assignments.
type fixture struct {
	listing *pb.Listing
	at      []*pb.Place
}

func parse(name, statements string) fixture {
	text := "procedure P is begin\n" + statements + "\nend P;\n"
	parsed := parser.ParseText(name, text)
	f := fixture{listing: &pb.Listing{Map: parsed.SourceMap(), Content: []byte(text)}}
	syntax.Inspect(parsed.Units[0], func(n syntax.Node) bool {
		if assignment, ok := n.(*syntax.AssignStmt); ok {
			f.at = append(f.at, syntax.PlaceOf(assignment.Value))
		}
		return true
	})
	return f
}

func (f fixture) build(waivers []*pb.Waiver, findings ...*pb.Finding) *pb.Report {
	return Build(NewSources([]*pb.Listing{f.listing}, nil), []*pb.Findings{{Unit: "p", Findings: findings, Waivers: waivers}}, nil)
}

func division(verdict pb.Verdict, at *pb.Place) *pb.Finding {
	return &pb.Finding{Rule: rules.DivisionCheck, Stage: pb.Stage_PROOF, Verdict: verdict, Place: at, Message: "the divisor may be zero"}
}

func render(t *testing.T, r *pb.Report, format Format) string {
	t.Helper()
	out, err := Render(r, Style{Format: format, All: true})
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func verdicts(r *pb.Report) string {
	var words []string
	for _, result := range r.Results {
		words = append(words, Word(result.Verdict))
	}
	return strings.Join(words, " ")
}

func TestTextUnderlinesPastTabsAndWideCharacters(t *testing.T) {
	f := parse("p.adb", "\t高度 := A / B; -- \x1b[2J\nX := 1;")
	finding := division(pb.Verdict_UNPROVED, f.at[0])
	finding.Notes, finding.Place.Instance = []string{"when B = 0"}, f.at[1]
	want := `unproved[VC_DIVISION_CHECK]: the divisor may be zero
 --> p.adb:2:10
  |
2 |         高度 := A / B; -- \u{1b}[2J
  |                 ^^^^^
  = when B = 0
note: in this instance
 --> p.adb:3:6
  |
3 | X := 1;
  |      ^

`
	if diff := cmp.Diff(want, render(t, f.build(nil, finding), Text)); diff != "" {
		t.Error(diff)
	}
}

func TestFindingsComeLastOnAScreen(t *testing.T) {
	f := parse("p.adb", "X := A / B;")
	r := f.build(nil, division(pb.Verdict_UNPROVED, f.at[0]))
	r.Assumptions = []*pb.Report_Remark{{Location: r.Results[0].Location, Message: "it holds"}}
	for onScreen, first := range map[bool]string{false: "unproved[", true: "Taken on trust:"} {
		out, err := Render(r, Style{Format: Text, OnScreen: onScreen})
		if text := string(out); err != nil || !strings.HasPrefix(text, first) || !strings.Contains(text, "it holds") || !strings.Contains(text, "may be zero") {
			t.Errorf("on a screen: %t, %v\n%s", onScreen, err, text)
		}
	}
}

// A source map takes more bytes for each number as they grow.
func TestPlaceFarIntoADeclaration(t *testing.T) {
	for _, far := range []int{0, 250, 256, 70_000} {
		f := parse("p.adb", strings.Repeat("\n", far)+strings.Repeat(" ", far)+"X := A / B;")
		at := f.build(nil, division(pb.Verdict_UNPROVED, f.at[0])).Results[0].Location
		if int(at.Line) != far+2 || int(at.Column) != far+8 {
			t.Errorf("%d lines and columns on, the place is %s", far, position(at))
		}
	}
}

func TestLongLineIsCutAroundTheFinding(t *testing.T) {
	f := parse("p.adb", strings.Repeat("null; ", 500)+"X := A / B;"+strings.Repeat(" null;", 500))
	text := render(t, f.build(nil, division(pb.Verdict_FAILED, f.at[0])), Text)
	if len(text) > 500 || !strings.Contains(text, "A / B") {
		t.Error(text)
	}
}

func TestWaivers(t *testing.T) {
	f := parse("p.adb", "X := A / B;\nY := A / B;")
	killed := division(pb.Verdict_UNPROVED, f.at[0])
	killed.Transient = true
	warning := division(pb.Verdict_WARNING, f.at[0])
	warning.Subjects = []string{"P.X"}
	for name, c := range map[string]struct {
		waiver  *pb.Waiver
		finding *pb.Finding
		want    string
	}{
		"our wording":       {&pb.Waiver{Pattern: "DIVISOR*zero"}, division(pb.Verdict_UNPROVED, f.at[0]), "justified"},
		"an alias":          {&pb.Waiver{Pattern: "divide by zero"}, division(pb.Verdict_FAILED, f.at[0]), "justified"},
		"a citation":        {&pb.Waiver{Pattern: "divide by zero might fail (SPARK RM 4.5)"}, division(pb.Verdict_FAILED, f.at[0]), "justified"},
		"another check":     {&pb.Waiver{Pattern: "overflow"}, division(pb.Verdict_FAILED, f.at[0]), "failed"},
		"outside":           {&pb.Waiver{}, division(pb.Verdict_FAILED, f.at[1]), "failed"},
		"an error":          {&pb.Waiver{}, division(pb.Verdict_ERROR, f.at[0]), "error"},
		"unsupported":       {&pb.Waiver{}, division(pb.Verdict_UNSUPPORTED, f.at[0]), "unsupported"},
		"a killed solver":   {&pb.Waiver{}, killed, "unproved"},
		"warnings, a check": {&pb.Waiver{Warnings: true}, division(pb.Verdict_FAILED, f.at[0]), "failed"},
		"its subject":       {&pb.Waiver{Warnings: true, Subject: "x"}, warning, ""},
		"another subject":   {&pb.Waiver{Warnings: true, Subject: "y"}, warning, "warning"},
	} {
		c.waiver.From, c.waiver.To = f.at[0], f.at[0]
		if got := verdicts(f.build([]*pb.Waiver{c.waiver}, c.finding)); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestProofsThatRestOnNothingAreDropped(t *testing.T) {
	f := parse("p.adb", "X := A / B;\nY := A / B;")
	proved := division(pb.Verdict_PROVED, f.at[0])
	for want, other := range map[string]*pb.Finding{
		"proved":          proved,
		"error":           division(pb.Verdict_ERROR, f.at[1]),
		"unproved":        division(pb.Verdict_UNPROVED, f.at[0]),
		"proved unproved": division(pb.Verdict_UNPROVED, f.at[1]),
	} {
		if got := verdicts(f.build(nil, proved, other)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFindingWithoutAPositionStillFails(t *testing.T) {
	r := parse("p.adb", "null;").build(nil, division(pb.Verdict_FAILED, &pb.Place{Unit: "gone%s"}))
	if got := render(t, r, Oneline); !Failing(r) || !strings.HasPrefix(got, "p.adb:1:1: failed") {
		t.Error(got)
	}
}

func TestSARIF(t *testing.T) {
	f := parse("my code/p#1.adb", "X := A / B;")
	var log sarifLog
	if err := json.Unmarshal([]byte(render(t, f.build(nil, division(pb.Verdict_PROVED, f.at[0])), SARIF)), &log); err != nil {
		t.Fatal(err)
	}
	result := log.Runs[0].Results[0]
	at := result.Locations[0].PhysicalLocation
	if at.ArtifactLocation.URI != "my%20code/p%231.adb" || at.Region.StartLine != 2 || at.Region.StartColumn != 8 {
		t.Errorf("location %+v", at)
	}
	if result.Kind != "pass" || result.Level != "none" || result.Properties != (sarifProperties{Stage: "proof", Verdict: "proved"}) {
		t.Errorf("result %+v", result)
	}
	if got := render(t, &pb.Report{}, SARIF); !strings.Contains(got, `"results": []`) {
		t.Errorf("a clean run must have an empty list of results:\n%s", got)
	}
}

func TestChecksByKindAndMeans(t *testing.T) {
	f := parse("p.adb", "X := 1;\nX := 2;\nX := 3;\nX := 4;")
	bySolver, inProcess := division(pb.Verdict_PROVED, f.at[0]), division(pb.Verdict_PROVED, f.at[1])
	bySolver.SettledBy, inProcess.SettledBy, inProcess.Rule = "cvc5", "intervals", rules.RangeCheck
	want := `Check           Total  intervals  cvc5  Open
division check      2          .     1     1
range check         1          1     .     .
All                 3          1     1     1

`
	r := f.build(nil, bySolver, inProcess, division(pb.Verdict_FAILED, f.at[2]), division(pb.Verdict_WARNING, f.at[3]))
	if diff := cmp.Diff(want, Checks(r)); diff != "" {
		t.Error(diff)
	}
}

func TestHTMLKeepsSourceAsText(t *testing.T) {
	const name = "<script>.adb"
	f := parse(name, "X := A / B; -- <script>\nnull; -- </div><script>\u202e")
	r := f.build(nil, division(pb.Verdict_FAILED, f.at[0]))
	r.Elaboration = []*pb.Report_Edge{{Before: "<script>", After: "P", Reason: "<script>"}}
	page, err := Render(r, Style{Format: HTML, Sources: map[string][]byte{name: f.listing.GetContent()}})
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{
		"<mark>A / B</mark>; -- &lt;script&gt;":       true,
		`null; -- &lt;/div&gt;&lt;script&gt;\u{202e}`: true,
		`href="#f1-2"`:              true,
		`id="f1-2" class="failing"`: true,
		"<script":                   false,
	} {
		if strings.Contains(string(page), text) != want {
			t.Errorf("want %q on the page: %v\n%s", text, want, page)
		}
	}
}

func TestDrawingLeavesOutImpliedArrowsAndMarksCycles(t *testing.T) {
	var edges []*pb.Report_Edge
	for _, pair := range []string{"AB", "BC", "AC", "CD", "DE", "ED"} {
		edges = append(edges, &pb.Report_Edge{Before: pair[:1], After: pair[1:]})
	}
	d := draw(edges)
	got := map[string]bool{}
	for _, a := range d.Arrows {
		got[strings.TrimSuffix(a.Reason, ": ")] = a.InCycle
	}
	want := map[string]bool{"A before B": false, "B before C": false, "C before D": false, "D before E": true, "E before D": true}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if b := d.Boxes; b[0].X >= b[1].X || b[1].X >= b[2].X || b[3].X != b[4].X || b[3].Y == b[4].Y {
		t.Errorf("boxes %+v %+v %+v %+v %+v", b[0], b[1], b[2], b[3], b[4])
	}
}
