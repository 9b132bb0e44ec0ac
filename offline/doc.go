// Package offline finds the strongly connected components of a graph that is
// held in memory.
//
// [Auto] is the one to use. The others are published algorithms, kept for study
// and comparison: [Kosaraju], and the reachability-based family of [DCSC],
// [Hong], [Coloring], [MultiPivot], [SCCMulti] and [SCCMultiPA]. All of them
// return the same [graph.Partition].
//
// The algorithms of packages ufscc, tarjan and renault take a [graph.Graph] too.
package offline
