// Package driver turns the description of an algebra system into a backend. It
// writes scripts, runs them, and accepts an answer only if every line of the
// output is one that the script asked for.
package driver

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/google/uuid"

	"github.com/zariski/zariski/backends"
	"github.com/zariski/zariski/backends/internal/process"
	"github.com/zariski/zariski/internal/query"
)

// maxOutput bounds what one run may print.
const maxOutput = 256 << 20

// A Dialect describes an algebra system. Its fields with verbs are formats for
// package fmt.
type Dialect struct {
	Name string
	// Program is looked for on PATH, unless the environment has Variable.
	Program, Variable string
	// Arguments come before the name of the script, which ends in Extension.
	Arguments []string
	Extension string
	Library   string

	// Declare returns the statements that declare a ring named R.
	Declare func(Symbols) string
	// Comment starts a comment that runs to the end of the line.
	Comment string
	// Polys and List wrap their members; NoPolys is the empty sequence.
	Polys, NoPolys, List string
	// Define takes a name and a value.
	Define string
	// Job takes the end marker and statements. It prints "version V", runs the
	// statements and prints the marker.
	Job string
	// Ideal takes a name and Polys, and defines the ideal with the tower added.
	// Show takes a location's number and that name, and prints a summary.
	Ideal, Show string
}

// A Driver is a [bridge.AlgebraSystem]. It is safe for concurrent use.
type Driver struct {
	dialect *Dialect
	options backends.Options
	version atomic.Pointer[string]
	kept    atomic.Int64
}

// New returns a backend. It looks for the program only when it is needed.
func New(dialect *Dialect, options backends.Options) *Driver {
	return &Driver{dialect: dialect, options: options}
}

// Name returns the backend's name on the command line.
func (d *Driver) Name() string { return d.dialect.Name }

// Version returns the version that the program reports.
func (d *Driver) Version(ctx context.Context) (string, error) {
	if d.version.Load() == nil {
		if err := d.Evaluate(ctx, &query.Program{Title: "version"}); err != nil {
			return "", err
		}
	}
	return *d.version.Load(), nil
}

// Evaluate runs p in one process. Any error is a [backends.Error].
func (d *Driver) Evaluate(ctx context.Context, p *query.Program) error {
	return d.blame(d.evaluate(ctx, p))
}

func (d *Driver) blame(err error) error {
	if err == nil {
		return nil
	}
	return &backends.Error{Backend: d.Name(), Err: err}
}

func (d *Driver) evaluate(ctx context.Context, p *query.Program) error {
	program, err := d.locate()
	if err != nil {
		return err
	}
	marker := "end " + uuid.NewString()
	job := process.Job{
		Program:   program,
		Arguments: d.dialect.Arguments,
		FileName:  p.Title + d.dialect.Extension,
		Script:    d.dialect.script(p, marker),
		MaxOutput: maxOutput,
	}
	if err := d.keep(job); err != nil {
		return fmt.Errorf("keeping a script: %w", err)
	}
	output, err := process.Run(ctx, job)
	if complaint := strings.TrimSpace(output.Stderr); complaint != "" {
		return fmt.Errorf("%s: %w: %s", job.FileName, cmp.Or(err, errComplaint), excerpt(complaint))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", job.FileName, err)
	}
	version, err := readOutput(ctx, output.Stdout, marker, p)
	if err != nil {
		return fmt.Errorf("%s: %w", job.FileName, err)
	}
	d.version.Store(&version)
	return nil
}

// locate returns the absolute path of the program.
func (d *Driver) locate() (string, error) {
	name := cmp.Or(d.options.Program, os.Getenv(d.dialect.Variable), d.dialect.Program)
	path, err := exec.LookPath(name)
	if err != nil {
		return "", fmt.Errorf("not found (install it, or set %s to its path): %w", d.dialect.Variable, err)
	}
	return filepath.Abs(path)
}

// keep saves a job's script, numbered in the order of the runs.
func (d *Driver) keep(job process.Job) error {
	if d.options.Keep == "" {
		return nil
	}
	if err := os.MkdirAll(d.options.Keep, 0o777); err != nil {
		return err
	}
	name := fmt.Sprintf("%02d-%s", d.kept.Add(1), job.FileName)
	return os.WriteFile(filepath.Join(d.options.Keep, name), []byte(job.Script), 0o666)
}
