package limit

import (
	"math"
	"sync"
	"time"
)

// assumedMemory is used where the system does not say how much it has.
const assumedMemory = 4 << 30

// unlimited is the room of a process that has no limit.
const unlimited = math.MaxInt64

// available caches what the system last said.
var available struct {
	sync.Mutex
	system, process int64
	read            time.Time
}

// Available returns the bytes that a job may take before the system would swap,
// throttle, refuse or kill it. It leaves a margin for the Go heap and the page tables.
func Available() int64 { return Share(1) }

// Share is [Available] for one of several processes that divide the machine equally.
func Share(processes int64) int64 {
	available.Lock()
	defer available.Unlock()
	// Asking the system costs more than a whole small search.
	if time.Since(available.read) > 100*time.Millisecond {
		available.system, available.read = lessMargin(systemAvailable()), time.Now()
		available.process, _ = ProcessRoom()
	}
	return max(min(available.system/processes, available.process), 1)
}

// ProcessRoom returns the bytes that ulimit -v and ulimit -d leave for a job, and
// whether either is set. The system refuses more, however much it has.
func ProcessRoom() (bytes int64, limited bool) {
	room := processAvailable()
	return room, room != unlimited
}

// lessMargin keeps back a sixteenth and 64 MiB, but never more than half.
func lessMargin(free int64) int64 { return max(free-min(free/16+64<<20, free/2), 1) }
