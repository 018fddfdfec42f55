package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

func newProveCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "prove MODEL [--at LOCATION 'e = e']...",
		Short: "Decide claims, and show a run that breaks a false one",
		Long: `Prove decides whether equations hold on all reachable states of a location, whatever
their degree. The claims are those in the model, and any given after it.

For a false claim it prints a run that breaks it. With guards a claim may be left
"not proved". The exit code is 0 if all claims are proved, and otherwise 1.`,
		Example: `  zariski prove ball.ha
  zariski prove ball.ha --at fly 'x = c*t' 'y = h'
  zariski prove circuit.ha --at open 'I = 0' --at closed 'I = I_R' --format json`,
	}
	load := addModelFlags(command)
	var format, path string
	var locations []string
	addFormatFlag(command, &format, "text", "json")
	command.Flags().StringArrayVar(&locations, "at", nil, "the `LOCATION` of the equations; give it once, or once for each")
	command.Args = func(command *cobra.Command, args []string) (err error) {
		if path, load.Claims, err = splitClaims(locations, args); err != nil {
			return usageError(command, err)
		}
		return nil
	}
	command.RunE = func(*cobra.Command, []string) error {
		return a.run(func(ctx context.Context, out io.Writer) error {
			model, err := a.load(ctx, path, load)
			if err != nil {
				return err
			}
			proof, err := pipeline.Prove(ctx, model, pipeline.ProveOptions{Engine: a.engine})
			if err != nil {
				return err
			}
			if err := pipeline.RenderProof(out, model, proof, format); err != nil {
				return err
			}
			return proofExit(ctx, proof)
		})
	}
	return command
}

// splitClaims tells the model from the equations, and gives each of those its location.
// The model is the first argument with no equals sign, so that --at may stand before it.
func splitClaims(locations, args []string) (path string, claims []pipeline.ClaimText, err error) {
	if len(args) == 0 {
		return "", nil, errors.New("prove takes a model, or - for standard input")
	}
	model := max(0, slices.IndexFunc(args, func(arg string) bool { return !strings.Contains(arg, "=") }))
	equations := slices.Delete(slices.Clone(args), model, model+1)
	if slices.Contains(equations, "=") || len(locations) != len(equations) && (len(locations) != 1 || len(equations) == 0) {
		return "", nil, fmt.Errorf("got %d of --at and %d equations; write each claim as --at LOCATION 'e = e', in quotes",
			len(locations), len(equations))
	}
	for i, equation := range equations {
		claims = append(claims, pipeline.ClaimText{Location: locations[min(i, len(locations)-1)], Equation: equation})
	}
	return args[model], claims, nil
}

func proofExit(ctx context.Context, proof *native.Proof) error {
	switch {
	case proof.Interrupted:
		return &exitError{exitLimit, fmt.Errorf("%w; some claims are undecided", context.Cause(ctx))}
	case slices.ContainsFunc(proof.Decisions, func(d native.Decision) bool { return d.Outcome != native.Proved }):
		return &exitError{exitNegative, nil}
	}
	return nil
}
