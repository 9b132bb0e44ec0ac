package report

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// maxDrawnName is how many characters of a name the drawing shows.
const maxDrawnName = 20

type sccPage struct {
	Complete bool
	Fields   []Field
	Noun     string
	Cycles   cyclesSection
	Bands    []bandRow
	Drawing  *drawing
	Caption  string
}

type bandRow struct {
	Size                string
	Components, Members bar
}

// A cyclesSection is [Cycles], spelled out.
type cyclesSection struct {
	Cycles
	Caption    string
	Components []cyclicRow
	Violation  string
	Example    []string
}

type cyclicRow struct {
	Component      uint32
	Size           string
	Members, Cycle []string
	Folded         []string // the members that show only on request
	Remark         string
}

func (r SCC) cyclesSection() cyclesSection {
	c := r.Cycles
	s := cyclesSection{Cycles: c, Caption: fmt.Sprintf("%d of %s", len(c.Largest), Count(r.Cyclic))}
	if r.Violated() {
		s.Violation, s.Example = r.violation(), cycleWords(c.Example, len(c.Example), printable)
	}
	for _, component := range c.Largest {
		members := abridged(component.Members, component.Size, printable)
		shown := min(len(members), maxPrintedMembers)
		row := cyclicRow{
			Component: component.Component, Size: Count(component.Size),
			Members: members[:shown], Folded: members[shown:],
			Cycle: cycleWords(component.Cycle, len(component.Cycle), printable),
		}
		if !component.Shortest {
			row.Remark = unprovenRemark
		}
		s.Components = append(s.Components, row)
	}
	return s
}

// WritePage writes the decomposition as a self-contained HTML page.
func (r SCC) WritePage(ctx context.Context, w io.Writer) error {
	page := sccPage{Complete: r.Complete, Fields: r.fields()}
	page.Noun, _ = r.nouns()
	if r.Complete {
		page.Cycles = r.cyclesSection()
	}
	for _, b := range sizeBands(r.Sizes) {
		logShare := percentOf(math.Log1p(float64(b.components)), math.Log1p(float64(r.SCCs)))
		members := fmt.Sprintf("%s (%s)", Count(b.members), Percent(b.members, r.States))
		page.Bands = append(page.Bands, bandRow{
			Size:       b.label(),
			Components: bar{Text: Count(b.components), Length: logShare, Series: 1},
			Members:    bar{Text: members, Length: percentOf(float64(b.members), float64(r.States))},
		})
	}
	if r.Complete && r.Graph != nil && r.Partition.Count() > 1 {
		dag, err := graph.Condense(ctx, r.Graph, r.Partition, explore.Options{})
		if err != nil {
			return err
		}
		d := draw(largestOf(dag, r.Partition), r.describe)
		page.Drawing, page.Caption = &d, fmt.Sprintf("%d of %s", len(d.Discs), Count(r.SCCs))
	}
	return writePage(w, frame{Command: "scc", Title: r.Defines.after(r.Input), Body: page})
}

// describe returns the name beside a drawn component, if its vertices have names,
// and the note that it shows under the pointer.
func (r SCC) describe(n dagNode) (name, note string) {
	note = fmt.Sprintf("size %s (%s)", Count(n.size), Percent(int64(n.size), r.States))
	if r.VertexName != nil {
		name = printable(r.VertexName(n.lowest))
		note += ", contains " + name
		if runes := []rune(name); len(runes) > maxDrawnName {
			name = "…" + string(runes[len(runes)-maxDrawnName+1:]) // Paths differ most at their ends.
		}
		if n.size > 1 {
			name += " +" + Short(float64(n.size-1))
		}
	} else if r.Model && n.lowest == 0 {
		note += ", contains the initial state"
	}
	return name, note
}
