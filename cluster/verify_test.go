package cluster

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/internal/oracle/sparsetest"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/models"
	"github.com/lasso-mc/lasso/verify"
)

// sameVerdicts checks a model on one machine and on several ranks. Each rank
// compiles it anew, as a process would. Package verify replays every trace.
func sameVerdicts(t *testing.T, name, source string, ranks int, fair bool, more ...verify.Property) {
	t.Helper()
	check := func(opts verify.Options) (*verify.Report, error) {
		m, err := model.Parse(name, source, nil)
		if err != nil {
			return nil, err
		}
		properties, err := verify.Default(m)
		if err != nil {
			return nil, err
		}
		opts.WeakFairness = fair
		return verify.Check(t.Context(), m, append(properties, more...), opts)
	}
	want, err := check(verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	onRanks(t, ranks, func(w *World) error {
		w.maxQueued = minMessageWords
		got, err := check(verify.Options{Algorithm: Algorithm{World: w, Method: methods[1+ranks%2]}})
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for i, r := range got.Results {
			switch one := want.Results[i]; {
			case r.Verdict != one.Verdict:
				return fmt.Errorf("%s, %s: got %s, want %s", name, r.Property, r.Verdict, one.Verdict)
			case r.Verdict == verify.Holds && (r.States != one.States || r.Transitions != one.Transitions):
				return fmt.Errorf("%s, %s: got %+v, want %+v", name, r.Property, r.Counts, one.Counts)
			case r.Verdict == verify.Violated && len(one.Trace.Cycle) == 0 && len(r.Trace.Prefix) != len(one.Trace.Prefix):
				return fmt.Errorf("%s, %s: a trace of %d steps, want %d", name, r.Property, len(r.Trace.Prefix), len(one.Trace.Prefix))
			}
		}
		return nil
	})
}

// oneMachine matches the lines of an example that ask for what MPI refuses.
var oneMachine = regexp.MustCompile(`(?m)^ *(possible|fair strong) .*$`)

func TestExampleModels(t *testing.T) {
	for i, name := range models.Names() {
		source, _ := models.Source(name)
		source = oneMachine.ReplaceAllString(source, "")
		t.Run(name, func(t *testing.T) { sameVerdicts(t, name, source, 1+i%4, i%3 != 0) })
	}
}

func TestFairnessToMoreProcessesThanMarks(t *testing.T) {
	source := "byte turn; process Idler { state s; init s; trans s -> s {}; }\n" +
		strings.Trim(ltltest.Repeated("process P# { state s; init s; trans s -> s { guard turn == #; effect turn = (turn + 1) % 80; }; }", "\n", 80), "()") + "system async;"
	sameVerdicts(t, "ring.dve", source, 3, true,
		verify.Property{Kind: verify.LTL, Text: "G F turn == 0"}, verify.Property{Kind: verify.LTL, Text: "F G turn < 75"})
}

func TestRunTimeError(t *testing.T) {
	const source = `byte n = 9, x;
		process P { state s; init s; trans s -> s { effect n = n - 1, x = 100 / n; }; }
		system async;`
	sameVerdicts(t, "divide.dve", source, 3, false,
		verify.Property{Kind: verify.LTL, Text: "G (n < 10)"}, verify.Property{Kind: verify.Invariant, Text: "n > 5"})
}

func TestFinalStatesAndOptionalSteps(t *testing.T) {
	for seed := range uint64(20) {
		generated := sparsetest.Assuming(seed)
		source := strings.ReplaceAll(generated.Source, "fair strong", "fair weak")
		sameVerdicts(t, fmt.Sprint("seed ", seed), source, 2, true, verify.Property{Kind: verify.LTL, Text: "G F " + generated.Atoms[0]})
	}
}

func TestWhatNeedsOneMachineIsRefusedByName(t *testing.T) {
	m, err := model.Parse("test.dve", "process P { state s; init s; } system async;", nil)
	if err != nil {
		t.Fatal(err)
	}
	onRanks(t, 2, func(w *World) error {
		opts := verify.Options{Algorithm: Algorithm{World: w}, StrongFairness: true}
		for kind, want := range map[verify.Kind]string{verify.Possible: "`possible` needs", verify.LTL: "strong fairness needs"} {
			_, err := verify.Check(t.Context(), m, []verify.Property{{Kind: kind, Text: "P.s"}}, opts)
			if err := wantText(err, want); err != nil {
				return err
			}
		}
		report, err := verify.Check(t.Context(), m, []verify.Property{{Kind: verify.Reachable, Text: "P.s"}, {Kind: verify.Reachable, Text: "!P.s"}}, opts)
		if err == nil && (report.Results[0].Verdict != verify.Holds || report.Results[1].Verdict != verify.Violated) {
			return fmt.Errorf("reachable: got %+v", report.Results)
		}
		return err
	})
}
