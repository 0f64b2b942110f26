package predefined_test

import (
	"testing"

	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func TestContracts(t *testing.T) { marktest.Run(t, "testdata/*.txtar", pipeline.All) }
