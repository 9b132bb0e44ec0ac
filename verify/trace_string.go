package verify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model"
)

// String returns the trace as plain text, with a line for each step or statement. It
// suits a test's failure message; to keep a trace, use [Trace.Save].
func (t *Trace) String() string {
	var text strings.Builder
	kind, at := "counterexample to", "."
	if t.Reaches() {
		kind = "example of"
	}
	if t.Language == model.Promela {
		at = "@"
	}
	fmt.Fprintf(&text, "%s %s:\n  start  %s", kind, t.Property, joinValues(t.Processes, at))
	if len(t.Initial) > 0 {
		text.WriteString("; " + t.describeInitial())
	}
	for i, step := range t.Prefix {
		fmt.Fprintf(&text, "\n%7d  %s", i+1, describeStep(step))
	}
	if t.Loops() {
		text.WriteString("\n  loop: these steps repeat forever")
		for i, step := range t.Cycle {
			fmt.Fprintf(&text, "\n%7d  %s", len(t.Prefix)+i+1, describeStep(step))
		}
	}
	if t.Failed != nil {
		fmt.Fprintf(&text, "\n%7d  %s", len(t.Prefix)+1, describeStep(t.Failed.Step))
	}
	for _, line := range t.describeEnd() {
		text.WriteString("\n  " + line)
	}
	return text.String()
}

func (t *Trace) describeInitial() string {
	unused := map[string]bool{}
	for _, name := range t.Unused {
		unused[name] = true
	}
	used := slices.DeleteFunc(slices.Clone(t.Initial), func(v Value) bool { return unused[v.Name] })
	text := joinValues(used, " = ")
	if folded := len(t.Initial) - len(used); folded > 0 {
		text = strings.TrimPrefix(text+", "+tracetext.Unused(folded, len(used) > 0), ", ")
	}
	return text
}

func (t *Trace) describeEnd() (lines []string) {
	switch {
	case t.Error != "":
		lines = []string{"error: " + t.Error}
	case t.Failed != nil:
		lines = []string{"assertion failed: " + t.Failed.Reason()}
	case t.Witness != nil:
		lines = []string{"false " + t.Witness.String()}
	case t.Property.Kind == Possible:
		lines = t.describeTrap()
	case t.Ended:
		lines = []string{"end: the run stays in this valid end state forever"}
	case len(t.Optional) > 0:
		lines = []string{"deadlock: no process has to move"}
	case len(t.Deadlock) > 0:
		lines = []string{"deadlock: no process can move"}
	}
	lines = append(lines, describeWaits(t.Deadlock)...)
	for _, move := range t.Optional {
		move.Chosen = "" // One line stands for all its choices.
		if line := "  " + describePlaced(move) + ": it is optional"; !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	if sentences := t.Unfairness(); len(sentences) > 0 {
		lines = append(lines, strings.Split("unfair: "+strings.Join(sentences, "\n"), "\n")...)
	}
	return lines
}

func (t *Trace) describeTrap() []string {
	lines, trap := []string{"point of no return: from here on, no run can make it true"}, t.Trap
	if len(t.Prefix) == 0 {
		lines[0] = "no reachable state satisfies it"
	} else if trap != nil && trap.Approximate {
		lines[0] += " (that may be so earlier)"
	}
	if trap == nil {
		return lines
	}
	lines = append(lines, "trap: "+trap.String())
	for _, v := range trap.Moving {
		lines = append(lines, "  "+v.Name+" keeps moving: "+v.Value)
	}
	if len(trap.Values) > 0 {
		lines = append(lines, "  fixed: "+joinValues(trap.Values, " = "))
	}
	return append(lines, describeWaits(trap.Stuck)...)
}

func describeWaits(processes []Blocked) (lines []string) {
	for _, blocked := range processes {
		for _, wait := range blocked.Waits {
			lines = append(lines, "  "+describePlaced(wait.Move)+": "+wait.Reason)
		}
	}
	return lines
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
		return tracetext.Repeats
	}
	parts := make([]string, len(s.Moves))
	for i, move := range s.Moves {
		parts[i] = strings.TrimSpace(describeTransition(move) + " " + describeTransfer(move))
	}
	lines, between := []string{strings.Join(parts, " with ")}, "; "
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
		if transfer := describeTransfer(move); move.Message != "" && !tracetext.Spells(move.Text, transfer) {
			lines[i] += "   " + transfer
		}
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
		parts[i] = describeTransition(move)
	}
	return strings.Join(parts, " with ")
}

func describeTransition(move Move) string {
	return strings.TrimSpace(move.Process+" "+tracetext.Named(move.Name, move.Chosen)) + ": " + move.From + " -> " + move.To
}

func describeTransfer(move Move) string {
	return tracetext.Transfer(move.Channel, string(move.Direction), move.Message)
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
