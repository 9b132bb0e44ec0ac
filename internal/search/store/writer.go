package store

import (
	"golang.org/x/sys/cpu"

	"github.com/lasso-mc/lasso/internal/prefetch"
	"github.com/lasso-mc/lasso/internal/search/atomic32"
)

// A writer is one thread's access to a table.
type writer struct {
	*table
	unused      Range   // IDs allocated to this writer and not used yet
	filled      []Range // runs of IDs used up since the last TakeNew
	newFrom     ID      // the first of the current run that TakeNew has not returned
	failedSwaps int64   // slots that another thread took first

	batch              []uint32 // keys, end to end
	indexes, tags, ids []uint32 // for each of its keys
	rest               []uint32 // for findStored
	hashedFor          uint32   // the mask that indexes and tags were made with

	_ cpu.CacheLinePad
}

func (t *table) newWriter() *writer {
	w := &writer{table: t}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.writers = append(t.writers, w)
	return w
}

// A batch of keys is looked up in three stages: prefetchSlots, prefetchRecords and
// finishBatch. A lookup misses the cache twice, at the slot and at the record, and each
// stage starts loading for all keys what the next one needs.

// prefetchSlots hashes the keys of a batch, which lie end to end, and prefetches the first slot
// of each. It may be called again as the batch grows, so that the loads overlap other work.
func (w *writer) prefetchSlots(keys []uint32) {
	if w.batch = keys; w.hashedFor != w.mask {
		w.hashFrom(0)
	} else {
		w.hashFrom(len(w.indexes))
	}
}

func (w *writer) hashFrom(first int) {
	width := w.keyWords
	n := int(uint32(len(w.batch)) / uint32(width))
	w.indexes, w.tags, w.hashedFor = resize(w.indexes, n), resize(w.tags, n), w.mask
	rowOf(w.batch[first*width:]).hashAll(width, width-1, w.mask, w.indexes[first:], w.tags[first:])
	prefetch.Words(w.slots, w.indexes[first:])
}

// resize keeps the contents of s, and leaves any new elements as they happen to be.
func resize(s []uint32, n int) []uint32 {
	if n > cap(s) {
		return append(s, make([]uint32, n-len(s))...)
	}
	return s[:n]
}

// dropBatch lets the next call of prefetchSlots start a new batch.
func (w *writer) dropBatch() { w.indexes = w.indexes[:0] }

// prefetchRecords moves each index past the slots that have other tags. It prefetches
// the record of the slot that it stops at, or the slot itself for writing if it is
// empty. A filled slot never changes, so those that it skips need no second look.
func (w *writer) prefetchRecords() {
	w.ids = resize(w.ids, len(w.indexes))
	if w.skipByVectors() {
		return
	}
	slots, mask, indexes, scratch := w.slots, w.mask, w.indexes, w.ids
	taken, empty := 0, len(scratch)
	for i, tag := range w.tags {
		index := indexes[i]
		slot := atomic32.Load(&slots[index])
		for slot != 0 && slot&^mask != tag {
			index = (index + 1) & mask
			slot = atomic32.Load(&slots[index])
		}
		if indexes[i] = index; slot == 0 {
			empty--
			scratch[empty] = index
		} else {
			scratch[taken] = slot & mask
			taken++
		}
	}
	prefetch.ForWrite(slots, scratch[empty:])
	prefetch.Records(w.Words, w.Stride, scratch[:taken])
}

// finishBatch returns the IDs of the keys. A key that is absent is stored if insert is
// set, and gets 0 if not.
func (w *writer) finishBatch(insert bool) ([]ID, error) {
	defer w.dropBatch()
	for rest := w.findStored(); len(rest) > 0; {
		// The table may have grown while this thread waited for IDs, of any table.
		if w.hashedFor != w.mask {
			w.hashFrom(int(rest[0]))
		}
		if rest = w.probe(rest, insert); len(rest) > 0 {
			if err := w.refill(); err != nil {
				return nil, err
			}
		}
	}
	return w.ids, nil
}

// findStored sets the ID of each key that is in the slot at its index, and returns the positions
// of the others. It has no branch on which is the case, since none could be predicted.
func (w *writer) findStored() []uint32 {
	w.rest = resize(w.rest, len(w.ids))
	slots, mask, batch, ids, rest := rowOf(w.slots), w.mask, rowOf(w.batch), rowOf(w.ids), rowOf(w.rest)
	tags, last, stride, records, n := rowOf(w.tags), w.keyWords-1, w.Stride, w.keys(), 0
	for i, index := range w.indexes {
		// A filled slot's record is complete. An empty slot gives ID 0, whose record is never written.
		// So does a slot with another tag, whose record would be a cache miss.
		id := atomic32.Load(slots.word(int(index))) ^ *tags.word(i)
		id &= uint32((int64(id) - int64(mask) - 1) >> 63)
		*ids.word(i), *rest.word(n) = id, uint32(i)
		n += isSet(uint64((id-1)>>31) | batch.from(i*(last+1)).difference(records.from(int(id)*stride), last))
	}
	return w.rest[:n]
}

// probe looks for the keys at the given positions, each from its index on. If it would store one but
// has no unused ID, it returns the positions from that one on.
func (w *writer) probe(positions []uint32, insert bool) []uint32 {
	slots, mask, last, records := rowOf(w.slots), w.mask, w.keyWords-1, w.keys()
	for done, i := range positions {
		var id ID
		key, tag := rowOf(w.batch).from(int(i)*(last+1)), w.tags[i]
		for index := w.indexes[i]; ; index = (index + 1) & mask {
			slot := atomic32.Load(slots.word(int(index)))
			if slot == 0 {
				if !insert {
					id = 0
					break
				}
				if id = w.unused.Start; id == w.unused.End {
					return positions[done:]
				}
				// The key is written before its ID is published, and the record is
				// private until then. Threads with equal keys probe the same slots, so
				// they contend for the same first empty one, and the loser sees the winner.
				records.from(int(id)*w.Stride).set(key, last)
				if atomic32.CompareAndSwap(slots.word(int(index)), 0, tag|id) {
					w.unused.Start++
					break
				}
				w.failedSwaps++
				slot = atomic32.Load(slots.word(int(index)))
			}
			if id = slot & mask; slot&^mask == tag && key.difference(records.from(int(id)*w.Stride), last) == 0 {
				break
			}
		}
		w.ids[i] = id
	}
	return nil
}

// refill gives the writer a new run of unused IDs.
func (w *writer) refill() error {
	run, err := w.allocateRun()
	if err != nil {
		return err
	}
	if w.newFrom < w.unused.End {
		w.filled = append(w.filled, Range{w.newFrom, w.unused.End})
	}
	w.unused, w.newFrom = run, run.Start
	return nil
}
