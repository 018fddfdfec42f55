package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline"
)

func newSolveCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Find the strongest algebraic invariant at each location",
		Long: `Solve prints generators of the ideal of all polynomial equations that hold at each
location of a model (.ha), a SpaceEx network (.xml) or a loop program (.prob).

The answer is "exact" if it is proved that no equation is missing, and otherwise
"sound", with the reason. If a limit or Ctrl-C ends the search, solve prints the
best sound answer so far and exits with 3.`,
		Example: `  zariski solve ball.ha
  zariski solve circuit.ha --set R=2 --format json
  zariski solve tanks.xml --relative --degree 2`,
	}
	a.solveWith(command, addModelFlags(command))
	return command
}

func newClosureCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "closure FILE.gens",
		Short: "Find the Zariski closure of a matrix semigroup",
		Long: `Closure prints the equations of the semigroup that some matrices and flows generate,
in the entries x1_1, x1_2, ... of a matrix. Each statement of the file is
"matrix [[1, 1], [0, 1]]", or "flow [[0, -1], [1, 0]]" for every e^(At) with t >= 0.`,
		Example: `  zariski closure shears.gens
  echo 'flow [[0, -1], [1, 0]]' | zariski closure -`,
	}
	load := &pipeline.LoadOptions{Format: "gens"}
	takeOneFile(command, load.Format)
	addGeneratorFlags(command, load)
	a.solveWith(command, load)
	return command
}

// solveWith makes a command solve its argument and print the result.
func (a *app) solveWith(command *cobra.Command, load *pipeline.LoadOptions) {
	solve := pipeline.SolveOptions{Engine: a.engine}
	var render pipeline.RenderOptions
	addFormatFlag(command, &render.Format, pipeline.Formats()...)
	command.Flags().Var((*positive)(&solve.Degree), "degree", "find only the equations up to degree `D`")
	addVarsFlag(command, load)
	command.Flags().BoolVar(&render.Full, "full", false, "print even the equations that are too long to read")
	command.Flags().BoolVar(&render.Forbidden, "forbidden", false, "with --format smtlib, also ask whether the invariant excludes the forbidden states")
	a.runOnModel(command, load, func(ctx context.Context, out io.Writer, model *pipeline.Model) error {
		if render.Forbidden && render.Format != "smtlib" {
			return usageError(command, errors.New("--forbidden needs --format smtlib"))
		}
		a.fallBackOnNoEquations(model, render)
		result, err := pipeline.Solve(ctx, model, solve)
		if err != nil {
			return err
		}
		return printResult(ctx, out, model, result, render)
	})
}

// printResult writes a result even if ctx has ended, and reports one that was cut short.
func printResult(ctx context.Context, out io.Writer, model *pipeline.Model, result *bridge.Result, o pipeline.RenderOptions) error {
	if err := pipeline.Render(context.WithoutCancel(ctx), out, model, result, o); err != nil || !result.Interrupted {
		return err
	}
	cause := context.Cause(ctx)
	if cause == nil {
		cause = errors.New("the search reached a limit")
	}
	return &exitError{exitLimit, fmt.Errorf("%w; the answer is sound but may be incomplete", cause)}
}

// fallBackOnNoEquations sees to it that a sound answer is printed even if the engine cannot be stopped.
func (a *app) fallBackOnNoEquations(model *pipeline.Model, o pipeline.RenderOptions) {
	fallback := job(func(ctx context.Context, out io.Writer) error {
		return printResult(ctx, out, model, nothingKnown(model.Automaton), o)
	})
	a.fallback.Store(&fallback)
}

// nothingKnown is the answer that is sound for any automaton.
func nothingKnown(automaton *bridge.Automaton) *bridge.Result {
	result := &bridge.Result{
		Ring:        automaton.Ring,
		Status:      bridge.Sound,
		Notes:       []string{"A limit was reached before any equation was proved."},
		Interrupted: true,
	}
	everything := bridge.Variety{Dimension: len(automaton.Ring.Variables)}
	for _, location := range automaton.Locations {
		result.Locations = append(result.Locations, bridge.Invariant{Name: location.Name, Variety: everything})
	}
	return result
}
