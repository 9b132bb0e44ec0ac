package ltl

// This file evaluates formulas and automata on one word.

import "github.com/lasso-mc/lasso/internal/gabow"

// Holds reports whether w satisfies f. It evaluates the formula as written, and
// shares nothing with [Translate], so each can check the other.
func (f *Formula) Holds(w Word) bool { return f.root.values(w)[0] }

// values returns the truth of e at each position of w.
func (e *expr) values(w Word) []bool {
	var left, right []bool
	if e.left != nil {
		left = e.left.values(w)
	}
	if e.right != nil {
		right = e.right.values(w)
	}
	values := make([]bool, w.length())
	// An operator that looks ahead is a fixed point: the greatest if it may wait
	// forever, else the least. One backward pass settles the cycle's first
	// position, and a second carries that to all others.
	values[len(w.Prefix)] = e.op == opAlways || e.op == opRelease || e.op == opWeakUntil
	for range 2 {
		for i := len(values) - 1; i >= 0; i-- {
			values[i] = e.value(w, i, left, right, values[w.after(i)])
		}
	}
	return values
}

// value returns the truth of e at position i, given its truth one position later.
func (e *expr) value(w Word, i int, left, right []bool, later bool) bool {
	switch e.op {
	case opAtom:
		return w.letter(i)>>e.atom&1 == 1
	case opNot:
		return !left[i]
	case opAnd:
		return left[i] && right[i]
	case opOr:
		return left[i] || right[i]
	case opImplies:
		return !left[i] || right[i]
	case opEquivalent:
		return left[i] == right[i]
	case opNext:
		return left[w.after(i)]
	case opEventually:
		return left[i] || later
	case opAlways:
		return left[i] && later
	case opUntil, opWeakUntil:
		return right[i] || left[i] && later
	case opRelease, opStrongRelease:
		return right[i] && (left[i] || later)
	default:
		return true
	}
}

// Accepts reports whether a accepts w. It looks for a component with every mark in
// the product of the two.
func (a *Automaton) Accepts(w Word) bool {
	type pair struct{ state, position int }
	pairs, index := []pair{{}}, map[pair]int{{}: 0}
	var successors [][]int
	var moves [][]Move
	for v := 0; v < len(pairs); v++ {
		from := pairs[v]
		moves, successors = append(moves, a.AppendMoves(nil, from.state, w.letter(from.position))), append(successors, nil)
		for _, move := range moves[v] {
			to := pair{move.Target, w.after(from.position)}
			if _, ok := index[to]; !ok {
				index[to] = len(pairs)
				pairs = append(pairs, to)
			}
			successors[v] = append(successors[v], index[to])
		}
	}
	component, count := gabow.Components(successors, 1)
	marks := make([]uint64, count)
	for v, c := range component {
		for i, target := range successors[v] {
			if component[target] != c {
				continue
			}
			if marks[c] |= moves[v][i].Marks; marks[c] == uint64(1)<<a.marks-1 {
				return true
			}
		}
	}
	return false
}
