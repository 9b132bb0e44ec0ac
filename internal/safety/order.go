package safety

import "math/rand/v2"

// A policy is one way for a dive to choose among edges. Each finds bugs that the others miss.
type policy int

const (
	lastProcess policy = iota // the last process that can move takes its first edge, as in Spin
	anyEdge                   // uniformly at random
	firstEdge
	sameProcess // the process that moved last goes on
	lastEdge
	byProcess // processes have random priorities, so some run far ahead
	byLabel   // labels have random priorities, so some kinds of step are rare
	policies
)

// An order tells a dive which edges to prefer.
type order interface {
	// rank appends a number for each edge. The highest is tried first.
	rank(ranks []uint64, labels []uint32) []uint64

	// took notes the edge that the dive follows.
	took(labels []uint32, edge int)
}

// A policyOrder follows a policy, but for one step in so many, which is random.
type policyOrder struct {
	policy  policy
	period  int
	random  *rand.Rand
	process func(label uint32) int
	salt    uint64 // fixes the priorities
	running int    // the process that moved last
}

func (o *policyOrder) rank(ranks []uint64, labels []uint32) []uint64 {
	p := o.policy
	if o.random.IntN(o.period) == 0 {
		p = anyEdge
	}
	for edge, label := range labels {
		ranks = append(ranks, o.rankOf(p, edge, label))
	}
	return ranks
}

func (o *policyOrder) rankOf(p policy, edge int, label uint32) uint64 {
	var priority uint32
	switch p {
	case firstEdge:
		return ^uint64(edge)
	case lastEdge:
		return uint64(edge)
	case lastProcess:
		return uint64(o.process(label))<<32 | uint64(^uint32(edge))
	case sameProcess:
		if o.process(label) == o.running {
			priority = 1
		}
	case byProcess:
		priority = o.priority(uint64(o.process(label)))
	case byLabel:
		priority = o.priority(uint64(label))
	default:
	}
	return uint64(priority)<<32 | uint64(o.random.Uint32())
}

func (o *policyOrder) priority(n uint64) uint32 { return uint32(rand.NewPCG(o.salt, n).Uint64()) }

func (o *policyOrder) took(labels []uint32, edge int) { o.running = o.process(labels[edge]) }
