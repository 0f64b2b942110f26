package main

import (
	"os"
	"runtime"
	"runtime/debug"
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

// A check allocates about this many bytes for each byte of source, and a rerun that share of them.
const heapPerSourceByte, rerunShare = 130, 8

// makeRoom prepares the heap for a check, once. That of a small project then needs no collection.
func makeRoom(sourceBytes int) {
	if os.Getenv("GOGC") == "" && ballast.Load() == nil {
		debug.SetGCPercent(-1)
		ballast.Store(make([]byte, headroom*100/checkGrowth))
		pages.ReserveHeap(headroom, sourceBytes*heapPerSourceByte)
		debug.SetGCPercent(checkGrowth)
	}
}

// useAtMost keeps the collector too within the cores that the user gives, if any number is given.
func useAtMost(cores int) {
	if cores > 0 && cores < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(cores)
	}
}
