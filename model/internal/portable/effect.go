package portable

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

// A statement changes the state that is being built, which is followed by the temporaries.
type statement func(s []uint32)

// An effect is the compiled statements of a block.
type effect struct {
	covered *atomic.Int32 // see [ir.Block.Covers]
	stmts   []statement

	// The constants that are stored last. A loop over so few would often be predicted wrongly, so
	// there are always two patches, which may change nothing. Any others are a statement.
	patches [2]patch
}

// A patch stores constants in some fields of a word.
type patch struct{ word, keep, set uint32 }

const keepAll = 1<<32 - 1

func (p *patch) apply(s []uint32) { s[p.word] = s[p.word]&p.keep | p.set }

func (c compiler) effect(b *ir.Block) effect {
	e := effect{patches: [2]patch{{keep: keepAll}, {keep: keepAll}}}
	if b.Covers != 0 {
		e.covered = &c.overflows[b.Covers-1]
	}
	stmts, patches := c.constants(b.Stmts)
	for len(stmts) > 0 {
		if moves, n := c.moves(stmts); n > 0 {
			e.stmts, stmts = append(e.stmts, moveAll(moves)), stmts[n:]
		} else {
			e.stmts, stmts = append(e.stmts, c.at(stmts[0].Value.Site).statement(&stmts[0])), stmts[1:]
		}
	}
	if more := patches[copy(e.patches[:], patches):]; len(more) > 0 {
		e.stmts = append(e.stmts, func(s []uint32) {
			for i := range more {
				more[i].apply(s)
			}
		})
	}
	return e
}

func (e *effect) cover() {
	if e.covered != nil && e.covered.Load() == 0 { // A write each time would slow the other cores.
		e.covered.Store(1)
	}
}

// constants takes out the assignments of constants that can wait until the end, since no later
// statement uses their slot. It returns the others, and one patch for each word.
func (c compiler) constants(stmts []ir.Stmt) (rest []ir.Stmt, patches []patch) {
	used, arrays := map[int]bool{}, map[*ir.Array]bool{}
	use := func(e *ir.Expr) {
		if e.Op == ir.Load || e.Op == ir.Elem && !arrays[e.Array] {
			arrays[e.Array] = true
			for _, slot := range e.Slots() {
				used[slot] = true
			}
		}
	}
	positions := map[int]int{} // in patches, by word
	for _, stmt := range slices.Backward(stmts) {
		if f, code, ok := c.constant(&stmt); ok && !used[int(stmt.Target.Value)] {
			if _, known := positions[f.Word]; !known {
				positions[f.Word], patches = len(patches), append(patches, patch{word: uint32(f.Word), keep: keepAll})
			}
			p := &patches[positions[f.Word]]
			p.keep, p.set = p.keep&^(f.Mask()<<f.Shift), p.set|code<<f.Shift
		} else {
			rest = append(rest, stmt)
		}
		stmt.Target.Walk(use)
		stmt.Value.Walk(use)
	}
	slices.Reverse(rest)
	return rest, patches
}

// constant reports whether a statement stores a constant in one field, and returns that and the code.
func (c compiler) constant(stmt *ir.Stmt) (f layout.Field, code uint32, ok bool) {
	if !stmt.IsAssertion() && stmt.Target.Op == ir.Load && stmt.Value.Op == ir.Const {
		f = c.layout.Fields[stmt.Target.Value]
		code, ok = f.Code(stmt.Value.Value)
	}
	return f, code, ok
}

// A move copies the codes of some fields of one word to another, or within it.
type move struct {
	from, to    uint32
	clear, mask uint32 // the bits that it replaces, and those of them that it copies
	rotation    int
}

// moves compiles the first n statements, which are plain copies. It merges neighbours, so that
// shifting a queue takes about two moves for each word.
func (c compiler) moves(stmts []ir.Stmt) (moves []move, n int) {
	for _, stmt := range stmts {
		if stmt.IsAssertion() || stmt.Target.Op != ir.Load || stmt.Value.Op != ir.Load {
			break
		}
		from, to := c.layout.Fields[stmt.Value.Value], c.layout.Fields[stmt.Target.Value]
		if from.Bias != to.Bias || from.Dictionary != to.Dictionary || from.Width > to.Width {
			break
		}
		m := move{uint32(from.Word), uint32(to.Word), to.Mask() << to.Shift, from.Mask() << to.Shift, to.Shift - from.Shift}
		if n++; n == 1 || !moves[len(moves)-1].absorb(m) {
			moves = append(moves, m)
		}
	}
	return moves, n
}

// absorb makes m also do the next move, if that is alike and uses no bit that m replaces.
func (m *move) absorb(next move) bool {
	uses := next.clear
	if next.from == next.to {
		uses |= bits.RotateLeft32(next.mask, -next.rotation)
	}
	if next.from != m.from || next.to != m.to || next.rotation != m.rotation || uses&m.clear != 0 {
		return false
	}
	m.clear, m.mask = m.clear|next.clear, m.mask|next.mask
	return true
}

func moveAll(moves []move) statement {
	return func(s []uint32) {
		for i := range moves {
			m := &moves[i]
			s[m.to] = s[m.to]&^m.clear | bits.RotateLeft32(s[m.from], m.rotation)&m.mask
		}
	}
}
