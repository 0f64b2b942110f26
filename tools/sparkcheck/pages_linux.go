package main

import (
	"runtime"
	"syscall"
)

// useHugePages asks for huge pages behind the next bytes of the heap. In a virtual
// machine, the faults on small ones take a third of a short run.
//
// Go has no setting for this, but it reuses the pages of a block that it has
// collected. The block is never touched, so it takes no memory until then.
func useHugePages(bytes int) {
	_ = syscall.Madvise(make([]byte, bytes), syscall.MADV_HUGEPAGE) // small pages will do
	runtime.GC()
}
