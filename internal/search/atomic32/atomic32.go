// Package atomic32 holds the atomic operations of the store and the union-find. They
// are those of sync/atomic, except that under the build tag "schedule" each calls
// hooks (hook_on.go), through which the tests of package ufscc choose the interleaving.
package atomic32

import (
	"runtime"
	"sync/atomic"
)

// Load reads *p.
func Load(p *uint32) uint32 {
	beforeStep(p, 0)
	return afterStep(atomic.LoadUint32(p))
}

// HasBits reports whether *p has all the given bits.
func HasBits(p *uint32, bits uint32) bool {
	beforeStep(p, 0)
	return afterTest(atomic.LoadUint32(p)&bits == bits)
}

// IsZero reports whether *p is 0. Like HasBits and LoadNegative, it tells the caller less
// than Load, which leaves the tests fewer cases.
func IsZero(p *uint32) bool {
	beforeStep(p, 0)
	return afterTest(atomic.LoadUint32(p) == 0)
}

// LoadNegative returns *p if its highest bit is set, and otherwise 0.
func LoadNegative(p *uint32) uint32 {
	beforeStep(p, 0)
	value := atomic.LoadUint32(p)
	return afterStep(value & uint32(int32(value)>>31))
}

// SetBits sets bits in *p, and reports whether none of them was set before.
func SetBits(p *uint32, bits uint32) bool {
	beforeStep(p, 0)
	return afterTest(atomic.OrUint32(p, bits)&bits == 0)
}

// CompareAndSwap replaces *p with next if it is old, and reports whether it did.
func CompareAndSwap(p *uint32, old, next uint32) bool {
	beforeStep(p, 0)
	return afterTest(atomic.CompareAndSwapUint32(p, old, next))
}

// StoreRelease writes *p after all earlier reads and writes. Unlike the other
// operations, it may become visible after later reads.
func StoreRelease(p *uint32, value uint32) {
	beforeStep(p, 0)
	storeRelease(p, value)
}

// LoadUnlocked waits until *p differs from locked, which must not be 0, and returns it.
func LoadUnlocked(p *uint32, locked uint32) uint32 {
	if value := loadUnless(p, locked); value != locked {
		return value
	}
	return spin(p, locked)
}

// spin is the slow path of LoadUnlocked. It soon yields the CPU, because there may be
// more threads than CPUs.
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
