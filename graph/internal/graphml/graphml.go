// Package graphml reads the vertices and edges of a GraphML file as a stream.
// Start at [Read].
package graphml

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/lasso-mc/lasso/graph/internal/foreign"
	"github.com/lasso-mc/lasso/graph/internal/sink"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/limit"
)

const (
	maxDepth = 1000     // of elements
	maxToken = 64 << 20 // yEd embeds whole images
)

// Read passes the graph in r to out, and returns the number of node elements.
// The text must be as package textio gives it.
func Read(report *diag.Reporter, r io.Reader, out sink.Graph) (nodes int, err error) {
	source := &io.LimitedReader{R: r}
	p := parser{report: report, decoder: xml.NewDecoder(source), out: out, open: []element{{}}}
	// The text is UTF-8 by now, whatever it declares.
	p.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		source.N = maxToken
		p.line, p.column = p.decoder.InputPos()
		token, err := p.decoder.Token()
		switch {
		case source.N == 0:
			return 0, p.errorf("this tag or text is longer than %s", limit.Bytes(maxToken))
		case errors.Is(err, io.EOF):
			return p.nodes, nil
		case err != nil:
			return 0, p.explain(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := p.start(token); err != nil {
				return 0, err
			}
		case xml.EndElement:
			p.open = p.open[:len(p.open)-1]
		}
	}
}

type parser struct {
	report       *diag.Reporter
	decoder      *xml.Decoder
	line, column int // of the token
	out          sink.Graph

	open          []element // the document, and then the elements that are not yet closed
	graphs, nodes int
}

type element struct {
	name       string
	ignored    bool // it holds an application's data, whose elements may have any names
	undirected bool // the default of the innermost graph
}

func (p *parser) errorf(format string, args ...any) error {
	err := p.report.Errorf(p.line, format, args...)
	err.Column = p.column
	return err
}

// explain gives the decoder's errors a place, and passes on those of the source.
func (p *parser) explain(err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		message := strings.Replace(syntax.Msg, "unexpected EOF", "the file ends too early; is it truncated?", 1)
		return p.report.Errorf(syntax.Line, "bad XML: %.200s", message)
	}
	if message, ok := strings.CutPrefix(err.Error(), "xml: "); ok {
		return p.errorf("bad XML: %.200s", message)
	}
	return err
}

func (p *parser) start(tag xml.StartElement) (err error) {
	parent := p.open[len(p.open)-1]
	e := parent
	switch e.name = tag.Name.Local; {
	case len(p.open) > maxDepth:
		err = p.errorf("elements are nested more than %d deep", maxDepth)
	case len(p.open) == 1 && e.name != "graphml":
		err = p.report.Errorf(0, "%s", foreign.XML(e.name))
	case e.ignored, e.name == "graphml":
	case e.name == "graph":
		e.undirected, err = p.graph(tag, parent)
	case (e.name == "node" || e.name == "edge") && parent.name != "graph":
		err = p.errorf("<%s> belongs inside <graph>", e.name)
	case e.name == "node":
		p.nodes++
		_, err = p.vertex(tag, "id")
	case e.name == "edge":
		err = p.edge(tag, e.undirected)
	case e.name == "hyperedge":
		err = p.errorf("Lasso does not read hyperedges; export them as plain edges")
	case e.name == "locator":
		err = p.errorf("this part of the graph is in another file; export the graph as one")
	default:
		e.ignored = true
	}
	p.open = append(p.open, e)
	return err
}

// graph returns whether the edges of a graph are undirected by default.
func (p *parser) graph(tag xml.StartElement, parent element) (undirected bool, err error) {
	nested := parent.name != "graphml"
	if !nested {
		if p.graphs++; p.graphs > 1 {
			return false, p.errorf("a second graph starts here; give each its own file")
		}
	}
	switch value, given := attribute(tag, "edgedefault"); {
	case value == "directed", value == "undirected":
		return value == "undirected", nil
	case given:
		return false, p.errorf("edgedefault is %.40q, but must be directed or undirected", value)
	case nested:
		return parent.undirected, nil
	}
	p.report.Warnf(p.line, `the graph has no edgedefault, so edges are undirected unless they say otherwise; add edgedefault="directed" if they are not`)
	return true, nil
}

func (p *parser) edge(tag xml.StartElement, undirected bool) error {
	switch value, given := attribute(tag, "directed"); strings.ToLower(value) {
	case "true", "1":
		undirected = false
	case "false", "0":
		undirected = true
	default:
		if given {
			return p.errorf("directed is %.40q, but must be true or false", value)
		}
	}
	from, sourceErr := p.vertex(tag, "source")
	to, targetErr := p.vertex(tag, "target")
	if err := cmp.Or(sourceErr, targetErr); err != nil {
		return err
	}
	return p.out.Edge(from, to, undirected)
}

func (p *parser) vertex(tag xml.StartElement, role string) (uint32, error) {
	name, ok := attribute(tag, role)
	if !ok {
		return 0, p.errorf("this <%s> has no %s", tag.Name.Local, role)
	}
	return p.out.Vertex([]byte(name))
}

func attribute(tag xml.StartElement, name string) (value string, ok bool) {
	for _, a := range tag.Attr {
		if a.Name == (xml.Name{Local: name}) {
			return a.Value, true
		}
	}
	return "", false
}
