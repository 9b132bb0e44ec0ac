package report

// This file lays out the steps of a run as a table.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// A stepLine is a row of the table of steps, or without cells a text between its rows.
type stepLine struct {
	cells []string
	text  string
}

// Steps writes steps, numbered from first.
func (p *Printer) Steps(first int, steps []verify.Step) { p.stepTable(p.stepLines(first, steps)) }

func (p *Printer) stepTable(lines []stepLine) {
	var rows [][]string
	for _, line := range lines {
		if line.cells != nil {
			rows = append(rows, line.cells)
		}
	}
	var table strings.Builder
	(&Printer{w: &table}).Table("rllll", nil, rows)
	rest := table.String()
	for _, line := range lines {
		if line.cells != nil {
			line.text, rest, _ = strings.Cut(rest, "\n")
		}
		p.Printf("%s\n", line.text)
	}
	p.Printf("%s", rest) // There is more only if a name in a saved trace has a line end.
}

// stepLines returns a row for each move; the last of a step has its changes.
func (p *Printer) stepLines(first int, steps []verify.Step) (lines []stepLine) {
	for i, step := range steps {
		start := len(lines)
		switch {
		case len(step.Moves) == 0:
			lines = append(lines, stepLine{cells: []string{"", p.Paint(Dim, tracetext.Repeats)}})
		case step.Moves[0].Statement:
			lines = append(lines, p.statementLines(step)...)
		default:
			lines = append(lines, p.transitionLines(step)...)
		}
		lines[start].cells[0] = fmt.Sprintf("%7d", first+i)
	}
	return lines
}

// transition returns a text such as "P answer(b = 1): up -> down".
func (p *Printer) transition(move verify.Move) string {
	who := strings.TrimSpace(p.Paint(Bold, move.Process) + " " + tracetext.Named(move.Name, move.Chosen))
	return who + ": " + move.From + " -> " + move.To
}

func transfer(move verify.Move) string {
	return tracetext.Transfer(move.Channel, string(move.Direction), move.Message)
}

// transitionLines gives a message a row of its own if it would widen the table too much.
func (p *Printer) transitionLines(step verify.Step) (lines []stepLine) {
	for i, move := range step.Moves {
		action, message := p.transition(move), p.Paint(Accent, transfer(move))
		isLong := move.Channel != "" && len((&Printer{}).transition(move)+transfer(move)) > maxStatementWidth
		if !isLong {
			action = strings.TrimSpace(action + " " + message)
		}
		cells := []string{"", action, p.place(move)}
		if i == len(step.Moves)-1 {
			cells = append(cells, strings.Join(pairs(step.Changes, " = "), ", "))
		}
		if lines = append(lines, stepLine{cells: cells}); isLong {
			lines = append(lines, stepLine{text: stepIndent + "  " + message})
		}
	}
	return lines
}

// These keep one long statement or one large step from widening the table.
const (
	maxStatementWidth = 56
	maxChanges        = 12
)

// stepIndent is the width of a step's number, and of the gap after it.
const stepIndent = "         "

// statementLines names a process only where it takes over, and folds a long sequence.
func (p *Printer) statementLines(step verify.Step) (lines []stepLine) {
	from, to := tracetext.Fold(len(step.Moves))
	for i, move := range step.Moves {
		if i == from {
			lines = append(lines, stepLine{cells: []string{"", "", "", p.Paint(Dim, "… "+Count(to-from)+" more statements")}})
		}
		if from <= i && i < to {
			continue
		}
		cells := []string{"", "", p.place(move), statementText(move, maxStatementWidth)}
		if i == 0 || i == to || move.Process != step.Moves[i-1].Process {
			cells[1] = p.Paint(Bold, move.Process)
		}
		var notes []string
		if move.Message != "" && !tracetext.Spells(move.Text, transfer(move)) {
			notes = append(notes, p.Paint(Accent, transfer(move)))
		}
		if i == len(step.Moves)-1 {
			notes = append(notes, strings.Join(atMost(maxChanges, pairs(present(step.Changes), " = ")), ", "))
		}
		lines = append(lines, stepLine{cells: append(cells, " "+strings.Join(notes, "  "))})
	}
	for _, text := range tracetext.Lines(step.Output()) {
		lines = append(lines, stepLine{text: stepIndent + p.Paint(Accent, strings.TrimRight("│ "+text, " "))})
	}
	return lines
}

func (p *Printer) place(move verify.Move) string {
	return p.Paint(Dim, tracetext.Place(move.File, move.Line))
}

func statementText(move verify.Move, width int) string {
	return Abridge(tracetext.Printable(move.Text), width)
}

// present leaves out the processes and variables that do not exist.
func present(values []verify.Value) []verify.Value {
	return slices.DeleteFunc(slices.Clone(values), func(v verify.Value) bool { return v.Value == model.Absent })
}

func pairs(values []verify.Value, between string) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.Name + between + v.Value
	}
	return texts
}

// atMost returns the first n texts, and one that counts the rest.
func atMost(n int, texts []string) []string {
	if len(texts) <= n {
		return texts
	}
	return append(texts[:n], fmt.Sprintf("and %s more", Count(len(texts)-n)))
}
