package semantics_test

import (
	"testing"

	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func TestRules(t *testing.T) { marktest.Run(t, "testdata/*.txtar", pipeline.Check) }
