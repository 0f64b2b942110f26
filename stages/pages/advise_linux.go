package pages

import "syscall"

func adviseHuge(block []byte) {
	_ = syscall.Madvise(block, syscall.MADV_HUGEPAGE) // small pages will do
}
