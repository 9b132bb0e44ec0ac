// Package foreign recognises the formats that Lasso does not read, so that they
// are refused by name. Many of them would pass for an edge list.
//
// Package graph asks it when it detects a format. To refuse another, add a row to
// binaries or texts.
package foreign

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"

	"github.com/lasso-mc/lasso/internal/diag"
)

// HeadBytes is how much of a file's start is looked at.
const HeadBytes = 4096

// What to do instead.
const (
	export   = "export the graph as GraphML, DOT or an edge list"
	saveCSV  = "save the edges as CSV, with the columns source and target"
	unpack   = "unpack it, and give Lasso the graph file inside"
	download = "if it was downloaded, fetch the raw file"
)

// refusal names a format and gives advice, which is a string or a [*diag.Message].
func refusal(what string, advice any) *diag.Message {
	return diag.Messagef("this is %s, which Lasso does not read as a graph; %s", what, advice)
}

const zipMagic = "PK\x03\x04"

// binaries are tried in order.
var binaries = []struct {
	offset       int
	magic, holds string // holds may be anywhere in the head
	what, advice string
}{
	{0, zipMagic, ".npy", "a NumPy or SciPy npz archive", "write the matrix with scipy.io.mmwrite, or the edges as CSV"},
	{0, zipMagic, "xl/", "an Excel spreadsheet (xlsx)", saveCSV},
	{0, zipMagic, "[Content_Types].xml", "an Office file, such as an Excel spreadsheet (xlsx)", saveCSV},
	{0, zipMagic, "opendocument.spreadsheet", "an OpenDocument spreadsheet (ods)", saveCSV},
	{0, zipMagic, "Project_xml", "a Gephi project", export},
	{0, zipMagic, "CytoscapeSession", "a Cytoscape session", export},
	{0, zipMagic, "", "a zip archive", unpack},
	{257, "ustar\x00", "", "a tar archive", unpack},
	{257, "ustar  \x00", "", "a tar archive", unpack},
	{0, "7z\xbc\xaf\x27\x1c", "", "a 7z archive", unpack},
	{0, "Rar!\x1a\x07", "", "a RAR archive", unpack},
	{0, "\xd0\xcf\x11\xe0", "", "an old Office file, such as an Excel spreadsheet (xls)", saveCSV},
	{0, "PAR1\x15", "", "a Parquet file", saveCSV},
	{0, "PAR1", "\x00", "a Parquet file", saveCSV},
	{0, "ARROW1\x00", "", "an Arrow or Feather file", saveCSV},
	{0, "Obj\x01", "", "an Avro file", saveCSV},
	{0, "SQLite format 3\x00", "", "an SQLite database", saveCSV},
	{0, "\x93NUMPY", "", "a NumPy array (npy)", saveCSV},
	{0, "MATLAB ", "MAT-file", "a MATLAB file", "write the matrix as Matrix Market"},
	{0, "\x89HDF", "", "an HDF5 file", saveCSV},
	{0, "\x80\x02", "", "a Python pickle", export},
	{0, "\x80\x03", "", "a Python pickle", export},
	{0, "\x80\x04", "", "a Python pickle", export},
	{0, "\x80\x05", "", "a Python pickle", export},
	{0, "X\n\x00\x00", "", "an R data file", saveCSV},
	{0, "RDX", "\nX\n\x00", "an R data file", saveCSV},
	{0, "\xe2\x9b\xbe gt", "", "a graph-tool file", export},
	{0, "%PDF-", "", "a PDF document", export},
	{0, "\x89PNG", "", "a PNG image", export},
}

// Binary returns the refusal of a file that starts with the bytes head, or nil.
func Binary(head []byte) *diag.Message {
	if bytes.HasPrefix(head, []byte("\x89LSCC")) {
		return diag.Messagef("this is a saved state, which only %s reads", diag.UpdateReader)
	}
	for _, b := range binaries {
		if bytes.HasPrefix(head[min(b.offset, len(head)):], []byte(b.magic)) && bytes.Contains(head, []byte(b.holds)) {
			return refusal(b.what, b.advice)
		}
	}
	return nil
}

// texts are tried in order. Each pattern starts at the first line that is no comment.
var texts = []struct {
	word          string // in lower case; the pattern is compiled only if the text holds it
	pattern, what string
	advice        any
}{
	{"[", `(?:(?:Creator|Version)\b.*\s+)*(?i:graph)\s*\[(?:\s|\z|(?:directed|node)\b)`, "GML", export},
	{"*", `(?i)\*(?:vertices\s+\d|network\b|(?:arcs|edges)(?:list)?[ \t]*\n)`, "a Pajek file", export},
	{"*", `(?i)\*(?:node|tie) data`, "a NetDraw VNA file", export},
	{"leda.graph", `LEDA\.GRAPH`, "a LEDA graph", export},
	{"@nodes", `@nodes\s*\n`, "a LEMON graph (LGF)", export},
	{"nodedef>", `(?i)nodedef>`, "a GDF file", export},
	{"(tlp", `\(tlp\s`, "a Tulip file (TLP)", export},
	{"dl", `(?i)dl[\s,]+(?:n|nr|nm|format)\s*=`, "a UCINET DL file", export},
	{"adjacencygraph", `(?:Weighted)?AdjacencyGraph\n`, "a Ligra adjacency graph", export},
	{"33d32945", `(?i)33D32945`, "a SteinLib file (STP)", export},
	{"dimension", `(?:[A-Z_]+ *:.*\n)+?DIMENSION *:`, "a TSPLIB file", export},
	{"<number of", `<NUMBER OF (?:ZONES|NODES)>`, "a TNTP network", saveCSV},
	{"v ", `t (?:# )?\d+.*\nv \d+ \S`, "a gSpan graph file", export},
	{"6<<", `>>(?:graph|sparse|digraph)6<<`, graph6, export},
	{"hoa:", `HOA: *v1`, "an automaton (HOA)", diag.Messagef("only %s takes one", diag.AutomatonReader)},
	{"git-lfs", `version https://git-lfs`, "a Git LFS pointer", "fetch the file itself with 'git lfs pull'"},
	{"@start", `@start(?:uml|dot)`, "a PlantUML diagram", export},
	{"graph", mermaidStart + `graph(?:[ \t]+(?:TB|TD|BT|LR|RL))?[ \t]*(?:;|\n(?s:.*)(?:--|==>|-\.-))`, mermaid, export},
	{"flowchart", mermaidStart + `flowchart(?:[ \t]+(?:TB|TD|BT|LR|RL)\b|[ \t]*\n)`, mermaid, export},
	{"diagram", mermaidStart + `(?:state|class|er|sequence)Diagram(?:-v2)?[ \t]*\n`, mermaid, export},
	{"{", `\{\s*(?:"(?:[^"\\\n]|\\.)*"\s*:|'[^'\n]*'\s*:|\d+\s*:|\}\s*\z)`, json, export},
	{"[", `\[\s*(?:[\[{(]|\]\s*\z|(?:"[^"\n]*"|\d+)\s*,)`, json, export},
	{":", `(?:---\n)?(?:[\w-]+:(?: .*)?\n)*[\w-]+:[ \t]*\n(?: *- | +[\w-]+:\s)`, "YAML", export},
	{"<", `(?i:@?prefix|@base)\s+\S*\s*<|(?:<[^<>\s]*>|_:\S+)\s+<[^<>\s]*>\s.*\.[ \t]*\n`, "RDF (N-Triples or Turtle)", saveCSV},
	{"(", `(?i)(?::?begin\s+)?(?:create|merge)\s*\(\w*\s*[:{)]|(?::?begin\s+)?create\s+(?:constraint|index|table)\s|insert\s+into\s`, "a Cypher or SQL script", saveCSV},
	{"(", `(?:.*\n)?(?: *\d+){4,5} *\n(?i:[rcpiq][suhzr][ae])(?: +\d+){3,4} *\n *\(`, "a Harwell-Boeing or Rutherford-Boeing matrix", "use its Matrix Market form"},
}

const (
	graph6       = "graph6, sparse6 or digraph6"
	json         = "JSON or the like, such as node-link data"
	mermaid      = "a Mermaid diagram"
	mermaidStart = `(?:---\n(?s:.*?)\n---\s+)?` // its front matter
	trivial      = "the Trivial Graph Format (TGF)"
)

// likeEdgeList names, by extension, the formats whose text may pass for an edge list.
var likeEdgeList = map[string]string{
	".sif": "Cytoscape's SIF", ".tgf": trivial, ".lgl": "the LGL format", ".g6": graph6, ".s6": graph6, ".d6": graph6,
}

// unlikeEdgeList names the others.
var unlikeEdgeList = map[string]string{
	".gml": "GML", ".gexf": "GEXF", ".gxl": "GXL", ".xgmml": "XGMML", ".json": json, ".jsonl": json, ".cyjs": json, ".paj": "a Pajek file",
	".pajek": "a Pajek file", ".leda": "a LEDA graph", ".gw": "a LEDA graph", ".lgf": "a LEMON graph (LGF)", ".gdf": "a GDF file", ".mmd": mermaid,
}

// Text returns the refusal of a text, or nil. body is its start, from the first line
// that is no comment.
func Text(body []byte) *diag.Message {
	head := body[:min(len(body), HeadBytes)]
	lower := bytes.ToLower(head)
	for _, t := range texts {
		if bytes.Contains(lower, []byte(t.word)) && regexp.MustCompile(`\A\s*(?:`+t.pattern+`)`).Match(head) {
			return refusal(t.what, t.advice)
		}
	}
	switch {
	case isGraph6(head):
		return refusal(graph6, export)
	case isTGF(body):
		return refusal(trivial, export)
	case isMultiline(head):
		return refusal("a multiline adjacency list of NetworkX", export)
	}
	return nil
}

// Extension returns the refusal of a file with the given extension, or nil.
func Extension(extension string) *diag.Message {
	if what := cmp.Or(likeEdgeList[extension], unlikeEdgeList[extension]); what != "" {
		return refusal(what, export)
	}
	return nil
}

// IsUnlikeEdgeList reports whether the extension is that of a refused format that no
// edge list resembles.
func IsUnlikeEdgeList(extension string) bool { return unlikeEdgeList[extension] != "" }

// XML returns the refusal of an XML document with the given root element.
func XML(root string) *diag.Message {
	switch root {
	case "gexf":
		return refusal("GEXF", export)
	case "gxl":
		return refusal("GXL", export)
	case "graph":
		return refusal("XGMML", export)
	case "html", "HTML":
		return refusal("an HTML page", download)
	case "svg":
		return refusal("an SVG drawing", export)
	case "Workbook":
		return refusal("an Excel spreadsheet in XML", saveCSV)
	}
	return refusal(fmt.Sprintf("XML with the root <%.40s>", root), export)
}

// isGraph6 reports whether the first line is a small graph in one of nauty's
// formats. There the first byte gives the vertices, and each further one six bits.
func isGraph6(head []byte) bool {
	const bias, bitsPerByte = 63, 6
	line, _, _ := bytes.Cut(head, []byte("\n"))
	data := bytes.TrimLeft(line, ":&")
	if len(data) < 2 || bytes.ContainsFunc(data, func(r rune) bool { return r < bias || r > '~' }) || bytes.ContainsAny(head, " \t,") {
		return false
	}
	order := int(data[0] - bias)
	return len(data) < len(line) || data[0] == '~' || len(data)-1 == (order*(order-1)/2+bitsPerByte-1)/bitsPerByte
}

// isTGF reports whether a line "#" separates a list of vertices from the edges between them.
func isTGF(body []byte) bool {
	vertices, edges, found := bytes.Cut(body, []byte("\n#\n"))
	if !found {
		return false
	}
	ids, labels := map[string]bool{}, map[string]bool{}
	for line := range bytes.Lines(vertices) {
		if fields := bytes.Fields(line); len(fields) > 0 {
			id := string(fields[0])
			if ids[id] {
				return false
			}
			if ids[id] = true; len(fields) > 1 && string(fields[1]) != id {
				labels[string(fields[1])] = true
			}
		}
	}
	for label := range labels {
		if ids[label] { // then it is a target
			return false
		}
	}
	line, _, _ := bytes.Cut(bytes.TrimSpace(edges), []byte("\n"))
	ends := bytes.Fields(line)
	return len(ends) >= 2 && ids[string(ends[0])] && ids[string(ends[1])]
}

// isMultiline reports whether some line is a neighbour and a dictionary, below
// a vertex and its degree.
func isMultiline(head []byte) bool {
	return bytes.Contains(head, []byte(" {")) && regexp.MustCompile(`\A(?:\S+ 0\n)*\S+ \d+\n\S+ \{.*\}\n`).Match(head)
}
