package limit

import (
	"os"

	"golang.org/x/sys/unix"
)

// processAvailable returns the room under ulimit -v and -d, less a margin for the Go heap.
// The heap reserves 64 MiB of address space at a time, but little of that counts as data,
// so the margin under -d may be smaller.
func processAvailable() int64 {
	room := int64(unlimited)
	if free, limited := freeUnder(unix.RLIMIT_AS, "VmSize:"); limited {
		room = lessMargin(free)
	}
	if free, limited := freeUnder(unix.RLIMIT_DATA, "VmData:"); limited {
		room = min(room, max(free-free/8, lessMargin(free)))
	}
	return room
}

// freeUnder returns the room under one resource limit. Like the kernel, it counts what is
// mapped and not what is resident. The Go heap never unmaps, so what it once held stays counted.
func freeUnder(resource int, statusKey string) (bytes int64, limited bool) {
	var limit unix.Rlimit
	// The kernel reads a data limit of 0 as none.
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur == 0 || limit.Cur >= unlimited {
		return 0, false
	}
	kib, _ := numberAfter(readText(os.DirFS("/"), "proc/self/status"), statusKey)
	return max(int64(limit.Cur)-kib<<10, 0), true
}
