package pipeline_test

import (
	"testing"

	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func TestMarks(t *testing.T) { marktest.Run(t, "testdata/*.txtar", pipeline.Flow) }
