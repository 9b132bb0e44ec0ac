package limit

import (
	"fmt"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
)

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

// Charge takes bytes from the budget, or returns a [*explore.LimitError] and
// takes nothing.
func (b *Budget) Charge(bytes int64) error {
	if b == nil {
		return nil
	}
	used := b.used.Add(bytes)
	if used > b.limit {
		b.used.Add(-bytes)
		return &explore.LimitError{
			Limit:  explore.OutOfMemory,
			Detail: fmt.Sprintf("at least %s needed, %s allowed", Bytes(used), Bytes(b.limit)),
		}
	}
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

// Bytes formats a size for people, in powers of 1024.
func Bytes(n int64) string {
	if n < 1024 {
		return fmt.Sprintf("%d B", n)
	}
	value, unit := float64(n)/1024, 0
	for ; value >= 1024; unit++ {
		value /= 1024
	}
	return fmt.Sprintf("%.1f %ciB", value, "KMGTPE"[unit])
}
