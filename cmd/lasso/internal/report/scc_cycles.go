package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// What a terminal shows of the cycles. JSON and the page have all that was listed.
const (
	maxPrintedComponents = 10
	maxPrintedMembers    = 20
	maxPrintedCycle      = 100 // vertices

	wrapColumn = 80
)

// Cycles is what a result shows of its graph's cycles. A cycle is given by its
// vertices: each has an edge to the next, and the last has one to the first.
type Cycles struct {
	Largest  []CyclicComponent // largest first
	Unlisted string            // why Largest is empty although a graph file has cycles

	Forbidden bool     // the graph was required to be acyclic
	Example   []string // if Forbidden, a short cycle that was found
}

// A CyclicComponent is a component that contains a cycle.
type CyclicComponent struct {
	Component uint32   `json:"component"` // its number in the labels
	Size      int      `json:"size"`
	Members   []string `json:"members"`
	Cycle     []string `json:"cycle"`

	// Shortest says that no cycle in the component is shorter. Otherwise that is
	// known only of the cycles through the first vertex of Cycle.
	Shortest bool `json:"shortest"`
}

// Violated reports whether the graph was required to be acyclic and is not.
func (r SCC) Violated() bool { return r.Complete && r.Cycles.Forbidden && r.Cyclic > 0 }

// cycleKeys returns the members of the JSON object that tell of cycles.
func (r SCC) cycleKeys() []Figure {
	c, keys := r.Cycles, []Figure{{key: "cyclic", value: r.Cyclic}}
	if c.Unlisted != "" {
		keys = append(keys, Figure{key: "unlisted", value: c.Unlisted})
	} else if !r.Model {
		keys = append(keys, Figure{key: "cyclic_components", value: append([]CyclicComponent{}, c.Largest...)})
	}
	if len(c.Example) > 0 {
		keys = append(keys, Figure{key: "cycle", value: c.Example})
	}
	return keys
}

// violation says what is wrong with a graph that is Violated.
func (r SCC) violation() string {
	text := "found " + Plural(r.Cyclic, "cyclic SCC")
	if n := len(r.Cycles.Example); n > 0 {
		text += ", and a cycle of length " + Count(n)
	}
	return text
}

// cycleTitle says how short the component's cycle is known to be.
func (c CyclicComponent) cycleTitle() string {
	if c.Shortest {
		return "shortest cycle"
	}
	return "a cycle"
}

// unprovenRemark explains the title of a cycle that is not known to be the shortest.
const unprovenRemark = "Not proved shortest: the search reached its limit. No cycle through its first vertex is shorter."

// cycles writes the list of cyclic components, and the verdict if one was asked for.
func (p *Printer) cycles(r SCC) {
	c := r.Cycles
	shown := c.Largest[:min(len(c.Largest), maxPrintedComponents)]
	for _, component := range shown {
		p.cyclicComponent(component)
	}
	if more := r.Cyclic - int64(len(shown)); len(shown) > 0 && more > 0 {
		p.Printf("\n… and %s more; --json and --report list the largest %s\n", Count(more), Count(len(c.Largest)))
	}
	if c.Unlisted != "" {
		p.Printf("\nThe cyclic SCCs are not listed: %s.\n", c.Unlisted)
	}
	switch {
	case r.Violated():
		p.Printf("\n%s %s\n", p.Paint(Bad, "CYCLIC:"), r.violation())
		switch {
		case len(c.Example) == 0:
		case r.Model:
			p.Printf("    %s\n", strings.Join(cycleWords(c.Example, maxPrintedCycle, printable), "\n  "))
		default:
			p.wrapped("", cycleWords(c.Example, maxPrintedCycle, quotedIfAmbiguous))
		}
	case c.Forbidden:
		p.Printf("\n%s there is no cycle\n", p.Paint(Good, "ACYCLIC:"))
	}
}

func (p *Printer) cyclicComponent(c CyclicComponent) {
	p.Printf("\n%s\n", p.Paint(Bold, fmt.Sprintf("SCC %d, of size %s", c.Component, Count(c.Size))))
	members := abridged(c.Members, maxPrintedMembers, quotedIfAmbiguous)
	for i := range members[1:] {
		members[i] += ","
	}
	const title = "%-16s"
	p.wrapped(fmt.Sprintf(title, "members"), members)
	p.wrapped(fmt.Sprintf(title, c.cycleTitle()), cycleWords(c.Cycle, maxPrintedCycle, quotedIfAmbiguous))
	if !c.Shortest {
		p.wrapped(fmt.Sprintf(title, ""), strings.Fields(unprovenRemark))
	}
}

// wrapped writes words after a title, on as many indented lines as they need.
func (p *Printer) wrapped(title string, words []string) {
	indent := strings.Repeat(" ", 2+len(title))
	p.Printf("  %s%s", p.Paint(Dim, title), words[0])
	column := len(indent) + utf8.RuneCountInString(words[0])
	for _, word := range words[1:] {
		gap, width := " ", utf8.RuneCountInString(word)
		if column += 1 + width; column > wrapColumn {
			gap, column = "\n"+indent, len(indent)+width
		}
		p.Printf("%s%s", gap, word)
	}
	p.Printf("\n")
}

// abridged spells out the first names, and says how many it leaves out.
func abridged(names []string, maxNames int, spell func(string) string) (words []string) {
	for _, name := range names[:min(len(names), maxNames)] {
		words = append(words, spell(name))
	}
	if len(names) > maxNames {
		words = append(words, "… ("+Count(len(names)-maxNames)+" more)")
	}
	return words
}

// cycleWords spells out a cycle back to its first vertex: "a", "→ b", "→ a".
func cycleWords(cycle []string, maxNames int, spell func(string) string) []string {
	if len(cycle) == 0 {
		return nil
	}
	words := append(abridged(cycle, maxNames, spell), spell(cycle[0]))
	for i := 1; i < len(words); i++ {
		words[i] = "→ " + words[i]
	}
	return words
}

// printable returns a name as it is, or quoted and escaped if it has characters that
// could control a terminal, or hide or reorder text.
func printable(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) || r == utf8.RuneError }) {
		return strconv.Quote(name)
	}
	return name
}

// quotedIfAmbiguous is printable for plain text, where one name must not look like several.
func quotedIfAmbiguous(name string) string {
	if strings.ContainsAny(name, ` ,"→`) {
		return strconv.Quote(name)
	}
	return printable(name)
}
