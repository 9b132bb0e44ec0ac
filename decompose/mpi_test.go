//go:build mpi

package decompose

import (
	"path/filepath"
	"testing"

	"github.com/lasso-mc/lasso/cluster"
)

// This is a job of one rank, unless mpirun starts it. The tests of package cluster run
// the command, and so files and models, on several.
func TestMPIEveryMethodOnEveryInput(t *testing.T) {
	if _, ranks := cluster.Launched(); ranks == 1 { // Open MPI then needs no daemon and no network.
		t.Setenv("OMPI_MCA_ess_singleton_isolated", "1")
		t.Setenv("OMPI_MCA_pml", "ob1")
		t.Setenv("OMPI_MCA_btl", "self")
	}
	world, err := cluster.Join()
	if err != nil {
		t.Fatal(err)
	}
	defer world.Leave(0, nil)
	for _, in := range inputsOf(t, sample()) {
		for _, method := range []cluster.Method{cluster.SCCMulti, cluster.SCCMultiPA, cluster.DCSC} {
			opts := cycleOptions(t, string(method))
			opts.World, opts.Labels = world, filepath.Join(t.TempDir(), "labels")
			if got := checkSample(t, in, opts); got.Algorithm != string(method) || got.Cluster == nil {
				t.Errorf("%s, %s: got %+v", in.name, method, got)
			}
			if world.Rank() == 0 {
				checkLabels(t, in.name, opts.Labels)
			}
		}
	}
	if _, err := Run(t.Context(), Graph(sample()), Options{World: world, Condense: filepath.Join(t.TempDir(), "dag")}); err == nil {
		t.Error("a condensation was not refused")
	}
}
