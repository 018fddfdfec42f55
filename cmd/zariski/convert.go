package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/pipeline"
)

func newConvertCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "convert MODEL",
		Short: "Print any input as a .ha model",
		Long: `Convert prints a SpaceEx network, a loop program or a file of matrix generators as
the .ha model that the other commands work on, after --set and --relative.`,
		Example: `  zariski convert tanks.xml --output tanks.ha
  zariski convert --from prob - < squares.prob`,
	}
	a.runOnModel(command, addModelFlags(command), func(_ context.Context, out io.Writer, model *pipeline.Model) error {
		return pipeline.Convert(out, model)
	})
	return command
}
