package main

import (
	"bytes"
	"context"
	"io"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/zariski/zariski/pipeline"
)

// testApp returns an app that writes to buffers.
func testApp() (a *app, stdout, stderr *bytes.Buffer) {
	a, stdout, stderr = newApp(), new(bytes.Buffer), new(bytes.Buffer)
	a.stdout, a.stderr = &checkedWriter{w: stdout}, &console{out: stderr}
	return a, stdout, stderr
}

func TestWorkThatIgnoresTheLimitIsLeftBehind(t *testing.T) {
	a, stdout, stderr := testApp()
	stuck := make(chan struct{})
	defer close(stuck)
	model, err := a.load(t.Context(), repository+"/examples/ball.ha", &pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	a.fallBackOnNoEquations(model, pipeline.RenderOptions{})
	code := a.conclude(a.runWithin(time.Millisecond, func(_ context.Context, out io.Writer) error {
		_, err := io.WriteString(out, "half an answer")
		<-stuck
		return err
	}))
	if code != exitLimit || !strings.HasPrefix(stdout.String(), "location fly (dimension 5 of 5)\n  no equation\n\nsound:") || !strings.Contains(stderr.String(), "--timeout") {
		t.Errorf("exit code %d, output %q, message %q", code, stdout, stderr)
	}
}

func TestMemoryLimitCancelsTheWork(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	a, _, stderr := testApp()
	a.maxMemory = 4 * minMemory
	code := a.conclude(a.runWithin(time.Minute, func(ctx context.Context, _ io.Writer) error {
		hoard := make([]byte, 2*a.maxMemory)
		<-ctx.Done()
		runtime.KeepAlive(hoard)
		return ctx.Err()
	}))
	if code != exitLimit || !strings.Contains(stderr.String(), "memory limit of 64 MB") {
		t.Errorf("exit code %d, message %q", code, stderr)
	}
}

func TestPanicGivesAShortMessage(t *testing.T) {
	t.Setenv("ZARISKI_TRACE", "")
	a, _, stderr := testApp()
	code := a.conclude(a.run(func(context.Context, io.Writer) error { panic("broken\ngoroutine 1") }))
	if message := stderr.String(); code != exitInternal || !strings.Contains(message, "internal error: broken") || strings.Contains(message, "goroutine") {
		t.Errorf("exit code %d, message %q", code, message)
	}
}

func TestProgressIsClearedBeforeAMessage(t *testing.T) {
	var screen bytes.Buffer
	c := &console{out: &screen, columns: 16}
	c.setActivity("working on a long name")
	c.redraw(1500*time.Millisecond, 0)
	c.println("warning")
	if want := "\r  1.5 s  workin\r\r" + strings.Repeat(" ", 15) + "\rwarning\n"; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var check func(*cobra.Command)
	check = func(command *cobra.Command) {
		if !strings.Contains(command.Example, command.CommandPath()) {
			t.Errorf("%s has no example of itself", command.CommandPath())
		}
		for _, child := range command.Commands() {
			check(child)
		}
	}
	check(newRootCommand(newApp()))
}

func TestSizes(t *testing.T) {
	const refused = 0
	for text, want := range map[string]byteSize{
		"500M": 500 * megabyte, "1.5GB": 1536 * megabyte, "2gib": 2048 * megabyte, "64 MB": 64 * megabyte, "33554432": 32 * megabyte,
		"": refused, "500": refused, "-1G": refused, "NaN": refused, "1e30T": refused, "lots": refused,
	} {
		var got byteSize
		if err := got.Set(text); got != want || (err != nil) != (want == refused) {
			t.Errorf("%q gives %v and error %v, want %v", text, got, err, want)
		}
	}
}
