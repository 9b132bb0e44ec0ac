package dve_test

import (
	"testing"

	"github.com/lasso-mc/lasso/model/internal/irtest"
)

func TestRendezvousIsOneActionThatReadsTheSourceState(t *testing.T) {
	irtest.Compare(t, irtest.FromDVE(t, `byte x, y; channel c;
		process S { state a, b; init a; trans a -> b { guard x < 9; sync c!{y, x}; effect y = 1; }; }
		process R { state a; init a; trans a -> a { sync c?{x, y}; effect x = x + 1; }; }`).String(), `
		slot x 0..255 = 0
		slot y 0..255 = 0
		slot S 0..1 = 0
		slot R 0..0 = 0
		temp sent0
		temp sent1
		action S.a R.a
			guard x < 9
			sent0 = y & 255
			sent1 = x & 255
			x = sent0
			y = sent1
			R = 0
			x = watch0(x + 1) & 255
			S = 1
			y = 1
			exit 0`)
}

func TestBufferIsALengthAndAnArray(t *testing.T) {
	irtest.Compare(t, irtest.FromDVE(t, `channel {int} q[1];
		process P { int v; state a, b; init a; commit b; trans a -> b { sync q!-2; }, b -> a { sync q?v; }; }`).String(), `
		slot q.length 0..1 = 0
		slot q[0] -32768..32767 = 0
		slot P 0..1 = 0
		slot P->v -32768..32767 = 0
		urgency P == 1
		action P.a
			guard q.length < 1
			q[check(q.length)] = -2
			q.length = q.length + 1
			P = 1
			exit 0
		urgent action P.b
			guard q.length != 0
			P->v = int16(q[0])
			q[0] = 0
			q.length = q.length + -1
			P = 0
			exit 1`)
}

func TestConstantConditionsAndLoopsLeaveNoTrace(t *testing.T) {
	irtest.Compare(t, irtest.FromDVE(t, `type T = 1..2; T a[2]; def other(i) = 1 - i;
		process P { state s; init s; trans s -> s choose c in 0..2 { guard c == 1;
			effect for i in 0..1 { if (i == c) { a[i] = 2 } else if (a[other(i)] == 2) { a[i] = a[i] + 1 } }; }; }`).String(), `
		slot a[0] 1..2 = 1
		slot a[1] 1..2 = 1
		slot P 0..0 = 0
		action P.s
			P = 0
			if a[1] == 2 goto b1 else b2
		b1:
			a[0] = check((a[0] + 1) + -1) + 1
			goto b2
		b2:
			a[1] = 2
			exit 0`)
}

func TestOnlyAPlainUseOfABufferPromisesATransfer(t *testing.T) {
	for body, want := range map[string]bool{
		"sync q[0]?1;":                                  true,
		"guard len(q[1]) > 0; sync q[0]!1;":             true,
		"guard len(q[0]) == 1; sync q[0]?_;":            false,
		"sync q[0]!len(q[x]);":                          false,
		"sync q[len(q[0])]!1;":                          false,
		"sync q[0]?x; effect if (x) { x = len(q[0]) };": false,
		"sync q[0]?x; effect if (len(q[0])) { x = 1 };": false,
	} {
		sys := irtest.FromDVE(t, "byte x; channel {byte} q[2][2]; process P { state s; init s; trans s -> s { "+body+" }; }")
		if got := sys.Actions[0].Transfer != nil; got != want {
			t.Errorf("%s: the promise is %v", body, got)
		}
	}
}
