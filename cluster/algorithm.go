package cluster

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// A Method is a way to choose pivots and query from them. Each runs Trim before
// every iteration, and hands over to one rank when what is left fits there.
type Method string

// The methods. Package offline describes them.
const (
	DCSC       Method = "dcsc"
	SCCMulti   Method = "sccmulti"
	SCCMultiPA Method = "sccmulti-pa"
)

// ParseMethod returns the method with the given name, in any case. The empty name
// is the default, [SCCMulti].
func ParseMethod(name string) (Method, error) {
	switch method := cmp.Or(Method(strings.ToLower(name)), SCCMulti); method {
	case DCSC, SCCMulti, SCCMultiPA:
		return method, nil
	default:
		return "", fmt.Errorf("no algorithm %q runs over MPI; choose from %s, %s, %s", name, DCSC, SCCMulti, SCCMultiPA)
	}
}

// An Algorithm is an [explore.Algorithm] that runs on all ranks of a world. Given
// to package verify, it also takes over the search for bad states.
//
// Of the options, Memory applies to each rank, and by default is an equal share of
// what its machine has. MaxStates applies to all together, and by default there is
// none. Workers is not used. Assign is called on rank 0 alone.
type Algorithm struct {
	World  *World
	Method Method // SCCMulti if empty

	neverGather bool // skips the sequential finish, so that tests can run the method to the end
}

// Decompose explores g and finds its components. It leaves Representative nil,
// since no rank may hold an array over all vertices.
func (a Algorithm) Decompose(ctx context.Context, g explore.Graph, opts explore.Options) (explore.Components, error) {
	if numbered, ok := g.(explore.Numbered); ok {
		return a.decomposeNumbered(ctx, numbered, opts)
	}
	var (
		e       explorer
		c       explore.Components
		failure error
	)
	e.stopAtError(&failure, nil)
	err := a.World.runWithStats(ctx, opts, func(j *job) {
		defer e.close()
		e.open(j, g, g.Words())
		e.requireSameGraph()
		e.rows = newRows(j)
		assign := j.rank0Wants(opts.Assign != nil)
		if e.timedRun(math.MaxInt64); failure != nil {
			return
		}
		if !assign {
			e.closeStore()
		}
		roots := j.decompose(e.rows, a)
		defer roots.Free()
		j.summarise(e.rows, roots.Data, &c)
		if e.rows.free(); assign {
			j.streamToRank0(stateLayout(j.size), roots.Data, e.load, func(_ uint64, words []uint32) {
				for record := range slices.Chunk(words, 1+e.words) {
					opts.Assign(record[1:], record[0])
				}
			})
		}
	})
	e.counts.Memory = c.Memory
	c.Counts = e.counts
	return c, cmp.Or(err, failure)
}

func (a Algorithm) decomposeNumbered(ctx context.Context, g explore.Numbered, opts explore.Options) (c explore.Components, err error) {
	c.States, c.Workers = int64(g.Order()), a.World.size
	err = a.World.runWithStats(ctx, opts, func(j *job) {
		p, _ := newPart(j, g.Order())
		defer p.free()
		for lo, hi := range p.blocks(j.rank, g.Order()) {
			for v := lo; v < hi; v++ {
				p.addRow(j, g.Successors(uint32(v)))
			}
		}
		a.solve(j, p, &c, nil)
	})
	return c, err
}

// DecomposeFile finds the components of the graph in a file. Of an .lgr file each
// rank reads only its own part. Rank 0 reads any other and distributes the edges;
// it then holds the names of all vertices.
//
// If labels is set on rank 0, it gets what [graph.WriteLabels] would write.
func (a Algorithm) DecomposeFile(ctx context.Context, path string, ro graph.ReadOptions, labels io.Writer, opts explore.Options) (c explore.Components, err error) {
	c.Workers = a.World.size
	err = a.World.runWithStats(ctx, opts, func(j *job) {
		stop := timer(&j.stats.Building)
		var f graphFile
		defer f.close()
		f.open(j, path, ro)
		c.States, c.Transitions = int64(f.order), f.size
		p, vertices := newPart(j, f.order)
		defer p.free()
		if f.readByAll {
			f.readBlocks(j, p)
		} else {
			f.scatter(j, p, vertices)
		}
		stop()
		var write func(int, []uint32)
		if labels != nil {
			write = func(first int, components []uint32) {
				names, err := f.file.NamesRange(first, first+len(components))
				j.must(err)
				j.must(graph.WriteLabels(labels, names, components))
			}
		}
		a.solve(j, p, &c, write)
	})
	return c, err
}

// solve decomposes a numbered graph. write, if set on rank 0, gets the components
// of all vertices there, a range at a time.
func (a Algorithm) solve(j *job, p part, c *explore.Components, write func(first int, components []uint32)) {
	deadlocks := uint64(0)
	for v := range p.order() {
		deadlocks += oneIf(len(p.of(uint32(v))) == 0)
	}
	total := j.exchange(counters{uint64(p.targets.Len), deadlocks})
	c.Transitions, c.Deadlocks = int64(total[0]), int64(total[1])
	roots := j.decompose(p.rows, a)
	defer roots.Free()
	j.summarise(p.rows, roots.Data, c)
	if p.free(); !j.rank0Wants(write != nil || j.opts.Assign != nil) {
		return
	}
	state := make(explore.State, 1)
	j.streamToRank0(p.layout, roots.Data, nil, func(first uint64, components []uint32) {
		if write != nil {
			write(int(first), components)
		}
		for i := 0; j.opts.Assign != nil && i < len(components); i++ {
			state[0] = uint32(first) + uint32(i)
			j.opts.Assign(state, components[i])
		}
	})
}
