// Package decompose finds the strongly connected components of any input with any of
// Lasso's algorithms, in one call: [Run].
//
// The input is a graph [File], or a [Graph] that is stored in memory or implicit, such
// as a model. Run brings it into the form that the algorithm works on:
//
//	algorithm   stored graph         implicit graph
//	on the fly  loaded, searched     searched while it is generated
//	in memory   loaded               dumped to scratch files, loaded
//	on disk     scanned              dumped to scratch files, scanned
//	over MPI    split among ranks    explored by all ranks
//
// The packages ufscc, tarjan, renault, offline, offline/disk and cluster hold the
// algorithms themselves, and can be called directly.
//
// Start reading at Run, which picks one of stored.go, implicit.go and mpi.go. The table
// in algorithms.go is where a new algorithm gets its name.
package decompose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/resident"
)

// An Input is a graph to decompose. [File] and [Graph] make one.
type Input struct {
	// Exactly one of isFile, stored and implicit is set.
	isFile   bool
	path     string
	read     graph.ReadOptions
	stored   *graph.Graph
	implicit explore.Graph
	err      error // why it cannot be decomposed
}

// File returns the graph in the file at path, in any format that [graph.Open] reads.
func File(path string, ro graph.ReadOptions) Input { return Input{isFile: true, path: path, read: ro} }

// Graph returns g as an input. A [*graph.Graph] is a stored graph: all its vertices
// count, reachable or not. So is any other [explore.Numbered], which is copied. Every
// other graph is implicit, and consists of the states that its initial state reaches.
func Graph(g explore.Graph) Input {
	switch g := g.(type) {
	case *graph.Graph:
		return Input{stored: g}
	case explore.Numbered:
		stored := &graph.Graph{Offsets: make([]uint64, 1, g.Order()+1)}
		for v := range uint32(g.Order()) {
			stored.Targets = append(stored.Targets, g.Successors(v)...)
			stored.Offsets = append(stored.Offsets, uint64(len(stored.Targets)))
		}
		if i := slices.IndexFunc(stored.Targets, func(v uint32) bool { return int(v) >= g.Order() }); i >= 0 {
			return Input{err: fmt.Errorf("a graph of %d vertices has an edge to vertex %d", g.Order(), stored.Targets[i])}
		}
		return Input{stored: stored}
	default:
		return Input{implicit: g}
	}
}

// Options say how to decompose a graph, and what is wanted beside the counts. The zero
// value runs the input's default algorithm on every CPU.
type Options struct {
	// Memory also covers a graph that Run loads, but not one that it is given. Assign
	// gets vertex v of a stored graph as the state {v}. The algorithms on disk take a
	// stored graph of any size, whatever MaxStates is.
	explore.Options

	// Algorithm is the name of one of the [Algorithms], in any case. The default is
	// [DefaultForGraphs] for a stored graph and [DefaultForModels] for an implicit one.
	// Over MPI it is a [cluster.Method] instead.
	Algorithm string

	// World, if set, spreads the work over an MPI job. Every rank must make the same
	// call. Only rank 0 writes files and looks for the cycles of a stored graph.
	World *cluster.World

	// TempDir is the folder for scratch files; "" means that of a file's read
	// options, or else the system's.
	TempDir string

	// Labels is a file to write, with a line "name<TAB>component" for each vertex. An
	// implicit graph names its states with a method StateText(explore.State) string,
	// as a model does. Without one, a state is named by its words.
	Labels string

	// Condense is a file to write the graph of components to, in the format of its
	// extension. It does not work over MPI.
	Condense string

	// ListCycles asks for [Result.CyclicComponents].
	ListCycles bool

	// FindCycle asks for [Result.Cycle], and implies ListCycles. It costs an implicit
	// graph a second search.
	FindCycle bool

	// KeepGraph asks for [Result.Graph], [Result.Partition] and [Result.Names] where
	// the algorithm itself could do without them. A search on the fly is then followed
	// by a dump, unless it found only one component. The dump numbers the components
	// anew, so not as Assign got them.
	KeepGraph bool

	// OnPhase, if set, is called when another kind of work begins. Its arguments are
	// words for a progress line: what is done, and what Progress will count.
	OnPhase func(name, unit string)

	// OnFallback, if set, is called when "auto" finds that the graph does not fit in
	// so many bytes, before the named algorithm on disk takes over.
	OnFallback func(algorithm string, memory int64)
}

// Run finds the strongly connected components of a graph.
//
// With a [*explore.LimitError] it returns the counts so far. A file that was asked for
// appears complete or not at all.
func Run(ctx context.Context, in Input, opts Options) (Result, error) {
	r := newRun(in, opts)
	defer r.discardOutputs()
	err := r.dispatch(ctx)
	r.recordPeakMemory()
	return r.result, err
}

// A run is the state of one call of [Run].
type run struct {
	in        Input
	opts      Options
	algorithm Algorithm // not set over MPI
	result    Result
	outputs

	// search is what the algorithms get. It has no Assign, which only some of their
	// calls need; those use assign, which is nil if the caller gave none.
	search      explore.Options
	assign      func(explore.State, uint32)
	firstAssign time.Time

	source     graph.Source // the graph, if an algorithm on disk decomposed it
	selfLoops  bitset.Set   // has at least each looping vertex that is a component by itself
	nameBytes  int64        // memory of the vertex names that counts against the limit
	graphBytes int64        // the same for the edges, once they are loaded
}

func newRun(in Input, opts Options) *run {
	r := &run{in: in, opts: opts, search: opts.Options}
	r.opts.TempDir = cmp.Or(opts.TempDir, in.read.TempDir)
	r.in.read.TempDir = r.opts.TempDir
	r.opts.ListCycles = opts.ListCycles || opts.FindCycle
	r.search.Assign = nil
	if opts.Assign != nil {
		r.assign = func(s explore.State, component uint32) {
			if r.firstAssign.IsZero() { // The decomposition is over; what follows is the caller's cost.
				r.firstAssign = time.Now()
				r.recordPeakMemory()
			}
			opts.Assign(s, component)
		}
	}
	return r
}

// dispatch picks the way that suits the input and the algorithm.
func (r *run) dispatch(ctx context.Context) error {
	switch {
	case r.in.err != nil:
		return r.in.err
	case !r.in.isFile && r.in.stored == nil && r.in.implicit == nil:
		return errors.New("there is no graph to decompose")
	case r.opts.Workers < 0 || r.opts.Memory < 0 || r.opts.MaxStates < 0:
		return errors.New("the options Workers, Memory and MaxStates must not be negative")
	}
	if r.opts.World != nil {
		return r.decomposeOverMPI(ctx)
	}
	name := DefaultForGraphs
	if r.in.implicit != nil {
		name = DefaultForModels
	}
	if err := r.useAlgorithm(cmp.Or(r.opts.Algorithm, name)); err != nil {
		return err
	}
	if err := r.createOutputs(); err != nil {
		return err
	}
	switch {
	case r.in.isFile:
		return r.decomposeFile(ctx)
	case r.in.stored != nil:
		return r.decomposeStored(ctx, r.in.stored)
	case r.algorithm.OnTheFly != nil && r.opts.Labels == "" && r.opts.Condense == "":
		return r.decomposeOnTheFly(ctx)
	default:
		return r.decomposeDump(ctx)
	}
}

func (r *run) useAlgorithm(name string) (err error) {
	if r.algorithm, err = Lookup(name); err != nil {
		return err
	}
	r.result.Algorithm, r.result.Workers = r.algorithm.Name, 1
	if r.algorithm.Parallel {
		r.result.Workers = r.search.Threads()
	}
	return nil
}

func (r *run) phase(name, unit string) {
	if r.opts.OnPhase != nil {
		r.opts.OnPhase(name, unit)
	}
}

// recordPeakMemory fixes the result's peak, so that later work does not raise it.
func (r *run) recordPeakMemory() {
	if r.result.PeakMemory == 0 {
		r.result.PeakMemory = resident.Peak()
	}
}
