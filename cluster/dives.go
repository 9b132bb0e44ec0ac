package cluster

import (
	"math"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
)

// dives is one rank's side of the dives of a safety search. All ranks dive at the same
// time, each in its own way, and share the routes that they find.
type dives struct {
	monitor *safety.Monitor
	paths   map[int][]explore.Step // that the breadth-first search has found
	routes  map[int]safety.Route   // the same on all ranks

	job   *job
	diver *safety.Diver
	done  int64 // work, on all ranks
}

func workOf(counts explore.Counts) int64 { return counts.States + counts.Transitions }

// open starts the dives of a job. The caller must close the diver.
func (d *dives) open(j *job, seed uint64) *safety.Diver {
	d.job, d.diver, d.done = j, safety.NewDiver(d.monitor, j.budget, seed, j.rank), 0
	return d.diver
}

func (d *dives) wanted(goal int) bool {
	_, known := d.paths[goal]
	_, dived := d.routes[goal]
	return !known && !dived
}

func (d *dives) allMet() bool {
	for goal := range d.monitor.Goals {
		if d.wanted(goal) {
			return false
		}
	}
	return true
}

// until dives until the ranks have done so much work in all, and reports whether all goals are met.
func (d *dives) until(work int64) (allMet bool) {
	const slicesPerRound = 8
	for step := int64(d.job.size) * slicesPerRound * safety.DiveSlice; d.done+step <= work; d.done += step {
		mine := map[int]safety.Route{}
		wanted := func(goal int) bool {
			_, found := mine[goal]
			return !found && d.wanted(goal)
		}
		for range slicesPerRound {
			d.diver.Dive(wanted, func(goal int, route safety.Route) { mine[goal] = route })
		}
		if d.job.exchange(counters{uint64(len(mine))})[0] > 0 {
			if d.share(mine); d.allMet() {
				return true
			}
		}
	}
	return false
}

// share gives all ranks the shortest route that any has just found to each goal.
func (d *dives) share(mine map[int]safety.Route) {
	for goal := range d.monitor.Goals {
		length := uint64(math.MaxUint64)
		if route, found := mine[goal]; found {
			length = uint64(len(route))
		}
		if lengths := d.job.allGather(length); slices.Min(lengths) < math.MaxUint64 {
			d.routes[goal] = d.job.broadcast(slices.Index(lengths, slices.Min(lengths)), mine[goal])
		}
	}
}
