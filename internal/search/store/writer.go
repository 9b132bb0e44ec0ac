package store

import (
	"golang.org/x/sys/cpu"

	"github.com/lasso-mc/lasso/internal/prefetch"
	"github.com/lasso-mc/lasso/internal/search/atomic32"
)

// A writer is one thread's access to a table.
type writer struct {
	*table
	spare  Range   // granted to this writer and not used yet
	filled []Range // used up since the last TakeNew
	taken  ID      // start of what TakeNew has not seen of the current run
	lost   int64   // slots that another thread took first

	keys               []uint32 // the current batch
	indexes, tags, ids []uint32 // for each of its keys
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

// A batch of keys is looked up in three stages: aim, approach and settle. A lookup
// misses the cache twice, at the slot and at the record, and each stage starts
// loading for all keys what the next one needs.

// aim starts on keys, which lie end to end. It hashes them and prefetches their
// first slots.
func (w *writer) aim(keys []uint32) {
	n := int(uint32(len(keys)) / uint32(w.keyWords))
	if n > cap(w.ids) {
		w.indexes, w.tags, w.ids = make([]uint32, 2*n), make([]uint32, 2*n), make([]ID, 2*n)
	}
	w.keys, w.indexes, w.tags, w.ids = keys, w.indexes[:n], w.tags[:n], w.ids[:n]
	w.hashFrom(0)
}

func (w *writer) hashFrom(first int) {
	t, keys, indexes, tags := w.table, w.keys, w.indexes, w.tags
	for i := first; i < len(indexes); i++ {
		indexes[i], tags[i] = t.hash(keys[i*t.keyWords : (i+1)*t.keyWords])
	}
	w.hashedFor = t.mask
	prefetch.Words(t.slots, indexes[first:])
}

// approach moves each index past the slots that have other tags. It prefetches
// the record of the slot that it stops at, or the slot itself for writing if it
// is empty.
func (w *writer) approach() {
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

// settle returns the IDs of the keys. A key that is absent is stored if insert is
// set, and gets 0 if not.
func (w *writer) settle(insert bool) ([]ID, error) {
	width, ids := w.keyWords, w.ids
	for i := 0; i < len(ids); {
		// The table may have grown while this thread waited for IDs, of any table.
		if w.hashedFor != w.mask {
			w.hashFrom(i)
		}
		id, full := w.probe(w.keys[i*width:(i+1)*width], w.indexes[i], w.tags[i], insert)
		if !full {
			ids[i] = id
			i++
		} else if err := w.refill(); err != nil {
			return nil, err
		}
	}
	return ids, nil
}

// probe looks for key from the given slot on. It reports full if it would store
// the key but has no spare ID.
func (w *writer) probe(key []uint32, index, tag uint32, insert bool) (id ID, full bool) {
	slots, mask := w.slots, w.mask
	for ; ; index = (index + 1) & mask {
		slot := atomic32.Load(&slots[index])
		if slot == 0 {
			if !insert || w.spare.Len() == 0 {
				return 0, insert
			}
			// The key is written before its ID is published, and the record is
			// private until then. Threads with equal keys probe the same slots, so
			// they contend for the same first empty one, and the loser sees the winner.
			id = w.spare.Start
			record := w.key(id)[:len(key)]
			for i, word := range key { //nolint:staticcheck // for a few words, this spares a call
				record[i] = word
			}
			if atomic32.CompareAndSwap(&slots[index], 0, tag|id) {
				w.spare.Start++
				return id, false
			}
			w.lost++
			slot = atomic32.Load(&slots[index])
		}
		if slot&^mask == tag && equal(key, w.key(slot&mask)) {
			return slot & mask, false
		}
	}
}

func (w *writer) refill() error {
	run, err := w.grant()
	if err != nil {
		return err
	}
	if w.taken < w.spare.End {
		w.filled = append(w.filled, Range{w.taken, w.spare.End})
	}
	w.spare, w.taken = run, run.Start
	return nil
}
