package cluster

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/progress"
)

// A job is one piece of work that all ranks do together. Its functions return no
// errors: a failure panics with an abort on every rank, which run recovers and returns.
// So they must free their memory with defer.
type job struct {
	*comm
	ctx      context.Context
	opts     explore.Options
	budget   *limit.Budget
	stats    Stats
	throttle progress.Throttle
}

// run does work as a job, and returns the error with which any rank aborted it.
func (w *World) run(ctx context.Context, opts explore.Options, work func(*job)) (err error) {
	defer func() {
		if r := recover(); r != nil {
			aborted, ok := r.(abort)
			if !ok {
				panic(r) // This process dies, and the launcher ends the others.
			}
			err = aborted.err
		}
	}()
	j := &job{comm: &w.comm, ctx: ctx, opts: opts, budget: w.newBudget(opts)}
	work(j)
	// No rank returns a result before it knows that all have theirs.
	j.comm.exchange(counters{})
	return nil
}

func (w *World) newBudget(opts explore.Options) *limit.Budget {
	return limit.NewBudget(cmp.Or(opts.Memory, w.memory))
}

// runWithStats is run for work that leaves its figures in the world's [Stats].
func (w *World) runWithStats(ctx context.Context, opts explore.Options, work func(*job)) error {
	w.rounds, w.bytes = 0, 0
	return w.run(ctx, opts, func(j *job) {
		defer func() { w.stats, w.stats.Rounds = j.stats, w.rounds }()
		work(j)
		j.stats.BytesSent = int64(j.comm.exchange(counters{uint64(j.bytes)})[0])
	})
}

// exchange is a round that also heeds interrupts and the time limit.
func (j *job) exchange(mine counters) counters {
	j.must(limit.Context(j.ctx))
	return j.comm.exchange(mine)
}

// stepsPerRound bounds the work between two rounds, so that a rank that needs no
// other still hears of a failure within a fraction of a second.
const stepsPerRound = 1 << 14

// passMessages exchanges messages of width words each, until no rank has any left. step
// sends a few, and reports whether it did any work; receive takes a few, and may make
// more work for step. What a rank sends to itself it receives at once, so local
// work runs to its fixed point between rounds.
func (j *job) passMessages(width int, step func() bool, receive func(from int, words []uint32)) {
	const messagesAtOnce = 256 // whose cache misses can overlap
	deliver := func(from int, words []uint32) {
		for n := messagesAtOnce * width; len(words) > 0; words = words[n:] {
			n = min(n, len(words))
			receive(from, words[:n])
		}
	}
	for {
		busy := true
		for steps := 0; busy && !j.full && steps < stepsPerRound; steps++ {
			busy = step()
			deliver(j.rank, j.takeOwn())
		}
		busy = busy || slices.ContainsFunc(j.out, func(words []uint32) bool { return len(words) > 0 })
		if j.exchange(counters{oneIf(busy)})[0] == 0 {
			return
		}
		for from, words := range j.in {
			deliver(from, words)
		}
	}
}

// itemsPerStep is how many vertices a step of passMessages handles.
const itemsPerStep = 64

// forEachStep returns a step for passMessages that calls visit on 0 to n-1 in turn.
func forEachStep(n int, visit func(i uint32)) (step func() bool) {
	next := 0
	return func() bool {
		start := next
		for end := min(next+itemsPerStep, n); next < end; next++ {
			visit(uint32(next))
		}
		return next > start
	}
}

// requireSame aborts unless all ranks have the same fingerprint of what.
func (j *job) requireSame(fingerprint uint64, what string) {
	if all := j.allGather(fingerprint); slices.Min(all) != slices.Max(all) {
		j.must(errors.New("the ranks do not see the same " + what))
	}
}

// reportProgress passes on how far all ranks have come, a few times a second.
func (j *job) reportProgress(done, total int64) {
	j.throttle.Report(j.opts.Progress, func() explore.Progress {
		return explore.Progress{Done: done, Total: total, Memory: j.budget.Used(), MemoryLimit: j.budget.Limit()}
	})
}

// timer adds to total the time until its result is called.
func timer(total *time.Duration) (stop func()) {
	start := time.Now()
	return func() { *total += time.Since(start) }
}

// newArray returns n zero elements, charged to the job.
func newArray[T any](j *job, n int) *mem.Array[T] {
	array, err := mem.New[T](j.budget, n)
	j.must(err)
	return array
}

func newStack[T any](j *job) mem.Stack[T] {
	return mem.Stack[T]{Array: mem.Array[T]{Budget: j.budget}}
}
