package program

import "slices"

// seesExits reports whether the time of an exit may matter. It changes _nr_pr, and the pid and the
// channels that the next run gets. It is a step that a timeout or a lower priority waits for, and
// it destroys the process's variables and channels.
func (p *Program) seesExits() bool {
	vars, exprs := slices.Clone(p.Globals), []*Expr{}
	collect := func(e *Expr) { exprs = append(exprs, e) }
	for _, t := range p.Proctypes {
		if vars = append(vars, t.Locals...); t.Provided != nil {
			return true
		}
	}
	for _, s := range p.Stmts {
		s.Walk(collect)
	}
	var hasLocalChannels, storesChannels bool
	for _, v := range vars {
		for _, leaf := range v.Leaves {
			field := leaf.Field()
			hasLocalChannels = hasLocalChannels || v.Owner != nil && field.Chan != nil
			storesChannels = storesChannels || field.Type.IsChan && (leaf.Written || field.Init != nil)
			for _, value := range field.Init {
				value.Walk(collect)
			}
		}
	}
	// A channel that is only ever an argument goes to younger processes, which exit first.
	return p.Priorities || p.Last || slices.ContainsFunc(exprs, func(e *Expr) bool { return e.Op >= Pid }) ||
		hasLocalChannels && (storesChannels || p.mixesChannelsAndNumbers(exprs))
}

// mixesChannelsAndNumbers reports whether a channel is used as a number, if only to compare it,
// or a number as a channel. Exprs has every expression of the program.
func (p *Program) mixesChannelsAndNumbers(exprs []*Expr) bool {
	asChannel := map[*Expr]bool{}
	for _, e := range exprs {
		switch e.Op {
		case Len, Full:
			asChannel[e.X] = true
		case Poll:
			asChannel[e.Message.Channel] = true
		}
	}
	for _, s := range p.Stmts {
		if s.Message != nil {
			asChannel[s.Message.Channel] = true
		}
		if s.Run != nil {
			for _, store := range s.Run.Stores {
				asChannel[store.Value] = store.Target.Leaf.Field().Type.IsChan
			}
		}
	}
	return slices.ContainsFunc(exprs, func(e *Expr) bool {
		return asChannel[e] != (e.Op == Load && e.Ref.Leaf.Field().Type.IsChan)
	})
}
