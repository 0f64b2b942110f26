// Package pages puts huge pages behind the heap, where the system gives them on request
// and gives them cheaply. In a virtual machine, the faults on small ones take a third of a short run.
package pages

import (
	"reflect"
	"runtime"
	"time"
)

const hugeSize = 2 << 20

// smallPagesCost is about what the faults take that one huge page saves. A huge page costs a tenth
// of that, or five times as much if the system must compact memory or get it back from its host.
const smallPagesCost = time.Millisecond

// ReserveHeap prepares the next bytes that are allocated, of which some are expected to be used.
// Go has no setting for this, but it reuses the pages of a block that it has collected.
func ReserveHeap(size, expected int) {
	block := make([]byte, size+hugeSize)
	block = block[-reflect.ValueOf(block).Pointer()%hugeSize:][:size]
	adviseHuge(block, true)
	adviseHuge(afterCheapPages(block, expected, touch), false)
	runtime.GC()
}

// afterCheapPages tries the expected pages in turn, and returns what follows the first that is dear.
func afterCheapPages(block []byte, expected int, cost func(page []byte) time.Duration) []byte {
	for start := 0; start < min(expected, len(block)); start += hugeSize {
		if cost(block[start:]) > smallPagesCost {
			return block[min(start+hugeSize, len(block)):]
		}
	}
	return nil
}

func touch(page []byte) time.Duration {
	start := time.Now()
	page[0] = 1
	return time.Since(start)
}
