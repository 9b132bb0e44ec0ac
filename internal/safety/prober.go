package safety

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// A Route is a path from the initial state, as the position of each edge among those of its source.
type Route = []uint32

// A prober expands one state after another of a monitor's labelled graph, on one goroutine.
type prober struct {
	monitor *Monitor
	graph   explore.Graph
	words   int
	edges   explore.Edges // of the last post; none after an error
	err     error         // of the last post
	met     []int         // scratch

	// work counts one for each state that was expanded, and one for each of its edges.
	// Unlike time, it is the same in every run.
	work int64
}

// limitWork is the work of a Post that ran into a limit, which takes long.
const limitWork = 1 << 20

func newProber(m *Monitor) prober {
	return prober{monitor: m, graph: space.Fork(m.Graph), words: m.Graph.Words()}
}

func (p *prober) post(state explore.State) {
	p.edges.Reset()
	if p.err = p.graph.Post(state, &p.edges); p.err != nil {
		p.edges.Reset()
	}
	p.work += int64(1 + len(p.edges.Labels))
}

func (p *prober) target(edge int) explore.State { return p.edges.Targets[edge*p.words:][:p.words] }

// goals returns the goals that the state of the last post meets.
func (p *prober) goals(state explore.State) []int {
	if p.err != nil && p.monitor.Dives.IsLimit(p.err) {
		p.work += limitWork
		return nil
	}
	p.met = p.monitor.AppendMet(p.met[:0], state, len(p.edges.Labels), p.edges.Labels, p.err)
	return p.met
}

// follow returns the steps of a route, and the goals that its end meets.
func (p *prober) follow(route Route) (path []explore.Step, met []int) {
	path, state := make([]explore.Step, len(route)), p.graph.Initial()
	for i, edge := range route {
		p.post(state)
		path[i] = explore.Step{From: state, To: slices.Clone(p.target(int(edge))), Edge: int(edge)}
		state = path[i].To
	}
	p.post(state)
	return path, p.goals(state)
}
