package progress

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/lasso-mc/lasso/explore"
)

func nothingDone() explore.Progress { return explore.Progress{} }

func TestThrottleReportsFiveTimesASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var throttle Throttle
		reports := 0
		for range 1000 {
			throttle.Report(nil, nothingDone)
			throttle.Report(func(explore.Progress) { reports++ }, nothingDone)
			time.Sleep(time.Millisecond)
		}
		if reports != 5 {
			t.Errorf("%d reports in a second, want 5", reports)
		}
	})
}

func TestWatchReportsUntilStopped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reports := 0
		stop := Watch(func(explore.Progress) { reports++ }, nothingDone)
		time.Sleep(1100 * time.Millisecond)
		stop()
		time.Sleep(time.Second)
		if reports != 5 {
			t.Errorf("%d reports, want 5", reports)
		}
	})
}
