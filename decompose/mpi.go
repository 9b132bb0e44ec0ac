package decompose

// This file is one rank's part of a decomposition over MPI. The ranks make the same
// calls of package cluster in the same order, or they would wait for one another forever.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/resident"
)

func (r *run) decomposeOverMPI(ctx context.Context) error {
	world := r.opts.World
	method, err := cluster.ParseMethod(r.opts.Algorithm)
	if err != nil {
		return err
	}
	if r.opts.Condense != "" {
		return errors.New("the graph of components cannot be written over MPI")
	}
	r.result.Algorithm = string(method)
	if world.Rank() == 0 {
		if err := r.createOutputs(); err != nil {
			return err
		}
	}

	a := cluster.Algorithm{World: world, Method: method}
	r.result.Components, err = r.solveOverMPI(ctx, a)
	stats := world.Stats()
	if r.result.Elapsed = stats.Decomposing; r.in.implicit != nil {
		r.result.Elapsed += stats.Building
	}
	peak, peakErr := world.Max(resident.Peak())
	r.result.PeakMemory = cmp.Or(r.result.PeakMemory, peak)
	if err = cmp.Or(err, peakErr); err != nil {
		return err
	}
	r.result.Cluster = &stats
	if r.labels != nil {
		if err := r.labels.Commit(); err != nil {
			return err
		}
	}

	if r.in.implicit != nil {
		r.findImplicitCycle(ctx, a)
	} else if r.opts.ListCycles && r.result.Cyclic > 0 && world.Rank() == 0 {
		r.result.ListErr = r.findCyclesAlone(ctx)
	}
	return nil
}

func (r *run) solveOverMPI(ctx context.Context, a cluster.Algorithm) (explore.Components, error) {
	opts := r.search
	opts.Assign = r.assign
	g := r.in.implicit
	if g != nil {
		r.phase("searching", "states")
	} else {
		r.phase("decomposing", "vertices")
		g = r.in.stored
	}
	if r.in.isFile {
		var labels io.Writer // A nil *atomicfile.File would not be a nil writer.
		if r.labels != nil {
			labels = r.labels
		}
		return a.DecomposeFile(ctx, r.in.path, r.in.read, labels, opts)
	}
	if r.labels != nil {
		writeLabel := labelWriter(r.labels, g)
		opts.Assign = func(s explore.State, component uint32) {
			writeLabel(s, component)
			if r.assign != nil {
				r.assign(s, component)
			}
		}
	}
	return a.Decompose(ctx, g, opts)
}

// findCyclesAlone decomposes a stored graph again on this rank, because the ranks keep
// neither names nor edges. It returns why there is no list of cyclic components.
func (r *run) findCyclesAlone(ctx context.Context) error {
	if !r.opts.FindCycle && !isListable(r.result.States, r.result.Transitions) {
		return errTooLargeToList
	}
	if path := r.in.path; r.in.isFile {
		if info, err := os.Stat(path); path == "-" || err != nil || !info.Mode().IsRegular() {
			return errors.New("over MPI the input is read again for that, so it must be a regular file")
		}
	}
	opts := Options{Options: r.search, TempDir: r.opts.TempDir, ListCycles: true, FindCycle: r.opts.FindCycle, OnPhase: r.opts.OnPhase}
	opts.Workers = 1 // A rank has one core.
	again, err := Run(ctx, r.in, opts)
	if err != nil {
		return fmt.Errorf("rank 0 could not decompose the graph alone: %w", err)
	}
	if again.Cyclic != r.result.Cyclic || again.Transitions != r.result.Transitions {
		return errors.New("the file has changed")
	}
	r.result.Names, r.result.CyclicComponents, r.result.Cycle = again.Names, again.CyclicComponents, again.Cycle
	return again.ListErr
}
