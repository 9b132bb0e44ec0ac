package graph

import (
	"bytes"
	"io"
	"math/bits"
	"slices"
	"strconv"

	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/internal/lines"
)

// Names holds what a file calls its vertices. The first vertices are named by
// rising numbers and the others by text; either group may be empty. In a nil
// *Names, which can only be asked for names, vertex v is called v.
type Names struct {
	numbered int      // vertices that are named by numbers
	numbers  []uint64 // their names; nil if those count up from first
	first    uint64
	texts    intern.Table

	// An index into numbers, built on first use: the binary search for x starts at
	// guide[(x-numbers[0])>>guideShift], and ends at the next entry.
	guide      []uint32
	guideShift int
}

// Numbered returns the names first, first+1 and so on for order vertices.
func Numbered(order int, first uint64) *Names { return &Names{numbered: order, first: first} }

// Len returns the number of vertices.
func (n *Names) Len() int { return n.numbered + n.texts.Len() }

// Bytes returns the memory that the names take.
// It is plumbing between Lasso's packages; most programs do not need it.
func (n *Names) Bytes() int64 {
	return 8*int64(len(n.numbers)) + 4*int64(len(n.guide)) + n.texts.Bytes()
}

// Name returns the name of vertex v.
func (n *Names) Name(v uint32) string { return string(n.Append(nil, v)) }

// Append appends the name of vertex v to dst.
func (n *Names) Append(dst []byte, v uint32) []byte {
	switch {
	case n == nil:
		return strconv.AppendUint(dst, uint64(v), 10)
	case n.isText(v):
		return append(dst, n.text(v)...)
	case n.numbers == nil:
		return strconv.AppendUint(dst, n.first+uint64(v), 10)
	default:
		return strconv.AppendUint(dst, n.numbers[v], 10)
	}
}

// countFrom reports whether the names are first, first+1 and so on.
func (n *Names) countFrom(first uint64) bool {
	if n == nil {
		return first == 0
	}
	return n.Len() == 0 || n.first == first && n.numbers == nil && n.texts.Len() == 0
}

func (n *Names) isText(v uint32) bool { return n != nil && int(v) >= n.numbered }

func (n *Names) text(v uint32) []byte { return n.texts.At(int(v) - n.numbered) }

// appendField is Append for a table: it quotes a name that needsQuotes picks.
func (n *Names) appendField(dst []byte, v uint32, needsQuotes func([]byte) bool) []byte {
	if !n.isText(v) || !needsQuotes(n.text(v)) {
		return n.Append(dst, v)
	}
	dst = append(dst, '"')
	dst = append(dst, bytes.ReplaceAll(n.text(v), []byte(`"`), []byte(`""`))...)
	return append(dst, '"')
}

// Find returns the vertex with the given name. It builds an index when first
// called, so it is not safe for concurrent use.
func (n *Names) Find(name []byte) (v uint32, ok bool) {
	if number, ok := lines.Canonical(name); ok {
		if v, ok := n.findNumber(number); ok {
			return v, true
		}
	}
	id, ok := n.texts.Find(name)
	return uint32(n.numbered) + id, ok
}

// Add returns the vertex with the given name. If there is none, the name is
// given to a new last vertex.
func (n *Names) Add(name []byte) uint32 {
	if v, ok := n.Find(name); ok {
		return v
	}
	return uint32(n.numbered) + n.texts.Add(name)
}

func (n *Names) findNumber(number uint64) (v uint32, ok bool) {
	if len(n.numbers) == 0 {
		return uint32(number - n.first), number >= n.first && number-n.first < uint64(n.numbered)
	}
	if number < n.numbers[0] || number > n.numbers[len(n.numbers)-1] {
		return 0, false
	}
	if n.guide == nil {
		n.buildGuide()
	}
	slot := (number - n.numbers[0]) >> n.guideShift
	at, ok := slices.BinarySearch(n.numbers[n.guide[slot]:n.guide[slot+1]], number)
	return n.guide[slot] + uint32(at), ok
}

func (n *Names) buildGuide() {
	const namesPerSlot = 4
	span := n.numbers[len(n.numbers)-1] - n.numbers[0]
	n.guideShift = bits.Len64(span / uint64(len(n.numbers)/namesPerSlot+1))
	n.guide = make([]uint32, span>>n.guideShift+2)
	for _, number := range n.numbers {
		n.guide[(number-n.numbers[0])>>n.guideShift+1]++
	}
	for slot := range n.guide[1:] {
		n.guide[slot+1] += n.guide[slot]
	}
}

// slice returns the names of the vertices lo to hi-1.
func (n *Names) slice(lo, hi int) *Names {
	part := Numbered(min(hi, n.numbered)-min(lo, n.numbered), n.first+uint64(lo))
	if n.numbers != nil && part.numbered > 0 {
		part.numbers = n.numbers[lo:][:part.numbered]
	}
	for v := max(lo, n.numbered); v < hi; v++ {
		part.texts.Push(n.text(uint32(v)))
	}
	return part
}

// WriteLabels writes a line "name<TAB>component" for each vertex. A name that
// holds a tab is quoted as in CSV.
func WriteLabels(w io.Writer, names *Names, component []uint32) error {
	const flushAt = 1 << 16
	hasTab := func(name []byte) bool { return bytes.IndexByte(name, '\t') >= 0 }
	var text []byte
	for v, c := range component {
		text = append(names.appendField(text, uint32(v), hasTab), '\t')
		text = append(strconv.AppendUint(text, uint64(c), 10), '\n')
		if len(text) >= flushAt || v == len(component)-1 {
			if _, err := w.Write(text); err != nil {
				return err
			}
			text = text[:0]
		}
	}
	return nil
}
