package verify

import (
	"time"

	"github.com/lasso-mc/lasso/explore"
)

// A Verdict says whether a property holds.
type Verdict string

// The verdicts.
const (
	Holds      Verdict = "holds"
	Violated   Verdict = "violated"   // or the search met a run-time error
	Incomplete Verdict = "incomplete" // a limit came first; a violation may exist
)

// A Result is the verdict on one property.
type Result struct {
	Property Property
	Verdict  Verdict
	Trace    *Trace              // if violated; for Reachable, if it holds or there is a run-time error
	Limit    *explore.LimitError // if incomplete

	// Dived says that a dive found the trace, so that a shorter one may exist. See [Reduce].
	Dived bool

	// Reduced says that the search was of a reduced model, whose states the counts are of. The
	// trace is still a run of the model itself. See [Reduce].
	Reduced bool

	// Reduction says in a few words what was applied, or why nothing was.
	Reduction string

	// Sample, unless it is nil, tells what made an incomplete search large.
	Sample *Sample

	// Counts and Elapsed describe the search. All safety properties share one, whose dives
	// are not counted. For a temporal property, states are pairs of the model's and the automaton's.
	explore.Counts
	Elapsed         time.Duration
	AutomatonStates int // 0 for a safety property
}

// A Report is the outcome of a [Check].
type Report struct {
	Results []Result // in the order of the properties

	// Warnings tell where the model or a property may not mean what was intended, and
	// where one may hold vacuously. Each is certain, but some may be missing
	// if no search had to visit every state of the unreduced model. Many of one kind are cut to a few lines.
	Warnings []string
}

// Verdict returns [Violated] if any property is, [Holds] if all do, and else [Incomplete].
func (r *Report) Verdict() Verdict {
	verdict := Holds
	for _, result := range r.Results {
		if result.Verdict == Violated {
			return Violated
		}
		if result.Verdict != Holds {
			verdict = Incomplete
		}
	}
	return verdict
}
