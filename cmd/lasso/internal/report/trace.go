package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/verify"
)

// lineWidth is where lists of values are wrapped.
const lineWidth = 100

// Trace writes a counterexample for people.
func (p *Printer) Trace(t *verify.Trace) {
	deadlocked := len(t.Cycle) > 0 && len(t.Cycle[0].Moves) == 0
	title := "Counterexample to " + t.Property.String()
	if t.Error != "" {
		title = "Run-time error"
	}
	p.Printf("%s (%s)\n\n", p.Paint(Bold, title), traceLength(t))
	p.values("  start  ", t.Processes, ".")
	p.values("         ", t.Initial, " = ")

	rows, loop := p.stepRows(1, t.Prefix), ""
	if len(t.Cycle) > 0 && !deadlocked {
		loop = "── loop: these steps repeat forever ──"
	}
	loopRow := len(rows)
	if loop != "" {
		rows = append(rows, p.stepRows(len(t.Prefix)+1, t.Cycle)...)
	}
	var table strings.Builder
	(&Printer{w: &table}).Table("rlll", nil, rows)
	for i, line := range strings.SplitAfter(table.String(), "\n") {
		if i == loopRow && loop != "" {
			p.Printf("  %s\n", p.Paint(Accent, loop))
		}
		p.Printf("%s", line)
	}
	p.conclusion(t)
}

func traceLength(t *verify.Trace) string {
	switch prefix := Plural(len(t.Prefix), "step"); {
	case len(t.Cycle) == 0:
		return prefix
	case len(t.Cycle[0].Moves) == 0:
		return prefix + ", then a deadlock"
	default:
		return prefix + ", then a loop of " + Count(len(t.Cycle))
	}
}

// Steps writes steps, numbered from first.
func (p *Printer) Steps(first int, steps []verify.Step) {
	p.Table("rlll", nil, p.stepRows(first, steps))
}

var directionMarks = map[verify.Direction]string{verify.Send: "!", verify.Receive: "?"}

// stepRows returns a row for each move; the last of a step has its changes.
func (p *Printer) stepRows(first int, steps []verify.Step) [][]string {
	var rows [][]string
	for i, step := range steps {
		number := fmt.Sprintf("%7d", first+i)
		if len(step.Moves) == 0 {
			rows = append(rows, []string{number, p.Paint(Dim, "nothing can move")})
		}
		for j, move := range step.Moves {
			action := fmt.Sprintf("%s: %s -> %s", p.Paint(Bold, move.Process), move.From, move.To)
			if len(step.Moves) > 1 && move.Channel != "" {
				action += p.Paint(Accent, " "+move.Channel+directionMarks[move.Direction])
			}
			row := []string{number, action, p.Paint(Dim, "line "+strconv.Itoa(move.Line))}
			if j == len(step.Moves)-1 {
				row = append(row, strings.Join(pairs(step.Changes, " = "), ", "))
			}
			rows, number = append(rows, row), ""
		}
	}
	return rows
}

func pairs(values []verify.Value, between string) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.Name + between + v.Value
	}
	return texts
}

// maxInitialValues keeps a large array from burying the steps.
const maxInitialValues = 48

// values writes a wrapped list after a heading.
func (p *Printer) values(heading string, values []verify.Value, between string) {
	texts := pairs(values, between)
	if len(texts) > maxInitialValues {
		texts = append(texts[:maxInitialValues], fmt.Sprintf("and %s more", Count(len(texts)-maxInitialValues)))
	}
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
		say("%s %s", p.Paint(Bad, "Error:"), t.Error)
	case kind == verify.Invariant, kind == verify.Assertion:
		say("%s %s", p.Paint(Bad, "Now this is false:"), verify.Property{Kind: kind, Text: t.Property.Text})
	case t.SettledAfter != nil && *t.SettledAfter == 0:
		say("The property is violated at the start, whatever follows.")
	case t.SettledAfter != nil:
		say("The property is violated after step %d, whatever follows.", *t.SettledAfter)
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
	var rows [][]string
	for _, b := range processes {
		who := "    " + p.Paint(Bold, b.Process) + ": "
		if len(b.Waits) == 0 {
			rows = append(rows, []string{who + b.State, "", "has ended"})
		}
		for _, wait := range b.Waits {
			rows = append(rows, []string{who + wait.From + " -> " + wait.To, p.Paint(Dim, "line "+strconv.Itoa(wait.Line)), wait.Reason})
		}
	}
	p.Table("lll", nil, rows)
}
