// Package ltltest makes random formulas for tests.
package ltltest

import "math/rand/v2"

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
