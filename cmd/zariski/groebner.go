package main

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/pipeline"
)

func newGroebnerCommand(a *app) *cobra.Command {
	var options pipeline.GroebnerOptions
	command := &cobra.Command{
		Use:   "groebner FILE.ms",
		Short: "Print the reduced Gröbner basis of a polynomial system",
		Long: `Groebner reads a system in msolve's format: a line of variables, a line with the
characteristic (0, or a prime below 2^31), and polynomials with commas between them.
It prints the reduced grevlex basis, one monic polynomial a line, smallest first.

Modulo a prime the basis is proved: no step is probabilistic.

Over Q the basis is not proved unless you give --certify. It is lifted from many
primes and agrees with a full computation at one more, so an error is very unlikely.
--certify proves, in exact arithmetic, that it is the basis of the given ideal.`,
		Example: `  zariski groebner katsura-9.ms --jobs 1 --stats
  printf 'x,y\n0\nx^2+y^2-1,x-y' | zariski groebner --certify -`,
		RunE: func(_ *cobra.Command, args []string) error {
			path := args[0]
			if sameFile(path, a.output) {
				return fmt.Errorf("--output %s is the input, which would be lost", a.output)
			}
			if path == "-" {
				path, options.Input = stdinName, a.stdin
			}
			return a.run(func(ctx context.Context, out io.Writer) error {
				a.stderr.setActivity("working on " + path)
				basis, err := pipeline.Groebner(ctx, path, options)
				if err != nil {
					return err
				}
				return writeLines(out, basis)
			})
		},
	}
	takeOneFile(command, "ms")
	command.Flags().BoolVar(&options.Certify, "certify", false, "prove a basis over Q, which takes longer")
	return command
}

// writeLines sizes a buffer first, since a basis can run to many megabytes.
func writeLines(out io.Writer, lines []string) error {
	if buffer, ok := out.(*bytes.Buffer); ok {
		size := len(lines)
		for _, line := range lines {
			size += len(line)
		}
		buffer.Grow(size)
	}
	for _, line := range lines {
		if _, err := fmt.Fprintln(out, line); err != nil {
			return err
		}
	}
	return nil
}
