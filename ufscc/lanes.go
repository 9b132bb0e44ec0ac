package ufscc

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/space"
	"github.com/lasso-mc/lasso/internal/unionfind"
)

// A lane is one of the workers that a thread interleaves. A search waits mostly
// for memory, and the misses of several lanes overlap. No lock is held between
// turns and no worker depends on another's progress, so lanes may be run in any
// order, or left to rest.
type lane struct {
	worker
	futile int // expansions in a row that only repeated another worker's
	wake   int // the round in which it next has a turn
}

var (
	mostLanes  = 12
	patience   = 4
	leastLanes = 4
	longest    = 64
)

// lanesPerThread fills the worker bits that nodes have room for, given a least number of lanes.
func lanesPerThread(acceptance explore.Marks, threads int) int {
	least := max(min(leastLanes, 90/threads), 1)
	return min(least+unionfind.SpareWorkers(acceptance, least*threads)/threads, mostLanes)
}

// runLanes runs a thread's lanes in rounds. In each, every lane advances to its
// next expansion, and then all those are done as one batch.
func runLanes(t *space.Thread, sets *unionfind.Forest, count int) error {
	lanes := make([]lane, count)
	for i := range lanes {
		lanes[i].worker = worker{thread: t, sets: sets, bit: sets.Worker(t.Index*count + i), stack: t.NewStack()}
		lanes[i].roots.Budget = t.Budget
		lanes[i].wake = i // or all would expand the initial state at once
		defer lanes[i].free()
	}
	batch, sources := make([]*lane, 0, count), make([]space.ID, 0, count)
	for round := 0; round != never && sets.Accepting == 0; {
		if err := t.Poll(); err != nil {
			return err
		}
		batch, sources = batch[:0], sources[:0]
		for i := range lanes {
			l := &lanes[i]
			if l.wake > round {
				continue
			}
			state, err := l.advance()
			if err != nil {
				return err
			}
			if state != 0 {
				batch, sources = append(batch, l), append(sources, state)
			} else if l.ended {
				l.wake = never
			}
		}
		// This goes ahead even if the search has just ended: a lane that was the
		// first to visit a state still has to count its edges.
		if err := t.Expand(sources...); err != nil {
			return err
		}
		sets.Warm(t.Targets())
		for i, l := range batch {
			fresh, err := l.receive(t.Edges(i))
			if err != nil {
				return err
			}
			l.pace(round, fresh)
		}
		next := never
		for i := range lanes {
			next = min(next, lanes[i].wake)
		}
		round = max(round+1, next)
	}
	return nil
}

const never = int(^uint(0) >> 1)

// pace rests a lane that keeps repeating other workers' expansions, as all but
// one do on a chain, so that it takes little time from those that find new states.
func (l *lane) pace(round, fresh int) {
	if l.first || fresh > 0 {
		l.futile = 0
		return
	}
	l.futile++
	l.wake = round + min(l.futile/patience, longest)
}
