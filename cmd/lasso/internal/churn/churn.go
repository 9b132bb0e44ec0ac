// Package churn makes seeded batches of edge changes for a graph, for "lasso gen
// changes". Start reading at [Generator.Next].
package churn

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/offline/incremental"
)

// A Generator makes batches, each of which applies after those before it. Any
// edge is as likely to be deleted as any other, and an inserted edge joins two
// vertices that are drawn uniformly.
type Generator struct {
	rng   *rand.Rand
	order int
	edges []graph.Edge
}

// Bytes returns the memory that g and a generator need for batches of a size.
func Bytes(g *graph.Graph, size int) int64 { return 8*int64(g.Order()) + 12*g.Size() + 20*int64(size) }

// New returns a generator that starts from g.
func New(g *graph.Graph, seed uint64) *Generator {
	edges := make([]graph.Edge, 0, g.Size())
	for v := range uint32(g.Order()) {
		for _, w := range g.Successors(v) {
			edges = append(edges, graph.Edge{From: v, To: w})
		}
	}
	return &Generator{rand.New(rand.NewPCG(seed, 0)), g.Order(), edges}
}

// Next returns size changes in random order, of which the given share, from 0 to
// 1, are deletions.
func (g *Generator) Next(ctx context.Context, size int, share float64) ([]incremental.Change, error) {
	deletions := int(math.Round(share * float64(size)))
	if deletions > len(g.edges) {
		return nil, fmt.Errorf("cannot delete %d edges of the %d that are left", deletions, len(g.edges))
	}
	if size > 0 && g.order == 0 {
		return nil, errors.New("the graph has no vertices to join")
	}
	batch := make([]incremental.Change, size)
	for i := range batch {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return nil, limit.Context(ctx)
		}
		if g.rng.IntN(size-i) < deletions {
			deletions--
			victim, last := g.rng.IntN(len(g.edges)), len(g.edges)-1
			batch[i] = incremental.Change{From: g.edges[victim].From, To: g.edges[victim].To, Delete: true}
			g.edges[victim], g.edges = g.edges[last], g.edges[:last]
		} else {
			e := graph.Edge{From: uint32(g.rng.IntN(g.order)), To: uint32(g.rng.IntN(g.order))}
			batch[i] = incremental.Change{From: e.From, To: e.To}
			g.edges = append(g.edges, e)
		}
	}
	return batch, nil
}

// Write writes a batch as a change file.
func Write(w io.Writer, batch []incremental.Change, names *graph.Names) error {
	out := bufio.NewWriter(w)
	var line, name []byte
	for _, c := range batch {
		line = append(line[:0], '+')
		if c.Delete {
			line[0] = '-'
		}
		for _, v := range [...]uint32{c.From, c.To} {
			name = names.Append(name[:0], v)
			if line = append(line, ' '); edgelist.NeedsQuotes(name) {
				line = fmt.Appendf(line, `"%s"`, bytes.ReplaceAll(name, []byte(`"`), []byte(`""`)))
			} else {
				line = append(line, name...)
			}
		}
		line = append(line, '\n')
		out.Write(line)
	}
	return out.Flush()
}
