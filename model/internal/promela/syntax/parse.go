package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// Parse reads a model. Source is the place of an error if there is no token.
func Parse(tokens []token.Token, source *textio.Source) (*File, error) {
	p := &parser{source: source, ending: "the end of the file",
		typedefs: map[string]bool{}, proctypes: map[string]bool{}, inlines: map[string]*inline{}}
	for i := 1; i < len(tokens); i++ {
		if isProctypeKeyword(tokens[i-1].Text) {
			p.proctypes[tokens[i].Text] = false
		}
	}
	return run(p, tokens, p.file)
}

// ParseFormulas reads one or more formulas, each bare or in an ltl block, and each starting
// on a new line. A line that starts with a binary operator continues the formula before it.
// G, F and R are operators too, but a word that the model declares is a name wherever one can stand.
func ParseFormulas(tokens []token.Token, source *textio.Source, declares func(name string) bool) ([]*LTL, error) {
	p := &parser{source: source, ending: "the end of the formula", declares: declares}
	return run(p, tokens, func() (all []*LTL) {
		for len(all) == 0 || !p.atEnd() {
			if len(all) > 0 && !p.tokens[p.at()].StartsLine {
				p.expected("an operator or " + p.ending)
			}
			if p.next() == "ltl" {
				all = append(all, p.ltl())
			} else {
				all = append(all, &LTL{Formula: p.formula()})
			}
			p.separators()
		}
		return all
	})
}

// file reads (inline | Unit | ';' | '->')*.
func (p *parser) file() *File {
	for p.separators(); !p.atEnd(); p.separators() {
		if p.next() == "inline" {
			p.defineInline()
			continue
		}
		first := &Name{p.tokens[p.at()]}
		unit := unitRule.parse(p, "a declaration")
		switch {
		case unit.Typedef != nil:
			p.typedefs[unit.Typedef.Name.Text] = true
		case unit.Claim != nil:
			unit.Claim.Keyword = first
		case first.Text == "init":
			unit.Proctype.Name = first
		}
		p.units = append(p.units, unit)
	}
	return &File{p.units}
}

func isProctypeKeyword(word string) bool { return word == "proctype" || word == "D_proctype" }

// Parse reads an identifier.
func (n *Name) Parse(in *lexer.PeekingLexer) error {
	p := resume(in)
	if !p.atName() {
		return participle.NextMatch
	}
	if isProctypeKeyword(p.ahead(-1)) {
		p.proctypes[p.next()] = true // already for its own body
	}
	n.Token = p.take()
	return nil
}

// Parse reads a basic type, 'mtype' ':' Name, or the name of an earlier typedef.
func (t *Type) Parse(in *lexer.PeekingLexer) error {
	p := resume(in)
	if !basicTypes[p.next()] && !p.typedefs[p.next()] {
		return participle.NextMatch
	}
	if t.Name = (&Name{p.take()}); t.Name.Text == "mtype" && p.accept(":") {
		t.Subtype = p.name()
	}
	return nil
}

// Parse reads a variable by its tags, and notes its span.
func (v *Var) Parse(in *lexer.PeekingLexer) error {
	p := resume(in)
	start := p.at()
	*v = Var(*varRule.parse(p, "a name"))
	v.Span = p.since(start)
	return nil
}

// Parse reads 'ltl' Name? '{' formula ';'* '}'.
func (l *LTL) Parse(in *lexer.PeekingLexer) error {
	p := resume(in)
	if p.next() != "ltl" {
		return participle.NextMatch
	}
	*l = *p.ltl()
	return nil
}

func (p *parser) ltl() *LTL {
	l := &LTL{Keyword: &Name{p.take()}}
	if p.atName() {
		l.Name = p.name()
	}
	p.expect("{")
	l.Formula = p.formula()
	p.separators()
	p.expect("}")
	return l
}
