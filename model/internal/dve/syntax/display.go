package syntax

// This file prepares source for display.

import (
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
)

// maxQuote is the most bytes of source in a message.
const maxQuote = 60

// Quote sets a piece of the source apart in a message.
func Quote(text string) string { return "`" + Excerpt(text, maxQuote) + "`" }

// OneLine returns source text on one line, without comments.
func OneLine(text string) string { return strings.Join(strings.Fields(BlankComments(text)), " ") }

// Excerpt is [OneLine], cut to about limit bytes.
func Excerpt(text string, limit int) string {
	head := text[:min(len(text), 64*limit)]
	line := OneLine(head)
	if len(line) <= limit && len(head) < len(text) {
		return line + "..."
	}
	return textio.Cut(line, limit)
}

// BlankComments replaces comments with spaces, keeping lines and columns.
func BlankComments(text string) string {
	var out strings.Builder
	for at := 0; at < len(text); {
		n := commentLength(text[at:])
		if n == 0 {
			out.WriteByte(text[at])
			at++
			continue
		}
		for _, r := range text[at : at+n] {
			if r != '\n' {
				r = ' '
			}
			out.WriteRune(r)
		}
		at += n
	}
	return out.String()
}

// String returns e as it was written, but for spaces, comments and its own parentheses.
func (e *Expr) String() string {
	var out strings.Builder
	e.write(&out)
	return out.String()
}

func (e *Expr) write(out *strings.Builder) {
	operand := func(before string, x *Expr) {
		out.WriteString(before)
		if x.Parenthesised {
			out.WriteString("(")
			defer out.WriteString(")")
		}
		x.write(out)
	}
	switch e.Kind {
	case Number, Ident:
		out.WriteString(e.Text)
	case Quoted:
		out.WriteString(`"` + e.Text + `"`)
	case Index:
		operand("", e.X)
		operand("[", e.Y)
		out.WriteString("]")
	case Dot, Arrow:
		operand("", e.X)
		out.WriteString(map[Kind]string{Dot: ".", Arrow: "->"}[e.Kind] + e.Text)
	case Unary:
		operand(strings.Replace(e.Text, "not", "not ", 1), e.X)
	case Binary:
		operand("", e.X)
		operand(" "+e.Text+" ", e.Y)
	case Quantifier:
		operand(Quantifiers[e.Value]+" "+e.Text+" in ", e.X)
		operand(": ", e.Y)
	case Range:
		if operand("", e.X); e.Y != nil {
			operand("..", e.Y)
		}
	case Conditional:
		operand("", e.X)
		operand(" ? ", e.Y.X)
		operand(" : ", e.Y.Y)
	case Call:
		operand("", e.X)
		if out.WriteString("("); e.Y != nil {
			operand("", e.Y)
		}
		out.WriteString(")")
	case Pair:
		if operand("", e.X); e.Y != nil {
			operand(", ", e.Y)
		}
	}
}
