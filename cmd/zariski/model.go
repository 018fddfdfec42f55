package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/pipeline"
)

// stdinName stands for standard input in messages.
const stdinName = "<stdin>"

// inputFormats are the input languages, each named by its extension.
var inputFormats = []string{"ha", "gens", "xml", "prob", "kyx"}

// addModelFlags makes a command take one model, with the flags that say how to read it.
func addModelFlags(command *cobra.Command) *pipeline.LoadOptions {
	o := new(pipeline.LoadOptions)
	takeOneFile(command, inputFormats...)
	flags := command.Flags()
	flags.Var(&choice{&o.Format, inputFormats}, "from", "input `LANGUAGE`: "+strings.Join(inputFormats, ", ")+" (default: by extension, else ha)")
	completeFlag(command, "from", inputFormats)
	flags.StringVar(&o.Config, "config", "", "SpaceEx configuration `FILE` (default: the .cfg beside the model)")
	flags.StringVar(&o.Entry, "entry", "", "the entry of a KeYmaera X archive with this `NAME`")
	flags.BoolVar(&o.Relative, "relative", false, "ignore the initial values and relate each state to a symbolic start x0, y0, ...")
	addGeneratorFlags(command, o)
	return o
}

// addGeneratorFlags adds the flags that apply to matrix generators too.
func addGeneratorFlags(command *cobra.Command, o *pipeline.LoadOptions) {
	o.Set = map[string]string{}
	command.Flags().Var(settings(o.Set), "set", "fix a parameter, as `NAME=VALUE`; may be repeated")
	command.Flags().BoolVar(&o.Monoid, "monoid", false, "add the identity to the generators of a .gens file")
}

// runOnModel makes a command load its argument and work on it, under the common flags.
func (a *app) runOnModel(command *cobra.Command, o *pipeline.LoadOptions, work func(context.Context, io.Writer, *pipeline.Model) error) {
	command.RunE = func(_ *cobra.Command, args []string) error {
		return a.run(func(ctx context.Context, out io.Writer) error {
			model, err := a.load(ctx, args[0], o)
			if err != nil {
				return err
			}
			return work(ctx, out, model)
		})
	}
}

// load reads the model at path, or on standard input if path is "-", and prints its warnings.
func (a *app) load(ctx context.Context, path string, o *pipeline.LoadOptions) (model *pipeline.Model, err error) {
	if err := a.protectInputs(path, o.Config); err != nil {
		return nil, err
	}
	if path == "-" {
		model, err = pipeline.Read(ctx, stdinName, a.stdin, *o)
	} else {
		a.stderr.setActivity("reading " + path)
		model, err = pipeline.Load(ctx, path, *o)
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range model.Warnings {
		a.warn(warning)
	}
	a.stderr.setActivity(model.Name)
	return model, nil
}

func (a *app) protectInputs(paths ...string) error {
	if slices.ContainsFunc(paths, func(path string) bool { return sameFile(path, a.output) }) {
		return fmt.Errorf("--output %s is the input, which would be lost", a.output)
	}
	return nil
}

// addVarsFlag adds the flag that picks the variables whose equations are wanted.
func addVarsFlag(command *cobra.Command, o *pipeline.LoadOptions) {
	command.Flags().StringSliceVar(&o.Vars, "vars", nil, "only the equations among these `VARIABLES`, such as x,y")
}

func sameFile(input, output string) bool {
	in, inErr := os.Stat(input)
	out, outErr := os.Stat(output)
	return inErr == nil && outErr == nil && in.Mode().IsRegular() && os.SameFile(in, out)
}

// settings is a flag that collects NAME=VALUE pairs.
type settings map[string]string

func (s settings) String() string { return "" }
func (s settings) Type() string   { return "setting" }

func (s settings) Set(text string) error {
	name, value, _ := strings.Cut(text, "=")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	if name == "" || value == "" {
		return errors.New("want NAME=VALUE, such as R=2")
	}
	if strings.Contains(value, "=") {
		return errors.New("give --set once for each parameter")
	}
	if old, ok := s[name]; ok && old != value {
		return fmt.Errorf("%s is already set to %s", name, old)
	}
	s[name] = value
	return nil
}
