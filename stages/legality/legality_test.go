package legality_test

import (
	"testing"

	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func TestRules(t *testing.T) { marktest.Run(t, "testdata/*.txtar", pipeline.Check) }

// Waivers show only in their effect on the findings of later stages.
func TestWaivers(t *testing.T) { marktest.Run(t, "testdata/waivers/*.txtar", pipeline.Flow) }
