package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/algorithms"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/decompose"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/digest"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/ufscc"
)

// sccGraphFlags are the flags of "lasso scc" for stored graphs.
type sccGraphFlags struct {
	input    graphFlags
	condense string
	digest   digestFlag
}

func (f *sccGraphFlags) registerGraphFlags(cmd *cobra.Command) {
	f.input.register(cmd)
	f.input.allowModel(cmd)
	addFormatFlag(cmd, &f.input.read.Format, "format", "the same as --input-format `FORMAT`")
	cmd.Flags().StringVar(&f.condense, "condense", "", "write the DAG of components to `FILE`, in the format of its extension")
	cmd.Flags().BoolVar(&f.digest.wanted, "digest", false, "add a fingerprint of the partition, the same for every algorithm")
}

// sccGraph decomposes a graph file, or the dumped state space of a model.
func (a *app) sccGraph(ctx context.Context, path string, algorithm algorithms.Algorithm, f *sccFlags, opts explore.Options) error {
	job := decompose.Job{
		Algorithm: algorithm, Read: f.input.options(a), Options: opts,
		Labels: f.labels, Condense: f.condense, Acyclic: f.acyclic, WantNames: f.report.path != "", Phase: a.meter.Start,
		Note: func(text string) { a.meter.Stop(); a.note("%s", text) },
	}
	job.Read.TempDir = f.tmp
	if !f.input.isModel(path) {
		result, err := decompose.File(ctx, path, job)
		return a.printSCC(ctx, result, f, err)
	}
	m, err := a.loadModel(ctx, path, f.defines)
	if err != nil {
		return err
	}
	result, err := decompose.Model(ctx, m, job)
	if err == nil {
		a.showCycle(ctx, ufscc.Algorithm{}, m, &result, f, opts)
	}
	a.warnOfModel(m)
	return a.printSCC(ctx, result, f, a.traceError(ctx, m, opts, err))
}

// A digestFlag is --digest. It keeps its own cost out of the figures.
type digestFlag struct {
	wanted    bool
	partition digest.Partition
	began     time.Time // when the first state came, and so the search was over
	peakBytes int64     // at that time
}

// watch has the search report its partition, if a digest is wanted.
func (d *digestFlag) watch(opts *explore.Options) {
	if !d.wanted {
		return
	}
	opts.Assign = func(s explore.State, component uint32) {
		if d.began.IsZero() {
			d.began, d.peakBytes = time.Now(), report.PeakMemory()
		}
		d.partition.Add(s, component)
	}
}

// searchTime returns the time since start, less what the digest took.
func (d *digestFlag) searchTime(start time.Time) time.Duration {
	if d.began.IsZero() {
		return time.Since(start)
	}
	return d.began.Sub(start)
}

func (d *digestFlag) annotate(result *report.SCC) {
	if d.wanted && result.Complete {
		text := d.partition.String()
		result.Extra = append(result.Extra, report.Extra{Key: "digest", Value: text, Field: report.Field{Name: "digest", Value: text}})
		result.PeakBytes = d.peakBytes
	}
}
