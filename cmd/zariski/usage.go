package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/zariski/zariski/internal/spelling"
)

// dashes are the hyphen and what word processors put for one or two of them.
const dashes = "-‐‑‒–—−"

// A misuse is a fault in the flags or arguments of a command.
type misuse struct {
	error
	command *cobra.Command
}

func usageError(command *cobra.Command, err error) error { return &misuse{err, command} }

// explainUsage adds the likely fix to a fault in a command line. It passes other errors on.
func explainUsage(err error, root *cobra.Command, args []string) error {
	if m, ok := errors.AsType[*misuse](err); ok {
		if fix := flagFix(m.command, args); fix != "" {
			err = fmt.Errorf("%w\n  fix: %s", err, fix)
		}
		return fmt.Errorf("%w\nRun '%s --help' for usage", err, m.command.CommandPath())
	}
	if err != nil && len(args) > 0 && slices.Contains(inputFormats, strings.TrimPrefix(filepath.Ext(args[0]), ".")) {
		if _, _, unknown := root.Find(args); unknown != nil {
			return fmt.Errorf("%w\n  fix: a command comes first, as in zariski solve %s", err, args[0])
		}
	}
	return err
}

// flagFix mends the first argument that looks like a flag and is none. It is empty if there is no such argument.
func flagFix(command *cobra.Command, args []string) string {
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	for _, arg := range args {
		flag, _, hasEquals := strings.Cut(arg, "=")
		name := strings.TrimLeft(flag, dashes)
		prefix, known := strings.TrimSuffix(flag, name), slices.Contains(names, name)
		switch {
		case arg == "--":
			return ""
		case prefix == "" || name == "":
		case known && prefix != "--":
			return "write --" + name + ", with two hyphens"
		case !known && prefix == "--":
			if nearest, found := spelling.Nearest(name, names); found {
				return "did you mean --" + nearest + "?"
			}
		case prefix == "-" && hasEquals && slices.Contains(names, "at") && command.Flags().ShorthandLookup(name[:1]) == nil:
			return "put -- before an equation that starts with a minus sign"
		}
	}
	return ""
}
