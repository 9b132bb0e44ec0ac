package safety

import (
	"math"
	"math/rand/v2"
)

// A learner is an order that picks edges at random by the weights of their labels, and after
// each dive moves the weights towards the choices of dives that took many different labels.
// That is Williams's REINFORCE. It learns to avoid timeouts, lost messages and the like,
// which end nearly every uniformly random run before a protocol gets far.
type learner struct {
	random *rand.Rand
	labels []labelWeight // by label
	met    []uint32      // the labels that were enabled in this dive

	dives          float64
	mean, variance float64 // of the recent scores
}

type labelWeight struct {
	weight     float64
	gradient   float64 // times taken in this dive, less the times expected
	met, taken bool    // in this dive
}

const (
	learningRate = 0.08
	maxWeight    = 400 // and its inverse the least, so that no label is ruled out
	scoreWindow  = 20  // dives
)

func (l *learner) rank(ranks []uint64, labels []uint32) []uint64 {
	for _, label := range labels {
		for int(label) >= len(l.labels) {
			l.labels = append(l.labels, labelWeight{weight: 1})
		}
		// Each edge has the highest rank with a chance in proportion to its weight.
		ranks = append(ranks, math.Float64bits(l.labels[label].weight/l.random.ExpFloat64()))
	}
	return ranks
}

func (l *learner) took(labels []uint32, edge int) {
	total := 0.0
	for _, label := range labels {
		total += l.labels[label].weight
	}
	for _, label := range labels {
		w := &l.labels[label]
		if w.gradient -= w.weight / total; !w.met {
			w.met, l.met = true, append(l.met, label)
		}
	}
	w := &l.labels[labels[edge]]
	w.gradient, w.taken = w.gradient+1, true
}

// learn ends a dive.
func (l *learner) learn() {
	score := 0.0
	for _, label := range l.met {
		if l.labels[label].taken {
			score++
		}
	}
	if l.dives++; l.mean == 0 {
		l.mean = score
	}
	gain, share := score-l.mean, 1/min(l.dives, scoreWindow)
	l.mean, l.variance = l.mean+share*gain, l.variance+share*(gain*gain-l.variance)
	step := learningRate * gain / math.Sqrt(l.variance+1)
	for _, label := range l.met {
		w := &l.labels[label]
		*w = labelWeight{weight: min(max(w.weight*math.Exp(step*w.gradient), 1.0/maxWeight), maxWeight)}
	}
	l.met = l.met[:0]
}
