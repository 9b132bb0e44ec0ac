// Package promelatest makes seeded random Promela programs for tests, and asks Spin about them.
// The programs avoid run-time errors, what the manual leaves undefined, and Spin's known faults.
//
// Start with [Random], and then [Spin.Ask].
package promelatest

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Program is a small Promela model.
type Program struct {
	System string // all but the claims
	Claims string // the ltl blocks and the never claim

	Properties []string // the names of the ltl blocks, and any of never, accept and progress
	Fair       bool     // whether Spin's weak fairness applies to it
	Features   []string // those of [Features] that it uses
}

// Source returns the program's text.
func (p Program) Source() string { return p.System + p.Claims }

// Hash identifies the program's text.
func (p Program) Hash() string { return fmt.Sprintf("%.6x", sha256.Sum256([]byte(p.Source()))) }

// Features are the parts of the language that a program may use or leave out.
var Features = []string{
	"bit", "bool", "byte", "pid", "short", "int", "unsigned", "truncation", "array", "hidden", "mtype", "named mtype",
	"typedef", "nested typedef", "field initialiser", "record in a message", "record as a parameter",
	"macro", "#if", "inline", "inline with a local", "inline with a label", "late declaration", "line ends",
	"if", "do", "else", "break", "goto", "block", "timeout", "for range", "for array", "for channel", "select",
	"end label", "accept label", "progress label", "label on a goto", "label on a guard",
	"atomic", "blocking in atomic", "if in atomic", "do in atomic", "rendezvous in atomic", "run in atomic",
	"goto into atomic", "goto in atomic", "d_step", "if in d_step", "do in d_step",
	"unless", "unless in unless", "atomic in unless", "unless in atomic", "rendezvous in unless",
	"conditional expression", "printf", "assert",
	"active [N]", "init", "run", "run in a loop", "run outside init", "recursive run", "value of run", "_pid", "_nr_pr", "exit",
	"provided", "priority", "set_priority", "get_priority",
	"buffer", "rendezvous", "array of channels", "local channel", "channel as a parameter", "channel in a message",
	"sorted send", "random receive", "copying receive", "poll", "eval", "_", "len", "empty", "nempty", "full", "nfull", "xr and xs",
	"remote label", "remote variable", "ltl", "never", "never with accept", "never with assert", "never that ends",
	"_last", "enabled", "np_", "trace",
}

// A generator makes one program.
type generator struct {
	*rand.Rand
	allowed, used map[string]bool // by feature
	names         int             // how many have been made up
	blocking      int             // in how many places of 16, guards aside, a statement may block

	text      strings.Builder
	globals   scope
	inlines   []string
	workers   []*process // the proctypes to run
	processes []*process // the active ones
}

// Random returns the program of a seed. Most have from 10 to 20,000 states.
func Random(seed uint64) Program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), allowed: map[string]bool{}, used: map[string]bool{}}
	g.chooseFeatures()
	g.blocking = pick(g, 0, 1, 2, 5)
	g.declareGlobals()
	g.declareInlines()
	g.declareProcesses()
	g.declareTrace()

	p := Program{System: g.text.String()}
	p.Claims, p.Properties = g.claims()
	for _, label := range []string{"accept", "progress"} {
		if g.used[label+" label"] {
			p.Properties = append(p.Properties, label)
		}
	}
	// The manual rules out fairness with provided, and a priority is such a condition too.
	// Spin refuses it with _last.
	p.Fair = !g.used["provided"] && !g.used["priority"] && !g.used["_last"]
	p.Features = slices.Sorted(maps.Keys(g.used))
	return p
}

// chooseFeatures allows a few, so that each has weight in the programs that use it.
func (g *generator) chooseFeatures() {
	for _, feature := range Features {
		g.allowed[feature] = g.oneIn(4)
	}
	for _, common := range []string{"if", "do", "else", "break", "assert", "atomic", "buffer", "ltl", "goto", "end label"} {
		g.allowed[common] = g.allowed[common] || g.oneIn(2)
	}
	for _, rare := range []string{"priority", "provided", "trace", "xr and xs"} {
		g.allowed[rare] = g.allowed[rare] && g.oneIn(2)
	}
	if g.allowed["priority"] { // The manual rules out the two together.
		g.allowed["rendezvous"] = false
	}
	if g.allowed["accept label"] { // With a claim, pan looks for the cycles of both at once.
		g.allowed["ltl"], g.allowed["never"] = false, false
	}
	if g.allowed["_nr_pr"] { // In pan, it counts the claim as a process.
		g.allowed["ltl"], g.allowed["never"], g.allowed["progress label"] = false, false, false
	}
	if g.allowed["trace"] { // Spin matches the message at the end of the buffer, whichever is meant.
		g.allowed["sorted send"], g.allowed["random receive"] = false, false
	}
	if g.allowed["provided"] { // Spin's enabled ignores it.
		g.allowed["enabled"] = false
	}
}

// note records that the program uses a feature.
func (g *generator) note(feature string) {
	if _, known := g.allowed[feature]; !known {
		panic("no feature is named " + feature)
	}
	g.used[feature] = true
}

// use reports whether to use a feature here, as it does once in n times if that is allowed.
func (g *generator) use(feature string, n int) bool {
	if !g.allowed[feature] || !g.oneIn(n) {
		return false
	}
	g.note(feature)
	return true
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// name returns a new name.
func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// line adds a line to the program.
func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.text, format+"\n", args...) }

func indent(text string) string { return strings.ReplaceAll(text, "\n", "\n   ") }

func braces(body string) string { return "{" + indent("\n"+body) + "\n}" }

// options writes an if or a do.
func options(keyword string, sequences ...string) string {
	text := keyword
	for _, sequence := range sequences {
		text += "\n:: " + indent(sequence)
	}
	return text + "\n" + keyword[1:] + keyword[:1]
}

func filter[T any](all []T, keep func(T) bool) (kept []T) {
	for _, x := range all {
		if keep(x) {
			kept = append(kept, x)
		}
	}
	return kept
}

// with appends to a copy, so that an inner scope never changes an outer one.
func with[T any](all []T, more ...T) []T { return append(slices.Clip(all), more...) }
