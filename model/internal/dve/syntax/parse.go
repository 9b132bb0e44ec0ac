// Package syntax turns DVE text into a tree. It resolves no names.
package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lasso-mc/lasso/internal/textio"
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

var fileParser = sync.OnceValue(func() *participle.Parser[File] {
	return participle.MustBuild[File](participle.Lexer(definition{}), participle.UseLookahead(0))
})

// Parse reads a model. Its error is an [*Error].
func Parse(text string) (*File, error) {
	file, parts := &File{}, newFileLexer(text)
	for !parts.in.Peek().EOF() {
		part, err := parsePart(parts)
		if err != nil {
			return nil, err
		}
		file.Declarations = append(file.Declarations, part.Declarations...)
	}
	return file, nil
}

func parsePart(parts *fileLexer) (*File, error) {
	in, err := lexer.Upgrade(parts)
	if err != nil {
		return nil, err
	}
	start := *in
	part, err := fileParser().ParseFromLexer(in)
	if own := (*Error)(nil); err == nil || errors.As(err, &own) {
		return part, err
	}
	return nil, explain(&start, failureOffset(err))
}

func failureOffset(err error) int {
	var own *Error
	var foreign participle.Error
	switch {
	case errors.As(err, &own):
		return own.Offset
	case errors.As(err, &foreign):
		return foreign.Position().Offset
	}
	return -1
}

// maxProbed bounds the tokens that explain parses again for each candidate.
const maxProbed = 20000

// explain describes the syntax error at offset by what could have stood there.
// Participle's own message quotes grammar rules, so this tries each token.
func explain(in *lexer.PeekingLexer, offset int) error {
	var before []lexer.Token
	for !in.Peek().EOF() && in.Peek().Pos.Offset < offset {
		before = append(before, *in.Next())
	}
	found := in.Peek()
	if len(before) > maxProbed {
		return errorAt(offset, "did not expect %s here", describe(found, "the end of the file"))
	}
	var words, shown []string
	for _, candidate := range strings.Fields(`name ; , : = .. [ ] { } const byte int channel process
		system async property invariant ltl state init commit accept assert trans in`) {
		switch {
		case !continues(before, candidate, offset):
		case candidate == "name":
			shown = append(shown, "a name")
		case isKeyword(candidate) || !slices.Contains(shown, "a name") || !isWordByte(candidate[0]):
			words, shown = append(words, candidate), append(shown, Quote(candidate))
		}
	}
	err := unexpected(found, alternatives(shown), "the end of the file")
	if found.Type == identToken {
		err.Message += textio.DidYouMean(found.Value, slices.DeleteFunc(words, func(w string) bool { return !isWordByte(w[0]) }))
	}
	return err
}

// continues reports whether the grammar accepts text after the given tokens.
func continues(before []lexer.Token, text string, offset int) bool {
	kind, _ := classify(text)
	tokens := replay(append(slices.Clip(before), lexer.Token{Type: kind, Value: text, Pos: lexer.Position{Offset: offset}}))
	in, err := lexer.Upgrade(&tokens)
	if err == nil {
		_, err = fileParser().ParseFromLexer(in)
	}
	return failureOffset(err) < 0 // only the end of a replay has a negative offset
}

func alternatives(list []string) string {
	if len(list) < 2 {
		return strings.Join(list, "")
	}
	return strings.Join(list[:len(list)-1], ", ") + " or " + list[len(list)-1]
}

func unexpected(found *lexer.Token, wanted, ending string) *Error {
	if found.Type == badToken {
		return &Error{found.Pos.Offset, found.Value}
	}
	message := "expected " + wanted + ", found " + describe(found, ending)
	switch {
	case isKeyword(found.Value) && strings.HasPrefix(wanted, "a name"):
		message += ", which is a reserved word"
	case found.Value == "=" && strings.HasPrefix(wanted, "an operator"):
		message += "; equality is written `==`"
	case found.Value == "?" && strings.HasPrefix(wanted, "an operator"):
		message += "; DVE has no `?:` operator"
	}
	return &Error{found.Pos.Offset, message}
}

func describe(t *lexer.Token, ending string) string {
	if t.Value == "" {
		return ending
	}
	return Quote(t.Value)
}

func quoteRune(r rune) string {
	if strconv.IsGraphic(r) {
		return "`" + string(r) + "`"
	}
	return fmt.Sprintf("%U", r)
}
