package ufscc_test

import (
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/ufscc"
)

func TestAlgorithm(t *testing.T) { searchtest.Run(t, ufscc.Algorithm{}, 1, 2, 8, 64) }
