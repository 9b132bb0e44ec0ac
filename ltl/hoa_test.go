package ltl

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/internal/textio"
)

const hoaStart = "HOA: v1\nStart: 0\nAP: 2 \"a\" \"b\"\n"

// Each automaton accepts the words of a formula in which a comes before b.
var hoaCases = []struct{ formula, text string }{
	{"a U b", hoaStart + `Acceptance: 1 Inf(0) --BODY-- State: 0 [0&!1] 0 [1] 1 State: 1 "done" {0} [t] 1 --END--`},
	{"GF a && GF b", hoaStart + `Acceptance: 2 (Inf(0) & Inf(1)) --BODY-- State: 0 0 0 {0} 0 {1} 0 {0 1} --END--`},
	{"G(a || b)", hoaStart + `Acceptance: 0 t /* a /* nested */ comment */ --BODY-- State: 0 [!(!0 & !1) | f] 0 --END--`},
	{"(a || true) && GF b", hoaStart + `Acceptance: 3 Inf(2) --BODY-- State: 0 {1} [1] 0 {2} [!1] 0 {0} --END--`},
	{"G a || G b", `HOA: v1 tool: "x" "1.0" Alias: @a 0 Alias: @also-a @a AP: 2 "a" "b" States: 3 Start: 2 Start: 1
		properties: state-labels Acceptance: 1 Inf(0) --BODY-- State: [@also-a] 1 {0} 1 State: [1] 2 {0} 2 0 --END--`},
	{"FG a || !FG a", hoaStart + `Acceptance: 1 Fin(0) | Inf(0) --BODY-- State: 0 [t] 0 --END--`},
	{"false", hoaStart + `acc-name: none Acceptance: 0 f --BODY-- State: 0 [t] 0 --END--`},
	{"false", hoaStart + `Acceptance: 2 Inf(0) & (Fin(1) & f) --BODY-- State: 0 [t] 0 {0} --END--`},
	{"false", `HOA: v1 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--`},
	{"false", `HOA: v1 States: 0 Acceptance: 0 t --BODY-- --END--`},
	{"GF a", hoaStart + `Acceptance: 70000 t & ((Inf(69999)) | f | Inf(69999) & Fin(1)) & Inf(69999) --BODY-- State: 0 [0] 0 {69999 1} [t] 0 --END--`},
	{"GF a && GF !a", hoaStart + `Acceptance: 1 Inf(0) & Inf(!0) --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--`},
	{"GF a", hoaStart + `Acceptance: 1 Inf(!0) --BODY-- State: 0 {0} [t] 0 [0] 1 State: 1 [t] 0 {0} [t] 0 --END--`},
	{"G a", `--ABORT-- HOA: v1 AP: 1 "bad" Acceptance: 1 Fin( --ABORT-- ` + hoaStart + `name: "--ABORT--" x-y: no--ABORT-- 1 t /* --ABORT-- */
		Acceptance: 0 t --BODY-- State: 0 [0] 0 --END-- HOA: v1 Acceptance: 0 t --BODY-- State: --ABORT--`},
	{"a U b", `HOA: v1 Start: 0 AP: 3 "bad" "b" "a" Acceptance: 1 Inf(0) --BODY-- State: 0 [2] 0 [1] 1 State: 1 [t] 1 {0} --END--`},
	{"G a", `HOA: v1 Start: 0 AP: 100 ` + strings.Repeat(`"b" `, 99) + `"a" Acceptance: 0 t --BODY-- State: 0 [99] 0 --END--`},
}

func TestHOAEscapes(t *testing.T) {
	a, err := ParseHOA("test", `HOA: v1 AP: 2 "P ==\t\"é\x41\101\"" "a\[0\] \\ \'" Acceptance: 0 t --BODY-- --END--`, names{})
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"P ==\t\"éAA\"", `a\[0\] \ '`}; !slices.Equal(a.Atoms(), want) {
		t.Errorf("got %q, want %q", a.Atoms(), want)
	}
}

func TestHOA(t *testing.T) {
	for _, c := range hoaCases {
		a, err := ParseHOA("test", c.text, names{})
		if err != nil {
			t.Fatal(err)
		}
		f, random := mustParse(t, c.formula), rand.New(rand.NewPCG(5, 5))
		checkTranslation(t, f, a, random, 200)
		checkTranslation(t, f, a.Reduce(), random, 200)
	}
}

func TestHOAWarnings(t *testing.T) {
	const body = " --BODY-- State: 0 [t] 0 --END--\n"
	const plain = hoaStart + "Acceptance: 0 t" + body
	for text, want := range map[string]string{
		plain:                               "",
		plain + "HOA: v1 --ABORT--":         "test:5:9: only the complete automaton is checked",
		"HOA: v1 --ABORT--\n" + plain:       "test:1:9: only the complete automaton is checked",
		hoaStart + "Acceptance: 0 f" + body: "test:4:13: this acceptance is never met",
		"\nHOA: v1 Acceptance: 0 t" + body:  `test:2:1: the automaton has no "Start:"`,
	} {
		a, err := ParseHOA("test", text, names{})
		if err != nil {
			t.Fatal(err)
		}
		if got := textio.Summarise(a.Warnings()); len(got) != min(len(want), 1) || !strings.HasPrefix(strings.Join(got, ""), want) {
			t.Errorf("%q: got %q, want %s", text, got, want)
		}
	}
}

// spell writes a random automaton over a and b in two ways: plainly, and with all that
// the format allows. Its labels are sets of letters, a bit for each.
func spell(random *rand.Rand) (plain, fancy string) {
	label := func(letters int, a, b string) string {
		text := "f"
		for letter, term := range []string{"!A&!B", "A&!B", "!A&B", "A&B"} {
			if letters>>letter&1 == 1 {
				text += "|" + strings.NewReplacer("A", a, "B", b).Replace(term)
			}
		}
		return "[" + text + "] "
	}
	states := 2 + random.IntN(3)
	edges := make([]string, states)
	for state := range states {
		style, letters, ofState := random.IntN(3), 1+random.IntN(15), []string{"", "0", "1"}[random.IntN(3)]
		text := "State: "
		if style == 0 { // a label on the state; else implicit labels, or explicit ones
			text += label(letters, "@a", "!@not-b")
		}
		text += fmt.Sprintf(`%d "--END-- /*" {%s} /* State: /* 0 */ */`, state, ofState)
		for i := range 4 {
			switch style {
			case 1:
				letters = 1 << i
			case 2:
				letters = random.IntN(16)
				text += label(letters, "(0)", "!@not-b")
			}
			target, marks := random.IntN(states), []string{"", "", "0", "1"}[random.IntN(4)]
			text += fmt.Sprintf("%d{%s 2}\r\n", target, marks)
			edges[state] += fmt.Sprintf("%s%d {%s %s}\n", label(letters, "0", "1"), target, marks, ofState)
		}
		fancy, plain = text+fancy, plain+fmt.Sprintf("State: %d\n%s", state, edges[state])
	}
	return fmt.Sprintf(`HOA: v1 Start: %d AP: 2 "a" "b" Acceptance: 2 Inf(0)&Inf(1) --BODY-- %sState: %[1]d %[3]s --END--`, states, plain, edges[0]+edges[1]),
		`/**/HOA: v1 Start: 1 Alias: @a 0 Alias: @not-b !1|@a&!@a Acceptance: 3 Inf(1)&(t&Inf(0)) AP: 2 "a" "b" Start: 0 --BODY--` + fancy + "--END--"
}

func TestHOASpellingsAgree(t *testing.T) {
	random, tally := rand.New(rand.NewPCG(8, 8)), map[bool]int{}
	for range rounds(300, 20_000) {
		plain, fancy := spell(random)
		a, errA := ParseHOA("plain", plain, names{})
		b, errB := ParseHOA("fancy", fancy, names{})
		if err := cmp.Or(errA, errB); err != nil {
			t.Fatal(err)
		}
		for range 20 {
			w := randomWord(random)
			if tally[a.Accepts(w)]++; a.Accepts(w) != b.Accepts(w) {
				t.Fatalf("these differ on %x:\n%s\n%s", w, plain, fancy)
			}
		}
	}
	if 10*min(tally[true], tally[false]) < max(tally[true], tally[false]) {
		t.Errorf("the cases are one-sided: %v", tally)
	}
}

func TestHOAErrors(t *testing.T) {
	const buchi = hoaStart + "Acceptance: 1 Inf(0)\n--BODY--\n"
	for text, want := range map[string]string{
		"":        `1:1: expected "HOA:"`,
		"HOA: v2": "1:6: expected the version v1",
		hoaStart + "acc-name: Rabin 1\nAcceptance: 2 (Fin(0) & Inf(1))\n--BODY--": "5:13: Rabin acceptance is not supported",
		hoaStart + "Acceptance: 2 Inf(0) | Inf(1)\nacc-name: parity\n--BODY--":    "4:13: parity acceptance is not supported",
		hoaStart + "Acceptance: 1 Fin(!0) --BODY--":                               "this acceptance is not supported",
		hoaStart + "Acceptance: 65 " + chain("Inf(#)", "&", 65):                   "more than 64 sets",
		hoaStart + "Acceptance: 1 Inf(1)":                                         "4:19: acceptance set 1 is out of range",
		hoaStart + "--BODY--":                                                     `no "Acceptance:"`,
		hoaStart + "Colours: 3":                                                   `4:1: the header item "Colours:" is not supported`,
		hoaStart + "AP: 0":                                                        `"AP:" is given twice`,
		hoaStart + "Alias: @x 2 Acceptance: 0 t --BODY--":                         "4:11: atom 2 is out of range",
		hoaStart + hoaStart:                                                       "4:1: a second automaton",
		buchi + "--END-- State: 1":                                                "6:9: expected the end of the input",
		"HOA: v1 AP: 65 " + strings.Repeat(`"a" `, 65) + "Acceptance: 0 t --BODY-- State: 0 [" + chain("#", "&", 65): "more than 64 different atoms",
		"HOA: v1 Start: 3 States: 3 Acceptance: 0 t --BODY--":                                                        "state 3 is out of range",
		"HOA: v1\nAP: 1 \"x < bad\" Acceptance: 0 t --BODY-- State: 0 [0] 0":                                         "2:12: unknown name bad",
		"HOA: v1 AP: 2 \"a\" Start: 0":                                                                               "expected an atom in quotation marks",
		"HOA: v1 States: 99999999999999999999":                                                                       "out of range",
		buchi + "State: 0 [2] 0":                                                                                     "6:11: atom 2 is out of range",
		buchi + "State: 0 [0] 0&1":                                                                                   "6:15: alternating automata are not supported",
		buchi + "State: 0 0 0 0":                                                                                     "one edge without a label for each",
		buchi + "State: [0] 0 [1] 0":                                                                                 "its edges cannot",
		buchi + "State: 0 State: 0":                                                                                  "state 0 is described twice",
		buchi + "State: 0 [@x] 0":                                                                                    "a known alias",
		buchi + "State: 0 [0] 0":                                                                                     `or "--END--", found the end of the input`,
		buchi + "State: 0 --ABORT--":                                                                                 "6:10: there is no automaton to check",
		buchi + "--END-- HOA: v1":                                                                                    "a second automaton",
		buchi + "State: 0 [" + strings.Repeat("(", 1000):                                                             "nested too deeply",
	} {
		if _, err := ParseHOA("test", text, names{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.120q: got %.200v, want %s", text, err, want)
		}
	}
}

func checkReduction(t *testing.T, text string, random *rand.Rand) error {
	a, err := ParseHOA("test", text, names{})
	if err != nil {
		return err
	}
	reduced := a.Reduce()
	for range 30 {
		if w := randomWord(random); a.Accepts(w) != reduced.Accepts(w) {
			t.Fatalf("reduction changes the answer on %x of\n%s", w, text)
		}
	}
	return nil
}

func TestReductionKeepsTheLanguage(t *testing.T) {
	labels := []string{"t", "t", "0", "!0", "1", "!1", "0&1", "0|!1"}
	random := rand.New(rand.NewPCG(6, 6))
	for range rounds(1500, 100_000) {
		text, states := hoaStart+"Acceptance: 2 Inf(0)&Inf(1) --BODY--\n", 1+random.IntN(6)
		for state := range states {
			text += fmt.Sprintln("State:", state)
			for range 1 + random.IntN(4) {
				marks := []string{"", "0", "1", "0 1"}[random.IntN(4)]
				text += fmt.Sprintf("[%s] %d {%s}\n", labels[random.IntN(len(labels))], random.IntN(states), marks)
			}
		}
		if err := checkReduction(t, text+"--END--", random); err != nil {
			t.Fatal(err)
		}
	}
}

func FuzzParseHOA(f *testing.F) {
	for _, c := range hoaCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		defer fuzztest.Bound(t)()
		if err := checkReduction(t, text, rand.New(rand.NewPCG(7, 7))); err != nil && !strings.HasPrefix(err.Error(), "test:") {
			t.Errorf("the error has no place: %v", err)
		}
	})
}
