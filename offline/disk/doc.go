// Package disk finds the strongly connected components of graphs whose edges do
// not fit in memory. Its algorithms hold 24 bytes a vertex and only ever read
// the edges in order.
//
// [OnePhaseBatch] is the one to use. [OnePhase] and [TwoPhase] are its simpler
// forms, and [DFS] and [Contraction] the earlier methods that it is measured
// against. Algorithm numbers refer to Zhang, Yu, Qin, Chang and Lin, "I/O
// Efficient: Computing SCCs in Massive Graphs", SIGMOD 2013.
package disk
