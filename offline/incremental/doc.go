// Package incremental keeps the strongly connected components of a graph
// current while batches of edges are inserted and deleted.
//
//	tracker, err := incremental.New(ctx, g, incremental.Config{}, explore.Options{})
//	...
//	result, err := tracker.Apply(ctx, []incremental.Change{
//		{From: 2, To: 0},
//		{From: 3, To: 4, Delete: true},
//	})
//	...
//	fmt.Println(tracker.Count(), result.Merged, result.Split)
//
// The algorithm is Inc-SCC, from Liao, Chen, Zhang, Jin, Liu and Zhao, "An
// efficient incremental strongly connected components algorithm for evolving
// directed graphs", Scientia Sinica Informationis 49, 2019. Only components that
// lose an edge of their own are searched again, and insertions are resolved on
// the graph of components.
//
// The default method adds two things of its own. It keeps a proof that the
// largest component is connected and repairs that instead of searching it again,
// and it recomputes everything when that is cheaper.
//
// It is made for batches. Even one change can cost a sequential pass over the
// edges and a search of the components that it touches.
package incremental
