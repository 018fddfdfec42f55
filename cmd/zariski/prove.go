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
		Use:   "prove MODEL [--at LOCATION 'CONDITION']...",
		Short: "Decide claims and safety, and show a run that breaks a false claim",
		Long: `Prove decides whether equations and inequalities hold on all reachable states of a
location. The claims are those in the model, and any given after it. With none, or with
--forbidden, it decides that no forbidden state is reached. It takes each entry of a
KeYmaera X archive (.kyx) in turn.

It prints the invariant that a proof rests on, or a run that breaks the claim, or
"not proved" with what failed. The exit code is 0 if all is proved, and otherwise 1.`,
		Example: `  zariski prove ball.ha
  zariski prove ball.ha --at fly 'x = c*t' 'y <= h'
  zariski prove circuit.ha --at open 'I = 0' --at closed 'I = I_R' --format json
  zariski prove thermostat.ha --forbidden --format smtlib | z3 -in
  zariski prove archive.kyx --entry 'Bouncing ball'`,
	}
	load := addModelFlags(command)
	options := pipeline.ProveOptions{Engine: a.engine}
	var format, path string
	var locations []string
	addFormatFlag(command, &format, "text", "json", "smtlib", "html", "kyx")
	command.Flags().StringArrayVar(&locations, "at", nil, "the `LOCATION` of the claims; give it once, or once for each")
	command.Flags().BoolVar(&options.Forbidden, "forbidden", false, "also decide that no forbidden state is reached")
	command.Args = func(command *cobra.Command, args []string) (err error) {
		if path, load.Claims, err = splitClaims(locations, args); err != nil {
			return usageError(command, err)
		}
		return nil
	}
	command.RunE = func(*cobra.Command, []string) error {
		return a.run(func(ctx context.Context, out io.Writer) error {
			if isArchive(path, load) {
				return a.proveArchive(ctx, out, path, load, format)
			}
			model, err := a.load(ctx, path, load)
			if err != nil {
				return err
			}
			return prove(ctx, out, model, options, format)
		})
	}
	return command
}

func prove(ctx context.Context, out io.Writer, model *pipeline.Model, options pipeline.ProveOptions, format string) error {
	proof, err := pipeline.Prove(ctx, model, options)
	if err != nil {
		return err
	}
	if err := pipeline.RenderProofContext(context.WithoutCancel(ctx), out, model, proof, format); err != nil {
		return err
	}
	return proofExit(ctx, proof)
}

// splitClaims tells the model from the claims, and gives each of those its location.
// The model is the first argument that compares nothing, so that --at may stand before it.
func splitClaims(locations, args []string) (path string, claims []pipeline.ClaimText, err error) {
	if len(args) == 0 {
		return "", nil, errors.New("prove takes a model, or - for standard input")
	}
	model := max(0, slices.IndexFunc(args, func(arg string) bool { return !strings.ContainsAny(arg, "=<>≤≥≠") }))
	conditions := slices.Delete(slices.Clone(args), model, model+1)
	if slices.Contains(conditions, "=") || len(locations) != len(conditions) && (len(locations) != 1 || len(conditions) == 0) {
		return "", nil, fmt.Errorf("got %d of --at and %d claims; write each claim as --at LOCATION 'e = e', in quotes",
			len(locations), len(conditions))
	}
	for i, condition := range conditions {
		claims = append(claims, pipeline.ClaimText{Location: locations[min(i, len(locations)-1)], Equation: condition})
	}
	return args[model], claims, nil
}

func proofExit(ctx context.Context, proof *native.Proof) error {
	switch {
	case proof.Interrupted:
		return &exitError{exitLimit, fmt.Errorf("%w; some claims are undecided", context.Cause(ctx))}
	case slices.ContainsFunc(proof.Decisions, unproved):
		return &exitError{exitNegative, nil}
	}
	return nil
}
