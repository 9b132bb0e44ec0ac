package store

import (
	"slices"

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

	keys               []uint32 // the current batch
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
	if w.keys = keys; w.hashedFor != w.mask {
		w.hashFrom(0)
	} else {
		w.hashFrom(len(w.indexes))
	}
}

func (w *writer) hashFrom(first int) {
	width, mask := w.keyWords, w.mask
	indexes, tags := w.indexes[:first], w.tags[:first]
	for rest := w.keys[first*width:]; len(rest) >= width; rest = rest[width:] {
		index, tag := hash(rest[:width], mask)
		indexes, tags = append(indexes, index), append(tags, tag)
	}
	w.indexes, w.tags, w.hashedFor = indexes, tags, mask
	prefetch.Words(w.slots, indexes[first:])
}

// dropBatch lets the next call of prefetchSlots start a new batch.
func (w *writer) dropBatch() { w.indexes = w.indexes[:0] }

// prefetchRecords moves each index past the slots that have other tags. It prefetches
// the record of the slot that it stops at, or the slot itself for writing if it is
// empty. A filled slot never changes, so those that it skips need no second look.
func (w *writer) prefetchRecords() {
	w.ids = slices.Grow(w.ids[:0], len(w.indexes))[:len(w.indexes)]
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
	width, ids, rest := w.keyWords, w.ids, w.findStored()
	for len(rest) > 0 {
		// The table may have grown while this thread waited for IDs, of any table.
		i := int(rest[0])
		if w.hashedFor != w.mask {
			w.hashFrom(i)
		}
		id, full := w.probe(w.keys[i*width:(i+1)*width], w.indexes[i], w.tags[i], insert)
		if !full {
			ids[i], rest = id, rest[1:]
		} else if err := w.refill(); err != nil {
			return nil, err
		}
	}
	return ids, nil
}

// findStored sets the ID of each key that is in the slot at its index, and returns the positions
// of the others. It has no branch on which is the case, since none could be predicted.
func (w *writer) findStored() []uint32 {
	w.rest = slices.Grow(w.rest[:0], len(w.ids))
	slots, mask, keys, ids, rest := w.slots, w.mask, w.keys, w.ids, w.rest[:len(w.ids)]
	width, stride, records, n := w.keyWords, w.Stride, w.Words[w.nodeWords:], 0
	for i, index := range w.indexes {
		// A filled slot's record is complete. An empty slot gives ID 0, whose record is never written.
		id := atomic32.Load(&slots[index]) & mask
		difference := (id - 1) >> 31
		record := records[int(id)*stride:][:width]
		for j, word := range keys[i*width:][:width] {
			difference |= word ^ record[j]
		}
		ids[i], rest[n] = id, uint32(i)
		n += int((difference | -difference) >> 31)
	}
	return rest[:n]
}

// probe looks for key from the given slot on. It reports full if it would store
// the key but has no unused ID.
func (w *writer) probe(key []uint32, index, tag uint32, insert bool) (id ID, full bool) {
	slots, mask := w.slots, w.mask
	for ; ; index = (index + 1) & mask {
		slot := atomic32.Load(&slots[index])
		if slot == 0 {
			if !insert || w.unused.Len() == 0 {
				return 0, insert
			}
			// The key is written before its ID is published, and the record is
			// private until then. Threads with equal keys probe the same slots, so
			// they contend for the same first empty one, and the loser sees the winner.
			id = w.unused.Start
			record := w.key(id)[:len(key)]
			for i, word := range key { //nolint:staticcheck // for a few words, this spares a call
				record[i] = word
			}
			if atomic32.CompareAndSwap(&slots[index], 0, tag|id) {
				w.unused.Start++
				return id, false
			}
			w.failedSwaps++
			slot = atomic32.Load(&slots[index])
		}
		if slot&^mask == tag && equal(key, w.key(slot&mask)) {
			return slot & mask, false
		}
	}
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
