package verify

import (
	"fmt"
	"strings"
)

// String returns the counterexample as plain text, with a line for each step. It suits a
// test's failure message; to keep a trace, use [Trace.Save].
func (t *Trace) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "counterexample to %s:\n  start  %s", t.Property, joinValues(t.Processes, "."))
	if len(t.Initial) > 0 {
		text.WriteString("; " + joinValues(t.Initial, " = "))
	}
	for i, step := range t.Prefix {
		fmt.Fprintf(&text, "\n%7d  %s", i+1, describeStep(step))
	}
	if len(t.Cycle) > 0 && len(t.Deadlock) == 0 {
		text.WriteString("\n  loop: these steps repeat forever")
		for i, step := range t.Cycle {
			fmt.Fprintf(&text, "\n%7d  %s", len(t.Prefix)+i+1, describeStep(step))
		}
	}
	if t.Error != "" {
		text.WriteString("\n  error: " + t.Error)
	}
	if len(t.Deadlock) > 0 {
		text.WriteString("\n  deadlock: no process can move")
	}
	for _, blocked := range t.Deadlock {
		for _, wait := range blocked.Waits {
			fmt.Fprintf(&text, "\n    %s (line %d): %s", describeMoves([]Move{wait.Move}), wait.Line, wait.Reason)
		}
	}
	if len(t.Starved) > 0 {
		text.WriteString("\n  unfair to: " + strings.Join(t.Starved, ", "))
	}
	return text.String()
}

// describeStep returns the step's moves and what it changes, as in "P: idle -> busy; x = 1".
func describeStep(s Step) string {
	switch {
	case len(s.Moves) == 0:
		return "nothing can move"
	case len(s.Changes) == 0:
		return describeMoves(s.Moves)
	}
	return describeMoves(s.Moves) + "; " + joinValues(s.Changes, " = ")
}

func describeMoves(moves []Move) string {
	parts := make([]string, len(moves))
	for i, move := range moves {
		parts[i] = fmt.Sprintf("%s: %s -> %s", move.Process, move.From, move.To)
	}
	return strings.Join(parts, " with ")
}

func joinValues(values []Value, between string) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = v.Name + between + v.Value
	}
	return strings.Join(parts, ", ")
}
