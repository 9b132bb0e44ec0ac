package report

import (
	"fmt"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/simulate"
	"github.com/lasso-mc/lasso/explore"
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
	processes, variables := s.Values(s.Model.Initial())
	return marshalPlainly(struct {
		Seed      uint64         `json:"seed"`
		Processes []verify.Value `json:"processes"`
		Initial   []verify.Value `json:"initial"`
		Steps     []verify.Step  `json:"steps"`
		Deadlock  bool           `json:"deadlock"`
		Violated  []string       `json:"violated"`
		Error     string         `json:"error,omitempty"`
		Complete  bool           `json:"complete"`
	}{s.Seed, processes, variables, s.Describe(s.Path()), status.Deadlock(), append([]string{}, status.Violated...), message, s.Complete})
}

// Simulation writes a random run, and what is wrong at its end.
func (p *Printer) Simulation(s Simulation) {
	p.Printf("%s (%s, --seed %d)\n\n", p.Paint(Bold, "Random run"), Plural(len(s.Path()), "step"), s.Seed)
	p.state("  start  ", s.Run, s.Model.Initial())
	p.Steps(1, s.Describe(s.Path()))
	p.state("    end  ", s.Run, s.State())
	p.violations(s.Run, s.Status())
}

// Choices writes the state that a run has reached, and the steps that may follow,
// numbered from 1.
func (p *Printer) Choices(run *simulate.Run) {
	status := run.Status()
	p.state("    now  ", run, run.State())
	p.violations(run, status)
	var rows [][]string
	for i, choice := range status.Choices {
		first := len(rows)
		rows = append(rows, p.stepRows(0, run.Describe([]explore.Step{choice}))...)
		rows[first][0] = p.Paint(Accent, fmt.Sprintf("%7s", fmt.Sprintf("[%d]", i+1)))
	}
	p.Printf("\n")
	p.Table("rlll", nil, rows)
}

func (p *Printer) state(heading string, run *simulate.Run, s explore.State) {
	processes, variables := run.Values(s)
	p.values(heading, processes, ".")
	p.values("         ", variables, " = ")
}

func (p *Printer) violations(run *simulate.Run, status simulate.Status) {
	for _, name := range status.Violated {
		p.Printf("\n  %s %s\n", p.Paint(Bad, "Now this is false:"), name)
	}
	if status.Err != nil {
		p.Printf("\n  %s %v\n", p.Paint(Bad, "Error:"), status.Err)
	}
	if status.Deadlock() {
		p.Printf("\n")
		p.Deadlock(verify.Explain(run.Model, run.State()))
	}
}
