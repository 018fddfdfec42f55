package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/internal/atomicfile"
	"github.com/zariski/zariski/pipeline"
)

func newRegressCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "regress FOLDER...",
		Short: "Solve every model that has a .want file and compare the ideals",
		Long: `Regress solves, in parallel, each model in the folders and below that has a .want file
of the same name, and compares the answer with it as ideals. A single model may be
named too. Here --timeout is the limit for each model.

The exit code is 1 if a model fails or is broken; otherwise 4 if a backend gave no
verdict, and 3 if a model did not finish.`,
		Example: `  zariski regress models
  zariski regress models --backend singular --junit report.xml --shard 2/8
  zariski regress models/new.ha --update`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return usageError(command, errors.New("regress takes at least one folder"))
			}
			return nil
		},
	}
	flags := addBackendFlags(command, "also verify each answer with this `SYSTEM`")
	options := pipeline.RegressOptions{Engine: a.engine, Progress: func(done, total int) {
		a.stderr.setActivity(progressBar(done, total))
	}}
	var format, junit string
	addFormatFlag(command, &format, "text", "json")
	command.Flags().BoolVar(&options.Update, "update", false, "rewrite the .want files that differ from the answers")
	command.Flags().StringVar(&junit, "junit", "", "also write a JUnit report to `FILE`")
	command.Flags().Var(shardFlag{&options}, "shard", "run only part `I/N` of the suite, for I from 1 to N")
	command.RunE = func(_ *cobra.Command, paths []string) error {
		options.Timeout, options.Backends = a.timeout, flags.systems()
		return a.runWithin(0, func(ctx context.Context, out io.Writer) error {
			return regress(ctx, out, paths, options, format, junit)
		})
	}
	return command
}

func regress(ctx context.Context, out io.Writer, paths []string, o pipeline.RegressOptions, format, junit string) error {
	states, err := requireBackends(ctx, o)
	if err != nil {
		return err
	}
	run, err := pipeline.Regress(ctx, paths, o)
	if err != nil {
		return err
	}
	report := regressReport{Format: 1, Version: version(), Backends: states, Shard: shardFlag{&o}.String(), Regression: run}
	if format == "json" {
		err = writeJSON(out, report)
	} else {
		_, err = io.WriteString(out, report.text())
	}
	if err == nil && junit != "" {
		var data []byte
		if data, err = report.junit(); err == nil {
			err = atomicfile.Write(junit, data)
		}
	}
	switch counts := report.counts(); {
	case err != nil:
		return err
	case ctx.Err() != nil:
		return &exitError{exitLimit, context.Cause(ctx)}
	case counts[pipeline.Failed]+counts[pipeline.Broken] > 0:
		return &exitError{code: exitNegative}
	case counts[pipeline.Unverified] > 0:
		return &exitError{code: exitBackend}
	case counts[pipeline.Unfinished] > 0:
		return &exitError{code: exitLimit}
	}
	return nil
}

// requireBackends fails at once, rather than for each model, if a backend does not work.
func requireBackends(ctx context.Context, o pipeline.RegressOptions) ([]backendState, error) {
	limited := ctx
	if o.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, o.Timeout)
		defer cancel()
	}
	states := probe(limited, o.Backends)
	for _, state := range states {
		if state.Error != "" && ctx.Err() == nil {
			return nil, &exitError{exitBackend, fmt.Errorf("%s: %s", state.Name, state.Error)}
		}
	}
	return states, ctx.Err()
}

func progressBar(done, total int) string {
	const width = 30
	filled := width * done / max(total, 1)
	return fmt.Sprintf("[%s%s] %d of %d models", strings.Repeat("#", filled), strings.Repeat("-", width-filled), done, total)
}

// A shardFlag takes I/N.
type shardFlag struct{ options *pipeline.RegressOptions }

func (s shardFlag) Type() string { return "shard" }

func (s shardFlag) String() string {
	if s.options == nil || s.options.Shards == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.options.Shard, s.options.Shards)
}

func (s shardFlag) Set(text string) error {
	part, whole, _ := strings.Cut(text, "/")
	i, partErr := strconv.Atoi(part)
	n, wholeErr := strconv.Atoi(whole)
	if partErr != nil || wholeErr != nil || i < 1 || i > n {
		return errors.New("want I/N with I from 1 to N, such as 2/8")
	}
	s.options.Shard, s.options.Shards = i, n
	return nil
}
