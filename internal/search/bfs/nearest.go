package bfs

import (
	"context"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
)

// Nearest returns a shortest path to a state that is wanted. The test is called from
// many goroutines at once.
func Nearest(ctx context.Context, g explore.Graph, opts explore.Options, wanted func(*Visit) bool) (path []explore.Step, found bool, err error) {
	var seen atomic.Bool
	var first ID // written only by the thread that set seen, and read after the search
	search, err := Run(ctx, g, opts, func(int) BatchVisitor {
		return EachState(func(v *Visit) bool {
			if !wanted(v) || seen.Swap(true) {
				return false
			}
			first = v.ID
			return true
		})
	})
	if search == nil {
		return nil, false, err
	}
	defer search.Close()
	if !seen.Load() {
		return nil, false, err
	}
	path, err = search.PathTo(first)
	return path, err == nil, err
}
