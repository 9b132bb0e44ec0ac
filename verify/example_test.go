package verify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// lockModel returns two processes that test a lock, and then take it in another step if atomic is 0.
func lockModel(atomic int) *model.Model {
	m, err := model.Parse("lock.dve", `const byte ATOMIC = 0;
		byte lock;
		process P[2] {
			state idle, tested, critical;
			init idle;
			trans
				idle -> tested { guard lock == 0; effect lock = ATOMIC; },
				tested -> critical { effect lock = 1; },
				critical -> idle { effect lock = 0; };
		}
		invariant mutex: not (P[0].critical && P[1].critical);
		system async;`, map[string]int{"ATOMIC": atomic})
	if err != nil {
		log.Fatal(err)
	}
	return m
}

func ExampleCheck() {
	report, err := verify.Check(context.Background(), lockModel(1), []verify.Property{
		{Kind: verify.NoDeadlock},
		{Kind: verify.Invariant, Text: "not (P[0].critical && P[1].critical)"},
		{Kind: verify.LTL, Text: "G F P[0].critical"},
	}, verify.Options{WeakFairness: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range report.Results {
		fmt.Printf("%s: %s\n", result.Property, result.Verdict)
	}
	// Output:
	// deadlock freedom: holds
	// not (P[0].critical && P[1].critical): holds
	// G F P[0].critical: violated
}

// counterexample returns a shortest run of the faulty lock that breaks its invariant.
func counterexample() *verify.Trace {
	m := lockModel(0)
	properties, err := verify.Named(m, "mutex")
	if err != nil {
		log.Fatal(err)
	}
	var opts verify.Options
	opts.Workers = 1 // so that the trace is always the same one
	report, err := verify.Check(context.Background(), m, properties, opts)
	if err != nil {
		log.Fatal(err)
	}
	return report.Results[0].Trace
}

func ExampleTrace_String() {
	fmt.Println(counterexample())
	// Output:
	// counterexample to mutex:
	//   start  P[0].idle, P[1].idle; lock = 0
	//       1  P[0]: idle -> tested
	//       2  P[1]: idle -> tested
	//       3  P[0]: tested -> critical; lock = 1
	//       4  P[1]: tested -> critical
	//   false with P[0] = critical, P[1] = critical
}

// Replay tells whether a mended model still allows a counterexample.
func ExampleReplay() {
	_, err := verify.Replay(lockModel(1), counterexample())
	fmt.Println(err)
	// Output:
	// step 1: after P[0]: idle -> tested, lock is 1, but the trace has 0
}
