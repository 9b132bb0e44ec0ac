package ir

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

// sample has an action with each kind of block and statement. Its slots are the control
// states of P and Q, x, a[0], a[1], y and the temporary t.
func sample() *System {
	s := &System{Urgency: Number(0), Labels: 1, Watches: 1}
	for i, name := range []string{"P", "Q"} {
		control := s.NewVariable(name, Type{0, 1}, []int32{0}, i)
		s.Processes = append(s.Processes, &Process{Name: name, States: []string{"idle", "busy"}, Control: control.Slots[0]})
	}
	x := Slot(s.NewVariable("x", Unsigned(8), []int32{1}, NoProcess).Slots[0])
	a := s.NewVariable("a", Signed(4), []int32{0, -1}, NoProcess)
	a.IsArray = true
	y := Slot(s.NewVariable("y", Int32, []int32{0}, NoProcess).Slots[0])
	t, site := s.NewTemporary("t"), Site{}
	s.Actions = []*Action{{
		Moves: []Move{{0, 0}},
		Guard: []Located{{Truth(x), site}},
		Body: []Block{
			{Stmts: []Stmt{Assign(t, Number(0), site)}, Kind: Goto, Succs: []int{1}},
			{Kind: If, Cond: Located{Binary(Lt, t, x), site}, Succs: []int{2, 4}},
			{Kind: Goto, Succs: []int{1, 3}, Stmts: []Stmt{
				Assign(Element(&a.Array, Checked(&a.Array, t)), Wrap(Signed(4), Watch(Signed(4), Binary(Mul, Binary(Add, t, x), x), 0)), site),
				Assign(t, Binary(Add, t, Number(1)), site),
			}},
			{Stmts: []Stmt{Assert(y, "y is zero", site), Assign(Slot(0), Number(1), site)}, Kind: Exit},
			{Kind: Goto},
		},
	}}
	return s
}

func TestPrintedForm(t *testing.T) {
	const want = `slot P 0..1 = 0
slot Q 0..1 = 0
slot x 0..255 = 1
slot a[0] -8..7 = 0
slot a[1] -8..7 = -1
slot y -2147483648..2147483647 = 0
temp t
action P.idle
	guard x != 0
	t = 0
	goto b1
b1:
	if t < x goto b2 else b4
b2:
	a[check(t)] = int4(watch0((t + x) * x))
	t = t + 1
	goto b1 or b3
b3:
	assert y != 0 else "y is zero"
	P = 1
	exit 0
b4:
	dead end
`
	if got := sample().String(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestPrintedFlagsAndSelection(t *testing.T) {
	s := sample()
	s.Actions = []*Action{{Urgent: true, Fallback: true, Body: []Block{
		{Covers: 1, Stmts: []Stmt{Assign(Slot(5), Select(Slot(2), Binary(Div, Slot(5), Slot(2)), Number(7)), Site{})}, Kind: Goto, Succs: []int{1, 2}},
		{Label: Failure}, {Label: Intermediate},
	}}}
	const want = "urgent fallback action\n\tcover watch0\n\ty = (x != 0 ? y / x : 7)\n\tgoto b1 or b2\nb1:\n\tfailure 0\nb2:\n\tintermediate exit 0\n"
	if got := s.String(); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s", got)
	}
}

func TestSelectFolds(t *testing.T) {
	x, y, one := Slot(2), Slot(5), Number(1)
	for want, e := range map[string]*Expr{
		"x":                      Select(Number(-3), x, y),
		"y":                      Select(Number(0), x, y),
		"1":                      Select(x, one, one),
		"((y / x) != 0 ? 1 : 1)": Select(Binary(Div, y, x), one, one),
	} {
		if got := sample().Format(e); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAccess(t *testing.T) {
	s := sample()
	if got, want := s.Access(s.Actions[0]), (Access{Tests: []int{0, 2}, Reads: []int{2, 5}, Writes: []int{0, 3, 4}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	a := &s.Variables[3].Array
	indexed := &Action{Body: []Block{{Stmts: []Stmt{Assign(Element(a, Checked(a, Slot(5))), Number(0), Site{})}}}}
	if got := s.Access(indexed).Reads; !reflect.DeepEqual(got, []int{5}) {
		t.Errorf("a[y] = 0 reads %v", got)
	}
}

func TestCosts(t *testing.T) {
	if got := sample().Actions[0].Costs(); !reflect.DeepEqual(got, []int32{0, 1, MaxIterations / MaxAlternatives, 0, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestCheck(t *testing.T) {
	if err := sample().Check(); err != nil {
		t.Fatal(err)
	}
	for want, breakIt := range map[string]func(s *System, a *Action){
		"x starts at 256":               func(s *System, _ *Action) { s.Cells[2].Initial = 256 },
		"slot 7 belongs to no variable": func(s *System, _ *Action) { s.Cells = append(s.Cells, s.Cells[0]) },
		"does not suit its 1 states":    func(s *System, _ *Action) { s.Processes[1].States = []string{"one"} },
		"Q shares its control slot":     func(s *System, _ *Action) { s.Processes[1].Control = 0 },
		"urgency may fail":              func(s *System, _ *Action) { s.Urgency = Truth(Binary(Div, Number(1), Slot(2))) },
		"there is no watch 0":           func(s *System, _ *Action) { s.Watches = 0 },
		"there is no label 1":           func(_ *System, a *Action) { a.Body[3].Label = 1 },
		"no watch 1 to cover":           func(_ *System, a *Action) { a.Body[4].Covers = 2 },
		"label 0 moves both the processes [0] and []": func(s *System, _ *Action) {
			s.Actions = append(s.Actions, &Action{Body: []Block{{Label: Intermediate}}})
		},
		"there is no slot 7":    func(_ *System, a *Action) { a.Guard[0].Expr = Truth(Select(Slot(2), Slot(2), Slot(7))) },
		"there is no state 2":   func(_ *System, a *Action) { a.Moves[0].From = 2 },
		"moves process 0 twice": func(_ *System, a *Action) { a.Moves = append(a.Moves, Move{0, 1}) },
		"x is no condition":     func(_ *System, a *Action) { a.Guard[0].Expr = Slot(2) },
		"there is no slot 9":    func(_ *System, a *Action) { a.Guard[0].Expr = Truth(Slot(9)) },
		"has a watch":           func(_ *System, a *Action) { a.Guard[0].Expr = Truth(Watch(Unsigned(1), Slot(2), 0)) },
		"there is no slot 8": func(_ *System, a *Action) {
			a.Body = append(a.Body, Block{Stmts: []Stmt{Assign(Slot(8), Slot(6), Site{})}})
		},
		"has no elements":           func(_ *System, a *Action) { a.Guard[0].Expr = Truth(Element(&Array{}, Checked(&Array{}, Slot(2)))) },
		"has no body":               func(_ *System, a *Action) { a.Body = nil },
		"leads to block 0":          func(_ *System, a *Action) { a.Body[2].Succs[0] = 0 },
		"leads to block 5":          func(_ *System, a *Action) { a.Body[2].Succs[0] = 5 },
		"has 1 successors":          func(_ *System, a *Action) { a.Body[1].Succs = []int{2} },
		"exactly if it is an If":    func(_ *System, a *Action) { a.Body[1].Cond.Expr = nil },
		"what is no variable":       func(_ *System, a *Action) { a.Body[3].Stmts[1].Target.Expr = Number(1) },
		"process 1 assigns without": func(_ *System, a *Action) { a.Body[3].Stmts[1].Target.Site.Process = 1 },
		"control state of Q":        func(_ *System, a *Action) { a.Body[3].Stmts[1].Target.Expr = Slot(1) },
		"index of a is not checked": func(s *System, a *Action) { a.Guard[0].Expr = Truth(Element(&s.Variables[3].Array, Slot(2))) },
		"action 0: t may be read":   func(_ *System, a *Action) { a.Guard[0].Expr = Truth(Slot(6)) },
		"t may be read before": func(_ *System, a *Action) { // on one of two ways into a block, the later found
			a.Body = []Block{
				{Kind: Goto, Succs: []int{1, 2}}, {Stmts: a.Body[0].Stmts, Kind: Goto, Succs: []int{4}},
				{Kind: Goto, Succs: []int{3}}, {Kind: Goto, Succs: []int{4}}, {Stmts: a.Body[2].Stmts},
			}
		},
	} {
		s := sample()
		breakIt(s, s.Actions[0])
		if err := s.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTruncate(t *testing.T) {
	for _, c := range []struct {
		t           Type
		value, want int32
	}{
		{Unsigned(1), 2, 0}, {Unsigned(8), -1, 255}, {Unsigned(31), -1, math.MaxInt32},
		{Signed(1), 1, -1}, {Signed(16), 32768, -32768}, {Signed(31), math.MaxInt32, -1}, {Signed(32), math.MinInt32, math.MinInt32},
	} {
		if got := c.t.Truncate(c.value); got != c.want || !Wrap(c.t, Number(c.value)).Is(c.want) {
			t.Errorf("%d in %v is %d, want %d", c.value, c.t, got, c.want)
		}
	}
}
