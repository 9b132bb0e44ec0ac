// Package term holds formulas of linear temporal logic in the form that automata are
// made from: shared, in negation normal form, and simplified as they are made.
//
// Package ltl translates terms to automata, and package tableau expands them on demand.
// Start at [Term] and [Factory]; the rewriting rules are in simplify.go.
package term

import (
	"encoding/binary"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
)

// AllocationCost is the fuel (see [bdd.New]) that is spent on a new term, or on anything
// else that is kept, so that fuel bounds memory too.
const AllocationCost = 16

// A Kind is the operator of a term.
type Kind uint8

// Kinds come in dual pairs.
const (
	Boolean Kind = iota
	Next
	And
	Or
	Until
	Release
)

func (k Kind) dual() Kind {
	if k < And {
		return k
	}
	return k ^ 1
}

// A Term is a formula in negation normal form. Equal terms are one pointer, and
// each is made together with its negation, so that a rule written for one
// operator also serves its dual.
type Term struct {
	ID    int32
	Kind  Kind
	Label bdd.Node // of a Boolean term
	Args  []*Term  // of a conjunction or disjunction, by rising ID
	Not   *Term

	// An eventual term equals F of itself, and a universal one G of itself.
	eventual, Universal bool

	Temporal bool   // a temporal operator occurs in it
	Atoms    uint64 // a bit for each that occurs in it
}

// suspendable reports whether no finite prefix of a word has any bearing on t.
func (t *Term) suspendable() bool { return t.eventual && t.Universal }

// IsConstant reports whether t is value, which is [bdd.True] or [bdd.False].
func (t *Term) IsConstant(value bdd.Node) bool { return t.Kind == Boolean && t.Label == value }

// IsEventually reports whether t is F t.Args[1].
func (t *Term) IsEventually() bool { return t.Kind == Until && t.Args[0].IsConstant(bdd.True) }

// IsAlways reports whether t is G t.Args[1].
func (t *Term) IsAlways() bool { return t.Not.IsEventually() }

// Conjuncts returns terms whose conjunction is t.
func (t *Term) Conjuncts() []*Term {
	switch {
	case t.Kind == And:
		return t.Args
	case t.IsConstant(bdd.True):
		return nil
	}
	return []*Term{t}
}

// Subterms returns t and the terms within it, each once.
func (t *Term) Subterms() []*Term {
	all, seen := []*Term{t}, map[*Term]bool{t: true}
	for i := 0; i < len(all); i++ {
		for _, arg := range all[i].Args {
			if !seen[arg] {
				seen[arg], all = true, append(all, arg)
			}
		}
	}
	return all
}

func negations(terms []*Term) []*Term {
	negated := make([]*Term, len(terms))
	for i, t := range terms {
		negated[i] = t.Not
	}
	return negated
}

func byID(a, b *Term) int { return int(a.ID - b.ID) }

// A Factory makes terms. Once the fuel of its table has run out, simplification gives
// wrong terms, so callers must check [bdd.Table.Exhausted].
type Factory struct {
	Table    *bdd.Table
	Terms    []*Term // by ID
	unique   map[string]*Term
	implied  map[[2]int32]bool // the results of implies, by IDs
	Top, Bot *Term             // true and false

	asWritten bool
}

// NewFactory returns a factory that simplifies.
func NewFactory(table *bdd.Table) *Factory {
	f := &Factory{Table: table, unique: map[string]*Term{}, implied: map[[2]int32]bool{}}
	f.Top = f.Boolean(bdd.True)
	f.Bot = f.Top.Not
	return f
}

// NewPlainFactory returns a factory that leaves formulas as they are written. Its
// terms are right whatever the fuel.
func NewPlainFactory(table *bdd.Table) *Factory {
	f := NewFactory(table)
	f.asWritten = true
	return f
}

// Boolean returns the term that holds where label does.
func (f *Factory) Boolean(label bdd.Node) *Term { return f.intern(Boolean, label, nil) }

// Verbatim returns a term without rewriting it.
func (f *Factory) Verbatim(k Kind, args ...*Term) *Term { return f.intern(k, bdd.False, args) }

// Conjoin returns a conjunction without rewriting it. It is right even after the fuel has run out.
func (f *Factory) Conjoin(terms ...*Term) *Term {
	var args []*Term
	for _, t := range terms {
		args = append(args, t.Conjuncts()...)
	}
	slices.SortFunc(args, byID)
	switch args = slices.Compact(args); len(args) {
	case 0:
		return f.Top
	case 1:
		return args[0]
	}
	return f.Verbatim(And, args...)
}

// intern returns the one term with these parts. A new one is made with its negation.
func (f *Factory) intern(k Kind, label bdd.Node, args []*Term) *Term {
	t, fresh := f.lookUp(k, label, args)
	if fresh {
		if k == Boolean {
			label = label.Not()
		}
		t.Not, _ = f.lookUp(k.dual(), label, negations(args))
		t.Not.Not = t
		t.eventual, t.Not.eventual = isEventual(t), isEventual(t.Not)
		t.Universal, t.Not.Universal = t.Not.eventual, t.eventual
	}
	return t
}

func (f *Factory) lookUp(k Kind, label bdd.Node, args []*Term) (t *Term, fresh bool) {
	if k == And || k == Or {
		args = slices.SortedFunc(slices.Values(args), byID)
	}
	key := binary.AppendUvarint([]byte{byte(k)}, uint64(label))
	for _, arg := range args {
		key = binary.AppendUvarint(key, uint64(arg.ID))
	}
	f.Table.Spend(AllocationCost + len(args))
	if t, ok := f.unique[string(key)]; ok {
		return t, false
	}
	t = &Term{ID: int32(len(f.Terms)), Kind: k, Label: label, Args: args, Temporal: k == Next || k >= Until, Atoms: f.Table.Support(label)}
	for _, arg := range args {
		t.Temporal, t.Atoms = t.Temporal || arg.Temporal, t.Atoms|arg.Atoms
	}
	f.Terms = append(f.Terms, t)
	f.unique[string(key)] = t
	return t, true
}

// isEventual follows Etessami and Holzmann, "Optimizing Büchi automata" (2000).
func isEventual(t *Term) bool {
	switch {
	case t.Kind == Boolean:
		return t.Label == bdd.True || t.Label == bdd.False
	case t.IsEventually():
		return true
	case t.Kind == Until:
		return t.Args[1].eventual
	}
	return !slices.ContainsFunc(t.Args, func(arg *Term) bool { return !arg.eventual })
}

// implies reports whether the syntax shows that a implies b.
func (f *Factory) implies(a, b *Term) bool {
	switch {
	case a == b || a == f.Bot || b == f.Top:
		return true
	case a.Kind == Boolean && b.Kind == Boolean:
		return f.Table.Implies(a.Label, b.Label)
	}
	key := [2]int32{a.ID, b.ID}
	result, known := f.implied[key]
	if !known && f.Table.Spend(AllocationCost) {
		result = f.impliesByConclusion(a, b) || f.impliesByConclusion(b.Not, a.Not)
		f.implied[key] = result
	}
	return result
}

// impliesByConclusion applies the rules for the operator of b. Called with the
// contrapositive, it applies those for the operator of a.
func (f *Factory) impliesByConclusion(a, b *Term) bool {
	switch b.Kind {
	case And:
		return !slices.ContainsFunc(b.Args, func(arg *Term) bool { return !f.implies(a, arg) })
	case Or:
		return slices.ContainsFunc(b.Args, func(arg *Term) bool { return f.implies(a, arg) })
	case Next:
		return a.Kind == Next && f.implies(a.Args[0], b.Args[0]) || a.Universal && f.implies(a, b.Args[0])
	case Until:
		return f.implies(a, b.Args[1]) ||
			a.Kind == Until && f.implies(a.Args[0], b.Args[0]) && f.implies(a.Args[1], b)
	case Release:
		return f.implies(a, b.Args[1]) && (a.Universal || f.implies(a, b.Args[0]))
	default:
		return false
	}
}
