// Package sink defines what the readers of DOT and GraphML hand their graph to. It
// is apart from package graph, which implements it, since that imports the readers.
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
