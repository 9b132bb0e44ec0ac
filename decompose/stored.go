package decompose

// This file decomposes a graph whose edges can be listed: a file, a graph in memory or
// a dump. The algorithms on disk, and the fallback to them, are in disk.go.

import (
	"context"
	"io"
	"runtime/debug"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
)

func (r *run) decomposeFile(ctx context.Context) error {
	r.phase("reading", "edges")
	r.in.read.OnDisk = r.in.read.OnDisk || r.algorithm.OnDisk != nil
	file, err := graph.Open(ctx, r.in.path, r.in.read, r.search)
	if err != nil {
		return err
	}
	defer file.Close()

	// A text file holds its names anyway. Those of a binary file take memory only once
	// they are read. A list of cycles is small, and is not held to the memory limit.
	needed := file.Format() != graph.Binary || r.opts.Labels != "" || r.opts.KeepGraph
	listed := r.opts.ListCycles && isListable(int64(file.Order()), file.Size())
	if needed || listed || r.opts.FindCycle {
		if r.result.Names, err = file.Names(); err != nil {
			return err
		}
		if needed || !listed {
			r.nameBytes = r.result.Names.Bytes()
		}
	}
	return r.decomposeStored(ctx, file)
}

// decomposeStored decomposes a file or a graph in memory, and adds what was asked for.
func (r *run) decomposeStored(ctx context.Context, src graph.Source) error {
	if err := r.solve(ctx, src); err != nil {
		return err
	}
	if r.assign != nil {
		state := make(explore.State, 1)
		for v, component := range r.result.Partition.Component {
			state[0] = uint32(v)
			r.assign(state, component)
		}
	}
	if err := r.findStoredCycles(ctx); err != nil {
		return err
	}
	return r.writeOutputs(ctx, func(w io.Writer) error {
		return graph.WriteLabels(w, r.result.Names, r.result.Partition.Component)
	})
}

// solve runs the algorithm, and gives the result its partition and its counts.
func (r *run) solve(ctx context.Context, src graph.Source) error {
	r.result.States, r.result.Transitions = int64(src.Order()), src.Size()
	if r.in.stored == nil {
		r.graphBytes = graph.Bytes(src.Order(), src.Size())
	}
	switch {
	case r.algorithm.OnDisk != nil:
		return r.solveOnDisk(ctx, src)
	case r.algorithm.Name == DefaultForGraphs && r.autoMayNotFit(src):
		return r.solveWithFallback(ctx, src)
	}
	if err := r.load(ctx, src); err != nil {
		return err
	}
	if file, ok := src.(interface{ Close() }); ok {
		file.Close() // frees its copy of the edges
	}
	return r.solveInMemory(ctx)
}

func (r *run) load(ctx context.Context, src graph.Source) (err error) {
	if r.result.Graph = r.in.stored; r.result.Graph == nil {
		r.phase("loading", "edges")
		r.result.Graph, err = graph.Collect(ctx, src, r.search)
	}
	return err
}

func (r *run) solveInMemory(ctx context.Context) (err error) {
	g, opts := r.result.Graph, r.searchBeside(r.graphBytes)
	if r.in.stored == nil && g.Size() > 1<<20 {
		debug.FreeOSMemory() // Garbage from loading would stay resident beside the algorithm's data.
	}
	r.phase("decomposing", "vertices")
	var p graph.Partition
	start := time.Now()
	if r.algorithm.InMemory != nil {
		p, err = r.algorithm.InMemory(ctx, g, opts)
	} else {
		r.result.Components, err = r.algorithm.OnTheFly.Decompose(ctx, g, opts)
		r.result.States, r.result.Transitions = int64(g.Order()), g.Size()
		p, r.result.Representative = graph.NewPartition(r.result.Representative), nil
	}
	r.result.Elapsed = time.Since(start)
	if err != nil {
		return err
	}
	r.result.setPartition(p)
	if r.selfLoops, err = singletonSelfLoops(ctx, g, p, r.search.Threads()); err != nil {
		return err
	}
	r.countCyclic()
	return nil
}

// searchBeside returns the options for work that shares the memory limit with held bytes.
func (r *run) searchBeside(held int64) explore.Options {
	opts := r.search
	opts.Memory = limit.MemoryBeside(opts.Memory, held)
	return opts
}
