package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/internal/textio"
)

func algorithmNames(list []decompose.Algorithm) (names []string) {
	for _, a := range list {
		names = append(names, a.Name)
	}
	return names
}

// onTheFlyAlgorithms returns the algorithms that can check a property.
func onTheFlyAlgorithms() []decompose.Algorithm {
	return slices.DeleteFunc(decompose.Algorithms(), func(a decompose.Algorithm) bool { return a.OnTheFly == nil })
}

// lookupOnTheFly is [decompose.Lookup] among the [onTheFlyAlgorithms].
func lookupOnTheFly(name string) (decompose.Algorithm, error) {
	names := algorithmNames(onTheFlyAlgorithms())
	choices := "; choose from " + strings.Join(names, ", ")
	a, err := decompose.Lookup(name)
	if err != nil {
		return a, fmt.Errorf("unknown algorithm `%s`%s", name, cmp.Or(textio.DidYouMean(name, names), choices))
	}
	if a.OnTheFly == nil {
		return a, fmt.Errorf("%s needs a stored graph%s", a.Name, choices)
	}
	return a, nil
}
