package graph

import (
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
)

// Bytes returns the memory that a [Graph] of the given size takes.
func Bytes(order int, size int64) int64 { return 8*int64(order+1) + 4*size }

// buildBytes returns the memory that it takes while it is built from unsorted edges.
func buildBytes(order int, size int64) int64 { return Bytes(order, size) + 2*size }

// admit returns a [*explore.LimitError] if a job needs more memory than opts allows.
func admit(opts explore.Options, need int64, job string) error {
	const trifle = 1 << 20 // not worth asking the system about
	allowed := opts.Memory
	if allowed == 0 && need > trifle {
		allowed = limit.Available()
	}
	if allowed == 0 || need <= allowed {
		return nil
	}
	return &explore.LimitError{
		Limit:  explore.OutOfMemory,
		Detail: fmt.Sprintf("%s needs %s, and %s is allowed", job, limit.Bytes(need), limit.Bytes(allowed)),
	}
}

// threadsFor returns how many threads are worth starting on so many items.
func threadsFor(opts explore.Options, items int64) int {
	const leastShare = 1 << 15
	return int(max(min(int64(opts.Threads()), items/leastShare), 1))
}

// inParallel runs work for the parts 0 to parts-1 at once.
func inParallel(parts int, work func(part int) error) error {
	if parts == 1 {
		return work(0)
	}
	var group errgroup.Group
	for part := range parts {
		group.Go(func() error { return work(part) })
	}
	return group.Wait()
}
