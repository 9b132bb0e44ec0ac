package incremental

// This file decides, for [Auto], whether to update locally, by sweeps or to recompute, and when
// to give up an update that has begun.

import "math"

// A recomputeError says why a batch is left to recomputing.
type recomputeError string

func (e recomputeError) Error() string { return string(e) }

// The reasons. The last two can end an update that has begun.
const (
	errForced         recomputeError = "" // the caller asked for it
	errLargeBatch     recomputeError = "the batch changes much of the graph"
	errManyComponents recomputeError = "the batch affects many components"
	errBackoff        recomputeError = "returning to updates would not pay yet"
	errDeep           recomputeError = "the affected part is too deep for parallel sweeps"
	errTooMuchLeft    recomputeError = "much of the graph is left in doubt"
)

// The thresholds count work and not time, so that the choice is repeatable.
// docs/update.md lists them.
const (
	largeBatchDivisor = 100 // a batch that changes more than one edge in this many is recomputed
	maxSmallBatch     = 2   // so many changes never make a batch large
	minWideFrontier   = 16  // a sweep with a smaller frontier waits for each cache miss in turn

	localBatchDivisor  = 4096 // a batch that changes more than one edge in this many is not tried locally
	minLocalBatch      = 128  // changes that are allowed beyond that, and patches beyond their share
	localBudgetDivisor = 32   // a local update may read one in this many vertices and edges
	patchDivisor       = 256  // the overlay holds a patch for one in this many

	// Returning to updates has a price: the reverse graph must catch up, and the
	// attempt may fail again. So this many batches are recomputed first, and twice
	// as many after each failure.
	minBackoff = 8
)

// A policy is what Auto remembers of earlier batches.
type policy struct {
	backoff       int // batches to recompute before sweeping the giant without a certificate
	failures      int // updates given up since one last repaired a certificate
	localBackoff  int // small batches to pass on before the next local update
	localFailures int // local updates given up in a row

	neverRecompute, neverLocal bool // let tests reach the sweeps on small graphs
}

// chooseLocal reports whether to try a local update for so many changes.
func (t *Tracker) chooseLocal(changes int) bool {
	if t.config.Method != Auto || !t.isSmall(changes) || t.Order() == 0 {
		return false
	}
	if t.policy.localBackoff > 0 {
		t.policy.localBackoff--
		return false
	}
	return t.certificate.members == nil || !t.certificate.mayOverflow(t.Order())
}

// triedLocal notes how a local update ended. From the fourth in a row that spends its budget
// in vain, the next 1, 2, 4 and at most 16 small batches go without an attempt.
func (p *policy) triedLocal(l *local) {
	if l.err == nil {
		if p.localFailures = 0; l.certified {
			p.failures = 0
		}
	} else if l.read > l.budget {
		p.localFailures++
		p.localBackoff = 1 << min(p.localFailures, 8) / 16
	}
}

// localBudget returns the vertices and edges that a local update may read.
func (t *Tracker) localBudget() int {
	return (t.Order()+len(t.forward.Targets))/localBudgetDivisor + minWorkLimit
}

// maxPatches returns how many patches may wait in the overlay. Compaction takes time for every
// vertex and edge, so this bounds its share of each change.
func (t *Tracker) maxPatches() int {
	return (t.Order()+len(t.forward.Targets))/patchDivisor + minLocalBatch
}

func (t *Tracker) isSmall(changes int) bool {
	return !t.policy.neverLocal && !t.isLarge(changes) && changes <= len(t.forward.Targets)/localBatchDivisor+minLocalBatch
}

func (t *Tracker) isLarge(changes int) bool {
	return !t.policy.neverRecompute && changes > len(t.forward.Targets)/largeBatchDivisor+maxSmallBatch
}

func (p *policy) recomputed(reason recomputeError, small bool) {
	if reason == errBackoff {
		if p.backoff--; small { // a certificate saves it nearly all its time, so returning pays sooner
			p.backoff -= minBackoff - 1
		}
		return
	}
	p.backoff = minBackoff << min(p.failures, 5)
	if reason == errDeep || reason == errTooMuchLeft {
		p.failures++
	}
}

// choose returns the impact of the planned batch, or a reason not to update.
func (t *Tracker) choose() (*impact, error) {
	choosing := t.config.Method == Auto && !t.policy.neverRecompute
	if t.config.Method == Recompute {
		return nil, errForced
	}
	if choosing && t.isLarge(len(t.forward.edits)) {
		return nil, errLargeBatch
	}
	giant := choosing && t.hasGiant()
	backingOff := giant && t.certificate.members == nil && t.policy.backoff > 0
	if backingOff && len(t.forward.edits) > editGrain {
		return nil, errBackoff // so many edits are all but sure to touch the giant
	}
	im := classify(t.forward, t.root, t.workers)
	if !choosing || im.changesNothing() {
		return im, nil
	}
	affected := 0
	for root := range im.damaged.All() {
		if root != t.largest || !giant {
			affected += int(t.size[root])
		}
	}
	switch {
	case affected > len(t.root)/16+16, im.joining && !giant:
		return nil, errManyComponents
	case backingOff && (im.joining || im.damaged.HasAtomic(t.largest)):
		return nil, errBackoff
	}
	return im, nil
}

// hasGiant reports whether the largest component holds about two thirds or more of all
// vertices and edges together. It samples what lies outside that component, not inside:
// a sample misses the few vertices of high degree, and those are seldom outside.
func (t *Tracker) hasGiant() bool {
	const samples = 1024
	stride, rest := len(t.root)/samples+1, 0
	for start := 0; start < len(t.root); start += stride {
		// An even stride could match the period of a generated graph, so the offset is hashed.
		offset := int(uint32(start) * 0x9E3779B1 >> 8)
		if v := uint32(min(start+offset%stride, len(t.root)-1)); t.root[v] != t.largest {
			rest += stride * (1 + len(t.forward.Successors(v)))
		}
	}
	return t.Largest() > len(t.root)/16 && 3*rest < len(t.root)+len(t.forward.Targets)
}

// A workLimit ends an update early if it is on course to cost more than recomputing.
type workLimit struct {
	order int // of the graph; 0 for no limit

	narrowSteps int // vertices expanded in narrow frontiers
	leftover    int // nodes of the leftover graph that is about to be decomposed
}

// minWorkLimit is added to every limit, because so little work is never worth giving up.
const minWorkLimit = 4096

// repairBudget returns the vertices and edges that one repair may read.
func (l *workLimit) repairBudget(edges int) int64 {
	if l.order == 0 {
		return math.MaxInt64
	}
	return int64(l.order+edges)/32 + 16*minWorkLimit
}

func (l *workLimit) checkWork() error {
	switch {
	case l.order == 0:
	case l.narrowSteps > l.order/32+minWorkLimit:
		return errDeep
	case l.leftover > l.order/4+minWorkLimit:
		return errTooMuchLeft
	}
	return nil
}
