package product

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

// randomFairness gives each edge of k a label of its own, with random enabled and moving
// processes. These are four of the given number, and only some labels are known in advance.
func (k *kripke) randomFairness(random *rand.Rand, processes int) fairness.Assumptions {
	live := []int{0, processes / 2, processes - 2, processes - 1}
	pick := func() int { return live[random.IntN(len(live))] }
	var enabled, moved [][]int
	for _, labels := range k.labels {
		for i := range labels {
			labels[i] = uint32(len(moved))
			p, q := pick(), pick()
			enabled, moved = append(enabled, []int{p, q}[:1+random.IntN(2)]), append(moved, []int{p, q}[:1+random.IntN(4)/3])
			if random.IntN(4) == 0 { // a receiver, which moves without being enabled
				moved[labels[i]] = []int{p, pick()}
			}
		}
	}
	return fairness.Assumptions{Actors: processes, Labels: random.IntN(len(moved) + 1), Movers: func(label uint32) (_, _ []int) {
		return enabled[label], moved[label]
	}}
}

// An arc is an edge of an explicit product, whose vertices are pairs of states.
type arc struct {
	from, to [2]int
	marks    uint64
	moved    []int
}

func (k *kripke) arcs(from [2]int, a *ltl.Automaton, read Reader, weak fairness.Assumptions) (arcs []arc) {
	letter, _, _ := read(explore.State{uint32(from[0])})
	for _, move := range a.AppendMoves(nil, from[1], letter) {
		for i, target := range k.targets[from[0]] {
			_, moved := weak.Movers(k.labels[from[0]][i])
			arcs = append(arcs, arc{from, [2]int{int(target), move.Target}, move.Marks, moved})
		}
		if len(k.targets[from[0]]) == 0 {
			arcs = append(arcs, arc{from, [2]int{from[0], move.Target}, move.Marks, nil})
		}
	}
	return arcs
}

// hasFairRun asks of each component of the explicit product whether it has all the
// automaton's marks, and no process that is always enabled and never moves.
func (k *kripke) hasFairRun(a *ltl.Automaton, read Reader, weak fairness.Assumptions) bool {
	reach := func(from [2]int) map[[2]int]bool {
		seen := map[[2]int]bool{from: true}
		for queue := [][2]int{from}; len(queue) > 0; queue = queue[1:] {
			for _, e := range k.arcs(queue[0], a, read, weak) {
				if !seen[e.to] {
					seen[e.to], queue = true, append(queue, e.to)
				}
			}
		}
		return seen
	}
	reaches := map[[2]int]map[[2]int]bool{}
	for v := range reach([2]int{}) {
		reaches[v] = reach(v)
	}
	for root, reached := range reaches {
		var inner []arc
		var marks uint64
		for v := range reached {
			for _, e := range k.arcs(v, a, read, weak) {
				if reaches[e.to][root] {
					inner, marks = append(inner, e), marks|e.marks
				}
			}
		}
		if len(inner) > 0 && marks == 1<<a.Marks()-1 && k.fair(inner, weak) {
			return true
		}
	}
	return false
}

func (k *kripke) fair(arcs []arc, weak fairness.Assumptions) bool {
	for process := range weak.Actors {
		enables := func(label uint32) bool {
			enabled, _ := weak.Movers(label)
			return slices.Contains(enabled, process)
		}
		if !slices.ContainsFunc(arcs, func(e arc) bool {
			return slices.Contains(e.moved, process) || !slices.ContainsFunc(k.labels[e.from[0]], enables)
		}) {
			return false
		}
	}
	return true
}

// fairRun runs a search, and confirms that the run that it finds is fair.
func (k *kripke) fairRun(t *testing.T, s *Search, random *rand.Rand) (found bool) {
	got, err := s.Run(t.Context(), algorithms[random.IntN(len(algorithms))], explore.Options{Workers: 1 + random.IntN(2), Memory: 1 << 28})
	if err != nil {
		t.Fatal(err)
	}
	if len(got.Cycle) == 0 {
		return false
	}
	_, cycle, err := got.Graph.Run(got.Emptiness)
	if starved := s.subject.Fairness.Starved(k, cycle); err != nil || len(starved) > 0 {
		t.Fatalf("the cycle %v starves %v on %+v (%v)", cycle, starved, k, err)
	}
	return true
}

func TestFairnessAgreesWithComponents(t *testing.T) {
	random, mattered := rand.New(rand.NewPCG(5, 5)), 0
	for range rounds(1000) {
		k := newKripke(random)
		weak := k.randomFairness(random, []int{4, 62, 63, 64, 65, 130, 2000}[random.IntN(7)])
		f := k.parse(t, []string{"", "G ", "F G ", "G F "}[random.IntN(4)]+ltltest.Formula(random, random.IntN(4), []string{"a", "b"}))
		a, err := ltl.Translate(f)
		if err != nil {
			t.Fatal(err)
		}
		want := k.hasFairRun(a, k.reader(f), weak)
		if want != k.hasFairRun(a, k.reader(f), fairness.Assumptions{Movers: weak.Movers}) {
			mattered++
		}
		subject := Subject{System: k, NewReader: func() Reader { return k.reader(f) }, Fairness: weak}
		finished, err := ForAutomaton(subject, a)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range []*Search{finished, {subject: subject, formula: f}} {
			if k.fairRun(t, s, random) != want {
				t.Fatalf("%s with %d processes, split %v: want %v on %+v", f, weak.Actors, s.graph == nil, want, k)
			}
		}
	}
	if t.Logf("fairness changed %d answers", mattered); mattered < 20 {
		t.Error("the cases hardly test fairness")
	}
}

func TestFairnessWhenTheAutomatonHasEveryMark(t *testing.T) {
	var needs, most []string
	for mark := range ltl.MaxMarks {
		needs, most = append(needs, fmt.Sprintf("Inf(%d)", mark)), append(most, fmt.Sprint(mark))
	}
	text := fmt.Sprintf(`HOA: v1 States: 1 Start: 0 AP: 2 "a" "b" Acceptance: 64 %s --BODY-- State: 0 [0&!1] 0 {%s} [!0&1] 0 {63} [!0&!1] 0 --END--`,
		strings.Join(needs, "&"), strings.Join(most[:63], " "))
	a, err := ltl.ParseHOA("test", text, &kripke{})
	if err != nil || a.Marks() != ltl.MaxMarks {
		t.Fatal(a, err)
	}
	random, tally := rand.New(rand.NewPCG(6, 6)), map[bool]int{}
	for range rounds(1500) {
		k := newKripke(random)
		weak, read := k.randomFairness(random, 4), k.reader(k.parse(t, "a U b"))
		s, err := ForAutomaton(Subject{System: k, NewReader: func() Reader { return read }, Fairness: weak}, a)
		if err != nil {
			t.Fatal(err)
		}
		want := k.hasFairRun(a, read, weak)
		if tally[want]++; k.fairRun(t, s, random) != want {
			t.Fatalf("want %v on %+v", want, k)
		}
	}
	if tally[true] < 10 {
		t.Errorf("the cases are one-sided: %v", tally)
	}
}
