package disk

import (
	"context"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/spool"
)

// An edgeFile is a reduced graph in a scratch file, written once and then
// scanned. A flagged word sets the source and any other is a target, so edges
// that come sorted take half the room of pairs.
type edgeFile struct {
	words   *spool.Spool[uint32]
	encoded []uint32
	source  uint32 // of the last edge added
	order   int
	size    int64
}

func newEdgeFile(dir string, order int) *edgeFile {
	return &edgeFile{words: spool.New[uint32](dir, 0), source: none, order: order}
}

func (f *edgeFile) add(edges []graph.Edge) error {
	f.encoded = f.encoded[:0]
	for _, e := range edges {
		if e.From != f.source {
			f.source = e.From
			f.encoded = append(f.encoded, flag|e.From)
		}
		f.encoded = append(f.encoded, e.To)
	}
	f.size += int64(len(edges))
	return f.words.Append(f.encoded)
}

func (f *edgeFile) close() { f.words.Close() }

func (f *edgeFile) Order() int { return f.order }

func (f *edgeFile) Size() int64 { return f.size }

func (f *edgeFile) ScanBytes() int64 { return 4 * f.words.Len() }

func (f *edgeFile) Scan(ctx context.Context, visit func([]graph.Edge) error) error {
	var edges []graph.Edge
	var source uint32
	return f.words.Scan(ctx, func(words []uint32) error {
		edges = edges[:0]
		for _, word := range words {
			if word&flag != 0 {
				source = word &^ flag
			} else {
				edges = append(edges, graph.Edge{From: source, To: word})
			}
		}
		return visit(edges)
	})
}
