package ir

import (
	"errors"
	"fmt"
)

// ErrDivision is the run-time error of a Div or a Mod.
var ErrDivision = errors.New("division by zero")

// IndexError returns the run-time error of an index that is out of range.
func (a *Array) IndexError(index int32) error {
	if a.failure != "" {
		return errors.New(a.failure)
	}
	if a.isRange {
		return fmt.Errorf("the value %d is outside the range %d..%d of %s", index+a.First, a.First, int(a.First)+a.Len-1, a.Name)
	}
	return fmt.Errorf("index %d is out of range for %s[%d..%d]", index+a.First, a.Name, a.First, int(a.First)+a.Len-1)
}

// Values is an unpacked state with the temporaries, by slot. Its methods are a plain
// evaluator, with which a front end can describe a step. They record no watch.
type Values []int32

// Initial returns the initial state.
func (s *System) Initial() Values {
	v := make(Values, len(s.Cells))
	for slot, cell := range s.Cells {
		v[slot] = cell.Initial
	}
	return v
}

// Eval returns the value of e, or the cause of its run-time error.
func (v Values) Eval(e *Expr) (int32, error) {
	switch e.Op {
	case Const:
		return e.Value, nil
	case Load:
		return v[e.Value], nil
	}
	x, err := v.Eval(e.X)
	switch {
	case err != nil:
		return 0, err
	case e.Op == Elem:
		return v[e.Array.Slots[x]], nil
	case e.Op == Bound && (x < 0 || int(x) >= e.Array.Len):
		return 0, e.Array.IndexError(x)
	case e.Op == SignExtend:
		return e.Type().Truncate(x), nil
	case e.Y == nil, e.Op == And && x == 0, e.Op == Or && x != 0:
		return x, nil
	case e.Op == And, e.Op == Or:
		return v.Eval(e.Y)
	case e.Op == Selected && x != 0:
		return v.Eval(e.Y.X)
	case e.Op == Selected:
		return v.Eval(e.Y.Y)
	}
	y, err := v.Eval(e.Y)
	switch {
	case err != nil:
		return 0, err
	case y == 0 && (e.Op == Div || e.Op == Mod):
		return 0, ErrDivision
	}
	return Apply(e.Op, x, y), nil
}

// Exec runs a statement. After a run-time error, whose cause it returns, v is as it was.
func (v Values) Exec(s *Stmt) error {
	value, err := v.Eval(s.Value.Expr)
	switch {
	case err != nil:
		return err
	case s.IsAssertion() && value == 0:
		return errors.New(s.Failure)
	case s.IsAssertion():
		return nil
	}
	var index int32
	if s.Target.Op == Elem {
		if index, err = v.Eval(s.Target.X); err != nil {
			return err
		}
	}
	v[s.Target.Slots()[index]] = value
	return nil
}
