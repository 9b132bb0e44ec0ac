package promelatest

// This file makes statements. A function that makes one kind returns "" if that does not apply.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const maxDepth = 3

func (s scope) in(construct string) bool { return slices.Contains(s.within, construct) }

// indivisible reports whether a loop here must end.
func (s scope) indivisible() bool { return s.in("atomic") || s.in("d_step") || s.process.inline }

func (s scope) nested(constructs ...string) scope {
	s.depth, s.within = s.depth+1, with(s.within, constructs...)
	return s
}

// opening returns the scope of the first statement of a construct.
func (s scope) opening(construct string) scope {
	s.opens = with(s.opens, construct)
	return s
}

// later returns the scope of a statement that follows another.
func (s scope) later() scope {
	s.opens = nil
	return s
}

// noteWithin records the features such as "if in atomic" that a construct makes here.
func (g *generator) noteWithin(s scope, construct string) {
	for _, around := range s.within {
		if feature := construct + " in " + around; slices.Contains(Features, feature) {
			g.note(feature)
		}
	}
}

var (
	awkwardHead = regexp.MustCompile(`^((?:\w+: )*)(d_step|for|select)`)
	mayBreak    = regexp.MustCompile(`break|for \(|select|step\d`)

	// Spin takes no line end for a semicolon after these.
	needsSemicolon = regexp.MustCompile(`(>|timeout)\s*(#e[^#]*)*$`)
)

// join puts statements in sequence.
func (g *generator) join(statements ...string) string {
	var text string
	for _, next := range statements {
		// Spin takes a goto or a break that leads to a d_step for a jump into it. It puts the label
		// of a for or a select after the assignment that starts the loop.
		if head := awkwardHead.FindStringSubmatch(next); head != nil && (head[1] != "" || head[2] == "d_step" && mayBreak.MatchString(text)) {
			next = head[1] + "skip;\n" + next[len(head[1]):]
		}
		switch {
		case text == "":
			text = next
		case !needsSemicolon.MatchString(text) && g.use("line ends", 1):
			text += "\n" + next
		case g.oneIn(6):
			text += " ->\n" + next
		default:
			text += ";\n" + next
		}
	}
	return text
}

// sequence returns up to so many statements. If guarded, the first is likely to be one that can block.
func (g *generator) sequence(s scope, most int, guarded bool) string {
	var statements []string
	for i := range 1 + g.IntN(most) {
		if i > 0 {
			s = s.later()
		}
		if i > 0 && g.use("late declaration", 4) {
			statements = append(statements, g.declareNumber(&s, g.value(s)))
		}
		guard := i == 0 && guarded
		blocks := guard && !g.oneIn(4) || !guard && !s.in("d_step") && g.IntN(16) < g.blocking
		if blocks && !guard {
			g.noteWithin(s, "blocking")
		}
		text := g.join(g.labels(s, i == 0) + g.statement(s, blocks))
		if i > 0 && !strings.HasPrefix(text, "d_step") && g.use("#if", 4) {
			text = g.conditionalText(s, text)
		}
		statements = append(statements, text)
	}
	return g.join(statements...)
}

func (g *generator) conditionalText(s scope, kept string) string {
	dropped := g.target(s) + " = 3"
	if g.oneIn(2) {
		return fmt.Sprintf("#if %s\n%s\n#else\n%s\n#endif\n", pick(g, "1", "2 > 1 && !defined(NONE)"), kept, dropped)
	}
	return fmt.Sprintf("#ifdef NONE\n%s\n#elif NONE + 1\n%s\n#endif\n", dropped, kept)
}

func (g *generator) statement(s scope, blocks bool) string {
	type kinds = []func(scope) string
	choices := kinds{g.assignment, g.assignment, g.assignment, g.assertion, g.output, g.swap, g.selection, g.setPriority, g.jump}
	if blocks {
		choices = kinds{g.condition, g.communication, g.communication, g.communication, g.channelTest, g.passChannel, g.exclusive, g.timeout, g.spawn}
	}
	if s.process.budget--; s.depth < maxDepth && s.process.budget > 0 {
		for _, compound := range []func(scope, bool) string{g.choice, g.loop, g.atomic, g.dStep, g.unless, g.block} {
			choices = append(choices, func(s scope) string { return compound(s, blocks) })
		}
		choices = append(choices, g.forLoop, g.forChannel, g.call)
	}
	for {
		if text := pick(g, choices...)(s); text != "" {
			return text
		}
	}
}

func (g *generator) assignment(s scope) string {
	if s.symbols != nil && g.oneIn(4) {
		v := pick(g, s.symbols...)
		return v.name + " = " + pick(g, symbolsOf[v.typ]...)
	}
	v := pick(g, s.numbers...)
	name := g.indexed(s, v.name)
	switch {
	case v.narrow && g.oneIn(2):
		g.note("truncation")
		return name + pick(g, "++", "--", " = "+g.arithmetic(s, 1))
	case g.used["macro"] && g.oneIn(3):
		return "NEXT(" + name + ")"
	case g.oneIn(4):
		return name + pick(g, " = ("+name+" + 1) % 3", " = !"+name)
	case g.use("_", 10):
		return "_ = " + name
	}
	return name + " = " + g.value(s)
}

func (g *generator) assertion(s scope) string {
	if !g.use("assert", 1) {
		return ""
	}
	if g.oneIn(3) {
		return "assert(" + g.condition(s) + ")"
	}
	return "assert(" + g.condition(s) + " || " + g.comparison(s) + ")"
}

func (g *generator) output(s scope) string {
	switch {
	case !g.use("printf", 1):
		return ""
	case s.symbols != nil && g.oneIn(2):
		return "printm(" + pick(g, s.symbols...).name + ")"
	}
	return `printf("is %d\n", ` + g.arithmetic(s, 1) + ")"
}

// swap goes through the hidden variable, whose value must not outlast a step.
func (g *generator) swap(s scope) string {
	if s.in("d_step") || !g.use("hidden", 1) {
		return ""
	}
	x, y := g.target(s), g.target(s)
	return "d_step " + braces(g.join("scratch = "+x, x+" = "+y, y+" = scratch"))
}

func (g *generator) timeout(s scope) string {
	if s.in("d_step") || !g.use("timeout", 1) {
		return ""
	}
	return pick(g, "timeout", "timeout", "timeout && "+g.comparison(s))
}

func (g *generator) selection(s scope) string {
	fit := filter(s.numbers, func(v variable) bool { return !v.narrow && !strings.ContainsAny(v.name, "[.") })
	if fit == nil || s.indivisible() && !s.in("atomic") || s.in("d_step") || !g.use("select", 1) {
		return ""
	}
	return fmt.Sprintf("select (%s : %s .. %s)", pick(g, fit...).name, pick(g, "0", "1"), pick(g, "1", "2", "("+g.operand(s)+" & 1) + 1"))
}

func (g *generator) setPriority(s scope) string {
	if !g.used["priority"] || !g.use("set_priority", 1) {
		return ""
	}
	return fmt.Sprintf(pick(g, "set_priority(_pid, %s)", "set_priority(0, %s)", "_priority = %s"), pick(g, "1", "2", "("+g.target(s)+" & 1) + 1"))
}

// choice returns an if. Unless it may block, it has an else or an option that is always executable.
func (g *generator) choice(s scope, blocks bool) string {
	if !g.use("if", 1) {
		return ""
	}
	g.noteWithin(s, "if")
	return options("if", g.branches(s.nested(), blocks)...)
}

func (g *generator) branches(s scope, blocks bool) (sequences []string) {
	// Spin refuses an else beside a send or a receive, and two of them in one state.
	// In an escape, it tries the else first.
	withElse := !slices.Contains(s.opens, "escape") && g.use("else", 2)
	if slices.Contains(s.opens, "d_step") { // Spin lets the d_step wait for a condition, even if another option needs none.
		g.note("else")
		withElse = true
	}
	for range 1 + g.IntN(2) {
		if withElse {
			sequences = append(sequences, g.join(g.condition(s), g.sequence(s.later(), 2, false)))
		} else {
			sequences = append(sequences, g.sequence(s.opening("option"), 2, true))
		}
	}
	switch {
	case withElse && g.oneIn(3):
		sequences = append(sequences, "else")
	case withElse:
		sequences = slices.Insert(sequences, g.IntN(len(sequences)+1), g.join("else", g.sequence(s.later(), 1, false)))
	case !blocks || s.in("d_step"):
		sequences = append(sequences, g.assignment(s))
	}
	return sequences
}

func (g *generator) loop(s scope, blocks bool) string {
	if !g.use("do", 1) {
		return ""
	}
	g.noteWithin(s, "do")
	g.note("break")
	inner := s.nested()
	inner.inLoop = true
	if s.indivisible() {
		k := g.counter(&inner)
		leave := k + " >= 2"
		if s.opens == nil && g.use("else", 2) {
			leave = "else"
		}
		loop := options("do", g.join(k+" < 2", g.sequence(inner.later(), 2, false), k+"++"), leave+" -> break")
		return g.join(loop, k+" = 0") // A break may not leave a d_step.
	}
	return options("do", append(g.branches(inner, blocks), pick(g, "break", g.condition(s)+" -> break"))...)
}

// counter declares a local that only its loop changes.
func (g *generator) counter(s *scope) string {
	name := g.name("k")
	s.process.declarations = append(s.process.declarations, "byte "+name)
	s.readOnly = with(s.readOnly, name)
	return name
}

func (g *generator) forLoop(s scope) string {
	inner := s.nested()
	inner.inLoop = true
	var head string
	switch {
	case s.arrays != nil && g.use("for array", 1):
		head = g.counter(&inner) + " in " + pick(g, s.arrays...)
	case g.use("for range", 1):
		head = g.counter(&inner) + " : " + pick(g, "0 .. 1", "1..2", "1 .. ("+g.operand(s)+" & 1)")
	default:
		return ""
	}
	text := "for (" + head + ") " + braces(g.sequence(inner.later(), 2, false))
	if s.in("d_step") {
		return g.join(text, "skip")
	}
	return text
}

func (g *generator) atomic(s scope, blocks bool) string {
	if s.in("d_step") || !g.use("atomic", 1) {
		return ""
	}
	g.noteWithin(s, "atomic")
	inner := s.nested("atomic")
	return "atomic " + braces(g.join(g.sequence(inner, 1, blocks), g.sequence(inner.later(), 2, g.oneIn(4))))
}

func (g *generator) dStep(s scope, blocks bool) string {
	if s.in("d_step") || !g.use("d_step", 1) {
		return ""
	}
	inner := s.nested("d_step").opening("d_step")
	inner.inLoop = false
	return "d_step " + braces(g.sequence(inner, 3, blocks))
}

func (g *generator) unless(s scope, blocks bool) string {
	// Spin calls an unless at the start of an option an error, and ignores one at the start of an
	// escape. At the start of another unless, the two escapes may be equal in priority.
	if s.in("d_step") || s.opens != nil || !g.use("unless", 1) {
		return ""
	}
	g.noteWithin(s, "unless")
	inner := s.nested("unless")
	return braces(g.sequence(inner.opening("unless"), 3, blocks)) + " unless " + braces(g.sequence(inner.opening("escape"), 2, true))
}

func (g *generator) block(s scope, blocks bool) string {
	if !g.use("block", 1) {
		return ""
	}
	return braces(g.sequence(s.nested(), 2, blocks))
}

func (g *generator) call(s scope) string {
	if g.inlines == nil || s.in("d_step") {
		return ""
	}
	return g.callOf(s, pick(g, g.inlines...))
}

func (g *generator) callOf(s scope, inline string) string {
	return fmt.Sprintf("%s(%s, %s)", inline, g.target(s), pick(g, g.constant(), g.operand(s)))
}

// labels returns those of the next statement, each with its colon.
func (g *generator) labels(s scope, first bool) (text string) {
	p := s.process
	// Spin refuses a label at the start of a block, and a jump into a d_step.
	if s.in("d_step") || first {
		return ""
	}
	if len(p.ahead) > 0 && !p.inline && g.oneIn(3) {
		if s.in("atomic") {
			g.note("goto into atomic")
		}
		text, p.ahead = p.ahead[0]+": ", p.ahead[1:]
	}
	return text + g.label(s)
}

// label now and then returns a new label, with its colon.
func (g *generator) label(s scope) string {
	p := s.process
	var name string
	switch {
	case s.in("d_step"):
		return ""
	case g.use("end label", 5):
		name = g.name("end")
	case !s.indivisible() && g.use("accept label", 5): // In an atomic, pan sees one only now and then.
		name = g.name("accept")
	case g.use("progress label", 3):
		name = g.name("progress")
	case (g.allowed["goto"] || g.allowed["remote label"]) && g.oneIn(4):
		name = g.name("L")
	default:
		return ""
	}
	if !s.indivisible() {
		p.labels = append(p.labels, name)
	}
	return name + ": "
}

// jump returns a goto or a break, in an if so that what follows is reached too.
func (g *generator) jump(s scope) string {
	p := s.process
	var text string
	guarded := !g.oneIn(4)
	switch {
	case s.inLoop && g.use("break", 2):
		text = "break"
	case s.in("d_step") || p.inline || !g.use("goto", 1):
		return ""
	case p.labels != nil && g.oneIn(2):
		// It does not lead into an atomic, which might then never end. Spin refuses a cycle of jumps alone.
		text, guarded = "goto "+pick(g, p.labels...), true
	default:
		p.ahead = append(p.ahead, g.name("L"))
		text = "goto " + p.ahead[len(p.ahead)-1]
	}
	if text != "break" {
		g.noteWithin(s, "goto")
		if g.allowed["label on a goto"] {
			if label := g.label(s); label != "" {
				g.note("label on a goto")
				text = label + text
			}
		}
	}
	other := g.assignment(s)
	if guarded {
		text = g.join(g.condition(s), text)
		if slices.Contains(s.opens, "d_step") || s.opens == nil && !g.oneIn(3) {
			other = "else"
		}
	}
	return options("if", text, other)
}
