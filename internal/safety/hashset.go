package safety

import (
	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/mem"
)

// hashOf is never 0.
func hashOf(s explore.State) uint64 { return xxhash.Sum64(flat.Bytes(s)) | 1<<63 }

// A hashSet holds the hashes of states. A collision hides a state, so it serves only
// searches that prove nothing by finding nothing.
type hashSet struct {
	slots mem.Array[uint64] // a power of two, with linear probing
	len   int
}

func (h *hashSet) slot(hash uint64) *uint64 {
	slots := h.slots.Data
	for i := hash; ; i++ {
		if slot := &slots[i&uint64(len(slots)-1)]; *slot == hash || *slot == 0 {
			return slot
		}
	}
}

// has must follow an add.
func (h *hashSet) has(hash uint64) bool { return *h.slot(hash) != 0 }

// add takes a hash that is not in the set.
func (h *hashSet) add(hash uint64) error {
	if 4*h.len >= 3*len(h.slots.Data) {
		old := h.slots
		larger, err := mem.New[uint64](old.Budget, max(2*len(old.Data), 256))
		if err != nil {
			return err
		}
		defer old.Free()
		h.slots = *larger
		for _, hash := range old.Data {
			if hash != 0 {
				*h.slot(hash) = hash
			}
		}
	}
	*h.slot(hash) = hash
	h.len++
	return nil
}

// clear empties the set. It keeps a small table, which is cheaper to clear than to grow again.
func (h *hashSet) clear() {
	if len(h.slots.Data) > 1<<11 {
		h.slots.Free()
	}
	clear(h.slots.Data)
	h.len = 0
}

func (h *hashSet) free() {
	h.slots.Free()
	h.len = 0
}
