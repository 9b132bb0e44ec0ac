package flat

import "golang.org/x/sys/unix"

// adviseHugePages relies on the runtime starting large objects on a page, and
// leaving fresh ones untouched.
func adviseHugePages(memory []byte) {
	const worthwhile = 4 << 20
	if len(memory) >= worthwhile {
		_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only a hint
	}
}
