package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/gen"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/textio"
)

func newGenCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "gen KIND",
		GroupID: groupGraphs,
		Short:   "Generate a synthetic graph or model",
		Long: `Generate a synthetic graph or model. Graphs are streamed, so they may be larger
than memory, and the same --seed gives the same graph.

KIND is one of the commands below, or the name of a DVE model with its sizes:
  LmLmTn   two loops of m states beside a binary tree of depth n, as in L351L351T4
  LimLon   two lines of m states beside two loops of n states, as in Li10Lo200`,
		Example: `  lasso gen rmat --vertices 2M --degree 10 -o rmat.lgr
  lasso gen mesh --vertices 1000 --seed 7 -o mesh.txt.gz
  lasso gen L351L351T4 -o loops.dve`,
		Args: operands("KIND"),
	}
	path := cmd.Flags().StringP("output", "o", "", "write the model to `FILE`, or - for standard output")
	cmd.Flags().Uint64("seed", 0, "accepted for uniformity: models have no random choices")
	_ = cmd.Flags().MarkHidden("seed") // It fails only for a flag that does not exist.
	cmd.RunE = func(_ *cobra.Command, args []string) error { return a.genModel(args[0], *path) }
	cmd.SetFlagErrorFunc(func(failed *cobra.Command, err error) error {
		// A misspelt family ends up here with its flags, which gen itself lacks. The real
		// mistake is the name.
		if kind := failed.Flags().Arg(0); failed == cmd && kind != "" {
			if _, kindErr := modelSource(kind); kindErr != nil {
				return kindErr
			}
		}
		return usageError{err}
	})
	cmd.AddCommand(newGenChangesCommand(a))
	for _, family := range gen.Families() {
		cmd.AddCommand(newGenGraphCommand(a, family))
	}
	return cmd
}

func modelSource(kind string) (string, error) {
	source, err := gen.Model(kind)
	if err == nil {
		return source, nil
	}
	if hint := textio.DidYouMean(kind, gen.Kinds()); hint != "" {
		return "", usagef("no kind `%s`%s", kind, hint)
	}
	return "", usageError{err}
}

func (a *app) genModel(kind, path string) error {
	source, err := modelSource(kind)
	if err != nil {
		return err
	}
	if err := requireOutput(path); err != nil {
		return err
	}
	if !isModel(path) && !isStream(path) {
		return usagef("%s is a model: write it to a .dve file, which 'lasso dump' turns into a graph", kind)
	}
	err = atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, source)
		return err
	})
	if a.json && (err == nil || isLimit(err)) {
		a.printJSON(map[string]any{"output": path, "format": "dve", "complete": err == nil})
	}
	return err
}

func newGenGraphCommand(a *app, family gen.Family) *cobra.Command {
	cmd := &cobra.Command{
		Use:     family.Name,
		Short:   family.Summary,
		Example: "  lasso gen " + family.Name + " --vertices 100k --seed 1 -o graph.lgr",
		Args:    operands(),
	}
	output, limits, flags := addOutputFlags(cmd), addLimitFlags(cmd), cmd.Flags()
	limits.addTmpFlag(cmd)
	flags.Lookup("seed").Usage = "seed the random choices with `N`"
	flags.Lookup("max-states").Hidden, flags.Lookup("workers").Hidden = true, true

	var p gen.Params
	flags.VarP(&countValue{&p.Vertices, graph.MaxOrder}, "vertices", "n", "`N` vertices, such as 5000 or 2M (default 1M)")
	flags.BoolVar(&p.Shuffle, "shuffle", false, "number the vertices at random")
	addCount := func(n *int64, name, meaning string) {
		if meaning != "" {
			flags.Var(&countValue{n, graph.MaxOrder}, name, "`N` "+meaning)
		}
	}
	addCount(&p.Degree, "degree", family.Degree)
	addCount(&p.Size, "size", family.Size)
	addCount(&p.Count, "count", family.Count)
	var probability float64
	if family.Probability != "" {
		flags.Float64VarP(&probability, "probability", "p", 0, "the chance `P` of "+family.Probability)
	}

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if p.Seed = limits.seed; flags.Changed("probability") {
			p.Probability = &probability
		}
		src, err := gen.New(family.Name, p)
		if err != nil {
			return usageError{err}
		}
		ctx, opts, end := a.begin(cmd, limits)
		defer end()
		return a.makeGraph(output, limits.tmp, func(out *graphOutput) error { return a.writeGraph(ctx, out, src, opts) })
	}
	return cmd
}
