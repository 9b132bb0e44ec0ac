package preprocess

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// A file is a source that is being read.
type file struct {
	*lexer
	quotedName   string // for __FILE__
	conditionals []conditional
}

// A conditional is an #if that waits for its #endif.
type conditional struct {
	start    item
	skipping bool // the current group
	settled  bool // no later group is taken
	hasElse  bool
}

func (f *file) skipping() bool {
	return len(f.conditionals) > 0 && f.conditionals[len(f.conditionals)-1].skipping
}

func (p *preprocessor) file() *file { return p.files[len(p.files)-1] }

func (p *preprocessor) open(source *textio.Source) {
	p.files = append(p.files, &file{lexer: newLexer(source), quotedName: `"` + escaper.Replace(source.Name) + `"`})
}

func (p *preprocessor) close() {
	if open := p.file().conditionals; len(open) > 0 {
		start := open[len(open)-1].start
		panic(start.Errorf("this #%s has no #endif", start.Text))
	}
	p.files = p.files[:len(p.files)-1]
}

// fromFile returns the next token that is neither skipped nor part of a directive, or false at the end of the innermost file.
func (p *preprocessor) fromFile() (item, bool) {
	for f := p.file(); !f.done(); f = p.file() {
		t := p.take(f.lexer)
		if t.StartsLine && t.Text == "#" {
			var line []item
			for !f.done() && !f.next.StartsLine {
				if line = append(line, p.take(f.lexer)); len(line) > maxTokens {
					panic(t.Errorf("this directive has more than %d tokens", maxTokens))
				}
			}
			if len(line) > 0 {
				p.directive(line)
			}
		} else if !f.skipping() {
			return t, true
		}
	}
	return item{}, false
}

func (p *preprocessor) take(l *lexer) item {
	t := l.take()
	if p.mentioned != nil && t.Kind == token.Name {
		p.mentioned[t.Text] = true
	}
	return t
}

var directives = strings.Fields("define undef include if ifdef ifndef elif else endif error warning pragma line")

// directive does the line after a #.
func (p *preprocessor) directive(line []item) {
	f, word, rest := p.file(), line[0], line[1:]
	switch word.Text {
	case "if", "ifdef", "ifndef":
		outer := f.skipping()
		taken := !outer && p.holds(word, rest)
		f.conditionals = append(f.conditionals, conditional{start: word, skipping: !taken, settled: taken || outer})
	case "elif", "elifdef", "elifndef", "else", "endif":
		p.endGroup(word, rest)
	default:
		if !f.skipping() {
			p.command(word, line)
		}
	}
}

func (p *preprocessor) endGroup(word item, rest []item) {
	f := p.file()
	last := len(f.conditionals) - 1
	if last < 0 {
		panic(word.Errorf("#%s without #if", word.Text))
	}
	switch c := &f.conditionals[last]; {
	case word.Text == "endif":
		f.conditionals = f.conditionals[:last]
	case c.hasElse:
		panic(word.Errorf("#%s after #else", word.Text))
	default:
		if c.hasElse = word.Text == "else"; c.hasElse && len(rest) > 0 && rest[0].Text == "if" {
			p.ignore(word, rest)
		}
		c.skipping = c.settled || !c.hasElse && !p.holds(word, rest)
		c.settled = c.settled || !c.skipping
	}
}

// holds reports whether the condition of an #if, or of a directive like it, is true.
func (p *preprocessor) holds(word item, rest []item) bool {
	if strings.HasSuffix(word.Text, "if") {
		return p.evaluate(word, rest)
	}
	name := macroName(word, rest)
	p.ignore(word, rest[1:])
	return p.Defined(name.Text) != strings.HasSuffix(word.Text, "ndef")
}

// command does a directive that is not a conditional one.
func (p *preprocessor) command(word item, line []item) {
	switch rest := line[1:]; word.Text {
	case "define":
		p.define(macroName(word, rest), rest[1:], false)
	case "undef":
		name := macroName(word, rest)
		p.ignore(word, rest[1:])
		if m := p.macros[name.Text]; m != nil && !m.fixed {
			delete(p.macros, name.Text)
		}
	case "include":
		p.include(word, rest)
	case "error":
		panic(word.Errorf("#%s", spell(line)))
	case "warning":
		p.warn(word, "#warning lines", "#%s", spell(line))
	case "pragma":
		if spell(rest) == "once" {
			p.once[filepath.Clean(word.Source.Name)] = true
		} else {
			p.warn(word, "ignored pragmas", "#%s is ignored", spell(line))
		}
	case "line":
		p.renumber(word, p.expandAll(word, rest), line[len(line)-1].line)
	default:
		if word.Kind != token.Number {
			panic(word.Errorf("unknown directive `#%s`%s", textio.Cut(word.Text, 40), textio.DidYouMean(word.Text, directives)))
		}
		p.renumber(word, line, word.line)
	}
}

// renumber does a #line that ends on the given line. That changes __LINE__ and __FILE__, but no place.
func (p *preprocessor) renumber(word item, rest []item, line int32) {
	number, err := strconv.ParseUint(spell(rest[:min(1, len(rest))]), 10, 31)
	if err != nil {
		panic(word.Errorf("expected a line number"))
	}
	p.file().next.line += int32(number) - (line + 1)
	if len(rest) > 1 && rest[1].Kind == token.String {
		p.file().quotedName = rest[1].Text
	}
}

func macroName(word item, rest []item) item {
	if len(rest) == 0 || rest[0].Kind != token.Name || rest[0].Text == "defined" {
		panic(word.Errorf("#%s needs the name of a macro", word.Text))
	}
	return rest[0]
}

func (p *preprocessor) ignore(word item, extra []item) {
	if len(extra) > 0 {
		p.warn(extra[0], "directives with ignored text", "the rest of this #%s is ignored", word.Text)
	}
}

func (p *preprocessor) include(word item, rest []item) {
	if len(rest) > 0 && rest[0].Kind == token.Name {
		rest = p.expandAll(word, rest)
	}
	name, quoted := "", len(rest) > 0 && rest[0].Kind == token.String
	end := slices.IndexFunc(rest, func(t item) bool { return quoted || t.Text == ">" })
	if end >= 0 && (quoted || rest[0].Text == "<") {
		name = spell(rest[:end+1])
		name = name[1 : len(name)-1]
	}
	if name == "" {
		panic(word.Errorf(`#include needs a file, as "name" or <name>`))
	}
	p.ignore(word, rest[end+1:])
	if p.opts.Include == nil {
		panic(rest[0].Errorf("cannot include %s: this text may include no files", name))
	}
	source, err := p.opts.Include(name, word.Source, quoted)
	if err != nil {
		failure := rest[0].Errorf("cannot include %s: %v", name, err)
		if cause, ok := errors.AsType[*explore.InputError](err); ok && cause.File == name && cause.Line == 0 {
			failure.Message = "cannot include " + name + ": " + cause.Message
		}
		failure.Err = err
		panic(failure)
	}
	p.includes++
	p.includedBytes += len(source.Text)
	if !p.once[filepath.Clean(source.Name)] {
		p.open(source)
	}
	switch {
	case len(p.files)-1 > maxIncludeDepth:
		panic(word.Errorf("files are included more than %d deep%s", maxIncludeDepth, p.cycle()))
	case p.includes > maxIncludes:
		panic(word.Errorf("files are included more than %d times%s", maxIncludes, p.cycle()))
	case p.includedBytes > maxIncludedBytes:
		panic(word.Errorf("the included files add up to more than %d MiB%s", maxIncludedBytes>>20, p.cycle()))
	}
}

// cycle names the first cycle among the open files, to end a message with, or returns "".
func (p *preprocessor) cycle() string {
	var names []string
	for _, f := range p.files {
		name := filepath.Clean(f.source.Name)
		if i := slices.Index(names, name); i >= 0 {
			return ": " + names[i] + " includes " + strings.Join(append(names[i+1:], name), ", which includes ")
		}
		names = append(names, name)
	}
	return ""
}
