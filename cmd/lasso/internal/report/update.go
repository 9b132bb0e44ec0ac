package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/compare"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline/incremental"
)

// The algorithms that can handle a batch.
const (
	ranIncSCC = "inc-scc"        // the paper's
	ranRepair = "inc-scc-repair" // the variant of it that [incremental.Auto] updates with
	ranAuto   = "auto"           // a fresh decomposition
)

// An Update is the graph after one batch of "lasso update", and the JSON for it.
// Batch 0 is the graph as it was loaded.
type Update struct {
	Batch       int                `json:"batch"`
	File        string             `json:"file,omitempty"`
	Algorithm   string             `json:"algorithm"`     // inc-scc for every update, by the paper's method or not
	Ran         string             `json:"ran,omitempty"` // the algorithm that handled the batch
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

	elapsed time.Duration
}

// A namedRegrouping is a merge or a split in the input's own names.
type namedRegrouping struct {
	Component string   `json:"component"`
	Size      int      `json:"size"`
	Count     int      `json:"count"` // of parts, listed or not
	Parts     []string `json:"parts"`
}

// A Batch is a change file that was applied.
type Batch struct {
	incremental.Result
	File     string
	Asked    incremental.Method // the tracker's method; Result has the one that it chose
	Verified bool
}

// NewUpdate describes t for a batch that is not complete. If t is nil, loading was cut short.
func NewUpdate(batch, workers int, t *incremental.Tracker) Update {
	u := Update{Algorithm: ranIncSCC, Workers: workers, Merged: []namedRegrouping{}, Split: []namedRegrouping{}}
	if t != nil {
		u.Batch, u.Vertices, u.Edges, u.SCCs, u.Largest = batch, t.Order(), t.Size(), t.Count(), t.Largest()
	}
	return u
}

// Completed returns u with the outcome of its batch. It lists the show largest merges and
// splits, with as many parts of each, or all if show is negative.
func (u Update) Completed(b Batch, names *graph.Names, show int) Update {
	switch {
	case b.Method == incremental.Update && b.Asked == incremental.Update:
		u.Ran = ranIncSCC
	case b.Method == incremental.Update:
		u.Ran = ranRepair
	case b.Method == incremental.Recompute:
		u.Algorithm, u.Ran = ranAuto, ranAuto
	default: // batch 0
		u.Algorithm = ranAuto
	}
	u.File, u.Method, u.Reason, u.Inserted, u.Deleted = b.File, b.Method, b.Reason, b.Inserted, b.Deleted
	u.Merges, u.Merged = len(b.Merged), largestRegroupings(b.Merged, names, show)
	u.Splits, u.Split = len(b.Split), largestRegroupings(b.Split, names, show)
	u.elapsed, u.Seconds, u.EditSeconds = b.Elapsed, b.Elapsed.Seconds(), b.Editing.Seconds()
	u.Verified, u.Complete = b.Verified, true
	return u
}

func largestRegroupings(all []incremental.Regrouping, names *graph.Names, show int) []namedRegrouping {
	if show < 0 {
		show = math.MaxInt
	}
	slices.SortStableFunc(all, func(a, b incremental.Regrouping) int { return cmp.Compare(b.Size, a.Size) })
	named := make([]namedRegrouping, min(len(all), show))
	for i, g := range all[:len(named)] {
		named[i] = namedRegrouping{Component: names.Name(g.Root), Size: g.Size, Count: len(g.Parts)}
		for _, part := range g.Parts[:min(len(g.Parts), show)] {
			named[i].Parts = append(named[i].Parts, names.Name(part))
		}
	}
	return named
}

// Update writes a completed batch: how it was handled, the graph's counts, and its
// merges and splits. For batch 0 it writes only the counts.
func (p *Printer) Update(u Update) {
	counts := fmt.Sprintf("%s, %s, %s, largest %s", vertexCount(u.Vertices), Plural(u.Edges, "edge"), Plural(u.SCCs, "SCC"), Count(u.Largest))
	if u.Batch == 0 {
		p.Printf("%s: %s\n", p.Paint(Bold, u.File), counts)
		return
	}
	how := "updated in " + Duration(u.elapsed)
	if u.Method == incremental.Recompute {
		how = "recomputed in " + Duration(u.elapsed)
	}
	if u.Reason != "" {
		how += " (" + u.Reason + ")"
	} else if u.Ran == ranRepair {
		how += " (" + ranRepair + ")"
	}
	if u.Verified {
		how += ", " + p.Paint(Good, "verified")
	}
	p.Printf("%s: +%s -%s, %s\n  %s\n", p.Paint(Bold, u.File), Count(u.Inserted), Count(u.Deleted), how, counts)
	p.regroupings("merge", "merged", "from", u.Merged, u.Merges)
	p.regroupings("split", "split ", "into", u.Split, u.Splits)
}

func (p *Printer) regroupings(noun, verb, preposition string, shown []namedRegrouping, total int) {
	for _, g := range shown {
		parts := strings.Join(g.Parts, ", ")
		if rest := g.Count - len(g.Parts); rest > 0 {
			parts += " and " + Count(rest) + " more"
		}
		p.Printf("  %s %s (%s) %s %s\n", verb, g.Component, vertexCount(g.Size), preposition, parts)
	}
	if total > len(shown) {
		p.Printf("  %s in all\n", Plural(total, noun))
	}
}

func vertexCount(n int) string {
	if n == 1 {
		return "1 vertex"
	}
	return Count(n) + " vertices"
}

// UpdateComparison writes the table of "lasso compare --update".
func (p *Printer) UpdateComparison(result compare.UpdateResult) {
	duration := func(seconds float64) string { return Duration(time.Duration(seconds * float64(time.Second))) }
	perBatch := func(seconds float64) string { return duration(seconds / float64(result.Batches)) }
	titles := map[incremental.Method]string{incremental.Update: "update (Inc-SCC)", incremental.Auto: "default", incremental.Recompute: "recompute with "}
	var rows [][]string
	for _, row := range result.Rows {
		rows = append(rows, []string{
			titles[row.Method] + row.Algorithm, duration(row.MedianSeconds), perBatch(row.Seconds), perBatch(row.EditSeconds),
			fmt.Sprintf("%.3g", row.Ratio), fmt.Sprintf("%d of %d", row.Recomputed, result.Batches), Count(row.SCCs),
		})
	}
	p.Printf("%s, %s\n", p.Paint(Bold, result.Input), Plural(result.Workers, "worker"))
	p.Table("lrrrrrr", []string{"method", "median batch", "mean batch", "of it editing", "ratio", "recomputed", "SCCs"}, rows)
	for _, row := range result.Rows {
		if row.DecomposeSeconds > 0 && result.Rows[1].MedianSeconds > 0 {
			p.Printf("Decomposing with %s alone takes %s, which is %.1f times the default's median batch.\n",
				row.Algorithm, duration(row.DecomposeSeconds), row.DecomposeSeconds/result.Rows[1].MedianSeconds)
		}
	}
	if !result.Equal {
		p.Printf("%s\n", p.Paint(Bad, "The partitions differ."))
	} else if result.Complete {
		p.Printf("%s\n", p.Paint(Good, "All found the same partition after every batch."))
	}
}
