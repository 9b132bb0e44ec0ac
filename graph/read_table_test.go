package graph_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/graph"
)

type warnings []string

func (w *warnings) Warn(message string) { *w = append(*w, message) }

// A reading is a file with its edges and a part of its warning, if it has one.
type reading struct{ content, want, warning string }

func (c reading) check(t *testing.T, name string, ro graph.ReadOptions) {
	t.Helper()
	var given warnings
	ro.Warner = &given
	got, err := read(t, name, c.content, ro)
	if all := strings.Join(given, "\n"); err != nil || got != c.want || !strings.Contains(all, c.warning) || c.warning == "" && all != "" {
		t.Errorf("%s %.200q:\ngot  %.200q, %q, %v\nwant %.200q, %q", name, c.content, got, given, err, c.want, c.warning)
	}
	for _, warning := range given {
		if commandWords.MatchString(warning) {
			t.Errorf("a warning of the library names a flag: %s", warning)
		}
	}
}

func checkRefusal(t *testing.T, name, content, want string) {
	t.Helper()
	if got, err := read(t, name, content, graph.ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s %.200q:\ngot  %.200q, %v\nwant an error with %q", name, content, got, err, want)
	}
}

var tables = []reading{
	// Apostrophes and single quotes.
	{"source,target,w\n'Tis,dogs',1\nb,c,2\n", "'Tis>dogs' b>c", ""},
	{"source,target\n'Tis,dogs'\n'em,'n'\n", "'Tis>dogs' 'em>'n'", ""},
	{"a\tb\t1\n'Tis\tdogs'\t2\nb\ta\t3\n", "a>b 'Tis>dogs' b>a", ""},
	{"a b\n'Tis dogs'\nb a\n", "a>b 'Tis>dogs' b>a", ""},
	{"source,target\n'Lee, Ann',bob\n'bob',x\n", "Lee, Ann>bob bob>x", ""},
	{"source,target\n'a','b'\n", "a>b", ""},
	{"'Ann Lee' bob\nbob 'Ann Lee'\n", "Ann Lee>bob bob>Ann Lee", ""},
	{"a,b\nb,n\n'n',a\n", "a>b b>n 'n'>a", "'n' and n are two vertices"},

	// Rows that start like comments.
	{"id,source,target\n#1,a,b\n#2,b,a\n3,b,c\n", "a>b b>a b>c", `"#1,a,b" and 1 more like it were read as data`},
	{"source,target\n#go,ann\nann,#go\n%x,bob\n", "#go>ann ann>#go %x>bob", "read as data"},
	{"source,target\na,b\n#b,a\n", "a>b", `"#b,a" was skipped`},
	{"source,target\n1,2\n#3,4\n", "1>2", "skipped"},
	{"#go,ann\nann,bob\n", "ann>bob", "skipped"},
	{"source,target\n# a, b\n#note\na,b\n", "a>b", ""},
	{"source,target\n% Change,Total\nTotal,x\n", "Total>x", `"% Change,Total" was skipped`},
	{"source,target\na,b\n# of items,c\n", "a>b", "in double quotes"},
	{"source,target\n# edges, by weight\na,b\n", "a>b", ""},
	{"#source,target\na,b\n", "a>b", ""},
	{"#my graph\na b\n#old one\nb a\n", "a>b b>a", ""},
	{"#,source,target\n1,a,b\n2,b,a\n", "a>b b>a", "column 2 (source)"},
	{"# weight src dst\n5 1 2\n6 2 1\n", "1>2 2>1", "column 2 (src)"},

	// Headers.
	{"Details,,Values\nsource,target,weight\na,b,1.5\nb,a,2\n", "a>b b>a", ""},
	{"Edge,Edge,Values\nsource,target,weight\na,b,1.5\nb,a,2\n", "a>b b>a", ""},
	{"Caller side,Callee side\nsource,target\na,b\nb,a\n", "a>b b>a", "read as a header"},
	{"source,target\nstring,string\na,b\nb,a\n", "a>b b>a", "part of the header"},
	{"Link,Link,Value\nperson,friend,years\nann,bob,1\nbob,ann,2\n", "ann>bob bob>ann", "part of the header"},
	{"Details,,Values\nperson,friend,years\nann,bob,1\nbob,ann,2\n", "ann>bob bob>ann", "part of the header"},
	{"| source | target |\n|---|---|\n| a | b |\n", "a>b", ""},
	{"# source\ttarget\nid\tLabel\n1\ta\n", "id>Label 1>a", ""},
	{"% asym signed\n1 2 -1 5\n", "1>2", ""},
	{"source,target,cost\nairport,city,euros\na,b,1\nb,a,2\n", "airport>city a>b b>a", "g.csv:2: this line was read as an edge"},
	{"u,v\na,b\nb,a\n", "a>b b>a", "read as a header"},
	{"u,v\nw,x\n", "u>v w>x", "may be a header"},
	{"user1,user2\nann,bob\nbob,ann\n", "user1>user2 ann>bob bob>ann", "may be a header"},
	{"user1,user2\nuser3,user4\nuser4,user3\n", "user1>user2 user3>user4 user4>user3", ""},
	{"source,target\na,b\nsource,target\nb,a\n", "a>b b>a", "the header again"},
	{"source,target,weight\n,,kg\na,b,1\n", "a>b", ""},
	{"edge_id,u,v\n,-,-\n10,1,2\n11,2,1\nTotal,3,3\n", "1>2 2>1 3>3", "row of totals"},
	{"t x\n1 a\n2 x2\n", "t>x 1>a 2>x2", ""},
	{"person friend\na b\n", "person>friend a>b", "may be a header"},
	{"3 2\n1 2\n2 3\n", "3>2 1>2 2>3", "may count the vertices"},
	{"3 3 2\n1 2\n2 3\n", "3>3 1>2 2>3", "may count the vertices"},

	// Columns.
	{"edge_id,u,v\n10,1,2\n11,2,1\n", "1>2 2>1", "column 2 (u) and the target from column 3 (v)"},
	{"edge_id,u,v\ne1,a,b\ne2,b,a\n", "a>b b>a", "column 2 (u)"},
	{"id,gene_a,gene_b,score\n1,1,2,5\n2,2,1,5\n", "1>2 2>1", "column 2 (gene_a)"},
	{"id,person,friend\n1,ann,bob\n2,bob,ann\n", "ann>bob bob>ann", "column 2 (person)"},
	{"time,src_ip,dst_ip\n1,a,b\n2,b,a\n", "a>b b>a", "column 2 (src_ip)"},
	{"id,boss,age\n1,2,30\n2,1,40\n", "1>2 2>1", "column 1 (id)"},
	{"person,friend,weight\n0,1,1\n0,1,1\n1,0,1\n", "0>1 0>1 1>0", ""},
	{"1 2 1\n0 1 0\n1 0 0\n0 0 1\n", "1>2 0>1 1>0 0>0", ""},
	{"userId,movieId,rating\n1,2,4.0\n2,1,3.5\n", "1>2 2>1", "equal values of userId and movieId"},
	{"Person.id|Forum.id\n1|2\n2|1\n", "1>2 2>1", "for one vertex"},
	{"Person.id|Person.id\n1|2\n2|1\n", "1>2 2>1", ""},
	{"u,v,key\n1,2,0\n2,1,0\n", "1>2 2>1", ""},
	{"u,v,from,to\n1,2,10,20\n", "10>20", "column 3 (from)"},
	{"source_name,source_id,target_id,target_name\na,1,2,b\nb,2,1,a\n", "a>b b>a", ""},
	{"subject,predicate,object\na,knows,b\n", "a>b", ""},
	{"\"from\" \"to\"\n\"1\" 7 8\n\"2\" 8 7\n", "7>8 8>7", "column 2"},
	{"10,1,2\n11,2,1\n", "10>1 11>2", "took the source from column 1"},
	{"a knows b\nb knows a\n", "a>knows b>knows", "took the source from column 1"},
	{"1 2 1\n2 3 1\n3 1 1\n", "1>2 2>3 3>1", ""},
	{"1 2 3\n2 4\n", "1>2 2>4", "further vertices"},
	{"a b c\nb c a\nc a b\n", "a>b b>c c>a", "further vertices"},
	{"app db log\nlog cfg app\ndb x y\n", "app>db log>cfg db>x", "further vertices"},
	{"1,2,5\n2,3,4\n3,4,\n4,5,1\n5,1,\n", "1>2 2>3 3>4 4>5 5>1", "further vertices"},
	{"from,to\napp,\"db, log\"\ndb,app\n", "app>db, log db>app", `"db, log" was read as one vertex`},

	// The exports of other programs.
	{":START_ID,note,:END_ID,:TYPE\nx,old,y,CALLS\ny,new,x,CALLS\n", "x>y y>x", ""},
	{":TYPE;id:END_ID(P);id:START_ID(P)\nK;1;2\n", "2>1", ""},
	{":START_ID(Actor),:END_ID(Film)\n1,2\n2,1\n", "Actor:1>Film:2 Actor:2>Film:1", ""},
	{"Source,Target,Type,Id\n1,2,Undirected,0\n2,3,Directed,1\n3,3,Undirected,2\n", "1>2 2>1 2>3 3>3", ""},
	{"Source,Target,Type\na,b,Directed\nb,c,Both\n", "a>b b>c", "read as directed"},
	{":start_id,note,:end_id\nx,old,y\n", "x>y", ""},
	{"source,target,directed\na,b,false\nb,c,true\n", "a>b b>a b>c", ""},
	{"source,target,type\na,b,mutual\n", "a>b", ""},
	{"% bip unweighted\n% 2 2 2\n1 2\n2 1\n", "left:1>right:2 left:2>right:1", "bipartite"},
	{"% sym unweighted\n1 2\n", "1>2", "ReadOptions.Undirected"},
	{"% asym positive\n% 3 2 2\n1 2\n", "1>2", "g.csv:2: this comment declares 3 edges"},
	{"# Undirected graph: a.txt\n# Nodes: 2 Edges: 1\n1\t2\n", "1>2", "ReadOptions.Undirected"},
	{"# Directed graph: a.txt\n# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\n1\t2\n", "1>2", ""},
	{"source,target\n", "", "empty"},
}

func TestTables(t *testing.T) {
	for _, c := range tables {
		c.check(t, "g.csv", graph.ReadOptions{})
	}
}

func TestOptionsSilenceWarnings(t *testing.T) {
	reading{"% sym unweighted\n1 2\n3 3\n", "1>2 2>1 3>3", ""}.check(t, "g", graph.ReadOptions{Undirected: true})
	reading{"10,1,2\n11,2,1\n", "1>2 2>1", ""}.check(t, "g", graph.ReadOptions{Columns: "2,3"})
	reading{"3 2\n1 2\n2 3\n", "1>2 2>3", ""}.check(t, "g", graph.ReadOptions{Header: "yes"})
	reading{"id,source,target\n#1,a,b\n", "a>b", ""}.check(t, "g", graph.ReadOptions{Names: "text"})
	reading{"0 1 0\n0 0 1\n1 0 0\n", "0>1 0>0 1>0", ""}.check(t, "g", graph.ReadOptions{Columns: "1,2"})
}

// TestOddRowsBelowTheSample has its odd rows in later blocks.
func TestOddRowsBelowTheSample(t *testing.T) {
	var text, edges strings.Builder
	for v := range 30_000 {
		fmt.Fprintf(&text, "v%d,v%d\n", v, v+1)
		fmt.Fprintf(&edges, "v%d>v%d ", v, v+1)
	}
	for _, c := range []reading{
		{"'Tis,dogs'\n'Lee, Ann',x\n", "'Tis>dogs' Lee, Ann>x", ""},
		{"#go,v1\n", "#go>v1", "read as data"},
		{"source,target\na,b\n", "a>b", "the header again"},
		{"source,target\ntarget,sink\n", "target>sink source>target", ""},
	} {
		reading{"source,target\n" + text.String() + c.content, edges.String() + c.want, c.warning}.check(t, "g.csv", graph.ReadOptions{})
	}
}

// TestRandomTables combines the words that the detection looks for, which a
// fuzzer is slow to find.
func TestRandomTables(t *testing.T) {
	words := strings.Split(`,,0,1,2,3,1.5,a,b,u,v,id,edge_id,source,target,Type,Undirected,Label,weight,Total,#,#a,#1,%,bip,sym,'a,b','a',"a b",--,->,a:,(1,{},:START_ID(A),:END_ID(B)`, ",")
	r := rand.New(rand.NewPCG(5, 6))
	for range 1500 {
		var content strings.Builder
		separator, width := string(" \t,;"[r.IntN(4)]), 1+r.IntN(4)
		for range 1 + r.IntN(5) {
			cells := make([]string, width+r.IntN(5)/4)
			for i := range cells {
				cells[i] = words[r.IntN([]int{9, len(words)}[r.IntN(2)])]
			}
			content.WriteString(strings.Join(cells, separator) + "\n")
		}
		ro := graph.ReadOptions{Header: []string{"", "", "yes", "no"}[r.IntN(4)], Columns: []string{"", "", "", "3,1"}[r.IntN(4)]}
		checkRefusedOrRead(t, []string{"g.txt", "g.txt", "g.adjlist"}[r.IntN(3)], content.String(), ro)
	}
}

func TestTablesThatAreNoEdgeLists(t *testing.T) {
	for want, files := range map[string][]string{
		"adjacency matrix": {
			"0 1 0\n0 0 1\n1 0 0\n", "1,1,0\n0,1,1\n1,0,1\n", "0.0e+00 2.5e+00 1.0e+00\n1.0e+00 0.0e+00 3.0e+00\n4.0e+00 1.0e+00 0.0e+00\n",
			",a,b\na,0,1\nb,1,0\n", ",0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n", "a b c\na 0 1 0\nb 0 0 1\nc 1 0 0\n", "a,b,c\n0,1,0\n0,0,1\n1,0,0\n",
			" 0 1 2\n0 0 1 1\n1 1 0 1\n2 1 1 0\n", "name;a;b\na;;x\nb;x;\n", "3\n0 1 0\n0 0 1\n1 0 0\n", strings.Repeat(strings.Repeat("0 1 ", 600)+"\n", 1200),
		},
		"adjacency list":            {"1 2 3\n2 2\n3 1\n", "a b c\nb\nc a\n", "a: b c\nb: c\n", "1,2,7,9\n2,8\n3,4,5\n"},
		"node table":                {"Id,Label,timeset\n1,a,\n2,b,\n", "id:ID,name,:LABEL\n1,a,P\n"},
		"dynamic KONECT":            {"% asym dynamic\n1 2 +1 10\n1 2 -1 20\n", "% asym positive\n1 2 +1 10\n"},
		"APOC":                      {"_id,_labels,_start,_end,_type\n0,:P,,,\n,,0,0,K\n"},
		`ReadOptions.Columns="1,3"`: {"a -- b\nb -- c\n", "a => b\n"},
		"the punctuation":           {"(1, 2)\n(2, 3)\n", "a -> b;\nb -> a;\n", "('a', 'b')\n('b', 'a')\n"},
	} {
		for _, content := range files {
			checkRefusal(t, "g.txt", content, want)
		}
	}
}
