// Package preprocess turns the text of a Promela model into tokens, as `gcc -std=gnu99 -E` and Spin's lexer do together.
//
// Unlike gcc, it expands the N of 0..N-1, predefines only __LINE__ and __FILE__, and gives a __LINE__ in a macro's
// argument the line that it is written on.
//
// Start at [File]. Tokens go from lexer.go, past the directives of directive.go (whose #if is in condition.go),
// to the macros of macro.go and expand.go.
package preprocess

import (
	"maps"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// The limits, each for one call of File or Expand.
const (
	maxIncludeDepth  = 64
	maxIncludes      = 10_000
	maxIncludedBytes = 32 << 20
	maxNesting       = 200       // of macros in arguments, and of the expression of an #if
	maxTokens        = 2_000_000 // in the result, and in one directive
	maxWork          = 4_000_000 // tokens that macros copy, whether or not they reach the result
)

// Options are what a command line tells the preprocessor.
type Options struct {
	// Defines are the macros of -D. A key is a name, or a name with parameters such as "F(x)".
	// The text's own #define and #undef of such a name do nothing.
	Defines map[string]string

	// Include finds and reads a file that from includes, as "name" if quoted and as <name> if not.
	// If it is nil, no file can be included. Concurrent calls of [Result.Expand] may call it at once.
	Include func(name string, from *textio.Source, quoted bool) (*textio.Source, error)
}

// A Result is a file with its directives done and its macros expanded.
type Result struct {
	Tokens   []token.Token
	Warnings []textio.Warning

	opts   Options
	macros map[string]*macro // at the end of the file
	once   map[string]bool
}

// A preprocessor is one pass over a text. Its methods panic with an *explore.InputError, which run returns.
type preprocessor struct {
	Result
	files                   []*file // the open ones, innermost last
	includes, includedBytes int
	mentioned               map[string]bool // the names in the text; nil if there is no -D to look for

	frames        []frame
	active        map[*macro]bool // the macros of the frames
	written       []token.Token   // what the outermost use has taken from the file
	space         bool            // a macro that expanded to nothing left its white space to the next token
	nesting, work int
}

// File preprocesses a model. Every error is an *explore.InputError.
func File(source *textio.Source, opts Options) (*Result, error) {
	p := &preprocessor{Result: Result{opts: opts, once: map[string]bool{}, macros: map[string]*macro{
		"__LINE__": {builtin: true},
		"__FILE__": {builtin: true},
	}}}
	if len(opts.Defines) > 0 {
		p.mentioned = map[string]bool{}
	}
	if err := p.run(source, opts.Defines); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(p.macros)) {
		if p.macros[name].fixed && !p.mentioned[name] {
			p.Warnings = append(p.Warnings, textio.Warningf("unused definitions", 0, "`%s` is defined from outside, but %s never mentions it%s",
				name, source.Name, textio.DidYouMean(name, slices.Collect(maps.Keys(p.mentioned)))))
		}
	}
	result := p.Result
	return &result, nil
}

// Expand preprocesses another text, such as a formula, as if it came at the end of the model.
// It does not change r, and is safe for concurrent use.
func (r *Result) Expand(source *textio.Source) ([]token.Token, error) {
	p := &preprocessor{Result: Result{opts: r.opts, macros: maps.Clone(r.macros), once: maps.Clone(r.once)}}
	if err := p.run(source, nil); err != nil {
		return nil, err
	}
	return p.Tokens, nil
}

// Defined reports whether name is a macro at the end of the file.
func (r *Result) Defined(name string) bool { return r.macros[name] != nil }

func (p *preprocessor) run(source *textio.Source, defines map[string]string) (err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *explore.InputError:
			err = p.blameEmbeddedC(failure)
		default:
			panic(failure)
		}
	}()
	p.active = map[*macro]bool{}
	p.Tokens = make([]token.Token, 0, min(len(source.Text)/2, 1<<16))
	for _, key := range slices.Sorted(maps.Keys(defines)) {
		p.predefine(key, defines[key])
	}
	for p.open(source); len(p.files) > 0; p.close() {
		p.emitAll()
	}
	return nil
}

// blameEmbeddedC prefers the deeper cause of a failure after embedded C, which may include C's own headers.
func (p *preprocessor) blameEmbeddedC(failure *explore.InputError) error {
	for _, t := range p.Tokens {
		switch t.Text {
		case "c_code", "c_decl", "c_expr", "c_state", "c_track":
			return t.Errorf("embedded C (`%s`) is not supported", t.Text)
		}
	}
	return failure
}

// emitAll expands the text up to the next end of a file.
//
// Spin takes a line end for a semicolon, so StartsLine follows gcc's output. That has a whole expansion on the line of the
// macro's name. It returns to a token's own line at the next white space or macro, even after a backslash or inside a comment.
func (p *preprocessor) emitAll() {
	var line int32
	var startsLine, afterMacro bool
	for {
		t, ok := p.fromFile()
		if !ok {
			return
		}
		if next := p.file().next; t.Text == "*" && next.Text == "/" && !next.Spaced {
			p.warn(t, "ends of no comment", "as in Spin, this `*/` is skipped: comments do not nest, so the one before it has ended already")
			p.fromFile()
			startsLine = startsLine || t.StartsLine
			continue
		}
		p.written = append(p.written[:0], t.Token)
		isMacro := p.enter(t)
		if t.StartsLine || t.line != line && (t.Spaced || isMacro || afterMacro) {
			line, startsLine = t.line, true
		}
		first := len(p.Tokens)
		if afterMacro = isMacro; isMacro {
			p.emitUse()
		} else {
			t.Spaced, p.space = t.Spaced || p.space, false
			p.emit(t)
		}
		if first < len(p.Tokens) {
			p.Tokens[first].StartsLine, startsLine = startsLine, false
		}
	}
}

// emitUse emits the expansion of the outermost macro, which has just been entered.
func (p *preprocessor) emitUse() {
	use := &token.Use{Macro: p.written[0].Text}
	for p.inFrame() {
		if t, _ := p.read(); !p.enter(t) {
			t.Use = use
			use.Tokens++
			p.emit(t)
		}
	}
	use.Text = token.Spell(p.written)
}

func (p *preprocessor) emit(t item) {
	if t.Kind == token.Symbol && strings.ContainsAny(t.Text[:1], `"'`) {
		panic(t.Errorf("this %c is not closed on its line", t.Text[0]))
	}
	if len(p.Tokens) == maxTokens {
		panic(t.Errorf("the text has more than %d tokens once its macros and included files are expanded%s", maxTokens, p.cycle()))
	}
	if len(p.Tokens) == cap(p.Tokens) { // append alone grows a long slice in small steps
		p.Tokens = slices.Grow(p.Tokens, min(len(p.Tokens), maxTokens-len(p.Tokens)))
	}
	t.StartsLine = false
	p.Tokens = append(p.Tokens, t.Token)
}

func (p *preprocessor) warn(t item, kind, format string, args ...any) {
	p.Warnings = append(p.Warnings, t.Warningf(kind, format, args...))
}
