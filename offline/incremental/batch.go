package incremental

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// A Change inserts one edge or deletes one. Of parallel edges, a deletion
// removes one.
type Change struct {
	From, To uint32
	Delete   bool
}

// A MissingEdgeError reports the first change of a batch that deletes an edge
// that is not there by then.
type MissingEdgeError struct {
	Index    int // in the batch
	From, To uint32
}

func (e *MissingEdgeError) Error() string {
	return fmt.Sprintf("change %d deletes the edge from %d to %d, which is not there", e.Index, e.From, e.To)
}

// An edit adds copies of an edge, or removes them if the number is negative.
type edit struct {
	from, to uint32
	copies   int32
}

func (c Change) edit() edit { return edit{c.From, c.To, int32(1 - 2*c.deletions())} }

func (e edit) reversed() edit { return edit{e.to, e.from, e.copies} }

// deletions returns 1 for a deletion and 0 otherwise, which compiles without a branch.
func (c Change) deletions() int {
	if c.Delete {
		return 1
	}
	return 0
}

// firstMissingEdge finds the first impossible deletion in a batch that has one.
func firstMissingEdge(g *graph.Graph, batch []Change) *MissingEdgeError {
	added := make(map[graph.Edge]int)
	for i, c := range batch {
		edge := graph.Edge{From: c.From, To: c.To}
		added[edge] += int(c.edit().copies)
		if copiesOf(g, c.From, c.To)+added[edge] < 0 {
			return &MissingEdgeError{Index: i, From: c.From, To: c.To}
		}
	}
	return nil
}

// A sorter orders edits stably, and keeps its memory from batch to batch.
type sorter struct {
	workers int
	spare   []edit
}

const (
	digitBits      = 12   // of a radix pass: its write positions must stay in cache
	radixThreshold = 1024 // fewer edits are sorted by comparison
)

// byEdge sorts edits of vertices below order by source, then by target.
func (s *sorter) byEdge(edits []edit, order int) []edit {
	return s.sort(s.sort(edits, order, true), order, false)
}

// bySource sorts edits of vertices below order by source alone.
func (s *sorter) bySource(edits []edit, order int) []edit { return s.sort(edits, order, false) }

func (e edit) end(target bool) uint32 {
	if target {
		return e.to
	}
	return e.from
}

// sort may overwrite edits, and return the result in other memory.
func (s *sorter) sort(edits []edit, order int, byTarget bool) []edit {
	if len(edits) < radixThreshold {
		slices.SortStableFunc(edits, func(a, b edit) int { return int(int64(a.end(byTarget)) - int64(b.end(byTarget))) })
		return edits
	}
	keyBits := bits.Len(uint(order))
	passes := (keyBits + digitBits - 1) / digitBits
	width := (keyBits + passes - 1) / passes
	for pass := range passes {
		s.spare = resize(s.spare, len(edits))
		s.scatter(s.spare, edits, byTarget, uint(pass*width), 1<<width-1)
		edits, s.spare = s.spare, edits
	}
	return edits
}

// scatter is one pass of a parallel counting sort, on the digit key>>shift&mask.
func (s *sorter) scatter(sorted, edits []edit, byTarget bool, shift uint, mask uint32) {
	parts := min(s.workers, len(edits)>>15+1)
	next := make([][1 << digitBits]uint32, parts)
	part := func(i int) []edit { return edits[i*len(edits)/parts : (i+1)*len(edits)/parts] }
	parallel.Each(s.workers, parts, func(i int) {
		counts := &next[i]
		for _, e := range part(i) {
			counts[e.end(byTarget)>>shift&mask]++
		}
	})
	var position uint32
	for digit := range mask + 1 {
		for i := range next {
			next[i][digit], position = position, position+next[i][digit]
		}
	}
	parallel.Each(s.workers, parts, func(i int) {
		positions := &next[i]
		for _, e := range part(i) {
			position := &positions[e.end(byTarget)>>shift&mask]
			sorted[*position] = e
			*position++
		}
	})
}

// resize returns s with length n, keeping its elements. If it must move, it
// leaves a little room to grow.
func resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	grown := flat.Make[T](n + n/16)[:n]
	copy(grown, s)
	return grown
}
