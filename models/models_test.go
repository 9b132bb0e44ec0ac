package models_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/models"
	"github.com/lasso-mc/lasso/verify"
)

var expectation = regexp.MustCompile(`(?m)^// expect( with --fair weak| with -D BUG)?: (\S+) (holds|violated)$`)

// TestVerdicts holds each example to the expectations in its header. Those must
// cover all its named properties; deadlock freedom is expected unless they say otherwise.
func TestVerdicts(t *testing.T) {
	for _, name := range models.Names() {
		t.Run(name, func(t *testing.T) {
			source, _ := models.Source(name)
			m, err := model.Parse(name, source, nil)
			if err != nil {
				t.Fatal(err)
			}
			plain, fair, buggy := map[string]verify.Verdict{"deadlock": verify.Holds}, map[string]verify.Verdict{}, map[string]verify.Verdict{}
			for _, match := range expectation.FindAllStringSubmatch(source, -1) {
				switch match[1] {
				case "":
					plain[match[2]] = verify.Verdict(match[3])
				case " with --fair weak":
					fair[match[2]] = verify.Verdict(match[3])
				default:
					buggy[match[2]] = verify.Verdict(match[3])
				}
			}
			properties := len(m.Properties()) + 1
			if m.Language() == model.Promela {
				properties++ // its assertions
				withBug, err := model.Parse(name, source, map[string]int{"BUG": 1})
				if err != nil || len(buggy) == 0 {
					t.Fatalf("with -D BUG: %d verdicts, error %v", len(buggy), err)
				}
				expect(t, withBug, verify.Options{}, buggy)
			}
			if len(plain) != properties {
				t.Errorf("the header has %d verdicts for %d properties", len(plain), properties)
			}
			expect(t, m, verify.Options{}, plain)
			expect(t, m, verify.Options{WeakFairness: true}, fair)
		})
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
