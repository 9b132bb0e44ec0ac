package dump_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/dump"
)

// counter steps from x to x+1 and to 2x, modulo n. Its Post fails at failAt.
type counter struct{ n, failAt uint32 }

var errBroken = errors.New("broken state")

func (counter) Words() int                    { return 2 }
func (counter) Initial() explore.State        { return explore.State{1, ^uint32(1)} }
func (counter) LabelName(label uint32) string { return []string{"step", `"double"`}[label] }

func (c counter) next(x uint32) []uint32 { return []uint32{(x + 1) % c.n, 2 * x % c.n} }

func (c counter) Post(s explore.State, out *explore.Edges) error {
	if s[0] == c.failAt && s[0] != 0 {
		return errBroken
	}
	for label, x := range c.next(s[0]) {
		out.Add(explore.State{x, ^x})
		out.Labels = append(out.Labels, uint32(label))
	}
	return nil
}

func TestEdgesAreThoseOfPost(t *testing.T) {
	c := counter{n: 30_000}
	for _, workers := range []int{1, 2, 8} {
		for _, labels := range []bool{false, true} {
			value := make([]uint32, c.n)
			opts := explore.Options{Workers: workers, Assign: func(s explore.State, v uint32) { value[v] = s[0] }}
			space, err := dump.Explore(t.Context(), c, dump.Options{Labels: labels, TempDir: t.TempDir()}, opts)
			if err != nil {
				t.Fatal(err)
			}
			g, err := graph.Collect(t.Context(), space, opts)
			space.Close()
			if err != nil {
				t.Fatal(err)
			}
			if distinct := len(slices.Compact(slices.Sorted(slices.Values(value)))); g.Order() != int(c.n) || distinct != int(c.n) || value[0] != 1 {
				t.Fatalf("%d workers: %d vertices for %d states, vertex 0 is %d", workers, g.Order(), distinct, value[0])
			}
			for v := range c.n {
				row := g.Successors(v)
				if len(row) != 2 || !slices.Equal([]uint32{value[row[0]], value[row[1]]}, c.next(value[v])) {
					t.Fatalf("%d workers: wrong edges leave state %d", workers, value[v])
				}
			}
		}
	}
}

func TestFailureKeepsTheEarlierFile(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	path := filepath.Join(dir, "space.lgr")
	if err := os.WriteFile(path, []byte("earlier"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := dump.Save(t.Context(), path, counter{n: 1000, failAt: 77}, explore.Options{})
	if post, ok := errors.AsType[*explore.PostError](err); !ok || post.State[0] != 77 || !errors.Is(err, errBroken) {
		t.Errorf("a failing Post gave %v", err)
	}
	for want, err := range map[explore.Limit]error{
		explore.Interrupted: dump.Save(cancelled, path, counter{n: 100_000}, explore.Options{}),
		explore.OutOfStates: dump.Save(t.Context(), path, counter{n: 100_000}, explore.Options{MaxStates: 50}),
	} {
		if got, ok := errors.AsType[*explore.LimitError](err); !ok || got.Limit != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	entries, _ := os.ReadDir(dir)
	if content, _ := os.ReadFile(path); string(content) != "earlier" || len(entries) != 1 {
		t.Errorf("the folder has %d files, and the earlier one holds %q", len(entries), content)
	}
}

func ExampleExplore() {
	ctx, opts := context.Background(), explore.Options{Workers: 1}
	space, err := dump.Explore(ctx, counter{n: 3}, dump.Options{Labels: true}, opts)
	if err != nil {
		fmt.Println(err)
		return
	}
	defer space.Close()
	if err := graph.Write(ctx, os.Stdout, space, graph.WriteOptions{Format: graph.DOT}, opts); err != nil {
		fmt.Println(err)
	}
	// Output:
	// digraph {
	//   0;
	//   1;
	//   2;
	//   0 -> 1 [label="step"];
	//   0 -> 1 [label="\"double\""];
	//   1 -> 2 [label="step"];
	//   1 -> 0 [label="\"double\""];
	//   2 -> 0 [label="step"];
	//   2 -> 2 [label="\"double\""];
	// }
}
