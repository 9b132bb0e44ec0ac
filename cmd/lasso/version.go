package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// version describes this build. The Go tool stamps it with the checkout's tag,
// or with the date and hash of its commit.
func version() string {
	number := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		number = info.Main.Version
	}
	return fmt.Sprintf("%s %s %s/%s", number, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
