package machine_test

import (
	"fmt"

	"github.com/lasso-mc/lasso/verify/machine"
)

// Two threads share a lock that is tested and then set, in two steps.
type lock struct {
	Held bool
	At   [2]string
}

func next(s lock) (steps []machine.Step[lock]) {
	for thread, name := range []string{"A", "B"} {
		t := s
		step := func(action string) { steps = append(steps, machine.Step[lock]{Actor: name, Action: action, State: t}) }
		switch {
		case s.At[thread] == "idle" && !s.Held:
			t.At[thread] = "tested"
			step("sees it free")
		case s.At[thread] == "tested":
			t.At[thread], t.Held = "inside", true
			step("takes it")
		case s.At[thread] == "inside":
			t.At[thread], t.Held = "idle", false
			step("releases it")
		}
	}
	return steps
}

func Example() {
	m := machine.Machine[lock]{
		Initial: lock{At: [2]string{"idle", "idle"}},
		Next:    next,
		Atoms:   map[string]func(lock) bool{"insideA": func(s lock) bool { return s.At[0] == "inside" }},
		Fair:    []string{"A", "B"},
	}
	// In a test, hand each error that is not nil to t.Error.
	fmt.Println(m.CheckNoDeadlock())
	fmt.Println(m.CheckInvariant("mutual exclusion", func(s lock) bool { return s.At != [2]string{"inside", "inside"} }))
	fmt.Println(m.CheckLTL("G F insideA"))
	// Output:
	// <nil>
	// counterexample to mutual exclusion:
	//   start  {Held:false At:[idle idle]}
	//       1  A sees it free           At = [tested idle]
	//       2  B sees it free           At = [tested tested]
	//       3  A takes it               Held = true, At = [inside tested]
	//       4  B takes it               At = [inside inside]
	// counterexample to G F insideA:
	//   start  {Held:false At:[idle idle]}
	//   loop: these steps repeat forever
	//       1  B sees it free           At = [idle tested]
	//       2  B takes it               Held = true, At = [idle inside]
	//       3  B releases it            Held = false, At = [idle idle]
}
