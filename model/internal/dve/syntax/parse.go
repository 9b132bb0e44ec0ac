package syntax

import "github.com/alecthomas/participle/v2/lexer"

// MaxTokens bounds the tokens of a file, with each [Clause] counted as one.
const MaxTokens = 1 << 20

// Parse reads a model. Its error is an [*Error].
func Parse(text string) (*File, error) {
	in := newScanner(text, 0, false)
	p := &fileParser{parser: newParser(in, endOfFile), scanner: in, types: map[string]bool{"bool": true}}
	file := &File{}
	for p.err == nil && !p.next.EOF() {
		d := declarationRule.parse(p)
		switch {
		case d.Process != nil:
			p.process(d.Process)
		case d.Type != nil:
			p.declareType(d.Type.Name)
		case d.LTL != nil:
			d.LTL.Formula = p.formula()
		}
		file.Declarations = append(file.Declarations, d)
	}
	if p.err != nil {
		return nil, p.err
	}
	return file, nil
}

// A fileParser drives the parsing of a file, one piece at a time. A piece is what one
// rule of the grammar matches, or a transition.
type fileParser struct {
	parser
	scanner *scanner
	types   map[string]bool // declared so far
	tokens  int             // read so far, towards MaxTokens
	depth   int             // brackets of all kinds that are open
}

// declareType lets a name start a declaration of variables.
func (p *fileParser) declareType(name Name) {
	switch name.Text {
	case "type", "def", "invariant", "possible", "reachable", "ltl", "bool":
		p.fail(errorAt(name.Offset, "a type cannot be named %s, which starts other declarations", Quote(name.Text)))
	}
	p.types[name.Text] = true
}

// process reads what follows the header of a process.
func (p *fileParser) process(d *Process) {
	for p.err == nil && d.States == nil {
		line := localRule.parse(p)
		if d.States = line.States; line.Variables != nil {
			d.Locals = append(d.Locals, line.Variables)
		} else if line.Def != nil {
			d.Defs = append(d.Defs, line.Def)
		}
	}
	for ended := false; p.err == nil && !ended; {
		line := behaviourRule.parse(p)
		d.Init = append(d.Init, line.Init...)
		d.Commit = append(d.Commit, line.Commit...)
		d.Accept = append(d.Accept, line.Accept...)
		d.Assertions = append(d.Assertions, line.Assertions...)
		d.Final = append(d.Final, line.Final...)
		d.Optional = append(d.Optional, line.Optional...)
		if line.Fair != nil {
			d.Fair = append(d.Fair, line.Fair)
		}
		if ended = line.End; line.Trans {
			d.Transitions = append(d.Transitions, p.transitions()...)
		}
	}
}

// formula reads the text of an LTL formula, and the semicolon after it. The text is
// not scanned, since formulas have symbols that DVE lacks.
func (p *fileParser) formula() Clause {
	start, text := p.next.Pos.Offset, p.scanner.text
	end := start
	for end < len(text) && text[end] != ';' {
		end += max(1, commentLength(text[end:]))
	}
	if end == start {
		p.fail(errorAt(start, "expected a formula"))
	}
	p.scanner.seek(end)
	p.expect(";")
	p.count(2)
	return Clause{start, text[start:end]}
}

// piece reads the tokens of the next piece. Only a record goes past a semicolon, and
// the rules that stop short of one are known by their first token.
func (p *fileParser) piece() []lexer.Token {
	first, last, depth := p.next.Value, ";", p.depth
	switch first {
	case "process":
		last = "{"
	case "ltl":
		last = ":"
	case "trans", "}":
		last = first
	}
	var tokens []lexer.Token
	for {
		t := *p.next
		if tokens == nil && p.types[first] {
			t.Type = typeToken
		}
		tokens = append(tokens, t)
		if p.depth > 2*MaxNesting { // The rule would refuse it, but only once all its tokens are held.
			p.fail(errorAt(t.Pos.Offset, "this is nested more than %d deep", MaxNesting))
		}
		isLast := t.Value == ";" && first != "type" || t.Value == last && p.depth == depth
		p.depth += nesting(t.Value)
		p.advance()
		p.count(1)
		if isLast || t.EOF() || t.Type == badToken || p.err != nil {
			return tokens
		}
	}
}

// count adds n tokens that were just read, and enforces MaxTokens.
func (p *fileParser) count(n int) {
	if p.tokens += n; p.tokens > MaxTokens {
		p.fail(errorAt(p.next.Pos.Offset, "the model has more than %d words and symbols outside the braces of its transitions", MaxTokens))
	}
}

// nesting returns 1 for an opening bracket, -1 for a closing one, and else 0.
func nesting(token string) int {
	switch token {
	case "{", "[", "(":
		return 1
	case "}", "]", ")":
		return -1
	}
	return 0
}
