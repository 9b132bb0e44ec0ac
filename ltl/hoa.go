package ltl

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/lasso-mc/lasso/internal/bdd"
	"github.com/lasso-mc/lasso/internal/textio"
)

// ParseHOA reads one automaton in the Hanoi Omega-Automata format, version 1, and
// passes over any that end in --ABORT--, with a warning. Its acceptance must be
// generalised Büchi, with marks on states or edges. Errors call the text name, and
// give line and column.
//
// The automaton's atoms are the atomic propositions, in order. If there are more
// than [MaxAtoms], or scope rejects one, they are only those that its labels use.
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
	p.findAutomaton()
	start := p.current.offset
	p.header()
	p.body()
	if p.err != nil {
		return nil, p.err
	}
	if p.acceptsNothing {
		p.starts = nil
		p.warn(p.items["Acceptance:"].offset, "this acceptance is never met, so nothing can violate the automaton")
	} else if len(p.starts) == 0 {
		p.warn(start, `the automaton has no "Start:", so nothing can violate it`)
	}
	a := assemble(p.table, p.atoms, len(p.needed), p.starts, p.edges)
	if p.table.Exhausted() {
		return nil, p.errorAt(0, "the automaton's labels are too large")
	}
	a.warnings = p.place(p.warnings)
	return a, nil
}

// A hoaParser reads the header in this file, and the rest in hoa_acceptance.go and hoa_body.go.
type hoaParser struct {
	hoaScanner
	hoaAcceptance
	scope        Scope
	table        *bdd.Table
	items        map[string]token // the first value of each header item
	propositions []proposition
	atoms        []string
	states       int // the bound on state numbers
	starts       []int
	aliasNames   []token
	aliases      map[string]bdd.Node
	edges        map[int][]edge
	depth        int
	warnings     []Warning
}

func (p *hoaParser) warn(offset int, message string) {
	p.warnings = append(p.warnings, textio.Warningf("warnings about automata", offset, "%s", message))
}

// A proposition is an entry of the header item AP.
type proposition struct {
	text   string
	atom   int   // its index in atoms, or -1
	err    error // why it cannot be an atom
	offset int   // of what err is about
}

// findAutomaton moves to the start of the only automaton that is not aborted. It
// looks at nothing but tokens, since an aborted one may be wrong in any way.
func (p *hoaParser) findAutomaton() {
	var starts []token
	aborted := -1
	for p.take(); p.current.text != ""; {
		start := p.current
		for !p.current.is("--END--", "--ABORT--", "") && (p.current == start || !p.current.is("HOA:")) {
			p.take()
		}
		if p.current.is("--ABORT--") {
			aborted = p.take().offset
		} else {
			starts = append(starts, start)
			p.accept("--END--")
		}
	}
	switch {
	case p.err != nil:
	case len(starts) == 0 && aborted >= 0:
		p.fail(aborted, `there is no automaton to check: its writer gave it up with "--ABORT--"`)
	case len(starts) > 1 && starts[0].is("HOA:") && starts[1].is("HOA:"):
		p.fail(starts[1].offset, "a second automaton starts here: give each its own file")
	case len(starts) > 1 && starts[0].is("HOA:"):
		p.current = starts[1]
		p.expected("the end of the input")
	case len(starts) > 0:
		if p.current = starts[0]; aborted >= 0 {
			p.warn(aborted, `only the complete automaton is checked, and none that its writer gave up with "--ABORT--"`)
		}
	}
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
	p.readAliases()
	p.take()
}

// readAliases goes back to the aliases, which may precede the propositions that they use.
func (p *hoaParser) readAliases() {
	resume := p.current
	for _, name := range p.aliasNames {
		if _, again := p.aliases[name.text]; again || !strings.HasPrefix(name.text, "@") {
			p.fail(name.offset, "expected a new name that starts with @, found %s", name.describe())
		}
		p.seek(name)
		p.take()
		if p.aliases[name.text] = p.disjunction(p.labelOperand); !p.atItem() {
			p.expected(`a header item or "--BODY--"`)
		}
	}
	p.seek(resume)
}

func (p *hoaParser) headerItem(item token) {
	switch item.text {
	case "States:":
		p.states = p.number("the number of states", MaxStates+1)
	case "Start:":
		p.starts = append(p.starts, p.oneState())
	case "AP:":
		p.readPropositions()
	case "Alias:":
		p.aliasNames = append(p.aliasNames, p.current)
		p.skipItem()
	case "Acceptance:":
		p.acceptance()
	default:
		// By the format's rule, a capital means that the item cannot be ignored.
		if unicode.IsUpper(rune(item.text[0])) {
			p.fail(item.offset, "the header item %s is not supported", item.describe())
		}
		p.skipItem()
	}
}

// checkHeader checks what depends on items that may come in any order.
func (p *hoaParser) checkHeader() {
	acceptance, ok := p.items["Acceptance:"]
	switch {
	case !ok:
		p.fail(p.current.offset, `the header has no "Acceptance:"`)
	case p.unsupported:
		name := "this"
		if t := p.items["acc-name:"]; t.isWord() {
			name = t.text
		}
		p.fail(acceptance.offset, "%s acceptance is not supported, only Büchi and generalised Büchi: Inf(0) & Inf(1) & ...", name)
	case len(p.starts) > 0 && slices.Max(p.starts) >= p.states:
		p.fail(p.items["Start:"].offset, "state %d is out of range: it must be below %d", slices.Max(p.starts), p.states)
	}
}

func (p *hoaParser) readPropositions() {
	for range p.number("the number of atoms", math.MaxInt32) {
		if !p.atString() {
			p.expected("an atom in quotation marks")
			return
		}
		t := p.take()
		text := unquote(t.text)
		offset, err := p.scope.CheckAtom(text)
		p.propositions = append(p.propositions, proposition{text, -1, err, min(t.offset+1+offset, t.end())})
	}
	if len(p.propositions) <= MaxAtoms && !slices.ContainsFunc(p.propositions, func(ap proposition) bool { return ap.err != nil }) {
		for i := range p.propositions {
			p.atom(i)
		}
	}
}

// atom returns the variable of a proposition, which it gets on its first use.
func (p *hoaParser) atom(index int) bdd.Node {
	switch ap := &p.propositions[index]; {
	case ap.err != nil:
		p.fail(ap.offset, "%v", ap.err)
	case ap.atom >= 0:
		return p.table.Var(ap.atom)
	case len(p.atoms) == MaxAtoms:
		p.fail(ap.offset, "the automaton uses more than %d different atoms", MaxAtoms)
	default:
		ap.atom, p.atoms = len(p.atoms), append(p.atoms, ap.text)
		return p.table.Var(ap.atom)
	}
	return bdd.False
}

func (p *hoaParser) oneState() int {
	state := p.number("state", p.states)
	if p.current.is("&") {
		p.fail(p.current.offset, "alternating automata are not supported")
	}
	return state
}
