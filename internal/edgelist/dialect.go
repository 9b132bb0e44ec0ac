package edgelist

import "github.com/lasso-mc/lasso/internal/diag"

// TitleComment says, above the first edge, that no header follows and that names
// are to be taken literally. Lasso writes it when names are not all numbers.
const TitleComment = "# source\ttarget\n"

// A Dialect says how one file writes its edges.
type Dialect struct {
	splitter  splitter
	columns   [2]int    // of the source and the target
	prefixes  [2]string // put before their names, if each column has vertices of its own
	header    [2]string // their titles, by which a repeated header is skipped; "" if they may be vertices
	direction directionColumn
	names     string // the Names option

	uses         map[string]int // of each name in the sample
	numeric      bool           // the sample's edges are between numbers
	integers     bool           // most are, and some are written as integers
	markedIsData bool           // a row that starts with # or % may be data; see comments.go

	report           *diag.Reporter
	missingFieldHint *diag.Message // ends the error about a short row

	// What [Dialect.Confirm] checks once the whole file is read.
	ifFirstEdgeIsolated     error // the first edge could be a header
	ifHeaderIsEdge          error // the header could be an edge
	declaredCount, countRow edgeCount
	guessed                 guessedRows
	skippedEdges            int
}

// Plain returns the separator if a line that starts with two integers around it
// is an edge between them, so that a caller may read such lines without a [Scanner].
func (d *Dialect) Plain() (separator byte, ok bool) {
	return d.splitter.separator, d.columns == firstTwo && d.prefixes[0] == "" && !d.direction.exists()
}

// Literal reports whether names are to be taken as they are, however odd.
func (d *Dialect) Literal() bool { return d.names == "text" }
