package cluster

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/gen"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

func wantLimit(err error, want explore.Limit) error {
	if got, ok := errors.AsType[*explore.LimitError](err); !ok || got.Limit != want {
		return fmt.Errorf("got %w, want %s", err, want)
	}
	return nil
}

func wantText(err error, want string) error {
	if err == nil || !strings.Contains(err.Error(), want) {
		return fmt.Errorf("got %w, want %q", err, want)
	}
	return nil
}

// Whichever allocation fails on one rank, all ranks report it, and can go on.
func TestOneRankRunsOutOfMemory(t *testing.T) {
	c := generate(t, "mesh", gen.Params{Vertices: 2000})
	implicit := searchtest.Implicit{Graph: generate(t, "erdos-renyi", gen.Params{Vertices: 1000, Degree: 3}).Graph, Width: 2}
	onRanks(t, 3, func(w *World) error {
		a := Algorithm{World: w}
		for _, work := range []func(explore.Options) (bool, error){
			func(opts explore.Options) (bool, error) {
				got, err := a.Decompose(t.Context(), c.Graph, opts)
				return got.SCCs == int64(c.Want.Count()), err
			},
			func(opts explore.Options) (bool, error) {
				got, err := a.FindCycle(t.Context(), implicit, opts)
				return len(got.Cycle) > 0, err
			},
		} {
			for memory, failures := int64(1), 0; ; memory, failures = memory+2500, failures+1 {
				right, err := work(explore.Options{Memory: memory * int64(oneIf(w.Rank() == failures%3))})
				if err == nil && (!right || failures < 10) {
					return fmt.Errorf("after %d failures, the result is right: %t", failures, right)
				} else if err == nil {
					break
				}
				if err := wantLimit(err, explore.OutOfMemory); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func TestLimits(t *testing.T) {
	endless := searchtest.Counter{Last: math.MaxUint32}
	onRanks(t, 3, func(w *World) error {
		a := Algorithm{World: w}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		if w.Rank() == 2 {
			cancel()
		}
		_, interrupted := a.FindCycle(ctx, endless, explore.Options{})
		partial, tooMany := a.Decompose(t.Context(), endless, explore.Options{MaxStates: 100})
		_, exact := a.Decompose(t.Context(), searchtest.Counter{Last: 99}, explore.Options{MaxStates: 100})
		if partial.States != 101 {
			return fmt.Errorf("stopped at %d states", partial.States)
		}
		return errors.Join(wantLimit(interrupted, explore.Interrupted), wantLimit(tooMany, explore.OutOfStates), exact)
	})
}

func TestPostError(t *testing.T) {
	failure := errors.New("no way on")
	onRanks(t, 3, func(w *World) error {
		_, err := Algorithm{World: w}.Decompose(t.Context(), searchtest.Counter{Last: 50, Fail: failure}, explore.Options{})
		if got, ok := errors.AsType[*explore.PostError](err); !ok || !errors.Is(err, failure) || got.State[0] != 50 {
			return fmt.Errorf("got %w, want Post's error at state 50", err)
		}
		return nil
	})
}

func TestRankThatLeavesFailsTheOthers(t *testing.T) {
	onRanks(t, 3, func(w *World) (err error) {
		for i := 0; i < 2 && w.Rank() != 1; i++ {
			_, got := Algorithm{World: w}.Decompose(t.Context(), searchtest.Counter{Last: 5}, explore.Options{})
			err = errors.Join(err, wantText(got, "on rank 1: it left the job early"))
		}
		return err
	})
}

func TestRanksWithDifferentGraphs(t *testing.T) {
	onRanks(t, 2, func(w *World) error {
		_, err := Algorithm{World: w}.FindCycle(t.Context(), searchtest.Counter{Last: 5, Closed: w.Rank() == 1}, explore.Options{})
		return wantText(err, "do not see the same model")
	})
}

func TestDamageThatOneRankReads(t *testing.T) {
	path := filepath.Join(t.TempDir(), "g.lgr")
	c := generate(t, "erdos-renyi", gen.Params{Vertices: 5000, Degree: 20})
	if err := graph.Save(t.Context(), path, c.Graph, graph.WriteOptions{}, explore.Options{}); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	data[len(data)/2] ^= 1
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	onRanks(t, 16, func(w *World) error {
		_, err := Algorithm{World: w}.DecomposeFile(t.Context(), path, graph.ReadOptions{}, nil, explore.Options{})
		return wantText(err, "checksum")
	})
}
