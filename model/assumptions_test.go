package model_test

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/model"
)

func TestAssumptionsAreRead(t *testing.T) {
	m := parse(t, `channel c;
		process P[2] { state s, t; init s; final t; fair weak; fair strong go; fair weak; trans go: s -> t {}, go: -> t { sync c!; }; }
		process Q { state s; init s; final s; optional take; trans take: s -> s { sync c?; }; }
		possible done[i in 0..1]: P[i].t; reachable first: P[0].t;
		system async;`)
	want := []model.Fairness{{Process: 0}, {Process: 0, Transition: "go", Strong: true}, {Process: 1}, {Process: 1, Transition: "go", Strong: true}}
	if got := m.Fairness(); !slices.Equal(got, want) {
		t.Errorf("the assumptions are %v", got)
	}
	if got := m.Optional(); !slices.Equal(got, []bool{false, true, false, true}) {
		t.Errorf("the optional steps are %v", got)
	}
	if got := m.Action(1); got[0].Name != "go" || got[0].Text != "s -> t { sync c!; }" || got[1].Name != "take" {
		t.Errorf("the rendezvous is %+v", got)
	}
	for _, s := range explored(t, m).states {
		if m.MayEnd(s) != (m.StateText(s) == "P[0].t P[1].t Q.s") {
			t.Errorf("MayEnd is wrong in %s", m.StateText(s))
		}
	}
	if p := m.Properties(); len(p) != 3 || p[1].Possible.String() != "P[1].t" || p[1].Invariant != nil || p[2].Reachable == nil {
		t.Errorf("the properties are %+v", p)
	}
}
