package syntax

// This file parses sequences, and the statements that start with an expression.

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// Parse reads '{' sequence '}'.
func (b *Block) Parse(in *lexer.PeekingLexer) error {
	p := resume(in)
	if p.next() != "{" {
		return participle.NextMatch
	}
	*b = *p.block()
	return nil
}

func (p *parser) block() *Block {
	p.expect("{")
	stmts := p.sequence()
	p.expect("}")
	return &Block{stmts, &Name{p.tokens[p.at()-1]}}
}

// Parse reads '::' sequence.
func (o *Option) Parse(in *lexer.PeekingLexer) error {
	p := resume(in)
	if !p.accept("::") {
		return participle.NextMatch
	}
	o.Stmts = p.sequence()
	return nil
}

const wantedSeparator = "`;` or `->`"

// sequence reads one or more of stmt ('unless' stmt)?. Between them stands a separator or
// a line end, which may be left out after a closing brace, an inline or else.
func (p *parser) sequence() (stmts []*Stmt) {
	if p.stmtDepth++; p.stmtDepth > maxStmtDepth {
		p.fail(p.at(), "statements are nested more than %d deep", maxStmtDepth)
	}
	for len(stmts) == 0 || !p.atSequenceEnd() {
		if p.next() == "ltl" { // It may stand anywhere, and is no statement.
			p.units = append(p.units, &Unit{LTL: p.ltl()})
			p.separators()
			continue
		}
		last := p.stmt()
		stmts = append(stmts, last)
		if !last.declares() && p.accept("unless") {
			start := p.at()
			last.Escape = p.stmt()
			if last = last.Escape; last.declares() {
				p.fail(start, "expected a statement after `unless`, found a declaration")
			}
		}
		closed := p.ahead(-1) == "}" || last.Block != nil || last.Else
		if !p.separators() && !closed && !p.atBreak() && !p.atSequenceEnd() {
			p.expected(wantedSeparator)
		}
	}
	p.stmtDepth--
	return stmts
}

func (s *Stmt) declares() bool { return s.Decl != nil || s.Exclusive != nil }

// atSequenceEnd is also true at the start of a unit, so that a missing brace is reported as that.
func (p *parser) atSequenceEnd() bool {
	switch p.next() {
	case "}", "::", "fi", "od", "", "active", "proctype", "D_proctype", "init", "never", "inline", "typedef":
		return true
	}
	return false
}

func (p *parser) atSeparator() bool { return p.next() == ";" || p.next() == "->" }

// separators passes over any, and reports whether there was one.
func (p *parser) separators() (found bool) {
	for ; p.atSeparator(); found = true {
		p.take()
	}
	return found
}

// stmt reads (Name ':')* and a statement. Labels with no statement after them get a skip.
func (p *parser) stmt() (s *Stmt) {
	var labels []*Name
	for p.atName() && p.ahead(1) == ":" && !p.isProctype(p.next()) {
		labels = append(labels, p.name())
		p.take()
	}
	start := p.at()
	switch {
	case labels != nil && (p.atSequenceEnd() || p.atSeparator() || p.next() == "unless"):
		start -= 2
		s = &Stmt{Condition: &Expr{Span: p.since(start), Kind: Number, Text: "skip", Value: 1}}
	case p.atInline():
		s = &Stmt{Block: p.useInline(nil)}
	case p.atExpression() && !p.typedefs[p.next()]:
		s = p.simpleStmt()
	default:
		s = stmtRule.parse(p, "a statement")
	}
	s.Span, s.Labels = p.since(start), labels
	if s.Print != nil && s.Span[0].Text == "printf" {
		s.Print.Format = &Name{s.Span[2]}
	}
	if s.Select != nil {
		s.Select.Listed = len(p.uses) == 0 && isListed(s.Span[2:], s.Select)
	}
	if labels != nil && s.declares() {
		p.fail(start, "a declaration cannot have a label; put `skip;` after %s", quote(labels[len(labels)-1].Text+":"))
	}
	return s
}

// isListed reports whether the tokens after `select (` have the form that Spin turns into an if:
// on one line, a name without an underscore and two numerals at most 32 apart.
func isListed(tokens Span, r *Range) bool {
	isNumeral := func(t token.Token) bool { return t.Kind == token.Number && t.Text[0] != '\'' }
	return len(tokens) == 6 &&
		!slices.ContainsFunc(tokens, func(t token.Token) bool { return t.StartsLine }) &&
		!strings.Contains(tokens[0].Text, "_") && isNumeral(tokens[2]) && isNumeral(tokens[4]) &&
		r.From.Value <= r.To.Value && int64(r.To.Value)-int64(r.From.Value) <= 32
}

// simpleStmt reads one of these:
//
//	Expr
//	variable ('++' | '--' | '=' Expr | '=' inline)
//	variable ('!' | '!!') arguments
//	variable ('?' | '??') (arguments | '<' arguments '>')
func (p *parser) simpleStmt() *Stmt {
	start := p.at()
	x := p.expression()
	op := p.next()
	assigns, sends, receives := op == "=" || op == "++" || op == "--", op == "!" || op == "!!", op == "?" || op == "??"
	if !assigns && !receives && (!sends || p.atBreak()) {
		return &Stmt{Condition: x}
	}
	if !x.isVariable() {
		p.fail(start, "expected a variable before %s, found %s", quote(op), x.quote())
	}
	switch p.take(); {
	case op == "=" && p.atInline():
		return &Stmt{Block: p.useInline(p.since(start))}
	case op == "=":
		return &Stmt{Assign: &Assign{x, op, p.expression()}}
	case assigns:
		return &Stmt{Assign: &Assign{Target: x, Op: op}}
	case sends:
		return &Stmt{Send: &Message{Channel: x, Doubled: op == "!!", Args: p.sendArgs()}}
	}
	m := &Message{Channel: x, Doubled: op == "??", Keeps: p.accept("<")}
	if m.Args = p.receiveArgs(nil); m.Keeps {
		p.expect(">")
	}
	return &Stmt{Receive: m}
}

// sendArgs reads Expr (',' Expr)*, or Expr '(' Expr (',' Expr)* ')'.
func (p *parser) sendArgs() []*Expr {
	args := p.expressions()
	if len(args) == 1 && !p.atBreak() && p.accept("(") {
		args = append(args, p.expressions()...)
		p.expect(")")
	}
	return args
}

// receiveArgs appends a list to args. Parentheses may enclose any part of it, and need no comma before them.
func (p *parser) receiveArgs(args []*Expr) []*Expr {
	p.descend()
	for more := true; more; more = p.accept(",") || p.next() == "(" && !p.atBreak() {
		if p.accept("(") {
			args = p.receiveArgs(args)
			p.expect(")")
			continue
		}
		start := p.at()
		arg := p.unary()
		isConstant := arg.Kind == Number || arg.Kind == Unary && arg.Text == "-" && (arg.X.Kind == Number || arg.X.Kind == Ident)
		if !isConstant && !arg.isVariable() && (arg.Kind != Call || arg.Text != "eval") {
			p.fail(start, "expected a variable, a constant or `eval(...)`, found %s", arg.quote())
		}
		args = append(args, arg)
	}
	p.exprDepth--
	return args
}
