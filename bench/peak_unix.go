//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakBytes is a finished process's largest resident set. On Linux a child starts from its
// parent's figure, so this command must never hold much memory itself.
func peakBytes(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}
