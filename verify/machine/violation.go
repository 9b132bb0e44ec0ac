package machine

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// A ViolationError is a run that breaks a property: from Initial it takes Prefix once,
// and then Cycle forever. Cycle is empty if the run ends, in a bad state or a deadlock.
type ViolationError[S comparable] struct {
	Property      string
	Initial       S
	Prefix, Cycle []Step[S]
	Deadlock      bool // no step is possible after Prefix
}

func (g *graph[S]) violation(property string, prefix, cycle []explore.Step) error {
	steps := func(path []explore.Step) (steps []Step[S]) {
		for _, step := range path {
			if step.Edge != product.Stutter {
				e := g.nodes[step.From[0]].edges[step.Edge]
				steps = append(steps, Step[S]{e.actor, e.action, g.value(step.To)})
			}
		}
		return steps
	}
	last := g.nodes[0]
	if len(prefix) > 0 {
		last = g.nodes[prefix[len(prefix)-1].To[0]]
	}
	return &ViolationError[S]{property, g.Machine.Initial, steps(prefix), steps(cycle), len(last.edges) == 0}
}

// Error returns the run, a step to a line, with what each step changes.
func (v *ViolationError[S]) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "counterexample to %s:\n  start  %+v", v.Property, v.Initial)
	state, number := v.Initial, 0
	write := func(steps []Step[S]) {
		for _, step := range steps {
			number++
			line := fmt.Sprintf("%7d  %s", number, strings.TrimSpace(step.Actor+" "+step.Action))
			text.WriteString("\n" + strings.TrimRight(fmt.Sprintf("%-32s  %s", line, changes(state, step.State)), " "))
			state = step.State
		}
	}
	write(v.Prefix)
	if len(v.Cycle) > 0 {
		text.WriteString("\n  loop: these steps repeat forever")
		write(v.Cycle)
	}
	if v.Deadlock {
		text.WriteString("\n  deadlock: no step is possible")
	}
	return text.String()
}

// changes lists the fields of a struct that differ. Any other state, or one with a
// String method, is shown whole.
func changes[S comparable](before, after S) string {
	if _, printsItself := any(after).(fmt.Stringer); printsItself || reflect.TypeFor[S]().Kind() != reflect.Struct {
		return fmt.Sprintf("%+v", after)
	}
	var changed []string
	old, now := reflect.ValueOf(before), reflect.ValueOf(after)
	for i := range now.NumField() {
		if !old.Field(i).Equal(now.Field(i)) {
			changed = append(changed, fmt.Sprintf("%s = %+v", now.Type().Field(i).Name, now.Field(i)))
		}
	}
	return strings.Join(changed, ", ")
}
