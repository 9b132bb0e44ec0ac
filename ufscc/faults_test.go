//go:build schedule

package ufscc

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

// TestPlantedFaultsAreFound shows that TestEveryInterleaving can fail: it builds
// it again with one known fault in the source.
func TestPlantedFaultsAreFound(t *testing.T) {
	const publishParent = "\tatomic32.StoreRelease(nodes.At(child.Root, headWord), linkBit|parent.Root)\n"
	faults := []struct{ name, file, correct, faulty, symptom string }{
		{
			"Unite leaves the root locked", "../internal/search/unionfind/unite.go",
			"\t\t\tf.join(a, b, child, parent)\n", "\t\t\tif f.Find(b).Root == parent.Root {\nf.join(a, b, child, parent)\n}\n", "deadlock",
		},
		{
			"workers are merged before the parent is written", "../internal/search/unionfind/unite.go",
			publishParent, "f.mergeBits(child, parent.Root)\n" + publishParent, "",
		},
		{
			"bits are not written again at a new root", "../internal/search/unionfind/claim.go",
			"v = parentIn(head)", "return Set{v, 0}", "",
		},
		{
			"bits are not written again after a wait for the lock", "../internal/search/unionfind/claim.go",
			"v = parentIn(atomic32.LoadUnlocked(p, head))", "return Set{v, head}", "",
		},
		{
			"a state of a larger set is taken for a component", "../internal/search/unionfind/list.go",
			"atomic32.IsZero(f.next(v))", "!atomic32.HasBits(f.head(v), linkBit)", "",
		},
		{
			"SameSet does not look again", "../internal/search/unionfind/forest.go",
			"if !atomic32.HasBits(f.head(b), linkBit) {", "if true {", "",
		},
	}
	for i, fault := range faults {
		t.Run(fault.name, func(t *testing.T) {
			overlay := plant(t, fault.file, fault.correct, fault.faulty)
			if i > 0 && !searchtest.Stress() {
				return // Planting has shown that the source still holds the passage.
			}
			check := exec.CommandContext(t.Context(), "go", "test", "-vet=off", "-failfast", "-tags=schedule",
				"-overlay="+overlay, "-run=TestEveryInterleaving", ".")
			check.Env = append(os.Environ(), "LASSO_STRESS=")
			output, err := check.CombinedOutput()
			if text := string(output); err == nil || strings.Contains(text, "build failed") || !strings.Contains(text, fault.symptom) {
				t.Errorf("the fault went unnoticed:\n%s", text)
			}
			t.Logf("%.400s", output)
		})
	}
}

// plant returns an overlay for the go command in which one passage of a file is replaced.
func plant(t *testing.T, file, correct, faulty string) string {
	t.Helper()
	source, err := os.ReadFile(file)
	if err != nil || strings.Count(string(source), correct) != 1 {
		t.Fatalf("%s must hold %q once (error %v)", file, correct, err)
	}
	dir := t.TempDir()
	changed, overlay := filepath.Join(dir, "changed.go"), filepath.Join(dir, "overlay.json")
	index, err := json.Marshal(map[string]map[string]string{"Replace": {file: changed}})
	if err != nil {
		t.Fatal(err)
	}
	for path, data := range map[string][]byte{changed: []byte(strings.Replace(string(source), correct, faulty, 1)), overlay: index} {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return overlay
}
