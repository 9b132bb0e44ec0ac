package store

// A layer cuts vectors into parts of equal width and replaces each part with its
// ID. A step of a concurrent system changes few parts, and parts recur in many
// states, so their table stays small and mostly cached.
type layer struct {
	words     int   // in a whole vector
	partWords int   // in a part
	starts    []int // of the parts; the last may overlap the one before it
	parts     *table
}

// widestPart keeps a part within a cache line or so.
const widestPart = 16

// widestWhole returns the most words that are kept uncut. Cutting costs time,
// and pays less when every state carries a node anyway.
func widestWhole(nodeWords int) int {
	if nodeWords > 0 {
		return 6
	}
	return 4
}

func newLayer(words int) layer {
	count := max(min(ceilDiv(words, 3), 4), ceilDiv(words, widestPart))
	l := layer{words: words, partWords: ceilDiv(words, count)}
	for start := 0; start < words; start += l.partWords {
		l.starts = append(l.starts, min(start, words-l.partWords))
	}
	return l
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// A cutter is one session's view of a layer.
type cutter struct {
	layer
	writer *writer

	model    []uint32 // the vector last joined; its neighbours share most parts
	modelIDs []ID     // its parts, or zeros if there is none

	changed []uint32 // parts that differ from the model's, end to end
	places  []int    // where in the output each one's ID belongs
	output  []ID     // the vectors cut so far
}

// join returns the vector that has the given parts, and makes it the model.
func (c *cutter) join(ids []ID) []uint32 {
	for i, id := range ids {
		// Overlapping parts agree, so one that stays need not be written again.
		if id != c.modelIDs[i] {
			c.modelIDs[i] = id
			copy(c.model[c.starts[i]:], c.parts.key(id))
		}
	}
	return c.model
}

// cut queues vectors, which lie end to end.
func (c *cutter) cut(vectors []uint32) {
	for ; len(vectors) > 0; vectors = vectors[c.words:] {
		for i, start := range c.starts {
			part := vectors[start : start+c.partWords]
			if c.modelIDs[i] == 0 || !equal(part, c.model[start:]) {
				c.changed = append(c.changed, part...)
				c.places = append(c.places, len(c.output))
			}
			c.output = append(c.output, c.modelIDs[i])
		}
	}
}

// finish empties the queue and returns its vectors as IDs of parts. Without
// insert, a part that is not stored becomes 0, which no stored vector holds.
func (c *cutter) finish(insert bool) ([]ID, error) {
	output, places := c.output, c.places
	ids, err := c.writer.resolve(c.changed, insert)
	c.changed, c.places, c.output = c.changed[:0], c.places[:0], c.output[:0]
	for i, id := range ids {
		output[places[i]] = id
	}
	return output, err
}
