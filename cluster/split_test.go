package cluster

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/internal/oracle/modeltest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// A split formula takes several searches, and each rank chooses the next by itself.
func TestRanksSplitAFormulaAlike(t *testing.T) {
	rounds := uint64(12)
	if searchtest.Stress() {
		rounds = 400
	}
	for seed := range rounds {
		generated, random := modeltest.Random(seed, modeltest.Options{}), rand.New(rand.NewPCG(seed, 0))
		formula := "!(" + ltltest.Combination(random, 3, generated.Atoms) + ")"
		check := func(text string, opts verify.Options) (verify.Verdict, error) {
			m, err := model.Parse("random.dve", generated.Source, nil)
			if err != nil {
				return "", err
			}
			opts.WeakFairness = seed%2 == 0
			report, err := verify.Check(t.Context(), m, []verify.Property{{Kind: verify.LTL, Text: text}}, opts)
			if err != nil {
				return "", err
			}
			return report.Verdict(), nil
		}
		want, err := check(formula, verify.Options{})
		if err != nil {
			t.Fatal(err)
		}
		onRanks(t, 2+int(seed%3), func(w *World) error {
			got, err := check(ltltest.Unbuildable(formula, "# < 12"), verify.Options{Algorithm: Algorithm{World: w}})
			if err == nil && got != want {
				err = fmt.Errorf("seed %d, %s: got %s, want %s", seed, formula, got, want)
			}
			return err
		})
	}
}
