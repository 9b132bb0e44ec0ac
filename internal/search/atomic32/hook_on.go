//go:build schedule

package atomic32

import "sync/atomic"

// The hooks that tests set around each atomic operation, or step. Change them only
// between searches.
var (
	// Before, if set, runs before every step on *p. If locked is not 0, the step
	// waits for as long as that is the value.
	Before func(p *uint32, locked uint32)

	// After, if set, is given the number that a step returns, or 1 if it returns true.
	After func(result uint32)
)

func beforeStep(p *uint32, locked uint32) {
	if Before != nil {
		Before(p, locked)
	}
}

// loadUnless is the first load of LoadUnlocked. It is a function of its own so that,
// without hooks, LoadUnlocked is small enough to inline.
func loadUnless(p *uint32, locked uint32) uint32 {
	beforeStep(p, locked)
	return afterStep(atomic.LoadUint32(p))
}

func afterStep(result uint32) uint32 {
	if After != nil {
		After(result)
	}
	return result
}

func afterTest(result bool) bool {
	if result {
		afterStep(1)
	}
	return result
}
