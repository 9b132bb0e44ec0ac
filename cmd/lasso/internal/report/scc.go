package report

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"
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

	// Components holds the counts; a graph's vertices and edges go in States and
	// Transitions. Expansions is 0 if the algorithm does not count its work.
	explore.Components

	Elapsed   time.Duration // the decomposition alone
	PeakBytes int64         // 0 for the process's peak when the result is shown
	Complete  bool
	Stats     bool    // whether to show the sizes and the work done
	Extra     []Extra // what else the algorithm has to tell
	Cycles    Cycles  // shown only if Complete

	// Graph and Partition, if set, let a page draw the largest components.
	// VertexName may be nil.
	Graph      *graph.Graph
	Partition  graph.Partition
	VertexName func(v uint32) string
}

// An Extra is a figure that only some algorithms have.
type Extra struct {
	Key   string // in JSON; left out there if empty
	Value any    // in JSON
	Field        // in text; left out there if Name is empty
}

// SetSizes fills in SCCs, Largest and Sizes from the size of each component.
func (r *SCC) SetSizes(sizes []uint32) {
	var singles int64 // nearly all components, in many graphs
	counts := map[int64]int64{}
	for _, size := range sizes {
		if size == 1 {
			singles++
		} else {
			counts[int64(size)]++
		}
	}
	if singles > 0 {
		counts[1] = singles
	}
	r.SCCs, r.Largest, r.Sizes = int64(len(sizes)), 0, nil
	for _, size := range slices.Sorted(maps.Keys(counts)) {
		r.Sizes = append(r.Sizes, explore.SizeCount{Size: size, Count: counts[size]})
		r.Largest = size
	}
}

// nouns returns the names of the graph's vertices and edges.
func (r SCC) nouns() (vertices, edges string) {
	if r.Model {
		return "states", "transitions"
	}
	return "vertices", "edges"
}

// figures lists everything that r shows, in order, for both text and JSON.
func (r SCC) figures() []Extra {
	vertices, edges := r.nouns()
	count := func(key, name string, n int64) Extra { return Extra{key, n, Field{name, Count(n)}} }
	all := []Extra{
		{"algorithm", r.Algorithm, Field{"algorithm", r.Algorithm + ", " + Plural(r.Workers, "worker")}},
		{Key: "workers", Value: r.Workers},
		count(vertices, vertices, r.States),
		count(edges, edges, r.Transitions),
	}
	if r.Model {
		all = append(all, count("deadlocks", "deadlocks", r.Deadlocks))
	}
	largest := count("largest", "largest SCC", r.Largest)
	if r.Largest > 1 {
		largest.Field.Value += fmt.Sprintf(" (%s of the %s)", Percent(r.Largest, r.States), vertices)
	}
	if r.Largest == 0 && !r.Complete {
		largest.Field.Value = "unknown"
	}
	peak := cmp.Or(r.PeakBytes, PeakMemory())
	all = append(all, count("sccs", "SCCs", r.SCCs), largest)
	if r.Complete {
		all = append(all, Extra{Field: Field{"cyclic SCCs", Count(r.Cyclic)}})
	}
	all = append(all,
		Extra{"seconds", r.Elapsed.Seconds(), Field{"time", Duration(r.Elapsed)}},
		Extra{"peak_bytes", peak, Field{"peak memory", Bytes(peak)}},
	)
	if len(r.Defines) > 0 {
		all = append(all, Extra{Key: "defines", Value: r.Defines})
	}
	all = append(all, r.Extra...)
	if r.Stats {
		all = append(all, r.work()...)
	}
	if r.Complete {
		all = append(all, r.cycleKeys()...)
	}
	return append(all, Extra{Key: "complete", Value: r.Complete})
}

// work returns the figures that --stats adds.
func (r SCC) work() []Extra {
	sizes := make([][2]int64, len(r.Sizes))
	for i, s := range r.Sizes {
		sizes[i] = [2]int64{s.Size, s.Count}
	}
	all := []Extra{{Key: "sizes", Value: sizes}}
	if r.Expansions == 0 || r.States == 0 {
		return all
	}
	each := func(key, name string, n int64, total string) Extra {
		return Extra{key, n, Field{name, fmt.Sprintf("%s (%.3g per state)", total, float64(n)/float64(r.States))}}
	}
	again := fmt.Sprintf("%s (%s)", Count(r.Reexplored), Percent(r.Reexplored, r.States))
	return append(all,
		each("search_bytes", "search data", r.Memory, Bytes(r.Memory)),
		each("expansions", "expansions", r.Expansions, Count(r.Expansions)),
		Extra{"reexplored", r.Reexplored, Field{"explored again", again}},
		each("failed_swaps", "failed swaps", r.FailedSwaps, Count(r.FailedSwaps)),
	)
}

// MarshalJSON returns one object with the keys in a fixed order.
func (r SCC) MarshalJSON() ([]byte, error) {
	var members [][]byte
	for _, figure := range r.figures() {
		if figure.Key == "" {
			continue
		}
		value, err := marshalPlainly(figure.Value)
		if err != nil {
			return nil, err
		}
		members = append(members, fmt.Appendf(nil, "%q:%s", figure.Key, value))
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}

func (r SCC) fields() []Field {
	var fields []Field
	for _, figure := range r.figures() {
		if figure.Name != "" {
			fields = append(fields, figure.Field)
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
