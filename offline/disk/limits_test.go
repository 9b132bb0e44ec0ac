package disk_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline/disk"
)

// cliques returns a row of cliques of eight vertices, each with an edge to the
// next. A first scan contracts them, so the second writes a reduced file.
func cliques(count uint32) edgeList {
	l := edgeList{order: int(8 * count)}
	for v := range 8 * count {
		for w := range uint32(8) {
			l.edges = append(l.edges, graph.Edge{From: v, To: v&^7 + w})
		}
		if v%8 == 0 && v > 0 {
			l.edges = append(l.edges, graph.Edge{From: v - 1, To: v})
		}
	}
	return l
}

// cutShort is a source that calls cut in the middle of its second scan.
type cutShort struct {
	edgeList
	scans int
	cut   func() error
}

func (s *cutShort) Scan(_ context.Context, visit func([]graph.Edge) error) error {
	half := len(s.edges) / 2
	if err := visit(s.edges[:half]); err != nil {
		return err
	}
	if s.scans++; s.scans == 2 {
		if err := s.cut(); err != nil {
			return err
		}
	}
	return visit(s.edges[half:])
}

func TestTooLittleMemorySaysWhatIsNeeded(t *testing.T) {
	edges := cliques(100)
	opts := minMemoryOptions(edges.order, t.TempDir())
	need := fmt.Sprint(opts.Memory, " bytes")
	opts.Memory--
	for _, a := range algorithms {
		_, err := a.run(t.Context(), edges, opts)
		if limitOf(err) != explore.OutOfMemory || !strings.Contains(err.Error(), need) {
			t.Errorf("%s: got %v, want a memory limit that names %s", a.name, err, need)
		}
	}
}

func TestFailureLeavesNoResultAndNoFiles(t *testing.T) {
	errRead := errors.New("read failed")
	for _, a := range algorithms {
		for _, interrupt := range []bool{false, true} {
			ctx, cancel := context.WithCancel(t.Context())
			edges := &cutShort{edgeList: cliques(100), cut: func() error { return errRead }}
			if interrupt {
				edges.cut = func() error { cancel(); return nil }
			}
			dir := t.TempDir()
			result, err := a.run(ctx, edges, minMemoryOptions(edges.order, dir))
			cancel()
			if interrupt && limitOf(err) != explore.Interrupted || !interrupt && !errors.Is(err, errRead) {
				t.Errorf("%s, interrupt %v: got error %v", a.name, interrupt, err)
			}
			if result.Scans != 2 || result.Partition.Count() != 0 {
				t.Errorf("%s: %d scans and %d components, want 2 and none", a.name, result.Scans, result.Partition.Count())
			}
			if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
				t.Errorf("%s left %v behind (%v)", a.name, left, err)
			}
		}
	}
}

func TestReducedFilesGoToTempDir(t *testing.T) {
	edges, missing := cliques(10_000), filepath.Join(t.TempDir(), "missing")
	_, err := disk.OnePhaseBatch(t.Context(), edges, minMemoryOptions(edges.order, missing))
	if err == nil || !strings.Contains(err.Error(), missing) {
		t.Errorf("got %v, want an error that names %s", err, missing)
	}
}

func TestBlocksCountReadsAndWrites(t *testing.T) {
	edges := cliques(2000)
	perScan := (8*edges.Size() + disk.BlockSize - 1) / disk.BlockSize
	opts := minMemoryOptions(edges.order, t.TempDir())

	plain, err := disk.TwoPhase(t.Context(), edges, opts)
	if err != nil || plain.Blocks != plain.Scans*perScan {
		t.Errorf("2p: %d blocks in %d scans of %d (%v)", plain.Blocks, plain.Scans, perScan, err)
	}
	// Two scans of the input, then a reduced file of one block: written, and read by any later scan.
	reducing, err := disk.OnePhaseBatch(t.Context(), edges, opts)
	if want := 2*perScan + 1 + (reducing.Scans - 2); err != nil || reducing.Blocks != want {
		t.Errorf("1pb: %d blocks in %d scans, want %d (%v)", reducing.Blocks, reducing.Scans, want, err)
	}
}

func TestContractionStallsOnlyWithoutProgress(t *testing.T) {
	edges := cliques(100)
	result, err := disk.Contraction(t.Context(), edges, minMemoryOptions(edges.order, t.TempDir()))
	if err != nil || result.Partition.Count() != 100 {
		t.Errorf("cliques: %d components (%v), want 100", result.Partition.Count(), err)
	}
	for i, e := range edges.edges {
		edges.edges[i] = graph.Edge{From: min(e.From, e.To), To: max(e.From, e.To)}
	}
	result, err = disk.Contraction(t.Context(), edges, minMemoryOptions(edges.order, t.TempDir()))
	if limitOf(err) != explore.Stalled || result.Scans != 1 {
		t.Errorf("acyclic graph: got %v after %d scans, want a stall after one", err, result.Scans)
	}
}

func TestEdgeOutOfRangeIsAnError(t *testing.T) {
	for _, a := range algorithms {
		_, err := a.run(t.Context(), edgeList{2, []graph.Edge{{From: 0, To: 2}}}, disk.Options{})
		if err == nil || !strings.Contains(err.Error(), "vertex 2") {
			t.Errorf("%s: got %v, want an error that names the vertex", a.name, err)
		}
	}
}
