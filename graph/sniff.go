package graph

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/lasso-mc/lasso/graph/internal/dot"
	"github.com/lasso-mc/lasso/graph/internal/foreign"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// signatureBytes is how much text below a file's comments is matched with patterns.
const signatureBytes = 1 << 14

// A head is the start of a text, by which its format is told.
type head struct {
	text  []byte
	body  []byte // text, from the first line that is no comment
	whole bool   // the file has no more
}

// readHead returns the start of r, with all its comments if that is possible.
func readHead(r *lines.Reader) (h head, err error) {
	for size := lines.BlockSize; ; size *= 2 {
		if h.text, h.whole, err = r.Head(size); err != nil {
			return h, err
		}
		h.body = skipLines(h.text, edgelist.IsComment)
		if h.whole || size >= lines.MaxRecord || len(skipLines(h.body, dimacs{}.ignores)) >= signatureBytes && !h.endsInDOTComment() {
			return h, nil
		}
	}
}

// skipLines returns text without the whole lines at its start that ignore accepts.
func skipLines(text []byte, ignore func(line []byte) bool) []byte {
	for line := range bytes.Lines(text) {
		if line[len(line)-1] != '\n' || !ignore(line) {
			break
		}
		text = text[len(line):]
	}
	return text
}

func (h head) endsInDOTComment() bool {
	return bytes.HasPrefix(h.body, []byte("/*")) && !bytes.Contains(h.body, []byte("*/"))
}

func (h head) comments() []byte { return h.text[:len(h.text)-len(h.body)] }

// matches reports whether the start of text matches a pattern. Only a text that
// holds word can, which spares most files the pattern.
func matches(text []byte, word, pattern string) bool {
	text = text[:min(len(text), signatureBytes)]
	return bytes.Contains(text, []byte(word)) && regexp.MustCompile(pattern).Match(text)
}

// announced returns the format that the text plainly has, or "".
func (h head) announced() Format {
	switch {
	case bytes.HasPrefix(h.text, []byte(edgelist.AdjacencyComment)):
		return AdjacencyList
	case matches(h.comments(), "%", `(?im)^\s*%%?\s*MatrixMarket\s+matrix\s`):
		return MatrixMarket
	case matches(h.body, "des", `\A\s*des\s*\(\s*\d+\s*,`):
		return Aldebaran
	case h.isDIMACS():
		return DIMACS
	case dot.Starts(h.text), dot.Starts(h.body), matches(h.body, "digraph", `(?m)^\s*(?:strict\s+)?digraph\b[^\n]*\{[ \t]*$`):
		return DOT
	case matches(h.body, "<", `\A\s*<(?:\?xml|!--|(?i:!DOCTYPE|html)\b|(?:\w+:)?(?:graphml|gexf|gxl|graph|svg)(?:\s+[\w:]+\s*=|>\s*<\w+\s+\w+=|>\n))`):
		return GraphML // whose reader names any other kind of XML
	}
	return ""
}

// isDIMACS looks for a problem line of a known kind, or one above an edge.
func (h head) isDIMACS() bool {
	problem := skipLines(h.body, dimacs{}.ignores)
	if !matches(problem, "p", `\A[ \t]*p[ \t]+\S+[ \t]+\S`) {
		return false
	}
	_, rest, _ := bytes.Cut(problem, []byte("\n"))
	rest = skipLines(rest, dimacs{}.ignores)
	return matches(problem, "p", `\A[ \t]*p[ \t]+(?:(?i:sp|max|min|asn|edges?|col|tw|td|ds|cep|w?cnf)[ \t]+\d+[ \t]+\d+|aux[ \t]+sp)\s`) ||
		matches(rest, "", `\A[ \t]*[ae][ \t]+\d+[ \t]+\d+\s`) ||
		matches(problem, "p", `\A[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*\n`) && (len(rest) == 0 || matches(rest, "a", `\Aa[ \t]`))
}

// isNumberPairs reports whether the text starts as an edge list of numbers that Lasso wrote.
func (h head) isNumberPairs() bool {
	start := h.text[:min(len(h.text), signatureBytes)]
	return matches(start[:bytes.LastIndexByte(start, '\n')+1], "\t", `\A(?:\d+\t\d+\n)+\z`)
}

// isMisnamedEdgeList reports whether the text is an edge list, though its extension
// stands for format or for one that is refused. Lasso writes an edge list under any
// extension that it does not know, and earlier releases knew fewer.
func (h head) isMisnamedEdgeList(format Format, refused bool) bool {
	switch {
	case refused:
		return h.isNumberPairs()
	case format == METIS:
		return h.isNumberPairs() && !h.fitsMETIS()
	case format == GraphML:
		return len(h.body) > 0 && !bytes.HasPrefix(bytes.TrimSpace(h.body), []byte("<"))
	}
	return false
}

// detectFormat settles the format of a file that the options do not name: by
// its content where that tells, and else by its extension.
func (t *textFile) detectFormat() error {
	h, err := readHead(t.lines)
	if err != nil {
		return err
	}
	if bytes.HasPrefix(h.text, []byte(edgelist.TitleComment)) { // its names may look like anything
		if t.format != CSV {
			t.format = EdgeList
		}
		return nil
	}
	if format := h.announced(); format != "" {
		t.format = format
		return nil
	}
	extension := textio.Extension(t.name)
	refusal := foreign.Text(extension, h.body)
	if h.isMisnamedEdgeList(t.format, refusal != nil) {
		t.format = EdgeList
		t.report.Warnf(0, "this was read as an edge list, despite its extension %s; %s confirms it", extension, diag.AsEdgeList)
		return nil
	}
	if refusal != nil {
		return t.report.Errorf(0, "%s", refusal)
	}
	if !slices.Contains([]Format{EdgeList, CSV}, t.format) {
		return nil
	}
	return t.ruleOutOthers(h)
}

// ruleOutOthers looks for the formats whose lines can pass for edges.
func (t *textFile) ruleOutOthers(h head) error {
	switch {
	case matches(h.text, "process", `process\s+\w+\s*(\[[^{}]*\]\s*)?\{(?s:.*?)\binit\s+\w+\s*;`):
		return t.report.Errorf(0, "this looks like a DVE model, not a graph; %s reads it as one, and %s as an edge list", diag.ModelReader, diag.AsEdgeList)
	case !h.whole && bytes.HasPrefix(h.body, []byte("c ")) && !bytes.Contains(skipLines(h.body, isDIMACSComment), []byte("\n")):
		return t.report.Errorf(0, "cannot tell the comments of a DIMACS file from edges that leave c; say which with %s or %s", DIMACS.setting(), diag.AsEdgeList)
	case t.options.Columns != "" || t.options.Header != "":
		// The user has described a table.
	case matches(h.text, "# GMT ", `\A#.*\n# GMT .*\n#`): // as NetworkX starts one
		t.format = AdjacencyList
	default:
		return t.detectMETIS(h)
	}
	return nil
}

func isDIMACSComment(line []byte) bool { return line[0] == 'c' || line[0] == '\n' }
