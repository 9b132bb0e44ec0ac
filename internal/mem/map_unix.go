//go:build unix && !linux && !race

package mem

import "golang.org/x/sys/unix"

const (
	canMap       = true
	growsInPlace = false
)

// remap returns a mapping of size bytes that starts with old's contents, and
// replaces old, which may be nil.
func remap(old []byte, size int) ([]byte, error) {
	mapping, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err == nil && old != nil {
		copy(mapping, old)
		unmap(old)
	}
	return mapping, err
}

func unmap(mapping []byte) {
	_ = unix.Munmap(mapping) // fails only for a slice that is not a mapping
}
