package machine

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// A ViolationError is a run that breaks a property: from Initial it takes Prefix once,
// and then Cycle forever. Cycle is empty if the run ends, in a bad state or one without steps. A
// formula with X may see the run wait before an optional step; that is a step with the action "(waits)".
type ViolationError[S comparable] struct {
	Property      string
	Initial       S
	Prefix, Cycle []Step[S]
	Deadlock      bool // no step is possible after Prefix, or only optional ones, and the state is not final
	Ended         bool // the same, but the state is final
	NoReturn      bool // what was to remain possible is not, after Prefix

	hasOptional bool // steps are left where the run stops
}

func (g *graph[S]) violation(property string, prefix, cycle []explore.Step) *ViolationError[S] {
	steps := func(path []explore.Step) (steps []Step[S]) {
		for _, step := range path {
			if step.Edge != product.Stutter {
				e := g.edges(step.From)[step.Edge]
				steps = append(steps, Step[S]{e.actor, e.action, g.value(step.To)})
			} else {
				steps = append(steps, Step[S]{Action: "(waits)", State: g.value(step.To)})
			}
		}
		return steps
	}
	last := g.Initial()
	if len(prefix) > 0 {
		last = prefix[len(prefix)-1].To
	}
	if len(cycle) > 0 && cycle[0].Edge == product.Stutter {
		cycle = nil
	}
	stops := len(cycle) == 0 && g.mayStay(last)
	return &ViolationError[S]{
		Property: property, Initial: g.Machine.Initial, Prefix: steps(prefix), Cycle: steps(cycle),
		Deadlock: stops && !g.isFinal(last), Ended: stops && g.isFinal(last), hasOptional: stops && len(g.edges(last)) > 0,
	}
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
	if v.NoReturn {
		text.WriteString("\n  no return: from here, no run gets there")
	}
	switch {
	case v.Deadlock && v.hasOptional:
		text.WriteString("\n  deadlock: only optional steps are possible")
	case v.Deadlock:
		text.WriteString("\n  deadlock: no step is possible")
	case v.Ended:
		text.WriteString("\n  end: the run stays in this final state")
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
