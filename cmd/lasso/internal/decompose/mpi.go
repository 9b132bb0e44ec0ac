package decompose

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/algorithms"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// FileOverMPI is [File] for one rank of an MPI job, without a condensation. Only
// rank 0 writes.
func FileOverMPI(ctx context.Context, a cluster.Algorithm, path string, job Job) (report.SCC, error) {
	job.Phase("decomposing", "vertices")
	return overMPI(a, report.SCC{Input: path}, job.Labels, func(labels io.Writer) (explore.Components, error) {
		return a.DecomposeFile(ctx, path, job.Read, labels, job.Options)
	})
}

// RereadForCycles adds the cycles to a result of [FileOverMPI], where [File] would.
// The ranks keep no names and no edges, so the caller decomposes the file again alone.
func RereadForCycles(ctx context.Context, result *report.SCC, job Job) {
	if result.Cyclic == 0 {
		return
	}
	if !job.Acyclic && !isModest(result.States, result.Transitions) {
		result.Cycles.Unlisted = tooLarge
		return
	}
	if info, err := os.Stat(result.Input); result.Input == "-" || err != nil || !info.Mode().IsRegular() {
		result.Cycles.Unlisted = "over MPI the input is read again for that, so it must be a regular file"
		return
	}
	job.Labels, job.Options.Assign, job.Options.Workers = "", nil, 1
	job.Note = func(string) {}                                        // The result does not say which algorithm ran here.
	job.Algorithm, _ = algorithms.Lookup(algorithms.DefaultForGraphs) // The default exists.
	switch again, err := File(ctx, result.Input, job); {
	case err != nil:
		result.Cycles.Unlisted = "rank 0 could not decompose the graph alone: " + err.Error()
	case again.Cyclic != result.Cyclic || again.Transitions != result.Transitions:
		result.Cycles.Unlisted = "the file has changed"
	default:
		result.Cycles = again.Cycles
	}
}

// ModelOverMPI is [Model] for one rank of an MPI job, as [FileOverMPI] is.
func ModelOverMPI(ctx context.Context, a cluster.Algorithm, m *model.Model, job Job) (report.SCC, error) {
	job.Phase("searching", "states")
	return overMPI(a, report.SCC{Input: m.Name(), Model: true}, job.Labels, func(labels io.Writer) (explore.Components, error) {
		opts := job.Options
		if labels != nil {
			opts.Assign = func(s explore.State, component uint32) {
				fmt.Fprintf(labels, "%s\t%d\n", stateText(m, s), component) // Commit reports a failed write.
				if job.Options.Assign != nil {
					job.Options.Assign(s, component)
				}
			}
		}
		return a.Decompose(ctx, m, opts)
	})
}

func overMPI(a cluster.Algorithm, result report.SCC, labelsPath string, solve func(labels io.Writer) (explore.Components, error)) (report.SCC, error) {
	result.Algorithm = string(a.Method)
	var r run
	var labels io.Writer
	defer r.discardOutputs()
	if r.Labels = labelsPath; labelsPath != "" && a.World.Rank() == 0 {
		if err := r.createOutputs(); err != nil {
			return result, err
		}
		labels = r.labels
	}
	var err, lost error
	result.Components, err = solve(labels)
	stats := a.World.Stats()
	if result.Elapsed = stats.Decomposing; result.Model {
		result.Elapsed += stats.Building
	}
	result.PeakBytes, lost = a.World.Max(report.PeakMemory())
	if err = cmp.Or(err, lost); err != nil {
		return result, err
	}
	result.Extra = describeJob(stats, result)
	if r.labels != nil {
		err = r.labels.Commit()
	}
	return result, err
}

func describeJob(stats cluster.Stats, result report.SCC) []report.Extra {
	count := func(key, name string, n int64) report.Extra {
		return report.Extra{Key: key, Value: n, Field: report.Field{Name: name, Value: report.Count(n)}}
	}
	span := func(key, name string, d time.Duration) report.Extra {
		return report.Extra{Key: key, Value: d.Seconds(), Field: report.Field{Name: name, Value: report.Duration(d)}}
	}
	all := []report.Extra{count("ranks", "ranks", int64(result.Workers))}
	if result.Model {
		all = append(all, span("explore_seconds", "time to explore", stats.Building), span("decompose_seconds", "time to decompose", stats.Decomposing))
	} else {
		all = append(all, span("read_seconds", "time to read", stats.Building))
	}
	return append(all,
		count("iterations", "iterations", stats.Iterations),
		count("gathered", "finished on rank 0", stats.Gathered),
		count("rounds", "rounds", stats.Rounds),
		report.Extra{Key: "bytes_sent", Value: stats.BytesSent, Field: report.Field{Name: "sent", Value: report.Bytes(stats.BytesSent)}},
	)
}
