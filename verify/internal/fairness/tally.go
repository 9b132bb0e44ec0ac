package fairness

import "slices"

// A tally counts where the actors are enabled, and whether they move, on a run that repeats some
// states and edges forever.
type tally struct {
	strong  []bool
	states  int
	actors  []actorTally
	touched []int // the actors whose tally is not zero
}

type actorTally struct {
	enabledIn int // states
	latest    int // of those, counted from 1 among all
	moves     bool
}

func newTally(a Assumptions) *tally {
	t := &tally{strong: make([]bool, a.Actors), actors: make([]actorTally, a.Actors)}
	copy(t.strong, a.Strong)
	return t
}

func (t *tally) reset() {
	for _, actor := range t.touched {
		t.actors[actor] = actorTally{}
	}
	t.states, t.touched = 0, t.touched[:0]
}

func (t *tally) nextState() { t.states++ }

// enable notes actors that are enabled in the current state.
func (t *tally) enable(actors []int) {
	for _, actor := range actors {
		if a := t.touch(actor); a.latest != t.states {
			a.enabledIn, a.latest = a.enabledIn+1, t.states
		}
	}
}

func (t *tally) move(actors []int) {
	for _, actor := range actors {
		t.touch(actor).moves = true
	}
}

func (t *tally) touch(actor int) *actorTally {
	a := &t.actors[actor]
	if a.latest == 0 && !a.moves {
		t.touched = append(t.touched, actor)
	}
	return a
}

func (t *tally) isStarved(actor int) bool {
	a := &t.actors[actor]
	return !a.moves && a.enabledIn > 0 && (t.strong[actor] || a.enabledIn == t.states)
}

// starved returns the actors to which the run is unfair, in order.
func (t *tally) starved() (actors []int) {
	for _, actor := range t.touched {
		if t.isStarved(actor) {
			actors = append(actors, actor)
		}
	}
	slices.Sort(actors)
	return actors
}
