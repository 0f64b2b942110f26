package lower_test

import (
	"testing"

	"sparkcheck/stages/marktest"
	"sparkcheck/stages/pipeline"
)

func TestChecksAreSpelledOut(t *testing.T) {
	marktest.Run(t, "testdata/checks/*.txtar", pipeline.All)
}
