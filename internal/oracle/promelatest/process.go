package promelatest

// This file declares proctypes and inlines, and runs processes.

import (
	"fmt"
	"strings"
)

// A process is a proctype, init or an inline.
type process struct {
	name        string
	pid, copies int // of an active one
	inline      bool
	lasts       bool     // it never exits
	exclusive   string   // xr or xs, if it declares that of the channel "own"
	parameters  []string // their types
	channel     channel  // the kind that it takes as a parameter
	local       string   // a variable for remote references

	// While its body is made:
	budget       int // of statements, after which none is compound
	sends        bool
	declarations []string
	labels       []string // those so far that lie outside every atomic
	ahead        []string // the targets of gotos that are still to be placed
}

// maxProcesses bounds the runs that may repeat.
const maxProcesses = 3

// outParameter is the one that an inline stores into.
const outParameter = "out"

func (g *generator) declareInlines() {
	if !g.use("inline", 1) {
		return
	}
	for range pick(g, 1, 1, 2) {
		p := &process{name: g.name("step"), inline: true, budget: 3}
		s := g.globals
		s.process, s.depth, s.opens = p, 1, []string{"option", "escape"} // It may be called there.
		if g.use("inline with a local", 1) {
			p.declarations = append(p.declarations, g.declareNumber(&s, g.constant()))
		}
		s.numbers, s.readOnly = with(s.numbers, variable{name: outParameter, typ: "bit"}), []string{"arg"}
		body := g.sequence(s, 2, false)
		if g.use("inline with a label", 1) {
			body = g.join(options("if", g.condition(s)+" -> goto "+p.name+"_done", g.assignment(s)), body, p.name+"_done: "+g.assignment(s))
		}
		g.line("inline %s(%s, arg) %s", p.name, outParameter, braces(g.join(append(p.declarations, body)...)))
		g.inlines = append(g.inlines, p.name)
	}
}

func (g *generator) declareProcesses() {
	g.use("priority", 1)
	count := pick(g, 1, 2, 2, 2, 3)
	if g.allowed["run"] || g.allowed["recursive run"] {
		g.declareWorker()
		count = pick(g, 1, 1, 2)
	}
	if g.used["rendezvous"] && g.workers == nil {
		count = max(count, 2)
	}
	exclusive := count > 1 && g.use("xr and xs", 1)
	if exclusive {
		g.line("chan own = [1] of { byte };")
	}
	pid, init := 0, -1
	if g.workers != nil && !g.oneIn(3) || g.allowed["init"] {
		init = g.IntN(count)
	}
	for i := range count {
		p := &process{name: g.name("P"), pid: pid, copies: 1, budget: 12 / count, sends: i%2 == 0}
		p.lasts = g.oneIn(4) || i == 0 && (g.allowed["remote label"] || g.allowed["remote variable"])
		if exclusive && i < 2 {
			p.exclusive = []string{"xs", "xr"}[i]
		}
		head := "init"
		switch {
		case i == init:
			g.note("init")
			p.name = head
		case count+pid-i < 3 && p.exclusive == "" && g.use("active [N]", 1):
			p.copies, p.budget = 2, p.budget/2
			head = "active [2] proctype " + p.name + "()" + g.clauses()
		default:
			head = "active proctype " + p.name + "()" + g.clauses()
		}
		g.line("%s %s", head, g.body(p, g.globals, i == max(init, 0)))
		g.processes, pid = append(g.processes, p), pid+p.copies
	}
}

func (g *generator) priority() string {
	if g.used["priority"] && !g.oneIn(3) {
		return " priority " + pick(g, "1", "2", "3")
	}
	return ""
}

func (g *generator) clauses() string {
	text := g.priority()
	if g.use("provided", 2) {
		text += " provided (" + g.comparison(g.globals) + " || " + g.comparison(g.globals) + ")"
	}
	return text
}

func (g *generator) declareWorker() {
	p := &process{name: g.name("W"), budget: 2, parameters: []string{"byte"}}
	s := g.globals
	s.readOnly = []string{"n"}
	parameters := "byte n"
	if s.channels != nil && g.use("channel as a parameter", 1) {
		p.channel = pick(g, s.channels...)
		s.channels = with(s.channels, channel{name: "link", fields: p.channel.fields, rendezvous: p.channel.rendezvous})
		p.parameters, parameters = append(p.parameters, "chan"), parameters+"; chan link"
	}
	if s.records != nil && g.use("record as a parameter", 1) {
		p.parameters, parameters = append(p.parameters, "Msg"), parameters+"; "+g.declareRecord(&s)
	}
	g.line("proctype %s(%s) %s", p.name, parameters, g.body(p, s, false))
	g.workers = append(g.workers, p)
}

// body makes that of a proctype or init. A starter begins by running the worker, if there is one.
func (g *generator) body(p *process, s scope, starter bool) string {
	s.process = p
	g.declareLocals(&s)
	var statements []string
	worker := p.copies == 0
	switch {
	case worker && g.use("recursive run", 1):
		statements = append(statements, options("if", "n > 0 -> "+g.run(s, p, "n - 1"), "else"))
	case starter && g.workers != nil:
		statements = append(statements, g.start(s))
	}
	for _, inline := range g.inlines {
		if starter {
			statements = append(statements, g.callOf(s, inline))
		}
	}
	if !g.oneIn(3) {
		statements = append(statements, g.label(s)+g.sequence(s, pick(g, 2, 4), false))
	}
	if len(statements) == 0 || !worker && g.oneIn(2) {
		statements = append(statements, g.mainLoop(s))
	}
	if len(p.ahead) > 0 {
		statements = append(statements, strings.Join(p.ahead, ": ")+": "+g.assignment(s))
	}
	if p.lasts {
		statements = append(statements, "end: false")
	} else {
		g.note("exit")
	}
	return braces(g.join(append(p.declarations, statements...)...))
}

func (g *generator) declareLocals(s *scope) {
	p := s.process
	declare := func(text string) { p.declarations = append(p.declarations, text) }
	if p.exclusive != "" {
		declare(p.exclusive + " own")
	}
	if g.oneIn(2) || g.allowed["remote variable"] {
		initial := pick(g, g.constant(), "_pid")
		if !g.allowed["truncation"] && g.oneIn(2) { // Spin refuses to read a truncated global here.
			initial = g.target(*s)
		}
		declare(g.declareNumber(s, initial))
		p.local = s.numbers[len(s.numbers)-1].name
	}
	if g.use("array", 4) {
		declare(g.declareArray(s))
	}
	if s.records != nil && g.oneIn(3) {
		declare(g.declareRecord(s))
	}
	if g.use("local channel", 3) {
		declare(g.declareChannel(s, false))
	}
}

func (g *generator) mainLoop(s scope) string {
	g.note("do")
	label := g.label(s)
	if label == "" && g.use("end label", 1) {
		label = g.name("end") + ": "
	}
	inner := s.nested()
	inner.inLoop = true
	var sequences []string
	for range 1 + g.IntN(3) {
		sequence := g.sequence(inner.opening("option"), 3, true)
		if !strings.HasPrefix(sequence, "{") && g.allowed["label on a guard"] {
			if label := g.label(inner); label != "" {
				g.note("label on a guard")
				sequence = g.join(label + sequence)
			}
		}
		sequences = append(sequences, sequence)
	}
	if g.oneIn(2) {
		sequences = append(sequences, g.assignment(s))
	}
	if g.use("break", 2) {
		sequences = append(sequences, pick(g, "break", g.condition(s)+" -> break"))
	}
	return label + options("do", sequences...)
}

// start runs one or two workers.
func (g *generator) start(s scope) string {
	if g.use("run in a loop", 1) {
		k := g.counter(&s)
		return options("do", g.join(k+" < 2", g.run(s, g.workers[0], "0"), k+"++"), "else -> break")
	}
	if g.use("run in atomic", 1) {
		return "atomic " + braces(g.join(g.run(s, g.workers[0], "1"), g.run(s, g.workers[0], "0")))
	}
	return g.run(s, g.workers[0], pick(g, "0", "1"))
}

// spawn runs a worker when there is room for it.
func (g *generator) spawn(s scope) string {
	if g.workers == nil || s.in("d_step") || !g.use("_nr_pr", 1) {
		return ""
	}
	return "atomic " + braces(g.join(fmt.Sprint("_nr_pr < ", maxProcesses), g.run(s, g.workers[0], "0")))
}

func (g *generator) run(s scope, worker *process, n string) string {
	g.note("run")
	if s.process.name != "init" {
		g.note("run outside init")
	}
	var arguments []string
	for _, typ := range worker.parameters {
		switch typ {
		case "chan":
			name := g.indexed(s, worker.channel.name)
			if !worker.channel.rendezvous && g.use("local channel", 1) { // The worker exits first.
				name = g.name("c")
				s.process.declarations = append(s.process.declarations,
					fmt.Sprintf("chan %s = [1] of { %s }", name, strings.Join(worker.channel.fields, ", ")))
			}
			arguments = append(arguments, name)
		case "Msg":
			arguments = append(arguments, pick(g, s.records...))
		default:
			arguments = append(arguments, n)
		}
	}
	text := fmt.Sprintf("run %s(%s)%s", worker.name, strings.Join(arguments, ", "), g.priority())
	if g.use("value of run", 1) {
		return g.target(s) + " = " + text
	}
	return text
}
