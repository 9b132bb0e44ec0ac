// Package graph holds explicit directed graphs and reads and writes their files.
//
// [Load] reads a file of any format into a [Graph] and the [Names] of its
// vertices. A graph that need not fit in memory is a [Source], whose edges can
// be scanned: [Open] gives one for a file, package gen for a synthetic graph and
// package dump for a state space. [Collect] brings a source into memory, and
// [Save] writes it to a file.
//
// Bad input is an [*explore.InputError], with the file and the line or offset. Work
// that is cut short by its context, by [explore.Options.Memory] or by a full disk
// ends with an [*explore.LimitError].
//
// # Adding a format
//
// A format's parser is a package under graph/internal.
//
//  1. Declare its [Format] in format.go.
//  2. Write the parser. If the format has a header and then one numbered edge a line, add
//     a Syntax to internal/numbered, which parses it in parallel. Otherwise pass its
//     names and edges to a sink.Graph, as internal/dot does, through readNamed.
//  3. Call it from the switch in read_text.go.
//  4. If it has a signature, add that to announced in detect.go. Remove it from
//     internal/foreign, which refuses the formats that are not read.
//  5. To write it, add a method to write_text.go and a case to [Write].
//  6. Describe it in docs/formats.md.
package graph
