package incremental

import "math"

// A recomputeError says why a batch is left to recomputing.
type recomputeError string

func (e recomputeError) Error() string { return string(e) }

// The reasons. The last two can end an update that has begun.
const (
	errForced     recomputeError = "" // the caller asked for it
	errLargeBatch recomputeError = "the batch changes much of the graph"
	errScattered  recomputeError = "the batch affects many components"
	errResting    recomputeError = "returning to updates would not pay yet"
	errDeep       recomputeError = "the affected part is too deep for parallel sweeps"
	errShattered  recomputeError = "much of the graph is left in doubt"
)

// The thresholds are listed in docs/update.md. They count work
// and not time, so that the choice is repeatable.
const (
	largeBatch     = 100 // a batch of more than one edge in this many is recomputed
	smallBatch     = 2   // changes that never make a batch large
	narrowFrontier = 16  // a sweep with fewer vertices in hand waits for each cache miss

	// Returning to updates has a price: the reverse graph must catch up, and the
	// attempt may fail again. So many batches are recomputed first, and twice as
	// many after each failure.
	restingBatches = 8
)

// A policy is what Auto remembers of earlier batches.
type policy struct {
	rest     int  // batches to go before sweeping without a proof
	setbacks int  // updates given up since one last repaired a proof
	eager    bool // never recompute; lets tests reach the shortcuts on small graphs
}

func (p *policy) recomputed(reason recomputeError) {
	if reason == errResting {
		p.rest--
		return
	}
	p.rest = restingBatches << min(p.setbacks, 5)
	if reason == errDeep || reason == errShattered {
		p.setbacks++
	}
}

// choose returns the impact of the planned batch, or a reason not to update.
func (t *Tracker) choose() (*impact, error) {
	choosing := t.config.Method == Auto && !t.policy.eager
	if t.config.Method == Recompute {
		return nil, errForced
	}
	if choosing && len(t.forward.edits) > len(t.forward.Targets)/largeBatch+smallBatch {
		return nil, errLargeBatch
	}
	giant := choosing && t.hasGiant()
	resting := giant && t.proof.members == nil && t.policy.rest > 0
	if resting && len(t.forward.edits) > editGrain {
		return nil, errResting // so many edits are all but sure to touch the giant
	}
	im := assess(t.forward, t.root, t.workers)
	if !choosing || im.harmless() {
		return im, nil
	}
	doubtful := 0
	for root := range im.damaged.All() {
		if root != t.largest || !giant {
			doubtful += int(t.size[root])
		}
	}
	switch {
	case doubtful > len(t.root)/16+16, im.joining && !giant:
		return nil, errScattered
	case resting && (im.joining || im.damaged.HasAtomic(t.largest)):
		return nil, errResting
	}
	return im, nil
}

// hasGiant reports whether the largest component holds well over half of all
// vertices and edges together. It estimates the rest from a sample, for the
// vertices of high degree, which a sample misses, are seldom there.
func (t *Tracker) hasGiant() bool {
	const samples = 1024
	stride, rest := len(t.root)/samples+1, 0
	for start := 0; start < len(t.root); start += stride {
		// Generated graphs repeat their pattern at regular distances.
		offset := int(uint32(start) * 0x9E3779B1 >> 8)
		if v := uint32(min(start+offset%stride, len(t.root)-1)); t.root[v] != t.largest {
			rest += stride * (1 + len(t.forward.Successors(v)))
		}
	}
	return t.Largest() > len(t.root)/16 && 3*rest < len(t.root)+len(t.forward.Targets)
}

// patience ends an update that turns out dearer than recomputing, while little
// is lost.
type patience struct {
	order int // of the graph; 0 for endless patience

	narrowSteps int // vertices expanded in narrow frontiers
	leftover    int // nodes of the graph that is about to be coloured
}

// slack is work that is never worth giving up.
const slack = 4096

// repairBudget returns the vertices and edges that one cascade may read.
func (p *patience) repairBudget(edges int) int64 {
	if p.order == 0 {
		return math.MaxInt64
	}
	return int64(p.order+edges)/32 + 16*slack
}

func (p *patience) checkPatience() error {
	switch {
	case p.order == 0:
	case p.narrowSteps > p.order/32+slack:
		return errDeep
	case p.leftover > p.order/4+slack:
		return errShattered
	}
	return nil
}
