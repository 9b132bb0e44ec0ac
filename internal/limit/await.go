package limit

import (
	"context"
	"time"
)

// grace lets quick work finish after ctx has ended, so that the outcome does not depend on timing.
const grace = 300 * time.Millisecond

// Await returns the outcome of work that cannot watch a context, such as a read
// from a silent pipe. Soon after ctx ends it returns the limit instead and leaves
// the work running, so the work must share nothing with the caller.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return work()
	}
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(grace):
		return none, Context(ctx)
	}
}
