package tarjan_test

import (
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/tarjan"
)

func TestAlgorithm(t *testing.T) { searchtest.Run(t, tarjan.Algorithm{}, 1) }

func TestSetBased(t *testing.T) { searchtest.Run(t, tarjan.SetBased{}, 1) }
