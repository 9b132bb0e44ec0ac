package graph

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/flat"
)

// interned marks a provisional number as an index into a numbering's table.
const interned = 1 << 31

// A numbering turns the names in a file into vertices. While the file is read, each
// name has a provisional number: a small number is its own, and any other name has its
// place in a table.
// At the end, numbers are ranked by value and texts follow in order of first
// appearance, so a graph keeps the locality that its numbers had.
type numbering struct {
	direct       uint64     // the numbers below it are small
	present      bitset.Set // the small numbers that occur
	table        intern.Table
	firstTwoUses int64 // uses of the first two names in the table, which a header would have once each

	// Set by finish.
	before []uint32 // small numbers present before each word of bits
	vertex []uint32 // by place in the table
}

// newNumbering limits the set of small numbers to about one bit for each byte of the file.
func newNumbering(fileSize int64) *numbering {
	const minDirect = 1 << 26
	return &numbering{direct: uint64(min(max(fileSize, minDirect), interned))}
}

// numberKey returns what stands for a large number in the table. No text starts
// with a zero byte.
func numberKey(number uint64) (key [9]byte) {
	binary.LittleEndian.PutUint64(key[1:], number)
	return key
}

func isNumberKey(key []byte) bool { return key[0] == 0 }

// record notes the small numbers in edges, and gives the ends with the value interned
// their places in the table, which ids lists in order.
func (n *numbering) record(edges []Edge, ids []uint32) {
	for i := range edges {
		e := &edges[i]
		if present := n.present; int(max(e.From, e.To)/64) < len(present) {
			present.Add(e.From)
			present.Add(e.To)
		} else {
			ids = n.recordEnd(&e.To, n.recordEnd(&e.From, ids))
		}
	}
}

func (n *numbering) recordEnd(end *uint32, ids []uint32) []uint32 {
	if *end == interned {
		if *end |= ids[0]; ids[0] < 2 {
			n.firstTwoUses++
		}
		return ids[1:]
	}
	if word := int(*end / 64); word >= len(n.present) {
		n.present = append(n.present, make([]uint64, word+1-len(n.present))...)
	}
	n.present.Add(*end)
	return ids
}

func (n *numbering) count() int {
	count := n.table.Len()
	for _, word := range n.present {
		count += bits.OnesCount64(word)
	}
	return count
}

// finish gives each name its vertex.
func (n *numbering) finish() *Names {
	names := &Names{}
	n.before = make([]uint32, len(n.present))
	for i, word := range n.present {
		if names.numbered == 0 && word != 0 {
			names.first = uint64(64*i + bits.TrailingZeros64(word))
		}
		n.before[i] = uint32(names.numbered)
		names.numbered += bits.OnesCount64(word)
	}
	large := n.largeNumbers()
	if len(large) > 0 || names.numbered > 0 && n.smallEnd()-names.first != uint64(names.numbered) {
		names.first, names.numbers = 0, n.appendSmall(flat.Make[uint64](names.numbered + len(large))[:0])
	}
	n.vertex = flat.Make[uint32](n.table.Len())
	for _, entry := range large {
		n.vertex[entry.id] = uint32(names.numbered)
		names.numbers = append(names.numbers, entry.number)
		names.numbered++
	}
	if len(large) == 0 {
		names.texts.List = n.table.List
	}
	next := uint32(names.numbered)
	for id := range n.vertex {
		if name := n.table.At(id); !isNumberKey(name) {
			n.vertex[id], next = next, next+1
			if len(large) > 0 {
				names.texts.Push(name)
			}
		}
	}
	return names
}

// smallEnd returns one more than the highest small number.
func (n *numbering) smallEnd() uint64 {
	if len(n.present) == 0 {
		return 0
	}
	return uint64(64*len(n.present) - bits.LeadingZeros64(n.present[len(n.present)-1]))
}

func (n *numbering) appendSmall(numbers []uint64) []uint64 {
	for number := range n.present.All() {
		numbers = append(numbers, uint64(number))
	}
	return numbers
}

type largeNumber struct {
	number uint64
	id     int
}

// largeNumbers returns the numbers in the table, in rising order.
func (n *numbering) largeNumbers() []largeNumber {
	large := flat.Make[largeNumber](n.table.Len())[:0] // Memory that is never touched costs nothing.
	for id := range n.table.Len() {
		if key := n.table.At(id); isNumberKey(key) {
			large = append(large, largeNumber{binary.LittleEndian.Uint64(key[1:]), id})
		}
	}
	slices.SortFunc(large, func(a, b largeNumber) int { return cmp.Compare(a.number, b.number) })
	return large
}

// isIdentity reports whether the provisional numbers are the vertices already.
func (n *numbering) isIdentity() bool {
	return n.table.Len() == 0 && n.smallEnd() == uint64(n.count())
}

// renumber replaces provisional numbers with vertices, after finish.
func (n *numbering) renumber(edges []Edge) {
	present, before, vertex := n.present, n.before, n.vertex
	final := func(v uint32) uint32 {
		if v >= interned {
			return vertex[v-interned]
		}
		return before[v/64] + uint32(bits.OnesCount64(present[v/64]&(1<<(v%64)-1)))
	}
	for i, e := range edges {
		edges[i] = Edge{final(e.From), final(e.To)}
	}
}
