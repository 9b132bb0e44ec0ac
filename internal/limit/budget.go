package limit

import "sync/atomic"

// A Budget counts the bytes that one job holds, against a limit. It is safe for
// concurrent use. A nil Budget allows everything.
type Budget struct {
	limit      int64
	used, peak atomic.Int64
}

// NewBudget returns a budget of the given size, or of [Available] if that is 0.
func NewBudget(bytes int64) *Budget {
	if bytes <= 0 {
		bytes = Available()
	}
	return &Budget{limit: bytes}
}

// Charge takes bytes from the budget, or returns an [OutOfMemory] error and
// takes nothing.
func (b *Budget) Charge(bytes int64) error {
	if b == nil {
		return nil
	}
	used := b.used.Add(bytes)
	if used > b.limit {
		b.used.Add(-bytes)
		return OutOfMemory("at least %s needed, %s allowed", Bytes(used), Bytes(b.limit))
	}
	// Invariant: peak only rises, and is at least every accepted total once its Charge returns.
	for peak := b.peak.Load(); used > peak && !b.peak.CompareAndSwap(peak, used); {
		peak = b.peak.Load()
	}
	return nil
}

// Release gives back bytes that were charged.
func (b *Budget) Release(bytes int64) {
	if b != nil {
		b.used.Add(-bytes)
	}
}

// Limit returns the size of the budget.
func (b *Budget) Limit() int64 { return b.limit }

// Used returns the bytes now charged.
func (b *Budget) Used() int64 { return b.used.Load() }

// Peak returns the most bytes ever charged at once.
func (b *Budget) Peak() int64 { return b.peak.Load() }
