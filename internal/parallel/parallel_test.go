package parallel

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/lasso-mc/lasso/explore"
)

func checkOnce(t *testing.T, visits []atomic.Int32) {
	t.Helper()
	for i := range visits {
		if n := visits[i].Load(); n != 1 {
			t.Fatalf("item %d of %d was visited %d times", i, len(visits), n)
		}
	}
}

func TestForCoversTheRangeOnce(t *testing.T) {
	for _, workers := range []int{1, 2, 8} {
		for _, n := range []int{0, 1, 16, 17, 5000} {
			visits := make([]atomic.Int32, n)
			err := For(t.Context(), workers, n, 16, func(_, lo, hi int) {
				for i := lo; i < hi; i++ {
					visits[i].Add(1)
				}
			})
			if err != nil {
				t.Fatal(err)
			}
			checkOnce(t, visits)
		}
	}
}

func TestDrainVisitsAForestOnce(t *testing.T) {
	const n = 20_000
	for _, workers := range []int{1, 2, 8} {
		for _, roots := range []int{1, 100} {
			seeds := make([]int, roots)
			for i := range seeds {
				seeds[i] = i
			}
			visits := make([]atomic.Int32, n)
			busy := make([]atomic.Bool, workers)
			err := Drain(t.Context(), workers, 4, seeds, func(worker int, batch, found []int) []int {
				if busy[worker].Swap(true) {
					t.Errorf("two goroutines are worker %d", worker)
				}
				defer busy[worker].Store(false)
				for _, i := range batch {
					visits[i].Add(1)
					for child := roots + 2*i; child < min(roots+2*i+2, n); child++ {
						found = append(found, child)
					}
				}
				return found
			})
			if err != nil {
				t.Fatal(err)
			}
			checkOnce(t, visits)
		}
	}
}

func TestDrainStopsEndlessWork(t *testing.T) {
	for _, workers := range []int{1, 2, 8} {
		ctx, cancel := context.WithCancel(t.Context())
		var batches atomic.Int32
		err := Drain(ctx, workers, 1, make([]int, 5), func(_ int, batch, found []int) []int {
			if batches.Add(1) == 1000 {
				cancel()
			}
			return append(append(found, batch...), batch...)
		})
		if stop := new(explore.LimitError); !errors.As(err, &stop) || stop.Limit != explore.Interrupted {
			t.Errorf("%d workers: got %v", workers, err)
		}
	}
}
