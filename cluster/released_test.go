//go:build mpi

package cluster

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func TestMPIReleasedJSONKeys(t *testing.T) {
	runs := strings.Split(contents(t, "testdata/released.txt"), "\n$ ")[1:]
	if len(runs) == 0 {
		t.Fatal("the fixture is empty")
	}
	writeFiles(t, map[string]string{"graph.txt": "a b\nb a\nb c\n"})
	goTypes := map[string]string{"boolean": "bool", "number": "float64", "string": "string"}
	for _, run := range runs {
		args, keys, _ := strings.Cut(strings.TrimSpace(run), "\n")
		got := spread(t, 2, strings.Fields(args)...)
		var object map[string]any
		if err := json.Unmarshal([]byte(got.stdout), &object); err != nil || got.status != 0 {
			t.Fatalf("%s: %v in %+v", args, err, got)
		}
		for line := range strings.SplitSeq(keys, "\n") {
			if key, kind, _ := strings.Cut(line, " "); fmt.Sprintf("%T", object[key]) != goTypes[kind] {
				t.Errorf("%s: the release had: %s", args, line)
			}
		}
	}
}
