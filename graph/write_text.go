package graph

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/limit"
)

// A textWriter writes the text formats.
type textWriter struct {
	out      io.Writer
	edges    Source
	labelled Labelled // nil if there are no labels
	names    *Names
	text     []byte // not yet written
}

func (t *textWriter) flush() error {
	_, err := t.out.Write(t.text)
	t.text = t.text[:0]
	return err
}

// lines writes a line for each edge, as line appends it.
func (t *textWriter) lines(ctx context.Context, line func([]byte, Edge) []byte) error {
	if err := t.flush(); err != nil {
		return err
	}
	return t.edges.Scan(ctx, func(batch []Edge) error {
		for _, e := range batch {
			t.text = line(t.text, e)
		}
		return t.flush()
	})
}

// vertexLines writes a line for each vertex, as line appends it.
func (t *textWriter) vertexLines(ctx context.Context, line func([]byte, uint32) ([]byte, error)) (err error) {
	for v := uint32(0); int(v) < t.edges.Order() && err == nil; v++ {
		if t.text, err = line(t.text, v); err == nil && v%batchSize == 0 {
			err = cmp.Or(limit.Context(ctx), t.flush())
		}
	}
	return err
}

// labelledLines is [textWriter.lines] for a format with labels. line gets each label as
// spell writes it, or fallback if the graph has none.
func (t *textWriter) labelledLines(ctx context.Context, spell func(string) string, fallback string, line func([]byte, Edge, string) []byte) error {
	const maxCached = 1 << 16
	if t.labelled == nil {
		return t.lines(ctx, func(text []byte, e Edge) []byte { return line(text, e, fallback) })
	}
	if err := t.flush(); err != nil {
		return err
	}
	spelt := map[uint32]string{}
	return t.labelled.ScanLabelled(ctx, func(batch []LabelledEdge) error {
		if len(spelt) > maxCached {
			clear(spelt)
		}
		for _, e := range batch {
			label, ok := spelt[e.Label]
			if !ok {
				label = spell(t.labelled.LabelName(e.Label))
				spelt[e.Label] = label
			}
			t.text = line(t.text, e.Edge, label)
		}
		return t.flush()
	})
}

func appendVertex(text []byte, v uint32) []byte { return strconv.AppendUint(text, uint64(v), 10) }

func (t *textWriter) edgeList(ctx context.Context, separator byte) error {
	if separator == ',' {
		t.text = append(t.text, "source,target\n"...)
	} else if t.names != nil && t.names.texts.Len() > 0 {
		t.text = append(t.text, edgelist.TitleComment...)
	}
	return t.lines(ctx, func(text []byte, e Edge) []byte {
		text = append(t.names.appendField(text, e.From, edgelist.NeedsQuotes), separator)
		return append(t.names.appendField(text, e.To, edgelist.NeedsQuotes), '\n')
	})
}

func (t *textWriter) matrixMarket(ctx context.Context) error {
	t.text = fmt.Appendf(t.text, "%%%%MatrixMarket matrix coordinate pattern general\n%[1]d %[1]d %d\n", t.edges.Order(), t.edges.Size())
	return t.lines(ctx, func(text []byte, e Edge) []byte {
		text = append(appendVertex(text, e.From+1), ' ')
		return append(appendVertex(text, e.To+1), '\n')
	})
}

func (t *textWriter) dimacs(ctx context.Context) error {
	t.text = fmt.Appendf(t.text, "p sp %d %d\n", t.edges.Order(), t.edges.Size())
	return t.lines(ctx, func(text []byte, e Edge) []byte {
		text = append(appendVertex(append(text, "a "...), e.From+1), ' ')
		return append(appendVertex(text, e.To+1), " 1\n"...)
	})
}

func (t *textWriter) aldebaran(ctx context.Context, initial uint32) error {
	oneLine := strings.NewReplacer("\n", " ", "\r", " ")
	t.text = fmt.Appendf(t.text, "des (%d, %d, %d)\n", initial, t.edges.Size(), t.edges.Order())
	return t.labelledLines(ctx, oneLine.Replace, "edge", func(text []byte, e Edge, label string) []byte {
		text = append(appendVertex(append(text, '('), e.From), `, "`...)
		text = append(append(text, label...), `", `...)
		return append(appendVertex(text, e.To), ")\n"...)
	})
}

// dotEscaper keeps a label plain text: Graphviz expands backslash codes and HTML entities.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`, "\r", "")

func dotLabel(label string) string { return ` [label="` + dotEscaper.Replace(label) + `"]` }

func (t *textWriter) dot(ctx context.Context) error {
	t.text = append(t.text, "digraph {\n"...)
	err := t.vertexLines(ctx, func(text []byte, v uint32) ([]byte, error) {
		text = appendVertex(append(text, "  "...), v)
		if name := t.names.Append(nil, v); !bytes.Equal(name, appendVertex(nil, v)) {
			text = append(text, dotLabel(string(name))...)
		}
		return append(text, ";\n"...), nil
	})
	if err != nil {
		return err
	}
	err = t.labelledLines(ctx, dotLabel, "", func(text []byte, e Edge, label string) []byte {
		text = append(appendVertex(append(text, "  "...), e.From), " -> "...)
		return append(append(appendVertex(text, e.To), label...), ";\n"...)
	})
	if err != nil {
		return err
	}
	t.text = append(t.text, "}\n"...)
	return t.flush()
}

var xmlEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;")

func (t *textWriter) appendXMLName(text []byte, v uint32) []byte {
	if !t.names.isText(v) {
		return t.names.Append(text, v)
	}
	return append(text, xmlEscaper.Replace(string(t.names.text(v)))...)
}

func (t *textWriter) graphML(ctx context.Context) error {
	t.text = append(t.text, xml.Header+`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`+"\n"+`  <graph edgedefault="directed">`+"\n"...)
	notXML := func(r rune) bool { return r < ' ' && r != '\t' || r == 0xfffe || r == 0xffff }
	err := t.vertexLines(ctx, func(text []byte, v uint32) ([]byte, error) {
		if t.names.isText(v) && bytes.ContainsFunc(t.names.text(v), notXML) {
			return nil, fmt.Errorf("GraphML cannot hold the control character in the name %.60q; .lgr and edge lists can", t.names.text(v))
		}
		return append(t.appendXMLName(append(text, `    <node id="`...), v), "\"/>\n"...), nil
	})
	if err != nil {
		return err
	}
	err = t.lines(ctx, func(text []byte, e Edge) []byte {
		text = t.appendXMLName(append(text, `    <edge source="`...), e.From)
		return append(t.appendXMLName(append(text, `" target="`...), e.To), "\"/>\n"...)
	})
	if err != nil {
		return err
	}
	t.text = append(t.text, "  </graph>\n</graphml>\n"...)
	return t.flush()
}

// adjacencyList gives each vertex a line, and then each edge, so that the edges
// need not be sorted.
func (t *textWriter) adjacencyList(ctx context.Context) error {
	t.text = append(t.text, edgelist.AdjacencyComment...)
	err := t.vertexLines(ctx, func(text []byte, v uint32) ([]byte, error) {
		if t.names.isText(v) && bytes.ContainsFunc(t.names.text(v), func(r rune) bool { return unicode.IsSpace(r) || r == '#' }) {
			return nil, fmt.Errorf("an adjacency list cannot hold the blank or # in the name %.60q; .lgr, GraphML and edge lists can", t.names.text(v))
		}
		return append(t.names.Append(text, v), '\n'), nil
	})
	if err != nil {
		return err
	}
	return t.lines(ctx, func(text []byte, e Edge) []byte {
		text = append(t.names.Append(text, e.From), ' ')
		return append(t.names.Append(text, e.To), '\n')
	})
}
