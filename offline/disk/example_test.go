package disk_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline/disk"
)

func ExampleOnePhaseBatch() {
	ctx := context.Background()
	opts := disk.Options{Options: explore.Options{Memory: 64 << 20}}

	// For a path, use graph.Open.
	text := strings.NewReader("1 2\n2 3\n3 1\n3 4\n")
	file, err := graph.Read(ctx, "edges.txt", text, graph.ReadOptions{OnDisk: true}, opts.Options)
	if err != nil {
		log.Fatal(err)
	}
	result, err := disk.OnePhaseBatch(ctx, file, opts)
	file.Close()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Partition.Component, "after", result.Scans, "scan")
	// Output: [0 0 0 1] after 1 scan
}
