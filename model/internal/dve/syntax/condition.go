package syntax

import "github.com/alecthomas/participle/v2/lexer"

// A LocalTest reports whether owner->name reads a process's local, and so is no implication.
type LocalTest func(owner, name string) bool

// A Condition is the place of an assertion, an invariant or a def, where -> and <-> are
// operators too. Its tree depends on which names are processes, so it is built later.
type Condition struct{ Start, End int }

// Parse checks the syntax and finds the end. It takes every arrow for an implication,
// which accepts the same texts as the true reading.
func (c *Condition) Parse(in *lexer.PeekingLexer) error {
	p := newParser(in, endOfFile)
	p.readsLocal = func(string) bool { return false }
	phrase := p.phrase()
	*c = Condition{phrase.Start, phrase.End}
	return p.err
}

// Tree parses the condition. Source is the text of its file, and base is added to all offsets.
func (c *Condition) Tree(source string, base int, isLocal LocalTest) (*Expr, error) {
	return parseCondition(newScanner(source[c.Start:c.End], base+c.Start, false), isLocal)
}

// ParseCondition reads all of text as a condition. It takes /\ and \/ for && and ||,
// and ignores other backslashes.
func ParseCondition(text string, isLocal LocalTest) (*Expr, error) {
	return parseCondition(newScanner(text, 0, true), isLocal)
}

func parseCondition(in *scanner, isLocal LocalTest) (*Expr, error) {
	p := newParser(in, "the end of the expression")
	p.readsLocal = func(owner string) bool { return isLocal(owner, in.second().Value) }
	e := p.expression()
	if !p.next.EOF() {
		p.expected("an operator or " + p.ending)
	}
	return e, p.err
}
