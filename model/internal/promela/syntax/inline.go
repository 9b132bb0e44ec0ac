package syntax

// This file defines and expands inlines. As in Spin, an argument is bare text: with a+1 for p, p*2 is a+1*2.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// An inline is a definition. Its body is parsed only where it is used.
type inline struct {
	Name   *Name   `parser:"'inline' @@"`
	Params []*Name `parser:"'(' ((@@ ('[' (~']')* ']')? ','?)+ ')' | ')') '{'"` // Spin ignores a length.
	body   Span    // with its braces
}

func (p *parser) defineInline() {
	start := p.at()
	def := inlineRule.parse(p, "an inline")
	if earlier := p.inlines[def.Name.Text]; earlier != nil {
		p.fail(start+1, "the inline %s is already defined on %s", quote(def.Name.Text), lineOf(earlier.Name.Token, def.Name.Token))
	}
	start = p.at() - 1
	for open := 1; open > 0; p.take() {
		switch p.next() {
		case "{":
			open++
		case "}":
			open--
		case "":
			p.expected("`}`")
		}
	}
	def.body = p.since(start)
	p.inlines[def.Name.Text] = def
}

func (p *parser) atInline() bool { return p.ahead(1) == "(" && p.inlines[p.next()] != nil }

// useInline reads Name '(' arguments ')' and returns the body. If the use is the value
// of an assignment, target is the `x =` before it, which takes the place of each `return`.
func (p *parser) useInline(target Span) (body *Block) {
	start, name := p.at(), p.take()
	def, args := p.inlines[name.Text], p.inlineArgs()
	if len(args) != len(def.Params) {
		p.fail(start, "wrong number of arguments for the inline %s: it takes %d, and is given %d", quote(name.Text), len(def.Params), len(args))
	}
	if i := slices.IndexFunc(p.uses, func(use token.Token) bool { return use.Text == name.Text }); i >= 0 {
		var cycle strings.Builder
		for _, use := range p.uses[i:] {
			cycle.WriteString(use.Text + " -> ")
		}
		p.fail(start, "an inline cannot use itself: %s%s", &cycle, name.Text)
	}
	replacements := map[string]Span{"return": target}
	for i, param := range slices.Backward(def.Params) { // Of two with one name, the first counts.
		replacements[param.Text] = args[i]
	}
	before := p.expanded
	for _, t := range def.body {
		if p.expanded += max(1, len(replacements[t.Text])); p.expanded > maxExpansion {
			p.fail(start, "the inlines expand to more than %d tokens", maxExpansion)
		}
	}
	tokens := make([]token.Token, 0, p.expanded-before)
	for _, t := range def.body {
		tokens = substitute(tokens, t, replacements[t.Text])
	}
	p.uses = append(p.uses, name)
	p.read(tokens, func() { body = p.block() })
	p.uses = p.uses[:len(p.uses)-1]
	return body
}

// substitute appends t, or its replacement at the place of t.
func substitute(tokens []token.Token, t token.Token, replacement Span) []token.Token {
	if replacement == nil {
		return append(tokens, t)
	}
	for i, r := range replacement {
		r.Source, r.Offset, r.StartsLine = t.Source, t.Offset, false
		if i == 0 {
			r.Spaced, r.StartsLine = t.Spaced, t.StartsLine
		}
		tokens = append(tokens, r)
	}
	return tokens
}

// inlineArgs reads a list in parentheses. Each argument is an expression, but only its tokens are kept.
func (p *parser) inlineArgs() (args []Span) {
	p.expect("(")
	for more := p.next() != ")"; more; more = p.accept(",") {
		start := p.at()
		p.expression()
		args = append(args, p.since(start))
	}
	p.expect(")")
	return args
}
