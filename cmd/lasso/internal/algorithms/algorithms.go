// Package algorithms is the one list of the algorithms that users can name.
package algorithms

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/offline"
	"github.com/lasso-mc/lasso/offline/disk"
	"github.com/lasso-mc/lasso/renault"
	"github.com/lasso-mc/lasso/tarjan"
	"github.com/lasso-mc/lasso/ufscc"
)

// The algorithms that run when the user names none.
const (
	DefaultForModels = "ufscc"
	DefaultForGraphs = "auto"
	DefaultOnDisk    = "1pb" // takes over from auto when the graph does not fit
)

// An Algorithm has a name and exactly one way to run.
type Algorithm struct {
	Name     string
	Parallel bool // whether more workers make a difference

	OnTheFly explore.Algorithm // for models and graphs
	InMemory offline.Algorithm // for graphs
	OnDisk   disk.Algorithm    // for graphs whose edges do not fit in memory
}

// All lists the algorithms in the order that help and tables show them.
func All() []Algorithm {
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

// OnTheFly lists the algorithms that explore a model as they decompose it.
func OnTheFly() []Algorithm {
	return slices.DeleteFunc(All(), func(a Algorithm) bool { return a.OnTheFly == nil })
}

// Names returns the name of each algorithm.
func Names(list []Algorithm) []string {
	names := make([]string, len(list))
	for i, a := range list {
		names[i] = a.Name
	}
	return names
}

// Lookup returns the algorithm with the given name, in any case.
func Lookup(name string) (Algorithm, error) { return find(name, All()) }

// LookupOnTheFly is Lookup among the algorithms that can check a property.
func LookupOnTheFly(name string) (Algorithm, error) {
	if a, err := Lookup(name); err == nil && a.OnTheFly == nil {
		return Algorithm{}, fmt.Errorf("%s needs a stored graph; choose from %s", a.Name, strings.Join(Names(OnTheFly()), ", "))
	}
	return find(name, OnTheFly())
}

func find(name string, list []Algorithm) (Algorithm, error) {
	for _, a := range list {
		if strings.EqualFold(a.Name, name) {
			return a, nil
		}
	}
	if hint := textio.DidYouMean(name, Names(list)); hint != "" {
		return Algorithm{}, fmt.Errorf("unknown algorithm `%s`%s", name, hint)
	}
	return Algorithm{}, fmt.Errorf("unknown algorithm `%s`; choose from %s", name, strings.Join(Names(list), ", "))
}
