package parallel

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/limit"
)

// Drain calls expand on batches of up to grain items until there are none left.
// The first items are the seeds, which it leaves unchanged; expand appends
// further ones to found and returns that.
//
// Each worker goes breadth first through a queue of its own, and gives half of
// it away when another has nothing to do. There is no barrier between levels,
// so a long narrow search costs what it would on one thread. Seeds are started
// in order, and only by a worker that has nothing else.
func Drain[T any](ctx context.Context, workers, grain int, seeds []T, expand func(worker int, batch, found []T) []T) error {
	p := &pool[T]{ctx: ctx, grain: grain, expand: expand, seeds: seeds, workers: max(workers, 1), started: 1}
	p.changed.L = &p.mutex
	p.work(0)
	p.goroutines.Wait()
	return limit.Context(ctx)
}

// A pool is the state of one [Drain].
type pool[T any] struct {
	ctx        context.Context
	grain      int
	workers    int
	expand     func(worker int, batch, found []T) []T
	goroutines sync.WaitGroup
	wantsWork  atomic.Bool // whether some worker is waiting; a stale value only delays sharing or wastes a copy

	mutex         sync.Mutex
	changed       sync.Cond
	seeds         []T
	shared        [][]T // halves of queues that wait for an idle worker
	started, idle int   // workers
}

func (p *pool[T]) work(worker int) {
	var level, found []T
	for {
		if len(found) > 0 && p.ctx.Err() == nil {
			level, found = found, level[:0]
		} else if level = p.take(level[:0]); len(level) == 0 {
			return
		}
		for rest := level; len(rest) > 0 && p.ctx.Err() == nil; {
			if len(rest) >= 2*p.grain && p.wantsWork.Load() {
				p.share(slices.Clone(rest[len(rest)/2:]))
				rest = rest[:len(rest)/2]
			}
			size := min(p.grain, len(rest))
			found = p.expand(worker, rest[:size], found)
			rest = rest[size:]
		}
	}
}

// take waits for work and appends it to empty. It appends nothing once every worker
// is idle, because then none can find more.
func (p *pool[T]) take(empty []T) []T {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	defer p.updateWantsWork()
	for p.idle++; len(p.shared) == 0 && len(p.seeds) == 0 || p.ctx.Err() != nil; p.changed.Wait() {
		if p.idle == p.started {
			p.changed.Broadcast()
			return empty
		}
		p.updateWantsWork()
	}
	p.idle--
	if last := len(p.shared) - 1; last >= 0 {
		items := p.shared[last]
		p.shared = slices.Delete(p.shared, last, last+1)
		return items
	}
	size := min(p.grain, len(p.seeds))
	taken := append(empty, p.seeds[:size]...) //nolint:gocritic // the caller lends empty's capacity
	if p.seeds = p.seeds[size:]; len(p.seeds) > 0 {
		p.wakeWorker()
	}
	return taken
}

func (p *pool[T]) share(items []T) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.shared = append(p.shared, items)
	p.wakeWorker()
	p.updateWantsWork()
}

// wakeWorker wakes a worker, or starts one if all are busy and more are allowed.
func (p *pool[T]) wakeWorker() {
	if p.idle > 0 {
		p.changed.Signal()
	} else if worker := p.started; worker < p.workers {
		p.started++
		p.goroutines.Go(func() { p.work(worker) })
	}
}

func (p *pool[T]) updateWantsWork() {
	p.wantsWork.Store(len(p.seeds) == 0 && p.idle+p.workers-p.started > len(p.shared))
}
