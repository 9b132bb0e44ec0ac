// Package sink defines what the readers of nested formats hand their graph to.
package sink

// A Graph receives vertices and edges as a reader meets them. Any error ends
// the read.
type Graph interface {
	// Vertex returns a number for the name, the same each time. It does not keep name.
	Vertex(name []byte) (uint32, error)

	// Edge adds an edge. If it is undirected and no self-loop, it goes each way.
	Edge(from, to uint32, undirected bool) error

	// Charge accounts for memory that the reader takes or, if negative, frees.
	Charge(bytes int64) error
}
