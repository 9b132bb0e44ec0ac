package graph_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/internal/lgr"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func convert(t testing.TB, name, content string, format graph.Format) string {
	t.Helper()
	return convertWith(t, name, content, graph.ReadOptions{Labels: true}, format)
}

func convertWith(t testing.TB, name, content string, ro graph.ReadOptions, format graph.Format) string {
	t.Helper()
	f := must(graph.Read(t.Context(), name, strings.NewReader(content), ro, explore.Options{Memory: 1 << 28}))
	defer f.Close()
	var out strings.Builder
	wo := graph.WriteOptions{Format: format, Names: must(f.Names()), Initial: f.Initial()}
	if err := graph.Write(t.Context(), &out, f, wo, explore.Options{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// edgeList is a Source in no particular order.
type edgeList struct {
	order int
	edges []graph.Edge
}

func (l edgeList) Order() int          { return l.order }
func (l edgeList) Size() int64         { return int64(len(l.edges)) }
func (l edgeList) graph() *graph.Graph { return graph.FromEdges(l.order, l.edges) }

func (l edgeList) Scan(_ context.Context, visit func([]graph.Edge) error) error {
	for batch := range slices.Chunk(l.edges, 1000) {
		if err := visit(batch); err != nil {
			return err
		}
	}
	return nil
}

// randomEdges has a hub, and a long run of vertices without edges.
func randomEdges(order, size int) edgeList {
	r := rand.New(rand.NewPCG(uint64(order), uint64(size)))
	l := edgeList{order: order}
	for range size {
		from := []int{r.IntN(order/4 + 1), order - 1 - r.IntN(order/4+1), order / 5}[r.IntN(3)]
		l.edges = append(l.edges, graph.Edge{From: uint32(from), To: uint32(r.IntN(order))})
	}
	return l
}

var shapes = []edgeList{{}, {order: 5}, randomEdges(1, 3), randomEdges(256, 999), randomEdges(70_000, 100_001)}

func checkEqual(t *testing.T, what string, got, want *graph.Graph) {
	t.Helper()
	if !slices.Equal(got.Offsets, want.Offsets) || !slices.Equal(got.Targets, want.Targets) {
		t.Errorf("%s: the graph of %d vertices and %d edges came out differently", what, want.Order(), want.Size())
	}
}

func TestRoundTrip(t *testing.T) {
	for _, l := range shapes {
		for _, name := range []string{"g.lgr", "g.lgr.zst", "g.mtx", "g.gr.gz", "g.aut", "g.dot", "g.graphml", "g.adjlist"} {
			path := filepath.Join(t.TempDir(), name)
			tight := explore.Options{Memory: 200_000} // sorts on disk, in two rounds
			if err := graph.Save(t.Context(), path, l, graph.WriteOptions{}, tight); err != nil {
				t.Fatal(err)
			}
			f := must(graph.Open(t.Context(), path, graph.ReadOptions{}, tight))
			want, opts := l.graph(), explore.Options{Workers: 3}
			checkEqual(t, name, must(f.Load(t.Context(), opts)), want)
			checkEqual(t, name+" scanned", must(graph.Collect(t.Context(), struct{ graph.Source }{f}, opts)), want)
			lo, hi := l.order/7, l.order-l.order/9
			part := must(f.LoadRange(t.Context(), lo, hi, opts))
			for v := lo; v < hi; v++ {
				if !slices.Equal(part.Successors(uint32(v-lo)), want.Successors(uint32(v))) {
					t.Fatalf("%s: row %d of a range differs", name, v)
				}
			}
			f.Close()
		}
	}
}

const (
	namedEdges = "# source\ttarget\n5\t\"a b\"\n5\t18446744073709551615\n90\t5\n\"a b\"\t007\n007\t\"<\"\"é\"\"\\&>\"\n"
	namedWant  = `5>a b 5>18446744073709551615 90>5 a b>007 007><"é"\&>`
)

func TestNamesComeBackAsWritten(t *testing.T) {
	for _, format := range []graph.Format{graph.EdgeList, graph.CSV, graph.Binary, graph.GraphML} {
		content := convert(t, "g.txt", namedEdges, format)
		if got, err := read(t, "g", content, graph.ReadOptions{}); err != nil || got != namedWant {
			t.Errorf("%s: got %q, %v", format, got, err)
		}
		f := must(graph.Read(t.Context(), "g", strings.NewReader(content), graph.ReadOptions{}, explore.Options{}))
		all := must(f.Names())
		for hi := range f.Order() + 1 {
			for lo := range hi + 1 {
				part := must(f.NamesRange(lo, hi))
				for v := lo; v < hi; v++ {
					if part.Len() != hi-lo || part.Name(uint32(v-lo)) != all.Name(uint32(v)) {
						t.Errorf("%s: range %d to %d misnames vertex %d", format, lo, hi, v)
					}
				}
			}
		}
		f.Close()
	}
}

func TestWrittenText(t *testing.T) {
	const aut = "des (1, 2, 3)\n(1, \"a, \"b\"\", 0)\n(0, \"i\", 0)\n"
	for format, want := range map[graph.Format]string{
		graph.Aldebaran:    aut,
		graph.EdgeList:     "1\t0\n0\t0\n",
		graph.CSV:          "source,target\n1,0\n0,0\n",
		graph.MatrixMarket: banner + "pattern general\n3 3 2\n2 1\n1 1\n",
		graph.DIMACS:       "p sp 3 2\na 2 1 1\na 1 1 1\n",
		graph.DOT:          "digraph {\n  0;\n  1;\n  2;\n  1 -> 0 [label=\"a, \\\"b\\\"\"];\n  0 -> 0 [label=\"i\"];\n}\n",
	} {
		if got := convert(t, "g.aut", aut, format); got != want {
			t.Errorf("%s:\ngot  %q\nwant %q", format, got, want)
		}
	}
	if got, want := convert(t, "g.txt", namedEdges, graph.DOT), `5 [label="<\"é\"\\&amp;>"];`; !strings.Contains(got, want) {
		t.Errorf("got %s, want a line %s", got, want)
	}
}

// TestVersion1 pins the binary format: files that users keep must stay readable.
func TestVersion1(t *testing.T) {
	fixture := string(must(os.ReadFile("testdata/version1.lgr")))
	if got, err := read(t, "g.lgr", fixture, graph.ReadOptions{}); err != nil || got != namedWant {
		t.Errorf("got %q, %v", got, err)
	}
	if convert(t, "g.txt", namedEdges, graph.Binary) != fixture {
		t.Error("the same graph is now written differently; raise the version")
	}
}

func loadBytes(t *testing.T, data []byte) (*graph.File, error) {
	section := io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	f, err := graph.Read(t.Context(), "g.lgr", section, graph.ReadOptions{}, explore.Options{})
	if err != nil {
		return nil, err
	}
	t.Cleanup(f.Close)
	_, errLoad := f.Load(t.Context(), explore.Options{})
	_, errNames := f.Names()
	return f, errors.Join(errLoad, errNames)
}

func TestEveryDamageIsFound(t *testing.T) {
	fixture := must(os.ReadFile("testdata/version1.lgr"))
	for at := range fixture {
		flipped := slices.Clone(fixture)
		flipped[at] ^= 0x10
		for what, data := range map[string][]byte{"flipped": flipped, "cut": fixture[:at]} {
			if _, err := loadBytes(t, data); !errors.As(err, new(*explore.InputError)) || !strings.Contains(err.Error(), "offset") {
				t.Errorf("%s at %d: got %v", what, at, err)
			}
		}
	}
}

func TestRangeReadsOnlyItsBlocks(t *testing.T) {
	var file bytes.Buffer
	l := randomEdges(70_000, 100_001)
	if err := graph.Write(t.Context(), &file, l, graph.WriteOptions{Format: graph.Binary}, explore.Options{}); err != nil {
		t.Fatal(err)
	}
	file.Bytes()[100] ^= 1
	f, err := loadBytes(t, file.Bytes())
	if err == nil || f.Scan(t.Context(), func([]graph.Edge) error { return nil }) == nil {
		t.Fatal("a damaged block was read")
	}
	if _, err := f.LoadRange(t.Context(), l.order/2, l.order, explore.Options{}); err != nil {
		t.Error(err)
	}
}

// FuzzBinary gives arbitrary bodies valid checksums, as a faulty writer would.
func FuzzBinary(f *testing.F) {
	fixture := must(os.ReadFile("testdata/version1.lgr"))
	count := func(i int) uint8 { return uint8(binary.LittleEndian.Uint64(fixture[16+8*i:])) }
	f.Add(count(0), count(1), count(3), count(4), count(5), fixture[80:])
	f.Fuzz(func(t *testing.T, vertices, edges, numbers, texts, textBytes uint8, body []byte) {
		defer fuzztest.Bound(t)()
		h := lgr.Header{Vertices: uint64(vertices), Edges: uint64(edges), Numbers: uint64(numbers), Texts: uint64(texts), TextBytes: uint64(textBytes)}
		var file bytes.Buffer
		padded := make([]byte, h.TextAt()+int64(textBytes))
		copy(padded, body)
		w := must(lgr.NewWriter(&file, h))
		must(w.Write(padded))
		must(0, w.Close())
		got, scanErr := read(t, "g.lgr", file.String(), graph.ReadOptions{})
		loaded, loadErr := loadBytes(t, file.Bytes())
		if (scanErr == nil) != (loadErr == nil) || scanErr == nil && strings.Count(got, ">") < int(loaded.Size()) {
			t.Fatalf("scanning gave %q, %v; loading gave %v", got, scanErr, loadErr)
		}
	})
}

func TestLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	silent, writer := io.Pipe()
	defer writer.Close()
	_, errPipe := graph.Read(cancelled, "pipe", silent, graph.ReadOptions{}, explore.Options{})
	errs := map[error]explore.Limit{errPipe: explore.Interrupted}
	for _, name := range []string{"g.lgr", "g.txt"} {
		path := filepath.Join(t.TempDir(), name)
		must(0, graph.Save(t.Context(), path, shapes[4], graph.WriteOptions{}, explore.Options{}))
		_, _, err := graph.Load(t.Context(), path, graph.ReadOptions{}, explore.Options{Memory: 100_000})
		errs[err] = explore.OutOfMemory
		_, _, err = graph.Load(cancelled, path, graph.ReadOptions{}, explore.Options{})
		errs[err] = explore.Interrupted
	}
	for err, want := range errs {
		if got, ok := errors.AsType[*explore.LimitError](err); !ok || got.Limit != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSourceThatBreaksItsPromise(t *testing.T) {
	bad := edgeList{order: 2, edges: []graph.Edge{{From: 0, To: 2}}}
	if _, err := graph.Collect(t.Context(), bad, explore.Options{}); err == nil {
		t.Error("Collect took an edge to a vertex that does not exist")
	}
	if err := graph.Write(t.Context(), io.Discard, bad, graph.WriteOptions{Format: graph.Binary}, explore.Options{}); err == nil {
		t.Error("Write took an edge to a vertex that does not exist")
	}
}

func BenchmarkLoadEdgeList(b *testing.B) {
	var text bytes.Buffer
	r := rand.New(rand.NewPCG(1, 2))
	for range 2_000_000 {
		fmt.Fprintf(&text, "%d\t%d\n", r.IntN(1_000_000), r.IntN(1_000_000))
	}
	b.SetBytes(int64(text.Len()))
	for b.Loop() {
		section := io.NewSectionReader(bytes.NewReader(text.Bytes()), 0, int64(text.Len()))
		f := must(graph.Read(b.Context(), "g.txt", section, graph.ReadOptions{}, explore.Options{}))
		must(f.Load(b.Context(), explore.Options{}))
		f.Close()
	}
}
