package ltl

// This file reads a text of formulas and directives. It is where parsing starts.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/atomsyntax"
)

// Parse reads one formula. Errors call the text name, and give line and column.
func Parse(name, text string, scope Scope) (*Formula, error) {
	formulas, err := (&reader{source: source{name, text}, scope: scope, atoms: atomSyntaxOf(scope)}).read()
	if err != nil {
		return nil, err
	}
	if len(formulas) > 1 {
		return nil, source{name, text}.errorAt(formulas[1].offset, "expected an operator, found a second formula")
	}
	return formulas[0], nil
}

// ParseAll reads one or more formulas, each starting on a new line, perhaps after
// the word #property. A formula goes on to the next line if it is unfinished, or that
// line starts with an operator that cannot start a formula.
//
// A line "#define name (expression)" names an atom for the formulas below it. Comments
// are those of C, and lines that start with "# ". If the word #property is used, lines
// of prose are skipped, with a warning.
func ParseAll(name, text string, scope Scope) ([]*Formula, error) {
	return (&reader{source: source{name, text}, scope: scope, atoms: atomSyntaxOf(scope), byLine: true}).read()
}

// A reader expands the definitions of a file, and hands formulas to a parser.
type reader struct {
	source
	scope       Scope
	atoms       atomsyntax.Syntax
	byLine      bool // several formulas are expected
	definitions map[string][]token
	preamble    strings.Builder // the #define lines so far
	expanded    int             // tokens that definitions have added
	formulas    []*Formula

	allowsProse bool
	prose       []int // the offsets of the lines that were skipped
	reread      int   // tokens that had to be read again, towards maxReread
}

func (r *reader) read() ([]*Formula, error) {
	tokens, err := r.lex(r.atoms)
	if err != nil {
		return nil, err
	}
	r.definitions = map[string][]token{}
	r.allowsProse = slices.ContainsFunc(tokens, func(t token) bool { return t.is("#property") })
	for len(tokens) > 1 {
		length := directiveLength(tokens)
		switch first := tokens[0]; {
		case first.is("#define"):
			err = r.define(first, tokens[1:length])
		case first.is("#property"):
			err = r.readFormulas(tokens[1:length], tokens[length-1].end(), true)
		case first.isDirective():
			err = r.errorAt(first.offset, "unknown directive %s: expected #define or #property", first.text)
		default:
			err = r.readFormulas(tokens[:length], tokens[length-1].end(), false)
		}
		if err != nil {
			return nil, err
		}
		tokens = tokens[length:]
	}
	if len(r.formulas) == 0 {
		return nil, r.errorAt(0, "there is no formula")
	}
	if len(r.prose) > 0 {
		first := r.formulas[0]
		first.warnings = r.place(append(first.warnings, r.proseWarning()))
	}
	return r.formulas, nil
}

// directiveLength returns how many tokens belong with the first: the line of a #define,
// or else all up to the next directive.
func directiveLength(tokens []token) int {
	depth := 0
	for i, t := range tokens[1:] {
		if t.text == "" || t.isDirective() || tokens[0].is("#define") && t.startsLine && depth <= 0 {
			return i + 1
		}
		depth += t.nesting()
	}
	return len(tokens)
}

// readFormulas parses the formulas in written, which end at offset end. If they follow
// #property, the first is required.
//
// Where a formula ends is known only once it is parsed, and to be parsed its words must be
// expanded. So all lines are expanded as one text, and that can let a line affect the
// next: the full stop that ends a line of prose passes for the dot of P.x. The lines
// after such a one are expanded again.
func (r *reader) readFormulas(written []token, end int, required bool) error {
	expandedBefore := r.expanded
	tokens, suppressed, err := r.expand(written, false)
	if err != nil {
		return err
	}
	tokens = append(tokens, token{offset: end})
	p := parser{source: r.source, scope: r.scope, atoms: r.atoms, byLine: r.byLine, tokens: tokens, closing: closers(tokens), end: len(tokens) - 1}
	lastSuppressed := -1 // the offset of the last word that the lines so far kept from being expanded
	for follows := false; required || len(written) > 0; required = false {
		if !required && lastSuppressed >= written[0].offset {
			if r.expanded, r.reread = expandedBefore, r.reread+len(tokens); r.reread > maxReread {
				return r.errorAt(written[0].offset, "cannot tell where so many formulas start; write #property before each")
			}
			return r.readFormulas(written, end, false)
		}
		tree, after, err := r.formulaOrProse(p, required)
		if err != nil {
			return err
		}
		// Formulas end with their lines, so lines match what was written to what was parsed.
		lines := firstLines(written, countLines(tokens[p.next:after.next]))
		if tree == nil {
			err = r.skipProse(lines)
		} else {
			err = r.add(tree, lines, after.warnings(tree, p.next, follows))
		}
		if err != nil {
			return err
		}
		for ; p.next < after.next; p.next++ {
			lastSuppressed = max(lastSuppressed, suppressed[p.next])
		}
		written, follows = written[len(lines):], tree != nil
	}
	return nil
}

// add records a formula, given its tree and its tokens before expansion.
func (r *reader) add(tree *syntax, written []token, warnings []Warning) error {
	_, typed := r.scope.(typedScope)
	f, err := lower(tree, typed)
	if err != nil {
		return r.errorAt(written[0].offset, "%v", err)
	}
	f.text, f.preamble, f.warnings = join(written), r.preamble.String(), r.place(warnings)
	f.file, f.offset = r.source, written[0].offset
	r.formulas = append(r.formulas, f)
	return nil
}

func countLines(tokens []token) int {
	lines := 1
	for _, t := range tokens[1:] {
		if t.startsLine {
			lines++
		}
	}
	return lines
}

func firstLines(tokens []token, lines int) []token {
	for i := 1; i < len(tokens); i++ {
		if tokens[i].startsLine {
			if lines--; lines == 0 {
				return tokens[:i]
			}
		}
	}
	return tokens
}
