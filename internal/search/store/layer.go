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
	words  int
	parts  []partQueue
	bases  []uint32 // the vectors last joined; a successor shares most parts with one, and those need no lookup
	output []ID     // the vectors cut so far

	baseIDs []ID     // the bases' parts; 0 until there is a base
	idLoops keyLoops // for such vectors of IDs
	column  []ID     // one part of each base
}

// A partQueue holds the values of one part that differ from their bases'.
type partQueue struct {
	start, width int
	writer       *writer
	values       []uint32 // end to end
	places       []uint32 // for each, the vector of the output that needs its ID
}

func (l layer) newCutter() cutter {
	c := cutter{words: l.words, bases: make([]uint32, l.words), baseIDs: make([]ID, len(l.parts)), idLoops: loopsFor(len(l.parts))}
	for _, p := range l.parts {
		c.parts = append(c.parts, partQueue{start: p.start, width: p.end - p.start, writer: p.table.newWriter()})
	}
	return c
}

// join returns the vectors that have the given parts, end to end, and makes them the bases.
func (c *cutter) join(ids []ID) []uint32 {
	parts := len(c.parts)
	n := count(ids, parts)
	c.baseIDs, c.bases, c.column = append(c.baseIDs[:0], ids...), resize(c.bases, n*c.words), resize(c.column, n)
	for i := range c.parts {
		p := &c.parts[i]
		for v := range c.column {
			c.column[v] = ids[v*parts+i]
		}
		p.writer.loops.gather(rows{rowOf(c.bases[p.start:]), c.words}, p.writer.keys(), c.column)
	}
	return c.bases
}

// cut queues vectors, which lie end to end. Vector i is compared with base sources[i].
func (c *cutter) cut(vectors, sources []uint32) {
	parts := len(c.parts)
	first := count(c.output, parts)
	c.output = resize(c.output, (first+len(sources))*parts)
	c.idLoops.gather(rows{rowOf(c.output[first*parts:]), parts}, rows{rowOf(c.baseIDs), parts}, sources)
	for i := range c.parts {
		p := &c.parts[i]
		queued, loops, from := len(p.places), p.writer.loops, rows{rowOf(vectors[p.start:]), c.words}
		p.places = resize(p.places, queued+len(sources))
		changed := p.places[queued:]
		if c.baseIDs[0] == 0 {
			for v := range changed {
				changed[v] = uint32(v)
			}
		} else {
			changed = loops.findChanged(changed, from.first, rows{rowOf(c.bases[p.start:]), c.words}, sources)
		}
		if p.places = p.places[:queued+len(changed)]; len(changed) == 0 {
			continue
		}
		p.values = resize(p.values, len(p.places)*p.width)
		loops.gather(rows{rowOf(p.values[queued*p.width:]), p.width}, from, changed)
		for j := range changed {
			changed[j] += uint32(first)
		}
		p.writer.prefetchSlots(p.values, len(p.places))
	}
}

// finish empties the queue and returns its vectors as IDs of parts. Without
// insert, a part that is not stored becomes 0, which no stored vector holds.
func (c *cutter) finish(insert bool) (output []ID, err error) {
	output, c.output = c.output, c.output[:0]
	for i := range c.parts {
		if p := &c.parts[i]; len(p.places) > 0 {
			p.writer.guessIDs()
		}
	}
	for i := range c.parts {
		p := &c.parts[i]
		if len(p.places) == 0 {
			continue
		}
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
