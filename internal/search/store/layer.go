package store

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
	words   int
	parts   []partQueue
	bases   []uint32 // the vectors last joined; a successor shares most parts with one, and those need no lookup
	baseIDs []ID     // their parts; 0 until there is a base
	output  []ID     // the vectors cut so far
}

// A partQueue holds the values of one part that differ from their bases'.
type partQueue struct {
	start, end int
	writer     *writer
	values     []uint32 // end to end
	places     []uint32 // for each, the vector of the output that needs its ID
}

func (l layer) newCutter() cutter {
	c := cutter{words: l.words, bases: make([]uint32, l.words), baseIDs: make([]ID, len(l.parts))}
	for _, p := range l.parts {
		c.parts = append(c.parts, partQueue{start: p.start, end: p.end, writer: p.table.newWriter()})
	}
	return c
}

// join returns the vectors that have the given parts, end to end, and makes them the bases.
func (c *cutter) join(ids []ID) []uint32 {
	parts := len(c.parts)
	count := int(uint32(len(ids)) / uint32(parts))
	c.baseIDs, c.bases = append(c.baseIDs[:0], ids...), resize(c.bases, count*c.words)
	for i := range c.parts {
		p := &c.parts[i]
		bases, records, width := rowOf(c.bases[p.start:]), p.writer.keys(), p.end-p.start
		for v := range count {
			bases.from(v*c.words).set(records.from(int(ids[v*parts+i])*width), width-1)
		}
	}
	return c.bases
}

// cut queues vectors, which lie end to end. Vector i is compared with base sources[i].
func (c *cutter) cut(vectors, sources []uint32) {
	parts := len(c.parts)
	first := int(uint32(len(c.output)) / uint32(parts))
	c.output = resize(c.output, (first+len(sources))*parts)
	output := rowOf(c.output[first*parts:])
	for v, source := range sources {
		output.from(v*parts).set(rowOf(c.baseIDs[int(source)*parts:]), parts-1)
	}
	for i := range c.parts {
		p := &c.parts[i]
		queued, width := len(p.places), p.end-p.start
		p.places = resize(p.places, queued+len(sources))
		changed := p.places[queued:]
		if c.baseIDs[0] == 0 {
			for v := range changed {
				changed[v] = uint32(v)
			}
		} else {
			changed = findChanged(changed, rowOf(vectors[p.start:]), rowOf(c.bases[p.start:]), sources, c.words, width-1)
		}
		p.places, p.values = p.places[:queued+len(changed)], resize(p.values, (queued+len(changed))*width)
		values, from := rowOf(p.values[queued*width:]), rowOf(vectors[p.start:])
		for j, v := range changed {
			values.from(j*width).set(from.from(int(v)*c.words), width-1)
			changed[j] += uint32(first)
		}
	}
}

// findChanged lists the vectors that differ from their bases, up to word last. It has no branch on
// which do, since none could be predicted.
func findChanged(list []uint32, vectors, bases row, sources []uint32, words, last int) []uint32 {
	n, listed := 0, rowOf(list)
	for v, source := range sources {
		*listed.word(n) = uint32(v)
		n += isSet(vectors.from(v*words).difference(bases.from(int(source)*words), last))
	}
	return list[:n]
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
			output[int(p.places[j])*len(c.parts)+i] = id
		}
		p.values, p.places = p.values[:0], p.places[:0]
	}
	return output, err
}
