//go:build (unix || windows) && !race

package mem

import "slices"

const canMap = true

// move returns a new mapping of size bytes that starts with old's contents, and
// unmaps old, which may be nil. It frees each piece as soon as it is copied, so
// that the two together take hardly more memory than the budget was charged.
func move(old []byte, size int) ([]byte, error) {
	mapping, err := mapPages(size)
	if err != nil || old == nil {
		return mapping, err
	}
	rest := mapping
	for piece := range slices.Chunk(old, hugePage) {
		rest = rest[copy(rest, piece):]
		discard(piece)
	}
	unmap(old)
	return mapping, nil
}
