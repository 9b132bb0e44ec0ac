package space

import (
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
)

// ErrNoPath reports that a path could not be traced again.
var ErrNoPath = errors.New("a path that the search saw is gone: the graph's Post must always give the same edges")

// Lasso returns a counterexample through a set of states that is strongly
// connected and has every mark on an edge inside it. No thread may be running.
//
// The prefix is a shortest path to the set over the stored states. The cycle
// goes each time to the nearest edge with a mark that it lacks, and then back to its start.
func (s *Space) Lasso(member func(ID) bool) (explore.Emptiness, error) {
	result := explore.Emptiness{Counts: s.Counts()}
	f, err := s.newPathFinder()
	if err != nil {
		return result, err
	}
	defer f.close()

	prefix, err := f.enter(member)
	if err != nil {
		return result, err
	}
	var cycle []explore.Step
	f.missing = s.Acceptance
	for start := f.current; f.missing != 0 || f.current != start; {
		segment, err := f.walk(member, func(to ID, marks explore.Marks) bool {
			return marks&f.missing != 0 || f.missing == 0 && to == start
		})
		if err != nil {
			return result, err
		}
		cycle = append(cycle, segment...)
	}
	result.Prefix, result.Cycle = prefix, cycle
	return result, nil
}

// PathTo returns just the prefix of a [Space.Lasso].
func (s *Space) PathTo(member func(ID) bool) ([]explore.Step, error) {
	f, err := s.newPathFinder()
	if err != nil {
		return nil, err
	}
	defer f.close()
	return f.enter(member)
}

// A pathFinder walks through stored states by breadth-first searches. Its memory is
// outside the budget, so that a violation found just before the limit is still reported.
type pathFinder struct {
	*Thread
	current ID
	missing explore.Marks // that the walk has not passed yet

	parents mem.Array[ID] // 0 for a state that the current search has not seen
	queue   mem.Stack[ID]
}

func (s *Space) newPathFinder() (*pathFinder, error) {
	f := &pathFinder{current: s.Initial}
	ranges := s.Ranges()
	if err := f.parents.Grow(int(ranges[len(ranges)-1].End)); err != nil {
		return nil, err
	}
	f.Thread = s.NewThread(0)
	return f, nil
}

func (f *pathFinder) close() {
	f.Session.Leave()
	f.parents.Free()
	f.queue.Free()
}

// An edgeTest picks out edges by their target and marks.
type edgeTest func(to ID, marks explore.Marks) bool

// enter moves along a shortest path into a set.
func (f *pathFinder) enter(member func(ID) bool) ([]explore.Step, error) {
	if member(f.current) {
		return nil, nil
	}
	return f.walk(func(ID) bool { return true }, func(to ID, _ explore.Marks) bool { return member(to) })
}

// walk moves along a shortest path that stays within a set and ends with a goal edge.
func (f *pathFinder) walk(within func(ID) bool, goal edgeTest) ([]explore.Step, error) {
	ends := func(to ID, marks explore.Marks) bool { return within(to) && goal(to, marks) }
	last, err := f.search(within, ends)
	if err != nil {
		return nil, err
	}
	states := []ID{last}
	for v := last; v != f.current; v = f.parents.Data[v] {
		states = append(states, f.parents.Data[v])
	}
	slices.Reverse(states)
	for f.queue.Len > 0 {
		f.parents.Data[f.queue.Pop()] = 0
	}

	steps := make([]explore.Step, len(states))
	for i := range states {
		wanted := ends
		if i+1 < len(states) {
			wanted = func(to ID, _ explore.Marks) bool { return to == states[i+1] }
		}
		if steps[i], err = f.follow(wanted); err != nil {
			return nil, err
		}
	}
	return steps, nil
}

// search returns the state nearest to the current one that has a goal edge, and leaves the
// way to it in parents.
func (f *pathFinder) search(within func(ID) bool, goal edgeTest) (ID, error) {
	const batch = 16
	f.parents.Data[f.current] = f.current
	if err := f.queue.Append(f.current); err != nil {
		return 0, err
	}
	for head := 0; head < f.queue.Len; {
		if err := f.Interrupted(); err != nil {
			return 0, err
		}
		n := min(batch, f.queue.Len-head)
		if err := f.lookUp(f.queue.Data[head : head+n]...); err != nil {
			return 0, err
		}
		if err := f.queue.Reserve(len(f.targets)); err != nil {
			return 0, err
		}
		for i, from := range f.queue.Data[head : head+n] {
			targets, marks := f.Edges(i)
			for j, to := range targets {
				if to != 0 && goal(to, MarksOf(marks, j)) {
					return from, nil
				}
				if to != 0 && f.parents.Data[to] == 0 && within(to) {
					f.parents.Data[to] = from
					f.queue.Push(to)
				}
			}
		}
		head += n
	}
	return 0, ErrNoPath
}

// follow moves along the first wanted edge that leaves the current state.
func (f *pathFinder) follow(wanted edgeTest) (explore.Step, error) {
	if err := f.lookUp(f.current); err != nil {
		return explore.Step{}, err
	}
	targets, marks := f.Edges(0)
	for i, to := range targets {
		if to != 0 && wanted(to, MarksOf(marks, i)) {
			step := explore.Step{From: slices.Clone(f.Session.Load(f.current)), To: slices.Clone(f.Session.Load(to)), Edge: i}
			f.current, f.missing = to, f.missing&^MarksOf(marks, i)
			return step, nil
		}
	}
	return explore.Step{}, ErrNoPath
}

// lookUp is Expand without storing: a target that the search never saw is 0.
func (f *pathFinder) lookUp(sources ...ID) (err error) {
	// The search may have stored a state without expanding it. If Post fails
	// there, no path goes through it.
	f.generate(sources, false)
	f.targets, err = f.Session.Lookup()
	return err
}
