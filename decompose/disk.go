package decompose

// This file runs the algorithms that leave the edges on disk, and lets "auto" fall
// back on one of them.

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/offline/disk"
)

// The memory that "auto" needs beside the graph depends on how deep its search goes.
// Between these bounds, only trying tells whether it fits.
const (
	minAutoBytesPerVertex = 8
	maxAutoBytesPerVertex = 64
)

func (r *run) autoMayNotFit(src graph.Source) bool {
	loading := 2 * r.graphBytes // Sorting the edges may take as much again.
	if file, ok := src.(*graph.File); ok {
		loading = file.LoadBytes()
	}
	return loading+maxAutoBytesPerVertex*int64(src.Order()) > limit.Memory(r.search.Memory)
}

// solveWithFallback tries "auto" in memory, and keeps src open to fall back on.
func (r *run) solveWithFallback(ctx context.Context, src graph.Source) error {
	r.search.Memory = limit.Memory(r.search.Memory)
	if file, ok := src.(*graph.File); ok {
		if err := file.Spill(ctx); err != nil {
			return err
		}
	}
	if r.nameBytes+r.graphBytes+minAutoBytesPerVertex*int64(src.Order()) <= r.search.Memory {
		err := r.load(ctx, src)
		if err == nil {
			err = r.solveInMemory(ctx)
		}
		if !limit.IsOutOfMemory(err) {
			return err
		}
	}
	r.result.Graph = nil
	if err := r.useAlgorithm(fallbackOnDisk); err != nil {
		return err
	}
	if r.opts.OnFallback != nil {
		r.opts.OnFallback(r.algorithm.Name, r.search.Memory)
	}
	return r.solveOnDisk(ctx, src)
}

func (r *run) solveOnDisk(ctx context.Context, src graph.Source) error {
	// The first scratch file may come hours into the run, too late to learn of a bad folder.
	probe, err := atomicfile.NewScratch(r.opts.TempDir)
	if err != nil {
		return err
	}
	probe.Close()
	debug.FreeOSMemory() // Garbage from reading would stay resident beside the algorithm's data.

	r.phase("scanning", "edges")
	start, recorder := time.Now(), newSelfLoopRecorder(src)
	found, err := r.algorithm.OnDisk(ctx, recorder, disk.Options{Options: r.searchBeside(r.nameBytes), TempDir: r.opts.TempDir})
	r.result.Elapsed, r.result.Disk = time.Since(start), &found
	if limit.IsOutOfMemory(err) && r.nameBytes > 0 {
		return fmt.Errorf("%w; their names take another %s", err, limit.Bytes(r.nameBytes))
	} else if err != nil {
		return err
	}
	r.source, r.selfLoops = src, recorder.selfLoops
	r.result.setPartition(found.Partition)
	r.countCyclic()
	return nil
}
