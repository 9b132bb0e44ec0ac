// Package atom holds the atomic steps of Lasso's concurrent structures. They are
// those of sync/atomic, except that under the build tag "schedule" each first
// calls a hook, through which tests control the interleaving.
package atom

import (
	"runtime"
	"sync/atomic"
)

// Load reads *p.
func Load(p *uint32) uint32 {
	beforeStep()
	return atomic.LoadUint32(p)
}

// Swap replaces *p with next if it is old, and reports whether it did.
func Swap(p *uint32, old, next uint32) bool {
	beforeStep()
	return atomic.CompareAndSwapUint32(p, old, next)
}

// Or sets bits in *p and returns its earlier value.
func Or(p *uint32, bits uint32) uint32 {
	beforeStep()
	return atomic.OrUint32(p, bits)
}

// Release writes *p after all earlier reads and writes. Unlike the other steps,
// it may become visible after later reads.
func Release(p *uint32, value uint32) {
	beforeStep()
	storeRelease(p, value)
}

// A Spinner paces a loop that waits for another thread.
type Spinner struct{ turns int }

// Wait lets the other thread get on. It soon gives up the CPU, because there
// may be more threads than CPUs.
func (s *Spinner) Wait() {
	beforeWait()
	if s.turns++; s.turns > 200 {
		runtime.Gosched()
	}
}
