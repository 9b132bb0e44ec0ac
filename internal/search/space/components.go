package space

import (
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// Sizes counts components by size. The zero value is empty.
type Sizes struct {
	SelfLoops int64 // components of one state that has a self-loop

	small [64]int64
	large map[int64]int64
}

// Add counts components of one size.
func (z *Sizes) Add(size, count int64) {
	if size < int64(len(z.small)) {
		z.small[size] += count
		return
	}
	if z.large == nil {
		z.large = map[int64]int64{}
	}
	z.large[size] += count
}

// Summary returns the space's counts together with the components in sizes.
func (s *Space) Summary(sizes *Sizes) explore.Components {
	c := explore.Components{Counts: s.Counts(), Cyclic: sizes.SelfLoops}
	add := func(size, count int64) {
		if count > 0 {
			c.Sizes = append(c.Sizes, explore.SizeCount{Size: size, Count: count})
			c.SCCs, c.Largest = c.SCCs+count, size
		}
		if size > 1 {
			c.Cyclic += count
		}
	}
	for size, count := range sizes.small {
		add(int64(size), count)
	}
	for _, size := range slices.Sorted(maps.Keys(sizes.large)) {
		add(size, sizes.large[size])
	}
	return c
}

// Publish reports a complete partition through c.Representative and the Assign option.
// root gives a fixed state of each state's component.
func (s *Space) Publish(c *explore.Components, root func(ID) ID) {
	if s.numbered != nil {
		c.Representative = make([]uint32, s.numbered.Order())
		for v := range c.Representative {
			c.Representative[v] = root(ID(v)+1) - 1
		}
	}
	if s.opts.Assign == nil {
		return
	}
	if s.numbered != nil {
		state := explore.State{0}
		for v, component := range c.Representative {
			state[0] = uint32(v)
			s.opts.Assign(state, component)
		}
		return
	}
	ranges := s.Ranges()
	session := s.store.NewSession()
	defer session.Leave()
	for _, r := range ranges {
		for id := r.Start; id < r.End; id++ {
			s.opts.Assign(session.Load(id), root(id))
		}
	}
}
