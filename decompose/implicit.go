package decompose

// This file decomposes an implicit graph: on the fly, or by dumping it first.

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph/dump"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/ufscc"
)

func (r *run) decomposeOnTheFly(ctx context.Context) (err error) {
	opts := r.search
	opts.Assign = r.assign
	r.phase("searching", "states")
	start := time.Now()
	r.result.Components, err = r.algorithm.OnTheFly.Decompose(ctx, r.in.implicit, opts)
	r.result.Elapsed = cmp.Or(r.firstAssign, time.Now()).Sub(start)
	r.recordPeakMemory()
	if err != nil {
		return err
	}
	r.findImplicitCycle(ctx, r.algorithm.OnTheFly)
	if r.opts.KeepGraph && r.result.SCCs > 1 {
		r.keepGraph(ctx)
	}
	return nil
}

// keepGraph adds the edges and the partition, which a search on the fly does not keep.
// The counts are valid without them, so a failure here does not fail the run.
func (r *run) keepGraph(ctx context.Context) {
	dumped, err := Run(ctx, r.in, Options{Options: r.search, Algorithm: DefaultForGraphs, TempDir: r.opts.TempDir, OnPhase: r.opts.OnPhase})
	if err != nil {
		r.result.GraphErr = err
		return
	}
	r.result.Graph, r.result.Partition = dumped.Graph, dumped.Partition
	if dumped.Disk != nil {
		r.result.GraphErr = limit.OutOfMemory("the edges do not fit")
	}
}

// decomposeDump writes the edges to scratch files, and treats those as a stored graph.
// Its time includes the dump, so that it compares with that of a search on the fly.
func (r *run) decomposeDump(ctx context.Context) error {
	g, opts := r.in.implicit, r.search
	var states stateLog
	defer states.close()
	if r.assign != nil || r.opts.Labels != "" {
		if err := states.open(r.opts.TempDir, g.Words()); err != nil {
			return err
		}
		opts.Assign = states.add
	}

	r.phase("dumping", "states")
	start := time.Now()
	space, err := dump.Explore(ctx, g, dump.Options{TempDir: r.opts.TempDir}, opts)
	dumping := max(cmp.Or(states.firstAdd, time.Now()).Sub(start), 1) // A coarse clock must not make it 0.
	if r.result.Elapsed = dumping; err != nil {
		return err
	}
	defer space.Close()
	start = time.Now()
	err = r.solve(ctx, space)
	r.result.Deadlocks, r.result.Dumping, r.result.Elapsed = space.Counts().Deadlocks, dumping, dumping+time.Since(start)
	if err == nil && r.assign != nil {
		err = states.replay(ctx, r.result.Partition.Component, r.assign)
	}
	if err != nil {
		return err
	}
	err = r.writeOutputs(ctx, func(w io.Writer) error {
		lines := bufio.NewWriter(w)
		return cmp.Or(states.replay(ctx, r.result.Partition.Component, labelWriter(lines, g)), lines.Flush())
	})
	if err == nil {
		r.findImplicitCycle(ctx, ufscc.Algorithm{})
	}
	return err
}

// labelWriter returns a function that writes one state's line of the labels. It drops
// errors, so w must keep its first one for later.
func labelWriter(w io.Writer, g explore.Graph) func(explore.State, uint32) {
	text := func(s explore.State) string { return strings.Trim(fmt.Sprint(s), "[]") }
	if named, ok := g.(interface{ StateText(explore.State) string }); ok {
		text = named.StateText
	}
	return func(s explore.State, component uint32) { fmt.Fprintf(w, "%s\t%d\n", text(s), component) }
}
