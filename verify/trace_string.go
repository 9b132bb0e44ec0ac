package verify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model"
)

// String returns the counterexample as plain text, with a line for each step or statement. It
// suits a test's failure message; to keep a trace, use [Trace.Save].
func (t *Trace) String() string {
	var text strings.Builder
	at := "."
	if t.Language == model.Promela {
		at = "@"
	}
	fmt.Fprintf(&text, "counterexample to %s:\n  start  %s", t.Property, joinValues(t.Processes, at))
	if len(t.Initial) > 0 {
		text.WriteString("; " + joinValues(t.Initial, " = "))
	}
	for i, step := range t.Prefix {
		fmt.Fprintf(&text, "\n%7d  %s", i+1, describeStep(step))
	}
	if len(t.Cycle) > 0 && len(t.Deadlock) == 0 && !t.Ended {
		text.WriteString("\n  loop: these steps repeat forever")
		for i, step := range t.Cycle {
			fmt.Fprintf(&text, "\n%7d  %s", len(t.Prefix)+i+1, describeStep(step))
		}
	}
	if t.Failed != nil {
		fmt.Fprintf(&text, "\n%7d  %s", len(t.Prefix)+1, describeStep(t.Failed.Step))
	}
	switch {
	case t.Error != "":
		text.WriteString("\n  error: " + t.Error)
	case t.Failed != nil:
		text.WriteString("\n  assertion failed: " + t.Failed.Reason())
	case t.Ended:
		text.WriteString("\n  end: the run stays in this valid end state forever")
	case len(t.Deadlock) > 0:
		text.WriteString("\n  deadlock: no process can move")
	}
	for _, blocked := range t.Deadlock {
		for _, wait := range blocked.Waits {
			fmt.Fprintf(&text, "\n    %s: %s", describePlaced(wait.Move), wait.Reason)
		}
	}
	if len(t.Starved) > 0 {
		text.WriteString("\n  unfair to: " + strings.Join(t.Starved, ", "))
	}
	return text.String()
}

// Reason returns the false assertion with its place and its values, as in "x < 2 (line 7) with x = 2".
func (f *FailedStep) Reason() string {
	text := tracetext.Printable(f.Assertion)
	if len(f.Moves) > 0 {
		last := f.Moves[len(f.Moves)-1]
		text += " (" + tracetext.Place(last.File, last.Line) + ")"
	}
	if len(f.Values) > 0 {
		text += " with " + joinValues(f.Values, " = ")
	}
	return text
}

// describeStep returns the step's moves and what it changes, as in "P: idle -> busy; x = 1".
func describeStep(s Step) string {
	if len(s.Moves) == 0 {
		return "nothing can move"
	}
	lines, between := []string{describeMoves(s.Moves)}, "; "
	if s.Moves[0].Statement {
		lines, between = describeStatements(s.Moves), "   "
	}
	if changes := present(s.Changes); len(changes) > 0 {
		lines[len(lines)-1] += between + joinValues(changes, " = ")
	}
	for _, line := range tracetext.Lines(s.Output()) {
		lines = append(lines, "| "+line)
	}
	return strings.Join(lines, "\n         ")
}

func describeStatements(moves []Move) []string {
	lines := make([]string, len(moves))
	for i, move := range moves {
		lines[i] = move.Process + "  " + tracetext.Place(move.File, move.Line) + "  " + tracetext.Printable(move.Text)
	}
	if from, to := tracetext.Fold(len(lines)); from < to {
		return slices.Replace(lines, from, to, fmt.Sprintf("... %d more statements", to-from))
	}
	return lines
}

// describeMoves names a step in a message: by all its transitions, or by its first statement.
func describeMoves(moves []Move) string {
	if len(moves) > 0 && moves[0].Statement {
		return moves[0].Process + ": " + tracetext.Printable(moves[0].Text)
	}
	parts := make([]string, len(moves))
	for i, move := range moves {
		parts[i] = fmt.Sprintf("%s: %s -> %s", move.Process, move.From, move.To)
	}
	return strings.Join(parts, " with ")
}

func describePlaced(move Move) string {
	return describeMoves([]Move{move}) + " (" + tracetext.Place(move.File, move.Line) + ")"
}

func joinValues(values []Value, between string) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = v.Name + between + v.Value
	}
	return strings.Join(parts, ", ")
}
