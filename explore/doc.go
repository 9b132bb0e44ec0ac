// Package explore defines the implicit graph that all of Lasso's searches run
// on: an initial state and a successor function. A model is one, and so is
// any state machine of your own:
//
//	// clock counts 0, 1, ... 11 and then wraps to 3.
//	type clock struct{}
//
//	func (clock) Words() int             { return 1 }
//	func (clock) Initial() explore.State { return explore.State{0} }
//
//	func (clock) Post(s explore.State, out *explore.Edges) error {
//		next := out.Add(s)
//		if next[0]++; next[0] == 12 {
//			next[0] = 3
//		}
//		return nil
//	}
//
//	func main() {
//		c, err := ufscc.Algorithm{}.Decompose(context.Background(), clock{}, explore.Options{})
//		if err != nil {
//			log.Fatal(err)
//		}
//		fmt.Println(c.States, "states,", c.SCCs, "components, largest", c.Largest)
//		// 12 states, 4 components, largest 9
//	}
//
// Packages ufscc, tarjan and renault each provide an [Algorithm]. They keep the
// states off the Go heap in a store that grows by itself, compare them in full,
// and use no recursion, so a search is bounded only by its [Options] and by
// [MaxStates].
//
// Start reading at [Graph] and [Algorithm]. The errors that all of Lasso's packages
// share are here too: [InputError], [LimitError] and [PostError].
package explore
