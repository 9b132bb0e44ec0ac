package incremental

import "github.com/lasso-mc/lasso/offline"

// A Method is a way to bring the components up to date. All give the same ones.
type Method string

// The methods.
const (
	Auto      Method = "auto"      // whichever of the two is likely to be faster, batch by batch
	Update    Method = "update"    // Inc-SCC
	Recompute Method = "recompute" // decompose the whole graph again
)

// A Config says how a [Tracker] works. The zero value is a good one.
type Config struct {
	// Method is [Auto] if empty.
	Method Method

	// Algorithm decomposes the whole graph, at the start and for recomputing. It
	// is [offline.Auto] if nil.
	Algorithm offline.Algorithm
}

// A recomputeError says why [Auto] leaves a batch to recomputing.
type recomputeError string

func (e recomputeError) Error() string { return string(e) }

const (
	errLargeBatch  recomputeError = "the batch changes much of the graph"
	errScattered   recomputeError = "contracting the components would leave most of the graph"
	errDeep        recomputeError = "the affected part is too deep for parallel sweeps"
	errShattered   recomputeError = "the sweeps leave most of the graph in doubt"
	narrowFrontier                = 16 // a sweep with fewer vertices in hand waits for each cache miss
)

// forecast returns why updating is unlikely to pay, or nil.
func (t *Tracker) forecast(im *impact) error {
	switch {
	case len(t.forward.edits) > len(t.forward.Targets)/5:
		return errLargeBatch
	case im.joining && t.count > len(t.root)*9/10:
		return errScattered
	}
	return nil
}

// patience ends an update that turns out dearer than recomputing, while little
// is lost. It counts work and not time, so the choice is repeatable.
type patience struct {
	order       int // of the graph; 0 for endless patience
	narrowSteps int // vertices expanded in narrow frontiers
	leftover    int // nodes of the graph that is about to be coloured
}

func (p *patience) check() error {
	switch {
	case p.order == 0:
	case p.narrowSteps > p.order/32+4096:
		return errDeep
	case p.leftover > p.order/2:
		return errShattered
	}
	return nil
}
