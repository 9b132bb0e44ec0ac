package ltl

import (
	"slices"
	"strings"
	"unicode"

	"github.com/lasso-mc/lasso/internal/bdd"
)

// ParseHOA reads one automaton in the Hanoi Omega-Automata format, version 1.
// Its acceptance must be generalised Büchi, with marks on states or edges.
// Errors call the text name, and give line and column.
func ParseHOA(name, text string, scope Scope) (*Automaton, error) {
	p := &hoaParser{
		hoaScanner: hoaScanner{source: source{name, text}},
		scope:      scope,
		table:      bdd.New(translationFuel),
		states:     MaxStates,
		items:      map[string]token{},
		aliases:    map[string]bdd.Node{},
		edges:      map[int][]edge{},
	}
	p.take()
	p.header()
	p.body()
	if p.err != nil {
		return nil, p.err
	}
	a := assemble(p.table, p.atoms, len(p.needed), p.starts, p.edges)
	if p.table.Exhausted() {
		return nil, p.errorAt(0, "the automaton's labels are too large")
	}
	return a, nil
}

type hoaParser struct {
	hoaScanner
	scope   Scope
	table   *bdd.Table
	items   map[string]token // the first value of each header item
	atoms   []string
	used    int   // one more than the highest atom in an alias
	states  int   // the bound on state numbers
	sets    int   // the bound on acceptance sets
	needed  []int // the set of each mark
	refused bool  // the acceptance is not generalised Büchi
	starts  []int
	aliases map[string]bdd.Node
	edges   map[int][]edge
	depth   int
}

func (p *hoaParser) header() {
	if !p.accept("HOA:") {
		p.expected(`"HOA:", which starts an automaton`)
	}
	if !p.current.is("v1") && !strings.HasPrefix(p.current.text, "v1.") {
		p.expected("the version v1")
	}
	p.take()
	for strings.HasSuffix(p.current.text, ":") && !p.current.is("State:") {
		item := p.take()
		if _, again := p.items[item.text]; again && item.is("States:", "AP:", "Acceptance:") {
			p.fail(item.offset, "%s is given twice", item.describe())
		}
		p.items[item.text] = p.current
		p.headerItem(item)
	}
	if !p.current.is("--BODY--") {
		p.expected(`a header item or "--BODY--"`)
	}
	p.checkHeader()
	p.take()
}

func (p *hoaParser) headerItem(item token) {
	switch item.text {
	case "States:":
		p.states = p.number("the number of states", MaxStates+1)
	case "Start:":
		p.starts = append(p.starts, p.oneState())
	case "AP:":
		p.readAtoms()
	case "Alias:":
		name := p.take()
		if _, again := p.aliases[name.text]; again || !strings.HasPrefix(name.text, "@") {
			p.fail(name.offset, "expected a new name that starts with @, found %s", name.describe())
		}
		p.aliases[name.text] = p.disjunction(MaxAtoms)
	case "Acceptance:":
		p.sets = p.number("the number of acceptance sets", MaxStates)
		p.acceptance()
	default:
		// By the format's rule, a capital means that the item cannot be ignored.
		if unicode.IsUpper(rune(item.text[0])) {
			p.fail(item.offset, "the header item %s is not supported", item.describe())
		}
		for !p.atItem() {
			p.take()
		}
	}
}

// checkHeader checks what depends on items that may come in any order.
func (p *hoaParser) checkHeader() {
	acceptance, ok := p.items["Acceptance:"]
	switch {
	case !ok:
		p.fail(p.current.offset, `the header has no "Acceptance:"`)
	case p.refused:
		name := "this"
		if t := p.items["acc-name:"]; t.isWord() {
			name = t.text
		}
		p.fail(acceptance.offset, "%s acceptance is not supported, only Büchi and generalised Büchi: Inf(0) & Inf(1) & ...", name)
	case len(p.needed) > MaxMarks:
		p.fail(acceptance.offset, "the acceptance has more than %d sets", MaxMarks)
	case p.used > len(p.atoms):
		p.fail(p.items["Alias:"].offset, "an alias uses atom %d, but there are only %d", p.used-1, len(p.atoms))
	case len(p.starts) == 0:
		if p.states > 0 {
			p.fail(p.current.offset, `the header has no "Start:", so the automaton would accept nothing`)
		}
	case slices.Max(p.starts) >= p.states:
		p.fail(p.items["Start:"].offset, "state %d is out of range: it must be below %d", slices.Max(p.starts), p.states)
	}
}

func (p *hoaParser) readAtoms() {
	for range p.number("the number of atoms", MaxAtoms+1) {
		if !p.atString() {
			p.expected("an atom in quotation marks")
			return
		}
		t := p.take()
		atom := unquote.Replace(t.text[1 : len(t.text)-1])
		if offset, err := p.scope.CheckAtom(atom); err != nil {
			p.fail(t.offset+1+offset, "%v", err)
		}
		p.atoms = append(p.atoms, atom)
	}
}

// acceptance reads a conjunction of Inf(n) and t, and notes anything else as refused.
func (p *hoaParser) acceptance() {
	open := 0
	for more := true; more; more = p.accept("&") {
		for p.accept("(") {
			open++
		}
		if p.accept("Inf") {
			if p.require("("); p.current.is("!") {
				break
			}
			if set := p.number("acceptance set", p.sets); !slices.Contains(p.needed, set) && len(p.needed) <= MaxMarks {
				p.needed = append(p.needed, set)
			}
			p.require(")")
		} else if !p.accept("t") && !p.current.is("Fin", "f") {
			p.expected("an acceptance condition")
		}
		for open > 0 && p.accept(")") {
			open--
		}
	}
	if p.refused = p.current.is("Fin", "f", "!", "|"); !p.refused && open > 0 {
		p.require(")")
	}
	for p.refused && !p.atItem() {
		p.take()
	}
}

func (p *hoaParser) oneState() int {
	state := p.number("state", p.states)
	if p.current.is("&") {
		p.fail(p.current.offset, "alternating automata are not supported")
	}
	return state
}
