package program

import "slices"

// seesExits reports whether the time of an exit may matter. It changes _nr_pr and the pid that
// the next run gets, it is a step that a timeout or a lower priority waits for, and it destroys
// the process's variables and channels.
func (p *Program) seesExits() (sees bool) {
	runs := slices.ContainsFunc(p.Stmts, func(s *Stmt) bool { return s.Run != nil })
	visit := func(e *Expr) {
		sees = sees || e.Op >= Processes || runs && (e.Op == Pid || e.Op == NewPid)
	}
	vars := slices.Clone(p.Globals)
	for _, t := range p.Proctypes {
		sees, vars = sees || t.Provided != nil, append(vars, t.Locals...)
		for _, s := range t.Stmts {
			s.Walk(visit)
		}
	}
	// A channel that is only ever an argument goes to younger processes, which exit first.
	var lendsChannels, storesChannels bool
	for _, v := range vars {
		for _, leaf := range v.Leaves {
			field := leaf.Field()
			lendsChannels = lendsChannels || v.Owner != nil && field.Chan != nil && leaf.Escapes
			storesChannels = storesChannels || field.Type.IsChan && leaf.Written
			for _, value := range field.Init {
				value.Walk(visit)
			}
		}
	}
	return sees || p.Priorities || p.Last || lendsChannels && storesChannels
}
