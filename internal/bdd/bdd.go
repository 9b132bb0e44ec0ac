// Package bdd is a small library of reduced ordered binary decision diagrams
// over 64 variables, enough to label the edges of an automaton. It has complement
// edges and no garbage collection. Start at [Table].
package bdd

// A Node is a Boolean function. Within one [Table], equal functions are equal nodes.
// The lowest bit negates, so negation is free.
type Node uint32

// The constant functions.
const (
	False Node = 0
	True  Node = 1
)

// Variables is the number of variables, so that a valuation fits a uint64.
const Variables = 64

// Not returns the negation of n.
func (n Node) Not() Node { return n ^ 1 }

// A decision tests one variable. Its low branch is never negated, which keeps nodes canonical.
type decision struct {
	variable  uint32
	low, high Node
}

// A conjunction is an entry of the cache of And.
type conjunction struct{ a, b, result Node }

// A Table owns nodes. Only Eval, EvalPartial, Support and Import may read it from several goroutines.
type Table struct {
	nodes   []decision
	support []uint64 // by node
	unique  map[decision]Node
	cache   []conjunction
	fuel    int
}

// nodeCost is the fuel that a new node takes, so that fuel bounds memory as well as time.
const nodeCost = 16

// New returns an empty table that gives up after about fuel steps of work. Steps, unlike
// seconds, are the same on every machine.
func New(fuel int) *Table {
	return &Table{
		nodes:   []decision{{variable: Variables}},
		support: []uint64{0},
		unique:  map[decision]Node{},
		cache:   make([]conjunction, 256),
		fuel:    fuel,
	}
}

// Spend takes fuel for the caller's own work, and reports whether some is left.
func (t *Table) Spend(steps int) bool {
	t.fuel -= steps
	return t.fuel >= 0
}

// Exhausted reports whether the fuel ran out. From then on, And, Or and Implies may be wrong.
func (t *Table) Exhausted() bool { return t.fuel < 0 }

// Var returns the function that is true when variable v is.
func (t *Table) Var(v int) Node { return t.node(uint32(v), False, True) }

// And returns the conjunction of a and b.
func (t *Table) And(a, b Node) Node {
	if a > b {
		a, b = b, a
	}
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	if hit := t.slot(a, b); hit.a == a && hit.b == b {
		return hit.result
	}
	if !t.Spend(1) {
		return False
	}
	v := min(t.nodes[a>>1].variable, t.nodes[b>>1].variable)
	aLow, aHigh := t.cofactors(a, v)
	bLow, bHigh := t.cofactors(b, v)
	result := t.node(v, t.And(aLow, bLow), t.And(aHigh, bHigh))
	*t.slot(a, b) = conjunction{a, b, result}
	return result
}

// Or returns the disjunction of a and b.
func (t *Table) Or(a, b Node) Node { return t.And(a.Not(), b.Not()).Not() }

// Implies reports whether b is true wherever a is.
func (t *Table) Implies(a, b Node) bool { return t.And(a, b.Not()) == False }

// Support returns a bit for each variable that n depends on.
func (t *Table) Support(n Node) uint64 { return t.support[n>>1] }

// Eval returns the value of n where bit v of valuation is variable v.
func (t *Table) Eval(n Node, valuation uint64) bool {
	for n > True {
		d := &t.nodes[n>>1]
		if valuation>>d.variable&1 == 0 {
			n = d.low ^ n&1
		} else {
			n = d.high ^ n&1
		}
	}
	return n == True
}

// EvalPartial is Eval where the variables in unknown have no value. It reports
// whether n is the same for all their values, and visits each node at most once.
func (t *Table) EvalPartial(n Node, valuation, unknown uint64) (value, certain bool) {
	value = t.Eval(n, valuation)
	if unknown&t.Support(n) == 0 {
		return value, true
	}
	seen := map[Node]bool{}
	for open := []Node{n}; len(open) > 0; {
		n, open = open[len(open)-1], open[:len(open)-1]
		for n > True && !seen[n] {
			seen[n] = true
			v := t.nodes[n>>1].variable
			low, high := t.cofactors(n, v)
			if n = low; unknown>>v&1 == 1 {
				open = append(open, high)
			} else if valuation>>v&1 == 1 {
				n = high
			}
		}
		if n <= True && (n == True) != value {
			return value, false
		}
	}
	return value, true
}

// Import returns a function that copies the nodes of another table into t.
func (t *Table) Import(from *Table) func(Node) Node {
	copies := map[Node]Node{False: False}
	var copyNode func(Node) Node
	copyNode = func(n Node) Node {
		c, ok := copies[n&^1]
		if !ok {
			d := from.nodes[n>>1]
			c = t.node(d.variable, copyNode(d.low), copyNode(d.high))
			copies[n&^1] = c
		}
		return c ^ n&1
	}
	return copyNode
}

// cofactors returns n with v false and with v true. The variable v must not come after its top variable.
func (t *Table) cofactors(n Node, v uint32) (low, high Node) {
	if d := t.nodes[n>>1]; d.variable == v {
		return d.low ^ n&1, d.high ^ n&1
	}
	return n, n
}

func (t *Table) node(v uint32, low, high Node) Node {
	if low == high {
		return low
	}
	sign := low & 1
	d := decision{v, low ^ sign, high ^ sign}
	n, ok := t.unique[d]
	if !ok {
		t.Spend(nodeCost)
		n = Node(len(t.nodes)) << 1
		t.nodes, t.support = append(t.nodes, d), append(t.support, 1<<v|t.Support(low)|t.Support(high))
		t.unique[d] = n
		if 4*len(t.nodes) > len(t.cache) {
			t.cache = make([]conjunction, 4*len(t.cache))
		}
	}
	return n ^ sign
}

func (t *Table) slot(a, b Node) *conjunction {
	hash := (uint64(a)<<32 | uint64(b)) * 0x9e3779b97f4a7c15
	return &t.cache[int(hash>>33)&(len(t.cache)-1)]
}
