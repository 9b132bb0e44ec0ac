package promelatest

// This file declares types, variables and channels.

import (
	"fmt"
	"strings"
)

// A variable is a scalar, a field or an array.
type variable struct {
	name   string // holds %s in place of an index
	typ    string
	narrow bool // of one or two bits, so that any arithmetic leaves it few values
}

// A channel is a channel's name, with %s in place of an index.
type channel struct {
	name       string
	fields     []string // their types
	rendezvous bool
	declared   bool // with its capacity, and alone, as a for loop needs it
}

// A scope is what a statement may name, and where it stands.
type scope struct {
	numbers  []variable // to read and write
	readOnly []string
	symbols  []variable // of an mtype
	arrays   []string
	records  []string // of type Msg
	channels []channel

	process *process // nil outside a body
	depth   int      // of compound statements
	within  []string // which of atomic, d_step and unless are around it
	opens   []string // which of option, unless, escape and d_step it is the first statement of
	inLoop  bool     // whether it may break
}

var symbolsOf = map[string][]string{"mtype": {"ack", "nak", "err"}, "mtype:colour": {"red", "green"}}

func (g *generator) declareGlobals() {
	s := &g.globals
	if g.use("macro", 1) {
		g.line("#define TWO 2\n#define SAME(a, b) ((a) == (b))\n#define NEXT(v) \\\n   v = (v + 1) %% (TWO + 1)")
	}
	if g.use("mtype", 1) {
		g.line("%s", pick(g, "mtype = { ack, nak, err };", "mtype { ack, nak };\nmtype = { err };"))
		g.line("%s;", g.declareSymbol(s, "mtype"))
	}
	if g.use("named mtype", 1) {
		g.line("mtype:colour = { red, green };\n%s;", g.declareSymbol(s, "mtype:colour"))
	}
	for range 1 + g.IntN(2) {
		g.line("%s;", g.declareNumber(s, g.constant()))
	}
	if g.use("array", 1) {
		g.line("%s;", g.declareArray(s))
	}
	if g.use("typedef", 1) {
		g.declareTypes()
	}
	if g.allowed["hidden"] {
		g.line("hidden %s scratch;", pick(g, "byte", "int"))
	}
	for _, kind := range []string{"buffer", "rendezvous"} {
		if g.use(kind, 1) {
			g.line("%s;", g.declareChannel(s, kind == "rendezvous"))
		}
	}
	if g.allowed["channel in a message"] {
		g.line("chan reply = [1] of { byte };\nchan request = [%d] of { chan };", g.capacity(g.used["rendezvous"] && g.oneIn(2)))
		s.channels = with(s.channels, channel{name: "reply", fields: []string{"byte"}})
	}
}

func (g *generator) declareTypes() {
	s := &g.globals
	initial := func() string {
		if g.use("field initialiser", 1) {
			return fmt.Sprint(" = ", g.IntN(2))
		}
		return ""
	}
	if g.use("nested typedef", 1) {
		g.line("typedef Pair { byte lo%s; bool hi };\ntypedef Msg { Pair key; short val%s };", initial(), initial())
	} else {
		g.line("typedef Msg { byte key%s; short val%s };", initial(), initial())
	}
	g.line("%s;", g.declareRecord(s))
	if g.used["array"] {
		g.line("typedef Row { bit cell[2]%s; unsigned tag : 2%s };\nRow rows[2];", initial(), initial())
		s.numbers = with(s.numbers, variable{pick(g, "rows[%s].cell[1]", "rows[1].cell[%s]", "rows[%s].tag"), "bit", true})
	}
}

// declareNumber adds a variable to s, and returns its declaration, which may have the given initial value.
func (g *generator) declareNumber(s *scope, initial string) string {
	v := g.number()
	for v.narrow && s.process != nil && g.allowed["priority"] { // pan may then leave its bits out of the state.
		v = g.number()
	}
	g.note(v.typ)
	text := v.typ + " " + v.name
	if v.typ == "unsigned" {
		text += " : 2"
	}
	if v.narrow && !g.allowed["truncation"] && (initial == "2" || initial == "TWO") {
		initial = "1"
	}
	if g.oneIn(2) {
		text += " = " + initial
	}
	s.numbers = with(s.numbers, v)
	return text
}

func (g *generator) number() variable {
	typ := pick(g, "bit", "bool", "byte", "byte", "byte", "pid", "short", "int", "unsigned")
	return variable{g.name("v"), typ, typ == "bit" || typ == "bool" || typ == "unsigned"}
}

func (g *generator) declareArray(s *scope) string {
	name, typ := g.name("a"), pick(g, "bit", "byte", "short")
	// Spin gives each element of an array of bits a byte, so none is narrow.
	s.numbers, s.arrays = with(s.numbers, variable{name + "[%s]", typ, false}), with(s.arrays, name)
	return fmt.Sprintf("%s %s[2]%s", typ, name, pick(g, "", "", " = 1", " = { 1, 0 }"))
}

func (g *generator) declareSymbol(s *scope, typ string) string {
	name := g.name("m")
	s.symbols = with(s.symbols, variable{name: name, typ: typ})
	return typ + " " + name + pick(g, "", " = "+pick(g, symbolsOf[typ]...))
}

func (g *generator) declareRecord(s *scope) string {
	name := g.name("r")
	field := variable{name + ".val", "short", false}
	switch {
	case g.oneIn(3):
	case g.used["nested typedef"]:
		field = pick(g, variable{name + ".key.lo", "byte", false}, variable{name + ".key.hi", "bool", true})
	default:
		field = variable{name + ".key", "byte", false}
	}
	s.numbers, s.records = with(s.numbers, field), with(s.records, name)
	return "Msg " + name
}

func (g *generator) declareChannel(s *scope, rendezvous bool) string {
	c := channel{name: g.name("c"), rendezvous: rendezvous, declared: !g.allowed["array of channels"]}
	types := []string{"bit", "byte"}
	for _, v := range s.numbers {
		if v.typ != "unsigned" {
			types = append(types, v.typ)
		}
	}
	for _, symbol := range s.symbols {
		types = append(types, symbol.typ, symbol.typ)
	}
	for range pick(g, 1, 1, 2) {
		c.fields = append(c.fields, pick(g, types...))
	}
	if s.records != nil && (g.allowed["record in a message"] || g.allowed["for channel"]) {
		c.fields = []string{"Msg"}
	}
	declared, capacity := c.name, g.capacity(rendezvous)
	if g.use("array of channels", 1) {
		declared, c.name, capacity = c.name+"[2]", c.name+"[%s]", min(capacity, 1)
	}
	s.channels = with(s.channels, c)
	return fmt.Sprintf("chan %s = [%d] of { %s }", declared, capacity, strings.Join(c.fields, ", "))
}

func (g *generator) capacity(rendezvous bool) int {
	switch {
	case rendezvous:
		return 0
	case g.allowed["sorted send"] || g.allowed["random receive"]:
		return 2
	}
	return 1 + g.IntN(2)
}
