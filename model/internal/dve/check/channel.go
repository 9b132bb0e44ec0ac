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
	types   []ir.Type // empty if untyped
	items   int       // in a message; -1 until an untyped channel is first used
	names   []string
	buffers []*Buffer // nil entries for rendezvous
}

func (c *checker) declareChannels(d *syntax.Channels) {
	var types []ir.Type
	for _, name := range d.Types {
		types = append(types, typeNamed(name))
	}
	for _, ch := range d.List {
		if c.channels[ch.Name.Text] != nil {
			fail(ch.Name.Offset, "channel %s is declared twice", syntax.Quote(ch.Name.Text))
		}
		c.channels[ch.Name.Text] = c.newChannelArray(ch, types)
	}
}

func (c *checker) newChannelArray(d *syntax.Channel, types []ir.Type) *channelArray {
	a := &channelArray{Array: ir.Array{Name: d.Name.Text, Len: 1}, types: types, items: -1}
	sizes, capacity := d.Sizes, 0
	if len(types) > 0 {
		a.items = len(types)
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
	return a
}

func (c *checker) newBuffer(name string, offset int, types []ir.Type, capacity int) *Buffer {
	if capacity == 0 {
		return nil
	}
	length := c.allocate(name+".length", offset, ir.Type{Max: int32(capacity)}, []int32{0}, ir.NoProcess)
	b := &Buffer{Name: name, Length: length.Slots[0]}
	for _, t := range types {
		field := c.allocate(name, offset, t, make([]int32, capacity), ir.NoProcess)
		field.IsArray, b.Fields = true, append(b.Fields, &field.Array)
	}
	c.Buffers = append(c.Buffers, b)
	return b
}

// synchronise returns copies of t, one for each channel that its sync may use.
func (c *checker) synchronise(s *scope, t Transition, sync *syntax.Sync) []*Transition {
	a := c.channelNamed(sync)
	t.Sends = sync.Sends
	for i, item := range sync.Items {
		switch {
		case !t.Sends:
			t.Items = append(t.Items, c.target(s, item))
		case len(a.types) > 0:
			t.Items = append(t.Items, c.storeExpr(Store{Offset: item.Start, Name: a.Name, Type: a.types[i]}, s, item.Root))
		default:
			t.Items = append(t.Items, c.expr(s, item.Root))
		}
	}
	index := ir.Number(0)
	if sync.Index != nil {
		index = ir.Checked(&a.Array, c.expr(s, sync.Index))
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

// channelNamed finds the channel of a sync and checks that it is used as declared.
func (c *checker) channelNamed(sync *syntax.Sync) *channelArray {
	name, offset := "`"+sync.Channel.Text+"`", sync.Channel.Offset
	a := c.channels[sync.Channel.Text]
	switch {
	case a == nil:
		fail(offset, "no channel %s%s", name, didYouMean(sync.Channel.Text, c.channels))
	case a.isArray && sync.Index == nil:
		fail(offset, "%s is an array of channels and needs an index; a buffer is declared as `channel {byte} %s[size]`", name, a.Name)
	case !a.isArray && sync.Index != nil:
		fail(offset, "%s is one channel and takes no index", name)
	case a.items < 0:
		a.items = len(sync.Items)
	case a.items != len(sync.Items) && len(a.types) > 0:
		fail(offset, "channel %s is declared with %s, but here has %d", name, values(a.items), len(sync.Items))
	case a.items != len(sync.Items):
		fail(offset, "channel %s was used earlier with %s, but here has %d", name, values(a.items), len(sync.Items))
	}
	return a
}

func values(n int) string {
	if n == 1 {
		return "1 value"
	}
	return fmt.Sprintf("%d values", n)
}
