package main

import (
	"os"
	"runtime/debug"

	"sparkcheck/stages/pipeline"
)

// Most of what a run allocates lives until it ends, so garbage is collected
// seldom, but the more often the larger the sources are.
const usualGrowth, leastGrowth = 300, 15 // of the heap between collections, in percent

func tuneCollector(sourceBytes int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(max(leastGrowth, usualGrowth*pipeline.LargeProgram/max(sourceBytes, pipeline.LargeProgram)))
	}
}
