// Zariski finds the strongest algebraic invariants of linear hybrid automata.
//
// Usage:
//
//	zariski COMMAND [FILE] [flags]
//
// Run "zariski help" for the commands. This package holds only flags, limits,
// progress and exit codes; the work is done by package pipeline.
package main

import (
	"os"

	"github.com/spf13/cobra"
)

func main() {
	os.Exit(execute(os.Args[1:]))
}

// execute runs a command line and returns the exit code.
func execute(args []string) int {
	a := newApp()
	root := newRootCommand(a)
	root.SetArgs(args)
	return a.conclude(explainUsage(catchPanic(root.Execute), root, args))
}

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "zariski",
		Short: "Find the strongest algebraic invariants of linear hybrid automata",
		Long: `Zariski finds all the polynomial equations that hold at each location of a linear
hybrid automaton or a loop program, with no degree bound, and proves that none is missing.

Exit codes: 0 done; 1 a negative answer; 2 bad input or usage; 3 time or memory
ran out, or Ctrl-C; 4 a backend is missing or failed.`,
		Example: `  zariski solve ball.ha
  zariski help solve`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("zariski {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.SetOut(a.stdout)
	a.addCommonFlags(root)
	root.AddCommand(
		newSolveCommand(a),
		newClosureCommand(a),
		newProveCommand(a),
		newDiscretiseCommand(a),
		newConvertCommand(a),
		newVerifyCommand(a),
		newRegressCommand(a),
		newBackendsCommand(a),
		newGroebnerCommand(a),
		newVersionCommand(a),
	)
	// The flag is not the root's, where -v asks for the version.
	for _, command := range root.Commands() {
		command.Flags().BoolVarP(&a.verbose, "verbose", "v", false, "print each phase and choice of route, with its reason, on standard error")
	}
	finishBuiltins(root)
	return root
}

// finishBuiltins gives the commands that cobra supplies examples, and an error for an unknown argument.
func finishBuiltins(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  zariski help solve"
			command.Args = func(_ *cobra.Command, args []string) error {
				_, _, err := root.Find(args)
				return err
			}
		case "completion":
			command.Example = "  source <(zariski completion bash)"
			// Cobra checks the arguments only of a command that can run.
			command.RunE = func(command *cobra.Command, _ []string) error { return command.Help() }
			for _, shell := range command.Commands() {
				shell.Example = "  " + shell.CommandPath() + " > zariski." + shell.Name()
			}
		}
	}
}
