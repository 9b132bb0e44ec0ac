package model

// This file reads a model's files.

import (
	"encoding/json"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/languages"
)

// The languages.
const (
	DVE     = "dve"
	Promela = "promela"
)

// Options say how to read a model. The zero value reads it as it is written.
type Options struct {
	// Language is [DVE] or [Promela]. If it is empty, the file's extension decides, or else its text.
	Language string

	// Defines gives new values to global constants of DVE, or to macros of Promela.
	Defines map[string]int

	// Macros gives texts to macros of Promela, which win over the file's own #define.
	// Of a name that Defines has too, Promela takes the text and DVE the number. DVE refuses any other.
	Macros map[string]string

	// IncludeDirs are searched in order for an included file that is not beside the one that names it.
	IncludeDirs []string
}

// Load reads and compiles the file at path, or standard input for "-". Defines is as in
// [Options], and may be nil. A fault in the file is an [*explore.InputError].
func Load(path string, defines map[string]int) (*Model, error) {
	return LoadWith(path, Options{Defines: defines})
}

// LoadWith is [Load] with all options.
func LoadWith(path string, opts Options) (*Model, error) {
	source, err := textio.ReadFile(path, languages.MaxSourceBytes)
	if err != nil {
		return nil, err
	}
	return ParseWith(textio.Name(path), source, opts)
}

// Parse compiles source, which errors call name. Defines is as for [Load].
func Parse(name, source string, defines map[string]int) (*Model, error) {
	return ParseWith(name, source, Options{Defines: defines})
}

// ParseWith is [Parse] with all options. Included files are read from disk, as if source were the file name.
func ParseWith(name, source string, opts Options) (*Model, error) {
	main := &textio.Source{Name: name, Text: source}
	return parse(main, opts, languages.NewIncluder(main, opts.IncludeDirs))
}

func parse(source *textio.Source, opts Options, includer *languages.Includer) (*Model, error) {
	language, err := languages.Pick(source, opts.Language)
	if err != nil {
		return nil, err
	}
	opts = opts.settled(language.Name)
	front, err := language.Read(source, frontend.Options{Defines: opts.Defines, Macros: opts.Macros, Include: includer.Include})
	if err != nil {
		return nil, err
	}
	return newModel(origin{source, opts, maps.Clone(includer.Found)}, front)
}

// settled returns a copy for a language, in which no name is both a define and a macro.
func (o Options) settled(language string) Options {
	s := Options{language, maps.Clone(o.Defines), maps.Clone(o.Macros), slices.Clone(o.IncludeDirs)}
	for name := range o.Macros {
		if _, both := o.Defines[name]; both && language == DVE {
			delete(s.Macros, name)
		} else {
			delete(s.Defines, name)
		}
	}
	return s
}

// An origin is all that a model was read from.
type origin struct {
	source   *textio.Source
	options  Options
	included map[string]*textio.Source // by the path that led to each
}

// Language returns [DVE] or [Promela].
func (m *Model) Language() string { return m.options.Language }

// Options returns those that took effect: the language is filled in, and no name is
// both a define and a macro. The caller must not change their maps and slices.
func (m *Model) Options() Options { return m.options }

// Included returns the text of each file that the model includes, by its name in [Transition.File].
func (m *Model) Included() map[string]string {
	texts := map[string]string{}
	for _, file := range m.included {
		if file != m.source {
			texts[file.Name] = file.Text
		}
	}
	return texts
}

// A bundle is an origin in JSON.
type bundle struct {
	Name    string
	Options Options
	Texts   map[string]string // by name
	Paths   map[string]string // the name of the file at each path
}

// Bundle returns the model's files and options as one text, for [Unbundle].
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) Bundle() (string, error) {
	b := bundle{m.Name(), m.options, m.Included(), map[string]string{}}
	b.Texts[m.Name()] = m.Source()
	for path, file := range m.included {
		b.Paths[path] = file.Name
	}
	text, err := json.Marshal(b)
	return string(text), err
}

// Unbundle compiles the same model as the one that gave text, and reads no file.
// It is plumbing between Lasso's packages; most programs do not need it.
func Unbundle(text string) (*Model, error) {
	var b bundle
	if err := json.Unmarshal([]byte(text), &b); err != nil {
		return nil, err
	}
	files := map[string]*textio.Source{}
	for name, text := range b.Texts {
		files[name] = &textio.Source{Name: name, Text: text}
	}
	includer := &languages.Includer{Dirs: b.Options.IncludeDirs, Found: map[string]*textio.Source{}, Sealed: true}
	for path, name := range b.Paths {
		includer.Found[path] = files[name]
	}
	return parse(files[b.Name], b.Options, includer)
}

// HasExtension reports whether a file is named as those of a modelling language are.
func HasExtension(path string) bool { return languages.Claims(path) }

// promelaHeadBytes is how much of a file [IsPromela] reads.
const promelaHeadBytes = 256 << 10

// IsPromela reports whether the file at path, whatever its name, begins as only a Promela
// model does. It is false for standard input and pipes, which can be read only once.
// It is plumbing between Lasso's packages; most programs do not need it.
func IsPromela(path string) bool {
	if info, err := os.Stat(path); path == textio.Stdin || err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := textio.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, promelaHeadBytes))
	return err == nil && languages.StartsPromela(string(head))
}
