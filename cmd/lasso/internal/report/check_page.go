package report

import (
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
	Length             string // of the counterexample, if there is one
}

// WritePage writes the verdicts and counterexamples as a self-contained HTML page.
func (c Check) WritePage(w io.Writer) error {
	page := checkPage{Verdict: c.Verdict(), Notes: c.notes(), Warnings: c.Warnings}
	var traces []*verify.Trace
	holding := 0
	for _, r := range c.Results {
		row := propertyRow{Verdict: r.Verdict, Name: r.Property.Name, States: Count(r.States), Time: Duration(r.Elapsed)}
		if r.Reduced {
			row.States += " after reduction"
		}
		switch kind := r.Property.Kind; {
		case kind != verify.LTL && kind != verify.Invariant:
			row.Name = r.Property.String()
		case row.Name != r.Property.Text:
			row.Text = r.Property.Text
		}
		switch r.Verdict {
		case verify.Holds:
			holding++
		case verify.Incomplete:
			row.Remark = r.Limit.Error()
		case verify.Violated:
			row.Length, row.Remark = traceLength(r.Trace), r.Trace.Error
			traces = append(traces, r.Trace)
		}
		page.Rows = append(page.Rows, row)
	}
	page.Data = newViewerData(c.Model, traces)
	page.Summary = fmt.Sprintf("%d of %d hold", holding, len(c.Results))
	if c.WeakFairness {
		page.Summary += ", under weak fairness"
	}
	return writePage(w, frame{Command: "check", Title: c.Defines.after(c.Model.Name()), Body: page})
}
