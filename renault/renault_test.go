package renault_test

import (
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/renault"
)

func TestAlgorithm(t *testing.T) { searchtest.Run(t, renault.Algorithm{}, 1, 2, 8, 64) }
