package verify

// This file turns what a model and the options assume of runs into the actors of package fairness,
// and explains an unfair cycle.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

// An actor is a process, or its transitions with one name.
type actor struct {
	process    int
	transition string
}

// Assumptions are the fairness of one model's actors.
type assumptions struct {
	fairness.Assumptions
	model   *model.Model
	actors  []actor
	numbers map[actor]int
	named   bool // some actor is not a whole process
}

// assumedFairness returns what a model declares, and weak or strong fairness of all its processes.
func assumedFairness(m *model.Model, weak, strong bool) *assumptions {
	f := newFairness(m)
	if weak || strong {
		f.addProcesses(strong)
	}
	for _, declared := range m.Fairness() {
		f.add(actor{declared.Process, declared.Transition}, declared.Strong)
	}
	return f
}

func newFairness(m *model.Model) *assumptions {
	f := &assumptions{model: m, numbers: map[actor]int{}}
	f.Movers = f.movers
	return f
}

func (f *assumptions) addProcesses(strong bool) {
	for process := range f.model.Processes() {
		f.add(actor{process: process}, strong)
	}
}

func (f *assumptions) add(a actor, strong bool) {
	if _, known := f.numbers[a]; !known {
		f.numbers[a], f.actors, f.Strong = len(f.actors), append(f.actors, a), append(f.Strong, false)
		f.Actors, f.Labels, f.named = len(f.actors), f.model.Actions(), f.named || a.transition != ""
	}
	f.Strong[f.numbers[a]] = f.Strong[f.numbers[a]] || strong
}

// movers counts an optional step as a move, but it enables nobody: fairness must not force it.
func (f *assumptions) movers(label uint32) (enabled, moved []int) {
	add := func(list []int, a actor) []int {
		if number, known := f.numbers[a]; known {
			return append(list, number)
		}
		return list
	}
	ready, movers := f.model.Movers(label)
	for _, process := range ready {
		enabled = add(enabled, actor{process: process})
	}
	for _, process := range movers {
		moved = add(moved, actor{process: process})
	}
	if f.named {
		for _, a := range namedActors(f.model, label) {
			enabled, moved = add(enabled, a), add(moved, a)
		}
	}
	if optional := f.model.Optional(); optional != nil && optional[label] {
		return nil, moved
	}
	return enabled, moved
}

func namedActors(m *model.Model, label uint32) (actors []actor) {
	for _, t := range m.Action(label) {
		if t.Name != "" {
			actors = append(actors, actor{t.Process, t.Name})
		}
	}
	return actors
}

func (f *assumptions) name(number int) string {
	a := f.actors[number]
	name := f.model.Processes()[a.process].Name
	if a.transition != "" {
		return a.transition + " of " + name
	}
	return name
}

// judge returns nil if a cycle is fair.
func (f *assumptions) judge(cycle []explore.Step) error {
	var names []string
	how := "weakly"
	for _, s := range f.Starved(f.model, cycle) {
		if names = append(names, f.name(s.Actor)); s.DisabledBy >= 0 {
			how = "strongly"
		}
	}
	if len(names) > 0 {
		return refute("the run is not %s fair to %s", how, strings.Join(names, ", "))
	}
	return nil
}

// explainUnfairness gives a trace the actors that its cycle could take and never does. It leaves out
// the transitions of a process that never moves at all.
func (t *Trace) explainUnfairness(m *model.Model, cycle []explore.Step) {
	f := newFairness(m)
	f.addProcesses(true)
	for _, step := range cycle {
		for _, label := range post(m, step.From).Labels {
			for _, a := range namedActors(m, label) {
				f.add(a, true)
			}
		}
	}
	var nowAndThen []Starvation
	still := map[int]bool{} // The processes come first among the actors.
	for _, s := range f.Starved(m, cycle) {
		a := f.actors[s.Actor]
		if still[a.process] {
			continue
		}
		still[a.process] = a.transition == ""
		starvation := Starvation{Process: m.Processes()[a.process].Name, Transition: a.transition, Fairness: "weak"}
		if s.DisabledBy >= 0 {
			starvation.Fairness, starvation.DisabledBy = "strong", len(t.Prefix)+s.DisabledBy+1
			starvation.Wait = waitFor(m, cycle[s.DisabledBy].To, a.process, s.Label)
			nowAndThen = append(nowAndThen, starvation)
		} else if t.Unfair = append(t.Unfair, starvation); a.transition == "" {
			t.Starved = append(t.Starved, starvation.Process)
		}
	}
	t.Unfair = append(t.Unfair, nowAndThen...)
}

// waitFor says why a process cannot take its part of a step in a state, or returns nil if that is not known.
func waitFor(m *model.Model, s explore.State, process int, label uint32) *Wait {
	parts := m.Action(label)
	part := parts[slices.IndexFunc(parts, func(t model.Transition) bool { return t.Process == process })]
	if at := controls(m, s)[process]; at.Value != part.From {
		return &Wait{newMove(m, part), at.Name + " has moved on to " + at.Value}
	}
	for _, wait := range m.Waits(s, process) {
		if wait.Transition.Line == part.Line && wait.Transition.Text == part.Text {
			return &Wait{newMove(m, wait.Transition), wait.Reason}
		}
	}
	if part.Channel != "" && m.Optional() != nil {
		return &Wait{newMove(m, part), "only optional transitions are ready on " + part.Channel}
	}
	return nil
}
