package syntax

// This file words syntax errors.

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

func quote(text string) string { return "`" + textio.Cut(text, 60) + "`" }

// fail stops the parser with an error at a token, or at the last if the input ends before it.
func (p *parser) fail(at int, format string, args ...any) {
	if len(p.tokens) == 0 {
		panic(textio.ErrorAt(p.source.Name, p.source.Text, 0, format, args...))
	}
	t := p.tokens[min(at, len(p.tokens)-1)]
	err := t.Errorf(format, args...)
	if len(p.uses) > 0 {
		use := p.uses[len(p.uses)-1]
		err.Message += fmt.Sprintf(" (in the inline %s, used on %s)", use.Text, lineOf(use, t))
	}
	panic(err)
}

// lineOf names the line of t, for a message about the token here.
func lineOf(t, here token.Token) string {
	line := fmt.Sprint("line ", 1+strings.Count(t.Source.Text[:t.Offset], "\n"))
	if t.Source.Name != here.Source.Name {
		line += " of " + t.Source.Name
	}
	return line
}

// expected fails at the next token, which is not what is wanted.
func (p *parser) expected(wanted string) {
	found := quote(p.next())
	switch {
	case p.atEnd():
		found = p.ending
	case embeddedC[p.next()]:
		p.fail(p.at(), "embedded C (%s) is not supported", found)
	case p.next() == "return" && wanted == "a statement":
		p.fail(p.at(), "`return` can stand only in an inline that is used as in `x = f()`")
	}
	p.fail(p.at(), "expected %s, found %s%s", wanted, found, p.hint(wanted))
}

// hint returns the likely cause of a mismatch, to end its message.
func (p *parser) hint(wanted string) string {
	found, before, afterName := p.next(), p.ahead(-1), p.isName(-1)
	switch {
	case wanted == "a name" && keywords[found]:
		return ", which is a reserved word"
	case wanted == "a statement" && p.atBreak() && precedence(found) > 0:
		return ": a line end ends a statement, so put the operator before it, or the expression in parentheses"
	case wanted == "an expression" && afterName && p.inFormula:
		return ": " + quote(before) + " is an operator in a formula"
	case p.atName() && (wanted == "a declaration" || wanted == "a type" || p.stmtDepth == 0 && !p.inFormula && p.isName(1)):
		return ", which is no keyword, and no type that is defined above" + p.didYouMean(found)
	case wanted == wantedSeparator && afterName && found == "(":
		return ": " + quote(before) + " is no inline that is defined above" + p.didYouMean(before)
	case wanted == wantedSeparator && afterName && p.atName():
		return p.didYouMean(before)
	case found == "=" && (wanted == "`)`" || p.inFormula):
		return "; equality is written `==`"
	}
	if opener, ok := p.unclosed(strings.Trim(wanted, "`")); ok {
		return ": this " + quote(opener.Text) + " starts on " + lineOf(opener, p.tokens[min(p.at(), len(p.tokens)-1)])
	}
	return ""
}

func (p *parser) didYouMean(word string) string {
	known := slices.Concat(slices.Collect(maps.Keys(keywords)), slices.Collect(maps.Keys(p.typedefs)), slices.Collect(maps.Keys(p.inlines)))
	return textio.DidYouMean(word, known)
}

// unclosed returns the earlier token that closer would close, if it is one that closes.
func (p *parser) unclosed(closer string) (_ token.Token, ok bool) {
	opener := map[string]string{"fi": "if", "od": "do", "}": "{", ")": "(", "]": "["}[closer]
	for i, open := p.at()-1, 1; i >= 0 && opener != ""; i-- {
		switch p.tokens[i].Text {
		case closer:
			open++
		case opener:
			if open--; open == 0 {
				return p.tokens[i], true
			}
		}
	}
	return token.Token{}, false
}
