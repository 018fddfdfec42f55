// Package process runs a program on a script and leaves nothing behind: no
// child, no grandchild and no file.
package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/go-cmd/cmd"
)

// grace is how long a program may take to heed a request to stop.
const grace = 250 * time.Millisecond

// A Job is one run of a program.
type Job struct {
	// Program is an absolute path.
	Program string
	// Arguments are followed by FileName, under which Script is saved.
	Arguments []string
	FileName  string
	Script    string
	// MaxOutput bounds each of the two output streams, in bytes.
	MaxOutput int
}

// Output is what a program printed.
type Output struct{ Stdout, Stderr string }

// Run runs a job in a temporary directory. It returns an error unless the
// program exits with status 0, and the output so far in any case.
func Run(ctx context.Context, job Job) (output Output, err error) {
	dir, err := os.MkdirTemp("", "zariski-")
	if err != nil {
		return Output{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := os.WriteFile(filepath.Join(dir, job.FileName), []byte(job.Script), 0o600); err != nil {
		return Output{}, err
	}

	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	stdout, err := openStream(job.MaxOutput, abort)
	if err != nil {
		return Output{}, err
	}
	defer stdout.close()
	stderr, err := openStream(job.MaxOutput, abort)
	if err != nil {
		return Output{}, err
	}
	defer stderr.close()
	// Both of go-cmd's own ways of collecting output lose long lines.
	collect := func(c *exec.Cmd) { c.Stdout, c.Stderr = stdout.writer, stderr.writer }
	arguments := append(append([]string{}, job.Arguments...), job.FileName)
	command := cmd.NewCmdOptions(cmd.Options{BeforeExec: []func(*exec.Cmd){collect}}, job.Program, arguments...)
	command.Dir = dir
	command.Env = append(os.Environ(), "TMPDIR="+dir)

	status := await(ctx, command)
	output = Output{stdout.drain(ctx), stderr.drain(ctx)}
	return output, failure(ctx, status)
}

// await runs a command until it ends or ctx does, and then ends its children.
func await(ctx context.Context, command *cmd.Cmd) cmd.Status {
	command.Start()
	select {
	case <-command.Done():
	case <-ctx.Done():
		_ = command.Stop() // It fails only if the program has ended or will never start.
		select {
		case <-command.Done():
		case <-time.After(grace):
		}
	}
	if pid := command.Status().PID; pid > 0 {
		killGroup(pid)
	}
	<-command.Done()
	return command.Status()
}

// failure says why a run's output cannot be trusted, if it cannot.
func failure(ctx context.Context, status cmd.Status) error {
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return fmt.Errorf("no answer in time: %w", ctx.Err())
	case errors.Is(context.Cause(ctx), errTooMuch):
		return context.Cause(ctx)
	case ctx.Err() != nil:
		return fmt.Errorf("stopped: %w", ctx.Err())
	case status.Error != nil:
		return status.Error
	case !status.Complete || status.Exit != 0:
		return fmt.Errorf("exit status %d", status.Exit)
	}
	return nil
}
