package report

import (
	"fmt"
	"slices"
	"time"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/compare"
)

// Comparison writes a table for each input, and whether the algorithms agree.
func (p *Printer) Comparison(r compare.Result) {
	finished := 0
	for _, rows := range r.ByInput() {
		p.Printf("%s", p.Paint(Bold, rows[0].Input))
		if i := slices.IndexFunc(rows, compare.Row.Finished); i >= 0 {
			vertices, edges := SCC{Model: rows[i].Model}.nouns()
			p.Printf(": %s %s, %s %s", Count(rows[i].Vertices), vertices, Count(rows[i].Edges), edges)
		}
		p.Printf("\n")
		var cells [][]string
		for _, row := range rows {
			cells = append(cells, p.comparisonRow(row))
			if row.Finished() {
				finished++
			}
		}
		p.Table("lrrrrrrl", []string{"algorithm", "workers", "time", "speed-up", "peak memory", "SCCs", "largest", ""}, cells)
		p.Printf("\n")
	}
	switch {
	case !r.Equal:
		p.Printf("%s the partitions are not all equal\n", p.Paint(Bad, "DIFFERENT:"))
	case !r.Complete:
		p.Printf("%s %d of %s finished, and no two partitions differ\n", p.Paint(Warn, "INCOMPLETE:"), finished, Plural(len(r.Rows), "row"))
	default:
		p.Printf("%s all partitions are equal; speed-ups are over %s\n", p.Paint(Good, "EQUAL:"), r.Baseline)
	}
}

func (p *Printer) comparisonRow(row compare.Row) []string {
	if !row.Finished() {
		return []string{row.Algorithm, Count(row.Workers), "-", "-", "-", "-", "-", p.Paint(Warn, row.Reason)}
	}
	speedup, remark := "-", ""
	if row.Speedup > 0 {
		speedup = fmt.Sprintf("%.2f", row.Speedup)
	}
	if row.Status == compare.Differs {
		remark = p.Paint(Bad, "another partition")
	} else if row.Scans > 0 {
		remark = Plural(row.Scans, "scan") + ", " + Plural(row.Blocks, "block")
	}
	elapsed := time.Duration(row.Seconds * float64(time.Second))
	return []string{
		row.Algorithm, Count(row.Workers), Duration(elapsed), speedup, Bytes(row.PeakBytes), Count(row.SCCs), Count(row.Largest), remark,
	}
}
