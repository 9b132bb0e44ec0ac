package store

import (
	"bytes"

	"github.com/lasso-mc/lasso/internal/flat"
)

// A layer cuts vectors into parts and replaces each part with its ID in a table
// of its own. A step of a concurrent system changes few parts, and parts recur in
// many states, so these tables stay small and mostly cached.
type layer struct {
	words int // in a whole vector
	parts []part
}

type part struct {
	start, end int
	table      *table
}

// A cutter is one session's view of a layer.
type cutter struct {
	parts  []partQueue
	base   []uint32 // the vector last joined; its successors share most parts, which need no lookup
	output []ID     // the vectors cut so far
}

// A partQueue holds the values of one part that differ from the base's.
type partQueue struct {
	start, end int
	writer     *writer
	baseID     ID       // of this part of the base; 0 until there is one
	values     []uint32 // end to end
	places     []int    // where in the output each one's ID belongs
}

func (l layer) newCutter() cutter {
	c := cutter{base: make([]uint32, l.words)}
	for _, p := range l.parts {
		c.parts = append(c.parts, partQueue{start: p.start, end: p.end, writer: p.table.newWriter()})
	}
	return c
}

// join returns the vector that has the given parts, and makes it the base.
func (c *cutter) join(ids []ID) []uint32 {
	for i, id := range ids {
		if p := &c.parts[i]; id != p.baseID {
			p.baseID = id
			copy(c.base[p.start:], p.writer.key(id))
		}
	}
	return c.base
}

// cut queues vectors, which lie end to end.
func (c *cutter) cut(vectors []uint32) {
	output, base := c.output, flat.Bytes(c.base)
	for ; len(vectors) > 0; vectors = vectors[len(c.base):] {
		vector := flat.Bytes(vectors)
		for i := range c.parts {
			p := &c.parts[i]
			if p.baseID == 0 || !bytes.Equal(vector[4*p.start:4*p.end], base[4*p.start:4*p.end]) {
				p.values = append(p.values, vectors[p.start:p.end]...)
				p.places = append(p.places, len(output))
			}
			output = append(output, p.baseID)
		}
	}
	c.output = output
}

// finish empties the queue and returns its vectors as IDs of parts. Without
// insert, a part that is not stored becomes 0, which no stored vector holds.
func (c *cutter) finish(insert bool) (output []ID, err error) {
	output, c.output = c.output, c.output[:0]
	for i := range c.parts {
		c.parts[i].writer.prefetchSlots(c.parts[i].values)
	}
	for i := range c.parts {
		c.parts[i].writer.prefetchRecords()
	}
	for i := range c.parts {
		p := &c.parts[i]
		var ids []ID
		if err == nil {
			ids, err = p.writer.finishBatch(insert)
		}
		p.writer.dropBatch()
		for j, id := range ids {
			output[p.places[j]] = id
		}
		p.values, p.places = p.values[:0], p.places[:0]
	}
	return output, err
}
