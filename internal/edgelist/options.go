package edgelist

import (
	"errors"
	"strings"

	"github.com/lasso-mc/lasso/internal/diag"
)

// Options decide what would otherwise be detected. The first are the fields of
// graph.ReadOptions with the same names.
type Options struct {
	Separator, Header, Columns, Names string
	Undirected                        bool

	// FormatGiven says that the file is an edge list, whatever it looks like.
	FormatGiven bool
}

// check returns an error if an option has an invalid value.
func (o Options) check(report *diag.Reporter) error {
	invalid := func(option diag.Option, value, want string) error {
		return errors.New(report.Sprintf("%s %q: want %s", option, value, want))
	}
	if _, ok := o.separator(); !ok {
		return invalid(diag.Separator, o.Separator, "tab, space, comma, semicolon or one punctuation mark")
	}
	if o.Header != "" && o.Header != "yes" && o.Header != "no" {
		return invalid(diag.Header, o.Header, "yes or no")
	}
	if o.Names != "" && o.Names != "text" && o.Names != "number" {
		return invalid(diag.Names, o.Names, "text or number")
	}
	if from, to, _ := strings.Cut(o.Columns, ","); o.Columns != "" && (from == "" || to == "" || from == to) {
		return invalid(diag.Columns, o.Columns, "two column numbers or names, as in 1,3 or caller,callee")
	}
	return nil
}

// separator returns the byte that the Separator option names, or 0 if it is to be detected.
func (o Options) separator() (separator byte, ok bool) {
	switch o.Separator {
	case "":
		return 0, true
	case "tab", `\t`:
		return '\t', true
	case "space":
		return Blanks, true
	case "comma":
		return ',', true
	case "semicolon":
		return ';', true
	}
	return o.Separator[0], len(o.Separator) == 1 && strings.ContainsAny(o.Separator, " \t,;|:!$&*/=>@^~")
}
