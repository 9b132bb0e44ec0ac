package promelatest

// This file makes the statements that work on channels. Each function returns "" if it does not apply.

import (
	"fmt"
	"slices"
	"strings"
)

func (s scope) buffers() []channel {
	return filter(s.channels, func(c channel) bool { return !c.rendezvous })
}

func (g *generator) communication(s scope) string {
	channels := s.channels
	if s.in("d_step") {
		channels = s.buffers()
	}
	if channels == nil {
		return ""
	}
	c := pick(g, channels...)
	if c.rendezvous {
		g.noteWithin(s, "rendezvous")
	}
	if s.process.sends = !s.process.sends; s.process.sends {
		name := g.indexed(s, c.name)
		if !c.rendezvous && g.use("sorted send", 2) {
			return name + "!!" + g.message(s, c, true)
		}
		return name + "!" + g.message(s, c, false)
	}
	// pan cannot undo a receive that stores into a variable of the channel's index.
	name := strings.ReplaceAll(c.name, "%s", pick(g, "0", "1", "_pid & 1")) + "?"
	if !c.rendezvous && g.use("random receive", 2) {
		name += "?"
	}
	if !c.rendezvous && g.use("copying receive", 3) {
		return name + "<" + g.pattern(s, c) + ">"
	}
	return name + g.pattern(s, c)
}

func (g *generator) message(s scope, c channel, sorted bool) string {
	var fields []string
	for _, typ := range c.fields {
		switch {
		case typ == "Msg":
			g.note("record in a message")
			fields = append(fields, pick(g, s.records...))
		case symbolsOf[typ] != nil:
			fields = append(fields, pick(g, with(symbolsOf[typ], s.symbol(typ))...))
		case widths[typ] == 1: // Spin does not always truncate such a field.
			fields = append(fields, pick(g, "0", "1", "("+g.comparison(s)+")"))
		case sorted: // Spin finds the place by the value before it is truncated.
			fields = append(fields, pick(g, "0", "1", "2", "("+g.arithmetic(s, 1)+") & 3"))
		default:
			fields = append(fields, g.value(s))
		}
	}
	if len(fields) == 2 && slices.Contains(symbolsOf[c.fields[0]], fields[0]) && g.oneIn(2) {
		return fmt.Sprintf("%s(%s)", fields[0], fields[1])
	}
	return strings.Join(fields, ", ")
}

// pattern returns the arguments of a receive or a poll.
func (g *generator) pattern(s scope, c channel) string {
	var fields []string
	named := false // Only one field has a variable: pan cannot undo a receive that names one twice.
	for _, typ := range c.fields {
		switch {
		case typ == "Msg":
			fields = append(fields, pick(g, s.records...))
		case g.use("_", 3):
			fields = append(fields, "_")
		case symbolsOf[typ] != nil && (named || g.oneIn(2)):
			fields = append(fields, pick(g, symbolsOf[typ]...))
		case symbolsOf[typ] != nil:
			fields, named = append(fields, s.symbol(typ)), true
		case !named && g.use("eval", 3):
			fields, named = append(fields, "eval("+g.target(s)+")"), true
		case named || g.oneIn(4):
			fields = append(fields, pick(g, "0", "1"))
		default:
			fields, named = append(fields, g.receiver(s, typ)), true
		}
	}
	return strings.Join(fields, ", ")
}

var widths = map[string]int{"bit": 1, "bool": 1, "unsigned": 2, "byte": 8, "pid": 8, "short": 16, "int": 32}

// receiver returns a variable for a field, or else a constant. When pan undoes a receive, it
// restores the field from the variable, so that must be wide enough.
func (g *generator) receiver(s scope, typ string) string {
	fit := filter(s.numbers, func(v variable) bool { return widths[v.typ] >= widths[typ] })
	if fit == nil {
		return "1"
	}
	return g.indexed(s, pick(g, fit...).name)
}

// symbol returns the variable of an mtype.
func (s scope) symbol(typ string) string {
	return s.symbols[slices.IndexFunc(s.symbols, func(v variable) bool { return v.typ == typ })].name
}

func (g *generator) channelTest(s scope) string {
	test := pick(g, "empty", "nempty", "full", "nfull")
	if s.buffers() == nil || !g.use(test, 1) {
		return ""
	}
	text := fmt.Sprintf("%s(%s)", test, g.indexed(s, pick(g, s.buffers()...).name))
	if g.oneIn(3) {
		text += pick(g, " && ", " || ") + g.comparison(s)
	}
	return text
}

// passChannel sends a channel, or receives one and sends on it.
func (g *generator) passChannel(s scope) string {
	if s.in("d_step") || s.process.inline || !g.use("channel in a message", 1) {
		return ""
	}
	p := s.process
	if p.sends = !p.sends; !p.sends {
		name := g.name("c")
		p.declarations = append(p.declarations, "chan "+name)
		return g.join("request?"+name, name+"!"+g.value(s))
	}
	name := "reply"
	if p.lasts && g.use("local channel", 1) { // A channel goes when its process does.
		name = g.name("c")
		p.declarations = append(p.declarations, "chan "+name+" = [1] of { byte }")
	}
	return g.join("request!"+name, name+"?"+g.receiver(s, "byte"))
}

// exclusive uses the channel that the process has declared with xr or xs.
func (g *generator) exclusive(s scope) string {
	switch s.process.exclusive {
	case "xs":
		return "own!" + pick(g, "0", "1")
	case "xr":
		return "own?" + g.receiver(s, "bit")
	}
	return ""
}

func (g *generator) forChannel(s scope) string {
	fit := filter(s.buffers(), func(c channel) bool { return c.fields[0] == "Msg" && c.declared })
	if fit == nil || s.in("d_step") || !g.use("for channel", 1) {
		return ""
	}
	return fmt.Sprintf("for (%s in %s) %s", pick(g, s.records...), pick(g, fit...).name, braces(g.sequence(s.nested().later(), 1, false)))
}
