package safety

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lasso-mc/lasso/internal/limit"
)

// Bounds on one dive.
const (
	learnerSteps   = 1 << 10
	minMediumSteps = 1 << 8
	longSteps      = 1 << 21
	maxDiveBytes   = 64 << 20
)

// A Diver looks for a monitor's goals by many depth-first searches, on one goroutine at a time.
// Nothing tells how deep a bug lies, so three series of dives take turns: short ones that
// a [learner] guides, medium ones of many sizes and policies, and very long ones.
type Diver struct {
	prober
	budget      *limit.Budget
	random      *rand.Rand
	memoryShare int64 // how many times smaller than the budget a dive must stay

	short, medium, long series
	learner             learner
	turn                int

	processes []int // by label, plus one; 0 until it is known
}

// A series is one dive after another.
type series struct {
	dive
	left  int // steps of this dive
	dives int // that have begun; this picks the next policy
}

// NewDiver returns a diver, which must be closed. Those with different indexes dive differently.
func NewDiver(m *Monitor, budget *limit.Budget, seed uint64, index int) *Diver {
	d := &Diver{prober: newProber(m), budget: budget, memoryShare: 32, random: rand.New(rand.NewPCG(seed, uint64(index)))}
	d.learner.random, d.medium.dives, d.long.dives = d.random, index+1, index
	return d
}

// UseBudget lets the dives grow, once only so many divers are left to use the budget.
func (d *Diver) UseBudget(divers int) { d.memoryShare = 3 * int64(divers) }

// Close frees the diver. It may be called again.
func (d *Diver) Close() {
	d.short.free()
	d.medium.free()
	d.long.free()
}

// Dive does a [DiveSlice] of work. Where it meets a goal that is wanted, it calls found, which
// may keep the route.
func (d *Diver) Dive(wanted func(goal int) bool, found func(goal int, route Route)) {
	turns := [...]*series{&d.short, &d.medium, &d.short, &d.long}
	s := turns[d.turn%len(turns)]
	d.turn++
	for d.work < int64(d.turn)*DiveSlice {
		if s.left == 0 && !d.restart(s) {
			d.work += DiveSlice
			return
		}
		if d.post(s.state); s.fresh {
			if met := slices.DeleteFunc(d.goals(s.state), func(goal int) bool { return !wanted(goal) }); len(met) > 0 {
				route := slices.Clone(s.route.Items())
				for _, goal := range met {
					found(goal, route)
				}
			}
		}
		d.advance(s)
	}
}

// advance takes a step, and ends the dive if that was its last.
func (d *Diver) advance(s *series) {
	more, err := s.step(&d.edges)
	s.left--
	if err != nil || s.bytes() > min(maxDiveBytes, d.budget.Limit()/d.memoryShare) {
		s.free()
		more = false
	}
	if !more || s == &d.short && !s.fresh { // The learner is judged on one run.
		s.left = 0
	}
}

// restart begins the next dive of a series, and reports whether there is memory for it.
func (d *Diver) restart(s *series) bool {
	var o order
	switch s {
	case &d.short:
		d.learner.learn()
		o, s.left = &d.learner, learnerSteps
	case &d.medium:
		o = d.newOrder(s.dives, 4<<(2*d.random.IntN(5)))
		s.left = min(minMediumSteps*(s.dives&-s.dives), longSteps) // 1, 2, 1, 4, 1, 2, 1, 8: each size gets equal work
	default:
		o, s.left = d.newOrder(s.dives, math.MaxInt32), longSteps
	}
	if s.dives++; s.start(d.graph.Initial(), o, d.budget) != nil {
		s.left = 0
	}
	return s.left > 0
}

func (d *Diver) newOrder(dives, period int) order {
	return &policyOrder{policy: policy(dives) % policies, period: period, random: d.random, process: d.process, salt: d.random.Uint64()}
}

func (d *Diver) process(label uint32) int {
	if missing := int(label) + 1 - len(d.processes); missing > 0 {
		d.processes = append(d.processes, make([]int, missing)...)
	}
	if d.processes[label] == 0 {
		d.processes[label] = d.monitor.Dives.Process(label) + 1
	}
	return d.processes[label] - 1
}
