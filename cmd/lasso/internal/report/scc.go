package report

import (
	"bytes"
	"fmt"
	"math/bits"
	"strings"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// SCC is the outcome of one decomposition, of a model or of a graph.
type SCC struct {
	Input     string
	Defines   Defines
	Algorithm string
	Model     bool // whether to speak of states and transitions, or of vertices and edges
	MayEnd    bool // whether a state without edges may be a valid end, and so no deadlock

	// Components holds the counts; a graph's vertices and edges go in States and
	// Transitions. Expansions is 0 if the algorithm does not count its work.
	explore.Components

	Elapsed   time.Duration // the decomposition alone
	PeakBytes int64
	Complete  bool
	Stats     bool     // whether to show the sizes and the work done
	Extra     []Figure // what only some runs have, such as the scans of a disk
	Cycles    Cycles   // shown only if Complete

	// Graph and Partition, if set, let a page draw the largest components.
	// VertexName may be nil.
	Graph      *graph.Graph
	Partition  graph.Partition
	VertexName func(v uint32) string
}

// A Figure is one fact of a result, both as JSON and as text.
type Figure struct {
	key   string // "" if JSON leaves it out
	value any
	field Field // without a Name if text leaves it out
}

// NewFigure returns a figure that is key and value in JSON, and name and text for people.
func NewFigure(key string, value any, name, text string) Figure {
	return Figure{key, value, Field{name, text}}
}

// CountFigure returns a figure that is a count.
func CountFigure(key, name string, n int64) Figure { return NewFigure(key, n, name, Count(n)) }

// TimeFigure returns a figure that JSON gives in seconds.
func TimeFigure(key, name string, d time.Duration) Figure {
	return NewFigure(key, d.Seconds(), name, Duration(d))
}

// nouns returns the names of the graph's vertices and edges.
func (r SCC) nouns() (vertices, edges string) {
	if r.Model {
		return "states", "transitions"
	}
	return "vertices", "edges"
}

// figures lists everything that r shows, in order, for both text and JSON.
func (r SCC) figures() []Figure {
	vertices, edges := r.nouns()
	all := []Figure{
		{"algorithm", r.Algorithm, Field{"algorithm", r.Algorithm + ", " + Plural(r.Workers, "worker")}},
		{key: "workers", value: r.Workers},
		CountFigure(vertices, vertices, r.States),
		CountFigure(edges, edges, r.Transitions),
	}
	if r.Model {
		name := "deadlocks"
		if r.MayEnd {
			name = "final states"
		}
		all = append(all, CountFigure("deadlocks", name, r.Deadlocks))
	}
	largest := CountFigure("largest", "largest SCC", r.Largest)
	if r.Largest > 1 {
		largest.field.Value += fmt.Sprintf(" (%s of the %s)", Percent(r.Largest, r.States), vertices)
	}
	if r.Largest == 0 && !r.Complete {
		largest.field.Value = "unknown"
	}
	all = append(all, CountFigure("sccs", "SCCs", r.SCCs), largest)
	if r.Complete {
		all = append(all, Figure{field: Field{"cyclic SCCs", Count(r.Cyclic)}})
	}
	all = append(all,
		TimeFigure("seconds", "time", r.Elapsed),
		Figure{"peak_bytes", r.PeakBytes, Field{"peak memory", Bytes(r.PeakBytes)}},
	)
	all = append(all, r.Defines.figures()...)
	all = append(all, r.Extra...)
	if r.Stats {
		all = append(all, r.work()...)
	}
	if r.Complete {
		all = append(all, r.cycleKeys()...)
	}
	return append(all, Figure{key: "complete", value: r.Complete})
}

// work returns the figures that --stats adds.
func (r SCC) work() []Figure {
	sizes := make([][2]int64, len(r.Sizes))
	for i, s := range r.Sizes {
		sizes[i] = [2]int64{s.Size, s.Count}
	}
	all := []Figure{{key: "sizes", value: sizes}}
	if r.Expansions == 0 || r.States == 0 {
		return all
	}
	each := func(key, name string, n int64, total string) Figure {
		return Figure{key, n, Field{name, fmt.Sprintf("%s (%.3g per state)", total, float64(n)/float64(r.States))}}
	}
	again := fmt.Sprintf("%s (%s)", Count(r.Reexplored), Percent(r.Reexplored, r.States))
	return append(all,
		each("search_bytes", "search data", r.Memory, Bytes(r.Memory)),
		each("expansions", "expansions", r.Expansions, Count(r.Expansions)),
		Figure{"reexplored", r.Reexplored, Field{"explored again", again}},
		each("failed_swaps", "failed swaps", r.FailedSwaps, Count(r.FailedSwaps)),
	)
}

// MarshalJSON returns one object with the keys in a fixed order.
func (r SCC) MarshalJSON() ([]byte, error) {
	var members [][]byte
	for _, figure := range r.figures() {
		if figure.key == "" {
			continue
		}
		value, err := marshalPlainly(figure.value)
		if err != nil {
			return nil, err
		}
		members = append(members, fmt.Appendf(nil, "%q:%s", figure.key, value))
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}

func (r SCC) fields() []Field {
	var fields []Field
	for _, figure := range r.figures() {
		if figure.field.Name != "" {
			fields = append(fields, figure.field)
		}
	}
	return fields
}

// SCC writes a decomposition as text.
func (p *Printer) SCC(r SCC) {
	if !r.Complete {
		if r.States == 0 {
			return // It stopped before it had counted anything.
		}
		p.Printf("%s these are the counts so far\n", p.Paint(Warn, "INCOMPLETE:"))
	}
	p.Fields(r.fields()...)
	if r.Stats && len(r.Sizes) > 0 {
		p.sizeTable(r)
	}
	if r.Complete {
		p.cycles(r)
	}
}

func (p *Printer) sizeTable(r SCC) {
	var rows [][]string
	for _, b := range sizeBands(r.Sizes) {
		bar := strings.Repeat("█", int((b.members*barCells+r.States/2)/max(r.States, 1)))
		rows = append(rows, []string{b.label(), Count(b.components), Count(b.members), Percent(b.members, r.States), p.Paint(Accent, bar)})
	}
	vertices, _ := r.nouns()
	p.Printf("\n")
	p.Table("rrrrl", []string{"size", "SCCs", vertices, "share"}, rows)
}

// A sizeBand sums the components whose sizes lie between two powers of two.
type sizeBand struct {
	smallest, largest   int64
	components, members int64
}

// sizeBands groups sizes, which must be rising.
func sizeBands(sizes []explore.SizeCount) []sizeBand {
	var bands []sizeBand
	for _, s := range sizes {
		if len(bands) == 0 || bits.Len64(uint64(s.Size)) != bits.Len64(uint64(bands[len(bands)-1].smallest)) {
			bands = append(bands, sizeBand{smallest: s.Size})
		}
		b := &bands[len(bands)-1]
		b.largest = s.Size
		b.components += s.Count
		b.members += s.Size * s.Count
	}
	return bands
}

func (b sizeBand) label() string {
	if b.smallest == b.largest {
		return Count(b.smallest)
	}
	return Count(b.smallest) + "–" + Count(b.largest)
}
