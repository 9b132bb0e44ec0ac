//go:build !unix

package main

import "os"

// peakBytes is zero, for unknown, on systems without getrusage.
func peakBytes(*os.ProcessState) int64 { return 0 }
