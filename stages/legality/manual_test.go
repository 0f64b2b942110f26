package legality_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

const manualTests = "testdata/rules/*.txtar"

var (
	ruleCounts = map[string]int{"TYP": 52, "EXC": 19}
	ruleTag    = regexp.MustCompile(`\b([A-Z]{3}-\d+) (broken|kept)\b`)
	ruleRow    = regexp.MustCompile("(?m)^\\| ([A-Z]{3}-\\d+) \\|[^|]+\\| `(.+)` \\| `(.+)` \\|$")
	failure    = regexp.MustCompile(`@(error|fail)\b`)
)

func TestManualRules(t *testing.T) { marktest.Run(t, manualTests, pipeline.Check) }

func TestManualPage(t *testing.T) {
	page, err := os.ReadFile("../../docs/spark-rules.md")
	if err != nil {
		t.Fatal(err)
	}
	tagged, listed := taggedFiles(t), map[string]bool{}
	for _, row := range ruleRow.FindAllStringSubmatch(string(page), -1) {
		listed[row[1]] = true
		for tag, file := range map[string]string{row[1] + " broken": row[2], row[1] + " kept": row[3]} {
			if !slices.Contains(tagged[tag], file) {
				t.Errorf("the page has %s in %s, but the tests have it in %v", tag, file, tagged[tag])
			}
			delete(tagged, tag)
		}
	}
	for tag := range tagged {
		t.Errorf("the page does not list %s", tag)
	}
	for group, count := range ruleCounts {
		for n := 1; n <= count; n++ {
			if id := fmt.Sprintf("%s-%d", group, n); !listed[id] {
				t.Errorf("the page has no row for %s", id)
			}
		}
	}
}

// taggedFiles maps each tag, such as "TYP-1 kept", to its files. It checks that just the broken lines expect a failure.
func taggedFiles(t *testing.T) map[string][]string {
	paths, err := filepath.Glob(manualTests)
	if err != nil {
		t.Fatal(err)
	}
	tagged := map[string][]string{}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range archive.Files {
			name := strings.TrimSuffix(filepath.Base(path), ".txtar") + "/" + f.Name
			for line := range strings.Lines(string(f.Data)) {
				for _, tag := range ruleTag.FindAllStringSubmatch(line, -1) {
					tagged[tag[0]] = append(tagged[tag[0]], name)
					if failure.MatchString(line) != (tag[2] == "broken") {
						t.Errorf("%s: the marks of this line contradict its tag: %s", name, line)
					}
				}
			}
		}
	}
	return tagged
}
