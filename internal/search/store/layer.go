package store

import "slices"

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
	words, parts, first := len(c.base), len(c.parts), len(c.output)
	count := int(uint32(len(vectors)) / uint32(words))
	c.output = slices.Grow(c.output, count*parts)[:first+count*parts]
	for i := range c.parts {
		p := &c.parts[i]
		base, queued := c.base[p.start:p.end], len(p.places)
		width, noBase := len(base), (p.baseID-1)>>31
		values := slices.Grow(p.values, count*width)[:(queued+count)*width]
		places := slices.Grow(p.places, count)[:queued+count]
		// Every value is copied, and kept only if it differs: a branch on that would be mispredicted.
		for v := range count {
			place, difference, copied := first+v*parts+i, noBase, values[queued*width:][:width]
			for j, word := range vectors[v*words+p.start:][:width] {
				copied[j], difference = word, difference|(word^base[j])
			}
			c.output[place], places[queued] = p.baseID, place
			queued += int((difference | -difference) >> 31)
		}
		p.values, p.places = values[:queued*width], places[:queued]
	}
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
