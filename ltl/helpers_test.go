package ltl

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

// names is a scope in which any word that starts with "bad" is unknown, as is
// quoted text that starts with x, and process P has the local x.
type names []string

func (n names) Declares(name string) bool      { return slices.Contains(n, name) }
func (names) HasLocal(owner, name string) bool { return owner == "P" && name == "x" }

var badName = regexp.MustCompile(`bad\w*`)

func (names) CheckAtom(text string) (int, error) {
	if at := badName.FindStringIndex(text); at != nil {
		return at[0], fmt.Errorf("unknown name %s", text[at[0]:at[1]])
	}
	if strings.HasPrefix(text, `"x`) {
		return 0, errors.New("this is no number")
	}
	return 0, nil
}

func mustParse(t testing.TB, text string) *Formula {
	t.Helper()
	f, err := Parse("test", text, names{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func mustTranslate(t testing.TB, f *Formula) *Automaton {
	t.Helper()
	a, err := Translate(f)
	if err != nil {
		t.Fatalf("%s: %v", f, err)
	}
	return a
}

// randomWord leans each atom towards one value, or G and FG would seldom hold.
func randomWord(random *rand.Rand) Word {
	letters := func(n int) []Letter {
		usual := random.Uint64()
		steady := random.Uint64()
		out := make([]Letter, n)
		for i := range out {
			out[i] = usual ^ random.Uint64()&^steady
		}
		return out
	}
	return Word{Prefix: letters(random.IntN(5)), Cycle: letters(1 + random.IntN(4))}
}

func rounds(short, stress int) int {
	if searchtest.Stress() {
		return stress
	}
	return short
}
