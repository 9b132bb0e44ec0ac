package limit

import (
	"sync"
	"time"
)

// assumedMemory stands in where the system does not tell.
const assumedMemory = 4 << 30

var available struct {
	sync.Mutex
	bytes int64
	read  time.Time
}

// Available returns the bytes that a job may take before the system would swap
// or kill it. It leaves a margin for the Go heap and the page tables.
func Available() int64 {
	available.Lock()
	defer available.Unlock()
	// Asking the system costs more than a whole small search.
	if time.Since(available.read) > 100*time.Millisecond {
		free := systemAvailable()
		margin := min(free/16+64<<20, free/2)
		available.bytes, available.read = max(free-margin, 1), time.Now()
	}
	return available.bytes
}
