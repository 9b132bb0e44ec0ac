package graph_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
)

// read returns the edges of a file as "a>b c>d", in the file's order.
func read(t testing.TB, name, content string, ro graph.ReadOptions) (string, error) {
	t.Helper()
	f, err := graph.Read(t.Context(), name, strings.NewReader(content), ro, explore.Options{Workers: 3, Memory: 1 << 28})
	if err != nil {
		return "", err
	}
	defer f.Close()
	names, err := f.Names()
	if err != nil {
		return "", err
	}
	var edges []string
	err = f.Scan(t.Context(), func(batch []graph.Edge) error {
		for _, e := range batch {
			edges = append(edges, names.Name(e.From)+">"+names.Name(e.To))
		}
		return nil
	})
	return strings.Join(edges, " "), err
}

func TestEdgeListsAsPeopleSaveThem(t *testing.T) {
	for want, files := range map[string][]string{
		"1>2 2>30 30>1": {
			"1 2\n2 30\n30 1\n", "1\t2\r\n2\t30\r\n30\t1", "\ufeff1,2\r2,30\r30,1\r", "1;2\n2;30\n30;1\n;;\n", "1|2\n2|30\n30|1\n",
			"  1   2\n\n 2\t30 \n   \n30 1\n", "1\t2\n2 30\n30\t\t1\n", "1, 2\n2, 30\n30 , 1\n", "1 -> 2\n2 -> 30\n30 -> 1\n", "1,2.0\n2,3e+01\n30,1.0\n",
			"# a, b\n% c\n// d\n1 2 # e\n2 30\n# f\n30 1\n", "```\n1 2\n2 30\n30 1\n```\n",
			"1 2 0,5\n2 30 1,5\n30 1 2,5\n", "1;2;0,5\n2;30;1,5\n30;1;2,5\n", "1 2 {'a': 1, 'b': 2}\n2 30 {}\n30 1 {}\n",
			`"1","2"` + "\n" + `"2","30"` + "\n" + `"30","1"`, "'1' '2'\n'2' '30'\n'30' '1'\n",
			"1,2,\"two\n4,5\nlines\"\n2,30,5\" disk\n30,1,x\n",
			"source,target\n1,2\n2,30\n30,1\n", "u v\n1 2\n2 30\n30 1\n", "Weight,Target,Source\n5,2,1\n5,30,2\n5,1,30\n",
			",a,b\n0,1,2\n1,2,30\n2,30,1\n", "id;From Node;To Node\n7;1;2\n8;2;30\n9;30;1\n",
			"My graph\n1 2\n2 30\n30 1\n", "Links of May, 2024\n\nx,y\n1,2\n2,30\n30,1\n", "Rows,3\nBy,me\n\nx,y\n(id),(id)\n1,2\n2,30\n30,1\n",
			"Graph 7\n\n1 2\n2 30\n30 1\n", "A title\n1\t2\n2\t30\n30\t1\n", "sep=;\n1;2\n2;30\n30;1\n",
			"a,b\n1,2\n2,30\na,b\n30,1\n", "from,to\n1,2\nfrom,to\n2,30\n30,1\n",
		},
		"Ann Lee>bob bob>Cé Cé>Ann Lee": {
			"Ann Lee,bob\nbob,Cé\nCé,Ann Lee\n", "Ann Lee\tbob\nbob\tC\xe9\nC\xe9\tAnn Lee\n", "\"Ann Lee\" bob\nbob Cé\nCé \"Ann Lee\"\n",
			"Who knows whom\n\nfrom;to\nAnn Lee;bob\nbob;Cé\nCé;Ann Lee\n", "person,friend,years\nAnn Lee,bob,1\nbob,Cé,2\nCé,Ann Lee,3\n",
			"Who knows whom\nAnn Lee,bob\nbob,Cé\nCé,Ann Lee\n",
		},
		"a>b c>d d>c":               {"a b\nc d\nd c\n", "a b 5\nc d\nd c\n", "The calls of one program\na b\nc d\nd c\n", "a b {'x': 1, 'y': 2}\nc d {'x': 1, 'y': 2}\nd c {'x': 1, 'y': 2}\n"},
		"source>target target>sink": {"source target\ntarget sink\n"},
		"from>to to>from":           {"from to\nto from\n"},
		"s>1 1>2 2>s":               {"s 1\n1 2\n2 s\n"},
		"s>1 1>2 2>3":               {"s 1\n1 2\n2 3\n"},
		"007>7 7>-1 0>00":           {"007 7\n7 -1\n0 00\n"},
		"1.0>2.0 2.0>1.0":           {"1.0 2.0\n2.0 1.0\n"},
		`a"b>#c O'Neil>'tis`:        {`"a""b","#c"` + "\nO'Neil,'tis\n"},
		"18446744073709551615>5000000000 5000000000>18446744073709551616 3>3": {"18446744073709551615 5000000000\n5000000000 18446744073709551616\n3 3\n"},
		"": {"", "\n", "# nothing\n", "source,target\n"},
	} {
		for _, content := range files {
			if got, err := read(t, "g.txt", content, graph.ReadOptions{}); err != nil || got != want {
				t.Errorf("%q:\ngot %q, %v\nwant %q", content, got, err, want)
			}
		}
	}
}

func TestAmbiguityNamesItsOption(t *testing.T) {
	for _, c := range []struct {
		content, option string
		options         graph.ReadOptions
		want            string
	}{
		{"person,friend\nann,bob\nbob,ann\n", `ReadOptions.Header="yes"`, graph.ReadOptions{Header: "yes"}, "ann>bob bob>ann"},
		{"carl,dora\nann,bob\nbob,ann\n", `ReadOptions.Header="no"`, graph.ReadOptions{Header: "no"}, "carl>dora ann>bob bob>ann"},
		{"a b\n" + strings.Repeat("1 2\n", 1000) + "2 a\n", `ReadOptions.Header="no"`, graph.ReadOptions{Header: "no"}, "a>b " + strings.Repeat("1>2 ", 1000) + "2>a"},
		{"Graph 7\n1 2\n2 1\n", `ReadOptions.Header="yes"`, graph.ReadOptions{Header: "yes"}, "1>2 2>1"},
		{"1,2.000\n2,01\n", `ReadOptions.Names="number"`, graph.ReadOptions{Names: "number"}, "1>2 2>1"},
		{"1,2\n2,1.23457E+11\n", `ReadOptions.Names="number"`, graph.ReadOptions{Names: "number"}, "1>2 2>123457000000"},
		{"1,2.5\n2,1.0\n", `ReadOptions.Names="text"`, graph.ReadOptions{Names: "text"}, "1>2.5 2>1.0"},
		{"1,2\n2,NaN\n", `ReadOptions.Names="text"`, graph.ReadOptions{Names: "text"}, "1>2 2>NaN"},
		{"1,2\n2,1\n#N/A,1\n", `ReadOptions.Names="text"`, graph.ReadOptions{Names: "text"}, "1>2 2>1 #N/A>1"},
		{"# tags\n#go,ann\nann,#go\n", `ReadOptions.Names="text"`, graph.ReadOptions{Names: "text"}, "#go>ann ann>#go"},
		{"a,é\ne\u0301,a\n", `ReadOptions.Names="text"`, graph.ReadOptions{Names: "text"}, "a>é e\u0301>a"},
		{"1:2\n2:1\n", "ReadOptions.Separator", graph.ReadOptions{Separator: ":"}, "1>2 2>1"},
		{"1,,2\n2,,1\n", "ReadOptions.Columns", graph.ReadOptions{Columns: "1,3"}, "1>2 2>1"},
		{"a,b,c\n1,,2\n2,,1\n", "ReadOptions.Columns", graph.ReadOptions{Columns: "C,a"}, "2>1 1>2"},
	} {
		if got, err := read(t, "g.csv", c.content, graph.ReadOptions{}); err == nil || !strings.Contains(err.Error(), c.option) {
			t.Errorf("%q: got %q, %v; want an error that names %s", c.content, got, err, c.option)
		}
		if got, err := read(t, "g.csv", c.content, c.options); err != nil || got != c.want {
			t.Errorf("%q with %+v: got %q, %v; want %q", c.content, c.options, got, err, c.want)
		}
	}
}

const banner = "%%MatrixMarket matrix coordinate "

var declaredFiles = []struct{ name, content, want string }{
	{"g.mtx", banner + "real general\n% note\n\n3 3 2\n1 2 0\n 3  1 -1e3\n", "1>2 3>1"},
	{"g.mtx", banner + "pattern symmetric\n3 3 2\n2 1\n3 3\n", "2>1 1>2 3>3"},
	{"g.MTX", "%%matrixmarket MATRIX Coordinate Complex Hermitian\r\n2 2 1\r\n2 1 1 1", "2>1 1>2"},
	{"g.gr", "c road\np sp 3 2\nc x\na 1 2 7\n\na 3 1 1\n", "1>2 3>1"},
	{"g.gr", "p max 2 1\nn 1 s\nn 2 t\na 1 2\n", "1>2"},
	{"g.max", "c-----\ncomment\n" + strings.Repeat("c 1 2\n", 400) + "p max 2 1\nn 1 s\na 1 2 5\n", "1>2"},
	{"g.col", "c graph\np edge 3 2\ne 1 2\ne 3 3\n", "1>2 2>1 3>3"},
	{"g.clq", "p col 2 1\nv 1 0 0\ne 2 1\n", "2>1 1>2"},
	{"g.mtx", "% MatrixMarket file\n%% MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "1>2"},
	{"g.gr", "p tw 3 1\n1 3\n", "1>3 3>1"},
	{"g.mtx", "% from a script\n# twice\n" + banner + "pattern general\n%3 3 9\n  % indented\n2 2 1\n%%\n1 2\n% end", "1>2"},
	{"g.aut", "des (1, 2, 3)\n(0, \"a, (b)\", 2)\n( 1,tau,0 )\n", "0>2 1>0"},
}

func TestDeclaredFormats(t *testing.T) {
	for _, c := range declaredFiles {
		for _, name := range []string{c.name, "<stdin>"} {
			if got, err := read(t, name, c.content, graph.ReadOptions{}); err != nil || got != c.want {
				t.Errorf("%s %q: got %q, %v; want %q", name, c.content, got, err, c.want)
			}
		}
	}
}

func TestBadInputHasItsPlace(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"g.txt", "1 2\n2 3\n4\n", "g.txt:3:2: the target is missing"},
		{"g.txt", "4\n1 2\n2 3\n", "g.txt:1:2: the target is missing"},
		{"g.txt", "\t2\n2\t3\n3\t1\n", "g.txt:1:1: the source is empty"},
		{"g.txt", "hello\n", "g.txt:1:6: the target is missing"},
		{"g.txt", "a,b\nb,c\nc\nc,a\n", "g.txt:3:2: the target is missing"},
		{"g.txt", "1\t2\t7\n2\t\t8\n", "g.txt:2:3: the target is empty"},
		{"g.txt", "1,2\n2,\"3\n3,1\n", "g.txt:2:3: this quotation is never closed"},
		{"g.txt", "1,2\n3,1\n2,3 # note\n", "g.txt:3:3: other vertices are integers"},
		{"g.txt", "1 2\n3 4\x00\n", "zero byte at offset 7"},
		{"g.txt", "1 2\n" + strings.Repeat("x", 5<<20), "g.txt:2:1: the line"},
		{"g.mtx", "", "ends before its header"},
		{"g.mtx", "2 2 1\n1 2\n", "g.mtx:1:1: expected the banner"},
		{"g.mtx", "%%MatrixMarket matrix array real general\n1 1\n1\n", "g.mtx:1:23: expected coordinate"},
		{"g.mtx", banner + "real general\n2 3 0\n", "g.mtx:2:3: the matrix has 2 rows and 3 columns"},
		{"g.mtx", banner + "real general\n2 2 2\n1 2 5\n", "g.mtx:2: the header declares 2 edges, but the file has 1 and ends at line 3"},
		{"g.mtx", banner + "real general\n2 2 1\n1 2 5\n2 1 5\n", "g.mtx:2: the header declares 1 edges, but the file has 2"},
		{"g.mtx", banner + "real general\n20 20 2\n1 2 5\n2 1", "g.mtx:4:4: expected a value"},
		{"g.mtx", banner + "pattern general\n2 2 1\n0 1\n", "g.mtx:3:1: there is no vertex 0"},
		{"g.mtx", banner + "pattern general\n2 2 1\n1 1.5\n", "g.mtx:3:3: expected the target"},
		{"g.mtx", banner + "pattern general\n9999999999999 9999999999999 1\n1 1\n", "g.mtx:2:1: 9999999999999 vertices are too many"},
		{"g.gr", "p sp 2000000000 999999999999999\na 1 2 3\n", "g.gr:1: the header declares 999999999999999 edges"},
		{"g.gr", "p sp 2 99999999999999999999999\n", "g.gr:1:8: the number of edges is too large"},
		{"g.mtx", banner + "pattern symmetric\n%3 3 2\n2 1\n3 2\n", "g.mtx:3:1: expected the size line"},
		{"g.txt", "c x\np cnf 2 1\n1 -2 0\n", "g.txt:2:3: this is a DIMACS CNF formula"},
		{"g.col", "p edge 3 2\ne 1 2\n", "g.col:1: the header declares 2 edges"},
		{"g.lsc", "", "g.lsc: the saved file is damaged"},
		{"g.gr", "a 1 2 3\n", "g.gr:1:1: expected the header"},
		{"g.gr", "p sp 2 1\na 1 3 1\n", "g.gr:2:5: there is no vertex 3"},
		{"g.aut", "des (2, 0, 2)\n", "g.aut:1:6: there is no state 2"},
		{"g.aut", "des (0, 1, 2)\n(0, a, 1", `g.aut:2:9: expected ")"`},
		{"g.aut", "des (0, 1, 2)\n(0, a", `g.aut:2:6: expected ","`},
		{"g.lgr", "1 2\n", "not a Lasso graph file"},
	} {
		_, err := read(t, c.name, c.content, graph.ReadOptions{})
		if !errors.As(err, new(*explore.InputError)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q:\ngot %.200v\nwant %s", c.content, err, c.want)
		}
	}
}

// TestManyBlocks reads files that several workers share, with every kind of name.
func TestManyBlocks(t *testing.T) {
	const rows = 60_000
	r := rand.New(rand.NewPCG(1, 2))
	for _, extra := range []string{"", ",\"a note\nin two lines\""} {
		name := func() string {
			return fmt.Sprintf([]string{"%d", "%d000000000000", "v%d", "a rather long name %d"}[r.IntN(4)], 1+r.IntN(rows))
		}
		var text strings.Builder
		var edges []string
		for range rows {
			from, to := name(), name()
			fmt.Fprintf(&text, "%s,%s%s\n", from, to, extra)
			edges = append(edges, from+">"+to)
		}
		ro := graph.ReadOptions{Header: "no", OnDisk: extra != "", TempDir: t.TempDir()}
		if got, err := read(t, "g.csv", text.String(), ro); err != nil || got != strings.Join(edges, " ") {
			t.Errorf("the edges differ; error: %v", err)
		}
		want := fmt.Sprintf("g.csv:%d:", strings.Count(text.String(), "\n")+1)
		if _, err := read(t, "g.csv", strings.Repeat(text.String()+"oops\n", 2), ro); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want the first error, at %s", err, want)
		}
	}
}

// FuzzRead covers the detection of formats, edge lists and the formats with a header line.
func FuzzRead(f *testing.F) {
	names := []string{"g.txt", "g.mtx", "g.gr", "g.aut"}
	for i, c := range declaredFiles {
		f.Add(uint8(i), c.content)
	}
	f.Add(uint8(0), "Title\n\nfrom;to\n\"a b\";7;x\n# c\n7;99999999999\n")
	f.Add(uint8(0), "1 2\n2\t3 4\n'a' -> b\n")
	for _, c := range tables {
		f.Add(uint8(0), c.content)
	}
	for content := range foreignTexts {
		f.Add(uint8(0), content)
	}
	f.Fuzz(func(t *testing.T, kind uint8, content string) {
		defer fuzztest.Bound(t)()
		checkRefusedOrRead(t, names[int(kind)%len(names)], content, graph.ReadOptions{Labels: true})
	})
}

// checkRefusedOrRead checks that a text is either refused with a place, or is a
// graph that survives being written as an edge list.
func checkRefusedOrRead(t *testing.T, name, content string, ro graph.ReadOptions) {
	t.Helper()
	want, err := read(t, name, content, ro)
	if err != nil {
		if !errors.As(err, new(*explore.InputError)) {
			t.Fatalf("an error without a file: %v", err)
		}
		return
	}
	again := convertWith(t, name, content, ro, graph.EdgeList)
	if got, err := read(t, "again.txt", again, graph.ReadOptions{}); err != nil || got != want {
		t.Fatalf("%q came back from %q as %q, %v", want, again, got, err)
	}
}
