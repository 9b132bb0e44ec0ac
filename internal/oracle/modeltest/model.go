// Package modeltest makes seeded random DVE models for tests, and says what they
// mean. Its evaluator walks the generator's own tree over unpacked values, so it
// shares nothing with package model, not even the parser.
package modeltest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Options select the kind of model.
type Options struct {
	// Faults allows indexes out of range and division by zero.
	Faults bool

	// Large allows wide states and any values. Without it, a model has from
	// 8 to 1000 states, unless a fault is reachable.
	Large bool
}

// A Model is a random model. Between them, models use the whole language except
// property processes and named properties.
type Model struct {
	Source string
	Atoms  []string // conditions over its global names

	Wrapped []int32 // the values that the last Post stored or sent, and that did not fit

	atoms     []*expr
	globals   []*variable
	channels  []*channel
	templates []*template
	instances []instance
}

// Random returns the model that belongs to a seed.
func Random(seed uint64, opts Options) *Model {
	rng := rand.New(rand.NewPCG(seed, 0))
	for {
		m := generate(rng, opts)
		if opts.Large || m.isSmall() {
			m.Source = m.text()
			return m
		}
	}
}

func (m *Model) isSmall() bool {
	const least, most = 8, 1000
	queue := []*State{m.Initial()}
	seen := map[string]bool{queue[0].key(): true}
	for ; len(queue) > 0 && len(seen) <= most; queue = queue[1:] {
		edges, ok := m.Post(queue[0])
		if !ok {
			return true
		}
		for _, e := range edges {
			if key := e.To.key(); !seen[key] {
				seen[key], queue = true, append(queue, e.To)
			}
		}
	}
	return len(seen) >= least && len(seen) <= most
}

type variable struct {
	name, kind string // kind is byte or int
	constant   bool
	length     int // 0 for a scalar
	initial    []int32
	offset     int // among the globals, or its process's locals
	local      bool
}

type channel struct {
	name     string
	kinds    []string // nil if untyped
	items    int
	count    int // 0 unless it is an array
	capacity int
	offset   int // of its first queue
}

type template struct {
	name        string
	count       int // 0 unless it is a template
	first       int // the number of its first instance
	locals      []*variable
	committed   []bool // by state
	initial     int
	assertion   *expr // of state 0
	transitions []*transition
}

type instance struct {
	*template
	self int
}

type transition struct {
	from, to int
	guard    *expr
	channel  *channel
	index    *expr
	dynamic  bool // index reads a variable
	sends    bool
	items    []*expr
	effects  [][2]*expr
}

func (m *Model) text() string {
	var b strings.Builder
	for _, v := range m.globals {
		b.WriteString(v.declaration())
	}
	for _, c := range m.channels {
		b.WriteString(c.declaration())
	}
	for _, t := range m.templates {
		t.write(&b)
	}
	return b.String() + "system async;\n"
}

func size(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("[%d]", n)
}

func list[T any](items []T) string {
	var texts []string
	for _, item := range items {
		texts = append(texts, fmt.Sprint(item))
	}
	return strings.Join(texts, ", ")
}

func (v *variable) declaration() string {
	text := v.kind + " " + v.name + size(v.length)
	if v.constant {
		text = "const " + text
	}
	switch {
	case len(v.initial) == 0:
	case v.length == 0:
		text += " = " + list(v.initial[:1])
	default:
		text += " = {" + list(v.initial) + "}"
	}
	return text + ";\n"
}

func (c *channel) declaration() string {
	if c.kinds == nil {
		return "channel " + c.name + size(c.count) + ";\n"
	}
	return fmt.Sprintf("channel {%s} %s%s[%d];\n", list(c.kinds), c.name, size(c.count), c.capacity)
}

func (t *template) write(b *strings.Builder) {
	fmt.Fprintf(b, "process %s%s {\n", t.name, size(t.count))
	for _, v := range t.locals {
		b.WriteString(v.declaration())
	}
	var states, committed []string
	for i, is := range t.committed {
		if states = append(states, fmt.Sprint("s", i)); is {
			committed = append(committed, states[i])
		}
	}
	fmt.Fprintf(b, "state %s; init s%d;\n", list(states), t.initial)
	if len(committed) > 0 {
		fmt.Fprintf(b, "commit %s;\n", list(committed))
	}
	if t.assertion != nil {
		fmt.Fprintf(b, "assert s0: %s;\n", t.assertion)
	}
	separator := "trans"
	for i, tr := range t.transitions {
		from := states[tr.from]
		if i%2 == 1 && t.transitions[i-1].from == tr.from {
			from = ""
		}
		fmt.Fprintf(b, "%s\n  %s -> s%d { %s}", separator, from, tr.to, tr.body())
		separator = ","
	}
	b.WriteString(";\n}\n")
}

func (t *transition) body() (text string) {
	if t.guard != nil {
		text = fmt.Sprintf("guard %s; ", t.guard)
	}
	if t.channel != nil {
		index, direction, items := "", "?", list(t.items)
		if t.index != nil {
			index = fmt.Sprintf("[%s]", t.index)
		}
		if t.sends {
			direction = "! "
		}
		if len(t.items) > 1 {
			items = "{" + items + "}"
		}
		text += "sync " + t.channel.name + index + direction + items + "; "
	}
	var effects []string
	for _, e := range t.effects {
		effects = append(effects, fmt.Sprintf("%s = %s", e[0], e[1]))
	}
	if len(effects) > 0 {
		text += "effect " + list(effects) + "; "
	}
	return text
}
