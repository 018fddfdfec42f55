package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/zariski/zariski/internal/atomicfile"
)

// grace is how long work may go on after its context has ended. A single call on
// huge numbers cannot be interrupted, so after this the work is left behind.
const grace = 1200 * time.Millisecond

// maxJobs keeps a mistyped --jobs from exhausting the scheduler.
const maxJobs = 1024

// errAbandoned reports work that outlasted its grace.
var errAbandoned = errors.New("the work did not stop in time")

// A job is the work of a command. What it writes to out is delivered when it
// returns, also with an error, so it should write only whole answers.
type job func(ctx context.Context, out io.Writer) error

// run does a job under the common flags and delivers its output.
func (a *app) run(work job) error {
	return a.runWithin(a.timeout, work)
}

// runWithin is like run with another time limit; zero means none.
func (a *app) runWithin(timeout time.Duration, work job) error {
	if a.writesFile() {
		// A mistyped path should not cost the whole search.
		if err := atomicfile.Check(a.output); err != nil {
			return err
		}
	}
	started := time.Now()
	if a.jobs > 0 {
		runtime.GOMAXPROCS(min(a.jobs, maxJobs))
	}
	interrupted, stop := signal.NotifyContext(context.Background(), endingSignals()...)
	defer stop()
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	context.AfterFunc(interrupted, func() { cancel(errors.New("interrupted")) })
	if timeout > 0 {
		var release context.CancelFunc
		ctx, release = context.WithTimeoutCause(ctx, timeout, fmt.Errorf("the time limit of %s ran out (--timeout)", (*duration)(&timeout)))
		defer release()
	}
	memory := watchMemory(ctx, a.maxMemory, cancel)

	hideProgress := a.stderr.showProgress(started, timeout)
	output, err := a.collect(ctx, work)
	hideProgress()
	if a.stats {
		defer a.printStats(started, memory.peak())
	}
	// Only Ctrl-C limits delivery: a slow reader, such as a pager, is no time-out.
	if failure := await(interrupted, func() error { return a.deliver(output, err) }); failure != nil {
		return blameLimit(ctx, failure, errors.Is(failure, errAbandoned))
	}
	return err
}

// endingSignals are caught so that no backend outlives the command. Under nohup, a hang-up stays ignored.
func endingSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// collect returns what a job wrote or, if it had to be left behind, what its fallback writes.
func (a *app) collect(ctx context.Context, work job) ([]byte, error) {
	out := new(bytes.Buffer)
	err := await(ctx, func() error { return work(ctx, out) })
	if !errors.Is(err, errAbandoned) {
		return out.Bytes(), blameLimit(ctx, err, errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx)))
	}
	var substitute bytes.Buffer
	if fallback := a.fallback.Load(); fallback != nil {
		err = cmp.Or((*fallback)(ctx, &substitute), err)
	}
	return substitute.Bytes(), blameLimit(ctx, err, true)
}

// blameLimit replaces an error that a limit caused by one that names the limit.
func blameLimit(ctx context.Context, err error, caused bool) error {
	if _, hasCode := errors.AsType[*exitError](err); err == nil || hasCode || !caused {
		return err
	}
	return &exitError{exitLimit, context.Cause(ctx)}
}

// await returns the error of f, or errAbandoned if f outlasts ctx by more than the grace.
func await(ctx context.Context, f func() error) error {
	done := make(chan error, 1)
	go func() { done <- catchPanic(f) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return errAbandoned
	}
}

// deliver writes a job's output. A job that failed with no output leaves an old file alone.
func (a *app) deliver(output []byte, jobErr error) error {
	if len(output) == 0 && jobErr != nil {
		return nil
	}
	if !a.writesFile() {
		_, err := a.stdout.Write(output)
		return err
	}
	return atomicfile.Write(a.output, output)
}

func (a *app) writesFile() bool {
	return a.output != "" && a.output != "-" && a.output != "/dev/stdout"
}

func (a *app) printStats(started time.Time, peak byteSize) {
	cache := a.engine.Stats()
	a.stderr.println(fmt.Sprintf("time: %.3f s, jobs: %d\nmemory: %s at the peak\ncache: %d hits, %d misses, %d evictions, %d bytes",
		time.Since(started).Seconds(), runtime.GOMAXPROCS(0), peak, cache.Hits, cache.Misses, cache.Evictions, cache.Bytes))
}
