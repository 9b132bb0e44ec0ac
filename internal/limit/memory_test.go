package limit

import (
	"errors"
	"fmt"
	"math"
	"testing"
)

func TestMemoryBeside(t *testing.T) {
	for _, c := range []struct{ option, held, want int64 }{{0, 30, 0}, {100, 30, 70}, {100, 100, 1}, {100, 130, 1}} {
		if got := MemoryBeside(c.option, c.held); got != c.want {
			t.Errorf("MemoryBeside(%d, %d) = %d, want %d", c.option, c.held, got, c.want)
		}
	}
}

func TestCheckMemory(t *testing.T) {
	for _, c := range []struct {
		option, need int64
		fits         bool
	}{{100, 100, true}, {100, 101, false}, {0, 100, true}, {0, 2 << 20, true}, {0, math.MaxInt64, false}} {
		if err := CheckMemory(c.option, c.need, "it"); (err == nil) != c.fits {
			t.Errorf("CheckMemory(%d, %d) = %v", c.option, c.need, err)
		}
	}
	const want = "memory limit reached: the graph needs 1.5 KiB, and 100 B is allowed"
	if err := CheckMemory(100, 1536, "the graph"); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestIsOutOfMemory(t *testing.T) {
	if err := fmt.Errorf("loading: %w", NewBudget(1).Charge(2)); !IsOutOfMemory(err) {
		t.Errorf("missed %v", err)
	}
	for _, err := range []error{nil, States(1), errors.New("memory limit reached")} {
		if IsOutOfMemory(err) {
			t.Errorf("took %v for the memory limit", err)
		}
	}
}
