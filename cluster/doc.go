// Package cluster decomposes graphs and checks models on the ranks of an MPI job,
// each of which holds only its own part. It is for inputs that do not fit in one
// machine, and needs the build tag "mpi".
//
//	func main() {
//		world, err := cluster.Join()
//		if err != nil {
//			log.Fatal(err)
//		}
//		algorithm := cluster.Algorithm{World: world, Method: cluster.SCCMulti}
//		c, err := algorithm.Decompose(context.Background(), myGraph{}, explore.Options{})
//		if world.Rank() == 0 {
//			fmt.Println(c.States, "states,", c.SCCs, "components", err)
//		}
//		world.Leave(0, err)
//	}
//
// Every rank makes the same calls in the same order, from the goroutine that
// called [Join], and gets the same results. An error on one rank is returned on all.
//
// Ranks work in rounds: each computes until its outgoing buffers are full or it
// has nothing left to do, and then all exchange their buffers. A rank is one
// thread and holds fewer than 2^31 vertices, so run one on every core.
//
// Start reading at algorithm.go. It builds a rank's part of the graph with explorer.go or
// read.go, and decomposes it with solver.go. All their messages go through comm.go.
package cluster
