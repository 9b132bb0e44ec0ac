package incremental

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
)

// A mirror follows a tracker with a plain list of edges and the oracle.
type mirror struct {
	t       *testing.T
	name    string
	tracker *Tracker
	order   int
	edges   []graph.Edge
	roots   []uint32
}

func newMirror(t *testing.T, c graphtest.Case, config Config, workers int) *mirror {
	t.Helper()
	method := config.Method
	forced := method == neverRecompute || method == onlySweeps
	if forced {
		config.Method = Auto
	}
	tracker, err := New(t.Context(), c.Graph, config, explore.Options{Workers: workers, Memory: 1 << 32})
	if err != nil {
		t.Fatal(err)
	}
	tracker.policy.neverRecompute, tracker.policy.neverLocal = forced, method == onlySweeps
	return &mirror{t, c.Name, tracker, c.Graph.Order(), graphtest.Edges(c.Graph), rootsOf(c.Want)}
}

func rootsOf(p graph.Partition) []uint32 {
	first := make(map[uint32]uint32)
	roots := make([]uint32, len(p.Component))
	for v, component := range p.Component {
		if _, ok := first[component]; !ok {
			first[component] = uint32(v)
		}
		roots[v] = first[component]
	}
	return roots
}

// randomBatch changes the mirror's edges. Some insertions repeat an edge, name a
// new vertex or are deleted again.
func (m *mirror) randomBatch(rng *rand.Rand, size int) []Change {
	deletions := []float64{0, 0.5, 0.5, 1}[rng.IntN(4)]
	batch := make([]Change, size)
	for i := range batch {
		if len(m.edges) > 0 && rng.Float64() < deletions {
			last := len(m.edges) - 1
			k := min(last, rng.IntN(last+last/8+2))
			batch[i] = Change{m.edges[k].From, m.edges[k].To, true}
			m.edges[k], m.edges = m.edges[last], m.edges[:last]
			continue
		}
		e := graph.Edge{From: uint32(rng.IntN(m.order + 1)), To: uint32(rng.IntN(m.order + 1))}
		if len(m.edges) > 0 && rng.IntN(3) == 0 {
			if e = m.edges[rng.IntN(len(m.edges))]; rng.IntN(2) == 0 {
				e.From, e.To = e.To, e.From
			}
		}
		m.order = max(m.order, int(e.From)+1, int(e.To)+1)
		m.edges = append(m.edges, e)
		batch[i] = Change{From: e.From, To: e.To}
	}
	return batch
}

// apply gives the tracker a batch that the mirror has made, and checks all that
// it reports.
func (m *mirror) apply(batch []Change, want graph.Partition) Result {
	m.t.Helper()
	result, err := m.tracker.Apply(m.t.Context(), batch)
	if err != nil {
		m.t.Fatalf("%s: %v", m.name, err)
	}
	before := m.roots
	for v := len(before); v < m.order; v++ {
		before = append(before, uint32(v))
	}
	m.roots = rootsOf(want)
	m.check()
	if want := regroupingsOf(m.roots, before); !reflect.DeepEqual(result.Merged, want) {
		m.t.Fatalf("%s: merged %v, want %v", m.name, result.Merged, want)
	}
	if want := regroupingsOf(before, m.roots); !reflect.DeepEqual(result.Split, want) {
		m.t.Fatalf("%s: split %v, want %v", m.name, result.Split, want)
	}
	return result
}

func (m *mirror) step(rng *rand.Rand, size int) Result {
	m.t.Helper()
	batch := m.randomBatch(rng, size)
	return m.apply(batch, graphtest.Oracle(graph.FromEdges(m.order, m.edges)))
}

func (m *mirror) check() {
	m.t.Helper()
	want := graph.NewPartition(slices.Clone(m.roots))
	roots := make([]uint32, m.tracker.Order())
	for v := range roots {
		roots[v] = m.tracker.Root(uint32(v))
	}
	if !slices.Equal(roots, m.roots) || m.tracker.Count() != want.Count() || m.tracker.Largest() != want.Largest() {
		m.t.Fatalf("%s: %d components, largest %d, want %d and %d with the same roots",
			m.name, m.tracker.Count(), m.tracker.Largest(), want.Count(), want.Largest())
	}
	m.checkEdges()
	m.checkCertificate()
}

// checkEdges reads the rows and the overlay apart, since Graph would compact them.
func (m *mirror) checkEdges() {
	m.t.Helper()
	got, want := graphtest.Edges(&m.tracker.forward.Graph), slices.Clone(m.edges)
	for _, e := range m.tracker.overlays[along].appendEdits(nil) {
		edge := []graph.Edge{{From: e.from, To: e.to}}
		got = append(got, slices.Repeat(edge, max(0, int(e.copies)))...)
		want = append(want, slices.Repeat(edge, max(0, -int(e.copies)))...)
	}
	if m.tracker.Size() != int64(len(m.edges)) || !slices.Equal(sorted(got), sorted(want)) {
		m.t.Fatalf("%s: the tracker holds another graph", m.name)
	}
}

func sorted(edges []graph.Edge) []graph.Edge {
	return slices.SortedFunc(slices.Values(edges), func(a, b graph.Edge) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
}

// checkCertificate confirms that a certificate, if there is one, proves the largest component.
func (m *mirror) checkCertificate() {
	m.t.Helper()
	p := &m.tracker.certificate
	if p.members == nil {
		if m.tracker.overlays[against].count != 0 {
			m.t.Fatalf("%s: patches of the reverse graph outlive the certificate", m.name)
		}
		return
	}
	led, leads := bitset.Singleton(p.pivot, m.order), bitset.Singleton(p.pivot, m.order)
	for _, e := range m.edges {
		if m.roots[e.From] != m.tracker.largest || m.roots[e.To] != m.tracker.largest {
			continue
		}
		if p.forward.rank[e.From] < p.forward.rank[e.To] {
			led.Add(e.To)
		}
		if p.backward.rank[e.To] < p.backward.rank[e.From] {
			leads.Add(e.From)
		}
	}
	if n := m.tracker.Largest(); p.members.Count() != n || led.Intersect(leads).Intersect(p.members).Count() != n {
		m.t.Fatalf("%s: the certificate has a gap", m.name)
	}
}

func regroupingsOf(whole, part []uint32) []Regrouping {
	members := make(map[uint32][]uint32)
	for v, root := range whole {
		members[root] = append(members[root], part[v])
	}
	var all []Regrouping
	for _, root := range slices.Sorted(maps.Keys(members)) {
		if parts := slices.Compact(slices.Sorted(slices.Values(members[root]))); len(parts) > 1 {
			all = append(all, Regrouping{root, len(members[root]), parts})
		}
	}
	return all
}
