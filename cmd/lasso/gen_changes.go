package main

// This file is "lasso gen changes".

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/churn"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/textio"
)

// changesFlags are the flags of "lasso gen changes".
type changesFlags struct {
	*limitFlags
	input               graphFlags
	output              string
	batches, count      int64
	fraction, deletions shareValue
}

func newGenChangesCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "changes GRAPH",
		Short: "Batches of random edge changes to a graph, for 'lasso update'",
		Long: `Write batches of random edge changes for 'lasso update'. Deletions are drawn from
the edges, and insertions from all pairs of vertices. Each batch applies after
those before it. Several batches go to numbered files: day-1.txt, day-2.txt.`,
		Example: `  lasso gen changes graph.lgr --fraction 0.5% --seed 1 -o changes.txt
  lasso gen changes graph.lgr --count 1000 --deletions 100% --batches 7 -o day.txt`,
		Args: operands("GRAPH"),
	}
	f := &changesFlags{limitFlags: addLimitFlags(cmd), batches: 1, fraction: 0.01, deletions: 0.5}
	f.addTmpFlag(cmd)
	f.input.register(cmd)
	flags := cmd.Flags()
	flags.Lookup("seed").Usage = "seed the random choices with `N`"
	flags.StringVarP(&f.output, "output", "o", "", "write to `FILE`, or - for standard output")
	flags.Var(&countValue{&f.batches, 1e6}, "batches", "write `N` batches")
	flags.Var(&countValue{&f.count, math.MaxInt32}, "count", "make `N` changes a batch, in place of --fraction")
	flags.Var(&f.fraction, "fraction", "change this `SHARE` of the graph's edges a batch, such as 0.005 or 0.5%")
	flags.Var(&f.deletions, "deletions", "make this `SHARE` of the changes deletions")
	cmd.MarkFlagsMutuallyExclusive("count", "fraction")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := requireOutput(f.output); err != nil {
			return err
		}
		ctx, opts, end := a.begin(cmd, f.limitFlags)
		defer end()
		files, size, err := a.genChanges(ctx, args[0], f, opts)
		a.meter.Stop()
		if a.json && (err == nil || isLimit(err)) {
			a.printJSON(map[string]any{"files": files, "changes": size, "complete": err == nil})
		} else if err == nil && a.files.stdout == "" {
			for _, file := range files {
				a.out.Printf("%s: %s\n", file, report.Plural(size, "change"))
			}
		}
		return err
	}
	return cmd
}

// genChanges returns the files that it wrote, and the number of changes in each.
func (a *app) genChanges(ctx context.Context, path string, f *changesFlags, opts explore.Options) (files []string, size int, err error) {
	ro := f.input.options(a)
	ro.TempDir, files = f.tmp, []string{}
	a.meter.Start("loading", "edges")
	g, names, err := graph.Load(ctx, path, ro, opts)
	if err != nil {
		return files, 0, err
	}
	if size = int(f.count); size == 0 {
		size = max(1, int(math.Round(float64(f.fraction)*float64(g.Size()))))
	}
	if err := limit.NewBudget(opts.Memory).Charge(churn.Bytes(g, size)); err != nil {
		return files, size, err
	}
	generator := churn.New(g, f.seed)
	for number := range f.batches {
		file := numberedPath(f.output, number+1, f.batches)
		batch, err := generator.Next(ctx, size, float64(f.deletions))
		if err != nil {
			return files, size, err
		}
		if err := atomicfile.Write(file, func(w io.Writer) error { return churn.Write(w, batch, names) }); err != nil {
			return files, size, err
		}
		files = append(files, file)
	}
	return files, size, nil
}

// batchPaths names the file of each batch.
func batchPaths(path string, batches int64) ([]string, error) {
	if batches > 1 && isStream(path) {
		return nil, usagef("each batch needs a file of its own: give -o a name")
	}
	paths := make([]string, batches)
	for i := range batches {
		paths[i] = numberedPath(path, i+1, batches)
	}
	return paths, nil
}

// numberedPath names one of several files, so that a shell lists them in order.
func numberedPath(path string, number, total int64) string {
	if total == 1 {
		return path
	}
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	if textio.Extension(path) != strings.ToLower(filepath.Ext(path)) { // compressed
		stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	}
	return fmt.Sprintf("%s-%0*d%s", stem, len(strconv.FormatInt(total, 10)), number, path[len(stem):])
}

// A shareValue is a flag that takes a part of a whole: 0.05 or 5%.
type shareValue float64

func (v *shareValue) Type() string   { return "share" }
func (v *shareValue) String() string { return fmt.Sprintf("%g%%", 100*float64(*v)) }

func (v *shareValue) Set(text string) error {
	number, percent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(number, 64)
	if percent {
		share /= 100
	}
	if err != nil || !(0 <= share && share <= 1) {
		return errors.New("want a share from 0 to 1, or from 0% to 100%")
	}
	*v = shareValue(share)
	return nil
}
