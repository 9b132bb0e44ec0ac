// Package limit turns the ways that long work can be cut short into
// [explore.LimitError] values, and keeps account of memory.
//
// Long loops poll [Context]. Work that allocates as it goes charges a [Budget], and
// work that knows its needs in advance calls [CheckMemory]. Without a memory option,
// the limit is what the system has [Available].
package limit

import (
	"context"
	"errors"
	"fmt"

	"github.com/lasso-mc/lasso/explore"
)

// Context returns nil while ctx is live, and then the limit that ended it.
func Context(ctx context.Context) error {
	switch err := ctx.Err(); {
	case err == nil:
		return nil
	case errors.Is(err, context.DeadlineExceeded):
		return &explore.LimitError{Limit: explore.OutOfTime}
	default:
		return &explore.LimitError{Limit: explore.Interrupted}
	}
}

// States returns the error of a search that found more states than it may.
func States(maxStates int64) error {
	return &explore.LimitError{Limit: explore.OutOfStates, Detail: fmt.Sprintf("more than %d states", maxStates)}
}

// CheckStates returns the error for a search that has found more states than its options allow.
func CheckStates(opts explore.Options, states int64) error {
	maxStates := opts.MaxStates
	if maxStates > 0 && states > maxStates && opts.RaiseMaxStates != nil {
		maxStates = opts.RaiseMaxStates()
	}
	if maxStates > 0 && states > maxStates {
		return States(maxStates)
	}
	return nil
}
