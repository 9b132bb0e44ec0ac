//go:build linux && amd64 && !purego

package native

import (
	"runtime"
	"slices"
	"unsafe"

	"golang.org/x/sys/cpu"
	"golang.org/x/sys/unix"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// The statuses that generated code returns.
const (
	finished = iota
	faulted
	outOfRoom
)

// call runs generated code. A successor function writes at most room edges and
// returns the room that is left; predicates return their mask.
//
//go:noescape
func call(code *byte, source, target, label *uint32, room int) (result uint64, status int)

// callEach runs a successor function on up to n sources, and notes the room that is left after each
// that it finishes. It stops after one that has no edge, or an edge with one of [ir.Flags].
//
//go:noescape
func callEach(code *byte, source, target, label *uint32, room, sourceBytes int, left *uint32, n int) (done, status int)

// Supported reports whether this machine can run generated code.
func Supported() bool { return cpu.X86.HasBMI1 && cpu.X86.HasBMI2 }

// install maps the generator's code until owner is collected, or returns nil.
// The memory is never writable and executable at once.
func install[T any](owner *T, g *generator) *byte {
	code := g.finish()
	if g.unsupported || !Supported() {
		return nil
	}
	memory, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil
	}
	release := func(memory []byte) { _ = unix.Munmap(memory) }
	copy(memory, code)
	if unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC) != nil {
		release(memory)
		return nil
	}
	runtime.AddCleanup(owner, release, memory)
	return &memory[0]
}

// A Post is a successor function in machine code.
type Post struct {
	code      *byte
	words     int
	scratch   int          // words after the last edge that the code may use
	overflows ir.Overflows // The code has its address, so it must live as long.
}

// NewPost compiles a plan, or returns nil if it cannot. The code records in overflows the
// values that do not fit.
func NewPost(block plan.Block, l *layout.Layout, overflows ir.Overflows) *Post {
	g, p := newGenerator(l), &Post{words: l.Words, scratch: l.Scratch, overflows: overflows}
	g.overflows = uint64(uintptr(unsafe.Pointer(unsafe.SliceData(overflows)))) // Go does not move what is on the heap.
	g.block(block)
	if p.code = install(p, g); p.code == nil {
		return nil
	}
	return p
}

// Run appends the edges of s, which has at least the layout's words, to out.
// After a run-time error it returns false and has appended nothing.
func (p *Post) Run(s []uint32, out *explore.Edges) bool {
	for {
		targets, labels, room := p.room(out)
		left, status := call(p.code, unsafe.SliceData(s), targets, labels, room)
		runtime.KeepAlive(p)
		if status != outOfRoom {
			if status == finished {
				p.extend(out, room-int(left))
			}
			return status == finished
		}
		out.Labels = slices.Grow(out.Labels, 2*room+8)
		out.Targets = slices.Grow(out.Targets, (cap(out.Labels)-len(out.Labels))*p.words+p.scratch)
	}
}

// RunEach is Run for states that lie end to end, one for each of ends, where it notes the length
// of out.Labels after each. It returns how many it has done. It stops before a state that has a
// run-time error or needs more room, and after one that has no edge, or one with a flag.
func (p *Post) RunEach(states []uint32, out *explore.Edges, ends []uint32) int {
	_ = states[len(ends)*p.words-1] // Machine code checks no bounds.
	targets, labels, room := p.room(out)
	done, _ := callEach(p.code, unsafe.SliceData(states), targets, labels, room, 4*p.words, unsafe.SliceData(ends), len(ends))
	runtime.KeepAlive(p)
	for i, left := range ends[:done] {
		ends[i] = uint32(len(out.Labels)+room) - left
	}
	if done > 0 {
		p.extend(out, int(ends[done-1])-len(out.Labels))
	}
	return done
}

// room returns where the next edge of out goes, and how many there is room for.
func (p *Post) room(out *explore.Edges) (target, label *uint32, edges int) {
	targets, labels := out.Targets[len(out.Targets):], out.Labels[len(out.Labels):]
	if edges = cap(labels); edges*p.words+p.scratch > cap(targets) {
		edges = int(uint(max(cap(targets)-p.scratch, 0)) / uint(p.words))
	}
	return unsafe.SliceData(targets), unsafe.SliceData(labels), edges
}

func (p *Post) extend(out *explore.Edges, edges int) {
	out.Targets = out.Targets[:len(out.Targets)+edges*p.words]
	out.Labels = out.Labels[:len(out.Labels)+edges]
}

// A Mask evaluates predicates in machine code.
type Mask struct {
	code *byte
}

// NewMask compiles up to 64 conditions, or returns nil if it cannot.
func NewMask(conditions []*ir.Expr, l *layout.Layout) *Mask {
	g, m := newGenerator(l), &Mask{}
	for _, e := range slices.Backward(conditions) {
		g.value(e, 0)
		g.op64(opLea, result, scaled(temps[0], result, 1))
	}
	if m.code = install(m, g); m.code == nil {
		return nil
	}
	return m
}

// Run returns one bit per condition, or false after a run-time error. S has at
// least the layout's words.
func (m *Mask) Run(s []uint32) (uint64, bool) {
	mask, status := call(m.code, unsafe.SliceData(s), nil, nil, 0)
	runtime.KeepAlive(m)
	return mask, status == finished
}
