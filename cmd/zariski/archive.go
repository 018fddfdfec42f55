package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

// refused is the outcome of an entry that cannot be read, or is no safety problem.
const refused native.Outcome = "refused"

// An entryReport is what became of one entry of an archive.
type entryReport struct {
	Name    string         `json:"name"`
	Outcome native.Outcome `json:"outcome"`
	Reason  string         `json:"reason,omitempty"`
	// Proof is the entry's proof in the format asked for.
	Proof json.RawMessage `json:"proof,omitempty"`
}

func isArchive(path string, o *pipeline.LoadOptions) bool {
	return o.Format == "kyx" || o.Format == "" && strings.EqualFold(filepath.Ext(path), ".kyx")
}

func (a *app) readArchive(ctx context.Context, path string, o *pipeline.LoadOptions) ([]pipeline.Entry, error) {
	if path == "-" {
		return pipeline.ReadArchive(ctx, stdinName, a.stdin, *o)
	}
	if err := a.protectInputs(path); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return pipeline.ReadArchive(ctx, path, file, *o)
}

// proveArchive reports on a lone entry in full, and otherwise gives each a line.
func (a *app) proveArchive(ctx context.Context, out io.Writer, path string, o *pipeline.LoadOptions, format string) error {
	entries, err := a.readArchive(ctx, path, o)
	if err != nil {
		return err
	}
	if len(entries) > 1 && format == "html" {
		return fmt.Errorf("a page shows one entry, and there are %d; name one with --entry", len(entries))
	}
	var reports []entryReport
	for i, entry := range entries {
		a.stderr.setActivity(fmt.Sprintf("entry %d of %d", i+1, len(entries)))
		if len(entries) == 1 && format != "json" {
			return a.proveLoneEntry(ctx, out, entry, format)
		}
		report, err := a.proveEntry(ctx, entry, format)
		if err != nil {
			return err
		}
		reports = append(reports, report)
	}
	if err := a.writeEntries(out, reports, format); err != nil {
		return err
	}
	return archiveExit(ctx, reports)
}

func (a *app) proveLoneEntry(ctx context.Context, out io.Writer, entry pipeline.Entry, format string) error {
	model, err := entry.Load(ctx)
	if err != nil {
		return err
	}
	for _, warning := range model.Warnings {
		a.warn(warning)
	}
	if format == "text" {
		if _, err := fmt.Fprintf(out, "entry %s\n", printable.Line(entry.Name)); err != nil {
			return err
		}
	}
	return prove(ctx, out, model, pipeline.ProveOptions{Engine: a.engine, Forbidden: true}, format)
}

func (a *app) proveEntry(ctx context.Context, entry pipeline.Entry, format string) (entryReport, error) {
	report := entryReport{Name: entry.Name, Outcome: native.NotProved}
	model, err := entry.Load(ctx)
	if ctx.Err() != nil {
		report.Reason = "A limit was reached first."
		return report, nil
	} else if fault, ok := errors.AsType[*pipeline.InputError](err); ok {
		report.Outcome = refused
		report.Reason = fmt.Sprintf("line %d: %s", fault.Line, strings.TrimPrefix(fault.Message, `in entry "`+entry.Name+`": `))
		return report, nil
	} else if err != nil {
		return report, err
	}
	proof, err := pipeline.Prove(ctx, model, pipeline.ProveOptions{Engine: a.engine, Forbidden: true})
	if err != nil {
		return report, err
	}
	// The first decision that is not proved speaks for the entry.
	decision := proof.Decisions[max(0, slices.IndexFunc(proof.Decisions, unproved))]
	report.Outcome, report.Reason = decision.Outcome, decision.Reason
	var text bytes.Buffer
	err = pipeline.RenderProofContext(context.WithoutCancel(ctx), &text, model, proof, format)
	report.Proof = text.Bytes()
	return report, err
}

func unproved(d native.Decision) bool { return d.Outcome != native.Proved }

func (a *app) writeEntries(out io.Writer, reports []entryReport, format string) error {
	if format == "json" {
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		return encoder.Encode(struct {
			Format  int           `json:"format"`
			Entries []entryReport `json:"entries"`
		}{1, reports})
	}
	var text bytes.Buffer
	proved := 0
	for _, r := range reports {
		line := fmt.Sprintf("%-10s  %s", r.Outcome, r.Name)
		switch r.Outcome {
		case native.Proved:
			proved++
		case refused:
			line += " (" + r.Reason + ")"
		}
		switch {
		case format == "text":
			fmt.Fprintln(&text, printable.Line(line))
			continue
		case r.Outcome != native.Proved:
			a.warn(string(r.Outcome) + ": " + r.Name)
		}
		if text.Write(r.Proof); format == "smtlib" && len(r.Proof) > 0 {
			text.WriteString("(reset)\n")
		}
	}
	if format == "text" {
		fmt.Fprintf(&text, "%d of %d proved\n", proved, len(reports))
	}
	_, err := out.Write(text.Bytes())
	return err
}

func archiveExit(ctx context.Context, reports []entryReport) error {
	all := func(outcome native.Outcome) bool {
		return !slices.ContainsFunc(reports, func(r entryReport) bool { return r.Outcome != outcome })
	}
	switch {
	case all(native.Proved):
		return nil
	case ctx.Err() != nil:
		return &exitError{exitLimit, fmt.Errorf("%w; some entries are undecided", context.Cause(ctx))}
	case all(refused):
		return &exitError{exitUsage, nil}
	}
	return &exitError{exitNegative, nil}
}
