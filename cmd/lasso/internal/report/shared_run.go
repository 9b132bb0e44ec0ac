package report

// This file finds the properties that one run decides, so that it is shown once.

import (
	"maps"
	"reflect"
	"slices"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/verify"
)

// A sharedRun is the traces of one or more properties, of which one can stand for all.
type sharedRun []*verify.Trace

// sharedRuns groups the traces of results. It returns too the index of each result's group, or -1.
func sharedRuns(results []verify.Result) (runs []sharedRun, indexes []int) {
	for _, r := range results {
		i := -1
		if r.Trace != nil {
			if i = slices.IndexFunc(runs, func(run sharedRun) bool { return run.admits(r.Trace) }); i < 0 {
				i, runs = len(runs), append(runs, nil)
			}
			runs[i] = append(runs[i], r.Trace)
		}
		indexes = append(indexes, i)
	}
	return runs, indexes
}

func (r sharedRun) admits(t *verify.Trace) bool {
	return !slices.ContainsFunc(r, func(other *verify.Trace) bool { return !sameRun(t, other) })
}

// sameRun takes a run that stays in its last state for the same as one that ends there. Where only
// the last state counts, any way to it that is as short will do, and any way to a run-time error.
func sameRun(a, b *verify.Trace) bool {
	switch {
	case a.Error != "" || b.Error != "":
		return a.Error == b.Error
	case a.Reaches() != b.Reaches() || a.Loops() != b.Loops() || len(a.Prefix) != len(b.Prefix) || !reflect.DeepEqual(a.Failed, b.Failed):
		return false
	case !orderCounts(a) || !orderCounts(b):
		return maps.Equal(lastState(a), lastState(b))
	}
	return reflect.DeepEqual(a.Prefix, b.Prefix) && (!a.Loops() || reflect.DeepEqual(a.Cycle, b.Cycle))
}

// orderCounts reports whether a trace says more than that its last state can be reached.
func orderCounts(t *verify.Trace) bool { return len(t.Cycle) > 0 || t.Property.Kind == verify.Possible }

// lastState returns the values and control states after the prefix.
func lastState(t *verify.Trace) map[string]string {
	state := map[string]string{}
	for _, step := range slices.Insert(slices.Clone(t.Prefix), 0, verify.Step{Started: t.Processes, Changes: t.Initial}) {
		for _, v := range step.Started {
			state["process "+v.Name] = v.Value
		}
		for _, move := range step.Moves {
			state["process "+move.Process] = move.To
		}
		for _, v := range step.Changes {
			state[v.Name] = v.Value
		}
	}
	return state
}

// shown returns the trace that stands for all.
func (r sharedRun) shown() *verify.Trace {
	if i := slices.IndexFunc(r, func(t *verify.Trace) bool { return len(t.Cycle) > 0 }); i >= 0 {
		return r[i]
	}
	return r[max(slices.IndexFunc(r, orderCounts), 0)]
}

// severity puts counterexamples after the ways to reachable states, and so nearer to the verdicts.
func (r sharedRun) severity() int {
	if r[0].Reaches() {
		return 0
	}
	return 1
}

// title returns what the run is, and to which properties.
func (r sharedRun) title() (kind, properties string) {
	if r[0].Error != "" {
		return "Run-time error", ""
	}
	kind, preposition := "Counterexample", "to "
	if r[0].Reaches() {
		kind, preposition = "Example", "of "
	}
	names := make([]string, len(r))
	for i, t := range r {
		names[i] = preposition + t.Property.String()
	}
	return kind, tracetext.List(names, len(names))
}

// unused returns the initial values that matter to none of the properties.
func (r sharedRun) unused() map[string]bool {
	counts, unused := map[string]int{}, map[string]bool{}
	for _, t := range r {
		for _, name := range t.Unused {
			if counts[name]++; counts[name] == len(r) {
				unused[name] = true
			}
		}
	}
	return unused
}
