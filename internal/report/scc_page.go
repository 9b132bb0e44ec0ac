package report

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

type sccPage struct {
	Complete bool
	Fields   []Field
	Noun     string
	Bands    []bandRow
	Drawing  *drawing
	Caption  string
}

type bandRow struct {
	Size                string
	Components, Members bar
}

// WritePage writes the decomposition as a self-contained HTML page.
func (r SCC) WritePage(ctx context.Context, w io.Writer) error {
	page := sccPage{Complete: r.Complete, Fields: r.fields()}
	page.Noun, _ = r.nouns()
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
	return writePage(w, frame{Command: "scc", Title: r.Input, Body: page})
}

// describe returns the note that a drawn component shows under the pointer.
func (r SCC) describe(n dagNode) string {
	note := fmt.Sprintf("size %s (%s)", Count(n.size), Percent(int64(n.size), r.States))
	if r.VertexName != nil {
		note += ", contains " + r.VertexName(n.lowest)
	} else if r.Model && n.lowest == 0 {
		note += ", contains the initial state"
	}
	return note
}
