package promelatest

import (
	"fmt"
	"strings"
)

func (g *generator) constant() string {
	switch {
	case g.use("truncation", 4):
		return pick(g, "-1", "255", "256", "258", "32768", "65537")
	case g.used["macro"] && g.oneIn(4):
		return "TWO"
	}
	return pick(g, "0", "1", "1", "2")
}

// indexed puts an index in a name that needs one. Every array has two elements.
func (g *generator) indexed(s scope, name string) string {
	if !strings.Contains(name, "%s") {
		return name
	}
	index := pick(g, "0", "1")
	// pan cannot undo a store that changes its own index, and an inline's parameter may be an element.
	if v := pick(g, s.numbers...); g.oneIn(2) && !strings.Contains(v.name, "%s") && v.name != outParameter {
		index = v.name + " & 1"
	}
	return fmt.Sprintf(name, index)
}

func (g *generator) target(s scope) string { return g.indexed(s, pick(g, s.numbers...).name) }

// operand returns an expression without operators.
func (g *generator) operand(s scope) string {
	buffers := s.buffers()
	switch {
	case s.process != nil && g.use("_pid", 6):
		return "_pid"
	case g.use("_nr_pr", 10):
		return "_nr_pr"
	case s.process != nil && g.used["priority"] && g.use("get_priority", 4):
		return pick(g, "get_priority(_pid)", "get_priority(0)", "_priority")
	case buffers != nil && g.use("len", 5):
		return "len(" + g.indexed(s, pick(g, buffers...).name) + ")"
	case s.readOnly != nil && g.oneIn(3):
		return pick(g, s.readOnly...)
	case s.symbols != nil && g.oneIn(10):
		return pick(g, s.symbols...).name
	}
	return g.target(s)
}

// arithmetic returns an expression that neither overflows nor divides by zero.
func (g *generator) arithmetic(s scope, depth int) string {
	if depth == 0 || g.oneIn(4) {
		return g.operand(s)
	}
	x := g.arithmetic(s, depth-1)
	if strings.Contains(x, " ") {
		x = "(" + x + ")"
	}
	switch {
	case g.use("conditional expression", 3):
		return fmt.Sprintf("(%s -> %s : %s)", g.comparison(s), x, g.constant())
	case g.oneIn(8):
		return "(" + pick(g, "-", "~", "!") + x + ")"
	case g.oneIn(4):
		return x + pick(g, " * 2", " / 2", " % 2", " << 1", " >> 1", " * 3 + 1", " + 1 << 1")
	}
	operator := pick(g, " + ", " + ", " + ", " - ", " ^ ", " | ", " & ")
	if g.oneIn(3) {
		return x + operator + g.operand(s)
	}
	return x + operator + pick(g, "1", "1", "2")
}

// value returns something to store. Stores of such values leave a variable few to take.
func (g *generator) value(s scope) string {
	switch g.IntN(6) {
	case 0, 1:
		return g.constant()
	case 2:
		return g.operand(s)
	}
	return "(" + g.arithmetic(s, 1+g.IntN(2)) + pick(g, ") % 3", ") % 2", ") & 1")
}

func (g *generator) comparison(s scope) string {
	switch {
	case s.symbols != nil && g.oneIn(4):
		v := pick(g, s.symbols...)
		return v.name + pick(g, " == ", " != ", " < ") + pick(g, symbolsOf[v.typ]...)
	case g.used["macro"] && g.oneIn(4):
		return fmt.Sprintf("SAME(%s, %s)", g.arithmetic(s, 1), g.constant())
	case g.oneIn(5):
		return g.operand(s) + pick(g, " == ", " != ", " <= ", " > ") + g.operand(s)
	}
	return g.operand(s) + pick(g, " == 0", " == 1", " != 0", " != 1", " != 2", " < 2", " > 0", " <= 1", " >= 1")
}

func (g *generator) condition(s scope) string {
	if remote := g.remote(s); remote != "" {
		return remote
	}
	buffers := s.buffers()
	switch {
	case buffers != nil && g.use("poll", 3):
		c := pick(g, buffers...)
		return g.indexed(s, c.name) + pick(g, "?[", "?[", "??[") + g.pattern(s, c) + "]"
	case g.oneIn(5):
		return g.comparison(s) + pick(g, " && ", " || ", " || ") + g.comparison(s)
	case g.oneIn(10):
		return "!(" + g.comparison(s) + ")"
	}
	return g.comparison(s)
}

// remote now and then returns a condition on a process that has been declared.
func (g *generator) remote(s scope) string {
	// Spin reads whatever lies at the place of a process that has exited.
	lasting := filter(g.processes, func(p *process) bool { return p.lasts && p.name != "init" })
	if lasting == nil || s.in("d_step") {
		return ""
	}
	p := pick(g, lasting...)
	name := p.name
	if p.copies > 1 || g.oneIn(2) {
		name = fmt.Sprintf("%s[%d]", name, p.pid+g.IntN(p.copies))
	}
	switch {
	case p.labels != nil && g.use("remote label", 3):
		return name + "@" + pick(g, p.labels...)
	case p.local != "" && g.use("remote variable", 3):
		return name + ":" + p.local + pick(g, " == 0", " == 1", " != 1")
	}
	return ""
}
