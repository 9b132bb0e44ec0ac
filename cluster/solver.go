package cluster

// This file is the frame that DCSC, SCCMulti and SCCMulti-PA share. Start at iterate.

import (
	"math/rand/v2"
	"slices"

	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// The directions in which an edge can be followed.
const (
	forward = iota
	backward
)

// A vertex holds what a decomposition knows of one vertex. It is settled once its
// component is known, and live until then. A mark, here, names a pivot whose query has
// reached the vertex; it has nothing to do with acceptance.
//
// No edge is ever deleted, since that would take a message to its other end.
// Instead an edge counts only while its ends have the same colour, and messages
// carry their sender's. All vertices of a component always have the same colour.
type vertex struct {
	colour uint32
	key    uint32    // a hash of the marks, equal throughout a component; scratch in recolour and finish
	degree [2]uint32 // edges that count, by direction, without self-loops
	marks  [2]uint64 // of pivots, by direction; 0 for none. Once settled, marks[0] is the root.
}

// settled is the colour of the vertices whose component is known.
const settled = 0

// An endpoint is a vertex's index together with the direction that a message travels in.
type endpoint uint32

func endpointOf(v uint32, direction int) endpoint { return endpoint(v<<1 | uint32(direction)) }
func (p endpoint) index() uint32                  { return uint32(p >> 1) }
func (p endpoint) direction() int                 { return int(p & 1) }

// A task is a vertex that has a mark, or its own removal, to pass on.
type task struct {
	endpoint
	colour uint32
	mark   uint64
}

// A solver is one rank's side of a reachability-based decomposition.
type solver struct {
	*job
	edges    [2]*rows
	vertices []vertex
	live     mem.Stack[uint32] // the vertices that are not settled, rising
	touched  mem.Stack[uint32] // those that the present iteration has marked
	queue    mem.Stack[task]
	head     int        // of the queue
	random   *rand.Rand // gives the same numbers on every rank
	epoch    uint32     // see recolour
}

func newSolver(j *job, edges *rows) *solver {
	return &solver{
		job: j, edges: [2]*rows{edges, newRows(j)}, random: rand.New(rand.NewPCG(j.opts.Seed, 0)),
		live: newStack[uint32](j), touched: newStack[uint32](j), queue: newStack[task](j),
	}
}

// decompose returns for each vertex its root: one fixed vertex of its component.
// The caller frees the result.
func (j *job) decompose(edges *rows, a Algorithm) *mem.Array[id] {
	defer timer(&j.stats.Decomposing)()
	s := newSolver(j, edges)
	defer s.freeScratch()
	defer s.live.Free()
	s.edges[backward].reverse(j, edges)
	vertices := newArray[vertex](j, edges.order())
	defer vertices.Free()
	s.start(vertices.Data)
	s.iterate(a)
	s.freeScratch()
	roots := newArray[id](j, len(s.vertices))
	for v := range s.vertices {
		roots.Data[v] = id(s.vertices[v].marks[0])
	}
	return roots
}

func (s *solver) freeScratch() {
	s.edges[backward].free()
	s.touched.Free()
	s.queue.Free()
}

// start makes all vertices live, with one colour. The reversed edges must be there.
func (s *solver) start(vertices []vertex) {
	s.vertices = vertices
	s.must(s.live.Grow(len(vertices)))
	for v := range uint32(len(vertices)) {
		vertices[v] = vertex{colour: 1, degree: [2]uint32{s.edges[forward].degree(s.job, v), s.edges[backward].degree(s.job, v)}}
		s.live.Push(v)
	}
}

// iterate trims and divides the graph in turn, until all is settled or the rest fits on one rank.
func (s *solver) iterate(a Algorithm) {
	_, order := s.prefixSum(len(s.vertices))
	room := s.allGather(uint64(s.edges[backward].bytes()))[0] // see fitsOneRank
	for pivots := uint64(1); ; pivots = min(2*pivots, order) {
		s.trim()
		vertices, edges := s.countLive()
		s.reportProgress(int64(order-vertices), int64(order))
		if vertices == 0 {
			return
		}
		if !a.neverGather && fitsOneRank(vertices, edges, room) {
			s.finish()
			return
		}
		s.stats.Iterations++
		s.divide(a.Method, pivots, vertices)
	}
}

// divide queries from the method's pivots, settles their components, and cuts the edges
// whose ends the queries told apart. Only SCCMulti uses the number of pivots; live is
// the number of live vertices on all ranks.
func (s *solver) divide(method Method, pivots, live uint64) {
	switch method {
	case DCSC:
		s.query(s.onePivotPerColour())
	case SCCMultiPA:
		s.queryByPriority(live)
	default:
		s.query(s.randomPivots(pivots))
	}
	s.recolour(live)
}

// countLive drops the settled vertices from live, and counts what is left on all ranks.
func (s *solver) countLive() (vertices, edges uint64) {
	s.live.Len = len(slices.DeleteFunc(s.live.Items(), func(v uint32) bool {
		x := &s.vertices[v]
		if x.colour != settled {
			edges += uint64(x.degree[forward])
		}
		return x.colour == settled
	}))
	total := s.exchange(counters{uint64(s.live.Len), edges})
	return total[0], total[1]
}

func (s *solver) settle(v uint32, root id) {
	s.vertices[v].colour, s.vertices[v].marks[0] = settled, uint64(root)
}

func (s *solver) enqueue(t task) {
	if s.queue.Len == len(s.queue.Data) {
		s.makeRoom()
	}
	s.queue.Push(t)
}

func (s *solver) makeRoom() {
	if s.head > s.queue.Len/2 {
		s.queue.Len, s.head = copy(s.queue.Data, s.queue.Items()[s.head:]), 0
	}
	s.must(s.queue.Reserve(1))
}

// dequeue returns the next few tasks, which are valid until the next enqueue.
func (s *solver) dequeue() []task {
	tasks := s.queue.Data[s.head:min(s.head+itemsPerStep, s.queue.Len)]
	if s.head += len(tasks); s.head == s.queue.Len {
		s.head, s.queue.Len = 0, 0
	}
	if len(tasks) > 1 {
		for _, t := range tasks {
			s.edges[t.direction()].prefetchRow(t.index())
		}
	}
	return tasks
}

// sendAlongEdges sends a message along each edge that leaves p in its direction: the
// endpoint that it arrives at, and then words.
func (s *solver) sendAlongEdges(p endpoint, words ...uint32) {
	self, direction := idOf(s.rank, p.index()), p.direction()
	for _, neighbour := range s.edges[direction].of(p.index()) {
		if neighbour == self {
			continue
		}
		out := &s.out[neighbour.rank()]
		*out = append(*out, uint32(endpointOf(neighbour.index(), direction)))
		s.send(neighbour.rank(), words...)
	}
}

// prefetchVertices starts loading the vertices that messages of the given width are for.
func (s *solver) prefetchVertices(words []uint32, width int) {
	for i := width; i < len(words); i += width {
		prefetch.Line(&s.vertices[endpoint(words[i]).index()])
	}
}
