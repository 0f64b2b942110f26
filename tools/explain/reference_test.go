package explain

import (
	"flag"
	"os"
	"testing"

	"sparkcheck/stages/rules"
)

var update = flag.Bool("update", false, "rewrite docs/rules.md")

const referencePath = "../../docs/rules.md"

func TestReferenceIsCurrent(t *testing.T) {
	want := Reference()
	if *update {
		if err := os.WriteFile(referencePath, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(referencePath); err != nil || string(got) != want {
		t.Errorf("docs/rules.md is out of date (%v): run make generate", err)
	}
}

func TestRulesAndExamplesPairUp(t *testing.T) {
	for _, rule := range rules.All() {
		if ExampleOf(rule.ID) == nil {
			t.Errorf("%s has no example in tools/explain", rule.ID)
		}
	}
	for id := range examples() {
		if rules.Lookup(id) == nil {
			t.Errorf("there is an example of %s, which is no rule", id)
		}
	}
}
