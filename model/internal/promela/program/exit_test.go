package program

import (
	"testing"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/preprocess"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
)

func TestWhatSeesAnExit(t *testing.T) {
	for body, invisible := range map[string]bool{
		"run Q(own); own ? x; len(own) == 0; !full(own); own ? [1]": true,
		"x = _pid":         false,
		"x = _nr_pr":       false,
		"x = run Q(own)":   false,
		"timeout":          false,
		"x = own":          false,
		"assert(own != g)": false,
		"g ! own":          false,
		"g ? [eval(own)]":  false,
		"g = own":          false,
		"run Q(x)":         false,
		"chan other = own": false,
	} {
		source := &textio.Source{Name: "m.pml", Text: "byte x; chan g = [1] of { chan }; proctype Q(chan c) { c ! 1 }\n" +
			"init { chan own = [1] of { byte }; " + body + " }"}
		text, err := preprocess.File(source, preprocess.Options{})
		if err != nil {
			t.Fatal(err)
		}
		file, err := syntax.Parse(text.Tokens, source)
		if err != nil {
			t.Fatal(err)
		}
		if p, err := Check(file); err != nil || p.ExitIsInvisible != invisible {
			t.Errorf("%s: want invisible to be %v; error %v", body, invisible, err)
		}
	}
}
