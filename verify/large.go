package verify

// This file tells what makes a state space large.

import (
	"cmp"
	"context"
	"hash/maphash"
	"slices"
	"strings"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/model"
)

// A Sample tells which parts of a model take the most values on some random runs.
type Sample struct {
	States  int    `json:"states"`
	Largest []Part `json:"largest"` // at least one, and the one with the most values first
}

// A Part is a variable, a buffer or the control state of a process. An array is one variable.
type Part struct {
	Name   string `json:"name"`
	Kind   string `json:"kind"`   // "variable", "buffer" or "process"
	Values int    `json:"values"` // different ones in the sample, so it may take more
}

const (
	maxParts      = 5
	maxSampled    = 4000    // states
	maxSampleSize = 1 << 16 // words
	maxSampleTime = time.Second
)

// newSample samples m after a search of so many states has ended with a limit. It returns nil if
// that is none which a smaller model might have kept, or if the steps are very slow.
func newSample(m *model.Model, cut *explore.LimitError, states int64) *Sample {
	if cut.Limit == explore.StepTooLarge {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), maxSampleTime)
	defer cancel()
	sample, _ := limit.Await(ctx, func() (Sample, error) {
		walk := space.Walk(m, int(min(states, maxSampled, int64(maxSampleSize/m.Words()))))
		return Sample{len(walk) / m.Words(), countValues(m, walk)}, nil
	})
	if len(sample.Largest) == 0 {
		return nil
	}
	slices.SortFunc(sample.Largest, func(a, b Part) int {
		return cmp.Or(b.Values-a.Values, cmp.Compare(a.Name, b.Name), cmp.Compare(a.Kind, b.Kind))
	})
	sample.Largest = sample.Largest[:min(len(sample.Largest), maxParts)]
	return &sample
}

// countValues returns the parts that vary among some states, which lie end to end.
func countValues(m *model.Model, states []uint32) (parts []Part) {
	type element struct {
		before uint64 // the hash of those before it in its array
		text   string
	}
	seen, seed := map[Part]map[uint64]bool{}, maphash.MakeSeed()
	for s := range slices.Chunk(states, m.Words()) {
		hashes := map[Part]uint64{}
		add := func(p Part, text string) { hashes[p] = maphash.Comparable(seed, element{hashes[p], text}) }
		for i, p := range m.Processes() {
			add(Part{Name: p.Name, Kind: "process"}, p.States[m.Control(s, i)])
		}
		for _, v := range m.Values(s) {
			switch index := strings.LastIndexByte(v.Name, '['); {
			case v.Text == model.Absent:
			case v.IsBuffer():
				add(Part{Name: v.Name, Kind: "buffer"}, v.Text)
			case index > 0 && strings.HasSuffix(v.Name, "]"):
				add(Part{Name: v.Name[:index], Kind: "variable"}, v.Text)
			default:
				add(Part{Name: v.Name, Kind: "variable"}, v.Text)
			}
		}
		for p, hash := range hashes {
			if seen[p] == nil {
				seen[p] = map[uint64]bool{}
			}
			seen[p][hash] = true
		}
	}
	for p, values := range seen {
		if p.Values = len(values); p.Values > 1 {
			parts = append(parts, p)
		}
	}
	return parts
}
