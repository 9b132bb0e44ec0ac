package offline

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/internal/progress"
)

// An Algorithm decomposes g, which it leaves unchanged. Options.Memory bounds
// the algorithm's own data and its result, but not g. When a limit or the end
// of ctx stops it, it returns a [*explore.LimitError] and no partition.
type Algorithm func(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error)

// A job is one run of an algorithm: its threads, its memory and its progress.
//
// A job that meets a limit stops: it cancels its own context with that limit as the
// cause. Every loop ends soon after and every later step does nothing, so algorithms
// need not pass errors along; [run] discards whatever they return then.
type job struct {
	ctx     context.Context
	fail    context.CancelCauseFunc
	graph   *graph.Graph
	workers int
	seed    uint64
	budget  *limit.Budget
	arrays  []interface{ Free() }
	settled atomic.Int64 // vertices whose component is known, for progress

	counters *counters
}

// run calls decompose with a new job, and frees the job's memory afterwards.
func run(ctx context.Context, g *graph.Graph, opts explore.Options, decompose func(*job) graph.Partition) (graph.Partition, error) {
	if opts.MaxStates > 0 && int64(g.Order()) > opts.MaxStates {
		detail := fmt.Sprintf("%d vertices, %d allowed", g.Order(), opts.MaxStates)
		return graph.Partition{}, &explore.LimitError{Limit: explore.OutOfStates, Detail: detail}
	}
	j := &job{graph: g, workers: opts.Threads(), seed: opts.Seed, budget: limit.NewBudget(opts.Memory)}
	j.ctx, j.fail = context.WithCancelCause(ctx)
	j.counters, _ = ctx.Value(countersKey{}).(*counters)
	stopReports := progress.Watch(opts.Progress, j.snapshot)
	defer func() {
		j.fail(nil)
		stopReports()
		for _, array := range j.arrays {
			array.Free()
		}
	}()

	partition := decompose(j)
	if j.stopped() {
		if err := limit.Context(ctx); err != nil {
			return graph.Partition{}, err
		}
		return graph.Partition{}, context.Cause(j.ctx)
	}
	if opts.Assign != nil {
		state := make(explore.State, 1)
		for v, component := range partition.Component {
			state[0] = uint32(v)
			opts.Assign(state, component)
		}
	}
	return partition, nil
}

func (j *job) snapshot() explore.Progress {
	return explore.Progress{Done: j.settled.Load(), Total: int64(j.graph.Order()), Memory: j.budget.Used(), MemoryLimit: j.budget.Limit()}
}

func (j *job) stopped() bool { return j.ctx.Err() != nil }

// check stops the job if err is not nil, and reports whether it is still running.
func (j *job) check(err error) bool {
	if err != nil {
		j.fail(err)
	}
	return !j.stopped()
}

// parallelFor is [parallel.For] under the job's context. It reports whether it finished.
func (j *job) parallelFor(workers, n, grain int, body func(worker, lo, hi int)) bool {
	return j.check(parallel.For(j.ctx, workers, n, grain, body))
}

// scratch returns n zero elements that last as long as the job, or none if it has stopped.
func scratch[T any](j *job, n int) []T {
	if j.stopped() {
		return nil
	}
	array, err := mem.New[T](j.budget, n)
	j.arrays = append(j.arrays, array)
	j.check(err)
	return array.Data
}

// vertexSet returns an empty set that lasts as long as the job, or nil if it has stopped.
func (j *job) vertexSet() bitset.Set { return scratch[uint64](j, bitset.Words(j.graph.Order())) }

// stack returns an empty stack that lasts as long as the job.
func stack[T any](j *job) *mem.Stack[T] {
	padded := new(struct {
		mem.Stack[T]
		_ [64]byte // keeps the stacks of two threads off one cache line
	})
	s := &padded.Stack
	s.Budget = j.budget
	j.arrays = append(j.arrays, s)
	return s
}

// resultArray returns n zero words that outlast the job, or none if it has stopped.
func (j *job) resultArray(n int) []uint32 {
	if !j.check(j.budget.Charge(4 * int64(n))) {
		return nil
	}
	return flat.Make[uint32](n)
}

// transpose returns the job's graph with every edge reversed, or nil if it has stopped.
func (j *job) transpose(workers int) *graph.Graph {
	peak := j.graph.TransposeBytes()
	if !j.check(j.budget.Charge(peak)) {
		return nil
	}
	reversed, err := j.graph.Transpose(j.ctx, explore.Options{Workers: workers, Memory: peak})
	j.check(err)
	return reversed
}

// partition makes the result from a [job.resultArray] of labels that are equal within a component.
func (j *job) partition(labels []uint32) graph.Partition {
	if !j.check(j.budget.Charge(8 * int64(len(labels)))) {
		return graph.Partition{}
	}
	return graph.NewPartition(labels)
}
