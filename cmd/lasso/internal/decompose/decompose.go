// Package decompose takes a stored graph from its file to a result: it loads
// it, runs an algorithm of any family on it, and writes the files asked for.
package decompose

import (
	"context"
	"io"
	"runtime/debug"
	"time"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/algorithms"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// A Job says how to decompose a graph and what to write about it.
type Job struct {
	Algorithm algorithms.Algorithm
	Read      graph.ReadOptions // its TempDir holds all scratch files
	Options   explore.Options   // Memory covers the graph too; Assign is called after the timed work

	Labels   string // a file for each vertex's component, or ""
	Condense string // a file for the graph of components, or ""

	// Acyclic asks for a short cycle of a graph file that has any, whatever its size.
	Acyclic bool

	// WantNames asks for a graph file's vertex names in the result.
	WantNames bool

	// Phase is told when another kind of work begins, and what its progress counts.
	Phase func(name, unit string)

	// Note is told when the job leaves the algorithm that was asked for.
	Note func(text string)
}

// File decomposes the graph in the file at path. Beside a [*explore.LimitError]
// it returns what is known so far, and writes nothing.
func File(ctx context.Context, path string, job Job) (report.SCC, error) {
	r := newRun(path, job)
	defer r.discardOutputs()
	if err := r.createOutputs(); err != nil {
		return r.result, err
	}
	r.Phase("reading", "edges")
	r.Read.OnDisk = job.Algorithm.OnDisk != nil
	file, err := graph.Open(ctx, path, r.Read, r.Options)
	if err != nil {
		return r.result, err
	}
	defer file.Close()
	var names *graph.Names
	held := r.Labels != "" || r.WantNames || file.Format() != graph.Binary // a text file holds them anyway
	modest := isModest(int64(file.Order()), file.Size())
	if held || modest || r.Acyclic {
		if names, err = file.Names(); err != nil {
			return r.result, err
		}
		if r.result.VertexName = names.Name; held || !modest { // Listing is outside the memory limit.
			r.nameBytes = names.Bytes()
		}
	}
	if err = r.solve(ctx, file); err != nil {
		return r.result, err
	}
	if assign := job.Options.Assign; assign != nil {
		state := make(explore.State, 1)
		for v, component := range r.result.Partition.Component {
			state[0] = uint32(v)
			assign(state, component)
		}
	}
	if err = r.showCycles(ctx, names); err != nil {
		return r.result, err
	}
	err = r.writeOutputs(ctx, func(w io.Writer) error {
		return graph.WriteLabels(w, names, r.result.Partition.Component)
	})
	return r.result, err
}

// A run is a job under way.
type run struct {
	Job
	outputs
	result report.SCC

	nameBytes int64        // held by the names of the vertices
	onDisk    graph.Source // the graph, if it was never loaded
	loops     vertexSet    // vertices with a self-loop: at least those that are a component by themselves
}

func newRun(input string, job Job) *run {
	r := &run{Job: job, result: report.SCC{Input: input, Algorithm: job.Algorithm.Name}}
	r.Options.Assign = nil
	if r.result.Workers = 1; job.Algorithm.Parallel {
		r.result.Workers = job.Options.Threads()
	}
	return r
}

// stored is a graph in a file, which can be closed once it has been loaded.
type stored interface {
	graph.Source
	Close()
}

// solve fills in the result, with its partition.
func (r *run) solve(ctx context.Context, src stored) error {
	r.result.States, r.result.Transitions = int64(src.Order()), src.Size()
	switch {
	case r.Algorithm.OnDisk != nil:
		return r.solveOnDisk(ctx, src)
	case r.Algorithm.Name == algorithms.DefaultForGraphs && r.mayNotFit(src):
		return r.solveWherePossible(ctx, src)
	}
	if err := r.load(ctx, src); err != nil {
		return err
	}
	src.Close()
	return r.solveInMemory(ctx, r.result.Graph)
}

func (r *run) load(ctx context.Context, src graph.Source) (err error) {
	r.Phase("loading", "edges")
	r.result.Graph, err = graph.Collect(ctx, src, r.Options)
	return err
}

func (r *run) solveInMemory(ctx context.Context, g *graph.Graph) (err error) {
	opts := r.optionsBeside(graph.Bytes(g.Order(), g.Size()))
	if g.Size() > 1<<20 {
		debug.FreeOSMemory() // what loading left behind, which would count against the limit
	}
	r.Phase("decomposing", "vertices")
	start := time.Now()
	if r.Algorithm.InMemory != nil {
		r.result.Partition, err = r.Algorithm.InMemory(ctx, g, opts)
	} else {
		r.result.Components, err = r.Algorithm.OnTheFly.Decompose(ctx, g, opts)
		r.result.States, r.result.Transitions = int64(g.Order()), g.Size()
		r.result.Partition = graph.NewPartition(r.result.Representative)
	}
	r.result.Elapsed = time.Since(start)
	if err != nil {
		return err
	}
	r.result.SetSizes(r.result.Partition.Sizes)
	return r.countCyclic(ctx)
}

// optionsBeside returns the options for work that shares the memory limit with so many bytes.
func (r *run) optionsBeside(held int64) explore.Options {
	opts := r.Options
	if opts.Memory > 0 {
		opts.Memory = max(opts.Memory-held, 1)
	}
	return opts
}
