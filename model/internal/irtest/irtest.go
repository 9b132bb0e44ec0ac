// Package irtest lets the test of a pass write its input as a small model, and compare printed forms.
package irtest

import (
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// FromDVE returns the system of a DVE model, which needs no system line.
func FromDVE(t *testing.T, text string) *ir.System {
	t.Helper()
	m, err := dve.Language.Read(&textio.Source{Name: "test.dve", Text: text + "\nsystem async;"}, frontend.Options{})
	if err == nil {
		err = m.System().Check()
	}
	if err != nil {
		t.Fatal(err)
	}
	return m.System()
}

// Compare fails the test unless two printed forms are the same but for white space.
func Compare(t *testing.T, got, want string) {
	t.Helper()
	if strings.Join(strings.Fields(got), " ") != strings.Join(strings.Fields(want), " ") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
