package syntax

import (
	"io"

	"github.com/alecthomas/participle/v2/lexer"
)

// M4Refusal is the message for a file that needs m4.
const M4Refusal = "m4 macros (.mdve) are not supported: run the file through m4 first, or use process templates"

// MaxTokens bounds the tokens of a file, with each [Clause] counted as one.
const MaxTokens = 1 << 20

// definition gives participle the tokens of a file. Participle spends hundreds
// of bytes on a token and generated guards run to megabytes, so the body of a
// transition is passed as one token, a [Clause].
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF}
}

func (definition) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	return newFileLexer(string(text)), err
}

// A fileLexer ends a part of the file before each process, and then goes on
// with the next part. The EOF between two parts has the text of what follows.
type fileLexer struct {
	in       *scanner
	previous string // the text of the last token
	earlier  string // and of the one before it
	depth    int    // open braces and brackets
	count    int
	inPart   bool // the current part has a token
	inLTL    bool // between `ltl` and its formula
}

func newFileLexer(text string) *fileLexer {
	return &fileLexer{in: newScanner(text, 0, false), previous: ";"}
}

func (l *fileLexer) Next() (lexer.Token, error) {
	var t lexer.Token
	switch {
	case l.inPart && l.in.Peek().Value == "process":
		l.inPart = false
		return lexer.Token{Type: lexer.EOF, Value: "process", Pos: l.in.Peek().Pos}, nil
	case l.earlier == "->" && l.in.Peek().Value == "{":
		return l.body()
	case l.previous == ":" && l.inLTL && l.depth == 0:
		t, l.inLTL = l.formula(), false
	default:
		t = *l.in.Next()
	}
	switch {
	case t.Type == badToken:
		return t, errorAt(t.Pos.Offset, "%s", t.Value)
	case l.count > MaxTokens:
		return t, errorAt(t.Pos.Offset, "the model has more than %d words and symbols outside the braces of its transitions", MaxTokens)
	case l.depth > 2*MaxNesting: // refuse early what the parser would refuse
		return t, errorAt(t.Pos.Offset, "this is nested more than %d deep", MaxNesting)
	}
	if err := l.refuse(t); err != nil {
		return t, err
	}
	if l.previous == "accept" && t.Value == "buchi" && l.in.Peek().Type == identToken {
		t = *l.in.Next()
	}
	l.track(t)
	return t, nil
}

func (l *fileLexer) atDeclaration() bool {
	return l.depth == 0 && (l.previous == ";" || l.previous == "}")
}

func (l *fileLexer) track(t lexer.Token) {
	switch t.Value {
	case "{", "[", "(":
		l.depth++
	case "}", "]", ")":
		l.depth--
	case "ltl":
		l.inLTL = l.inLTL || l.atDeclaration()
	}
	l.count++
	l.earlier, l.previous, l.inPart = l.previous, t.Value, true
}

// refuse names the parts of DiVinE's language that Lasso lacks.
func (l *fileLexer) refuse(t lexer.Token) error {
	call := l.in.Peek().Value == "("
	switch t.Value {
	case "sync":
		if l.previous == "system" {
			return errorAt(t.Pos.Offset, "synchronous systems (`system sync`) are not supported; use `system async`")
		}
	case "genbuchi", "muller", "rabin", "streett":
		if l.previous == "accept" && call {
			return errorAt(t.Pos.Offset, "`%s` acceptance is not supported, only Büchi: `accept s1, s2;`", t.Value)
		}
	case "define", "default", "include", "ifdef", "ifelse", "forloop":
		if l.atDeclaration() && call {
			return errorAt(t.Pos.Offset, "%s", M4Refusal)
		}
	}
	return nil
}

// body takes the braces of a transition and all between them.
func (l *fileLexer) body() (lexer.Token, error) {
	t := *l.in.Next()
	rest := Clause{t.Pos.Offset, l.in.text[t.Pos.Offset:]}
	for open, last := 1, ""; open > 0; {
		next := l.in.Next()
		switch {
		case next.Value == "}":
			open--
		case next.Value == "{" && (last == "!" || last == "?"):
			open++
		case next.Value == "{" || next.EOF() || next.Type == badToken:
			_, err := rest.Body() // which fails here at the latest
			return t, err
		}
		last, t.Value = next.Value, rest.Text[:tokenEnd(next)-rest.Offset]
	}
	t.Type = clauseToken
	l.track(t)
	return t, nil
}

// formula takes the text up to the next semicolon outside a comment.
func (l *fileLexer) formula() lexer.Token {
	start, text := l.in.Peek().Pos, l.in.text
	end := start.Offset
	for end < len(text) && text[end] != ';' {
		end += max(1, commentLength(text[end:]))
	}
	if end == start.Offset {
		return lexer.Token{Type: badToken, Value: "expected a formula", Pos: start}
	}
	l.in.at = end
	l.in.Next()
	return lexer.Token{Type: clauseToken, Value: text[start.Offset:end], Pos: start}
}

func tokenEnd(t *lexer.Token) int { return t.Pos.Offset + len(t.Value) }

// A replay is a lexer over tokens that were cut earlier.
type replay []lexer.Token

func (r *replay) Next() (lexer.Token, error) {
	if len(*r) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: -1}), nil
	}
	t := (*r)[0]
	*r = (*r)[1:]
	return t, nil
}
