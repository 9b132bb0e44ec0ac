// Package diag words the errors and warnings about graph files and change files.
//
// Many of them tell the user what to set, which is a field of graph.ReadOptions in
// Go and a flag in the command. So a message takes an [Option] or a [Setting] as an
// argument, and the file's [Reporter] spells it. Only arguments of those types are
// respelled, never text, which may quote the user's file.
package diag

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// An Option is something that a message advises the user to set or to use. Its
// value is its name in Go.
type Option string

// The options of reading.
const (
	Format     Option = "ReadOptions.Format"
	Separator  Option = "ReadOptions.Separator"
	Header     Option = "ReadOptions.Header"
	Columns    Option = "ReadOptions.Columns"
	Names      Option = "ReadOptions.Names"
	Undirected Option = "ReadOptions.Undirected"
)

// The readers of files that are not graphs.
const (
	ModelReader     Option = "model.Load"
	AutomatonReader Option = "ltl.ParseHOA"
	UpdateReader    Option = "package incremental"
)

// A Setting is an option with the value to give it, or with "" for any value.
type Setting struct {
	Option Option
	Value  string
}

// The settings that many messages advise.
var (
	WithHeader = Header.Set("yes")
	NoHeader   = Header.Set("no")
	TextNames  = Names.Set("text")
	AsEdgeList = Format.Set("txt")
)

// Set returns the option with a value.
func (o Option) Set(value string) Setting { return Setting{o, value} }

// String returns the setting as a Go caller knows it.
func (s Setting) String() string {
	if s.Value == "" {
		return string(s.Option)
	}
	return fmt.Sprintf("%s=%q", s.Option, s.Value)
}

// A Speller has its own names for the settings. The command's graph.Warner is one.
type Speller interface {
	Spell(Setting) string
}

// A Message is a text whose settings are not yet spelled.
type Message struct {
	format string
	args   []any
}

// Messagef returns a message. An [Option], a [Setting] or another Message among
// args takes the verb %s.
func Messagef(format string, args ...any) *Message {
	if false {
		_ = fmt.Sprintf(format, args...) // makes go vet check the callers' formats
	}
	return &Message{format, args}
}

// String returns the message as a Go caller reads it.
func (m *Message) String() string { return fmt.Sprintf(m.format, m.args...) }

// A Reporter makes the errors and collects the warnings about one file.
type Reporter struct {
	file     string
	warner   Warner
	warnings []string
}

// A Warner is a graph.Warner.
type Warner interface{ Warn(message string) }

// NewReporter returns a reporter for a file. If warner is also a [Speller], it spells
// the settings in both errors and warnings. It may be nil.
func NewReporter(file string, warner Warner) *Reporter { return &Reporter{file: file, warner: warner} }

// Sprintf returns the text of a message, with its settings spelled.
func (r *Reporter) Sprintf(format string, args ...any) string {
	return r.spell(Messagef(format, args...))
}

func (r *Reporter) spell(m *Message) string {
	speller, ok := r.warner.(Speller)
	if !ok {
		return m.String()
	}
	args := slices.Clone(m.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Option:
			args[i] = speller.Spell(Setting{Option: arg})
		case Setting:
			args[i] = speller.Spell(arg)
		case *Message:
			args[i] = r.spell(arg)
		}
	}
	return fmt.Sprintf(m.format, args...)
}

// Errorf returns an error about a line, or with 0 about the whole file.
func (r *Reporter) Errorf(line int, format string, args ...any) *explore.InputError {
	return &explore.InputError{File: r.file, Line: line, Message: r.Sprintf(format, args...)}
}

// Warnf notes a warning about a line, or with 0 about the whole file.
func (r *Reporter) Warnf(line int, format string, args ...any) {
	r.warnings = append(r.warnings, r.Errorf(line, format, args...).Error())
}

// Flush passes the warnings to the warner. They are held back until then, so that the
// error of a read that fails can stand alone.
func (r *Reporter) Flush() {
	if r.warner != nil {
		for _, warning := range r.warnings {
			r.warner.Warn(warning)
		}
	}
	r.warnings = nil
}
