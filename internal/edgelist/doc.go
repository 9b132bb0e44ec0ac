// Package edgelist reads tables of edges as people and programs save them: it works
// out the separator, the header and the columns, and splits rows into vertex names.
// Package graph reads edge lists and adjacency lists with it, and package incremental
// change files. docs/formats.md gives the rules as users see them.
//
// An edge list is read in three stages.
//
//  1. [Detect] infers a [Dialect] from the first rows, the sample. Start reading
//     there: detect.go lists its steps in order, with the file of each.
//  2. A [Scanner] on each goroutine splits the rows into edges (scanner.go). It tells
//     comments from data (comments.go) and checks each name (name.go).
//  3. [Dialect.Confirm] checks the guesses against the whole file (confirm.go).
//
// [ReadChanges] and [DetectAdjacency] are shorter versions for their kinds of file.
// All of them cut rows into fields with the splitter of split.go and quotes.go.
//
// A wrong guess would silently change the graph. So where the evidence is weak the
// read warns or fails, and names the option that decides the matter.
package edgelist
