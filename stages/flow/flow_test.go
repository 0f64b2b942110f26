package flow_test

import (
	"testing"

	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func TestMarkedSources(t *testing.T) { marktest.Run(t, "testdata/*.txtar", pipeline.Flow) }
