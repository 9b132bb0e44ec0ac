package main

import (
	"cmp"
	"context"
	_ "embed" // for scipyScript
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/atomicfile"
)

const scipy = "SciPy"

//go:embed scipy_scc.py
var scipyScript string

func graphsJob() job {
	return job{
		usage:   "graphs GRAPH...",
		summary: "SCCs of graphs with loading left out, beside SciPy and Lasso's own Tarjan",
		timed:   "Time of the decomposition alone, memory of whole processes",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{scipy, tarjan},
		cases: eachGraph(func(s *settings, path string) (program, map[string][]program) {
			lasso := func(name string, args ...string) program {
				return program{name, func(ctx context.Context, _ int64) (sample, error) {
					return measureInside(ctx, s.lassoCommand(s.workers, append(args, path)...)...)
				}}
			}
			return lasso("Lasso", "scc"), map[string][]program{
				scipy:  {s.scipyOnCSR(path)},
				tarjan: {lasso(tarjan, "scc", "--algo", "tarjan")},
			}
		}),
	}
}

func edgeListsJob() job {
	return job{
		usage:   "edgelists FILE...",
		summary: "From a text edge list to its SCCs, beside NumPy's loadtxt and SciPy",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{scipy},
		cases: eachGraph(func(s *settings, path string) (program, map[string][]program) {
			peer := program{scipy, func(ctx context.Context, _ int64) (sample, error) {
				return measure(ctx, "", parseGraphSCC, scipyCommand("text", path)...)
			}}
			return s.lassoProgram("Lasso", s.workers, parseGraphSCC, "scc", path), map[string][]program{scipy: {peer}}
		}),
	}
}

func eachGraph(programs func(s *settings, path string) (program, map[string][]program)) func(*settings, []string) ([]benchCase, error) {
	return func(s *settings, paths []string) (cases []benchCase, _ error) {
		for _, path := range paths {
			lasso, peers := programs(s, path)
			cases = append(cases, benchCase{filepath.Base(path), lasso, peers})
		}
		return cases, nil
	}
}

// graphSCC is what Lasso and the script print.
type graphSCC struct {
	Complete                       bool
	Seconds                        float64
	Peak                           float64 `json:"peak_bytes"`
	Vertices, Edges, SCCs, Largest int64
}

func readGraphSCC(out output) (r graphSCC, err error) {
	if json.Unmarshal([]byte(out.stdout), &r) != nil || out.status != 0 || !r.Complete {
		err = out.failure("no complete decomposition")
	}
	return r, err
}

// answer compares the difference of vertices and components, because SciPy counts each
// unused number in an edge list as one more of both.
func (r graphSCC) answer() answer {
	return answer{size: r.Edges, counts: map[string]int64{"vertices - sccs": r.Vertices - r.SCCs, "largest": r.Largest}}
}

func parseGraphSCC(out output) (answer, error) {
	r, err := readGraphSCC(out)
	return r.answer(), err
}

// measureInside takes the cost that the program itself reports. The peak that the
// system gives for it would include what this process held for convertForSciPy.
func measureInside(ctx context.Context, command ...string) (sample, error) {
	out, err := execute(ctx, "", command...)
	if err != nil {
		return sample{}, err
	}
	r, err := readGraphSCC(out)
	return sample{cost{r.Seconds, cmp.Or(r.Peak/(1<<20), out.megabytes)}, r.answer()}, err
}

func scipyCommand(args ...string) []string {
	return append([]string{cmp.Or(os.Getenv("PYTHON"), "python3"), "-c", scipyScript}, args...)
}

// scipyOnCSR converts the graph on its first run, into a file that the next case replaces.
func (s *settings) scipyOnCSR(path string) program {
	raw, converted := filepath.Join(s.cache, "graph.csr"), false
	return program{scipy, func(ctx context.Context, _ int64) (sample, error) {
		if !converted {
			if err := convertForSciPy(ctx, path, raw); err != nil {
				return sample{}, err
			}
			converted = true
			debug.FreeOSMemory()
		}
		return measureInside(ctx, scipyCommand("csr", raw)...)
	}}
}

// convertForSciPy writes the order, offsets and targets as 32-bit integers. It
// drops parallel edges, on which SciPy's search can loop forever.
func convertForSciPy(ctx context.Context, from, to string) error {
	g, _, err := graph.Load(ctx, from, graph.ReadOptions{}, explore.Options{})
	if err != nil {
		return err
	}
	if g.Size() > math.MaxInt32 {
		return errors.New("too many edges for SciPy")
	}
	head, targets := []uint32{uint32(g.Order()), 0}, g.Targets[:0]
	for v := range uint32(g.Order()) {
		row := g.Successors(v)
		slices.Sort(row)
		targets = append(targets, slices.Compact(row)...)
		head = append(head, uint32(len(targets)))
	}
	return atomicfile.Write(to, func(w io.Writer) error {
		return errors.Join(binary.Write(w, binary.LittleEndian, head), binary.Write(w, binary.LittleEndian, targets))
	})
}
