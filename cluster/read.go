package cluster

// This file reads a graph file into the ranks' rows.

import (
	"os"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
)

// A graphFile is a graph file as one rank sees it.
type graphFile struct {
	file      *graph.File // nil on the ranks that do not read it
	order     int
	size      int64
	readByAll bool // whether every rank reads its own part
}

// open opens a binary file on every rank, and anything else on rank 0.
func (f *graphFile) open(j *job, path string, ro graph.ReadOptions) {
	ro.OnDisk = true
	open := func() {
		var err error
		f.file, err = graph.Open(j.ctx, path, ro, j.localOptions())
		j.must(err)
	}
	var header counters
	if j.rank == 0 {
		open()
		info, err := os.Stat(path)
		inPlace := f.file.Format() == graph.Binary && err == nil && info.Mode().IsRegular()
		header = counters{uint64(f.file.Order()), uint64(f.file.Size()), oneIf(inPlace)}
	}
	header = j.exchange(header)
	f.order, f.size, f.readByAll = int(header[0]), int64(header[1]), header[2] != 0
	if f.readByAll {
		if j.rank != 0 {
			open()
		}
		j.requireSame(scramble(uint64(f.file.Order()))^uint64(f.file.Size()), "file "+path)
	}
}

func (f *graphFile) close() {
	if f.file != nil {
		f.file.Close()
	}
}

// localOptions returns the options for work that this rank does alone, within what is left of its budget.
func (j *job) localOptions() explore.Options {
	return explore.Options{Workers: 1, Memory: limit.MemoryBeside(j.budget.Limit(), j.budget.Used())}
}

// readBlocks reads this rank's rows of a binary file, a little at a time.
func (f *graphFile) readBlocks(j *job, p part) {
	const rowsAtOnce, edgesPerRound = 1 << 16, 1 << 24
	due := edgesPerRound
	for lo, hi := range p.blocks(j.rank, f.order) {
		for ; lo < hi; lo += rowsAtOnce {
			piece, err := f.file.LoadRange(j.ctx, lo, min(lo+rowsAtOnce, hi), j.localOptions())
			j.must(err)
			for v := range piece.Order() {
				p.addRow(j, piece.Successors(uint32(v)))
			}
			if p.targets.Len > due { // A round now and then tells of another rank's failure.
				due = p.targets.Len + edgesPerRound
				j.exchange(counters{1})
			}
		}
	}
	for reading := true; reading; {
		reading = j.exchange(counters{})[0] > 0
	}
}

// scatter has rank 0 send every edge to the rank of its source.
func (f *graphFile) scatter(j *job, p part, vertices int) {
	p.fill(j, vertices, func(withTargets bool, receive func(int, []uint32)) {
		round := func(more bool) bool {
			more = j.exchange(counters{oneIf(more)})[0] != 0
			receive(0, j.in[0])
			return more
		}
		if j.rank == 0 {
			j.must(f.file.Scan(j.ctx, func(edges []graph.Edge) error {
				for batch := range slices.Chunk(edges, minMessageWords) {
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
			low, high := splitWords(uint64(p.locate(uint64(e.To))))
			j.send(from.rank(), low, high)
		}
	}
}
