// Package ltltest makes the text of random and of very large formulas, for the tests of
// translation and of the searches. Start at [Formula].
package ltltest

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

var (
	prefixes = []string{"!", "!", "X ", "F ", "G ", "F ", "G ", "G F ", "F G "}
	infixes  = []string{"&&", "||", "&&", "||", "->", "<->", "U", "R", "U", "R", "W", "M"}
)

// Formula returns the text of a formula with about size operators over the atoms.
// Subformulas often repeat, since that is what rewriting rules look for.
func Formula(random *rand.Rand, size int, atoms []string) string {
	var made []string
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	var build func(size int) string
	build = func(size int) (text string) {
		switch {
		case size <= 0 && random.IntN(30) == 0:
			return pick([]string{"true", "false"})
		case size <= 0:
			return "(" + pick(atoms) + ")"
		case size < 3 && len(made) > 0 && random.IntN(4) == 0:
			return pick(made)
		case random.IntN(2) == 0:
			text = pick(prefixes) + build(size-1)
		default:
			left := random.IntN(size)
			text = "(" + build(left) + " " + pick(infixes) + " " + build(size-1-left) + ")"
		}
		if size < 4 {
			made = append(made, text)
		}
		return text
	}
	return build(size)
}

// Combination joins random formulas by Boolean operators, so that there is something to split.
func Combination(random *rand.Rand, parts int, atoms []string) string {
	text := Formula(random, 1+random.IntN(5), atoms)
	for range parts - 1 {
		text = fmt.Sprintf("(%s) %s %s%s", text, []string{"&&", "&&", "||", "<->"}[random.IntN(4)],
			[]string{"", "G F ", "F G "}[random.IntN(3)], Formula(random, random.IntN(3), atoms))
	}
	return text
}

// Repeated joins n copies of a pattern, in which # is the number of the copy.
func Repeated(pattern, operator string, n int) string {
	terms := make([]string, n)
	for i := range terms {
		terms[i] = strings.ReplaceAll(pattern, "#", strconv.Itoa(i))
	}
	return "(" + strings.Join(terms, operator) + ")"
}

// Unbuildable puts a formula behind assumptions that need more marks than an automaton
// can have, so that it must be split. The assumptions change no verdict if atom is always
// true, with any of 0 to 11 in place of #.
func Unbuildable(formula, atom string) string {
	var assumptions []string
	for i := 1; i < 12; i++ {
		assumptions = append(assumptions, Repeated("G F ("+atom+" && "+strings.ReplaceAll(atom, "#", strconv.Itoa(i))+")", " && ", i))
	}
	return strings.Join(assumptions, " && ") + " -> (" + formula + ")"
}
