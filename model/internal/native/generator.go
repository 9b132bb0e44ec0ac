//go:build linux && amd64 && !purego

package native

import (
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// The registers that call sets up. Any instruction sequence may overwrite ax,
// cx and dx; the temps hold the operands of an expression.
const (
	source = si // the state being expanded
	target = di // where the next successor goes
	labels = r8 // where its label goes
	result = r9 // the room left for edges, or the mask so far
)

var temps = [...]register{bx, r10, r11, r12, r13, r15}

// The frame of call has words for operands that find no register, and then three for a [body].
const spillSlots = 64

var iterationsLeft, stackDepth, sawFlag = frameWord(spillSlots), frameWord(spillSlots + 1), frameWord(spillSlots + 2)

func frameWord(index int) operand { return at(sp, 8+4*index) } // above the return address

// maxCompared is the most cases that are tried in turn. The time goes to wrong
// branch predictions, and an indirect jump is the hardest to predict.
const maxCompared = 6

type generator struct {
	assembler
	layout    *layout.Layout
	overflows uint64 // the address of the [ir.Overflows]

	fault, full        label
	data               []func() // each emits a table, after the code
	arrays             map[*ir.Array]label
	decoders, encoders map[*layout.Dictionary]label
	unsupported        bool // an expression is too deep, or indexes across dictionaries

	successor successor
}

func newGenerator(l *layout.Layout) *generator {
	g := &generator{layout: l, arrays: map[*ir.Array]label{}}
	g.decoders, g.encoders = map[*layout.Dictionary]label{}, map[*layout.Dictionary]label{}
	g.fault, g.full = g.newLabel(), g.newLabel()
	g.successor = successor{written: map[int]bool{}, changed: map[int]bool{}}
	return g
}

func (g *generator) finish() []byte {
	g.leave(finished)
	g.bind(g.fault)
	g.leave(faulted)
	g.bind(g.full)
	g.leave(outOfRoom)
	for len(g.code)%64 != 0 {
		g.emit(0xCC)
	}
	for _, table := range g.data {
		table()
	}
	return g.link()
}

// table returns the label of data that fill will emit.
func (g *generator) table(fill func()) label {
	l := g.newLabel()
	g.data = append(g.data, func() {
		g.bind(l)
		fill()
	})
	return l
}

func (g *generator) block(block plan.Block) {
	for _, node := range block {
		if node.Action != nil {
			g.action(node.Action)
			continue
		}
		end := g.newLabel()
		switch table, first := node.Table(); {
		case node.Subject.IsCondition() && node.Cases[0].Value >= 0 && node.Cases[len(node.Cases)-1].Value <= 1:
			g.ifElse(node, end)
		case table != nil && len(node.Cases) > maxCompared:
			g.jumpTable(node.Subject, table, first, end)
		default:
			g.compareEach(node, end)
		}
		g.bind(end)
	}
}

func (g *generator) ifElse(node plan.Node, end label) {
	otherwise := g.newLabel()
	g.branch(node.Subject, node.Cases[0].Value == 0, otherwise, 0)
	g.block(node.Cases[0].Body)
	if len(node.Cases) > 1 {
		g.jump(end)
	}
	g.bind(otherwise)
	if len(node.Cases) > 1 {
		g.block(node.Cases[1].Body)
	}
}

func (g *generator) compareEach(node plan.Node, end label) {
	g.value(node.Subject, 0)
	for i, c := range node.Cases {
		next := g.newLabel()
		g.immediate(opCmp, direct(temps[0]), c.Value)
		g.jumpIf(notEqual, next)
		g.block(c.Body)
		if i+1 < len(node.Cases) {
			g.jump(end)
		}
		g.bind(next)
	}
}

func (g *generator) jumpTable(subject *ir.Expr, bodies []plan.Block, first int32, end label) {
	r := temps[0]
	if f, ok := g.field(subject); ok && f.Width <= 6 && f.Dictionary == nil && f.Bias <= first && int(first)-int(f.Bias)+len(bodies) <= 1<<f.Width {
		// An entry for every value of the field saves a range check.
		all := make([]plan.Block, 1<<f.Width)
		copy(all[first-f.Bias:], bodies)
		bodies = all
		g.extract(r, source, f)
	} else {
		g.value(subject, 0)
		g.add(r, -first)
		g.immediate(opCmp, direct(r), int32(len(bodies)))
		g.jumpIf(aboveOrEqual, end)
	}
	entries := make([]label, len(bodies))
	g.jumpByTable(r, entries)
	for i, body := range bodies {
		if entries[i] = end; len(body) > 0 {
			entries[i] = g.newLabel()
			g.bind(entries[i])
			g.block(body)
			g.jump(end)
		}
	}
}

// jumpByTable jumps to the entry whose index is in r. The caller may fill in the entries later.
func (g *generator) jumpByTable(r register, entries []label) {
	g.address(g.table(func() {
		start := len(g.code)
		for _, l := range entries {
			g.distance(l, start)
		}
	}))
	g.op64(opWiden, dx, scaled(ax, r, 2))
	g.op64(opAdd, ax, direct(dx))
	g.jumpTo(ax)
}
