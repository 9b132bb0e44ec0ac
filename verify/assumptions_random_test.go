package verify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/internal/oracle/sparsetest"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/verify"
)

// An assumingCase is a random model with final states, optional steps and fairness.
type assumingCase struct {
	*system
	generated sparsetest.Model
	t         *testing.T
	random    *rand.Rand
	tally     map[string]int
}

func TestAssumptionsAgreeWithBruteForce(t *testing.T) {
	tally := map[string]int{}
	for seed, count := uint64(0), rounds(300, 10_000); tally["models"] < count; seed++ {
		generated := sparsetest.Assuming(seed)
		s := unfold(t, parse(t, generated.Source), 250)
		if s == nil || len(s.states) < 6 {
			continue
		}
		c := assumingCase{s, generated, t, rand.New(rand.NewPCG(seed, 15)), tally}
		c.checkDeadlock()
		c.checkCondition()
		c.checkFormula(false)
		c.checkFormula(true)
		tally["models"]++
	}
	t.Log(tally)
	for _, kind := range []string{
		"deadlock holds", "deadlock violated", "possible holds", "possible violated", "reachable holds", "reachable violated", "ltl holds", "ltl violated",
		"a final state decides", "an optional step decides", "the point of no return is later than the start", "strong fairness decides", "reduced",
	} {
		if tally[kind] < tally["models"]/100 {
			t.Errorf("too few cases: %s", kind)
		}
	}
}

func (c assumingCase) count(kind string, happened bool) {
	if happened {
		c.tally[kind]++
	}
}

func (c assumingCase) atom() string { return c.generated.Atoms[c.random.IntN(len(c.generated.Atoms))] }

// expect checks a property with and without reduction, and returns the result without.
func (c assumingCase) expect(p verify.Property, opts verify.Options, violated bool) (got verify.Result) {
	c.tally[fmt.Sprint(p.Kind, " ", verdictOf(violated))]++
	for _, opts.Reduce = range []verify.Reduce{verify.ReduceAlways, verify.ReduceNever} {
		opts.Algorithm = algorithms[c.random.IntN(2)*c.random.IntN(len(algorithms))]
		opts.Seed, opts.Workers = c.random.Uint64(), 1+c.random.IntN(1<<c.random.IntN(7))
		report, err := verify.Check(c.t.Context(), c.Model, []verify.Property{p}, opts)
		if err == nil {
			got = report.Results[0]
		}
		if err != nil || got.Verdict != verdictOf(violated) {
			c.t.Fatalf("%s: got %s, %v, want %s with %T, %+v on\n%s", p, got.Verdict, err, verdictOf(violated), opts.Algorithm, opts, c.Source())
		}
		if c.count("reduced", got.Reduced); got.Trace != nil {
			if _, err := verify.Replay(c.Model, got.Trace); err != nil {
				c.t.Fatalf("%s does not replay: %v, on\n%s", got.Trace, err, c.Source())
			}
		}
	}
	return got
}

// expectDepth checks that a trace is a shortest one to the first of some states, if there is any.
func (c assumingCase) expectDepth(got verify.Result, first int) {
	if first >= 0 && len(got.Trace.Prefix) != c.depths[first] {
		c.t.Fatalf("want %d steps, got %s\non\n%s", c.depths[first], got.Trace, c.Source())
	}
}

func (c assumingCase) checkDeadlock() {
	first, stops, stopsDead := -1, false, false
	for v, edges := range slices.Backward(c.edges) {
		if slices.ContainsFunc(edges, systemEdge.isRequired) {
			continue
		}
		stops = true
		for i, p := range c.Processes() {
			if !slices.Contains(c.generated.Final[i], p.States[c.Control(c.states[v], i)]) {
				first, stopsDead = v, stopsDead || len(edges) == 1
			}
		}
	}
	c.count("a final state decides", stops && first < 0)
	c.count("an optional step decides", first >= 0 && !stopsDead)
	c.expectDepth(c.expect(verify.Property{Kind: verify.NoDeadlock}, verify.Options{}, first >= 0), first)
}

func (c assumingCase) checkCondition() {
	text := fmt.Sprintf("(%s) %s (%s)", c.atom(), []string{"||", "&&"}[c.random.IntN(2)], c.atom())
	leadsThere := c.letters(c.t, []string{text})
	first := slices.Index(leadsThere, 1)
	c.expectDepth(c.expect(verify.Property{Kind: verify.Reachable, Text: text}, verify.Options{}, first < 0), first)
	for range c.states {
		for v, edges := range c.edges {
			for _, e := range edges {
				leadsThere[v] |= leadsThere[e.target]
			}
		}
	}
	first = slices.Index(leadsThere, 0)
	c.count("the point of no return is later than the start", first > 0)
	got := c.expect(verify.Property{Kind: verify.Possible, Text: text}, verify.Options{}, first >= 0)
	if c.expectDepth(got, first); first >= 0 && (got.Trace.Trap.Approximate || len(got.Trace.Trap.Moving)+len(got.Trace.Trap.Stuck) != len(c.Processes())) {
		c.t.Fatalf("%s has the trap %+v, on\n%s", got.Trace, got.Trace.Trap, c.Source())
	}
}

// checkFormula takes any formula, or one of the kinds that fairness tends to decide.
func (c assumingCase) checkFormula(isLiveness bool) {
	text, opts := ltltest.Formula(c.random, 1+c.random.IntN(5), c.generated.Atoms), verify.Options{}
	if isLiveness {
		busy := fmt.Sprintf("!P%d.s0", c.random.IntN(len(c.Processes())))
		text = fmt.Sprintf([]string{"G (%s) || G F %s", "G ((%s) -> F %s)", "F G (%s) || F %s"}[c.random.IntN(3)], c.atom(), busy)
		opts.StrongFairness = !c.oneIn(3)
	}
	opts.WeakFairness = c.oneIn(3)
	f, fair := must(ltl.Parse("formula", text, c.system))(c.t), slices.Concat(c.generated.Fair, c.everyProcess(opts.WeakFairness, opts.StrongFairness))
	violated := c.violates(c.t, f, fair)
	c.expect(formula(text), opts, violated)
	for i := range fair {
		fair[i].Strong = false
	}
	c.count("strong fairness decides", violated != c.violates(c.t, f, fair))
}

func (c assumingCase) oneIn(n int) bool { return c.random.IntN(n) == 0 }
