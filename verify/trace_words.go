package verify

// This file has what [Trace.String] and the command's fuller text of a trace say in the same words.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model"
)

// Reaches reports whether t is the way to a state that was asked for, and so no counterexample.
func (t *Trace) Reaches() bool { return t.Property.Kind == Reachable && t.Error == "" }

// Loops reports whether t ends in a cycle in which some process moves.
func (t *Trace) Loops() bool {
	return slices.ContainsFunc(t.Cycle, func(s Step) bool { return len(s.Moves) > 0 })
}

// Unfairness explains [Trace.Unfair] in a few pairs of sentences: who starves and why, and which
// assumption rules that out. A last text may count those that it leaves out.
// It is plumbing between Lasso's packages; most programs do not need it.
func (t *Trace) Unfairness() (sentences []string) {
	const maxGroups = 2
	groups, left := t.starvations(), 0
	for i, group := range groups {
		if i < maxGroups {
			sentences = append(sentences, starving(group), group[0].remedy(t.Language))
		} else {
			left += len(group)
		}
	}
	if left > 0 {
		sentences = append(sentences, fmt.Sprintf("The loop is unfair to %d more.", left))
	}
	return sentences
}

// starvations groups those that one sentence can explain.
func (t *Trace) starvations() (groups [][]Starvation) {
	all := t.Unfair
	if len(all) == 0 { // An older trace has only the names.
		for _, process := range t.Starved {
			all = append(all, Starvation{Process: process, Fairness: "weak"})
		}
	}
	for _, s := range all {
		i := slices.IndexFunc(groups, func(g []Starvation) bool { return g[0].Fairness == s.Fairness && g[0].Transition == s.Transition })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], s)
	}
	return groups
}

func starving(group []Starvation) string {
	first, processes := group[0], make([]string, len(group))
	for i, s := range group {
		processes[i] = s.Process
	}
	move, when, does, whom := "move", "all through the loop", "does", "it"
	if first.Transition != "" {
		move = "take " + first.Transition
	}
	if first.Fairness == "strong" {
		when = "again and again"
	}
	if len(group) > 1 {
		does, whom = "do", first.Process
	}
	text := fmt.Sprintf("%s could %s %s, but never %s.", tracetext.List(processes, 4), move, when, does)
	if first.DisabledBy == 0 {
		return text
	}
	text += fmt.Sprintf("\nStep %d disables %s", first.DisabledBy, whom)
	if w := first.Wait; w != nil {
		text += " (" + tracetext.Place(w.File, w.Line) + "): " + tracetext.Printable(w.Reason)
	}
	return text + "."
}

func (s Starvation) remedy(language string) string {
	const start = "To rule out such runs, add "
	template, _, _ := strings.Cut(s.Process, "[")
	switch {
	case s.Transition != "": // The flag is satisfied by any move of the process.
		return fmt.Sprintf(start+"`fair %s %s;` to process %s.", s.Fairness, s.Transition, template)
	case language == model.Promela:
		return start + "--fair " + s.Fairness + "."
	}
	return fmt.Sprintf(start+"--fair %[1]s, or `fair %[1]s;` to process %s.", s.Fairness, template)
}

// String says how far the trap is and how large, as in "2 more steps can lead to a trap of 12 states,
// which no run leaves".
func (t *Trap) String() string {
	what := fmt.Sprintf("a trap of %d states, which no run leaves", t.States)
	switch {
	case t.States == 1 && len(t.Moving) == 0:
		what = "a state in which no process can move"
	case t.States == 1:
		what = "a trap of 1 state, which no run leaves"
	}
	if t.Reduced && len(t.Moving) > 0 {
		what += " (counted after reduction)"
	}
	switch t.Distance {
	case 0:
		return "the run is now in " + what
	case 1:
		return "1 more step can lead to " + what
	}
	return fmt.Sprintf("%d more steps can lead to %s", t.Distance, what)
}
