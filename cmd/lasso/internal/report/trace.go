package report

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// lineWidth is where lists of values are wrapped.
const lineWidth = 100

// Trace writes a counterexample for people.
func (p *Printer) Trace(t *verify.Trace) {
	title := "Counterexample to " + t.Property.String()
	if t.Error != "" {
		title = "Run-time error"
	}
	p.Printf("%s (%s)\n\n", p.Paint(Bold, title), traceLength(t))
	p.state("  start  ", t.Language, t.Processes, t.Initial)

	lines := p.stepLines(1, t.Prefix)
	if len(t.Cycle) > 0 && len(t.Cycle[0].Moves) > 0 {
		lines = append(lines, stepLine{text: "  " + p.Paint(Accent, "── loop: these steps repeat forever ──")})
		lines = append(lines, p.stepLines(len(t.Prefix)+1, t.Cycle)...)
	} else if t.Failed != nil {
		lines = append(lines, p.stepLines(len(t.Prefix)+1, []verify.Step{t.Failed.Step})...)
	}
	p.stepTable(lines)
	p.conclusion(t)
}

func traceLength(t *verify.Trace) string {
	switch prefix := Plural(len(t.Prefix), "step"); {
	case t.Failed != nil:
		return Plural(len(t.Prefix)+1, "step")
	case len(t.Cycle) == 0:
		return prefix
	case t.Ended:
		return prefix + ", then the run ends"
	case len(t.Cycle[0].Moves) == 0:
		return prefix + ", then a deadlock"
	default:
		return prefix + ", then a loop of " + Count(len(t.Cycle))
	}
}

// state writes where the processes are, as the language's properties do, and then the variables.
func (p *Printer) state(heading, language string, processes, variables []verify.Value) {
	at := "."
	if language == model.Promela {
		at = "@"
	}
	if p.values(heading, processes, at); len(processes) > 0 {
		heading = stepIndent
	}
	p.values(heading, variables, " = ")
}

// maxInitialValues keeps a large array from burying the steps.
const maxInitialValues = 48

// values writes a wrapped list after a heading.
func (p *Printer) values(heading string, values []verify.Value, between string) {
	texts := atMost(maxInitialValues, pairs(values, between))
	for len(texts) > 0 {
		count, width := 1, len(heading)+len(texts[0])
		for ; count < len(texts) && width+len(", ")+len(texts[count]) < lineWidth; count++ {
			width += len(", ") + len(texts[count])
		}
		end := "\n"
		if count < len(texts) {
			end = ",\n"
		}
		p.Printf("%s%s%s", p.Paint(Dim, heading), strings.Join(texts[:count], ", "), end)
		heading, texts = strings.Repeat(" ", len(heading)), texts[count:]
	}
}

// conclusion says what is wrong with the run.
func (p *Printer) conclusion(t *verify.Trace) {
	say := func(format string, args ...any) { p.Printf("\n  "+format+"\n", args...) }
	switch kind := t.Property.Kind; {
	case t.Error != "":
		say("%s %s", p.Paint(Bad, "Error:"), tracetext.Printable(t.Error))
	case t.Failed != nil:
		say("%s %s", p.Paint(Bad, "Assertion failed:"), t.Failed.Reason())
	case kind == verify.Invariant, kind == verify.Assertion:
		say("%s %s", p.Paint(Bad, "Now this is false:"), verify.Property{Kind: kind, Text: t.Property.Text})
	case t.SettledAfter != nil && *t.SettledAfter == 0:
		say("The property is violated at the start, whatever follows.")
	case t.SettledAfter != nil:
		say("The property is violated after step %d, whatever follows.", *t.SettledAfter)
	}
	if t.Ended {
		say("The run has ended in a valid end state, which counts as repeating forever.")
	}
	if len(t.Deadlock) > 0 {
		p.Printf("\n")
		p.Deadlock(t.Deadlock)
	}
	if len(t.Starved) > 0 {
		say("%s %s could move all through the loop, but never %s.\n  To rule out such runs, add --fair weak.",
			p.Paint(Warn, "This run is unfair:"), strings.Join(t.Starved, ", "), []string{"does", "do"}[min(len(t.Starved)-1, 1)])
	}
}

// Deadlock writes what each process is waiting for.
func (p *Printer) Deadlock(processes []verify.Blocked) {
	p.Printf("  %s no process can move.\n", p.Paint(Bad, "Deadlock:"))
	isProgram := slices.ContainsFunc(processes, func(b verify.Blocked) bool { return len(b.Waits) > 0 && b.Waits[0].Statement })
	var rows [][]string
	for _, b := range processes {
		who := "    " + p.Paint(Bold, b.Process)
		if len(b.Waits) == 0 && isProgram {
			rows = append(rows, []string{who, "", "", "has ended"})
		} else if len(b.Waits) == 0 {
			rows = append(rows, []string{who + ": " + b.State, "", "has ended"})
		}
		for _, wait := range b.Waits {
			if isProgram {
				rows = append(rows, []string{who, p.place(wait.Move), statementText(wait.Move, maxStatementWidth), tracetext.Printable(wait.Reason)})
			} else {
				rows = append(rows, []string{who + ": " + wait.From + " -> " + wait.To, p.place(wait.Move), wait.Reason})
			}
		}
	}
	p.Table("llll", nil, rows)
}
