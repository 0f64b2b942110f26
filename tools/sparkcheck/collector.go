package main

import (
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"sparkcheck/stages/pages"
)

// Most of what a run allocates lives until it ends, so garbage is collected seldom.
const (
	// usualGrowth is that of the heap between collections, in percent, for a command that must stay small.
	usualGrowth = 300
	// A check lets the heap grow by checkGrowth percent, and by headroom bytes more.
	checkGrowth, headroom = 50, 160 << 20
)

func collectSeldom() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(usualGrowth)
	}
}

// ballast gives the headroom, for which Go has no setting. The collector counts
// it as live, but it is never touched and so takes no memory.
var ballast atomic.Value

// makeRoom prepares the heap for a check. That of a small project then needs no collection.
var makeRoom = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(-1)
		ballast.Store(make([]byte, headroom*100/checkGrowth))
		pages.ReserveHeap(headroom)
		debug.SetGCPercent(checkGrowth)
	}
})
