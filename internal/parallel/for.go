// Package parallel spreads work over threads: [For] a loop of known length, and
// [Drain] a work list that grows as it is processed.
//
// Its functions run small jobs on the calling goroutine alone, and number their
// workers from 0. Those that take a context return [limit.Context]'s error if it ends.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/limit"
)

// For calls body on the ranges [0, grain), [grain, 2*grain) and so on up to n,
// handing them out in that order.
func For(ctx context.Context, workers, n, grain int, body func(worker, lo, hi int)) error {
	if workers <= 1 || n <= grain {
		for lo := 0; lo < n && ctx.Err() == nil; lo += grain {
			body(0, lo, min(lo+grain, n))
		}
		return limit.Context(ctx)
	}
	var next atomic.Int64
	work := func(worker int) {
		for ctx.Err() == nil {
			lo := int(next.Add(1)-1) * grain
			if lo >= n {
				return
			}
			body(worker, lo, min(lo+grain, n))
		}
	}
	var goroutines sync.WaitGroup
	for worker := 1; worker < min(workers, Chunks(n, grain)); worker++ {
		goroutines.Go(func() { work(worker) })
	}
	work(0)
	goroutines.Wait()
	return limit.Context(ctx)
}

// Ranges is [For] that cannot be interrupted, for short loops that must not be left half done.
func Ranges(workers, n, grain int, body func(worker, lo, hi int)) {
	_ = For(context.Background(), workers, n, grain, body) // Only its context can make For fail.
}

// Each is [Ranges] for one number at a time.
func Each(workers, n int, body func(i int)) {
	Ranges(workers, n, 1, func(_, i, _ int) { body(i) })
}

// Chunks returns the number of ranges that [For] makes.
func Chunks(n, grain int) int { return (n + grain - 1) / grain }
