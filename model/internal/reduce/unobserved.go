package reduce

import "github.com/lasso-mc/lasso/model/internal/ir"

// A place is what an assignment may write: a slot of the state, a temporary in one action, or an
// array. An array that is written at a variable index is observed as a whole or not at all.
type place struct {
	slot   int
	action *ir.Action
	array  *ir.Array
}

// A slicer finds the places that something observed depends on, whatever the order of statements.
type slicer struct {
	sys      *ir.System
	inputs   map[place][]input // what the value of a place is made from
	arrays   map[int][]place   // by slot, those that are written at a variable index
	observed map[place]bool
	work     []place
}

type input struct {
	*ir.Expr
	action *ir.Action
}

// dropUnobserved removes the assignments that neither an observation nor the course of any
// action depends on. Their slots keep their initial values.
func (r *Result) dropUnobserved(observations []*ir.Expr) {
	s := &slicer{sys: r.System, inputs: map[place][]input{}, arrays: map[int][]place{}, observed: map[place]bool{}}
	s.read(r.System.Urgency, nil)
	for _, o := range observations {
		s.read(o, nil)
	}
	for _, p := range r.System.Processes {
		s.observe(place{slot: p.Control})
	}
	for _, a := range r.System.Actions {
		s.addAction(a)
	}
	s.solve()

	for slot := range r.dropped {
		r.dropped[slot] = !s.observed[place{slot: slot}]
	}
	for _, a := range r.System.Actions {
		for i := range a.Body {
			b := &a.Body[i]
			var kept []ir.Stmt
			for _, stmt := range b.Stmts {
				if stmt.IsAssertion() || s.observed[s.placeOf(stmt.Target.Expr, a)] {
					kept = append(kept, stmt)
				} else if stmt.Target.Op == ir.Elem || !r.System.IsTemporary(int(stmt.Target.Value)) {
					r.Dropped = true
				}
			}
			b.Stmts = kept
		}
	}
}

func (s *slicer) addAction(a *ir.Action) {
	for _, condition := range a.Guard {
		s.read(condition.Expr, a)
	}
	for _, b := range a.Body {
		s.read(b.Cond.Expr, a)
		for _, stmt := range b.Stmts {
			if stmt.IsAssertion() {
				s.read(stmt.Value.Expr, a)
				continue
			}
			target := s.placeOf(stmt.Target.Expr, a)
			if target.array != nil && s.inputs[target] == nil {
				for _, slot := range target.array.Slots {
					s.arrays[slot] = append(s.arrays[slot], target)
				}
			}
			s.inputs[target] = append(s.inputs[target], input{stmt.Value.Expr, a}, input{stmt.Target.X, a})
			if stmt.Value.Fails() || stmt.Target.Fails() {
				s.observe(target) // The statement must stay for its run-time error.
			}
		}
	}
}

func (s *slicer) solve() {
	for ; len(s.work) > 0; s.work = s.work[1:] {
		p := s.work[0]
		for _, in := range s.inputs[p] {
			s.read(in.Expr, in.action)
		}
		if p.array != nil {
			for _, slot := range p.array.Slots {
				s.observe(place{slot: slot})
			}
			continue
		}
		for _, array := range s.arrays[p.slot] {
			s.observe(array)
		}
	}
}

// placeOf takes a Load or an Elem.
func (s *slicer) placeOf(e *ir.Expr, a *ir.Action) place {
	switch {
	case e.Op == ir.Elem:
		return place{array: e.Array}
	case s.sys.IsTemporary(int(e.Value)):
		return place{slot: int(e.Value), action: a}
	}
	return place{slot: int(e.Value)}
}

// read observes all that e reads.
func (s *slicer) read(e *ir.Expr, a *ir.Action) {
	e.Walk(func(e *ir.Expr) {
		if e.Op == ir.Load || e.Op == ir.Elem {
			s.observe(s.placeOf(e, a))
		}
	})
}

func (s *slicer) observe(p place) {
	if !s.observed[p] {
		s.observed[p], s.work = true, append(s.work, p)
	}
}
