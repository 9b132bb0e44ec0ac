package lower

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// tidy returns a body without unreachable blocks, with each chain of blocks joined into one, and
// in reverse postorder. Then only loops jump backward, as the range analysis and the back ends assume.
func tidy(blocks []ir.Block) []ir.Block {
	entries := make([]int, len(blocks))
	for _, i := range reversePostorder(blocks) {
		for _, succ := range blocks[i].Succs {
			entries[succ]++
		}
	}
	for _, i := range reversePostorder(blocks) {
		for b := &blocks[i]; b.Kind == ir.Goto && len(b.Succs) == 1 && entries[b.Succs[0]] == 1; {
			joined := &blocks[b.Succs[0]]
			if b.Covers != 0 && joined.Covers != 0 || joined == b {
				break
			}
			joined.Stmts, joined.Covers = append(b.Stmts, joined.Stmts...), b.Covers+joined.Covers
			*b, *joined = *joined, ir.Block{}
		}
	}
	order := reversePostorder(blocks)
	position := make([]int, len(blocks))
	for to, from := range order {
		position[from] = to
	}
	body := make([]ir.Block, len(order))
	for to, from := range order {
		body[to] = blocks[from]
		for i, succ := range body[to].Succs {
			body[to].Succs[i] = position[succ]
		}
	}
	return body
}

// reversePostorder puts the first successor of a block right after it where it can.
func reversePostorder(blocks []ir.Block) (order []int) {
	seen := make([]bool, len(blocks))
	var visit func(i int)
	visit = func(i int) {
		if !seen[i] {
			seen[i] = true
			for _, succ := range slices.Backward(blocks[i].Succs) {
				visit(succ)
			}
			order = append(order, i)
		}
	}
	visit(0)
	slices.Reverse(order)
	return order
}
