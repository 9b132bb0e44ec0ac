package cluster

import (
	"fmt"
	"os"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
)

// A part is one rank's share of a graph.
type part struct {
	layout
	*rows
}

// newPart returns the layout of a numbered graph, with no rows yet.
func newPart(j *job, order int) (p part, vertices int) {
	p.layout = newLayout(j.size, order)
	for lo, hi := range p.blocks(j.rank, order) {
		vertices += hi - lo
	}
	if vertices > mostVertices {
		j.must(&explore.LimitError{Limit: explore.OutOfStates, Detail: fmt.Sprintf("%d vertices on one rank; use more ranks", vertices)})
	}
	p.rows = newRows(j)
	return p, vertices
}

// addRow adds the next vertex.
func (p part) addRow(j *job, successors []uint32) {
	j.must(p.targets.Reserve(len(successors)))
	for _, number := range successors {
		p.targets.Push(p.locate(uint64(number)))
	}
	j.must(p.starts.Append(uint64(p.targets.Len)))
}

// A source is a graph file as one rank sees it.
type source struct {
	file   *graph.File // nil on the ranks that do not read it
	order  int
	size   int64
	shared bool // whether every rank reads its own part
}

// open opens a binary file on every rank, and anything else on rank 0.
func (s *source) open(j *job, path string, ro graph.ReadOptions) {
	ro.OnDisk = true
	open := func() {
		var err error
		s.file, err = graph.Open(j.ctx, path, ro, j.readOptions())
		j.must(err)
	}
	var facts tally
	if j.rank == 0 {
		open()
		info, err := os.Stat(path)
		inPlace := s.file.Format() == graph.Binary && err == nil && info.Mode().IsRegular()
		facts = tally{uint64(s.file.Order()), uint64(s.file.Size()), count(inPlace)}
	}
	facts = j.exchange(facts)
	s.order, s.size, s.shared = int(facts[0]), int64(facts[1]), facts[2] != 0
	if s.shared {
		if j.rank != 0 {
			open()
		}
		j.requireSame(scramble(uint64(s.file.Order()))^uint64(s.file.Size()), "file "+path)
	}
}

func (s *source) close() {
	if s.file != nil {
		s.file.Close()
	}
}

func (j *job) readOptions() explore.Options {
	return explore.Options{Workers: 1, Memory: limit.MemoryBeside(j.budget.Limit(), j.budget.Used())}
}

// readBlocks reads this rank's rows of a binary file, a little at a time.
func (s *source) readBlocks(j *job, p part) {
	const rowsAtOnce, edgesPerRound = 1 << 16, 1 << 24
	due := edgesPerRound
	for lo, hi := range p.blocks(j.rank, s.order) {
		for ; lo < hi; lo += rowsAtOnce {
			piece, err := s.file.LoadRange(j.ctx, lo, min(lo+rowsAtOnce, hi), j.readOptions())
			j.must(err)
			for v := range piece.Order() {
				p.addRow(j, piece.Successors(uint32(v)))
			}
			if p.targets.Len > due { // only to hear of another rank's failure
				due = p.targets.Len + edgesPerRound
				j.exchange(tally{1})
			}
		}
	}
	for reading := true; reading; {
		reading = j.exchange(tally{})[0] > 0
	}
}

// deal has rank 0 send every edge to the rank of its source.
func (s *source) deal(j *job, p part, vertices int) {
	p.fill(j, vertices, func(withTargets bool, receive func(int, []uint32)) {
		round := func(more bool) bool {
			more = j.exchange(tally{count(more)})[0] != 0
			receive(0, j.in[0])
			return more
		}
		if j.rank == 0 {
			j.must(s.file.Scan(j.ctx, func(edges []graph.Edge) error {
				for batch := range slices.Chunk(edges, messageWords) {
					if j.sendEdges(p, batch, withTargets); j.full {
						round(true)
					}
				}
				return nil
			}))
		}
		for more := true; more; {
			more = round(false)
		}
	})
}

func (j *job) sendEdges(p part, edges []graph.Edge, withTargets bool) {
	for _, e := range edges {
		from := p.locate(uint64(e.From))
		if j.send(from.rank(), from.index()); withTargets {
			low, high := split(uint64(p.locate(uint64(e.To))))
			j.send(from.rank(), low, high)
		}
	}
}
