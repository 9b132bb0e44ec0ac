package graph_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
)

func TestTranspose(t *testing.T) {
	for _, l := range shapes {
		reversed := graphtest.Edges(l.graph())
		for i, e := range reversed {
			reversed[i] = graph.Edge{From: e.To, To: e.From}
		}
		for _, workers := range []int{1, 3} {
			got := must(l.graph().Transpose(t.Context(), explore.Options{Workers: workers}))
			checkEqual(t, "reversed", got, graph.FromEdges(l.order, reversed))
		}
	}
}

func TestCondense(t *testing.T) {
	for _, c := range graphtest.Random(1, 300) {
		want := map[graph.Edge]bool{}
		for _, e := range graphtest.Edges(c.Graph) {
			if from, to := c.Want.Component[e.From], c.Want.Component[e.To]; from != to {
				want[graph.Edge{From: from, To: to}] = true
			}
		}
		dag := must(graph.Condense(t.Context(), c.Graph, c.Want, explore.Options{}))
		got := graphtest.Edges(dag)
		if len(got) != len(want) || slices.ContainsFunc(got, func(e graph.Edge) bool { return !want[e] }) ||
			graphtest.Oracle(dag).Count() != c.Want.Count() {
			t.Errorf("%s: wrong graph of components", c.Name)
		}
	}
}

func TestIsolated(t *testing.T) {
	l := edgeList{order: 200, edges: []graph.Edge{{From: 3, To: 3}, {From: 130, To: 3}, {From: 0, To: 64}}}
	if got := must(graph.Isolated(t.Context(), l)); got != 196 {
		t.Errorf("got %d isolated vertices, want 196", got)
	}
}

func TestFindAndAddNames(t *testing.T) {
	for _, content := range []string{"", "1 2\n3 2\n", "0 18446744073709551615\n", namedEdges, convert(t, "g.txt", namedEdges, graph.Binary)} {
		f := must(graph.Read(t.Context(), "g", strings.NewReader(content), graph.ReadOptions{}, explore.Options{}))
		names := must(f.Names())
		f.Close()
		for i := range 100 {
			name := fmt.Sprintf([]string{"%d", "0%d", "a long new name %d"}[i%3], 6+i*100)
			if _, ok := names.Find([]byte(name)); ok || names.Add([]byte(name)) != uint32(f.Order()+i) {
				t.Fatalf("%q: %s is not a new vertex", content, name)
			}
		}
		for v := range uint32(names.Len()) {
			if got, ok := names.Find([]byte(names.Name(v))); !ok || got != v {
				t.Errorf("%q: %s is found as %d, %t; want %d", content, names.Name(v), got, ok, v)
			}
		}
	}
}

func TestWriteLabels(t *testing.T) {
	names := graph.Numbered(2, 1)
	names.Add([]byte("a b"))
	names.Add([]byte("c\td"))
	var out strings.Builder
	must(0, graph.WriteLabels(&out, names, []uint32{0, 1, 0, 2}))
	if want := "1\t0\n2\t1\na b\t0\n\"c\td\"\t2\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
