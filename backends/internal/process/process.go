// Package process runs a program on a script and leaves nothing behind: no
// child, no grandchild and no file.
package process

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/go-cmd/cmd"
)

// grace is how long a program may take to heed a request to stop, and how long
// its children may hold its output open after it has ended.
const grace = 250 * time.Millisecond

var errTooMuch = errors.New("printed too much")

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
	stdout := &cappedBuffer{limit: job.MaxOutput, abort: abort}
	stderr := &cappedBuffer{limit: job.MaxOutput, abort: abort}
	// Both of go-cmd's own ways of collecting output lose long lines.
	collect := func(c *exec.Cmd) { c.Stdout, c.Stderr, c.WaitDelay = stdout, stderr, grace }
	arguments := append(append([]string{}, job.Arguments...), job.FileName)
	command := cmd.NewCmdOptions(cmd.Options{BeforeExec: []func(*exec.Cmd){collect}}, job.Program, arguments...)
	command.Dir = dir
	command.Env = append(os.Environ(), "TMPDIR="+dir)

	err = await(ctx, command)
	return Output{stdout.data.String(), stderr.data.String()}, err
}

// await runs a command until it ends or ctx does.
func await(ctx context.Context, command *cmd.Cmd) error {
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

	status := command.Status()
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return fmt.Errorf("no answer in time: %w", ctx.Err())
	case errors.Is(context.Cause(ctx), errTooMuch):
		return context.Cause(ctx)
	case ctx.Err() != nil:
		return fmt.Errorf("stopped: %w", ctx.Err())
	case status.Error != nil && !errors.Is(status.Error, exec.ErrWaitDelay):
		return status.Error
	case !status.Complete || status.Exit != 0:
		return fmt.Errorf("exit status %d", status.Exit)
	}
	return nil
}

// A cappedBuffer ends the run when a program prints too much.
type cappedBuffer struct {
	data  bytes.Buffer
	limit int
	abort context.CancelCauseFunc
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	if b.data.Len()+len(p) > b.limit {
		err := fmt.Errorf("%w: more than %d bytes of output", errTooMuch, b.limit)
		b.abort(err)
		return 0, err
	}
	return b.data.Write(p)
}
