package ltl

// DiVinE reads only the lines of a file that start with #define or #property, so its
// files have prose between them. This file tells such prose from formulas, which Lasso
// also takes on lines of their own.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
)

// maxReread bounds the tokens that are read more than once, which could otherwise take
// quadratic time. Past it, a line that is not a formula is an error.
const maxReread = 10 * maxTokens

// formulaOrProse returns the formula that p is at, or nil for a line of prose, and the
// parser that has read it.
func (r *reader) formulaOrProse(p parser, required bool) (*syntax, *parser, error) {
	whole := p
	tree, failure := whole.formula()
	if failure == nil {
		return tree, &whole, nil
	}
	if r.reread += whole.next - p.next; r.allowsProse && r.reread < maxReread && p.next < p.end {
		// The formula may have run on into prose that starts like an operator.
		cut := p
		if cut.end = p.lineStart(min(failure.token, p.end-1)); cut.end > p.next && p.isProse(cut.end) {
			if tree, err := cut.formula(); err == nil {
				return tree, &cut, nil
			}
		}
		if !required && p.isProse(p.next) {
			p.next = p.lineEnd(p.next)
			return nil, &p, nil
		}
	}
	return nil, nil, r.errorAt(failure.offset, "%s", failure.message)
}

func (p *parser) lineStart(i int) int {
	for i > p.next && !p.tokens[i].startsLine {
		i--
	}
	return i
}

func (p *parser) lineEnd(i int) int {
	for i++; i < p.end && !p.tokens[i].startsLine; {
		i++
	}
	return i
}

// isProse reports whether the line that starts at token first, and does not parse,
// is prose rather than a formula with a mistake in it.
func (p *parser) isProse(first int) bool {
	line := p.tokens[first:p.lineEnd(first)]
	start := operatorOf(line[0], true, p.scope)
	switch {
	case start.temporal() && len(line[0].text) == 1, start != opAtom && !line[0].isWord() && !line[0].is("~"):
		return false
	case len(line) > 1 && line[1].is(":"), hasWordsInARow(line, p.scope):
		return true
	case start.isBinary() || isComparison(line[0]) && endsOperand(line[len(line)-1]):
		return false
	}
	for i, t := range line {
		op := operatorOf(t, true, p.scope)
		compares := isComparison(t) && i > 0 && endsOperand(line[i-1]) && endsOperand(line[len(line)-1])
		if compares || spellings[t.text].temporal() || op.isBinary() && !t.isWord() && !isBitwise(t) {
			return false
		}
	}
	return true
}

// hasWordsInARow reports whether one operand follows another, where no atom would have that.
func hasWordsInARow(line []token, scope Scope) bool {
	if slices.ContainsFunc(line, func(t token) bool { return t.symbol != nil && t.symbol.AmongWords }) {
		return false
	}
	afterOperand := false
	for _, t := range outer(line) {
		operand := operatorOf(t, true, scope) == opAtom
		if afterOperand && operand && (t.isWord() || t.is("(")) {
			return true
		}
		afterOperand = operand && endsOperand(t)
	}
	return false
}

// skipProse notes a line of prose, unless it opens a comment by chance, as with models/*.dve.
func (r *reader) skipProse(line []token) error {
	end := line[len(line)-1].end()
	rest, _, _ := strings.Cut(r.text[end:], "\n")
	rest, _, _ = strings.Cut(rest, "//")
	if open := strings.LastIndex(rest, "/*"); open >= 0 && !strings.Contains(rest[open:], "*/") {
		return r.errorAt(end+open, "this starts a comment that hides the lines below; start this line with //")
	}
	r.prose = append(r.prose, line[0].offset)
	return nil
}

func (r *reader) proseWarning() Warning {
	which := "this line is no formula and was"
	if len(r.prose) > 1 {
		which = fmt.Sprintf("this line and %d more are no formulas and were", len(r.prose)-1)
	}
	return textio.Warningf("files with lines that were skipped", r.prose[0], "%s skipped; to mark a comment, start it with //", which)
}
