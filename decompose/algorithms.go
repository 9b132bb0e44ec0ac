package decompose

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/offline"
	"github.com/lasso-mc/lasso/offline/disk"
	"github.com/lasso-mc/lasso/renault"
	"github.com/lasso-mc/lasso/tarjan"
	"github.com/lasso-mc/lasso/ufscc"
)

// The algorithms that run when none is named.
const (
	DefaultForModels = "ufscc" // for every implicit graph
	DefaultForGraphs = "auto"  // for stored graphs; it falls back to disk if the graph does not fit
)

// fallbackOnDisk takes over from "auto".
const fallbackOnDisk = "1pb"

// An Algorithm is a name for [Options.Algorithm], and the code behind it.
type Algorithm struct {
	Name     string
	Parallel bool // whether more workers make a difference

	// Exactly one of these is set.
	OnTheFly explore.Algorithm
	InMemory offline.Algorithm
	OnDisk   disk.Algorithm
}

// Algorithms returns all that run on one machine: those on the fly, then those in
// memory, then those on disk.
func Algorithms() []Algorithm {
	return []Algorithm{
		{Name: "ufscc", Parallel: true, OnTheFly: ufscc.Algorithm{}},
		{Name: "tarjan", OnTheFly: tarjan.Algorithm{}},
		{Name: "renault", Parallel: true, OnTheFly: renault.Algorithm{}},
		{Name: "setbased", OnTheFly: tarjan.SetBased{}},
		{Name: "auto", Parallel: true, InMemory: offline.Auto},
		{Name: "kosaraju", InMemory: offline.Kosaraju},
		{Name: "dcsc", Parallel: true, InMemory: offline.DCSC},
		{Name: "hong", Parallel: true, InMemory: offline.Hong},
		{Name: "coloring", Parallel: true, InMemory: offline.Coloring},
		{Name: "multipivot", Parallel: true, InMemory: offline.MultiPivot},
		{Name: "sccmulti", Parallel: true, InMemory: offline.SCCMulti},
		{Name: "sccmulti-pa", Parallel: true, InMemory: offline.SCCMultiPA},
		{Name: "1pb", OnDisk: disk.OnePhaseBatch},
		{Name: "1p", OnDisk: disk.OnePhase},
		{Name: "2p", OnDisk: disk.TwoPhase},
		{Name: "dfs-scc", OnDisk: disk.DFS},
		{Name: "em-scc", OnDisk: disk.Contraction},
	}
}

// Lookup returns the algorithm with the given name, in any case.
func Lookup(name string) (Algorithm, error) {
	var names []string
	for _, a := range Algorithms() {
		if strings.EqualFold(a.Name, name) {
			return a, nil
		}
		names = append(names, a.Name)
	}
	hint := cmp.Or(textio.DidYouMean(name, names), "; choose from "+strings.Join(names, ", "))
	return Algorithm{}, fmt.Errorf("unknown algorithm `%s`%s", name, hint)
}
