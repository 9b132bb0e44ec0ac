package report

import (
	"cmp"
	"fmt"
	"io"

	"github.com/lasso-mc/lasso/verify"
)

type checkPage struct {
	Verdict  verify.Verdict
	Summary  string
	Rows     []propertyRow
	Notes    []string
	Warnings []string
	Data     viewerData
}

type propertyRow struct {
	Verdict            verify.Verdict
	Name, Text, Remark string
	States, Time       string
	Length             string // of the trace, if there is one
	Trace              int    // its index in the viewer
}

// WritePage writes the verdicts and traces as a self-contained HTML page.
func (c Check) WritePage(w io.Writer) error {
	runs, indexes := sharedRuns(c.Results)
	page := checkPage{Verdict: c.Verdict(), Notes: c.notes(), Warnings: c.Warnings, Data: newViewerData(c.Model, runs)}
	holding := 0
	for i, r := range c.Results {
		row := propertyRow{Verdict: r.Verdict, Name: r.Property.Name, States: Count(r.States), Time: Duration(r.Elapsed), Trace: indexes[i]}
		if r.Reduced {
			row.States += " after reduction"
		}
		switch kind := r.Property.Kind; {
		case kind == verify.Possible || kind == verify.Reachable:
			row.Text = verify.Property{Kind: kind, Text: r.Property.Text}.String()
		case kind != verify.LTL && kind != verify.Invariant:
			row.Name = r.Property.String()
		case row.Name != r.Property.Text:
			row.Text = r.Property.Text
		}
		if r.Trace != nil {
			row.Length, row.Remark = traceLength(r.Trace), r.Trace.Error
		}
		switch {
		case r.Verdict == verify.Holds:
			holding++
		case r.Verdict == verify.Incomplete:
			row.Remark = r.Limit.Error()
		case r.Trace == nil:
			row.Remark = neverReached
		}
		row.Remark = cmp.Or(row.Remark, c.fairness(r))
		page.Rows = append(page.Rows, row)
	}
	page.Summary = fmt.Sprintf("%d of %d hold", holding, len(c.Results))
	return writePage(w, frame{Command: "check", Title: c.Defines.after(c.Model.Name()), Body: page})
}
