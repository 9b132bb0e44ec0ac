package graph

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/graph/internal/lgr"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A Format is a kind of graph file, named by its usual extension.
type Format string

// The formats. All can be read, and all but METIS written.
const (
	EdgeList      Format = "txt" // written with tabs; read with any separator
	CSV           Format = "csv" // an edge list written with commas and a header
	MatrixMarket  Format = "mtx"
	DIMACS        Format = "gr"
	Aldebaran     Format = "aut"
	Binary        Format = "lgr"
	DOT           Format = "dot"
	GraphML       Format = "graphml"
	AdjacencyList Format = "adjlist" // as NetworkX writes it
	METIS         Format = "metis"
)

// Formats returns the formats that can be both read and written.
func Formats() []Format {
	return []Format{Binary, EdgeList, CSV, MatrixMarket, DIMACS, Aldebaran, DOT, GraphML, AdjacencyList}
}

var formatAliases = map[string]Format{
	"edges": EdgeList, "edgelist": EdgeList, "tsv": EdgeList, "dimacs": DIMACS, "gv": DOT,
}

// ParseFormat returns the format with the given name or extension.
func ParseFormat(name string) (Format, error) {
	name = strings.ToLower(strings.TrimPrefix(name, "."))
	if format, ok := formatAliases[name]; ok {
		return format, nil
	}
	var names []string
	for _, format := range append(Formats(), METIS) {
		if string(format) == name {
			return format, nil
		}
		names = append(names, string(format))
	}
	return "", fmt.Errorf("no graph format is called %q; choose from %s", name, strings.Join(names, ", "))
}

// FormatOf returns the format that the extension of path stands for, looking
// past .gz and .zst. An unknown extension means an edge list.
func FormatOf(path string) Format {
	if format, err := ParseFormat(textio.Extension(path)); err == nil {
		return format
	}
	return EdgeList
}

// HasLabels reports whether the format stores a label on each edge.
func (f Format) HasLabels() bool { return f == Aldebaran || f == DOT }

// KeepsNames reports whether vertices have these names still, once they are
// written in the format. Some formats only number them.
func (f Format) KeepsNames(names *Names) bool {
	switch f {
	case MatrixMarket, DIMACS, METIS:
		return names.countFrom(1)
	case Aldebaran:
		return names.countFrom(0)
	default:
		return true
	}
}

// setting returns the option that forces the format, for messages.
func (f Format) setting() diag.Setting { return diag.Format.Set(string(f)) }

func hasBinaryMagic(head []byte) bool { return bytes.HasPrefix(head, []byte(lgr.Magic[:4])) }
