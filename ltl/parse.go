package ltl

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/internal/atomsyntax"
)

// A syntax is a parsed formula whose atoms are still text.
type syntax struct {
	op            operator
	left, right   *syntax
	atom          []token
	at            int // the index of the operator's token, or of the atom's first
	parenthesised bool
	temporal      bool // a temporal operator occurs in it
	mayFail       bool // it has an atom that may be a run-time error
}

func combine(op operator, at int, left, right *syntax) *syntax {
	if op == opXor {
		return combine(opNot, at, combine(opEquivalent, at, left, right), nil)
	}
	s := &syntax{op: op, at: at, left: left, right: right, temporal: op.temporal() || left.temporal, mayFail: left.mayFail}
	if right != nil {
		s.temporal, s.mayFail = s.temporal || right.temporal, s.mayFail || right.mayFail
	}
	return s
}

// A parser reads formulas by recursive descent, since the grammar depends on the scope's
// names. To try a reading without committing to it, parse with a copy.
type parser struct {
	source
	scope   Scope
	atoms   atomsyntax.Syntax
	spot    bool    // read Spot's and Spin's spellings
	byLine  bool    // a line may start another formula
	tokens  []token // the last is empty
	closing []int   // see closers
	next    int
	end     int // where the input is taken to end: later tokens read as empty

	depth, parentheses int // open around the next token
}

// A syntaxError is the failure of one reading, at an index of tokens and an offset in
// the source. It gets its line and column only if no other reading succeeds.
type syntaxError struct {
	token, offset int
	message       string
}

const unclosedQuote = "this quotation mark is never closed"

const unmatched = -1

// closers returns, for each opening bracket, the index of its partner. A bracket
// of either kind without one gets unmatched.
func closers(tokens []token) []int {
	closing := make([]int, len(tokens))
	var open []int
	for i, t := range tokens {
		switch {
		case t.nesting() > 0:
			closing[i], open = unmatched, append(open, i)
		case t.nesting() < 0 && (len(open) == 0 || tokens[open[len(open)-1]].is("(") != t.is(")")):
			closing[i] = unmatched
		case t.nesting() < 0:
			closing[open[len(open)-1]], open = i, open[:len(open)-1]
		}
	}
	return closing
}

func (p *parser) at(i int) token {
	if i >= p.end {
		return p.tokens[len(p.tokens)-1]
	}
	return p.tokens[i]
}

func (p *parser) peek() token { return p.at(p.next) }

func (p *parser) operatorAt(i int) operator { return operatorOf(p.at(i), p.spot, p.scope) }

// lacksPartner reports whether the token at i is a bracket without one.
func (p *parser) lacksPartner(i int) bool {
	return p.at(i).nesting() != 0 && (p.closing[i] == unmatched || p.closing[i] >= p.end)
}

func (p *parser) fail(at int, format string, args ...any) *syntaxError {
	return &syntaxError{at, p.at(at).offset, fmt.Sprintf(format, args...)}
}

func (p *parser) expected(what string) *syntaxError {
	switch t := p.peek(); {
	case p.lacksPartner(p.next):
		return p.fail(p.next, "%s has no partner", t.describe())
	case t.isLoneQuote():
		return p.fail(p.next, unclosedQuote)
	default:
		return p.fail(p.next, "expected %s, found %s", what, t.describe())
	}
}

// formula parses up to the end of the input, or a line that starts another formula.
// It tries Spot's spellings only if it must, so that they change no other formula's meaning.
func (p *parser) formula() (*syntax, *syntaxError) {
	own := *p // without Spot's spellings
	s, err := own.implication()
	if err == nil && own.endsFormula() && !slices.ContainsFunc(p.tokens[p.next:own.next], func(t token) bool { return t.attached }) {
		*p = own
		return s, nil
	}
	p.spot = true
	if s, err = p.implication(); err == nil && !p.endsFormula() {
		return nil, p.expected("an operator")
	}
	return s, err
}

func (p *parser) endsFormula() bool {
	t := p.peek()
	return t.text == "" || t.startsLine && (p.startsFormula(p.next) || !operatorOf(t, true, p.scope).isBinary())
}

// startsFormula reports whether the token at i, which could be a binary operator,
// starts a line and can be read as the start of a formula.
func (p *parser) startsFormula(i int) bool {
	t := p.at(i)
	if !p.byLine || !t.startsLine || p.parentheses > 0 {
		return false
	}
	return t.is("-", "+") || spellings[t.text].isUntil() && p.isName(i)
}

func (p *parser) implication() (*syntax, *syntaxError) {
	return p.rightChain(operator.isImplication, p.disjunction)
}
func (p *parser) disjunction() (*syntax, *syntaxError) { return p.chain(opOr, p.xor) }
func (p *parser) xor() (*syntax, *syntaxError)         { return p.rightChain(operator.isXor, p.conjunction) }
func (p *parser) conjunction() (*syntax, *syntaxError) { return p.chain(opAnd, p.until) }
func (p *parser) until() (*syntax, *syntaxError)       { return p.rightChain(operator.isUntil, p.unary) }

type rule func() (*syntax, *syntaxError)

// nested skips one token and parses what it governs.
func (p *parser) nested(parse rule) (*syntax, *syntaxError) {
	if p.depth == maxDepth {
		return nil, p.fail(p.next, "nested too deeply: the limit is %d levels", maxDepth)
	}
	p.next++
	p.depth++
	s, err := parse()
	p.depth--
	return s, err
}

func (p *parser) rightChain(wanted func(operator) bool, operand rule) (*syntax, *syntaxError) {
	left, err := operand()
	at, op := p.next, p.operatorAt(p.next)
	if err != nil || !wanted(op) || p.startsFormula(at) {
		return left, err
	}
	if p.peek().is("=>") && (p.isLoneNumber(at+1) || p.at(at+1).is("-") && p.isLoneNumber(at+2)) {
		return nil, p.fail(at, `write ">=" to compare`)
	}
	right, err := p.nested(func() (*syntax, *syntaxError) { return p.rightChain(wanted, operand) })
	if err != nil {
		return nil, err
	}
	return combine(op, at, left, right), nil
}

// chain parses an associative operator. It groups neighbours without temporal
// operators, so that one of them can guard the next.
func (p *parser) chain(op operator, operand rule) (*syntax, *syntaxError) {
	var groups []*syntax
	for at := p.next; ; p.next++ {
		s, err := operand()
		if err != nil {
			return nil, err
		}
		if last := len(groups) - 1; last >= 0 && !groups[last].temporal && !s.temporal {
			groups[last] = combine(op, at, groups[last], s)
		} else {
			groups = append(groups, s)
		}
		if p.operatorAt(p.next) != op {
			return balance(op, at, groups), nil
		}
		at = p.next
	}
}

// balance joins operands in a balanced tree, so that a long chain is not a deep recursion.
func balance(op operator, at int, operands []*syntax) *syntax {
	if len(operands) == 1 {
		return operands[0]
	}
	half := len(operands) / 2
	return combine(op, at, balance(op, at, operands[:half]), balance(op, at, operands[half:]))
}

func (p *parser) unary() (*syntax, *syntaxError) {
	at, t := p.next, p.peek()
	switch op := p.operatorAt(at); {
	case op.isPrefix() && !p.isName(at):
		operand, err := p.nested(p.unary)
		if err != nil {
			return nil, err
		}
		if op == opNot && !operand.parenthesised && unclearAfter(t, operand.atom) {
			return nil, p.fail(at, "it is unclear how much %s negates: add parentheses", t.describe())
		}
		return combine(op, at, operand, nil), nil
	case t.is("(") && !t.defined && !p.lacksPartner(at) && !p.continuesAtom(p.closing[at]+1) && !p.startsConstruct(at):
		return p.group()
	case p.isConstant(at, "true", "True", "TRUE"):
		p.next++
		return &syntax{op: opTrue}, nil
	case p.isConstant(at, "false", "False", "FALSE"):
		p.next++
		return combine(opNot, at, &syntax{op: opTrue}, nil), nil
	}
	return p.atom()
}

func (p *parser) isConstant(i int, word string, inSpot ...string) bool {
	t := p.at(i)
	return (t.is(word) || p.spot && t.is(inSpot...) && !p.scope.Declares(t.text)) && !p.continuesAtom(i+1)
}

func (p *parser) group() (*syntax, *syntaxError) {
	p.parentheses++
	s, err := p.nested(p.implication)
	if p.parentheses--; err != nil {
		return nil, err
	}
	if !p.peek().is(")") {
		return nil, p.expected(`an operator or ")"`)
	}
	p.next++
	s.parenthesised = true
	return s, nil
}

// isName reports whether the token at i, though it is spelled as an operator, names something.
func (p *parser) isName(i int) bool {
	t, after := p.at(i), p.at(i+1)
	switch {
	case len(t.text) != 1 || !t.isWord() || t.attached:
		return false
	case p.scope.Declares(t.text):
		return after.startsLine || !p.startsOperand(i+1)
	}
	return spellings[t.text].isPrefix() && (after.plain() == "." || after.is("[") || isInfix(after) && !after.is("-", "+"))
}

// startsOperand reports whether the token at i starts an operand, rather than being a binary operator.
func (p *parser) startsOperand(i int) bool {
	t, op := p.at(i), p.operatorAt(i)
	if op.isUntil() {
		return p.scope.Declares(t.text) && !p.startsOperand(i+1)
	}
	return op.isPrefix() || t.is("(", "~") || t.isQuoted() || t.isWord() && op == opAtom
}
