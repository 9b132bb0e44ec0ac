package report

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"
)

// A Style is a way to set text off on a terminal.
type Style string

// The styles, as ANSI attributes.
const (
	Bold   Style = "1"
	Dim    Style = "2"
	Bad    Style = "1;31"
	Good   Style = "1;32"
	Warn   Style = "1;33"
	Accent Style = "36"
)

// A Printer writes text to one stream. It keeps the first write error for
// [Printer.Err], so that callers need not check each line.
type Printer struct {
	w      io.Writer
	colour bool
	used   bool
	err    error
}

// NewPrinter returns a printer that uses colour if w is a terminal and NO_COLOR
// is unset or empty. CLICOLOR_FORCE asks for colour in a pipe too.
func NewPrinter(w io.Writer) *Printer {
	force := os.Getenv("CLICOLOR_FORCE")
	wanted := isTerminal(w) || force != "" && force != "0"
	return &Printer{w: w, colour: wanted && os.Getenv("NO_COLOR") == ""}
}

// isTerminal reports whether w is a terminal that interprets escape sequences.
func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(f.Fd())) && enableEscapes(f)
}

// Write passes b on, unless an earlier write failed.
func (p *Printer) Write(b []byte) (n int, err error) {
	if p.err == nil {
		p.used = true
		n, p.err = p.w.Write(b)
	}
	return n, p.err
}

// Used reports whether anything has been written.
func (p *Printer) Used() bool { return p.used }

// Err returns the first error that a write met.
func (p *Printer) Err() error { return p.err }

// Printf writes formatted text.
func (p *Printer) Printf(format string, args ...any) {
	_, _ = fmt.Fprintf(p, format, args...) // Write keeps the error.
}

// JSON writes v as one line of JSON.
func (p *Printer) JSON(v any) {
	encoder := json.NewEncoder(p)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); p.err == nil {
		p.err = err
	}
}

// Paint returns text in the given style, or unchanged if colour is off.
func (p *Printer) Paint(style Style, text string) string {
	if !p.colour || text == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}

// A Field is a named value in a summary.
type Field struct {
	Name, Value string
}

// Fields writes one field a line, with the values aligned.
func (p *Printer) Fields(fields ...Field) {
	rows := make([][]string, len(fields))
	for i, f := range fields {
		rows[i] = []string{p.Paint(Dim, f.Name), f.Value}
	}
	p.Table("ll", nil, rows)
}

// Table writes aligned columns. Each letter of align is 'l' or 'r' for one
// column. The header may be nil, rows may be short, and cells may be painted.
func (p *Printer) Table(align string, header []string, rows [][]string) {
	if header != nil {
		painted := make([]string, len(header))
		for i, title := range header {
			painted[i] = p.Paint(Bold, title)
		}
		rows = append([][]string{painted}, rows...)
	}
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], visibleWidth(cell))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-visibleWidth(cell))
			if align[i] == 'r' {
				cells[i] = padding + cell
			} else {
				cells[i] = cell + padding
			}
		}
		text.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	p.Printf("%s", text.String())
}

var styleSequence = regexp.MustCompile("\x1b\\[[0-9;]*m")

func visibleWidth(cell string) int {
	return utf8.RuneCountInString(styleSequence.ReplaceAllLiteralString(cell, ""))
}
