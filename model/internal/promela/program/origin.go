package program

// findOrigins sets [Leaf.Origins] for the channel parameters that only a run sets, and only from
// declarations of channels or from other such parameters.
func (p *Program) findOrigins() {
	arguments := map[*Leaf][]*Expr{}
	for _, s := range p.Stmts {
		if s.Run != nil {
			for _, store := range s.Run.Stores {
				arguments[store.Target.Leaf] = append(arguments[store.Target.Leaf], store.Value)
			}
		}
	}
	for parameter := range arguments {
		if parameter.Field().Type.IsChan {
			parameter.Origins = origins(parameter, arguments)
		}
	}
}

// origins follows the arguments of a parameter back to declarations. It returns nil if one comes from elsewhere.
func origins(parameter *Leaf, arguments map[*Leaf][]*Expr) (declared []*Leaf) {
	seen := map[*Leaf]bool{parameter: true}
	for work := []*Leaf{parameter}; len(work) > 0; work = work[1:] {
		leaf := work[0]
		switch {
		case leaf.Written, leaf.Field().Chan == nil && arguments[leaf] == nil:
			return nil
		case leaf.Field().Chan != nil:
			declared = append(declared, leaf)
		}
		for _, value := range arguments[leaf] {
			if value.Op != Load {
				return nil
			}
			if from := value.Ref.Leaf; !seen[from] {
				seen[from], work = true, append(work, from)
			}
		}
	}
	return declared
}
