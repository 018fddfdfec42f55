package main

import (
	"fmt"
	"io"
	"log/slog"
	"os"
	"sync/atomic"
	"time"

	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/native"
)

// An app is what all commands share: the streams, the common flags and the engine.
type app struct {
	stdin  io.Reader
	stdout *checkedWriter
	// stderr takes warnings; it keeps them clear of the progress line.
	stderr *console
	engine *native.Engine
	// fallback, if a job has set it, answers in its place should it not stop in time.
	fallback atomic.Pointer[job]

	output    string
	timeout   time.Duration
	maxMemory byteSize
	jobs      int
	stats     bool
	verbose   bool
}

func newApp() *app {
	a := &app{
		stdin:  os.Stdin,
		stdout: &checkedWriter{w: os.Stdout},
		stderr: newConsole(os.Stderr),
	}
	a.engine = native.New(native.Options{Logger: slog.New(traceHandler{a, time.Now()})})
	return a
}

// warn prints a line on standard error.
func (a *app) warn(message string) {
	a.stderr.println("warning: " + printable.Message(message))
}

// A checkedWriter remembers its first error, for writers such as cobra's help that drop them.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(data []byte) (int, error) {
	n, err := c.w.Write(data)
	if err != nil && c.err == nil {
		c.err = fmt.Errorf("the output is incomplete: %w", err)
	}
	return n, c.err
}
