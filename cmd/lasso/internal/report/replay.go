package report

import (
	"slices"

	"github.com/lasso-mc/lasso/verify"
)

// Replay is the outcome of replaying a saved trace: either Confirmed or Refuted is set.
type Replay struct {
	Saved     *verify.Trace
	Confirmed *verify.Trace
	Refuted   *verify.ReplayError
}

// MarshalJSON returns one object that says whether the trace was confirmed, and if not, why.
func (r Replay) MarshalJSON() ([]byte, error) {
	object := struct {
		Confirmed bool   `json:"confirmed"`
		Property  string `json:"property"`
		Steps     int    `json:"steps"`
		Step      int    `json:"step,omitempty"`
		Reason    string `json:"reason,omitempty"`
	}{Confirmed: r.Refuted == nil, Property: r.Saved.Property.String(), Steps: len(r.Saved.Prefix) + len(r.Saved.Cycle)}
	if r.Refuted != nil {
		object.Step, object.Reason = r.Refuted.Step, r.Refuted.Reason
	}
	return marshalPlainly(object)
}

// stepsBeforeRefusal is how many steps lead up to one that is not allowed.
const stepsBeforeRefusal = 10

// Replay writes a confirmed trace, or the steps up to where it fails.
func (p *Printer) Replay(r Replay) {
	if r.Refuted == nil {
		p.Trace(r.Confirmed)
		what := "violates " + r.Saved.Property.String()
		if r.Confirmed.Error != "" {
			what = "ends in a run-time error"
		} else if r.Confirmed.Reaches() {
			what = "shows that " + r.Saved.Property.String() + " holds"
		}
		p.Printf("\n%s the trace is a run of the model, and %s\n", p.Paint(Good, "confirmed:"), what)
		return
	}
	if step := r.Refuted.Step; step > 0 {
		first := max(step-stepsBeforeRefusal, 1)
		p.Steps(first, slices.Concat(r.Saved.Prefix, r.Saved.Cycle)[first-1:step])
		p.Printf("\n")
	}
	p.Printf("%s %v\n", p.Paint(Bad, "not confirmed:"), r.Refuted)
}
