//go:build !race

package mem

import "golang.org/x/sys/unix"

const (
	canMap       = true
	growsInPlace = true
)

// remap returns a mapping of size bytes that starts with old's contents, and
// replaces old, which may be nil.
func remap(old []byte, size int) (mapping []byte, err error) {
	if old == nil {
		mapping, err = unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE,
			unix.MAP_PRIVATE|unix.MAP_ANONYMOUS|unix.MAP_NORESERVE)
	} else {
		mapping, err = unix.Mremap(old, size, unix.MREMAP_MAYMOVE)
	}
	if err == nil && size > hugePage {
		_ = unix.Madvise(mapping, unix.MADV_HUGEPAGE) // only advice: small pages work too
	}
	return mapping, err
}

func unmap(mapping []byte) {
	_ = unix.Munmap(mapping) // fails only for a slice that is not a mapping
}
