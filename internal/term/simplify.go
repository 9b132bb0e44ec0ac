package term

import "slices"

// This file simplifies terms as it makes them. Every rule is an equivalence,
// and is stated for && and U; negation gives its dual for || and R.

// Or returns the disjunction of args.
func (f *Factory) Or(args ...*Term) *Term { return f.And(negations(args)...).Not }

// Release returns a R b.
func (f *Factory) Release(a, b *Term) *Term { return f.Until(a.Not, b.Not).Not }

// Eventually returns F a.
func (f *Factory) Eventually(a *Term) *Term { return f.Until(f.Top, a) }

// Always returns G a.
func (f *Factory) Always(a *Term) *Term { return f.Release(f.Bot, a) }

// Next returns X a.
func (f *Factory) Next(a *Term) *Term {
	if a.suspendable() && !f.asWritten {
		return a
	}
	return f.Verbatim(Next, a)
}

// And returns the conjunction of args.
func (f *Factory) And(args ...*Term) *Term {
	if f.asWritten {
		return f.Conjoin(args...)
	}
	var kept, pending []*Term
	for _, arg := range args {
		pending = append(pending, arg.Conjuncts()...)
	}
	for len(pending) > 0 && f.Table.Spend(len(kept)) {
		t := pending[0]
		pending = pending[1:]
		if i, both := f.mergeWithAny(kept, t); both != nil {
			kept = slices.Delete(kept, i, i+1)
			pending = append(pending, both.Conjuncts()...)
		} else {
			kept = append(kept, t)
		}
	}
	return f.Conjoin(kept...)
}

// mergeWithAny returns the first of terms that merges with t, and the result.
func (f *Factory) mergeWithAny(terms []*Term, t *Term) (index int, both *Term) {
	for i, other := range terms {
		if both := f.merge(other, t); both != nil {
			return i, both
		}
	}
	return 0, nil
}

// merge returns a term smaller than a && b that equals it, or nil.
func (f *Factory) merge(a, b *Term) *Term {
	switch {
	case f.implies(a, b):
		return a
	case f.implies(b, a):
		return b
	case f.implies(a, b.Not):
		return f.Bot
	case a.Kind != b.Kind:
		return nil
	case a.Kind == Boolean:
		return f.Boolean(f.Table.And(a.Label, b.Label))
	case a.Kind == Next:
		return f.Next(f.And(a.Args[0], b.Args[0]))
	case a.Kind == Release && a.Args[0] == b.Args[0] && a.eventual == b.eventual:
		return f.Release(a.Args[0], f.And(a.Args[1], b.Args[1]))
	case a.Kind == Until && a.Args[1] == b.Args[1]:
		return f.Until(f.And(a.Args[0], b.Args[0]), a.Args[1])
	case a.IsEventually() && b.IsEventually() && a.Args[1].Universal && b.Args[1].Universal:
		return f.Eventually(f.And(a.Args[1], b.Args[1]))
	}
	return nil
}

// Until returns a U b.
func (f *Factory) Until(a, b *Term) *Term {
	switch {
	case f.asWritten:
	case b.eventual || f.implies(a, b) || f.Table.Exhausted():
		return b
	case a == f.Top || f.implies(b.Not, a):
		return f.simplestEventually(b)
	case b.Kind == Until && f.implies(a, b.Args[0]):
		return b
	case b.Kind == Until && f.implies(b.Args[0], a):
		return f.Until(a, b.Args[1])
	case a.Kind == Next && b.Kind == Next:
		return f.Next(f.Until(a.Args[0], b.Args[0]))
	}
	return f.Verbatim(Until, a, b)
}

// simplestEventually returns F b, for b that is not eventual.
func (f *Factory) simplestEventually(b *Term) *Term {
	switch {
	case b.Kind == Next:
		return f.Next(f.Eventually(b.Args[0]))
	case b.Kind == Until:
		return f.Eventually(b.Args[1])
	case b.Kind == And:
		if out, in := Partition(b.Args, (*Term).suspendable); len(out) > 0 {
			return f.And(append(out, f.Eventually(f.And(in...)))...)
		}
	case b.Kind == Or:
		// F(a || X b) keeps its X, but F(a || b U c) is F(a || c).
		if goals := untilGoals(b.Args); !slices.Equal(goals, b.Args) {
			return f.Eventually(f.Or(goals...))
		}
	case b.IsAlways():
		if simpler := f.persistence(b.Args[1]); simpler != nil {
			return simpler
		}
	}
	return f.Verbatim(Until, f.Top, b)
}

// persistence returns a simpler form of F G a, or nil.
func (f *Factory) persistence(a *Term) *Term {
	stays := func(t *Term) *Term { return f.Eventually(f.Always(t)) }
	recurs := func(t *Term) *Term { return f.Always(f.Eventually(t)) }
	switch a.Kind {
	case Until:
		return f.And(stays(f.Or(a.Args...)), recurs(a.Args[1]))
	case Or:
		// From some point on, an eventual or universal term no longer changes.
		if out, in := Partition(a.Args, func(t *Term) bool { return t.eventual || t.Universal }); len(out) > 0 {
			for i, t := range out {
				out[i] = stays(t)
			}
			return f.Or(append(out, stays(f.Or(in...)))...)
		}
	case And:
		if out, in := Partition(a.Args, func(t *Term) bool { return t.Kind == Next }); len(out) > 0 {
			for _, t := range out {
				in = append(in, t.Args[0])
			}
			return stays(f.And(in...))
		}
	default:
	}
	return nil
}

// untilGoals replaces each a U b among terms with b.
func untilGoals(terms []*Term) []*Term {
	goals := slices.Clone(terms)
	for i, t := range goals {
		if t.Kind == Until {
			goals[i] = t.Args[1]
		}
	}
	return goals
}

// Partition returns the terms that pass the test, and the others.
func Partition(terms []*Term, test func(*Term) bool) (yes, no []*Term) {
	for _, t := range terms {
		if test(t) {
			yes = append(yes, t)
		} else {
			no = append(no, t)
		}
	}
	return yes, no
}

// DecideTogether rewrites a conjunction of n conditions like FG a || GF b, as
// strong fairness gives, to F of a conjunction of G a || GF b. The automaton then
// makes all its guesses at one moment, and needs 2^n states instead of 3^n.
func (f *Factory) DecideTogether(t *Term) *Term {
	choices, rest := Partition(t.Conjuncts(), func(c *Term) bool { return c.Kind == Or && c.suspendable() })
	if len(choices) < 2 {
		return t
	}
	for i, choice := range choices {
		options := slices.Clone(choice.Args)
		for j, option := range options {
			if option.IsEventually() && option.Args[1].Universal {
				options[j] = option.Args[1]
			}
		}
		choices[i] = f.Or(options...)
	}
	return f.And(append(rest, f.Verbatim(Until, f.Top, f.And(choices...)))...)
}
