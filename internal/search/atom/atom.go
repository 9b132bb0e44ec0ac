// Package atom holds the atomic steps of Lasso's concurrent structures. They are
// those of sync/atomic, except that under the build tag "schedule" each calls
// hooks, through which tests control the interleaving.
package atom

import (
	"runtime"
	"sync/atomic"
)

// Load reads *p.
func Load(p *uint32) uint32 {
	beforeStep(p, 0)
	return gives(atomic.LoadUint32(p))
}

// Has reports whether *p has all the given bits.
func Has(p *uint32, bits uint32) bool {
	beforeStep(p, 0)
	return tells(atomic.LoadUint32(p)&bits == bits)
}

// Set sets bits in *p, and reports whether none of them was set before.
func Set(p *uint32, bits uint32) bool {
	beforeStep(p, 0)
	return tells(atomic.OrUint32(p, bits)&bits == 0)
}

// Swap replaces *p with next if it is old, and reports whether it did.
func Swap(p *uint32, old, next uint32) bool {
	beforeStep(p, 0)
	return tells(atomic.CompareAndSwapUint32(p, old, next))
}

// Release writes *p after all earlier reads and writes. Unlike the other steps,
// it may become visible after later reads.
func Release(p *uint32, value uint32) {
	beforeStep(p, 0)
	storeRelease(p, value)
}

// Await reads *p once it is no longer locked, which must not be 0.
func Await(p *uint32, locked uint32) uint32 {
	if value := loadUnless(p, locked); value != locked {
		return value
	}
	return spin(p, locked)
}

// spin soon gives up the CPU, because there may be more threads than CPUs.
func spin(p *uint32, locked uint32) uint32 {
	for turns := 0; ; turns++ {
		if value := atomic.LoadUint32(p); value != locked {
			return value
		}
		if turns > 1000 {
			runtime.Gosched()
		}
	}
}
