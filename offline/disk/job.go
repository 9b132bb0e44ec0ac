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

	// pollSteps is the number of steps in memory between looks at the context.
	pollSteps = 1 << 16
)

// A job is one run of an algorithm: its memory, its current edge file, and the
// count of its traffic. Every edge that an algorithm sees comes through it.
type job struct {
	ctx    context.Context
	opts   Options
	order  int
	budget *limit.Budget
	free   []func() // one per array

	edges   graph.Source // the input, until it is reduced
	reduced *edgeFile    // edges, if the job wrote them itself
	chunk   []graph.Edge
	sample  []graph.Edge // spread evenly over the last scan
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
	j.replace(nil)
}

// poll reports progress, and whether the job must end.
func (j *job) poll() error {
	j.throttle.Report(j.opts.Progress, func() explore.Progress {
		return explore.Progress{Done: j.edgesRead, Memory: j.budget.Used(), MemoryLimit: j.budget.Limit()}
	})
	return limit.Context(j.ctx)
}

// step polls now and then, for the loops that run long between two reads.
func (j *job) step() error {
	if j.steps++; j.steps%pollSteps != 0 {
		return nil
	}
	return j.poll()
}

// count adds a pass over a file, which is at least a block however short it is.
func (j *job) count(bytes int64) { j.blocks += max((bytes+BlockSize-1)/BlockSize, 1) }

// scan passes all edges to visit, in slices that it may overwrite.
func (j *job) scan(visit func([]graph.Edge) error) error {
	j.scans++
	before := j.edgesRead
	err := j.edges.Scan(j.ctx, func(edges []graph.Edge) error {
		for part := range slices.Chunk(edges, chunkEdges) {
			if err := j.take(part); err != nil {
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
	j.count(bytes)
	return err
}

// take copies edges to the chunk.
func (j *job) take(edges []graph.Edge) error {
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

// A reduction moves edges to the leaders of their ends, in place, and drops
// those that no longer matter: inside a set, or at a rejected one.
type reduction func([]graph.Edge) []graph.Edge

// scanAndReduce is scan for the algorithms that shrink the graph. If the last
// scan's sample shows that half the edges can go, so that one more scan repays
// the writing, the rest become the file for later scans.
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
	j.count(out.ScanBytes())
	j.replace(out)
	return err
}

// sampling returns visit, changed to draw a new sample from the edges that it
// is given, of which there are at most size.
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

func (j *job) replace(reduced *edgeFile) {
	if j.reduced != nil {
		j.reduced.close()
	}
	j.reduced, j.edges = reduced, reduced
}
