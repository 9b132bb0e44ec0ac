package sparsetest

import (
	"fmt"
	"strings"
)

// DVE returns the model of a seed.
func DVE(seed uint64) Model { return newGenerator(seed, 5).dve() }

// Assuming is like [DVE], without run-time errors, but with final states, optional transitions and
// fairness. The optional transitions are those named o; others may be named t or u.
func Assuming(seed uint64) Model {
	g := newGenerator(seed, 4)
	g.faults, g.assumes, g.declaresFairness, g.contends = false, true, g.oneIn(2), g.oneIn(2)
	return g.dve()
}

func (g *generator) dve() Model {
	g.inState = func(process, state int) string { return fmt.Sprintf("P%d.s%d", process, state) }
	g.special = g.someState
	g.printf("byte g0, g1, g2, g3, a[2];\n")
	if g.contends {
		g.sharing += 6
		g.printf("byte lock;\n")
	}
	for i, capacity := range g.capacities {
		g.printf("channel {byte} c%d[%d];\n", i, capacity)
	}
	commits := g.oneIn(5)
	for process, states := range g.states {
		g.process = process
		var names, transitions []string
		used := map[string]bool{}
		for state := range states {
			names = append(names, fmt.Sprint("s", state))
			if state+1 < states || g.contends || !g.oneIn(4) {
				for _, t := range g.transitions(state) {
					transitions = append(transitions, g.name(used)+g.locking(t, state).inDVE(state))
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
		if g.assumes {
			g.assume(names, used)
		}
		g.printf("trans\n%s;\n}\n", strings.Join(transitions, ",\n"))
	}
	g.printf("system async;\n")
	return g.model("P%d->x")
}

// locking makes a process hold the lock, if there is one, while it is not in its first state. The
// others are then enabled only now and then, which tells strong fairness from weak.
func (g *generator) locking(t transition, from int) transition {
	switch {
	case !g.contends:
	case from == 0 && t.to != 0:
		t.guard, t.effects = "lock == 0", []string{"lock = 1", g.variable() + " = " + g.value()}
	case from != 0 && t.to == 0:
		t.guard, t.effects = "", []string{"lock = 0"}
	}
	return t
}

// name returns the name of a transition with its colon, or nothing, and adds it to those that are used.
func (g *generator) name(used map[string]bool) string {
	if !g.assumes || g.oneIn(2) {
		return ""
	}
	name := g.pick("o", "t", "t", "u", "u")
	used[name] = true
	return name + ":"
}

func (g *generator) assume(states []string, used map[string]bool) {
	if !g.oneIn(4) {
		final := []string{states[len(states)-1]}
		for _, state := range states[:len(states)-1] {
			if g.oneIn(2) {
				final = append(final, state)
			}
		}
		g.final = append(g.final, final)
		g.printf("final %s;\n", strings.Join(final, ", "))
	} else {
		g.final = append(g.final, nil)
	}
	if used["o"] {
		g.printf("optional o;\n")
	}
	for _, name := range []string{"", "t", "u"} {
		if f := (Fairness{g.process, name, g.oneIn(2)}); g.declaresFairness && (name == "" || used[name]) && !g.oneIn(3) {
			g.fair = append(g.fair, f)
			g.printf("fair %s %s;\n", map[bool]string{false: "weak", true: "strong"}[f.Strong], name)
		}
	}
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
