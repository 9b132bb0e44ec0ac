package compare

// This file is "lasso compare --update". Its runs all take place in this process.

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/offline/incremental"
)

// An UpdatePlan compares updating components with recomputing them.
type UpdatePlan struct {
	Graph     string
	Changes   []string // one file a batch; each is read once for every run
	Read      graph.ReadOptions
	Baselines []decompose.Algorithm // in-memory algorithms to recompute with
	Repeats   int
	Timeout   time.Duration // of one run; 0 for none
	Options   explore.Options
}

// An UpdateRow is one way to apply all the batches.
type UpdateRow struct {
	Method    incremental.Method `json:"method"`
	Algorithm string             `json:"algorithm,omitempty"` // if it always recomputes

	// Seconds is all the work of all batches but reading their files, in the run
	// with the median time. EditSeconds is the part spent on changing the edges.
	Seconds     float64 `json:"seconds"`
	EditSeconds float64 `json:"edit_seconds"`
	Ratio       float64 `json:"ratio"`      // Seconds over that of Inc-SCC
	Recomputed  int     `json:"recomputed"` // batches
	SCCs        int     `json:"sccs"`       // after the last batch
	Digest      string  `json:"digest"`     // of the partitions after every batch

	// MedianSeconds is the time of that run's median batch. DecomposeSeconds is the median
	// time of Algorithm alone, without editing the graph or listing merges and splits.
	MedianSeconds    float64 `json:"median_seconds"`
	DecomposeSeconds float64 `json:"decompose_seconds,omitempty"`
}

// An UpdateResult is a whole comparison. Inc-SCC's row is the first, and the default's the second.
type UpdateResult struct {
	Input    string      `json:"input"`
	Batches  int         `json:"batches"`
	Workers  int         `json:"workers"`
	Repeats  int         `json:"repeats"`
	Rows     []UpdateRow `json:"rows"`
	Equal    bool        `json:"equal"` // all runs found the same partition after every batch
	Complete bool        `json:"complete"`
}

// WriteCSV writes a header and the rows.
func (r UpdateResult) WriteCSV(w io.Writer) error {
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', 6, 64) }
	records := [][]string{{"method", "algorithm", "seconds", "edit_seconds", "ratio", "recomputed", "sccs", "digest"}}
	for _, row := range r.Rows {
		records = append(records, []string{
			string(row.Method), row.Algorithm, number(row.Seconds), number(row.EditSeconds), number(row.Ratio),
			strconv.Itoa(row.Recomputed), strconv.Itoa(row.SCCs), row.Digest,
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

// RunUpdates carries out the plan. The methods take turns, so that a machine
// whose speed drifts favours none. After an error it returns the rows so far.
func RunUpdates(ctx context.Context, plan UpdatePlan) (UpdateResult, error) {
	configs := []incremental.Config{{Method: incremental.Update}, {Method: incremental.Auto}}
	names := []string{"", ""}
	for _, baseline := range plan.Baselines {
		configs = append(configs, incremental.Config{Method: incremental.Recompute, Algorithm: baseline.InMemory})
		names = append(names, baseline.Name)
	}
	result := UpdateResult{Input: plan.Graph, Batches: len(plan.Changes), Workers: plan.Options.Threads(), Repeats: plan.Repeats, Equal: true}
	runs := make([][]UpdateRow, len(configs))
	for turn := range plan.Repeats * len(configs) {
		i := turn % len(configs)
		row, err := plan.applyAll(ctx, configs[i])
		if err != nil {
			result.Rows = medianRows(runs)
			return result, err
		}
		row.Algorithm = names[i]
		runs[i] = append(runs[i], row)
		result.Equal = result.Equal && row.Digest == runs[0][0].Digest
	}
	result.Rows, result.Complete = medianRows(runs), true
	return result, nil
}

// applyAll applies all the batches with one configuration.
func (plan UpdatePlan) applyAll(ctx context.Context, config incremental.Config) (UpdateRow, error) {
	if plan.Timeout > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, plan.Timeout)
		defer cancel()
	}
	var batches, decompositions []time.Duration
	if algorithm := config.Algorithm; algorithm != nil {
		config.Algorithm = func(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
			defer func(began time.Time) { decompositions = append(decompositions, time.Since(began)) }(time.Now())
			return algorithm(ctx, g, opts)
		}
	}
	runtime.GC() // Free the previous run's graph now, and not during the timed work.
	tracker, names, err := incremental.Load(ctx, plan.Graph, plan.Read, config, plan.Options)
	if err != nil {
		return UpdateRow{}, err
	}
	decompositions = nil // Loading is no batch.
	row := UpdateRow{Method: config.Method}
	var total, editing time.Duration
	digest := xxhash.New()
	for _, path := range plan.Changes {
		result, err := tracker.ApplyFile(ctx, path, names, graph.ReadOptions{Names: plan.Read.Names, Warner: plan.Read.Warner})
		if err != nil {
			return UpdateRow{}, err
		}
		total, editing = total+result.Elapsed, editing+result.Editing
		batches = append(batches, result.Elapsed)
		if result.Method == incremental.Recompute {
			row.Recomputed++
		}
		_, _ = digest.Write(flat.Bytes(tracker.Partition().Component)) // It cannot fail.
	}
	row.Seconds, row.EditSeconds = total.Seconds(), editing.Seconds()
	row.MedianSeconds, row.DecomposeSeconds = medianSeconds(batches), medianSeconds(decompositions)
	row.SCCs, row.Digest = tracker.Count(), fmt.Sprintf("%016x", digest.Sum64())
	return row, nil
}

func medianSeconds(times []time.Duration) float64 {
	if len(times) == 0 {
		return 0
	}
	slices.Sort(times)
	return times[len(times)/2].Seconds()
}

func medianRows(runs [][]UpdateRow) []UpdateRow {
	rows := []UpdateRow{}
	for _, samples := range runs {
		if len(samples) == 0 {
			break
		}
		slices.SortFunc(samples, func(a, b UpdateRow) int { return cmp.Compare(a.Seconds, b.Seconds) })
		rows = append(rows, samples[len(samples)/2])
		if rows[0].Seconds > 0 {
			rows[len(rows)-1].Ratio = rows[len(rows)-1].Seconds / rows[0].Seconds
		}
	}
	return rows
}
