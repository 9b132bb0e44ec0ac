package main

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// A propertySource gives the properties that one flag's value asks for.
type propertySource func(m *model.Model, value string) ([]verify.Property, error)

type propertyRequest struct {
	source propertySource
	value  string
}

// propertyFlags keeps the property flags in the order that they were given.
type propertyFlags struct{ requests []propertyRequest }

func addPropertyFlags(cmd *cobra.Command) *propertyFlags {
	p := &propertyFlags{}
	valued := func(name, usage string, source propertySource) {
		cmd.Flags().Func(name, usage, func(value string) error {
			p.requests = append(p.requests, propertyRequest{source, value})
			return nil
		})
	}
	bare := func(name, usage string, source propertySource) {
		cmd.Flags().BoolFunc(name, usage, func(value string) error {
			wanted, err := strconv.ParseBool(value)
			if wanted {
				p.requests = append(p.requests, propertyRequest{source: source})
			}
			return err
		})
	}
	ofKind := func(kind verify.Kind) propertySource {
		return func(_ *model.Model, text string) ([]verify.Property, error) {
			return []verify.Property{{Kind: kind, Text: text}}, nil
		}
	}
	bare("deadlock", "check that no reachable state is a deadlock", ofKind(verify.NoDeadlock))
	bare("assertions", "check the model's assertions", func(m *model.Model, _ string) ([]verify.Property, error) {
		if len(m.Assertions()) == 0 {
			return nil, usagef("%s has no assertions", m.Name())
		}
		return verify.Assertions(m), nil
	})
	valued("invariant", "check that `EXPR` is true in every reachable state", ofKind(verify.Invariant))
	valued("reachable", "check that `EXPR` is true in some reachable state, and show the way there", ofKind(verify.Reachable))
	valued("possible", "check that from every reachable state, one where `EXPR` is true can still be reached", ofKind(verify.Possible))
	valued("ltl", "check that `FORMULA` holds on every run", ofKind(verify.LTL))
	valued("ltl-file", "check every formula in `FILE`", verify.LoadLTL)
	valued("hoa", "check that the automaton in `FILE` accepts no run", func(_ *model.Model, path string) ([]verify.Property, error) {
		property, err := verify.LoadHOA(path)
		return []verify.Property{property}, err
	})
	valued("property", "check the property that the model calls `NAME`", func(m *model.Model, name string) ([]verify.Property, error) {
		return verify.Named(m, name)
	})
	return p
}

// of returns the properties to check in m.
func (p *propertyFlags) of(m *model.Model) ([]verify.Property, error) {
	if len(p.requests) == 0 {
		return verify.Default(m)
	}
	var all []verify.Property
	for _, request := range p.requests {
		properties, err := request.source(m, request.value)
		if err != nil {
			return nil, err
		}
		all = append(all, properties...)
	}
	return all, nil
}
