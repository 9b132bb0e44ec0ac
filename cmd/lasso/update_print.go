package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/offline/incremental"
)

// A batchOutcome is a batch that was applied.
type batchOutcome struct {
	incremental.Result
	file     string
	verified bool
}

// An updateLine is the JSON of one batch.
type updateLine struct {
	Batch       int                `json:"batch"`
	File        string             `json:"file,omitempty"`
	Algorithm   string             `json:"algorithm"`
	Method      incremental.Method `json:"method,omitempty"`
	Reason      string             `json:"reason,omitempty"`
	Workers     int                `json:"workers"`
	Vertices    int                `json:"vertices"`
	Edges       int64              `json:"edges"`
	SCCs        int                `json:"sccs"`
	Largest     int                `json:"largest"`
	Inserted    int                `json:"inserted"`
	Deleted     int                `json:"deleted"`
	Merges      int                `json:"merges"`
	Splits      int                `json:"splits"`
	Merged      []namedRegrouping  `json:"merged"`
	Split       []namedRegrouping  `json:"split"`
	Seconds     float64            `json:"seconds"`
	EditSeconds float64            `json:"edit_seconds"`
	Verified    bool               `json:"verified"`
	Complete    bool               `json:"complete"`
}

// A namedRegrouping is a merge or a split in the input's own names.
type namedRegrouping struct {
	Component string   `json:"component"`
	Size      int      `json:"size"`
	Count     int      `json:"count"` // of parts, listed or not
	Parts     []string `json:"parts"`
}

// line describes the tracker after a batch, which is nil if it was cut short.
func (r *updateRun) line(number int, b *batchOutcome) updateLine {
	line := updateLine{Batch: number, Algorithm: "inc-scc", Workers: r.opts.Threads(), Merged: []namedRegrouping{}, Split: []namedRegrouping{}}
	if t := r.tracker; t != nil {
		line.Vertices, line.Edges, line.SCCs, line.Largest = t.Graph().Order(), t.Graph().Size(), t.Count(), t.Largest()
	} else {
		line.Batch = 0
	}
	if b == nil {
		return line
	}
	if b.Method != incremental.Update {
		line.Algorithm = "auto"
	}
	line.File, line.Method, line.Reason, line.Inserted, line.Deleted = b.file, b.Method, b.Reason, b.Inserted, b.Deleted
	line.Merges, line.Merged = len(b.Merged), r.largestOf(b.Merged)
	line.Splits, line.Split = len(b.Split), r.largestOf(b.Split)
	line.Seconds, line.EditSeconds, line.Verified, line.Complete = b.Elapsed.Seconds(), b.Editing.Seconds(), b.verified, true
	return line
}

// largestOf picks and names the regroupings that --show asks for.
func (r *updateRun) largestOf(all []incremental.Regrouping) []namedRegrouping {
	shown := func(n int) int {
		if r.flags.show < 0 {
			return n
		}
		return min(n, r.flags.show)
	}
	slices.SortStableFunc(all, func(a, b incremental.Regrouping) int { return cmp.Compare(b.Size, a.Size) })
	named := make([]namedRegrouping, shown(len(all)))
	for i, g := range all[:len(named)] {
		named[i] = namedRegrouping{Component: r.names.Name(g.Root), Size: g.Size, Count: len(g.Parts)}
		for _, part := range g.Parts[:shown(len(g.Parts))] {
			named[i].Parts = append(named[i].Parts, r.names.Name(part))
		}
	}
	return named
}

func (l updateLine) counts() string {
	return fmt.Sprintf("%s, %s, %s, largest %s", vertexCount(l.Vertices), report.Plural(l.Edges, "edge"), report.Plural(l.SCCs, "SCC"), report.Count(l.Largest))
}

func vertexCount(n int) string {
	if n == 1 {
		return "1 vertex"
	}
	return report.Count(n) + " vertices"
}

// printStart shows the graph as it was loaded. In JSON, which has a line for
// each batch, it does so only if there is none.
func (r *updateRun) printStart(path string, alone bool) {
	line := r.line(0, &batchOutcome{file: textio.Name(path), verified: alone && r.flags.verify})
	if !r.json {
		r.out.Printf("%s: %s\n", r.out.Paint(report.Bold, line.File), line.counts())
	} else if alone {
		r.printJSON(line)
	}
}

func (r *updateRun) printBatch(number int, b *batchOutcome) {
	line, p := r.line(number, b), r.out
	if r.json {
		r.printJSON(line)
		return
	}
	how := "updated in " + report.Duration(b.Elapsed)
	if b.Method == incremental.Recompute {
		how = "recomputed in " + report.Duration(b.Elapsed)
	}
	if b.Reason != "" {
		how += " (" + b.Reason + ")"
	}
	if b.verified {
		how += ", " + p.Paint(report.Good, "verified")
	}
	p.Printf("%s: +%s -%s, %s\n  %s\n", p.Paint(report.Bold, b.file), report.Count(b.Inserted), report.Count(b.Deleted), how, line.counts())
	printRegroupings(p, "merge", "merged", "from", line.Merged, line.Merges)
	printRegroupings(p, "split", "split ", "into", line.Split, line.Splits)
}

func printRegroupings(p *report.Printer, noun, verb, preposition string, shown []namedRegrouping, total int) {
	for _, g := range shown {
		parts := strings.Join(g.Parts, ", ")
		if rest := g.Count - len(g.Parts); rest > 0 {
			parts += " and " + report.Count(rest) + " more"
		}
		p.Printf("  %s %s (%s) %s %s\n", verb, g.Component, vertexCount(g.Size), preposition, parts)
	}
	if total > len(shown) {
		p.Printf("  %s in all\n", report.Plural(total, noun))
	}
}
