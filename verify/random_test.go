package verify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/internal/oracle/modeltest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/renault"
	"github.com/lasso-mc/lasso/tarjan"
	"github.com/lasso-mc/lasso/ufscc"
	"github.com/lasso-mc/lasso/verify"
)

var algorithms = []explore.Algorithm{ufscc.Algorithm{}, renault.Algorithm{}, tarjan.Algorithm{}, tarjan.SetBased{}}

func rounds(short, stress int) int {
	if searchtest.Stress() {
		return stress
	}
	return short
}

func parse(t testing.TB, source string) *model.Model {
	t.Helper()
	return must(model.Parse("test.dve", source, nil))(t)
}

func check(t testing.TB, m *model.Model, opts verify.Options, properties ...verify.Property) *verify.Report {
	t.Helper()
	return must(verify.Check(t.Context(), m, properties, opts))(t)
}

func formula(text string) verify.Property { return verify.Property{Kind: verify.LTL, Text: text} }
func invariant(text string) verify.Property {
	return verify.Property{Kind: verify.Invariant, Text: text}
}

func verdictOf(violated bool) verify.Verdict {
	if violated {
		return verify.Violated
	}
	return verify.Holds
}

// eachSystem calls f for so many random models with least to most states.
func eachSystem(t *testing.T, count, least, most int, f func(s *system, atoms []string, random *rand.Rand)) {
	for seed := uint64(0); count > 0; seed++ {
		generated := modeltest.Random(seed, modeltest.Options{})
		if s := unfold(t, parse(t, generated.Source), most); s != nil && len(s.states) >= least {
			f(s, generated.Atoms, rand.New(rand.NewPCG(seed, 0)))
			count--
		}
	}
}

func TestVerdictIgnoresAlgorithmSeedAndWorkers(t *testing.T) {
	const formulasPerModel = 5
	workers := []int{1, 2, 3, 4, 8, 16, 32, 64}
	tally, states := map[verify.Verdict]int{}, int64(0)
	eachSystem(t, rounds(100, 10_000)/formulasPerModel, 20, 3000, func(s *system, atoms []string, random *rand.Rand) {
		for range formulasPerModel {
			f := must(ltl.Parse("formula", ltltest.Formula(random, 2+random.IntN(7), atoms), s))(t)
			fair := random.IntN(2) == 0
			want := verdictOf(s.violates(t, f, s.everyProcess(fair, false)))
			tally[want]++
			for _, algorithm := range append(algorithms, ufscc.Algorithm{}) {
				opts := verify.Options{Algorithm: algorithm, WeakFairness: fair}
				opts.Seed, opts.Workers = random.Uint64(), workers[random.IntN(len(workers))]
				got := check(t, s.Model, opts, formula(f.String())).Results[0]
				if states += got.States; got.Verdict != want {
					t.Fatalf("%s: got %s, want %s with %T, %+v on\n%s", f, got.Verdict, want, algorithm, opts, s.Source())
				}
			}
		}
	})
	t.Logf("%v; %d product states", tally, states)
	if 5*min(tally[verify.Holds], tally[verify.Violated]) < max(tally[verify.Holds], tally[verify.Violated]) {
		t.Errorf("the cases are one-sided: %v", tally)
	}
}

// tinyModel returns two or three processes of two states each that share one bit.
func tinyModel(random *rand.Rand) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	source := "byte x; channel c;\n"
	for _, name := range []string{"P", "Q", "S"}[:2+random.IntN(2)] {
		var transitions []string
		for _, from := range []string{"a", "b"}[:2-random.IntN(4)/3] {
			transitions = append(transitions, fmt.Sprintf("%s -> %s { %s %s %s }", from, pick("a", "b", "b"),
				pick("", "", "guard x == 0;", "guard x == 1;"), pick("", "", "", "", "sync c!;", "sync c?;"), pick("", "effect x = 1 - x;", "effect x = 1;")))
		}
		source += fmt.Sprintf("process %s { state a, b; init a; trans %s; }\n", name, strings.Join(transitions, ", "))
	}
	return source + "system async;"
}

func TestFairnessAgreesWithBruteForce(t *testing.T) {
	const steps = 7
	random, atoms, changed := rand.New(rand.NewPCG(1, 1)), []string{"P.b", "Q.b", "x == 1"}, [2]int{}
	for i := range rounds(400, 10_000) {
		// Idle processes take the marks, and leave some or all of the others to the counter.
		idle := strings.Trim(ltltest.Repeated("process Idle# { state s; init s; }", "\n", []int{0, 0, 61, 70}[i%4]), "()")
		s := unfold(t, parse(t, idle+tinyModel(random)), 16)
		text := []string{"", "F ", "G F ", "F G "}[random.IntN(4)] + ltltest.Formula(random, random.IntN(4), atoms)
		f := must(ltl.Parse("formula", text, s))(t)
		var verdicts []verify.Verdict
		for _, opts := range []verify.Options{{}, {WeakFairness: true}, {StrongFairness: true}} {
			opts.Workers = 1
			got, fair := check(t, s.Model, opts, formula(text)).Results[0], s.everyProcess(opts.WeakFairness, opts.StrongFairness)
			fair = fair[max(len(fair)-3, 0):] // The others are idle.
			most := steps
			if got.Trace != nil {
				most = len(got.Trace.Prefix) + len(got.Trace.Cycle)
			}
			if got.Verdict != verdictOf(s.hasBadLasso(t, f, fair, most)) || got.Verdict != verdictOf(s.violates(t, f, fair)) {
				t.Fatalf("%s: got %s with fairness %v on\n%s", f, got.Verdict, fair, s.Source())
			}
			verdicts = append(verdicts, got.Verdict)
		}
		for kind := range changed {
			if verdicts[kind] != verdicts[kind+1] {
				changed[kind]++
			}
		}
	}
	if t.Logf("weak and strong fairness changed %d verdicts", changed); changed[0] < 10 || changed[1] == 0 {
		t.Error("the cases hardly test fairness")
	}
}

func TestSafetyTracesAreShortest(t *testing.T) {
	eachSystem(t, rounds(40, 2000), 2, 3000, func(s *system, atoms []string, random *rand.Rand) {
		properties := []verify.Property{{Kind: verify.NoDeadlock}}
		nearest := []int{slices.IndexFunc(s.edges, func(edges []systemEdge) bool { return edges[0].movers == nil })}
		for range 70 { // more than one set of predicates
			text := fmt.Sprintf("(%s) || !(%s)", atoms[random.IntN(len(atoms))], atoms[random.IntN(len(atoms))])
			properties, nearest = append(properties, invariant(text)), append(nearest, slices.Index(s.letters(t, []string{text}), 0))
		}
		for i, got := range check(t, s.Model, verify.Options{Options: explore.Options{Workers: 1 + random.IntN(8)}}, properties...).Results {
			if got.Verdict != verdictOf(nearest[i] >= 0) || got.Trace != nil && len(got.Trace.Prefix) != s.depths[nearest[i]] ||
				got.Trace == nil && got.States != int64(len(s.states)) {
				t.Fatalf("%s: got %+v, but the first bad state is %d in\n%s", got.Property, got, nearest[i], s.Source())
			}
		}
	})
}

func TestWarningsAreExact(t *testing.T) {
	warned := 0
	eachSystem(t, rounds(100, 3000), 2, 1000, func(s *system, atoms []string, random *rand.Rand) {
		f := must(ltl.Parse("formula", ltltest.Formula(random, 1+random.IntN(4), atoms), s))(t)
		report := check(t, s.Model, verify.Options{}, formula(f.String()))
		if report.Verdict() != verify.Holds {
			return
		}
		never, stuck := 0, 0
		for _, atom := range must(model.Reader{Model: s.Model}.Formula("formula", f.String()))(t).Formula.Atoms() {
			if !slices.Contains(s.letters(t, []string{atom}), 1) {
				never++
			}
		}
		for i, process := range s.Processes() {
			reached := map[int]bool{}
			for _, state := range s.states {
				reached[s.Control(state, i)] = true
			}
			stuck += min(len(process.States)-len(reached), 1)
		}
		all := strings.Join(report.Warnings, "\n")
		const lines = 4 // of one kind, the last of which may count the rest
		if warned += never + stuck; strings.Count(all, "never true") != min(never, lines) || strings.Count(all, "never reach") != min(stuck, lines) {
			t.Fatalf("%s: got %q, want %d atoms and %d processes on\n%s", f, report.Warnings, never, stuck, s.Source())
		}
	})
	if warned == 0 {
		t.Error("no case had a warning")
	}
}

// Check itself replays each trace, so this tests that faults never derail it.
func TestFaultyModelsGetOneVerdict(t *testing.T) {
	faults := 0
	for seed := range uint64(rounds(60, 3000)) {
		generated, random := modeltest.Random(seed, modeltest.Options{Faults: true}), rand.New(rand.NewPCG(seed, 0))
		m, property := parse(t, generated.Source), formula(ltltest.Formula(random, 3, generated.Atoms))
		var first verify.Verdict
		for i, algorithm := range algorithms {
			got := check(t, m, verify.Options{Algorithm: algorithm}, property, verify.Property{Kind: verify.NoDeadlock}).Results[0]
			if got.Trace != nil && got.Trace.Error != "" {
				faults++
			}
			if i == 0 {
				first = got.Verdict
			} else if got.Verdict != first {
				t.Fatalf("%s: %s with %T, else %s, on\n%s", property, got.Verdict, algorithm, first, generated.Source)
			}
		}
	}
	if faults == 0 {
		t.Error("no case had a run-time error")
	}
}
