package ltl

import (
	"slices"
	"strings"
)

// Parse reads one formula. Errors call the text name, and give line and column.
func Parse(name, text string, scope Scope) (*Formula, error) {
	formulas, err := ParseAll(name, text, scope)
	if err != nil {
		return nil, err
	}
	if len(formulas) > 1 {
		return nil, source{name, text}.errorAt(formulas[1].offset, "expected an operator, found a second formula")
	}
	return formulas[0], nil
}

// ParseAll reads one or more formulas, each starting on a new line, perhaps after
// the word #property. A line "#define name (expression)" names an atom for the
// formulas below it. Comments are those of C, and lines that start with "# ".
func ParseAll(name, text string, scope Scope) ([]*Formula, error) {
	r := &reader{source: source{name, text}, scope: scope, definitions: map[string][]token{}}
	tokens, err := r.lex()
	if err != nil {
		return nil, err
	}
	for len(tokens) > 1 {
		length := directiveLength(tokens)
		switch first := tokens[0]; {
		case first.is("#define"):
			err = r.define(first, tokens[1:length])
		case first.is("#property"):
			err = r.readFormulas(first.end(), tokens[1:length])
		case first.isDirective():
			err = r.errorAt(first.offset, "unknown directive %s: expected #define or #property", first.text)
		default:
			err = r.readFormulas(first.offset, tokens[:length])
		}
		if err != nil {
			return nil, err
		}
		tokens = tokens[length:]
	}
	if len(r.formulas) == 0 {
		return nil, r.errorAt(0, "there is no formula")
	}
	return r.formulas, nil
}

// directiveLength returns how many tokens belong with the first.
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

// A reader expands the definitions of a file, and hands formulas to a parser.
type reader struct {
	source
	scope       Scope
	definitions map[string][]token
	preamble    strings.Builder // the #define lines so far
	expanded    int             // tokens that definitions have added
	formulas    []*Formula
}

func (r *reader) define(directive token, tokens []token) error {
	if len(tokens) < 2 || !tokens[0].isWord() {
		return r.errorAt(directive.offset, "expected a name and an expression after #define")
	}
	name := tokens[0]
	if r.definitions[name.text] != nil {
		return r.errorAt(name.offset, "%s is defined twice", name.describe())
	}
	// A definition may use earlier ones, but the scope's own names come first.
	body, err := r.expand(tokens[1:], r.scope.Declares)
	if err != nil {
		return err
	}
	closing := closers(body)
	if i := slices.Index(closing, unmatched); i >= 0 {
		return r.errorAt(body[i].offset, "%s has no partner", body[i].describe())
	}
	if !body[0].is("(") || closing[0] != len(body)-1 {
		body[0].spaced = false
		body = slices.Concat([]token{{text: "(", offset: body[0].offset}}, body, []token{{text: ")", offset: body[len(body)-1].offset}})
	}
	body[0].defined = true
	for i := range body {
		body[i].startsLine = false
	}
	r.definitions[name.text] = body
	r.preamble.WriteString("#define " + join(tokens) + "\n")
	return nil
}

// expand replaces defined names, but for those to keep.
func (r *reader) expand(tokens []token, keep func(name string) bool) ([]token, error) {
	var out []token
	for _, word := range tokens {
		if !word.isWord() || keep(word.text) || r.isMember(out, word) {
			out = append(out, word)
			continue
		}
		for _, t := range r.splitWord(word) {
			body := r.definitions[t.text]
			if r.expanded += len(body); r.expanded > maxTokens || len(out) > 2*maxTokens {
				return nil, r.tooLong(t.offset)
			}
			if body == nil {
				out = append(out, t)
				continue
			}
			out = append(out, body...)
			first := &out[len(out)-len(body)]
			first.spaced, first.startsLine = t.spaced, t.startsLine
		}
	}
	return out, nil
}

// isMember reports whether word, after the tokens before it, is the x of P.x or P->x.
func (r *reader) isMember(before []token, word token) bool {
	if len(before) < 2 {
		return false
	}
	arrow := len(before) - 1
	if !before[arrow].is("->") {
		return before[arrow].is(".")
	}
	owner := arrow - 1
	for depth := 0; owner > max(arrow-longestIndex, 0) && (depth < 0 || before[owner].is("]", `\]`)); owner-- {
		depth += before[owner].nesting()
	}
	return before[owner].isWord() && r.scope.HasLocal(before[owner].text, word.text)
}

// splitWord reads GF as two operators, and pUq as three tokens if p and q are
// definitions, which is how DiVinE's files are written. Any other word stays whole.
func (r *reader) splitWord(word token) []token {
	if len(word.text) > longestSplitWord || r.definitions[word.text] != nil || r.scope.Declares(word.text) {
		return []token{word}
	}
	var parts []token
	for part, rest := word, word.text; rest != ""; {
		length := len(rest)
		for length > 0 && r.definitions[rest[:length]] == nil {
			length--
		}
		if length == 0 && !strings.ContainsAny(rest[:1], "GFXURWV") {
			return []token{word}
		}
		part.text, rest = rest[:max(length, 1)], rest[max(length, 1):]
		parts = append(parts, part)
		part = token{offset: part.end(), spaced: true}
	}
	return parts
}

// Bounds on the work for one word.
const (
	longestSplitWord = 40  // bytes
	longestIndex     = 200 // tokens
)

// readFormulas parses the formulas in tokens, which start at offset.
func (r *reader) readFormulas(offset int, tokens []token) error {
	expanded, err := r.expand(tokens, func(string) bool { return false })
	if err != nil {
		return err
	}
	if len(tokens) > 0 {
		offset = tokens[len(tokens)-1].end()
	}
	p := &parser{source: r.source, scope: r.scope, tokens: append(expanded, token{offset: offset})}
	p.closing = closers(p.tokens)
	for {
		first := p.next
		tree, err := p.formula()
		if err != nil {
			return err
		}
		// Formulas end with their lines, so lines match what was written to what was parsed.
		written := firstLines(tokens, countLines(p.tokens[first:p.next]))
		tokens = tokens[len(written):]
		f, err := lower(tree)
		if err != nil {
			return r.errorAt(written[0].offset, "%v", err)
		}
		f.text, f.preamble = join(written), r.preamble.String()
		f.file, f.offset = r.source, written[0].offset
		r.formulas = append(r.formulas, f)
		if p.peek().text == "" {
			return nil
		}
	}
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
