package program

import "slices"

// findScratch finds the hidden variables that can be left out of the state. Spin leaves out
// all, and its result then depends on the order of its search if one step reads what
// another wrote. Such a variable stays in Lasso's state.
func (c *checker) findScratch() {
	vars := slices.Clone(c.Globals)
	for _, t := range c.Proctypes {
		vars = append(vars, t.Locals...)
	}
	for _, v := range vars {
		for _, leaf := range v.Leaves {
			leaf.Scratch = v.hidden && leaf.Written && !leaf.observed && leaf.Field().Chan == nil &&
				!slices.ContainsFunc(c.Proctypes, leaf.isLiveIn)
		}
	}
}

// isLiveIn reports whether a step of t may read l before it has assigned it.
func (l *Leaf) isLiveIn(t *Proctype) (reads bool) {
	visit := func(e *Expr) { reads = reads || e.Ref != nil && e.Ref.Leaf == l }
	t.Provided.Walk(visit)
	for _, v := range t.Locals {
		for _, value := range v.Init {
			value.Walk(visit)
		}
	}
	seen := map[*Node]bool{}
	work := slices.DeleteFunc(slices.Clone(t.Nodes), func(n *Node) bool { return !n.CanRest })
	for ; len(work) > 0 && !reads; work = work[1:] {
		for _, e := range work[0].Edges {
			e.Walk(visit)
			assigns := false
			for target := range e.Targets {
				assigns = assigns || target.Leaf == l && l.Size == 1
			}
			if e.Continues && !assigns && !seen[e.To] {
				seen[e.To], work = true, append(work, e.To)
			}
		}
	}
	return reads
}
