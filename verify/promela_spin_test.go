package verify_test

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/promelatest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/ufscc"
	"github.com/lasso-mc/lasso/verify"
)

var recordSpin = flag.Bool("record-spin", false, "rewrite "+spinAnswers+" with the Spin on PATH")

const spinAnswers = "testdata/spin-answers.tsv"

// promelaProperties returns what Lasso checks for a verdict of Spin's.
func promelaProperties(m *model.Model, name string) ([]verify.Property, error) {
	switch name {
	case "assertions":
		return verify.Assertions(m), nil
	case "deadlock":
		return []verify.Property{{Kind: verify.NoDeadlock}}, nil
	}
	return verify.Named(m, name)
}

// errSpinMisses is a counterexample that replays, of a kind that Spin does not always report.
var errSpinMisses = errors.New("violated, which Spin misses")

// disagreements says where Lasso's answer on a program is not Spin's.
func disagreements(ctx context.Context, p promelatest.Program, want promelatest.Answer) (found, missed []string) {
	m, err := model.Parse("random.pml", p.Source(), nil)
	if err != nil {
		return []string{err.Error()}, nil
	}
	opts := explore.Options{Workers: 1, MaxStates: 10_000_000}
	if want.States > 0 {
		if got, err := (ufscc.Algorithm{}).Decompose(ctx, m, opts); err != nil || got.States != want.States {
			found = append(found, fmt.Sprintf("states: got %d (error %v), want %d", got.States, err, want.States))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(want.Violated)) {
		property, fair := strings.CutSuffix(name, promelatest.Fair)
		err := confirmVerdict(ctx, m, p, property, verify.Options{Options: opts, WeakFairness: fair}, want.Violated[name])
		if errors.Is(err, errSpinMisses) {
			missed = append(missed, fmt.Sprintf("%s: %v", name, err))
		} else if err != nil {
			found = append(found, fmt.Sprintf("%s: %v", name, err))
		}
	}
	return found, missed
}

func confirmVerdict(ctx context.Context, m *model.Model, p promelatest.Program, name string, opts verify.Options, violated bool) error {
	properties, err := promelaProperties(m, name)
	if err != nil {
		return err
	}
	report, err := verify.Check(ctx, m, properties, opts)
	if err != nil {
		return err
	}
	ends := false
	for _, r := range report.Results {
		if r.Trace == nil {
			continue
		}
		if r.Trace.Error != "" {
			return fmt.Errorf("run-time error: %s", r.Trace.Error)
		}
		if _, err := verify.Replay(m, r.Trace); err != nil {
			return fmt.Errorf("the counterexample does not replay: %w", err)
		}
		ends = len(r.Trace.Cycle) > 0 && len(r.Trace.Cycle[0].Moves) == 0
	}
	got, want := report.Verdict(), verdictOf(violated)
	switch {
	case got == want:
		return nil
	case got != verify.Violated:
	case ends && (opts.WeakFairness || name == promelatest.NoProgress):
		return fmt.Errorf("%w on a run that ends", errSpinMisses)
	case opts.WeakFairness && slices.Contains(p.Features, "exit"):
		// pan -f misses the cycle of "accept: do :: x = 1 - x :: break od" beside an older process
		// that waits, unless the process that breaks is kept from its exit.
		return fmt.Errorf("%w beside an exit", errSpinMisses)
	}
	return fmt.Errorf("got %s, want %s", got, want)
}

func askSpin(t *testing.T, compiler string, p promelatest.Program) promelatest.Answer {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	return must(promelatest.Spin{Compiler: compiler, Cache: os.Getenv("LASSO_SPIN_CACHE")}.Ask(ctx, p))(t)
}

func onPath(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

// TestPromelaAgreesWithSpin needs -timeout 0, and is several times faster with tcc on PATH.
// LASSO_SEEDS=FIRST-LAST picks other programs, and LASSO_SPIN_CACHE names a folder that keeps Spin's answers.
func TestPromelaAgreesWithSpin(t *testing.T) {
	if !searchtest.Stress() || !onPath("spin") || !onPath("gcc") {
		t.Skip("needs LASSO_STRESS=1, and spin and gcc on PATH")
	}
	var first, last uint64
	if _, err := fmt.Sscanf(cmp.Or(os.Getenv("LASSO_SEEDS"), "0-2299"), "%d-%d", &first, &last); err != nil || last < first {
		t.Fatal("LASSO_SEEDS must be a range such as 0-99")
	}
	compiler := "gcc"
	if onPath("tcc") {
		compiler = "tcc"
	}
	var agreed, refused, excused, verdicts, violations int
	uses := map[string]int{}
	for seed := first; seed <= last; seed++ {
		p := promelatest.Random(seed)
		want := askSpin(t, compiler, p)
		if want.Refusal != "" {
			t.Logf("seed %d: %s", seed, want.Refusal)
			refused++
			continue
		}
		found, missed := disagreements(t.Context(), p, want)
		if found != nil {
			t.Errorf("seed %d, compiled with %s: %s\n%s", seed, compiler, strings.Join(found, "; "), p.Source())
			continue
		}
		if missed != nil {
			t.Logf("seed %d: %s", seed, strings.Join(missed, "; "))
			excused++
			continue
		}
		agreed++
		for _, feature := range p.Features {
			uses[feature]++
		}
		for _, violated := range want.Violated {
			if verdicts++; violated {
				violations++
			}
		}
	}
	programs := int(last-first) + 1
	t.Logf("of %d programs, Spin refused %d and missed a violation in %d; %d agree, with %d verdicts of which %d are violations; uses: %v",
		programs, refused, excused, agreed, verdicts, violations, uses)
	if programs < 1000 {
		return // too few to expect every feature
	}
	if 100*refused > 4*programs || 100*excused > 2*programs {
		t.Error("that is too many without an answer to compare")
	}
	for _, feature := range promelatest.Features {
		if uses[feature] == 0 {
			t.Errorf("no program that agrees uses %s", feature)
		}
	}
}

// recordSpinAnswers writes a line for each of the first small programs, and for each later one that
// is the first to use a feature. It has the seed, the hash, the states, and each verdict.
func recordSpinAnswers(t *testing.T) {
	const least, maxStates, maxSeed = 40, 3000, 2000
	var lines []string
	used := map[string]bool{}
	for seed := range uint64(maxSeed) {
		p := promelatest.Random(seed)
		if len(lines) >= least && !slices.ContainsFunc(p.Features, func(feature string) bool { return !used[feature] }) {
			continue
		}
		a := askSpin(t, "gcc", p)
		if a.Refusal != "" || a.States > maxStates {
			continue
		}
		if _, missed := disagreements(t.Context(), p, a); missed != nil {
			continue
		}
		line := fmt.Sprintf("%d\t%s\t%d", seed, p.Hash(), a.States)
		for _, name := range slices.Sorted(maps.Keys(a.Violated)) {
			line += fmt.Sprintf("\t%s=%s", name, verdictOf(a.Violated[name]))
		}
		lines = append(lines, line+"\n")
		for _, feature := range p.Features {
			used[feature] = true
		}
	}
	if err := os.WriteFile(spinAnswers, []byte(strings.Join(lines, "")), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestPromelaAgreesWithRecordedSpin(t *testing.T) {
	if *recordSpin {
		recordSpinAnswers(t)
	}
	unused := slices.Clone(promelatest.Features)
	for line := range strings.Lines(string(must(os.ReadFile(spinAnswers))(t))) {
		var seed uint64
		var hash string
		want := promelatest.Answer{Violated: map[string]bool{}}
		must(fmt.Sscan(line, &seed, &hash, &want.States))(t)
		for _, field := range strings.Fields(line)[3:] {
			name, verdict, _ := strings.Cut(field, "=")
			want.Violated[name] = verdict == string(verify.Violated)
		}
		p := promelatest.Random(seed)
		if p.Hash() != hash {
			t.Fatalf("the program of seed %d has changed; run this test with -record-spin", seed)
		}
		if found, missed := disagreements(t.Context(), p, want); found != nil || missed != nil {
			t.Errorf("seed %d: %s\n%s", seed, strings.Join(append(found, missed...), "; "), p.Source())
		}
		unused = slices.DeleteFunc(unused, func(feature string) bool { return slices.Contains(p.Features, feature) })
	}
	if len(unused) > 0 {
		t.Errorf("no recorded program uses %s", strings.Join(unused, ", "))
	}
}

// Each of these once had another answer than Spin's.
func TestPromelaCorners(t *testing.T) {
	for source, want := range map[string]promelatest.Answer{
		// The else of a d_step does not yield to options outside it.
		"bit x; init { do :: x = 0 :: d_step { if :: else fi; x = 1 } od }": {States: 2},
		// A label gives the braces of an unless a state.
		"bit x; init { L: { do :: x = 0 od } unless { x == 1 } }": {States: 2},
		// No escape applies at the fi that ends an atomic sequence.
		"byte x, y; init { { atomic { if :: x = 1 :: x = 2 fi } } unless { x == 1 -> y = 1 } }": {States: 5},
		// A receive that leaves its message is no event.
		"chan c = [1] of { bit }; bit x; init { c!1; c?<x> } trace { c?0 }": {Violated: map[string]bool{"assertions": false}},
		// A claim does not wait inside an atomic sequence.
		"byte x; init { do :: x = (x + 1) % 3 od } never { atomic { x == 0 -> x == 1 } }": {Violated: map[string]bool{"never": false}},
	} {
		if found, _ := disagreements(t.Context(), promelatest.Program{System: source}, want); found != nil {
			t.Errorf("%s: %s", source, strings.Join(found, "; "))
		}
	}
}

func TestAcceptLabelInAtomicIsWarnedOf(t *testing.T) {
	for body, want := range map[string]bool{"atomic { x = 1; accept: x = 0 }": true, "atomic { x = 1; accept: x == 0 }": false} {
		m := must(model.Parse("test.pml", "bit x; init { "+body+" }", nil))(t)
		if got := strings.Join(m.Warnings(), "\n"); strings.Contains(got, "no check sees this accept label") != want {
			t.Errorf("%s: got warnings %q", body, got)
		}
	}
}
