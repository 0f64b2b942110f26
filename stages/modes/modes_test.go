package modes_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func TestMarkedSources(t *testing.T) { marktest.Run(t, "testdata/*.txtar", pipeline.All) }

var (
	ruleCounts = map[string]int{"PKG": 45, "SUB": 52, "ELAB": 24}
	ruleTag    = regexp.MustCompile(`\b([A-Z]+-\d+) (broken|kept)\b`)
	failure    = regexp.MustCompile(`@(error|fail)\b`)
)

func TestEachRuleIsBrokenAndKept(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil {
		t.Fatal(err)
	}
	tagged := map[string]bool{}
	for _, path := range paths {
		for line := range strings.Lines(read(t, path)) {
			for _, tag := range ruleTag.FindAllStringSubmatch(line, -1) {
				tagged[tag[0]] = true
				if failure.MatchString(line) != (tag[2] == "broken") {
					t.Errorf("%s: the marks of this line contradict its tag: %s", path, line)
				}
			}
		}
	}
	page := read(t, "../../docs/draft-rules.md")
	for group, count := range ruleCounts {
		for n := 1; n <= count; n++ {
			id := fmt.Sprintf("%s-%d", group, n)
			if listed := strings.Contains(page, "| "+id+" |"); !listed || !tagged[id+" broken"] || !tagged[id+" kept"] {
				t.Errorf("%s: listed %v, broken %v, kept %v", id, listed, tagged[id+" broken"], tagged[id+" kept"])
			}
		}
	}
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
