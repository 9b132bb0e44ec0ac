// Package model reads models in the DVE language and compiles them to graphs
// that the searches can explore.
//
// A model passes through these stages, each an internal package: syntax (text
// to tree), check (names, templates and channels, down to guarded assignments),
// ranges (the values that each variable can take), layout (bit fields), plan (a
// decision tree over all guards), and portable or native (closures, or amd64
// machine code). docs/language.md defines the language and states its limits.
package model

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve/check"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/native"
	"github.com/lasso-mc/lasso/model/internal/plan"
	"github.com/lasso-mc/lasso/model/internal/portable"
	"github.com/lasso-mc/lasso/model/internal/ranges"
)

const maxSource = 16 << 20 // bytes

// A Model is a compiled DVE system and an [explore.Labelled] graph, whose labels
// number its actions. The property process, if any, is no part of its states.
//
// Any number of goroutines may use a Model. Its methods take only states that are
// reachable in it, and ignore any words past [Model.Words] and the [Model.SpareBits].
type Model struct {
	name, source string
	file         *textio.Source // the same, for warnings
	lines        []int          // the offset at which each line starts

	checked *check.Model
	system  *ir.System
	bounds  []ranges.Interval
	layout  *layout.Layout

	native   *native.Post // nil where there is no machine code
	portable func() portable.Post
	wraps    ir.Wraps

	processes []Process
	buffers   []string // their names in [Model.Values]
	columns   []int    // at which each named property starts
}

var _ explore.Labelled = (*Model)(nil)

// Load reads and compiles the file at path, or standard input for "-". Defines
// gives new values to global constants, and may be nil.
func Load(path string, defines map[string]int) (*Model, error) {
	source, err := textio.ReadFile(path, maxSource)
	if err != nil {
		return nil, err
	}
	return Parse(textio.Name(path), source, defines)
}

// Parse compiles source, which errors call name. Defines is as for [Load].
func Parse(name, source string, defines map[string]int) (*Model, error) {
	if len(source) > maxSource {
		return nil, textio.Errorf(name, "a model may be at most %d MiB long", maxSource>>20)
	}
	m := &Model{name: name, source: source, file: &textio.Source{Name: name, Text: source}, lines: lineStarts(source)}
	file, err := syntax.Parse(source)
	if err == nil {
		m.checked, err = check.File(file, source, defines)
	}
	if err != nil {
		return nil, m.place(err)
	}
	m.system = &m.checked.System
	for _, p := range m.system.Processes {
		m.processes = append(m.processes, Process{p.Name, p.States, m.line(p.Offset)})
	}
	m.nameBuffers()
	m.findColumns()
	if err := m.compile(); err != nil {
		return nil, err
	}
	return m, nil
}

// place gives an error of the front end its file, line and column.
func (m *Model) place(err error) error {
	var fault *syntax.Error
	switch {
	case !errors.As(err, &fault):
		return err
	case fault.Offset < 0:
		return textio.Errorf(m.name, "%s", fault.Message)
	case textio.Extension(m.name) == ".mdve":
		return textio.ErrorAt(m.name, m.source, fault.Offset, "%s", syntax.M4Refusal)
	}
	return textio.ErrorAt(m.name, m.source, fault.Offset, "%s", fault.Message)
}

func (m *Model) compile() error {
	analysis := ranges.Analyse(m.system)
	actions := analysis.Actions()
	m.bounds = analysis.Bounds()
	m.layout = layout.New(m.system, analysis, actions)
	if m.layout.Words > explore.MaxWords {
		return textio.Errorf(m.name, "a state takes %d bytes; the limit is %d", 4*m.layout.Words, 4*explore.MaxWords)
	}
	tree := plan.Build(actions, ranges.Simplify(m.system.Committed, m.bounds))
	m.wraps = make(ir.Wraps, len(m.system.Stores))
	m.native = native.NewPost(tree, m.layout, m.wraps)
	m.portable = sync.OnceValue(func() portable.Post { return portable.NewPost(tree, m.layout, m.wraps) })
	return nil
}

// Name returns the name of the model's file.
func (m *Model) Name() string { return m.name }

// Source returns the model's text.
func (m *Model) Source() string { return m.source }

// Words returns the length of a state.
func (m *Model) Words() int { return m.layout.Words }

// SpareBits returns how many of the highest bits of a state's last word the
// model leaves unused. They are zero in the initial state, and [Model.Post]
// copies them to every target, so a product can keep its own part there.
func (m *Model) SpareBits() int { return m.layout.Spare }

// Initial returns a new copy of the initial state.
func (m *Model) Initial() explore.State {
	s := make(explore.State, m.layout.Words)
	for slot, f := range m.layout.Fields {
		code, _ := f.Code(m.system.Cells[slot].Initial)
		f.Put(s, code)
	}
	return s
}

// Post appends an edge and its label to out for each action enabled in s. Its
// error is a [*RuntimeError].
func (m *Model) Post(s explore.State, out *explore.Edges) error {
	_ = s[m.layout.Words-1]
	s = s[:m.layout.Words]
	if m.native != nil && m.native.Run(s, out) {
		return nil
	}
	if fault := m.portable().Run(s, out); fault != nil {
		return m.transitionError(fault, s)
	}
	return nil
}

func lineStarts(source string) []int {
	starts := make([]int, 1, 1+strings.Count(source, "\n"))
	for i := range len(source) {
		if source[i] == '\n' {
			starts = append(starts, i+1)
		}
	}
	return starts
}

func (m *Model) line(offset int) int {
	line, _ := slices.BinarySearch(m.lines, offset+1)
	return line
}

// excerpt returns a part of the source on one line.
func (m *Model) excerpt(span ir.Span) string {
	return syntax.Excerpt(m.source[span.Start:span.End], 240)
}
