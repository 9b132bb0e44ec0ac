package atomicfile

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// createNameless returns a file in dir that has no name yet, so that even a
// killed process leaves nothing behind. It returns nil where that cannot be done.
func createNameless(dir string) *os.File {
	f, err := os.OpenFile(dir, os.O_WRONLY|unix.O_TMPFILE, 0o666)
	if err != nil {
		return nil
	}
	if _, err := os.Stat(descriptorPath(f)); err != nil { // giveName would fail
		_ = f.Close()
		return nil
	}
	return f
}

func giveName(f *os.File, name string) error {
	return unix.Linkat(unix.AT_FDCWD, descriptorPath(f), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}

func descriptorPath(f *os.File) string { return fmt.Sprintf("/proc/self/fd/%d", f.Fd()) }
