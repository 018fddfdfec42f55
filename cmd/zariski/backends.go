package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/backends"
	"github.com/zariski/zariski/backends/macaulay2"
	"github.com/zariski/zariski/backends/singular"
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/printable"
)

const allBackends = "all"

// backendFlags say which algebra systems to run, and how.
type backendFlags struct {
	choice, singular, macaulay2, keep string
}

// addProgramFlags adds the flags that say where the systems are.
func addProgramFlags(command *cobra.Command) *backendFlags {
	f := new(backendFlags)
	command.Flags().StringVar(&f.singular, "singular", "", "Singular's `PROGRAM` (default: $ZARISKI_SINGULAR, else Singular on PATH)")
	command.Flags().StringVar(&f.macaulay2, "macaulay2", "", "Macaulay2's `PROGRAM` (default: $ZARISKI_MACAULAY2, else M2 on PATH)")
	return f
}

// addBackendFlags adds those and --backend.
func addBackendFlags(command *cobra.Command, usage string) *backendFlags {
	f := addProgramFlags(command)
	names := []string{"singular", "macaulay2", allBackends}
	command.Flags().Var(&choice{&f.choice, names}, "backend", usage+": "+strings.Join(names, ", "))
	completeFlag(command, "backend", names)
	return f
}

// systems returns the backends that were chosen.
func (f *backendFlags) systems() []bridge.AlgebraSystem {
	var chosen []bridge.AlgebraSystem
	for _, system := range []bridge.AlgebraSystem{
		singular.New(backends.Options{Program: f.singular, Keep: f.keep}),
		macaulay2.New(backends.Options{Program: f.macaulay2, Keep: f.keep}),
	} {
		if f.choice == allBackends || f.choice == system.Name() {
			chosen = append(chosen, system)
		}
	}
	return chosen
}

// A backendState says whether a backend works.
type backendState struct {
	Name    string `json:"name"`
	Version string `json:"version,omitempty"`
	Error   string `json:"error,omitempty"`
}

// probe runs each system, to learn its version.
func probe(ctx context.Context, systems []bridge.AlgebraSystem) []backendState {
	states := make([]backendState, len(systems))
	for i, system := range systems {
		version, err := system.Version(ctx)
		states[i] = backendState{Name: system.Name(), Version: version}
		if err != nil {
			states[i].Error = strings.TrimPrefix(err.Error(), system.Name()+": ")
		}
	}
	return states
}

func newBackendsCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "backends",
		Short: "List the algebra systems and whether they work",
		Long: `Backends runs a short script in Singular and in Macaulay2, and prints the version of
each or why it cannot be used. Only verify and regress --backend need them.`,
		Example: `  zariski backends
  zariski backends --macaulay2 /opt/M2/bin/M2 --format json`,
		Args: cobra.NoArgs,
	}
	flags := addProgramFlags(command)
	flags.choice = allBackends
	var format string
	addFormatFlag(command, &format, "text", "json")
	command.RunE = func(*cobra.Command, []string) error {
		return a.run(func(ctx context.Context, out io.Writer) error {
			states := append([]backendState{{Name: a.engine.Name(), Version: version()}}, probe(ctx, flags.systems())...)
			if format == "json" {
				return writeJSON(out, states)
			}
			var text strings.Builder
			for _, state := range states {
				if state.Error != "" {
					state.Version = "unavailable: " + state.Error
				}
				fmt.Fprintf(&text, "%-10s %s\n", state.Name, printable.Line(state.Version))
			}
			_, err := io.WriteString(out, text.String())
			return err
		})
	}
	return command
}

func writeJSON[Report any](out io.Writer, report Report) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}
