// Package modeltest makes seeded random DVE models for tests, and says what they
// mean. Its evaluator walks the generator's own tree over unpacked values, so it
// shares nothing with package model, not even the parser.
package modeltest

import "math/rand/v2"

// Options select the kind of model.
type Options struct {
	// Faults allows indexes and values out of range, and division by zero.
	Faults bool

	// Large allows wide states and any values. Without it, a model has from
	// 8 to 1000 states, unless a fault is reachable.
	Large bool

	// Assumptions allows the clauses final, optional and fair.
	Assumptions bool
}

// A Model is a random model. Between them, models use the whole language except
// property processes and named properties.
type Model struct {
	Source   string
	Atoms    []string   // conditions over its global names
	Fairness []Fairness // what it declares, perhaps more than once

	Wrapped []int32           // the values that the last Post stored or sent, and that did not fit
	Used    [NumFeatures]bool // what the evaluator has met so far

	atoms     []*expr
	types     []*typ
	globals   []*variable
	channels  []*channel
	defs      []*variable
	templates []*template
	instances []instance
}

// Fairness is an assumption about a process, or about its transitions with one name.
type Fairness struct {
	Process    int
	Transition string
	Strong     bool
}

// Random returns the model that belongs to a seed.
func Random(seed uint64, opts Options) *Model {
	rng := rand.New(rand.NewPCG(seed, 0))
	classic := rng.IntN(5) == 0
	for {
		m := generate(rng, opts, classic)
		if opts.Large || m.isSmall() {
			m.Source, m.Used = m.text(), [NumFeatures]bool{}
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

// A role says what a name stands for.
type role int

const (
	stored role = iota
	constant
	bound     // by a template, a quantifier, choose or for
	parameter // of a def
	defined   // by a def
)

// A variable is any name with a value, or a field. Expressions point to it, so the evaluator
// never looks a name up, and the generator alone must know which names are shadowed.
type variable struct {
	name string
	typ  *typ
	role role

	local       bool
	offset      int     // among the globals, its process's locals or its record's fields
	initial     []int32 // one for each scalar in it
	initialText string

	low, high *expr // of a bound name; nil if it ranges over its type

	parameters []*variable
	body       *expr

	shadows bool // a name of an outer scope
}

type channel struct {
	name     string
	items    []*typ // anyNumber where an untyped channel carries a number
	typed    bool
	count    int // 0 unless it is an array
	capacity int
	offset   int // of its first queue
}

type template struct {
	name        string
	index       *variable // nil unless it is a template
	first       int       // the number of its first instance
	locals      []*variable
	defs        []*variable
	committed   []bool // by state
	final       []bool
	initial     int
	assertion   *expr // of state 0
	optional    []string
	fair        []fairClause
	transitions []*transition
}

type fairClause struct {
	strong bool
	names  []string
}

type instance struct {
	*template
	self int32
}

type transition struct {
	name     string
	from, to int
	choose   []*variable
	guard    *expr
	channel  *channel
	index    *expr
	dynamic  bool // index reads a variable
	sends    bool
	items    []item
	effects  []*statement
}

// An item is a value to send, or a place to receive into. A receive discards it if expr is nil.
type item struct {
	*expr
	matches bool // it is a constant that the message must have
}

// A statement is an assignment if it has a target, a loop if it has an index, and else an if.
type statement struct {
	target, value   *expr
	index           *variable
	condition       *expr
	body, otherwise []*statement
	separator       string // what follows it inside braces
}
