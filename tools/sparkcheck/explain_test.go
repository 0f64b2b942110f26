package main

import (
	"bytes"
	"errors"
	"os"
	"regexp"
	"testing"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
	"sparkcheck/tools/action"
	"sparkcheck/tools/explain"
)

// The examples that need Bazel are run in aspects/tests.
func TestExampleBreaksItsRuleUntilFixed(t *testing.T) {
	for _, rule := range rules.All() {
		example := explain.ExampleOf(rule.ID)
		if example == nil || example.NeedsBazel() {
			continue
		}
		t.Run(rule.ID, func(t *testing.T) {
			t.Chdir(t.TempDir())
			finding := regexp.MustCompile(`\[` + rule.ID + `\]`)
			if output, _ := checkExample(t, rule, example, false); !finding.MatchString(output) {
				t.Errorf("before the fix:\n%s", output)
			}
			if output, passed := checkExample(t, rule, example, true); !passed || finding.MatchString(output) {
				t.Errorf("after the fix:\n%s", output)
			}
		})
	}
}

func checkExample(t *testing.T, rule *rules.Rule, example *explain.Example, fixed bool) (output string, passed bool) {
	err := os.WriteFile("gnat.adc", []byte("pragma SPARK_Mode (On);"), 0o644)
	for _, f := range example.Files {
		err = errors.Join(err, os.WriteFile(f.Name, []byte(f.Text(fixed)), 0o644))
	}
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"check", "--no-cache", "--format=oneline"}
	if rule.Stage == pb.Stage_LEGALITY && rule.ID != rules.Unsupported || rule.Stage == pb.Stage_FLOW {
		args = append(args, "--mode=flow")
	}
	var printed bytes.Buffer
	root := newRoot()
	root.SetArgs(append(args, example.Flags...))
	root.SetOut(&printed)
	root.SetErr(&printed)
	if err = root.ExecuteContext(t.Context()); err != nil && !errors.Is(err, action.ErrFindings) {
		t.Fatal(err)
	}
	return printed.String(), err == nil
}
