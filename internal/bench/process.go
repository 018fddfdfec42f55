package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"time"
)

const (
	maxRuns   = 11
	repeatFor = 2 * time.Second
)

// A cost is what one run of a program took.
type cost struct {
	time   time.Duration
	memory int64 // peak resident bytes, or 0 if the system does not say
}

// run runs a program to its end. If stdout is nil, the output is discarded.
func run(ctx context.Context, stdout io.Writer, command ...string) (*exec.Cmd, error) {
	var stderr strings.Builder
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Stdout, process.Stderr = stdout, &stderr
	if err := process.Run(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), cmp.Or(ctx.Err(), err), &stderr)
	}
	return process, nil
}

func output(ctx context.Context, command ...string) (string, error) {
	var stdout strings.Builder
	_, err := run(ctx, &stdout, command...)
	return stdout.String(), err
}

// measure returns the run of median time.
func (b *bench) measure(ctx context.Context, stdout io.Writer, command ...string) (cost, error) {
	var costs []cost
	for began := time.Now(); len(costs) < maxRuns && time.Since(began) < repeatFor; {
		c, err := b.measureOnce(ctx, stdout, command...)
		if err != nil {
			return cost{}, err
		}
		costs = append(costs, c)
	}
	return median(costs), nil
}

// measureOnce returns the cost of a run or, if it fails, how long that took.
func (b *bench) measureOnce(ctx context.Context, stdout io.Writer, command ...string) (cost, error) {
	started := time.Now()
	process, err := run(ctx, stdout, command...)
	if err != nil {
		return cost{time: time.Since(started)}, err
	}
	c := cost{time.Since(started), peakMemory(process.ProcessState)}
	if b.cpuTime {
		c.time = process.ProcessState.UserTime() + process.ProcessState.SystemTime()
	}
	return c, nil
}

func median(costs []cost) cost {
	return slices.SortedFunc(slices.Values(costs), func(a, b cost) int { return cmp.Compare(a.time, b.time) })[len(costs)/2]
}

// singular measures Singular on a script, which takes the limit if it is stopped.
func (b *bench) singular(ctx context.Context, arguments ...string) (cost, error) {
	ctx, cancel := context.WithTimeout(ctx, b.limit)
	defer cancel()
	var printed strings.Builder
	c, err := b.measure(ctx, &printed, append([]string{"Singular", "-q"}, arguments...)...)
	if errors.Is(err, context.DeadlineExceeded) {
		return cost{time: b.limit}, nil
	}
	if err == nil && strings.Contains(printed.String(), "? ") { // its exit code does not tell
		err = fmt.Errorf("an error in Singular: %s", &printed)
	}
	return c, err
}
