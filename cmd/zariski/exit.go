package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/pipeline"
)

// The exit codes. An error with no code of its own gives exitUsage.
const (
	exitDone     = 0
	exitNegative = 1
	exitUsage    = 2
	exitLimit    = 3
	exitBackend  = 4
	exitInternal = 70 // EX_SOFTWARE of sysexits.h
)

// An exitError ends the program with a code. If err is nil, nothing is printed:
// the output has said it all.
type exitError struct {
	code int
	err  error
}

func (e *exitError) Error() string {
	if e.err == nil {
		return ""
	}
	return e.err.Error()
}

func (e *exitError) Unwrap() error { return e.err }

// conclude prints the error that a command ended with and returns the exit code.
func (a *app) conclude(err error) int {
	if err == nil {
		err = a.stdout.err
	}
	if err == nil {
		return exitDone
	}
	if message := strings.TrimRight(err.Error(), "\n"); message != "" {
		a.stderr.println(errorPrefix(err) + printable.Message(message))
	}
	if exit, ok := errors.AsType[*exitError](err); ok {
		return exit.code
	}
	return exitUsage
}

// errorPrefix is empty for a mistake in a file, so that editors find file:line:column first.
func errorPrefix(err error) string {
	if _, ok := errors.AsType[*pipeline.InputError](err); ok {
		return ""
	}
	return "zariski: "
}

// catchPanic is the last resort: it turns a bug into a short message.
func catchPanic(f func() error) (err error) {
	defer func() {
		value := recover()
		if value == nil {
			return
		}
		// A panic that crossed goroutines carries its stack after the first line.
		summary, _, _ := strings.Cut(fmt.Sprint(value), "\n")
		detail := "This is a bug. Please report it with the input; ZARISKI_TRACE=1 prints the stack."
		if os.Getenv("ZARISKI_TRACE") != "" {
			detail = fmt.Sprintf("%v\n%s", value, debug.Stack())
		}
		err = &exitError{exitInternal, fmt.Errorf("internal error: %s\n%s", summary, detail)}
	}()
	return f()
}
