package ltl

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
)

func (p *hoaParser) body() {
	for p.accept("State:") {
		p.state()
	}
	if !p.accept("--END--") {
		p.expected(`an edge, "State:" or "--END--"`)
	}
	if p.current.is("HOA:") {
		p.fail(p.current.offset, "a second automaton starts here: give each its own file")
	} else if p.current.text != "" {
		p.expected("the end of the input")
	}
}

func (p *hoaParser) state() {
	stateLabel, stateLabelled := p.label()
	at := p.current.offset
	state := p.number("state", p.states)
	if _, again := p.edges[state]; again {
		p.fail(at, "state %d is described twice", state)
	}
	if p.atString() {
		p.take()
	}
	stateMarks := p.marks()
	var edges []edge
	implicit := 0
	for p.atNumber() || p.current.is("[") {
		guard, labelled := p.label()
		switch {
		case labelled && stateLabelled:
			p.fail(at, "state %d has a label, so its edges cannot", state)
		case stateLabelled:
			guard = stateLabel
		case !labelled:
			guard = p.onlyLetter(implicit)
			implicit++
		}
		edges = append(edges, newEdge(p.oneState(), guard, len(p.needed), stateMarks|p.marks()))
	}
	if implicit > 0 && (implicit != len(edges) || implicit != 1<<len(p.atoms)) {
		p.fail(at, "state %d must have a label on every edge, or one edge without a label for each of the 2^%d letters", state, len(p.atoms))
	}
	p.edges[state] = edges
}

func (p *hoaParser) onlyLetter(letter int) bdd.Node {
	guard := bdd.True
	for atom := len(p.atoms) - 1; atom >= 0; atom-- {
		literal := p.table.Var(atom)
		if letter>>atom&1 == 0 {
			literal = literal.Not()
		}
		guard = p.table.And(guard, literal)
	}
	return guard
}

func (p *hoaParser) marks() (marks uint64) {
	if !p.accept("{") {
		return 0
	}
	for p.atNumber() {
		if mark := slices.Index(p.needed, p.number("acceptance set", p.sets)); mark >= 0 {
			marks |= 1 << mark
		}
	}
	p.require("}")
	return marks
}

func (p *hoaParser) label() (label bdd.Node, present bool) {
	if !p.accept("[") {
		return bdd.False, false
	}
	label = p.disjunction(len(p.atoms))
	p.require("]")
	return label, true
}

// disjunction reads a label over so many atoms.
func (p *hoaParser) disjunction(atoms int) bdd.Node {
	sum := bdd.False
	for more := true; more; more = p.accept("|") {
		product := p.literal(atoms)
		for p.accept("&") {
			product = p.table.And(product, p.literal(atoms))
		}
		sum = p.table.Or(sum, product)
	}
	return sum
}

func (p *hoaParser) literal(atoms int) bdd.Node {
	if p.depth++; p.depth > maxDepth {
		p.fail(p.current.offset, "nested too deeply: the limit is %d levels", maxDepth)
	}
	defer func() { p.depth-- }()
	switch alias, known := p.aliases[p.current.text]; {
	case known && p.err == nil:
		p.take()
		return alias
	case p.accept("t"):
		return bdd.True
	case p.accept("f"):
		return bdd.False
	case p.accept("!"):
		return p.literal(atoms).Not()
	case p.accept("("):
		defer p.require(")")
		return p.disjunction(atoms)
	case p.atNumber():
		atom := p.number("atom", atoms)
		p.used = max(p.used, atom+1)
		return p.table.Var(atom)
	}
	p.expected("the number of an atom, a known alias, t or f")
	return bdd.False
}
