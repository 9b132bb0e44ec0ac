package ltl

// This file rewrites words before they are parsed: it expands the names that #define
// gives, and splits words such as GFa into operators and names.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/atomsyntax"
)

// define reads the name and the expression that follow #define.
func (r *reader) define(directive token, tokens []token) error {
	if len(tokens) < 2 || !tokens[0].isWord() {
		return r.errorAt(directive.offset, "expected a name and an expression after #define")
	}
	name := tokens[0]
	if r.definitions[name.text] != nil {
		return r.errorAt(name.offset, "%s is defined twice", name.describe())
	}
	body, _, err := r.expand(tokens[1:], true)
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(body, token.isLoneQuote); i >= 0 {
		return r.errorAt(body[i].offset, unclosedQuote)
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

// expand replaces defined names, and splits the words that have operators in them.
// A definition may use earlier ones, but there the scope's own names come first.
//
// A word stays as it is if it is a member, as in P.x, or a bound variable. For each dot
// or quantifier that so suppresses a change, suppressed maps its index in out to the
// offset of the last word affected.
func (r *reader) expand(tokens []token, inDefinition bool) (out []token, suppressed map[int]int, err error) {
	suppressed = map[int]int{}
	quantifiers := map[string]int{} // the index in out of the one that binds each name
	for i, word := range tokens {
		if !word.isWord() || inDefinition && r.scope.Declares(word.text) {
			out = append(out, word)
			continue
		}
		if isMember(r.atoms, out, word) {
			if !inDefinition && r.expands(word) {
				suppressed[len(out)-1] = word.offset
			}
			out = append(out, word)
			continue
		}
		if r.atoms.Binds(tokenList(tokens), i) {
			quantifiers[word.text] = len(out) - 1
		}
		parts := r.splitWord(word)
		if parts == nil && !inDefinition {
			parts = r.detachOperators(word, i > 0 && endsOperand(tokens[i-1]))
			if quantifier, bound := quantifiers[word.text]; bound && parts != nil {
				parts, suppressed[quantifier] = nil, word.offset
			}
		}
		if parts == nil {
			parts = []token{word}
		}
		for _, t := range parts {
			body := r.definitions[t.text]
			if r.expanded += len(body); r.expanded > maxTokens || len(out) > 2*maxTokens {
				return nil, nil, r.tooLong(t.offset)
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
	return out, suppressed, nil
}

// expands reports whether expand changes a word that stands alone.
func (r *reader) expands(word token) bool {
	return r.definitions[word.text] != nil || len(r.splitWord(word)) > 1 || !r.isName(word.text) && r.detachOperators(word, false) != nil
}

// isMember reports whether word, after the tokens before it, is like the x of P.x.
func isMember(atoms atomsyntax.Syntax, before []token, word token) bool {
	return len(before) >= 2 && atoms.IsMember(tokenList(before), len(before)-1, word.text)
}

// maxSplitWord bounds the bytes of a word that splitWord tries, which takes quadratic time.
const maxSplitWord = 40

// splitWord reads GF as two operators, and pUq as three tokens if p and q are
// definitions, which is how DiVinE's files are written. It returns nil if it cannot.
func (r *reader) splitWord(word token) []token {
	if r.isName(word.text) {
		return []token{word}
	}
	if len(word.text) > maxSplitWord {
		return nil
	}
	var parts []token
	for part, rest := word, word.text; rest != ""; {
		length := len(rest)
		for length > 0 && r.definitions[rest[:length]] == nil {
			length--
		}
		if length == 0 && !strings.ContainsAny(rest[:1], "GFXURWV") {
			return nil
		}
		part.text, rest = rest[:max(length, 1)], rest[max(length, 1):]
		parts = append(parts, part)
		part = token{offset: part.end(), spaced: true}
	}
	return parts
}

func (r *reader) isName(word string) bool {
	return r.definitions[word] != nil || r.scope.Declares(word)
}

// detachOperators reads GFa as G F a, which is how Spot's formulas are written, and
// after an operand Ub as U b. It returns nil unless exactly one name fits.
func (r *reader) detachOperators(word token, afterOperand bool) []token {
	start := 0
	for i := range min(len(word.text)-1, maxDepth) {
		letter := rune(word.text[i])
		unary, binary := strings.ContainsRune("GFX", letter), strings.ContainsRune("URWMV", letter)
		if !unary && (i > 0 || !afterOperand || !binary) {
			break
		}
		if rest := (token{text: word.text[i+1:]}); r.isName(rest.text) || rest.is("true", "false") {
			if start > 0 {
				return nil
			}
			start = i + 1
		}
	}
	if start == 0 || r.isName(strings.ToLower(word.text[:1])+word.text[1:]) { // Xpos may be meant as xpos.
		return nil
	}
	parts := make([]token, start+1)
	for i := range start {
		parts[i] = token{text: word.text[i : i+1], offset: word.offset + i, spaced: true, attached: true}
	}
	parts[start] = token{text: word.text[start:], offset: word.offset + start, spaced: true}
	parts[0].spaced, parts[0].startsLine = word.spaced, word.startsLine
	return parts
}
