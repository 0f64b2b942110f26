// Package pages gets memory in huge pages, where the system gives them on request.
// In a virtual machine, the faults on small ones take a third of a short run.
package pages

import (
	"reflect"
	"runtime"
)

const hugeSize = 2 << 20

// block returns that many bytes, starting at a huge page. They take no memory until they are touched.
func block(size int) []byte {
	b := make([]byte, size+hugeSize)
	b = b[-reflect.ValueOf(b).Pointer()%hugeSize:][:size]
	adviseHuge(b)
	return b
}

// ReserveHeap puts huge pages behind the next bytes that are allocated. Go has
// no setting for this, but it reuses the pages of a block that it has collected.
func ReserveHeap(size int) {
	block(size)
	runtime.GC()
}

// Arena hands out bytes that live equally long. The zero value is ready for use.
type Arena struct {
	given int
	free  []byte
}

// Bytes is make([]byte, size). A small total is not worth clearing a huge page for.
func (a *Arena) Bytes(size int) []byte {
	if a.given += size; a.given < hugeSize/16 || size > hugeSize/4 {
		return make([]byte, size)
	}
	if len(a.free) < size {
		a.free = block(2 * hugeSize)
	}
	b := a.free[:size:size]
	a.free = a.free[size:]
	return b
}
