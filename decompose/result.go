package decompose

import (
	"maps"
	"slices"
	"time"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline/disk"
)

// A Result is a decomposition and its cost.
type Result struct {
	// Algorithm names the algorithm that ran, which after a fallback is not "auto".
	Algorithm string

	// Components holds the counts; a stored graph's vertices and edges are its States
	// and Transitions. Only algorithms on the fly and over MPI count their work.
	// Representative is nil; see Partition.
	explore.Components

	// Partition gives each vertex its component. A dump numbers the states of an
	// implicit graph from 0, the initial state. Partition is empty over MPI, and after
	// a search on the fly without [Options.KeepGraph].
	Partition graph.Partition

	// Graph has the edges between the vertices of Partition, unless an algorithm on
	// disk ran. GraphErr says why the dump for [Options.KeepGraph] gave none.
	Graph    *graph.Graph
	GraphErr error

	// Names names the vertices of a file. Those of a binary file are read only if an
	// option needs them.
	Names *graph.Names

	// CyclicComponents lists the 100 largest components that contain a cycle, largest
	// first. It is only for stored graphs of at most 100,000 vertices and 1,000,000
	// edges. ListErr says why a stored graph that has cycles has no list.
	CyclicComponents []CyclicComponent
	ListErr          error

	// Cycle is a short cycle, if the graph has any. Each state has an edge to the next,
	// and the last has one to the first. CycleErr says why the second search of an
	// implicit graph gave none.
	Cycle    []explore.State
	CycleErr error

	// Isolated counts the components that [Options.Condense] left out, because they
	// have no edge and the format is an edge list.
	Isolated int

	// Elapsed is the time of the decomposition. For an implicit graph it includes
	// generating the states, but for a file it does not include reading. Dumping is the
	// part that a dump took, and is 0 unless one was finished.
	Elapsed, Dumping time.Duration

	// PeakMemory is the most bytes that the process has had resident, or 0 if the system
	// does not tell. It is read at the first call of Assign, so as to leave out that
	// function's data. Without Assign, an MPI job gives the largest of its ranks' peaks.
	PeakMemory int64

	Disk    *disk.Result   // set if an algorithm on disk ran
	Cluster *cluster.Stats // set if an MPI job finished
}

// A CyclicComponent is a component that contains a cycle. A self-loop is one.
type CyclicComponent struct {
	Component uint32   // its number in the partition and the labels
	Members   []uint32 // in rising order
	Cycle     []uint32 // each has an edge to the next, and the last has one to the first

	// Shortest says that the component has no shorter cycle. The search for one is
	// bounded; if it gave up, there is still no shorter one through Cycle[0].
	Shortest bool
}

// setPartition records p, and the counts that follow from the sizes of its components.
func (r *Result) setPartition(p graph.Partition) {
	var singles int64 // nearly all components in many graphs, so they bypass the map
	counts := map[int64]int64{}
	for _, size := range p.Sizes {
		if size == 1 {
			singles++
		} else {
			counts[int64(size)]++
		}
	}
	if singles > 0 {
		counts[1] = singles
	}
	r.Partition, r.SCCs, r.Largest, r.Sizes = p, int64(p.Count()), 0, nil
	for _, size := range slices.Sorted(maps.Keys(counts)) {
		r.Sizes = append(r.Sizes, explore.SizeCount{Size: size, Count: counts[size]})
		r.Largest = size
	}
}
