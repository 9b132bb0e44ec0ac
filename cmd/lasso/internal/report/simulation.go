package report

import (
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/simulate"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// A Simulation is a random run that has ended.
type Simulation struct {
	*simulate.Run
	Complete bool // it was not interrupted
}

// MarshalJSON returns one object, whose steps have the form of a counterexample's.
func (s Simulation) MarshalJSON() ([]byte, error) {
	status, message := s.Status(), ""
	if status.Err != nil {
		message = status.Err.Error()
	}
	processes, variables := verify.DescribeState(s.Model, s.Model.Initial())
	return marshalPlainly(struct {
		Seed      uint64                     `json:"seed"`
		Processes []verify.Value             `json:"processes"`
		Initial   []verify.Value             `json:"initial"`
		Steps     []verify.Step              `json:"steps"`
		Deadlock  bool                       `json:"deadlock"`
		Ended     bool                       `json:"ended,omitempty"`
		Failed    *verify.FailedStep         `json:"failed,omitempty"`
		Violated  []string                   `json:"violated"`
		Witnesses map[string]*verify.Witness `json:"witnesses,omitempty"`
		Error     string                     `json:"error,omitempty"`
		Complete  bool                       `json:"complete"`
	}{
		s.Seed, processes, variables, s.Describe(s.Path()), status.Deadlock(), status.Ended, status.Failed,
		append([]string{}, status.Violated...), status.Witnesses, message, s.Complete,
	})
}

// Simulation writes a random run, and what is wrong at its end.
func (p *Printer) Simulation(s Simulation) {
	p.Printf("%s (%s, --seed %d)\n\n", p.Paint(Bold, "Random run"), Plural(len(s.Path()), "step"), s.Seed)
	unused := s.Unused()
	p.runState("  start  ", s.Run, s.Model.Initial(), unused)
	p.Steps(1, s.Describe(s.Path()))
	p.runState("    end  ", s.Run, s.State(), unused)
	p.Outcome(s.Run, s.Status())
}

// Output writes only what a run prints, up to an assertion that fails.
func (p *Printer) Output(run *simulate.Run) {
	steps := run.Describe(run.Path())
	if failed := run.Status().Failed; failed != nil {
		steps = append(steps, failed.Step)
	}
	var text strings.Builder
	for _, step := range steps {
		text.WriteString(step.Output())
	}
	p.Printf("%s", tracetext.Printable(text.String()))
}

// Choices writes the state that a run has reached, and the steps that may follow,
// numbered from 1.
func (p *Printer) Choices(run *simulate.Run) {
	status := run.Status()
	p.runState("    now  ", run, run.State(), nil)
	p.Outcome(run, status)
	var lines []stepLine
	for i, choice := range status.Choices {
		first := len(lines)
		lines = append(lines, p.stepLines(0, run.Describe([]explore.Step{choice}))...)
		lines[first].cells[0] = p.Paint(Accent, fmt.Sprintf("%7s", fmt.Sprintf("[%d]", i+1)))
		if status.Optional[i] {
			lines[first].cells[2] += p.Paint(Dim, ", optional")
		}
	}
	p.Printf("\n")
	p.stepTable(lines)
}

func (p *Printer) runState(heading string, run *simulate.Run, s explore.State, unused map[string]bool) {
	processes, variables := verify.DescribeState(run.Model, s)
	p.state(heading, run.Model.Language(), processes, variables, unused)
}

// Outcome writes what is wrong in the state that a run has reached, or that the run has ended.
func (p *Printer) Outcome(run *simulate.Run, status simulate.Status) {
	violated := status.Violated
	if failed := status.Failed; failed != nil {
		p.Printf("\n")
		p.Steps(len(run.Path())+1, []verify.Step{failed.Step})
		if failed.Assertion != "" {
			p.say(Bad, "Assertion failed:", failed.Reason())
			violated = violated[min(len(violated), 1):] // The first is "assertions".
		}
	}
	for _, name := range violated {
		p.falsehood(name, status.Witnesses[name])
	}
	switch {
	case status.Err != nil:
		p.say(Bad, "Error:", tracetext.Printable(status.Err.Error()))
	case status.Ended && run.Model.Language() == model.DVE:
		p.Printf("\n  The run has ended: every process is in a final state.\n")
	case status.Ended:
		p.Printf("\n  The run has ended: every process has finished or waits at an end label.\n")
	case status.Deadlock():
		p.stop(&verify.Trace{Deadlock: verify.Explain(run.Model, run.State())})
	}
}
