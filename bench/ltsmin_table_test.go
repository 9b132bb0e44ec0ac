package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// store imitates a search that needs the given numbers of roots and leaves, and logs each size tried.
func store(tried *[]tableSize, states, leaves int64) func(tableSize) (sample, error) {
	return func(size tableSize) (sample, error) {
		*tried = append(*tried, size)
		switch {
		case leaves > 1<<(size.log2-size.ratio):
			return sample{}, errLeavesFull
		case states > 1<<size.log2:
			return sample{}, errRootsFull
		}
		return sample{answer: answer{size: states}}, nil
	}
}

func TestFittingTable(t *testing.T) {
	for name, c := range map[string]struct {
		estimate, states, leaves int64
		want                     []tableSize
	}{
		"exactly half full":  {1 << 20, 1 << 20, 0, []tableSize{{21, 2}}},
		"one state more":     {1<<20 + 1, 1<<20 + 1, 0, []tableSize{{22, 2}}},
		"tiny":               {0, 3, 0, []tableSize{{16, 2}}},
		"estimate too high":  {1 << 24, 1 << 20, 0, []tableSize{{25, 2}, {21, 2}}},
		"estimate too low":   {1 << 18, 1 << 20, 0, []tableSize{{19, 2}, {20, 2}, {21, 2}}},
		"many leaves":        {1 << 20, 1 << 20, 1 << 20, []tableSize{{21, 2}, {21, 1}}},
		"leaves beyond that": {1 << 20, 1 << 20, 1 << 22, []tableSize{{21, 2}, {21, 1}, {21, 0}, {22, 0}}},
	} {
		t.Run(name, func(t *testing.T) {
			memo := filepath.Join(t.TempDir(), "size")
			for _, want := range [][]tableSize{c.want, c.want[len(c.want)-1:]} { // the second call remembers
				var tried []tableSize
				got, err := withFittingTable(memo, c.estimate, store(&tried, c.states, c.leaves))
				if err != nil || got.size != c.states || fmt.Sprint(tried) != fmt.Sprint(want) {
					t.Fatalf("tried %v, want %v; %d states, error %v", tried, want, got.size, err)
				}
			}
		})
	}
}

func TestNoTableFits(t *testing.T) {
	var tried []tableSize
	memo := filepath.Join(t.TempDir(), "size")
	if _, err := withFittingTable(memo, 1, store(&tried, 1<<40, 0)); err == nil {
		t.Error("no error")
	}
	if _, err := os.Stat(memo); err == nil {
		t.Error("a size that failed is remembered")
	}
}
