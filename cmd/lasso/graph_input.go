package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/model"
)

// graphFlags are the flags of every command that reads a graph file.
type graphFlags struct {
	read             graph.ReadOptions
	header, noHeader bool
	asModel          bool
	model            *modelFlags // nil if the command takes no model
}

func (g *graphFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	addFormatFlag(cmd, &g.read.Format, "input-format", "read a graph as `FORMAT` (default: by its content and extension)")
	flags.StringVar(&g.read.Separator, "separator", "", "split an edge list at `SEP`: tab, space, comma, semicolon or one mark")
	flags.BoolVar(&g.header, "header", false, "take the first row of an edge list as a header")
	flags.BoolVar(&g.noHeader, "no-header", false, "take every row of an edge list as an edge")
	flags.StringVar(&g.read.Columns, "columns", "", "take source and target from columns `A,B`, by number or title")
	flags.StringVar(&g.read.Names, "names", "", "read vertex names as `KIND`: number (7.0 is 7) or text")
	flags.BoolVar(&g.read.Undirected, "undirected", false, "take each edge of an edge list or adjacency list both ways")
	cmd.MarkFlagsMutuallyExclusive("header", "no-header")
	completeWith(cmd, "separator", "tab", "space", "comma", "semicolon")
	completeWith(cmd, "names", "number", "text")
}

// allowModel adds --model and the flags of a model, for commands whose input may be one.
func (g *graphFlags) allowModel(cmd *cobra.Command) {
	g.model = addModelFlags(cmd)
	cmd.Flags().BoolVar(&g.asModel, "model", false, "read INPUT as a model, whatever its name")
}

// isModel reports whether the flags, the name or the text say that an operand is a model.
// The text counts only if neither a flag nor the extension speaks of a graph.
func (g *graphFlags) isModel(path string) bool {
	if g.asModel || g.model.language != "" || isModel(path) {
		return true
	}
	described := g.read != graph.ReadOptions{} || g.header || g.noHeader
	return !described && graph.FormatOf(path) == graph.EdgeList && model.IsPromela(path)
}

// options returns what the flags ask for, with warnings that go to the user.
func (g *graphFlags) options(a *app) graph.ReadOptions {
	ro := g.read
	ro.Warner = newInputWarner(a)
	if g.header {
		ro.Header = "yes"
	} else if g.noHeader {
		ro.Header = "no"
	}
	return ro
}

// An inputWarner gives each warning once, however often a file is read. It also makes
// the errors and warnings about the file name flags instead of Go options.
type inputWarner struct {
	app   *app
	given map[string]bool
}

func newInputWarner(a *app) *inputWarner { return &inputWarner{app: a, given: map[string]bool{}} }

// Warn implements [graph.Warner].
func (w *inputWarner) Warn(message string) {
	if !w.given[message] {
		w.given[message] = true
		w.app.meter.Stop()
		w.app.warn(message)
	}
}

// optionSpellings are the command's names for what the readers' messages advise.
var optionSpellings = map[diag.Option]string{
	diag.Format:          "--input-format",
	diag.Separator:       "--separator",
	diag.Header:          "--header",
	diag.Columns:         "--columns",
	diag.Names:           "--names",
	diag.Undirected:      "--undirected",
	diag.ModelReader:     "--model",
	diag.AutomatonReader: "'lasso check --hoa'",
	diag.UpdateReader:    "'lasso update'",
}

// Spell implements [diag.Speller].
func (*inputWarner) Spell(s diag.Setting) string {
	switch s {
	case diag.WithHeader:
		return "--header"
	case diag.NoHeader:
		return "--no-header"
	}
	return strings.TrimSpace(optionSpellings[s.Option] + " " + s.Value)
}

// A formatValue is a flag that takes a graph format.
type formatValue graph.Format

func (v *formatValue) Type() string   { return "format" }
func (v *formatValue) String() string { return string(*v) }

func (v *formatValue) Set(text string) error {
	format, err := graph.ParseFormat(text)
	*v = formatValue(format)
	return err
}

func addFormatFlag(cmd *cobra.Command, format *graph.Format, name, usage string) {
	cmd.Flags().Var((*formatValue)(format), name, usage)
	var names []string
	for _, f := range graph.Formats() {
		names = append(names, string(f))
	}
	if name == "input-format" {
		names = append(names, string(graph.METIS))
	}
	completeWith(cmd, name, names...)
}
