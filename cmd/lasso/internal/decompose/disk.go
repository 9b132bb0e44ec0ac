package decompose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/algorithms"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/offline/disk"
)

// What auto needs for each vertex beside the graph depends on how deep its search goes.
const (
	autoLeastBytes = 8
	autoMostBytes  = 64
)

// mayNotFit reports whether auto could run out of memory on src.
func (r *run) mayNotFit(src stored) bool {
	load := 2 * graph.Bytes(src.Order(), src.Size()) // sorting may take as much again
	if file, ok := src.(*graph.File); ok {
		load = file.LoadBytes()
	}
	return load+autoMostBytes*int64(src.Order()) > r.memoryLimit()
}

func (r *run) memoryLimit() int64 { return cmp.Or(r.Options.Memory, limit.Available()) }

// solveWherePossible tries auto in memory, keeping src to fall back on.
func (r *run) solveWherePossible(ctx context.Context, src stored) (err error) {
	r.Options.Memory = r.memoryLimit()
	if file, ok := src.(*graph.File); ok {
		if err := file.Spill(ctx); err != nil {
			return err
		}
	}
	if r.nameBytes+graph.Bytes(src.Order(), src.Size())+autoLeastBytes*int64(src.Order()) <= r.Options.Memory {
		if err = r.load(ctx, src); err == nil {
			err = r.solveInMemory(ctx, r.result.Graph)
		}
		if !isOutOfMemory(err) {
			return err
		}
	}
	if r.Algorithm, err = algorithms.Lookup(algorithms.DefaultOnDisk); err != nil {
		return err
	}
	r.result.Graph, r.result.Algorithm, r.result.Workers = nil, r.Algorithm.Name, 1
	r.Note(fmt.Sprintf("the graph does not fit in %s, so its edges stay on disk and %s runs in place of auto",
		limit.Bytes(r.Options.Memory), r.Algorithm.Name))
	return r.solveOnDisk(ctx, src)
}

func (r *run) solveOnDisk(ctx context.Context, src stored) error {
	// The first scratch file may come hours into the run, too late to learn of a bad folder.
	probe, err := atomicfile.NewScratch(r.Read.TempDir)
	if err != nil {
		return err
	}
	probe.Close()
	debug.FreeOSMemory() // what reading left behind

	r.Phase("scanning", "edges")
	start, watched := time.Now(), watchSource(src)
	found, err := r.Algorithm.OnDisk(ctx, watched, disk.Options{Options: r.optionsBeside(r.nameBytes), TempDir: r.Read.TempDir})
	r.result.Elapsed = time.Since(start)
	r.result.Extra = append(r.result.Extra,
		report.Extra{Key: "scans", Value: found.Scans, Field: report.Field{Name: "scans", Value: report.Count(found.Scans)}},
		report.Extra{Key: "blocks", Value: found.Blocks, Field: report.Field{
			Name:  "blocks",
			Value: fmt.Sprintf("%s (%s read or written)", report.Count(found.Blocks), report.Bytes(found.Blocks*disk.BlockSize)),
		}},
	)
	if isOutOfMemory(err) && r.nameBytes > 0 {
		return fmt.Errorf("%w; their names take another %s", err, limit.Bytes(r.nameBytes))
	} else if err != nil {
		return err
	}
	r.onDisk, r.loops, r.result.Partition = src, watched.loops, found.Partition
	r.result.SetSizes(found.Partition.Sizes)
	return r.countCyclic(ctx)
}

func isOutOfMemory(err error) bool {
	cause, ok := errors.AsType[*explore.LimitError](err)
	return ok && cause.Limit == explore.OutOfMemory
}
