package fairness

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
)

// Of three processes, label 0 moves the first, and label 1 the first two.
var weak = Assumptions{Actors: 3, Labels: 2, Movers: func(label uint32) (enabled, moved []int) {
	return []int{0, 1}[:label+1], []int{0, 1}[:label+1]
}}

func TestEdgeHasMarksOfMoversAndOfDisabled(t *testing.T) {
	marks := weak.Marks(1)
	marker := marks.NewMarker()
	for _, c := range []struct {
		labels []uint32
		want   []explore.Marks
	}{{[]uint32{0, 1}, []explore.Marks{0b1010, 0b1110}}, {[]uint32{0}, []explore.Marks{0b1110}}, {[]uint32{Idle}, []explore.Marks{0b1110}}} {
		out := explore.Edges{Labels: c.labels}
		if marker.Apply(&out); !slices.Equal(out.Marks, c.want) {
			t.Errorf("labels %v get %b, want %b", c.labels, out.Marks, c.want)
		}
	}
	if fit, over := weak.Marks(61), weak.Marks(62); fit.CounterWords() != 0 || over.CounterWords() != 1 {
		t.Error("the counter must begin at the 65th mark")
	}
}

// In state n of a labelsUpTo, the labels 0 to n are enabled.
type labelsUpTo struct{ explore.Graph }

func (labelsUpTo) Post(s explore.State, out *explore.Edges) error {
	out.Labels = append(out.Labels, []uint32{0, 1}[:s[0]+1]...)
	return nil
}

func TestStarvedDependsOnTheKindOfFairness(t *testing.T) {
	waits, disabled, moves := explore.Step{From: []uint32{1}}, explore.Step{From: []uint32{0}}, explore.Step{From: []uint32{1}, Edge: 1}
	strong := weak
	strong.Strong = []bool{true, true, true}
	for _, c := range []struct {
		cycle        []explore.Step
		weak, strong []Starvation
	}{
		{[]explore.Step{waits, waits}, []Starvation{{1, -1, 1}}, []Starvation{{1, -1, 1}}},
		{[]explore.Step{disabled, waits, waits}, nil, []Starvation{{1, 2, 1}}},
		{[]explore.Step{waits, disabled, moves}, nil, nil},
	} {
		if got := weak.Starved(labelsUpTo{}, c.cycle); !slices.Equal(got, c.weak) {
			t.Errorf("%v weakly starves %v, want %v", c.cycle, got, c.weak)
		}
		if got := strong.Starved(labelsUpTo{}, c.cycle); !slices.Equal(got, c.strong) {
			t.Errorf("%v strongly starves %v, want %v", c.cycle, got, c.strong)
		}
	}
}
