package depend_test

import (
	"testing"

	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/irtest"
	"github.com/lasso-mc/lasso/model/internal/ranges"
)

func TestConflicts(t *testing.T) {
	for name, c := range map[string]struct {
		p, q     string
		conflict bool
	}{
		"two reads":                  {"effect x = g;", "guard g > 1;", false},
		"a read and a write":         {"effect x = g;", "effect g = 1;", true},
		"two writes":                 {"effect g = 2;", "effect g = 1;", true},
		"a write that disables":      {"guard g > 1;", "effect g = 1;", true},
		"a write that only enables":  {"guard g > 1;", "effect g = 2;", false},
		"a write that hides a fault": {"guard g > 1 || a[h] == 0;", "effect g = 2;", true},
		"never enabled together":     {"guard g == 1; effect h = 1;", "guard g != 1; effect h = 2;", false},
		"a fault before that test":   {"guard g == 1; effect h = 1;", "guard a[h] == 0 && g != 1;", true},
		"two halves of an array":     {"effect a[g % 2] = 1;", "effect a[2 + h % 2] = 2;", false},
		"parts that overlap":         {"effect a[g % 2] = 1;", "effect a[1 + h % 2] = 2;", true},
		"a send and a receive":       {"sync c!1;", "sync c?x;", false},
		"a receive into the message": {"sync c!g;", "sync c?g;", true},
		"two sends":                  {"sync c!1;", "sync c!2;", true},
		"two receives":               {"sync c?x;", "sync c?x;", true},
	} {
		r := ranges.Analyse(irtest.FromDVE(t, `byte g, h, a[4]; channel {byte} c[2];
			process P { byte x; state s; init s; trans s -> s { `+c.p+` }; }
			process Q { byte x; state s; init s; trans s -> s { `+c.q+` }; }
			process Any { state s; init s; trans s -> s { sync c!h; effect g = g + 1, h = h + 1, a[g % 4] = h; }; }`))
		index := depend.New(r.System, r.Bounds, depend.NoSlot)
		if pq, qp := index.Conflicts(0).Has(1), index.Conflicts(1).Has(0); pq != c.conflict || qp != c.conflict {
			t.Errorf("%s: got %t and %t, want %t", name, pq, qp, c.conflict)
		}
	}
}
