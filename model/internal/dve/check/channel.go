package check

import (
	"fmt"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A channelArray is what a channel's name stands for: one channel or several.
type channelArray struct {
	ir.Array
	isArray bool
	isTyped bool
	types   []*Type // of the items; on an untyped channel, it and each entry are nil until first used
	names   []string
	buffers []*Buffer // nil entries for rendezvous
	lengths *ir.Array // of the buffers; nil for rendezvous
}

func (c *checker) declareChannels(d *syntax.Channels) {
	var types []*Type
	for _, name := range d.Types {
		types = append(types, c.typeNamed(name.Text, name.Pos.Offset))
	}
	for _, ch := range d.List {
		if c.channels[ch.Name.Text] != nil {
			fail(ch.Name.Offset, "channel %s is declared twice", syntax.Quote(ch.Name.Text))
		}
		c.channels[ch.Name.Text] = c.newChannelArray(ch, types)
	}
}

func (c *checker) newChannelArray(d *syntax.Channel, types []*Type) *channelArray {
	a := &channelArray{Array: ir.Array{Name: d.Name.Text, Len: 1}, types: types, isTyped: types != nil}
	sizes, capacity := d.Sizes, 0
	if len(types) > 0 {
		if last := len(sizes) - 1; last >= 0 {
			sizes, capacity = sizes[:last], c.count(c.globals, sizes[last], "the size of a buffer", 0, MaxInstances)
		}
	}
	if len(sizes) > 1 {
		fail(sizes[1].Start, "too many sizes: write `channel c[count]` or `channel {byte} c[count][buffer]`")
	}
	if len(sizes) == 1 {
		n := c.count(c.globals, sizes[0], "the number of channels", 0, MaxInstances)
		a.isArray, a.Len = n > 0, max(n, 1)
	}
	c.grow(d.Name.Offset, a.Len)
	for i := range a.Len {
		name := a.Name
		if a.isArray {
			name = fmt.Sprintf("%s[%d]", name, i)
		}
		a.names = append(a.names, name)
		a.buffers = append(a.buffers, c.newBuffer(name, d.Name.Offset, types, capacity))
	}
	if capacity > 0 {
		a.lengths = &ir.Array{Name: a.Name, Len: a.Len}
		for _, b := range a.buffers {
			a.lengths.Slots = append(a.lengths.Slots, b.Length)
		}
	}
	return a
}

func (c *checker) newBuffer(name string, offset int, types []*Type, capacity int) *Buffer {
	if capacity == 0 {
		return nil
	}
	length := c.allocate(name+".length", offset, scalarType(rangeKind, "", ir.Type{Max: int32(capacity)}), 1, ir.NoProcess)
	b := &Buffer{Name: name, Types: types, Length: length.Slots[0]}
	for _, t := range types {
		for _, scalar := range t.scalars(nil) {
			field := c.allocate(name, offset, scalar, capacity, ir.NoProcess)
			field.IsArray, b.Fields = true, append(b.Fields, &field.Array)
		}
	}
	c.Buffers = append(c.Buffers, b)
	return b
}

// synchronise returns copies of t, one for each channel that its sync may use.
func (c *checker) synchronise(s *scope, t Transition, sync *syntax.Sync) []*Transition {
	a := c.channelNamed(sync.Channel, sync.Index != nil)
	a.mustHave(len(sync.Items), sync.Channel.Offset)
	t.Sends, t.Items = sync.Sends, c.items(s, a, sync)
	index := ir.Number(0)
	if sync.Index != nil {
		index = ir.Checked(&a.Array, c.scalar(s, sync.Index).x)
	}
	var copies []*Transition
	for i := range a.Len {
		if index.Op == ir.Const && int(index.Value) != i {
			continue
		}
		c.grow(t.Span.Start, 1)
		one := t
		one.Selector = ir.Binary(ir.Eq, index, ir.Number(int32(i)))
		one.Channel, one.Buffer = a.names[i], a.buffers[i]
		copies = append(copies, &one)
	}
	return copies
}

// channelNamed finds a channel, and checks that it has an index if it needs one.
func (c *checker) channelNamed(name syntax.Name, indexed bool) *channelArray {
	a := c.channels[name.Text]
	switch {
	case a == nil:
		fail(name.Offset, "no channel `%s`%s", name.Text, didYouMean(name.Text, c.channels))
	case a.isArray && !indexed:
		fail(name.Offset, "`%s` is an array of channels and needs an index; a buffer is declared as `channel {byte} %[1]s[size]`", a.Name)
	case !a.isArray && indexed:
		fail(name.Offset, "`%s` is one channel and takes no index", a.Name)
	}
	return a
}

// mustHave checks the number of items in a message.
func (a *channelArray) mustHave(items, offset int) {
	switch {
	case a.types == nil:
		a.types = make([]*Type, items)
	case len(a.types) == items:
	case a.isTyped:
		fail(offset, "channel `%s` is declared with %s, but here has %d", a.Name, plural(len(a.types), "value"), items)
	default:
		fail(offset, "channel `%s` was used earlier with %s, but here has %d", a.Name, plural(len(a.types), "value"), items)
	}
}

// length lowers a call that is not of a def, and so must be len(channel).
func (c *checker) length(s *scope, call *syntax.Expr) *ir.Expr {
	if !isLen(s, call.X) {
		if name := call.X; name.Kind == syntax.Ident && s.lookup(name.Text) == nil {
			fail(name.Offset, "no def %s%s", syntax.Quote(name.Text), didYouMean(name.Text, s.visible()))
		}
		failNotCallable(call)
	}
	var r reference
	if arguments := call.Arguments(); len(arguments) == 1 {
		r = c.resolve(s, arguments[0])
	}
	if r.name == nil || r.name.Kind != syntax.Ident {
		fail(call.Offset, "`len` takes one channel")
	}
	a, index := c.channelNamed(syntax.Name{Offset: r.name.Offset, Text: r.name.Text}, r.index != nil), ir.Number(0)
	if r.index != nil {
		index = ir.Checked(&a.Array, c.scalar(r.indexScope, r.index).x)
	}
	if a.lengths == nil {
		return ir.Binary(ir.BitAnd, index, ir.Number(0)) // The index is still checked.
	}
	c.readsLengths = true
	return ir.Element(a.lengths, index)
}
