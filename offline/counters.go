package offline

// All algorithms return the same partition, so only the work that they do tells them
// apart. Tests count it by putting counters in the context.

import "sync/atomic"

// countersKey is the context key of a *counters.
type countersKey struct{}

type counter int

const (
	rounds        counter = iota // times that pivots were chosen in a subgraph
	roundVertices                // the sizes of those subgraphs, summed
	queries                      // reachability queries, from one vertex or from many
	visits                       // vertices whose edges a query, Trim or Kosaraju followed
	sweptVertices                // vertices that Auto's backward sweeps put in a component
	rangeSearches                // ranges of vertices that Auto searched independently
	numCounters
)

// A nil *counters counts nothing, which is the case outside tests.
type counters [numCounters]atomic.Int64

func (c *counters) add(which counter, n int) {
	if c != nil {
		c[which].Add(int64(n))
	}
}

func (s subgraph) countRound() {
	s.counters.add(rounds, 1)
	s.counters.add(roundVertices, len(s.members))
}
