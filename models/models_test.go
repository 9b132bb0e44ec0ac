package models_test

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/models"
	"github.com/lasso-mc/lasso/verify"
)

var (
	expectation = regexp.MustCompile(`(?m)^// expect( with --fair weak| with -D BUG)?(?:=1)?: (.*)$`)
	verdict     = regexp.MustCompile(`(\S+) (holds|violated)`)
)

// expectations returns the verdicts that a header lists after "expect" and a condition.
func expectations(source, condition string) map[string]verify.Verdict {
	verdicts := map[string]verify.Verdict{}
	for _, line := range expectation.FindAllStringSubmatch(source, -1) {
		for _, match := range verdict.FindAllStringSubmatch(line[2], -1) {
			if line[1] == condition {
				verdicts[match[1]] = verify.Verdict(match[2])
			}
		}
	}
	return verdicts
}

func parse(t *testing.T, name, source string, defines map[string]int) *model.Model {
	t.Helper()
	m, err := model.Parse(name, source, defines)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestVerdicts(t *testing.T) {
	for _, name := range models.Names() {
		t.Run(name, func(t *testing.T) { expectHeader(t, name, map[string]int{}) })
	}
}

func TestVerdictsAtOtherScales(t *testing.T) {
	for name, scales := range map[string][]map[string]int{
		"paxos":         {{"N": 1}, {"N": 4}, {"N": 2, "BALLOTS": 3}},
		"raft-election": {{"N": 4, "TERMS": 1}},
		"mesi":          {{"N": 2, "VALUES": 3}, {"N": 4}},
		"worker-pool":   {{"N": 1}, {"N": 4, "JOBS": 5, "SLOTS": 1}},
	} {
		for _, defines := range scales {
			t.Run(fmt.Sprint(name, defines), func(t *testing.T) { expectHeader(t, name, defines) })
		}
	}
}

// expectHeader holds an example to the expectations in its header. Those must
// cover all its named properties; deadlock freedom is expected unless they say otherwise.
func expectHeader(t *testing.T, name string, defines map[string]int) {
	source, _ := models.Source(name)
	m, plain := parse(t, name, source, defines), expectations(source, "")
	plain["deadlock"] = cmp.Or(plain["deadlock"], verify.Holds)
	for _, p := range m.Properties() {
		if family, _, _ := strings.Cut(p.Name, "["); plain[p.Name] == "" && plain[family] == "" {
			t.Errorf("the header has no verdict for %s", p.Name)
		}
	}
	if m.Language() == model.Promela && plain["assertions"] == "" {
		t.Error("the header has no verdict for the assertions")
	}
	expect(t, m, verify.Options{}, plain)
	expect(t, m, verify.Options{WeakFairness: true}, expectations(source, " with --fair weak"))
	if m.Language() == model.Promela || strings.Contains(source, "BUG") {
		buggy := expectations(source, " with -D BUG")
		if len(buggy) == 0 {
			t.Error("the header has no verdict with -D BUG")
		}
		defines["BUG"] = 1
		expect(t, parse(t, name, source, defines), verify.Options{}, buggy)
	}
}

// An assumption that an example could do without would teach the wrong thing.
func TestAssumptionsAreNeeded(t *testing.T) {
	for _, c := range []struct {
		name, clause, instead string
		defines               map[string]int
		property              string
		want                  verify.Verdict
	}{
		{"mesi", "fair strong acquire;", "", nil, "served", verify.Violated},
		{"mesi", "fair strong acquire;", "fair weak acquire;", nil, "served", verify.Violated},
		{"mesi", "fair weak snoop;", "", nil, "served", verify.Violated},
		{"worker-pool", "final done;", "", nil, "deadlock", verify.Violated},
		{"worker-pool", "optional cancel;", "", map[string]int{"BUG": 1}, "deadlock", verify.Holds},
	} {
		source, _ := models.Source(c.name)
		m := parse(t, c.name, strings.Replace(source, c.clause, c.instead, 1), c.defines)
		expect(t, m, verify.Options{}, map[string]verify.Verdict{c.property: c.want})
	}
}

func expect(t *testing.T, m *model.Model, opts verify.Options, verdicts map[string]verify.Verdict) {
	t.Helper()
	for name, want := range verdicts {
		properties := []verify.Property{{Kind: verify.NoDeadlock}}
		if name == "assertions" {
			properties = verify.Assertions(m)
		} else if name != "deadlock" {
			var err error
			if properties, err = verify.Named(m, name); err != nil {
				t.Fatal(err)
			}
		}
		report, err := verify.Check(t.Context(), m, properties, opts)
		if err != nil {
			t.Fatal(err)
		}
		if trace := report.Results[0].Trace; trace != nil && trace.Error != "" {
			t.Errorf("%s: %s", name, trace.Error)
		}
		if got := report.Verdict(); got != want || len(report.Warnings) > 0 {
			t.Errorf("%s (fair: %v) is %s with warnings %q, want %s", name, opts.WeakFairness, got, report.Warnings, want)
		}
	}
}

func TestBrokenExamplesHaveAMendedTwin(t *testing.T) {
	for _, name := range models.Names() {
		if mended := strings.TrimSuffix(name, "-broken"); !slices.Contains(models.Names(), mended) {
			t.Errorf("%s has no twin %s", name, mended)
		}
	}
}
