//go:build unix

package resident

import (
	"bytes"
	"fmt"
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

func peak() int64 {
	// On Linux, getrusage also counts what the parent had resident when it forked.
	if status, err := os.ReadFile("/proc/self/status"); err == nil {
		var kib int64
		_, rest, _ := bytes.Cut(status, []byte("VmHWM:"))
		if _, err := fmt.Sscan(string(rest), &kib); err == nil {
			return kib << 10
		}
	}
	var usage unix.Rusage
	if unix.Getrusage(unix.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	maxRSS := int64(usage.Maxrss) //nolint:unconvert // It is an int32 on 32-bit systems.
	if runtime.GOOS == "darwin" {
		return maxRSS // in bytes there, and in KiB elsewhere
	}
	return maxRSS << 10
}
