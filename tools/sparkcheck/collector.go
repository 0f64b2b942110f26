package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"sparkcheck/stages/pages"
)

// Most of what a run allocates lives until it ends, so garbage is collected seldom.
const (
	// usualGrowth is that of the heap between collections, in percent, for a command that must stay small.
	usualGrowth = 300
	// A check lets the heap grow by leastGrowth percent, and by no less than headroom bytes.
	leastGrowth, headroom = 50, 192 << 20
	// smallestHeap is the size below which Go does not collect, at a growth of 100 percent.
	smallestHeap = 4 << 20
)

func collectSeldom() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(usualGrowth)
	}
}

// makeRoom prepares the heap for a check. That of a small project then needs no collection.
var makeRoom = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(-1)
		pages.ReserveHeap(headroom)
		pace(0)
	}
})

// pace sets the time of the next collection, and does so again after it.
func pace(liveBytes uint64) {
	debug.SetGCPercent(max(leastGrowth, int(100*headroom/max(liveBytes, smallestHeap))))
	runtime.AddCleanup(new(*int), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		pace(live[0].Value.Uint64())
	}, struct{}{})
}
