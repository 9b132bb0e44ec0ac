// Package incremental keeps the strongly connected components of a graph
// current while batches of edges are inserted and deleted. Make a [Tracker] with
// [New] or [Load], and give it each batch through [Tracker.Apply].
//
// The method [Update] is Inc-SCC, from Liao, Chen, Zhang, Jin, Liu and Zhao, "An
// efficient incremental strongly connected components algorithm for evolving
// directed graphs", Scientia Sinica Informationis 49, 2019. Only components that
// lose an edge of their own are searched again, and insertions are resolved on
// the graph of components.
//
// The default method, [Auto], is a variant that is not in the paper. It keeps a
// certificate that the largest component is strongly connected, and repairs that
// instead of searching the component again. It decomposes what is left with
// [offline.Auto] instead of by colouring, and recomputes everything when that is cheaper.
//
// With [Update], even one change costs a sequential pass over the edges. [Auto]
// first tries a small batch locally, in time for the vertices that it searches.
//
// Start reading at [Tracker.Apply]. A batch is sorted (batch.go) and patched into
// the graph (adjacency.go); policy.go chooses between recomputing and Inc-SCC
// (incscc.go); and regroup.go lists the merges and splits. A local update
// (local.go) keeps its edits beside the graph instead (overlay.go).
package incremental
