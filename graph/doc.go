// Package graph holds explicit directed graphs and reads and writes their files.
//
// [Load] reads a file of any format into a [Graph] and the [Names] of its
// vertices. A graph that need not fit in memory is a [Source], whose edges can
// be scanned: [Open] gives one for a file, package gen for a synthetic graph and
// package dump for a state space. [Collect] brings a source into memory, and
// [Save] writes it to a file.
//
// Bad input is an error that names the file and the line or offset. Work that
// is cut short by its context, by [explore.Options.Memory] or by a full disk
// ends with an [*explore.LimitError].
package graph
