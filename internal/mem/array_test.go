package mem

import (
	"errors"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
)

func TestGrowKeepsContentsAndAddsZeros(t *testing.T) {
	var a Array[uint32]
	defer a.Free()
	for _, n := range []int{10, 1000, 100_000, 100_001, 1_500_000} {
		old := len(a.Data)
		if err := a.Grow(n); err != nil {
			t.Fatal(err)
		}
		for i, got := range a.Data {
			if i < old && got != uint32(i+1) || i >= old && got != 0 {
				t.Fatalf("after growing from %d to %d, element %d is %d", old, n, i, got)
			}
			a.Data[i] = uint32(i + 1)
		}
	}
}

func TestBudgetRefusesAndIsRepaid(t *testing.T) {
	budget := limit.NewBudget(1000)
	a, err := New[uint64](budget, 100)
	if err != nil {
		t.Fatal(err)
	}
	var refused *explore.LimitError
	if err := a.Grow(126); !errors.As(err, &refused) || refused.Limit != explore.OutOfMemory {
		t.Fatalf("growing past the budget gave %v", err)
	}
	if len(a.Data) != 100 || budget.Used() != 800 {
		t.Errorf("a refusal left %d elements and %d bytes charged", len(a.Data), budget.Used())
	}
	a.Free()
	if budget.Used() != 0 || budget.Peak() != 800 {
		t.Errorf("after Free: used %d, peak %d", budget.Used(), budget.Peak())
	}
}
