package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/models"
)

// examplePrefix starts an operand that names a built-in example instead of a file.
const examplePrefix = "example:"

// isModel reports whether an operand names a model rather than a graph.
func isModel(path string) bool {
	return strings.HasPrefix(path, examplePrefix) || model.HasExtension(path)
}

// loadModel compiles the model in a file, or a built-in example.
func (a *app) loadModel(ctx context.Context, path string, opts model.Options) (*model.Model, error) {
	name, builtIn := strings.CutPrefix(path, examplePrefix)
	if !builtIn {
		m, err := a.loadModelFile(ctx, path, opts)
		if _, like := models.Source(strings.TrimSuffix(path, ".dve")); like && errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%w; for the built-in model, write %s", err, examplePrefix+strings.TrimSuffix(path, ".dve"))
		}
		return m, err
	}
	source, err := exampleSource(name)
	if err != nil {
		return nil, err
	}
	return model.ParseWith(path, source, opts)
}

func exampleSource(name string) (string, error) {
	source, ok := models.Source(strings.TrimSuffix(name, ".dve"))
	if ok {
		return source, nil
	}
	hint := textio.DidYouMean(name, models.Names())
	if hint == "" {
		hint = "; 'lasso examples' lists them"
	}
	return "", fmt.Errorf("no example `%s`%s", name, hint)
}

// completeInput offers the shell the examples once their prefix has been begun,
// and files otherwise.
func completeInput(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	if !strings.HasPrefix(typed, examplePrefix) {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var offers []string
	for _, name := range models.Names() {
		offers = append(offers, cobra.CompletionWithDesc(examplePrefix+name, models.Summary(name)))
	}
	return offers, cobra.ShellCompDirectiveNoFileComp
}
