package main

// This file words a [decompose.Result] as the report of "lasso scc".

import (
	"fmt"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/offline/disk"
)

// sccReport describes the decomposition of the graph file at path, or of m if that is not nil.
func sccReport(path string, m *model.Model, result decompose.Result) report.SCC {
	r := report.SCC{
		Input: path, Model: m != nil, Algorithm: result.Algorithm, Components: result.Components,
		Elapsed: result.Elapsed, PeakBytes: result.PeakMemory, Graph: result.Graph, Partition: result.Partition,
		Cycles: cyclesOf(m, result), Extra: extraFigures(m != nil, result),
	}
	if m != nil {
		r.Input, r.Defines, r.MayEnd = m.Name(), report.DefinesOf(m.Options()), m.Language() == model.Promela
	}
	if result.Names != nil {
		r.VertexName = result.Names.Name
	}
	return r
}

func cyclesOf(m *model.Model, result decompose.Result) (cycles report.Cycles) {
	namesOf := func(vertices []uint32) []string {
		names := make([]string, len(vertices))
		for i, v := range vertices {
			names[i] = result.Names.Name(v)
		}
		return names
	}
	for _, c := range result.CyclicComponents {
		cycles.Largest = append(cycles.Largest, report.CyclicComponent{
			Component: c.Component, Size: len(c.Members), Members: namesOf(c.Members), Cycle: namesOf(c.Cycle), Shortest: c.Shortest,
		})
	}
	if result.ListErr != nil {
		cycles.Unlisted = result.ListErr.Error()
	}
	for _, s := range result.Cycle {
		if m != nil {
			cycles.Example = append(cycles.Example, m.StateText(s))
		} else {
			cycles.Example = append(cycles.Example, result.Names.Name(s[0]))
		}
	}
	return cycles
}

// extraFigures returns the figures that only some ways of decomposing have.
func extraFigures(isModel bool, result decompose.Result) (figures []report.Figure) {
	add := func(more ...report.Figure) { figures = append(figures, more...) }
	if cost := result.Disk; cost != nil {
		blocks := fmt.Sprintf("%s (%s read or written)", report.Count(cost.Blocks), report.Bytes(cost.Blocks*disk.BlockSize))
		add(report.CountFigure("scans", "scans", cost.Scans), report.NewFigure("blocks", cost.Blocks, "blocks", blocks))
	}
	if result.Dumping > 0 {
		add(report.TimeFigure("dump_seconds", "time to dump", result.Dumping))
	}
	if n := result.Isolated; n > 0 {
		text := report.Plural(n, "component") + " without an edge, which an edge list cannot name; .lgr and .mtx can"
		add(report.NewFigure("left_out", n, "left out", text))
	}
	if job := result.Cluster; job != nil {
		add(report.CountFigure("ranks", "ranks", int64(result.Workers)))
		if isModel {
			add(report.TimeFigure("explore_seconds", "time to explore", job.Building),
				report.TimeFigure("decompose_seconds", "time to decompose", job.Decomposing))
		} else {
			add(report.TimeFigure("read_seconds", "time to read", job.Building))
		}
		add(report.CountFigure("iterations", "iterations", job.Iterations),
			report.CountFigure("gathered", "finished on rank 0", job.Gathered),
			report.CountFigure("rounds", "rounds", job.Rounds),
			report.NewFigure("bytes_sent", job.BytesSent, "sent", report.Bytes(job.BytesSent)))
	}
	return figures
}
