// Package marktest runs txtar archives of Ada sources through the pipeline, and
// compares the findings with the marks in their comments:
//
//	X := Y / Z;  -- @fail:VC_DIVISION_CHECK @proved:VC_OVERFLOW_CHECK
//	A := B;      -- @error "is not declared"
//
// A mark is @error, @fail (failed or unproved), @failed, @unproved,
// @unsupported, @justified, @warning, @proved or @assumption. It may go on with
// a rule and with a piece of the message in quotes, in which a quote is doubled.
// Each mark needs a finding on its line, and each finding that fails the run
// needs a mark.
//
// Sources are under SPARK_Mode unless the archive has a gnat.adc of its own.
// Those in the folder "library" are visible but not checked. These words in the
// archive's comment change the run: --mode=MODE, --main=UNIT, --level=N,
// --elaboration=gnat, and --warnings, by which warnings need marks too.
package marktest

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	pb "sparkcheck/proto"
	"sparkcheck/stages/pipeline"
	"sparkcheck/stages/report"
)

// Run makes a subtest of each archive that matches a pattern such as "testdata/*.txtar".
func Run(t *testing.T, pattern string, mode pipeline.Mode) {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no archive matches %q", pattern)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for _, difference := range Differences(t, archive, mode) {
				t.Errorf("%s: %s", path, difference)
			}
		})
	}
}

// Differences checks an archive, and returns how its findings differ from its marks.
func Differences(t testing.TB, archive *txtar.Archive, mode pipeline.Mode) []string {
	t.Helper()
	words := strings.Fields(string(archive.Comment))
	r, err := pipeline.Run(t.Context(), Sources(archive), options(t, words, mode))
	if internal, ok := err.(*pipeline.InternalError); ok {
		t.Fatalf("%v\n%s", err, internal.Stack)
	} else if err != nil {
		t.Fatal(err)
	}
	return compare(marksOf(archive), seenIn(r, slices.Contains(words, "--warnings")))
}

// Sources returns the files of an archive as input for the pipeline.
func Sources(archive *txtar.Archive) []*pipeline.Source {
	configuration := &pipeline.Source{Name: pipeline.ConfigurationFile, Content: []byte("pragma SPARK_Mode (On);")}
	var sources []*pipeline.Source
	for _, f := range archive.Files {
		if f.Name == configuration.Name {
			configuration.Content = f.Data
		} else if pipeline.IsAda(f.Name) {
			sources = append(sources, &pipeline.Source{
				Name:          f.Name,
				Content:       f.Data,
				Library:       strings.HasPrefix(f.Name, "library/"),
				Configuration: []*pipeline.Source{configuration},
			})
		}
	}
	return sources
}

func options(t testing.TB, words []string, mode pipeline.Mode) pipeline.Options {
	o := pipeline.Options{Mode: mode}
	for _, word := range words {
		var err error
		switch flag, value, _ := strings.Cut(word, "="); flag {
		case "--mode":
			o.Mode = pipeline.Mode(value)
		case "--main":
			o.Mains = append(o.Mains, value)
		case "--elaboration":
			o.GNATElaboration = value == "gnat"
		case "--level":
			o.Level, err = strconv.Atoi(value)
		}
		if err != nil {
			t.Fatalf("%s: %v", word, err)
		}
	}
	return o
}

// item is a mark, or what a mark can match.
type item struct {
	file             string
	line             int
	kind, rule, text string
	needsMark        bool
}

func (i item) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s:%d: %s %s %s", i.file, i.line, i.kind, i.rule, i.text))
}

var markSyntax = regexp.MustCompile(
	`@(error|failed|fail|unproved|unsupported|justified|warning|proved|assumption)\b(?::(\w+))?(?: +"((?:[^"]|"")*)")?`)

func marksOf(archive *txtar.Archive) []item {
	var marks []item
	for _, f := range archive.Files {
		for i, line := range strings.Split(string(f.Data), "\n") {
			_, comment, _ := strings.Cut(line, "--")
			for _, m := range markSyntax.FindAllStringSubmatch(comment, -1) {
				marks = append(marks, item{file: f.Name, line: i + 1, kind: m[1], rule: m[2], text: strings.ReplaceAll(m[3], `""`, `"`)})
			}
		}
	}
	return marks
}

func seenIn(r *pb.Report, warnings bool) []item {
	var seen []item
	for _, result := range r.GetResults() {
		seen = append(seen, item{
			file:      result.GetLocation().GetFile(),
			line:      int(result.GetLocation().GetLine()),
			kind:      report.Word(result.GetVerdict()),
			rule:      result.GetRule(),
			text:      strings.Join(append([]string{result.GetMessage()}, result.GetNotes()...), "; "),
			needsMark: report.Fails(result.GetVerdict()) || warnings && result.GetVerdict() == pb.Verdict_WARNING,
		})
	}
	for _, a := range r.GetAssumptions() {
		seen = append(seen, item{file: a.GetLocation().GetFile(), line: int(a.GetLocation().GetLine()), kind: "assumption", text: a.GetMessage()})
	}
	return seen
}

func (i item) matches(seen item) bool {
	kind := i.kind == seen.kind || i.kind == "fail" && (seen.kind == "failed" || seen.kind == "unproved")
	return kind && i.file == seen.file && i.line == seen.line &&
		(i.rule == "" || i.rule == seen.rule) && strings.Contains(seen.text, i.text)
}

func compare(marks, seen []item) []string {
	var differences []string
	for _, mark := range marks {
		if !slices.ContainsFunc(seen, mark.matches) {
			differences = append(differences, "missing: "+mark.String())
		}
	}
	for _, s := range seen {
		if s.needsMark && !slices.ContainsFunc(marks, func(mark item) bool { return mark.matches(s) }) {
			differences = append(differences, "unexpected: "+s.String())
		}
	}
	return differences
}
