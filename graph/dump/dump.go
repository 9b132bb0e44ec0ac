// Package dump turns an implicit graph, such as a model, into an explicit one.
// [Save] writes it to a file, and [Explore] returns it as a [graph.Source].
//
// The search is parallel and breadth first. It keeps the states in memory, as
// any search must, but each thread streams its edges to a scratch file.
package dump

import (
	"cmp"
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/internal/search/bfs"
)

// Options say what to keep, and where.
type Options struct {
	// Labels keeps the labels of an [explore.Labelled] graph.
	Labels bool

	// TempDir is the folder for scratch files; "" means the system's. They take
	// 8 bytes an edge, or 12 with labels.
	TempDir string
}

// Save writes the states that g reaches to the graph file at path, in the
// format of its extension. The file appears complete or not at all.
func Save(ctx context.Context, path string, g explore.Graph, opts explore.Options) error {
	space, err := Explore(ctx, g, Options{Labels: graph.FormatOf(path).HasLabels()}, opts)
	if err != nil {
		return err
	}
	defer space.Close()
	return graph.Save(ctx, path, space, graph.WriteOptions{}, opts)
}

// A Space is an explored state space: a [graph.Labelled] source in which the
// initial state is vertex 0. With one worker, the numbering is the same on every
// run. Close it when done.
type Space struct {
	counts    explore.Counts
	recorders []*recorder
	labels    explore.Labelled // nil if none are kept
}

// Explore finds all states that g reaches, and their edges. If opts.Assign is
// set, it is then called with each state and its vertex.
//
// It fails with an [*explore.LimitError] or an [*explore.PostError]. The
// memory of the states is released before it returns.
func Explore(ctx context.Context, g explore.Graph, o Options, opts explore.Options) (*Space, error) {
	s := &Space{}
	if labelled, ok := g.(explore.Labelled); ok && o.Labels {
		s.labels = labelled
	}
	for range opts.Threads() {
		s.recorders = append(s.recorders, newRecorder(o.TempDir, s.HasLabels(), opts.Assign != nil))
	}
	if err := s.explore(ctx, g, opts); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Space) explore(ctx context.Context, g explore.Graph, opts explore.Options) error {
	search, err := bfs.Run(ctx, g, opts, func(thread int) bfs.BatchVisitor { return bfs.EachState(s.recorders[thread].visit) })
	if search == nil {
		return err
	}
	defer search.Close()
	for _, r := range s.recorders {
		err = cmp.Or(r.err, err)
	}
	if err != nil {
		return err
	}
	s.counts = search.Counts
	errs := make([]error, len(s.recorders))
	parallel.Each(len(errs), len(errs), func(i int) { errs[i] = s.recorders[i].renumber(ctx, search) })
	if err := cmp.Or(errs...); err != nil || opts.Assign == nil {
		return err
	}
	return s.each(func(r *recorder) error { return r.assign(ctx, search, g.Words(), opts.Assign) })
}

func (s *Space) each(do func(*recorder) error) error {
	for _, r := range s.recorders {
		if err := do(r); err != nil {
			return err
		}
	}
	return nil
}

// Counts returns the counts of the search.
func (s *Space) Counts() explore.Counts { return s.counts }

// Order returns the number of states.
func (s *Space) Order() int { return int(s.counts.States) }

// Size returns the number of transitions.
func (s *Space) Size() int64 { return s.counts.Transitions }

// Scan implements [graph.Source].
func (s *Space) Scan(ctx context.Context, visit func([]graph.Edge) error) error {
	if !s.HasLabels() {
		return s.each(func(r *recorder) error { return r.edges.Scan(ctx, visit) })
	}
	var edges []graph.Edge
	return s.ScanLabelled(ctx, func(batch []graph.LabelledEdge) error {
		edges = edges[:0]
		for _, e := range batch {
			edges = append(edges, e.Edge)
		}
		return visit(edges)
	})
}

// HasLabels reports whether labels were asked for and the graph has them.
func (s *Space) HasLabels() bool { return s.labels != nil }

// ScanLabelled implements [graph.Labelled].
func (s *Space) ScanLabelled(ctx context.Context, visit func([]graph.LabelledEdge) error) error {
	return s.each(func(r *recorder) error { return r.labelled.Scan(ctx, visit) })
}

// LabelName implements [graph.Labelled].
func (s *Space) LabelName(label uint32) string { return s.labels.LabelName(label) }

// Close removes the scratch files.
func (s *Space) Close() {
	for _, r := range s.recorders {
		r.close()
	}
}
