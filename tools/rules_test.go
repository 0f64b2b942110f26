package tools

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	pb "sparkcheck/proto"
	"sparkcheck/stages/report"
	"sparkcheck/stages/rules"
)

var update = flag.Bool("update", false, "rewrite docs/rules.md")

const ruleReferencePath = "../docs/rules.md"

const ruleReferenceOpening = `# Rules

<!-- Generated from stages/rules by "make generate". -->

Every finding names one of these rules; ` + "`sparkcheck explain RULE`" + ` prints the same text.
An identifier is GNATprove's where that has one, and is never renamed.
`

func ruleReference() string {
	var page strings.Builder
	page.WriteString(ruleReferenceOpening)
	cell := strings.NewReplacer("|", `\|`, "\n", " ", "<", "&lt;", "*", `\*`)
	for stage := pb.Stage_LEGALITY; stage <= pb.Stage_PROGRAM; stage++ {
		fmt.Fprintf(&page, "\n## The %s stage\n\n| Rule | Title | Meaning |\n|---|---|---|\n", report.Word(stage))
		for _, rule := range rules.All() {
			if rule.Stage == stage {
				fmt.Fprintf(&page, "| `%s` | %s | %s |\n", rule.ID, cell.Replace(rule.Title), cell.Replace(rule.Meaning))
			}
		}
	}
	return page.String()
}

func TestRuleReferenceIsCurrent(t *testing.T) {
	want := ruleReference()
	if *update {
		if err := os.WriteFile(ruleReferencePath, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(ruleReferencePath); err != nil || string(got) != want {
		t.Errorf("docs/rules.md is out of date (%v): run make generate", err)
	}
}
