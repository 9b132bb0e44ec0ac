package cluster

import (
	"fmt"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/internal/safety"
)

func TestValidEndIsNoDeadlock(t *testing.T) {
	g := searchtest.Parse("01 02 23") // 1 and 3 have no edges
	for lastValid, want := range []int{1, 2, 2, 0} {
		monitor := &safety.Monitor{Graph: g, Goals: 1, Deadlocks: []int{0}, MayEnd: func(s explore.State) bool { return int(s[0]) <= lastValid }}
		judge := func(got safety.Outcome, err error) error {
			if err == nil && len(got.Paths[0]) != want {
				err = fmt.Errorf("states up to %d may end: got %v, want %d steps", lastValid, got.Paths, want)
			}
			return err
		}
		if err := judge(safety.Search(t.Context(), monitor, func() func(explore.State) { return func(explore.State) {} }, explore.Options{})); err != nil {
			t.Error(err)
		}
		onRanks(t, 2, func(w *World) error {
			return judge(Algorithm{World: w}.SearchSafety(t.Context(), monitor, explore.Options{}))
		})
	}
}
