package marktest

import (
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"sparkcheck/stages/pipeline"
)

func TestMarksMustMatchFindings(t *testing.T) {
	for mark, want := range map[string]string{
		"@error":                   "",
		`@error:SYNTAX_ERROR ";"`:  "",
		"":                         "unexpected",
		"@error @proved":           "missing",
		"@error:OTHER":             "missing unexpected",
		`@error "not its message"`: "missing unexpected",
	} {
		archive := txtar.Parse([]byte("-- p.ads --\npackage P is X : Integer end P; -- " + mark))
		var kinds []string
		for _, difference := range Differences(t, archive, pipeline.Check) {
			kind, _, _ := strings.Cut(difference, ":")
			kinds = append(kinds, kind)
		}
		if got := strings.Join(kinds, " "); got != want {
			t.Errorf("%s: got %q, want %q", mark, got, want)
		}
	}
}
