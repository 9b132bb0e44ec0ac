package graph_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
)

var dotFiles = []reading{
	{"digraph { a -> b -> c; c -> a [color=red] }", "a>b b>c c>a", ""},
	{"graph G { a -- b; c -- c }", "a>b b>a c>c", ""},
	{"/* x */\n# 1 \"f\"\nDiGraph \"n\" {\n// y\nrankdir=LR; node [shape=box] a -> b }\n// end", "a>b", ""},
	{"digraph { {a b} -> {c; d -> e} }", "d>e a>c a>d a>e b>c b>d b>e", ""},
	{"digraph { subgraph s {a} subgraph s {b} x -> subgraph s {} }", "x>a x>b", ""},
	{"digraph { a, b -> c }", "a>c b>c", ""},
	{"strict digraph { a -> b; a -> b; b -> a }", "a>b b>a", ""},
	{"strict graph { a -- b; b -- a }", "a>b b>a", ""},
	{"digraph { a -> b; a -> b; a -> b [key=1]; a -> b [key=1] }", "a>b a>b a>b", ""},
	{`digraph { "a" -> a:p:n; "x" + "y" -> <xy>; "q\"\\" -> "l\` + "\n" + `m" }`, `a>a xy>xy q"\\>lm`, ""},
	{`digraph { a [label="x -> y; }"] b [label=<<b>c "] d</b>>] -1.5 -> .5; 007 -> 7 }`, "-1.5>.5 007>7", ""},
	{"digraph { \"a\nb\" -> \"\" }", "a\u240ab>\"\"", ""},
	{"digraph { a -> 2b }", "a>2", "a number runs into a name"},
	{"digraph { a -> b [dir=both] }", "a>b", "only change the drawing"},
	{"digraph { a ->\u00a0b }", "a>\u00a0b", "no-break space"},
	{"digraph {}", "", "empty"},
}

func graphML(edgeDefault, body string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n" +
		`<graph ` + edgeDefault + `><node id="a"/><node id="b"/>` + body + "</graph></graphml>"
}

const (
	directed = `edgedefault="directed"`
	aToB     = `<edge source="a" target="b"/>`
)

var graphMLFiles = []reading{
	{graphML(directed, aToB+aToB), "a>b a>b", ""},
	{graphML(`edgedefault="undirected"`, aToB+`<edge source="b" target="a" directed="true"/>`), "a>b b>a b>a", ""},
	{graphML(directed, `<edge source="a" target="b" directed="false"/>`), "a>b b>a", ""},
	{graphML(directed, `<node id="&lt;é"><graph edgedefault="undirected">`+aToB+`</graph></node><edge source="&#60;`+"\xe9"+`" target="a"/>`), "a>b b>a <é>a", ""},
	{graphML(directed, `<!-- `+aToB+` --><data key="k">`+aToB+`<![CDATA[`+aToB+`]]></data><edge source="b" target="a"/>`), "b>a", ""},
	{graphML("", aToB), "a>b b>a", "no edgedefault"},
	{graphML(directed, `<edge source="a" target="c"/>`), "a>c", "undeclared"},
}

var adjacencyLists = []reading{
	{"1 2 3\n2 2\n3 1\n", "1>2 1>3 2>2 3>1", ""},
	{"# note\nsource target x # y\nalone\n\n'a b' c", "source>target source>x 'a>b' 'a>c", ""},
	{"'a b'\tc", "'a>b' 'a>c", "both tabs and spaces"},
	{"a\tb\tc\n", "a>b a>c", ""},
	{"a: b c\nb:\n", "a>b a>c", ""},
	{"a,b,c # x, y\nb,\"d e\"\nc,,\n", "a>b a>c b>d e", "took ','"},
	{"0,0 0,1\n0,1 0,0\n", "0,0>0,1 0,1>0,0", ""},
	{"a -> b c\nb -> a\nc\nd ->\n", "a>b a>c b>a", ""},
	{"a : b, c\nb : a\n", "a>b a>c b>a", "took ','"},
	{"a -- b\n", "a>-- a>b", `"--" was read as a vertex`},
	{"a:b\nb:a\n", "", "took the colons as parts of names"},
	{"p:1 q:2\nq:2 p:1\n", "p:1>q:2 q:2>p:1", ""},
	{"1\t2,3\n2\t1\n", "1>2,3 2>1", `"2,3" was read as one vertex`},
	{"New York\tRome\n", "New>York New>Rome", `ReadOptions.Separator="tab"`},
}

var metisFiles = []reading{
	{"3 3\n2 3\n1 3\n1 2\n", "1>2 1>3 2>1 2>3 3>1 3>2", ""},
	{"% path\n4 2\n2\n1 4\n\n2\n", "1>2 2>1 2>4 4>2", ""},
	{"3 2 011\n5 2 7\n5 1 7 3 8\n5 2 8\n", "1>2 2>1 2>3 3>2", ""},
}

func TestFormatsByNameAndContent(t *testing.T) {
	for _, format := range []struct {
		files []reading
		names []string
	}{
		{dotFiles, []string{"g.dot", "g.GV", "<stdin>", "g.csv"}},
		{graphMLFiles, []string{"g.graphml", "g.xml", "<stdin>"}},
		{adjacencyLists, []string{"g.adjlist"}},
		{metisFiles, []string{"g.metis", "g.graph"}},
		{metisFiles[1:], []string{"<stdin>"}},
	} {
		for _, c := range format.files {
			for _, name := range format.names {
				c.check(t, name, graph.ReadOptions{})
			}
		}
	}
	reading{"#a.py\n# GMT Mon\n# \n1 2 3\n", "1>2 1>3", ""}.check(t, "<stdin>", graph.ReadOptions{})
	reading{strings.Repeat("c 1 2\n", 100_000) + "p sp 2 1\na 1 2 5\n", "1>2", ""}.check(t, "<stdin>", graph.ReadOptions{})
}

// TestEdgeListsThatResembleFormats has vertices with the names of keywords.
func TestEdgeListsThatResembleFormats(t *testing.T) {
	for _, content := range []string{
		"c a\np c\na p\n", "graph node\nnode graph\n", "digraph strict\nstrict digraph\n", "<a> <b>\n<b> <a>\n", "[a] [b]\n[b] [a]\n",
		"t 1\nv 1\n1 t\n", "create table\ntable create\n", "* a\na *\n", "{a} {b}\n{b} {a}\n", "1 2\n#\n2 1\n", "2 1\n1 2\n",
	} {
		want := strings.NewReplacer("\n#\n", " ", " ", ">", "\n", " ").Replace(strings.TrimSpace(content))
		for _, name := range []string{"g.txt", "g.graph"} {
			reading{content, want, ""}.check(t, name, graph.ReadOptions{})
		}
	}
}

// A release of Lasso writes an edge list under each of these names.
func TestEdgeListsUnderOtherExtensions(t *testing.T) {
	for _, name := range []string{"g.metis", "g.graphml", "g.tgf", "g.sif", "g.g6"} {
		reading{"2\t1\n1\t2\n", "2>1 1>2", "despite its extension"}.check(t, name, graph.ReadOptions{})
	}
	reading{"2 1\n1 2\n", "2>1 1>2", ""}.check(t, "g.json", graph.ReadOptions{})
	checkRefusal(t, "g.sif", "2 1\n1 2\n", "SIF")
	reading{"3\t3\n2\t3\n1\t3\n1\t2\n", "1>2 1>3 2>1 2>3 3>1 3>2", ""}.check(t, "g.metis", graph.ReadOptions{})
}

func TestBadFormatsHaveTheirPlace(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"g.dot", "digraph {\n a -> b\n", "g.dot:3:1: expected \"}\", but the file ends"},
		{"g.dot", "digraph { a -- b }", "g.dot:1:13: a digraph has"},
		{"g.dot", "digraph { a -> \"b }", "g.dot:1:16: this quotation"},
		{"g.dot", "digraph {}\ndigraph {}", "g.dot:2:1: a second graph"},
		{"g.dot", "1 2\n", "g.dot:1:1: expected \"digraph\""},
		{"g.dot", "digraph " + strings.Repeat("{", 5000), "nested more than"},
		{"g.graphml", strings.TrimSuffix(graphML(directed, aToB), "</graphml>"), "g.graphml:4: bad XML: the file ends too early"},
		{"g.graphml", graphML(directed, `<edge source="a"/>`), "has no target"},
		{"g.graphml", graphML(directed, `<hyperedge/>`), "hyperedges"},
		{"g.graphml", graphML(directed, `</graph><graph>`), "a second graph"},
		{"g.metis", "3 3\n2 3\n1 3\n", "g.metis:1: the METIS header declares"},
		{"g.metis", "2 1\n3\n1\n", "g.metis:2:1: there is no vertex 3"},
		{"g.txt", metisFiles[0].content, `ReadOptions.Format="metis"`},
	} {
		checkRefusal(t, c.name, c.content, c.want)
	}
}

var foreignTexts = map[string]string{
	"graph [\n directed 1\n node [ id 0 ]\n]\n":              "GML",
	"Creator \"x\"\ngraph\n[\n node\n [\n id 0\n ]\n]\n":     "GML",
	"<?xml version=\"1.0\"?>\n<gexf version=\"1.2\"></gexf>": "GEXF",
	"% net\n*Vertices 2\n*Arcs\n1 2\n":                       "Pajek",
	`{"nodes": [{"id": 1}], "links": []}`:                    "JSON",
	"[[1, 2],\n [2, 1]]":                                     "JSON",
	"DQc\n":                                                  "graph6",
	":Fa@x^\n":                                               "graph6",
	"LEDA.GRAPH\nstring\nint\n-1\n":                          "LEDA",
	"1 first\n2 second\n#\n1 2 label\n":                      "TGF",
	"graph TD\n a --> b\n":                                   "Mermaid",
	"<!DOCTYPE html>\n<html lang=\"en\"><body>":              "HTML",
	"nodedef>name VARCHAR,label VARCHAR\na,b\n":              "GDF",
	"<http://a> <http://p> <http://b> .\n":                   "RDF",
	"a 1\nb {}\nb 0\n":                                       "multiline adjacency list",
}

func TestForeignFormatsAreRefusedByName(t *testing.T) {
	for content, want := range foreignTexts {
		checkRefusal(t, "<stdin>", content, want)
	}
	for name, want := range map[string]string{"g.sif": "SIF", "g.tgf.gz": "TGF", "g.gml": "GML"} {
		checkRefusal(t, name, "a b c\n", want)
	}
	for member, want := range map[string]string{"xl/workbook.xml": "Excel", "edges.csv": "zip archive"} {
		var file bytes.Buffer
		w := zip.NewWriter(&file)
		must(w.Create(member))
		must(0, w.Close())
		checkRefusal(t, "g.csv", file.String(), want)
	}
	var file bytes.Buffer
	compressor := gzip.NewWriter(&file)
	w := tar.NewWriter(compressor)
	must(0, errors.Join(w.WriteHeader(&tar.Header{Name: "edges.txt"}), w.Close(), compressor.Close()))
	checkRefusal(t, "g.tgz", file.String(), "tar archive")
}

// TestRandomMETIS checks that no METIS file passes for an edge list.
func TestRandomMETIS(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		rows, size := make([][]string, 2+r.IntN(8)), 0
		var want []string
		for v := range rows {
			for w := v + 1; w < len(rows); w++ {
				if r.IntN(2) == 0 || size == 0 {
					rows[v], rows[w], size = append(rows[v], fmt.Sprint(w+1)), append(rows[w], fmt.Sprint(v+1)), size+1
				}
			}
		}
		content := fmt.Sprintln(len(rows), size)
		for v, row := range rows {
			content += strings.Join(row, " ") + "\n"
			for _, w := range row {
				want = append(want, fmt.Sprintf("%d>%s", v+1, w))
			}
		}
		got, err := read(t, "<stdin>", content, graph.ReadOptions{})
		if err == nil && !slices.Equal(strings.Fields(got), want) || err != nil && !strings.Contains(err.Error(), "METIS") {
			t.Errorf("%q: got %q, %v", content, got, err)
		}
	}
}

func TestSubgraphsStayWithinTheMemoryLimit(t *testing.T) {
	var content strings.Builder
	content.WriteString("digraph {" + strings.Repeat("{", 500))
	for v := range 1000 {
		fmt.Fprintf(&content, "%d ", v)
	}
	_, err := graph.Read(t.Context(), "g.dot", strings.NewReader(content.String()), graph.ReadOptions{}, explore.Options{Memory: 1 << 20})
	if !errors.As(err, new(*explore.LimitError)) {
		t.Errorf("got %v, want the memory limit", err)
	}
}

func fuzzFormat(f *testing.F, format graph.Format, seeds []reading) {
	f.Helper()
	for _, c := range seeds {
		f.Add(c.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		defer fuzztest.Bound(t)()
		checkRefusedOrRead(t, "g", content, graph.ReadOptions{Format: format})
	})
}

func FuzzDOT(f *testing.F)           { fuzzFormat(f, graph.DOT, dotFiles) }
func FuzzGraphML(f *testing.F)       { fuzzFormat(f, graph.GraphML, graphMLFiles) }
func FuzzAdjacencyList(f *testing.F) { fuzzFormat(f, graph.AdjacencyList, adjacencyLists) }
func FuzzMETIS(f *testing.F)         { fuzzFormat(f, graph.METIS, metisFiles) }
