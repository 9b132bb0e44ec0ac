package promelatest

// This file makes ltl blocks, never claims and trace blocks.

import (
	"fmt"
	"strings"
)

// NoProgress names the claim that the manual gives as equal to pan -l. Spin is asked in that
// way, since in a claim of the user's its np_ ignores the progress labels.
const NoProgress = "np"

// claims returns their text and their names.
func (g *generator) claims() (text string, names []string) {
	g.allowed["conditional expression"] = false // Spin refuses one in a formula.
	if g.use("ltl", 1) {
		for range 1 + g.IntN(2) {
			name := g.name("f")
			text, names = text+fmt.Sprintf("ltl %s { %s }\n", name, g.formula()), append(names, name)
		}
	}
	if g.use("never", 1) {
		text, names = text+"never "+braces(g.never())+"\n", append(names, "never")
	} else if g.used["progress label"] && g.use("np_", 1) {
		text += "never " + NoProgress + " { do :: true :: np_ -> break od; accept: do :: np_ od }\n"
		names = append(names, NoProgress)
	}
	return text, names
}

func (g *generator) formula() string {
	shape := pick(g, "[] P", "<> P", "[] <> P", "<> [] P", "[] (P -> <> P)", "P U P", "P W P", "P V P", "! [] P", "[] <> P -> [] <> P",
		"<> P && [] P || <> P", "[] P <-> <> P", "[] (P -> P U P)", "<> P U P", "P -> P -> <> P", "P || P U P",
		"always eventually P", "always (P implies eventually P)", "P until P", "P weakuntil P", "P release P")
	parts := strings.Split(shape, "P")
	text := parts[0]
	for _, part := range parts[1:] {
		text += "(" + g.condition(g.globals) + ")" + part
	}
	return text
}

// never returns the body of a claim. An observation is always the first option, since after one that
// is executable, Spin's enabled takes every else for blocked.
func (g *generator) never() string {
	p, q := g.observation(), g.observation()
	switch g.IntN(5) {
	case 0:
		g.note("never with assert")
		return options("do", "assert("+p+" || "+q+")")
	case 1:
		g.note("never that ends")
		return options("do", p+" -> break", "true") + ";\n" + q
	case 2:
		g.note("never that ends")
		return options("do", p, "else -> break") + ";\n" + options("if", "atomic { "+p+" -> "+g.observation()+" }", g.condition(g.globals)) + ";\n" + q
	case 3:
		g.note("never with accept")
		return "S0: " + options("if", p+" -> goto accept", "true -> goto S0") + ";\naccept: " + options("if", q+" -> goto S0")
	}
	g.note("never with accept")
	return options("do", p+" -> break", "skip") + ";\naccept: " + options("do", q)
}

// observation returns a condition for a never claim.
func (g *generator) observation() string {
	last := g.processes[len(g.processes)-1]
	pid := g.IntN(last.pid + last.copies)
	switch {
	case g.use("_last", 2):
		return fmt.Sprint("(_last", pick(g, " == ", " != "), pid, ")")
	case !g.used["rendezvous"] && g.use("enabled", 2): // Spin refuses the two together.
		return fmt.Sprint("(", pick(g, "", "!"), "enabled(", pid, "))")
	}
	return "(" + g.condition(g.globals) + ")"
}

// declareTrace constrains the order of the sends and receives on one channel.
func (g *generator) declareTrace() {
	fit := filter(g.globals.buffers(), func(c channel) bool { return c.declared && c.fields[0] != "Msg" })
	if fit == nil || !g.use("trace", 1) {
		return
	}
	c := pick(g, fit...)
	rest := strings.Repeat(", _", len(c.fields)-1)
	first := pick(g, "0", "1")
	if symbols := symbolsOf[c.fields[0]]; symbols != nil {
		first = pick(g, symbols...)
	}
	send, receive := c.name+"!"+pick(g, "_", first)+rest, c.name+"?"+pick(g, "_", "_", first)+rest
	g.line("trace %s", braces("end: "+pick(g,
		options("do", send+"; end1: "+receive),
		options("do", send, receive),
		options("do", send+"; end1: "+send),
		options("do", send+";\nend1: "+options("do", receive+"; break", send+"; end2: "+receive)))))
}
