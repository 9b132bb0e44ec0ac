package graph

// This file detects the format of a text file, from its first lines and its extension.

import (
	"bytes"
	"regexp"

	"github.com/lasso-mc/lasso/graph/internal/dot"
	"github.com/lasso-mc/lasso/graph/internal/foreign"
	"github.com/lasso-mc/lasso/graph/internal/numbered"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// detectFormat sets the format of a file that the options do not name: by its
// content where that tells, and else by its extension, which t.format has already.
func (t *textFile) detectFormat() error {
	h, err := readHead(t.lines)
	if err != nil {
		return err
	}
	if bytes.HasPrefix(h.text, []byte(edgelist.TitleComment)) { // Its names may look like anything.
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
	refusal := foreign.Text(h.body)
	if refusal == nil && !h.overrulesExtension(extension) {
		refusal = foreign.Extension(extension)
	}
	switch {
	case h.isMisnamedEdgeList(t.format, refusal != nil):
		t.format = EdgeList
		t.report.Warnf(0, "this was read as an edge list, despite its extension %s; %s confirms it", extension, diag.AsEdgeList)
	case refusal != nil:
		return t.report.Errorf(0, "%s (if it is an edge list after all, use %s)", refusal, diag.AsEdgeList)
	case t.format == EdgeList, t.format == CSV:
		return t.ruleOutOthers(h)
	}
	return nil
}

// Lasso writes an edge list under any extension that it does not write a format for, and
// reads it back. How much evidence that takes depends on the extension's own format.

// overrulesExtension is for the formats that look nothing like an edge list, such as
// JSON. Two numbers at the start are proof enough, and need no warning.
func (h head) overrulesExtension(extension string) bool {
	return foreign.IsUnlikeEdgeList(extension) &&
		(len(h.body) == 0 || matches(h.body[:min(len(h.body), foreign.HeadBytes)], "", `\A\d+[ \t,]\d+\s`))
}

// isMisnamedEdgeList is for the other formats: those that are refused, such as SIF, and
// those for whose extension a release of Lasso writes an edge list. It earns a warning.
func (h head) isMisnamedEdgeList(format Format, refused bool) bool {
	switch {
	case refused:
		return h.isNumberPairs()
	case format == METIS && h.isNumberPairs():
		s, ok := numbered.SampleMETIS(h.body, h.whole)
		return !ok || !s.Fits() || !s.IsSymmetric()
	case format == GraphML:
		return len(h.body) > 0 && !bytes.HasPrefix(bytes.TrimSpace(h.body), []byte("<"))
	}
	return false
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

// detectMETIS tells a METIS file, which has no signature, from an edge list.
func (t *textFile) detectMETIS(h head) error {
	s, ok := numbered.SampleMETIS(h.body, h.whole)
	if !ok {
		return nil
	}
	named, fits := textio.Extension(t.name) == ".graph", s.Fits()
	switch symmetric := s.IsSymmetric(); {
	case s.IsRagged() && (fits || named), symmetric && (named || fits && !s.IsPairs()):
		t.format = METIS
	case symmetric && fits && !bytes.Contains(h.body, []byte("\t")): // Lasso writes its edge lists with tabs.
		return t.report.Errorf(0, "cannot tell whether this is a METIS graph or an edge list; say which with %s or %s", METIS.setting(), diag.AsEdgeList)
	}
	return nil
}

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
		if h.whole || size >= lines.MaxRecord || len(skipLines(h.body, numbered.DIMACS{}.Ignores)) >= signatureBytes && !h.endsInDOTComment() {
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

// matches reports whether the start of text matches a pattern, which requires word.
// Looking for word first saves most files the cost of compiling the pattern.
func matches(text []byte, word, pattern string) bool {
	text = text[:min(len(text), signatureBytes)]
	return bytes.Contains(text, []byte(word)) && regexp.MustCompile(pattern).Match(text)
}

// announced returns the format whose signature the text has, or "".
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
		return GraphML // Its reader refuses other kinds of XML by name.
	}
	return ""
}

// isDIMACS looks for a problem line of a known kind, or one above an edge.
func (h head) isDIMACS() bool {
	problem := skipLines(h.body, numbered.DIMACS{}.Ignores)
	if !matches(problem, "p", `\A[ \t]*p[ \t]+\S+[ \t]+\S`) {
		return false
	}
	_, rest, _ := bytes.Cut(problem, []byte("\n"))
	rest = skipLines(rest, numbered.DIMACS{}.Ignores)
	return matches(problem, "p", `\A[ \t]*p[ \t]+(?:(?i:sp|max|min|asn|edges?|col|tw|td|ds|cep|w?cnf)[ \t]+\d+[ \t]+\d+|aux[ \t]+sp)\s`) ||
		matches(rest, "", `\A[ \t]*[ae][ \t]+\d+[ \t]+\d+\s`) ||
		matches(problem, "p", `\A[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*\n`) && (len(rest) == 0 || matches(rest, "a", `\Aa[ \t]`))
}

// isNumberPairs reports whether the text starts as an edge list of numbers that Lasso wrote.
func (h head) isNumberPairs() bool {
	start := h.text[:min(len(h.text), signatureBytes)]
	return matches(start[:bytes.LastIndexByte(start, '\n')+1], "\t", `\A(?:\d+\t\d+\n)+\z`)
}
