package pages

import "syscall"

func adviseHuge(block []byte, huge bool) {
	advice := syscall.MADV_NOHUGEPAGE
	if huge {
		advice = syscall.MADV_HUGEPAGE
	}
	_ = syscall.Madvise(block, advice) // either size will do
}
