package store

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/limit"
)

// A worldLock lets one thread stop the world while it grows a table. Every running
// session holds the read lock, and releases it for a moment when it sees a stop request.
type worldLock struct {
	ctx     context.Context
	threads int
	budget  *limit.Budget

	sealed       atomic.Bool
	stopRequests atomic.Int32 // threads that wait for the write lock
	lock         sync.RWMutex
	growErr      error // why growth was abandoned half way; guarded by lock
}

// stopTheWorld runs f while no other session runs. The caller's must be running.
func (w *worldLock) stopTheWorld(f func() error) error {
	w.stopRequests.Add(1)
	w.lock.RUnlock()
	w.lock.Lock()
	err := w.growErr
	if err == nil {
		err = f()
	}
	w.stopRequests.Add(-1)
	w.lock.Unlock()
	w.lock.RLock()
	if err != nil {
		return err
	}
	return w.growErr
}
