// Package offline finds the strongly connected components of a graph that is
// held in memory. For edges that do not fit, see package disk; for a graph that
// changes, package incremental.
//
// [Auto] is the one to use. The others are published algorithms, kept for study
// and comparison: [Kosaraju], and the reachability-based family of [DCSC],
// [Hong], [Coloring], [MultiPivot], [SCCMulti] and [SCCMultiPA]. All of them
// return the same [graph.Partition]. The algorithms of packages ufscc, tarjan and
// renault take a [graph.Graph] too.
//
// Each algorithm has a file of its name. Start reading at auto.go, or for the
// reachability-based family at dcsc.go and then subgraph.go. Throughout, a vertex
// is settled once its component is known.
package offline
