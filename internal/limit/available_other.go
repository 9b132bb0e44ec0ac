//go:build !linux && !darwin && !windows

package limit

func systemAvailable() int64 { return assumedMemory }
