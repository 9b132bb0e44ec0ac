package report

import (
	"bytes"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/resident"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// Check is the outcome of checking one model.
type Check struct {
	*verify.Report
	Model          *model.Model
	Defines        Defines
	Algorithm      string // that looked for accepting cycles
	WeakFairness   bool
	StrongFairness bool
	Unreduced      bool // by the user's wish
}

// checkedProperty is one result in JSON.
type checkedProperty struct {
	Property        string         `json:"property"`
	Kind            verify.Kind    `json:"kind"`
	Verdict         verify.Verdict `json:"verdict"`
	Limit           string         `json:"limit,omitempty"`
	Algorithm       string         `json:"algorithm"`
	Workers         int            `json:"workers"`
	States          int64          `json:"states"`
	Transitions     int64          `json:"transitions"`
	AutomatonStates int            `json:"automaton_states,omitempty"`
	Seconds         float64        `json:"seconds"`
	Dived           bool           `json:"dived,omitempty"`
	Reduced         bool           `json:"reduced,omitempty"`
	Reduction       string         `json:"reduction"`
	Sample          *verify.Sample `json:"sample,omitempty"`
	Trace           *verify.Trace  `json:"trace,omitempty"`
}

// MarshalJSON returns one object with the verdict and a result for each property.
func (c Check) MarshalJSON() ([]byte, error) {
	results, complete := make([]checkedProperty, len(c.Results)), true
	for i, r := range c.Results {
		results[i] = checkedProperty{
			Property: r.Property.String(), Kind: r.Property.Kind, Verdict: r.Verdict, Algorithm: c.algorithm(r), Workers: r.Workers,
			States: r.States, Transitions: r.Transitions, AutomatonStates: r.AutomatonStates, Seconds: r.Elapsed.Seconds(),
			Dived: r.Dived, Reduced: r.Reduced, Reduction: r.Reduction, Sample: r.Sample, Trace: r.Trace,
		}
		if r.Limit != nil {
			results[i].Limit, complete = r.Limit.Error(), false
		}
	}
	return marshalPlainly(struct {
		Verdict        verify.Verdict `json:"verdict"`
		Complete       bool           `json:"complete"`
		WeakFairness   bool           `json:"weak_fairness"`
		StrongFairness bool           `json:"strong_fairness"`
		ModelFairness  string         `json:"model_fairness,omitempty"`
		Defines
		Results   []checkedProperty `json:"results"`
		PeakBytes int64             `json:"peak_bytes"`
	}{c.Verdict(), complete, c.WeakFairness, c.StrongFairness, c.declaredFairness(), c.Defines, results, resident.Peak()})
}

// marshalPlainly is json.Marshal without the escapes that would garble -> and &&.
func marshalPlainly(v any) ([]byte, error) {
	var text bytes.Buffer
	p := &Printer{w: &text}
	p.JSON(v)
	return text.Bytes(), p.Err()
}

// Check writes the traces, and then the verdicts, so that a long trace
// cannot push those off the screen.
func (p *Printer) Check(c Check) {
	runs, _ := sharedRuns(c.Results)
	slices.SortStableFunc(runs, func(a, b sharedRun) int { return a.severity() - b.severity() })
	for _, run := range runs {
		p.sharedRun(run)
		p.Printf("\n")
	}
	var rows [][]string
	for _, r := range c.Results {
		rows = append(rows, p.verdictRow(r, c.fairness(r)))
	}
	if slices.ContainsFunc(rows, func(row []string) bool { return len(row[1]) > maxPropertyWidth }) {
		for _, row := range rows {
			row[1], row[2] = row[2], row[1]
		}
	}
	p.Table("lll", nil, rows)
	for _, line := range c.notes() {
		p.Printf("%s\n", p.Paint(Dim, line))
	}
}

// notes returns lines on how the large searches were reduced, and on one that was too large.
func (c Check) notes() (lines []string) {
	var reductions []string
	names := map[string][]string{}
	for _, r := range c.Results {
		if r.Reduction == verify.SmallSearch || r.Reduction == "" || c.Unreduced {
			continue
		}
		if names[r.Reduction] == nil {
			reductions = append(reductions, r.Reduction)
		}
		names[r.Reduction] = append(names[r.Reduction], Abridge(r.Property.String(), 24))
	}
	for _, reduction := range reductions {
		subject := "reduction"
		if list := names[reduction]; len(list) < len(c.Results) {
			subject += " for " + Abridge(strings.Join(list, ", "), maxPropertyWidth)
		}
		lines = append(lines, subject+": "+reduction)
	}
	return append(lines, c.largeness()...)
}

// maxPropertyWidth is the length past which properties move to the last column.
const maxPropertyWidth = 60

func (p *Printer) verdictRow(r verify.Result, fairness string) []string {
	verdict, details := p.Paint(Good, "holds"), []string{Plural(r.States, "state"), Duration(r.Elapsed)}
	switch {
	case r.Verdict == verify.Incomplete:
		verdict, details = p.Paint(Warn, "INCOMPLETE"), append(details, string(r.Limit.Limit))
	case r.Verdict == verify.Violated && r.Trace == nil:
		verdict, details = p.Paint(Bad, "VIOLATED"), append(details, neverReached)
	case r.Verdict == verify.Violated && r.Trace.Error != "":
		verdict, details = p.Paint(Bad, "VIOLATED"), append(details, "by a run-time error")
	case r.Verdict == verify.Violated:
		verdict = p.Paint(Bad, "VIOLATED")
	}
	if r.Reduced {
		details[0] += " after reduction"
	}
	if r.Dived {
		details = append(details, "found depth first: a shorter trace may exist")
	}
	if fairness != "" {
		details = append(details, fairness)
	}
	return []string{verdict, r.Property.String(), p.Paint(Dim, strings.Join(details, ", "))}
}

// Abridge cuts the middle out of a long text, since formulas often start alike.
func Abridge(text string, width int) string {
	runes := []rune(text)
	if len(runes) <= width {
		return text
	}
	return string(runes[:width/2]) + "…" + string(runes[len(runes)-(width-1)/2:])
}
