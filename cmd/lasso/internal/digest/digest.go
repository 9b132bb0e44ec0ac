// Package digest fingerprints a partition of states, so that separate processes
// can tell whether they found the same one. It is behind "lasso scc --digest".
package digest

import (
	"encoding/binary"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
)

// A Partition takes states with their components in any order and under any
// numbering of the components. The zero value is empty.
//
// It sums the states' hashes within each component, and then the hashes of
// those sums, so two different partitions agree with a chance of about 2^-64.
type Partition struct {
	sums []*[pageSize]uint64 // by component, in pages because the numbers may be sparse
}

const pageSize = 1 << 12

// Add records that s is in the given component. It can serve as [explore.Options.Assign].
func (p *Partition) Add(s explore.State, component uint32) {
	page := int(component / pageSize)
	if missing := page + 1 - len(p.sums); missing > 0 {
		p.sums = append(p.sums, make([]*[pageSize]uint64, missing)...)
	}
	if p.sums[page] == nil {
		p.sums[page] = new([pageSize]uint64)
	}
	p.sums[page][component%pageSize] += xxhash.Sum64(flat.Bytes(s))
}

// String returns the digest as 16 hexadecimal digits.
func (p *Partition) String() string {
	var total uint64
	var buffer [8]byte
	for _, page := range p.sums {
		if page == nil {
			continue
		}
		for _, sum := range page {
			if sum != 0 {
				binary.LittleEndian.PutUint64(buffer[:], sum)
				total += xxhash.Sum64(buffer[:])
			}
		}
	}
	return fmt.Sprintf("%016x", total)
}
