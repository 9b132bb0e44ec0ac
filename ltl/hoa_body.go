package ltl

import "github.com/lasso-mc/lasso/internal/bdd"

func (p *hoaParser) body() {
	for p.accept("State:") {
		p.state()
	}
	if !p.accept("--END--") {
		p.expected(`an edge, "State:" or "--END--"`)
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
	ofState := p.memberships()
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
			guard = p.implicitLabel(implicit)
			implicit++
		}
		edges = append(edges, newEdge(p.oneState(), guard, len(p.needed), p.marks(ofState|p.memberships())))
	}
	if implicit > 0 && (implicit != len(edges) || implicit != 1<<len(p.propositions)) {
		p.fail(at, "state %d must have a label on every edge, or one edge without a label for each of the 2^%d letters", state, len(p.propositions))
	}
	p.edges[state] = edges
}

// implicitLabel returns the label that is true of one letter only. HOA gives the nth edge
// without a label the nth letter.
func (p *hoaParser) implicitLabel(letter int) bdd.Node {
	guard := bdd.True
	for atom := len(p.propositions) - 1; atom >= 0 && p.err == nil; atom-- {
		literal := p.atom(atom)
		if letter>>atom&1 == 0 {
			literal = literal.Not()
		}
		guard = p.table.And(guard, literal)
	}
	return guard
}

func (p *hoaParser) label() (label bdd.Node, present bool) {
	if !p.accept("[") {
		return bdd.False, false
	}
	label = p.disjunction(p.labelOperand)
	p.require("]")
	return label, true
}

func (p *hoaParser) labelOperand() bdd.Node {
	switch alias, known := p.aliases[p.current.text]; {
	case known && p.err == nil:
		p.take()
		return alias
	case p.accept("!"):
		return p.factor(p.labelOperand).Not()
	case !p.atNumber():
		p.expected("the number of an atom, a known alias, t or f")
	default:
		if index := p.number("atom", len(p.propositions)); p.err == nil {
			return p.atom(index)
		}
	}
	return bdd.False
}

// disjunction reads a label or an acceptance condition, which differ only in their operands.
func (p *hoaParser) disjunction(operand func() bdd.Node) bdd.Node {
	sum := bdd.False
	for more := true; more; more = p.accept("|") {
		product := p.factor(operand)
		for p.accept("&") {
			product = p.table.And(product, p.factor(operand))
		}
		sum = p.table.Or(sum, product)
	}
	return sum
}

func (p *hoaParser) factor(operand func() bdd.Node) bdd.Node {
	if p.depth++; p.depth > maxDepth {
		p.fail(p.current.offset, "nested too deeply: the limit is %d levels", maxDepth)
	}
	defer func() { p.depth-- }()
	switch {
	case p.accept("t"):
		return bdd.True
	case p.accept("f"):
		return bdd.False
	case p.accept("("):
		defer p.require(")")
		return p.disjunction(operand)
	}
	return operand()
}
