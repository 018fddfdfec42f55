package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline"
)

func newDiscretiseCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:     "discretise MODEL",
		Aliases: []string{"discretize"},
		Short:   "Print a model with no flows and the same invariants",
		Long: `Discretise replaces each flow by edges whose powers have the same Zariski closure,
and prints the resulting affine program as a .ha model. Its entries are rational
if the model's are.

With --constructible it prints instead the equations of each flow's closure.`,
		Example: `  zariski discretise ball.ha | zariski solve -
  zariski discretise ball.ha --constructible`,
	}
	constructible := command.Flags().Bool("constructible", false, "print the equations of each flow's closure")
	var render pipeline.RenderOptions
	addFormatFlag(command, &render.Format, "text", "json", "latex")
	command.PreRunE = func(*cobra.Command, []string) error {
		if !*constructible && render.Format != "text" {
			return usageError(command, errors.New("--format needs --constructible; a discretised model is always .ha text"))
		}
		return nil
	}
	a.runOnModel(command, addModelFlags(command), func(ctx context.Context, out io.Writer, model *pipeline.Model) error {
		if *constructible {
			return a.printFlowClosures(ctx, out, model, render)
		}
		discrete, err := pipeline.Discretise(ctx, model, a.engine)
		if err != nil {
			return err
		}
		return pipeline.Convert(out, discrete)
	})
	return command
}

func (a *app) printFlowClosures(ctx context.Context, out io.Writer, model *pipeline.Model, o pipeline.RenderOptions) error {
	closures, err := a.engine.FlowClosures(ctx, model.Automaton)
	if err != nil {
		return err
	}
	// The closures have their own variables, and owe nothing to the initial states.
	flows := &pipeline.Model{Name: model.Name, Automaton: &bridge.Automaton{Ring: closures.Ring}}
	return printResult(ctx, out, flows, closures, o)
}
