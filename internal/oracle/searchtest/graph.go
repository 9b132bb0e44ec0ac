package searchtest

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// Implicit hides an explicit graph behind the plain interface, so that a search
// has to hash its states and sees only what vertex 0 reaches.
type Implicit struct {
	Graph  *graph.Graph
	Width  int             // words in a state
	Marks  []explore.Marks // by edge, if there are any
	Needed explore.Marks
}

// Parse returns the graph of a list of edges by rising source, in which "01a" leads from
// vertex 0 to vertex 1 past mark a. A cycle needs every mark that occurs.
func Parse(text string) Implicit {
	var edges []graph.Edge
	g, order := Implicit{Width: 1}, 0
	for field := range strings.FieldsSeq(text) {
		var marks explore.Marks
		for _, letter := range field[2:] {
			marks |= 1 << (letter - 'a')
		}
		edges = append(edges, graph.Edge{From: uint32(field[0] - '0'), To: uint32(field[1] - '0')})
		g.Marks, g.Needed, order = append(g.Marks, marks), g.Needed|marks, max(order, int(field[1]-'0')+1)
	}
	g.Graph = graph.FromEdges(order, edges)
	return g
}

// WithMarks returns g with random marks, of which a cycle needs those given.
func WithMarks(g *graph.Graph, random *rand.Rand, needed explore.Marks) Implicit {
	marked := Implicit{Graph: g, Width: 1, Needed: needed, Marks: make([]explore.Marks, g.Size())}
	rarity := 1 + random.IntN(1+len(marked.Marks))
	for i := range marked.Marks {
		for mark := explore.Marks(1); mark != 0; mark <<= 1 {
			if mark&(needed|2) != 0 && random.IntN(rarity) == 0 {
				marked.Marks[i] |= mark
			}
		}
	}
	return marked
}

// State returns the state of a vertex. Its number is in the last word; the
// others repeat across states, as the parts of real ones do.
func (g Implicit) State(v uint32) explore.State {
	state := make(explore.State, g.Width)
	for i := range state {
		state[i] = v >> (i % 5) % 7
	}
	state[g.Width-1] = v
	return state
}

// Vertex is the inverse of State.
func (g Implicit) Vertex(s explore.State) uint32 { return s[g.Width-1] }

// Words implements [explore.Graph].
func (g Implicit) Words() int { return g.Width }

// Initial implements [explore.Graph].
func (g Implicit) Initial() explore.State { return g.State(0) }

// Acceptance implements [explore.Marked].
func (g Implicit) Acceptance() explore.Marks { return g.Needed }

// Post implements [explore.Graph]. It panics on a state that the store has garbled.
func (g Implicit) Post(s explore.State, out *explore.Edges) error {
	v := g.Vertex(s)
	if !slices.Equal(s, g.State(v)) {
		panic("Post was given a state that it never made")
	}
	for _, target := range g.Graph.Successors(v) {
		out.Add(g.State(target))
	}
	if g.Marks != nil {
		out.Marks = append(out.Marks, g.Marks[g.Graph.Offsets[v]:g.Graph.Offsets[v+1]]...)
	}
	return nil
}

// A Recorder is a graph that notes the order in which one thread expands its vertices.
// Its states must be narrow, or the store's random walks would be noted too.
type Recorder struct {
	Implicit
	Expanded []uint32
	FailAt   int // the call of Post, from 1, that returns [ErrPlanted]; 0 for none
}

// ErrPlanted is the error with which a [Recorder] stops a search.
var ErrPlanted = errors.New("the planted failure")

// Post implements [explore.Graph].
func (r *Recorder) Post(s explore.State, out *explore.Edges) error {
	if r.Expanded = append(r.Expanded, r.Vertex(s)); len(r.Expanded) == r.FailAt {
		return ErrPlanted
	}
	return r.Implicit.Post(s, out)
}

// Distances returns each vertex's distance from vertex 0, or -1.
func Distances(g *graph.Graph) []int {
	distance := slices.Repeat([]int{-1}, g.Order())
	distance[0] = 0
	for queue := []uint32{0}; len(queue) > 0; queue = queue[1:] {
		for _, w := range g.Successors(queue[0]) {
			if distance[w] < 0 {
				distance[w] = distance[queue[0]] + 1
				queue = append(queue, w)
			}
		}
	}
	return distance
}

// Counter is the path 0, 1, ... Last, with an edge back to 0 if Closed.
type Counter struct {
	Last   uint32
	Closed bool
	Fail   error // what Post returns at Last, if set
}

// Words implements [explore.Graph].
func (Counter) Words() int { return 1 }

// Initial implements [explore.Graph].
func (Counter) Initial() explore.State { return explore.State{0} }

// Acceptance implements [explore.Marked]: any cycle will do.
func (Counter) Acceptance() explore.Marks { return 0 }

// Post implements [explore.Graph].
func (c Counter) Post(s explore.State, out *explore.Edges) error {
	if s[0] < c.Last {
		out.Add(s)[0]++
		return nil
	}
	if c.Closed {
		out.Add(s)[0] = 0
	}
	return c.Fail
}
