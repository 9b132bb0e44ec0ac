package compare

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
)

// A Result is a whole comparison.
type Result struct {
	Baseline string `json:"baseline"`
	Repeats  int    `json:"repeats"`
	Rows     []Row  `json:"rows"`     // by input; the baseline comes first in each
	Equal    bool   `json:"equal"`    // no two runs on one input found different partitions
	Complete bool   `json:"complete"` // every run finished
}

// ByInput returns the rows of each input.
func (r Result) ByInput() [][]Row {
	var groups [][]Row
	for i, row := range r.Rows {
		if i == 0 || row.Input != r.Rows[i-1].Input {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], row)
	}
	return groups
}

// A Status says how the runs of a row ended.
type Status string

// The statuses.
const (
	OK         Status = "ok"
	Differs    Status = "differs"    // finished, with another partition than the first run to finish
	Incomplete Status = "incomplete" // stopped at a limit
	Failed     Status = "failed"     // crashed or was killed
)

// A Row is one algorithm on one input with one number of workers. For a model,
// vertices are states and edges are transitions.
type Row struct {
	Input     string    `json:"input"`
	Model     bool      `json:"-"`
	Algorithm string    `json:"algorithm"`
	Workers   int       `json:"workers"`
	Status    Status    `json:"status"`
	Reason    string    `json:"reason,omitempty"` // why it did not finish
	Seconds   float64   `json:"seconds"`          // the median of Samples
	Samples   []float64 `json:"samples,omitempty"`
	Speedup   float64   `json:"speedup,omitempty"` // 0 unless this row and the baseline finished
	PeakBytes int64     `json:"peak_bytes"`
	Vertices  int64     `json:"vertices"`
	Edges     int64     `json:"edges"`
	SCCs      int64     `json:"sccs"`
	Largest   int64     `json:"largest"`
	Scans     int64     `json:"scans,omitempty"`
	Blocks    int64     `json:"blocks,omitempty"`
	Digest    string    `json:"digest,omitempty"`
}

// Finished reports whether the row's runs all found a partition.
func (r Row) Finished() bool { return r.Status == OK || r.Status == Differs }

// WriteCSV writes a header and the rows. A figure that a row lacks is left empty.
func (r Result) WriteCSV(w io.Writer) error {
	records := [][]string{strings.Fields(
		"input algorithm workers status seconds speedup peak_bytes vertices edges sccs largest scans blocks digest reason")}
	for _, row := range r.Rows {
		count := func(n int64, known bool) string { return figure(float64(n), 0, known) }
		done := row.Finished()
		records = append(records, []string{
			escapeFormula(row.Input), row.Algorithm, strconv.Itoa(row.Workers), string(row.Status),
			figure(row.Seconds, 6, done), figure(row.Speedup, 3, row.Speedup > 0), count(row.PeakBytes, row.PeakBytes > 0),
			count(row.Vertices, done), count(row.Edges, done), count(row.SCCs, done), count(row.Largest, done),
			count(row.Scans, row.Scans > 0), count(row.Blocks, row.Scans > 0), row.Digest, escapeFormula(row.Reason),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

func figure(x float64, decimals int, known bool) string {
	if !known {
		return ""
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// escapeFormula keeps a spreadsheet from running text as a formula.
func escapeFormula(text string) string {
	if len(text) > 1 && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return "'" + text
	}
	return text
}
