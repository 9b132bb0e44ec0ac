// Package searchtest holds the tests that every [explore.Algorithm] must pass; start at
// [Run]. [Recorder] and [Stall] serve the tests that tell one algorithm from another.
package searchtest

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
)

// Stress reports whether the long versions of tests are asked for.
func Stress() bool { return os.Getenv("LASSO_STRESS") != "" }

// Acceptances are the sets of marks worth trying: none, few, and across words.
var Acceptances = []explore.Marks{0, 1, 0b101, 0b111, 1<<30 | 1, 1<<63 | 1<<31 | 1}

// Run compares a with the oracle on each of the worker counts, and tests its limits and errors.
func Run(t *testing.T, a explore.Algorithm, workers ...int) {
	t.Helper()
	t.Run("SmallGraphs", func(t *testing.T) {
		cases := graphtest.Small
		if Stress() {
			cases = graphtest.SmallWithLoops
		}
		for i, c := range cases() {
			for _, n := range workers {
				// Starting many threads costs far more than such a search.
				if Stress() || i%(1+n/4) == 0 {
					checkAll(t, a, c, 1, explore.Options{Workers: n, Seed: uint64(i)})
				}
			}
		}
	})
	t.Run("RandomGraphs", func(t *testing.T) {
		for seed, size := range []struct{ order, width int }{{9, 1}, {40, 70}, {300, 9}, {2500, 2}} {
			for _, c := range graphtest.Random(uint64(seed), size.order) {
				for _, n := range workers {
					checkAll(t, a, c, size.width, explore.Options{Workers: n, Seed: uint64(seed)})
				}
			}
		}
	})
	opts := explore.Options{Workers: workers[len(workers)/2]}
	t.Run("DeepPath", func(t *testing.T) { testDeepPath(t, a, opts) })
	t.Run("Limits", func(t *testing.T) { testLimits(t, a, opts) })
	t.Run("PostError", func(t *testing.T) { testPostError(t, a, opts) })
}

func checkAll(t *testing.T, a explore.Algorithm, c graphtest.Case, width int, opts explore.Options) {
	t.Helper()
	err := CheckNumbered(a, c, opts)
	if c.Graph.Order() > 0 {
		random := rand.New(rand.NewPCG(opts.Seed, uint64(c.Graph.Size())))
		marked := WithMarks(c.Graph, random, Acceptances[random.IntN(len(Acceptances))])
		marked.Width = width
		err = errors.Join(err, CheckImplicit(a, c, width, opts), CheckCycle(a, marked, c.Want, opts))
	}
	if err != nil {
		t.Fatalf("%s, %d workers, seed %d: %v", c.Name, opts.Workers, opts.Seed, err)
	}
}

func testDeepPath(t *testing.T, a explore.Algorithm, opts explore.Options) {
	depth := int64(100_000)
	if Stress() {
		depth = 10_000_000
	}
	for closed, sccs := range map[bool]int64{false: depth, true: 1} {
		got, err := a.Decompose(t.Context(), Counter{Last: uint32(depth - 1), Closed: closed}, opts)
		if err != nil || got.States != depth || got.SCCs != sccs {
			t.Errorf("closed %t: got %d states and %d SCCs, error %v", closed, got.States, got.SCCs, err)
		}
	}
}

func testLimits(t *testing.T, a explore.Algorithm, opts explore.Options) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	endless := Counter{Last: math.MaxUint32}
	for _, want := range []explore.Limit{explore.OutOfStates, explore.OutOfMemory, explore.OutOfTime, explore.Interrupted} {
		ctx, limited := t.Context(), opts
		switch want {
		case explore.OutOfStates:
			limited.MaxStates = 1000
		case explore.OutOfMemory:
			limited.Memory = 1 << 20
		case explore.OutOfTime:
			var stop func()
			ctx, stop = context.WithTimeout(ctx, 10*time.Millisecond)
			defer stop()
		default:
			ctx = cancelled
		}
		components, errDecompose := a.Decompose(ctx, endless, limited)
		_, errCycle := a.FindCycle(ctx, endless, limited)
		for _, err := range []error{errDecompose, errCycle} {
			if got, ok := errors.AsType[*explore.LimitError](err); !ok || got.Limit != want {
				t.Errorf("got %v, want %s", err, want)
			}
		}
		if components.States == 0 || limited.Memory > 0 && components.Memory > limited.Memory {
			t.Errorf("%s: stopped at %d states and %d bytes", want, components.States, components.Memory)
		}
	}
	opts.MaxStates = 1000
	if _, err := a.Decompose(t.Context(), Counter{Last: 999}, opts); err != nil {
		t.Errorf("a graph of exactly MaxStates states: %v", err)
	}
	if _, err := a.Decompose(t.Context(), Counter{Last: 1000}, opts); err == nil {
		t.Error("a graph of one state more passed")
	}
	opts.RaiseMaxStates = func() int64 { return 20_000 }
	for last, fits := range map[uint32]bool{1000: true, 19_999: true, 20_000: false} {
		if got, err := a.Decompose(t.Context(), Counter{Last: last}, opts); fits != (err == nil) || fits && got.States != int64(last)+1 {
			t.Errorf("%d states under a raised limit: got %d, and the error %v", last+1, got.States, err)
		}
	}
}

func testPostError(t *testing.T, a explore.Algorithm, opts explore.Options) {
	failure := errors.New("no way on")
	_, err := a.FindCycle(t.Context(), Counter{Last: 500, Fail: failure}, opts)
	if got, ok := errors.AsType[*explore.PostError](err); !ok || !errors.Is(err, failure) || got.State[0] != 500 {
		t.Errorf("got %#v, want Post's error at state 500", err)
	}
}
