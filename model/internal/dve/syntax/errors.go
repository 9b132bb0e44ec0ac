package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// An Error is a fault at a byte offset in the text.
type Error struct {
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }

func errorAt(offset int, format string, args ...any) error {
	return &Error{offset, fmt.Sprintf(format, args...)}
}

// M4Refusal is the message for a file that needs m4.
const M4Refusal = "m4 macros (.mdve) are not supported: run the file through m4 first, or use process templates"

const endOfFile = "the end of the file"

// unexpected returns the error for a token that is not what is wanted. Ending is what
// to call the end of the input.
func unexpected(found *lexer.Token, wanted, ending string) *Error {
	if found.Type == badToken {
		return &Error{found.Pos.Offset, found.Value}
	}
	message := "expected " + wanted + ", found " + describe(found, ending)
	switch {
	case found.Type == keywordToken && strings.HasPrefix(wanted, "a name"):
		message += ", which is a reserved word"
	case found.Value == "=" && strings.HasPrefix(wanted, "an operator"):
		message += "; equality is written `==`"
	}
	return &Error{found.Pos.Offset, message}
}

func describe(t *lexer.Token, ending string) string {
	if t.EOF() {
		return ending
	}
	return Quote(t.Value)
}

func alternatives(list []string) string {
	if len(list) < 2 {
		return strings.Join(list, "")
	}
	return strings.Join(list[:len(list)-1], ", ") + " or " + list[len(list)-1]
}

var (
	otherAcceptances = []string{"genbuchi", "muller", "rabin", "streett"}
	m4Macros         = []string{"define", "default", "include", "ifdef", "ifelse", "forloop"}
)

// preferUnsupported returns the syntax error err, unless the text shows a likelier cause:
// a part of DiVinE's language that Lasso lacks, or a character that DVE lacks. That can
// come after the error, as m4's quotes do. So it searches from the piece that failed, at
// offset start and inside depth brackets, to the next process or formula.
func preferUnsupported(err error, text string, start, depth int) error {
	in := newScanner(text[start:], start, false)
	for previous, inLTL := ";", false; ; {
		t := in.Next()
		startsDeclaration, isCall := depth == 0 && (previous == ";" || previous == "}"), in.Peek().Value == "("
		switch {
		case t.Type == badToken:
			return errorAt(t.Pos.Offset, "%s", t.Value)
		case previous == "system" && t.Value == "sync":
			return errorAt(t.Pos.Offset, "synchronous systems (`system sync`) are not supported; use `system async`")
		case previous == "accept" && isCall && slices.Contains(otherAcceptances, t.Value):
			return errorAt(t.Pos.Offset, "`%s` acceptance is not supported, only Büchi: `accept s1, s2;`", t.Value)
		case startsDeclaration && isCall && slices.Contains(m4Macros, t.Value):
			return errorAt(t.Pos.Offset, "%s", M4Refusal)
		case t.EOF(), in.Peek().Value == "process", t.Value == "process" && depth > 0, inLTL && depth == 0 && t.Value == ":":
			return err
		}
		inLTL = inLTL || startsDeclaration && t.Value == "ltl"
		previous, depth = t.Value, depth+nesting(t.Value)
	}
}
