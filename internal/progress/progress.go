// Package progress paces the calls of [explore.Options.Progress]. Work that polls
// uses a [Throttle]; work that keeps all its threads busy uses [Watch].
package progress

import (
	"sync"
	"time"

	"github.com/lasso-mc/lasso/explore"
)

const interval = 200 * time.Millisecond

// A Throttle passes on reports a few times a second. The zero value passes on the
// first at once. It serves one goroutine.
type Throttle struct{ last time.Time }

// Report calls report with a snapshot, unless report is nil or was called just now.
func (t *Throttle) Report(report func(explore.Progress), snapshot func() explore.Progress) {
	if report != nil && time.Since(t.last) >= interval {
		t.last = time.Now()
		report(snapshot())
	}
}

// Watch calls report with a snapshot a few times a second, from a goroutine of its
// own. No call is made after stop has returned. Report may be nil.
func Watch(report func(explore.Progress), snapshot func() explore.Progress) (stop func()) {
	if report == nil {
		return func() {}
	}
	stopped := make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
				report(snapshot())
			}
		}
	})
	return func() {
		close(stopped)
		reporter.Wait()
	}
}
