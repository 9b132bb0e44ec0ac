package disk

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/progress"
)

const (
	chunkEdges = 1024
	sampleSize = 1024

	// pollInterval is the number of steps in memory between looks at the context.
	pollInterval = 1 << 16
)

// A job is one run of an algorithm: its memory, its current edge file, and the
// count of its traffic. Every edge that an algorithm sees comes through it.
type job struct {
	ctx    context.Context
	opts   Options
	order  int
	budget *limit.Budget
	free   []func() // frees each array

	edges   graph.Source // the input, until it is reduced
	reduced *edgeFile    // the same as edges, if the job wrote them itself
	chunk   []graph.Edge
	sample  []graph.Edge // edges drawn evenly from the last scan
	random  *rand.Rand

	scans, blocks int64
	edgesRead     int64
	steps         int
	throttle      progress.Throttle
}

func newJob(ctx context.Context, edges graph.Source, opts Options) (*job, error) {
	allowed, err := memoryLimit(opts.Memory, edges.Order())
	if err != nil {
		return nil, err
	}
	return &job{
		ctx:    ctx,
		opts:   opts,
		order:  edges.Order(),
		budget: limit.NewBudget(allowed),
		edges:  edges,
		random: rand.New(rand.NewPCG(1, 1)),
	}, limit.Context(ctx)
}

func (j *job) close() {
	for _, free := range j.free {
		free()
	}
	j.replaceEdges(nil)
}

// poll reports progress, and returns an error if the job must end.
func (j *job) poll() error {
	j.throttle.Report(j.opts.Progress, func() explore.Progress {
		return explore.Progress{Done: j.edgesRead, Memory: j.budget.Used(), MemoryLimit: j.budget.Limit()}
	})
	return limit.Context(j.ctx)
}

// step polls at intervals, for the loops that run long between two reads.
func (j *job) step() error {
	if j.steps++; j.steps%pollInterval != 0 {
		return nil
	}
	return j.poll()
}

// countBlocks counts a pass over a file. Even an empty one takes a block.
func (j *job) countBlocks(bytes int64) { j.blocks += max((bytes+BlockSize-1)/BlockSize, 1) }

// scan passes all edges to visit, in slices that it may overwrite.
func (j *job) scan(visit func([]graph.Edge) error) error {
	j.scans++
	before := j.edgesRead
	err := j.edges.Scan(j.ctx, func(edges []graph.Edge) error {
		for part := range slices.Chunk(edges, chunkEdges) {
			if err := j.loadChunk(part); err != nil {
				return err
			}
			if err := visit(j.chunk); err != nil {
				return err
			}
		}
		return nil
	})
	bytes := 8 * j.edges.Size()
	if file, ok := j.edges.(interface{ ScanBytes() int64 }); ok {
		bytes = file.ScanBytes()
	}
	if err != nil { // count the share that was read
		bytes = int64(float64(bytes) * float64(j.edgesRead-before) / float64(j.edges.Size()+1))
	}
	j.countBlocks(bytes)
	return err
}

// loadChunk checks edges and copies them to the chunk.
func (j *job) loadChunk(edges []graph.Edge) error {
	var highest uint32
	for _, e := range edges {
		highest = max(highest, e.From, e.To)
	}
	if int64(highest) >= int64(j.order) {
		return fmt.Errorf("an edge names vertex %d of a graph with %d vertices", highest, j.order)
	}
	j.edgesRead += int64(len(edges))
	j.chunk = append(j.chunk[:0], edges...)
	return j.poll()
}

// A reduction replaces the ends of edges by their leaders, in place, and drops the
// edges that cannot matter any more: those inside a set, or at a rejected one.
type reduction func([]graph.Edge) []graph.Edge

// scanAndReduce is scan for the algorithms that shrink the graph. If the last scan's
// sample shows that half the edges can be dropped, it writes the rest to a new file for
// later scans. At that share, a single scan of the new file repays writing it.
func (j *job) scanAndReduce(reduce reduction, visit func([]graph.Edge) error) error {
	if len(j.sample) == 0 || 2*len(reduce(slices.Clone(j.sample))) > len(j.sample) {
		return j.scan(j.sampling(j.edges.Size(), visit))
	}
	out := newEdgeFile(j.opts.TempDir, j.order)
	visit = j.sampling(j.edges.Size(), visit)
	err := j.scan(func(edges []graph.Edge) error {
		edges = reduce(edges)
		if err := out.add(edges); err != nil {
			return err
		}
		return visit(edges)
	})
	j.countBlocks(out.ScanBytes())
	j.replaceEdges(out)
	return err
}

// sampling wraps visit so that it also draws a new sample. It will be given at most
// size edges.
func (j *job) sampling(size int64, visit func([]graph.Edge) error) func([]graph.Edge) error {
	j.sample = j.sample[:0]
	meanGap := size/sampleSize + 1
	next := j.random.Int64N(meanGap)
	return func(edges []graph.Edge) error {
		for ; next < int64(len(edges)); next += 1 + j.random.Int64N(2*meanGap-1) {
			j.sample = append(j.sample, edges[next])
		}
		next -= int64(len(edges))
		return visit(edges)
	}
}

// replaceEdges makes reduced the file for later scans, and deletes the one before it.
func (j *job) replaceEdges(reduced *edgeFile) {
	if j.reduced != nil {
		j.reduced.close()
	}
	j.reduced, j.edges = reduced, reduced
}
