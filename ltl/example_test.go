package ltl_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/lasso-mc/lasso/ltl"
)

// signals is a scope whose atoms are plain names.
type signals []string

func (s signals) Declares(name string) bool { return slices.Contains(s, name) }
func (signals) HasLocal(_, _ string) bool   { return false }

func (s signals) CheckAtom(text string) (int, error) {
	if !s.Declares(text) {
		return 0, fmt.Errorf("no signal %s", text)
	}
	return 0, nil
}

func ExampleParse() {
	f, err := ltl.Parse("response", "G (request -> F grant)", signals{"request", "grant"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Atoms())

	const request, grant, neither = 1 << 0, 1 << 1, 0 // a bit for each atom, in that order
	fmt.Println(f.Holds(ltl.Word{Cycle: []ltl.Letter{request, neither, grant}}))
	fmt.Println(f.Holds(ltl.Word{Prefix: []ltl.Letter{request}, Cycle: []ltl.Letter{neither}}))
	// Output:
	// [request grant]
	// true
	// false
}

func ExampleParseAll() {
	const file = `
#define busy (request)
#property G F busy
#property !grant U busy`
	formulas, err := ltl.ParseAll("bus.ltl", file, anyAtom{})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range formulas {
		fmt.Println(f, "over", f.Atoms())
	}
	// Output:
	// G F busy over [(request)]
	// !grant U busy over [grant (request)]
}

// anyAtom is a scope that accepts every atom.
type anyAtom struct{ signals }

func (anyAtom) CheckAtom(string) (int, error) { return 0, nil }

func ExampleTranslate() {
	f, err := ltl.Parse("fairness", "GF left && GF right", signals{"left", "right"})
	if err != nil {
		log.Fatal(err)
	}
	a, err := ltl.Translate(f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("states:", a.States(), "marks:", a.Marks())

	const left, right = 1 << 0, 1 << 1
	fmt.Println(a.Accepts(ltl.Word{Cycle: []ltl.Letter{left, right}}))
	fmt.Println(a.Accepts(ltl.Word{Prefix: []ltl.Letter{right}, Cycle: []ltl.Letter{left}}))
	// Output:
	// states: 1 marks: 2
	// true
	// false
}

func ExampleParseHOA() {
	const infinitelyOften = `HOA: v1
Start: 0
AP: 1 "grant"
Acceptance: 1 Inf(0)
--BODY--
State: 0
[0] 0 {0}
[!0] 0
--END--`
	a, err := ltl.ParseHOA("grant.hoa", infinitelyOften, signals{"grant"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Accepts(ltl.Word{Cycle: []ltl.Letter{0, 1}}))
	fmt.Println(a.Accepts(ltl.Word{Prefix: []ltl.Letter{1}, Cycle: []ltl.Letter{0}}))
	// Output:
	// true
	// false
}
