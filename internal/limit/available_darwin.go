package limit

import "golang.org/x/sys/unix"

// macOS keeps little memory free on purpose, so take a share of the total.
func systemAvailable() int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return assumedMemory
	}
	return int64(total / 4 * 3)
}
