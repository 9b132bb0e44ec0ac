// Package store is the concurrent set of states. It gives every distinct state
// a small number and a few words for the search's own use, and grows by itself.
//
// Narrow states are kept whole. Wide ones are cut into parts; each distinct part
// is kept once, and the state becomes the vector of its parts' numbers. Either
// way states are compared in full: a hash never stands in for one.
//
// Every search of an implicit graph keeps its states here. Start reading at [Session],
// which is how a thread uses the store, and then at table.go, the hash table.
package store

import (
	"context"
	"errors"
	"iter"
	"slices"
	"unsafe"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
)

// An ID names a stored state. IDs start at 1, fit in 31 bits, and rise roughly
// in the order of discovery, with a few gaps.
type ID = uint32

// A Range is the IDs from Start up to, but without, End.
type Range struct{ Start, End ID }

// Len returns the number of IDs in r.
func (r Range) Len() int { return int(r.End - r.Start) }

// Records is an array of records of Stride words, indexed by ID.
type Records struct {
	Words  []uint32
	Stride int
}

// At returns word i of a record.
func (r *Records) At(id ID, i int) *uint32 { return &r.Words[int(id)*r.Stride+i] }

// Unchecked returns the records for a hot loop. The result is valid until they move.
func (r *Records) Unchecked() Unchecked {
	return Unchecked{unsafe.Pointer(unsafe.SliceData(r.Words)), r.Stride}
}

// Unchecked is [Records] without checks of bounds.
type Unchecked struct {
	start  unsafe.Pointer
	stride int
}

// At returns word i of a record, which must exist.
func (u Unchecked) At(id ID, i int) *uint32 {
	return (*uint32)(unsafe.Add(u.start, 4*(int(id)*u.stride+i)))
}

// Config describes a store.
type Config struct {
	Words     int   // in a state
	NodeWords int   // kept for the caller beside each state, zero at first
	Threads   int   // that will have sessions
	MaxStates int64 // 0 for explore.MaxStates

	RaiseMaxStates func() int64 // as in [explore.Options]

	Budget *limit.Budget
	Sample []uint32 // optional: [SampleSize] distinct states, end to end, which show where to cut wide states
}

// A Store is a set of states. Threads reach it through sessions.
type Store struct {
	layers []layer // the first cuts whole states, each next one the IDs of the last; none if states are narrow
	root   *table  // its keys are what the last layer gives, and its IDs are the states'
	world  worldLock
}

// New returns an empty store. If ctx ends while the store grows, it fails for good.
func New(ctx context.Context, c Config) (*Store, error) {
	s := &Store{world: worldLock{ctx: ctx, threads: max(c.Threads, 1), budget: c.Budget}}
	if c.MaxStates <= 0 || c.MaxStates > explore.MaxStates {
		c.MaxStates = explore.MaxStates
	}
	width, sample, maxWords := c.Words, c.Sample, maxRootWords
	if c.NodeWords == 0 {
		maxWords = maxNodelessWords
	}
	for ; width > maxWords; sample, maxWords = nil, maxRootWords {
		l, start := layer{words: width}, 0
		for _, end := range planCuts(width, sample) {
			l.parts = append(l.parts, part{start, end, newTable(&s.world, end-start, 0, explore.MaxStates)})
			start = end
		}
		s.layers, width = append(s.layers, l), len(l.parts)
	}
	s.root = newTable(&s.world, width, c.NodeWords, c.MaxStates)
	s.root.raiseMaxKeys = c.RaiseMaxStates
	for t := range s.tables() {
		if err := t.grow(); err != nil {
			s.Close()
			return nil, err
		}
	}
	return s, nil
}

func (s *Store) tables() iter.Seq[*table] {
	return func(yield func(*table) bool) {
		for _, l := range s.layers {
			for _, p := range l.parts {
				if !yield(p.table) {
					return
				}
			}
		}
		yield(s.root)
	}
}

// Nodes returns the records whose first NodeWords words belong to the caller.
// The words move when the store grows, so keep no pointer to one across a call
// of a session's Intern, Poll or Leave.
func (s *Store) Nodes() *Records { return &s.root.Records }

// ApproxLen returns the number of states, give or take a few thousand a thread.
// It may be called at any time.
func (s *Store) ApproxLen() int64 { return int64(s.root.allocated.Load()) - 1 }

// Len returns the number of states. No session may be running.
func (s *Store) Len() int64 { return s.root.len() }

// Ranges returns the IDs in use, in rising order. No session may be running.
func (s *Store) Ranges() []Range { return s.root.ranges() }

// ErrSealed reports that a sealed store would have had to grow.
var ErrSealed = errors.New("the store is sealed")

// Seal forbids further growth. Growth that the context interrupts leaves the store
// unusable, and a search that has ended still has to read it. It may be called at any time.
func (s *Store) Seal() { s.world.sealed.Store(true) }

// Close frees the store.
func (s *Store) Close() {
	for t := range s.tables() {
		t.free()
	}
}

// Pieces cuts ranges into pieces of at most size IDs, for threads to share.
func Pieces(ranges []Range, size int) []Range {
	pieces := slices.Grow([]Range(nil), len(ranges))
	for _, r := range ranges {
		for ; r.Len() > size; r.Start += ID(size) {
			pieces = append(pieces, Range{r.Start, r.Start + ID(size)})
		}
		pieces = append(pieces, r)
	}
	return pieces
}
