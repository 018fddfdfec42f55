// Disable switches off, one at a time, each check on which "exact", "proved" or
// "agrees" rests, and makes sure that a test then fails. It changes no file.
//
// Usage, from the root of the module:
//
//	go run ./tools/disable [NAME...]
//
// The checks are listed in tools/checks/NAME.txt; with no name, all are tried.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:])
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "disable:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, names []string) error {
	checks, err := readChecks(".", names)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "disable")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }() // it is only scratch
	missed := 0
	for _, c := range checks {
		if err := c.try(ctx, folder); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			missed++
			fmt.Printf("MISSED  %s\n        %v\n", c.title, err)
		} else {
			fmt.Printf("caught  %s\n", c.title)
		}
	}
	if missed > 0 {
		return fmt.Errorf("%d of %d checks can be switched off unnoticed", missed, len(checks))
	}
	fmt.Printf("a test fails without each of the %d checks\n", len(checks))
	return nil
}

// try returns nil if the check's tests pass with it and fail without it.
func (c check) try(ctx context.Context, folder string) error {
	changed, err := c.switchedOff(".")
	if err != nil {
		return err
	}
	source, overlay := filepath.Join(folder, "source.go"), filepath.Join(folder, "overlay.json")
	replacement, err := json.Marshal(map[string]map[string]string{"Replace": {c.file: source}})
	if err := errors.Join(err, os.WriteFile(source, []byte(changed), 0o666), os.WriteFile(overlay, replacement, 0o666)); err != nil {
		return err
	}
	if output, err := c.runTests(ctx); err != nil {
		return fmt.Errorf("the tests fail even with the check:\n%s", output)
	}
	switch output, err := c.runTests(ctx, "-overlay", overlay); {
	case err == nil:
		return errors.New("the tests pass without it")
	case !strings.Contains(output, "--- FAIL"):
		return fmt.Errorf("no test failed, though the run did:\n%s", output)
	}
	return nil
}

func (c check) runTests(ctx context.Context, flags ...string) (string, error) {
	arguments := append(append([]string{"test", "-vet=off", "-failfast", "-timeout=3m"}, flags...), c.test...)
	output, err := exec.CommandContext(ctx, "go", arguments...).CombinedOutput()
	return string(output), err
}
