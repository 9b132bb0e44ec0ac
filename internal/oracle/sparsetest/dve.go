package sparsetest

import (
	"fmt"
	"strings"
)

// DVE returns the model of a seed.
func DVE(seed uint64) Model {
	g := newGenerator(seed, 5)
	g.inState = func(process, state int) string { return fmt.Sprintf("P%d.s%d", process, state) }
	g.special = g.someState
	g.printf("byte g0, g1, g2, g3, a[2];\n")
	for i, capacity := range g.capacities {
		g.printf("channel {byte} c%d[%d];\n", i, capacity)
	}
	commits := g.oneIn(5)
	for process, states := range g.states {
		g.process = process
		var names, transitions []string
		for state := range states {
			names = append(names, fmt.Sprint("s", state))
			if state+1 < states || !g.oneIn(4) {
				for _, t := range g.transitions(state) {
					transitions = append(transitions, t.inDVE(state))
				}
			}
		}
		g.printf("process P%d {\nbyte x, y;\nstate %s;\ninit s0;\n", process, strings.Join(names, ", "))
		if commits && g.oneIn(2) {
			g.printf("commit %s;\n", g.pick(names[1:]...))
		}
		if g.oneIn(4) {
			g.printf("assert %s: %s;\n", g.pick(names...), g.condition())
		}
		g.printf("trans\n%s;\n}\n", strings.Join(transitions, ",\n"))
	}
	g.printf("system async;\n")
	return g.model("P%d->x")
}

func (t transition) inDVE(from int) string {
	text := fmt.Sprintf("  s%d -> s%d {", from, t.to)
	if t.guard != "" {
		text += " guard " + t.guard + ";"
	}
	if t.message != "" {
		text += fmt.Sprintf(" sync c%d%s;", t.channel, t.message)
	}
	if len(t.effects) > 0 {
		text += " effect " + strings.Join(t.effects, ", ") + ";"
	}
	return text + " }"
}
