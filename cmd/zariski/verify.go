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

	"github.com/zariski/zariski/backends"
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/pipeline"
)

func newVerifyCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "verify MODEL",
		Short: "Cross-check an answer in Singular or Macaulay2",
		Long: `Verify has a computer algebra system check the answer for a model: that it holds the
initial states, that every flow and edge keeps it, and its dimensions. For an exact
answer the system also checks that the ideals are radical, and looks on its own for
missing equations.

The exit code is 1 if a backend disagrees, and 4 if one is missing or gives no verdict.
With --strict it is also 4 if any check is left unchecked.`,
		Example: `  zariski verify ball.ha --backend all
  zariski verify ball.ha --result ball.json --backend singular --degree 4 --keep scripts`,
	}
	load := addModelFlags(command)
	flags := addBackendFlags(command, "check with this `SYSTEM`")
	flags.choice = allBackends
	command.Flags().Lookup("backend").DefValue = allBackends
	options := pipeline.VerifyOptions{Engine: a.engine}
	var resultPath, format string
	var strict bool
	command.Flags().BoolVar(&strict, "strict", false, "exit with 4 if any check is unchecked")
	addFormatFlag(command, &format, "text", "json")
	command.Flags().StringVar(&resultPath, "result", "", "check the answer in this `FILE`, from solve --format json (default: solve the model)")
	command.Flags().StringVar(&flags.keep, "keep", "", "save the scripts in `DIR`")
	command.Flags().Var((*positive)(&options.Degree), "degree", "look for missing equations up to degree `D` (default: beyond the answer's, if affordable)")
	a.runOnModel(command, load, func(ctx context.Context, out io.Writer, model *pipeline.Model) (err error) {
		if resultPath != "" {
			if options.Result, err = a.readResult(ctx, resultPath, model); err != nil {
				return err
			}
		}
		options.Backends = flags.systems()
		v, err := pipeline.Verify(ctx, model, options)
		if err != nil {
			return err
		}
		report := newVerifyReport(model, v)
		if err := concludeVerification(ctx, out, report, format, options.Result == nil && v.Result.Interrupted); err != nil || !strict || report.Complete {
			return err
		}
		return &exitError{exitBackend, errors.New("some checks are unchecked (--strict)")}
	})
	return command
}

func (a *app) readResult(ctx context.Context, path string, model *pipeline.Model) (*bridge.Result, error) {
	if path == "-" {
		return pipeline.ReadResult(ctx, stdinName, a.stdin, model)
	}
	if sameFile(path, a.output) {
		return nil, fmt.Errorf("--output %s is the result, which would be lost", a.output)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // Nothing was written.
	return pipeline.ReadResult(ctx, path, file, model)
}

// The verdicts of a backend.
const (
	agrees    = "agrees"
	disagrees = "disagrees"
	noVerdict = "no verdict"
)

type verifyReport struct {
	Format   int              `json:"format"`
	RunID    string           `json:"run_id"`
	Version  string           `json:"version"`
	Model    string           `json:"model"`
	Status   bridge.Status    `json:"status"`
	Complete bool             `json:"complete"`
	Backends []backendVerdict `json:"backends"`
}

type backendVerdict struct {
	Verdict  string `json:"verdict"`
	Complete bool   `json:"complete"`
	Error    string `json:"error,omitempty"`
	pipeline.BackendReport
}

func newVerifyReport(model *pipeline.Model, v *pipeline.Verification) verifyReport {
	report := verifyReport{Format: 1, RunID: v.RunID, Version: version(), Model: model.Name, Status: v.Result.Status, Complete: true}
	for _, backend := range v.Reports {
		verdict := backendVerdict{Verdict: agrees, Complete: backend.Complete(), BackendReport: backend}
		report.Complete = report.Complete && verdict.Complete
		if backend.Err != nil {
			verdict.Verdict, verdict.Error = noVerdict, backend.Err.Error()
		}
		if backend.Disagrees() {
			verdict.Verdict = disagrees
		}
		report.Backends = append(report.Backends, verdict)
	}
	return report
}

// concludeVerification prints the report and chooses the exit code.
func concludeVerification(ctx context.Context, out io.Writer, report verifyReport, format string, cutShort bool) (err error) {
	var failures []error
	for _, backend := range report.Backends {
		if _, own := errors.AsType[*backends.Error](backend.Err); backend.Err != nil && !own {
			return backend.Err // The request is at fault, or a limit was reached before the backend ran.
		}
		failures = append(failures, backend.Err)
	}
	if format == "json" {
		err = writeJSON(out, report)
	} else {
		_, err = io.WriteString(out, report.text())
	}
	switch failure := errors.Join(failures...); {
	case err != nil:
		return err
	case slices.ContainsFunc(report.Backends, backendVerdict.Disagrees):
		return &exitError{exitNegative, failure}
	case errors.Is(failure, context.Canceled):
		return &exitError{exitLimit, context.Cause(ctx)}
	case errors.Is(failure, context.DeadlineExceeded):
		return &exitError{exitBackend, fmt.Errorf("%w\nAllow more time with --timeout, or ask for a lower --degree", failure)}
	case failure != nil:
		return &exitError{exitBackend, failure}
	case cutShort:
		return &exitError{exitLimit, errors.New("solving reached a limit, so only an incomplete answer was checked")}
	}
	return nil
}

func (r verifyReport) text() string {
	var text strings.Builder
	line := func(format string, arguments ...any) {
		text.WriteString(printable.Line(fmt.Sprintf(format, arguments...)) + "\n")
	}
	line("%s: status %s", r.Model, r.Status)
	for _, backend := range r.Backends {
		line("")
		line("%s: %s", strings.TrimSpace(backend.Name+" "+backend.Version), backend.summary())
		for i, f := range backend.Findings {
			if i == 0 || f.Location != backend.Findings[i-1].Location {
				line("  location %s", f.Location)
			}
			line("    %-9s  %s: %s", f.Verdict, f.Check, f.Detail)
			if f.Witness != "" {
				line("    %-9s  witness: %s", "", f.Witness)
			}
		}
	}
	line("")
	line("zariski %s, run %s", r.Version, r.RunID)
	return text.String()
}

func (b backendVerdict) summary() string {
	if b.Verdict == agrees && !b.Complete {
		return agrees + ", as far as it checked"
	}
	return b.Verdict
}
