package sparsetest

import (
	"fmt"
	"strings"
)

// Promela returns the model of a seed.
func Promela(seed uint64) Model {
	g := newGenerator(seed, 3)
	g.inState = func(process, state int) string { return fmt.Sprintf("P%d@s%d", process, state) }
	g.special = func() string {
		if i := g.near(channels); g.capacities[i] > 0 && !g.oneIn(3) {
			return fmt.Sprintf(g.pick("len(c%d) > 0", "len(c%d) == 0", "len(c%d) < 2", "c%d?[1]"), i)
		}
		return g.pick(g.someState(), g.someState(), "timeout", "_nr_pr < 3")
	}
	g.printf("byte g0, g1, g2, g3, a[2];\n")
	for i, capacity := range g.capacities {
		g.printf("chan c%d = [%d] of { byte };\n", i, capacity)
	}
	last, runs := len(g.states)-1, g.oneIn(4)
	for process, states := range g.states {
		if g.process = process; process < last || !runs {
			g.printf("active ")
		}
		if g.printf("proctype P%d()", process); g.oneIn(30) {
			g.printf(" provided (g%d != 1)", g.near(globals))
		}
		g.printf(" {\nbyte x, y;\n")
		if process == 0 && runs {
			g.printf(g.pick("run P%d();\n", "atomic { g0 = 1; run P%d(); g1 = 1 };\n"), last)
		}
		for state := range states {
			g.state(state, state+1 == states && g.oneIn(3))
		}
		g.printf("done: skip\n}\n")
	}
	return g.model("P%d:x")
}

// state writes a labelled choice. If it ends the process, it leads on to no other.
func (g *generator) state(state int, ends bool) {
	if g.oneIn(3) {
		g.printf("end%d: ", state)
	}
	g.printf("s%d: if\n", state)
	list := g.transitions(state)
	for _, t := range list {
		next := fmt.Sprint("s", t.to)
		if ends {
			next = "done"
		}
		g.printf("  :: %s; goto %s\n", g.statements(t), next)
	}
	if g.oneIn(5) {
		g.printf("  :: %s -> goto s%d\n", g.pick("else", "else", "timeout"), g.IntN(state+1))
	}
	g.printf("  fi;\n")
}

func (g *generator) statements(t transition) string {
	var list []string
	if t.guard != "" {
		list = append(list, "("+t.guard+")")
	}
	if t.message != "" {
		list = append(list, g.transfer(t))
	}
	list = append(list, t.effects...)
	if g.oneIn(12) {
		list = append(list, "assert("+g.condition()+" || "+g.condition()+")")
	}
	if len(list) == 0 {
		return "skip"
	}
	switch text := strings.Join(list, "; "); {
	case t.message == "" && !strings.Contains(text, "timeout") && g.oneIn(6):
		return "d_step { " + text + " }; skip"
	case g.oneIn(6): // It may block, or need a partner, in the middle.
		return "atomic { " + text + "; " + g.statements(g.transitions(0)[0]) + " }"
	case g.oneIn(3):
		return "atomic { " + text + " }"
	case g.oneIn(25):
		return "{ " + text + " } unless { " + g.condition() + " }"
	default:
		return text
	}
}

func (g *generator) transfer(t transition) string {
	message := t.message
	switch {
	case message[0] == '?' && g.oneIn(3):
		message = "?" + g.pick(g.constant(), "eval("+g.variable()+")")
	case g.capacities[t.channel] > 0 && g.oneIn(10):
		message = g.pick(message[:1]+message, fmt.Sprintf("!len(c%d)", t.channel), "?<x>", "??1")
	}
	return fmt.Sprint("c", t.channel, message)
}
