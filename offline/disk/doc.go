// Package disk finds the strongly connected components of graphs whose edges do
// not fit in memory. Its algorithms are semi-external: they hold 24 bytes a
// vertex, and read the edges only in scans from first to last.
//
// [OnePhaseBatch] is the one to use. [OnePhase] and [TwoPhase] are its simpler
// forms, and [DFS] and [Contraction] the earlier methods that it is measured
// against. Algorithm numbers refer to Zhang, Yu, Qin, Chang and Lin, "I/O
// Efficient: Computing SCCs in Massive Graphs", SIGMOD 2013.
//
// # Terms
//
// The first three keep a spanning tree, the paper's BR-Tree. Each of its nodes is
// a set of vertices that is known to be strongly connected, and is named by one
// of them, its leader. An edge between two sets is one of three kinds:
//
//   - A down-edge leads to a greater depth, and needs no work.
//   - A backward edge leads to an ancestor, and so closes a cycle. Contracting
//     that cycle into one set at once is early acceptance.
//   - Any other is an up-edge. A pushdown makes it a down-edge, by moving its
//     target under its source.
//
// When only down-edges are left, the sets are the components. Early rejection
// drops a set from the graph before that, once no cycle can pass through it.
//
// Start reading at onephase.go. All scans go through job.go.
package disk
