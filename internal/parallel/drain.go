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
	p.helpers.Wait()
	return limit.Context(ctx)
}

type pool[T any] struct {
	ctx     context.Context
	grain   int
	workers int
	expand  func(worker int, batch, found []T) []T
	helpers sync.WaitGroup
	hungry  atomic.Bool // a hint, read without the mutex, that a gift would be taken

	mutex         sync.Mutex
	changed       sync.Cond
	seeds         []T
	gifts         [][]T
	started, idle int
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
			if len(rest) >= 2*p.grain && p.hungry.Load() {
				p.give(slices.Clone(rest[len(rest)/2:]))
				rest = rest[:len(rest)/2]
			}
			size := min(p.grain, len(rest))
			found = p.expand(worker, rest[:size], found)
			rest = rest[size:]
		}
	}
}

// take waits for work and appends it to empty. It appends nothing once every
// worker is idle, for then nobody can find more.
func (p *pool[T]) take(empty []T) []T {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	defer p.updateHungry()
	for p.idle++; len(p.gifts) == 0 && len(p.seeds) == 0 || p.ctx.Err() != nil; p.changed.Wait() {
		if p.idle == p.started {
			p.changed.Broadcast()
			return empty
		}
		p.updateHungry()
	}
	p.idle--
	if last := len(p.gifts) - 1; last >= 0 {
		gift := p.gifts[last]
		p.gifts = slices.Delete(p.gifts, last, last+1)
		return gift
	}
	size := min(p.grain, len(p.seeds))
	taken := append(empty, p.seeds[:size]...) //nolint:gocritic // the caller lends empty's capacity
	if p.seeds = p.seeds[size:]; len(p.seeds) > 0 {
		p.recruit()
	}
	return taken
}

func (p *pool[T]) give(items []T) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.gifts = append(p.gifts, items)
	p.recruit()
	p.updateHungry()
}

// recruit wakes a worker, or starts one if all are busy and more are allowed.
func (p *pool[T]) recruit() {
	if p.idle > 0 {
		p.changed.Signal()
	} else if worker := p.started; worker < p.workers {
		p.started++
		p.helpers.Go(func() { p.work(worker) })
	}
}

func (p *pool[T]) updateHungry() {
	p.hungry.Store(len(p.seeds) == 0 && p.idle+p.workers-p.started > len(p.gifts))
}
