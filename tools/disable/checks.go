package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A check is a block of lines in a list, with blank lines between blocks:
//
//	# What is checked.
//	file: path/from/the/root.go
//	test: ./package -run TestName
//	- text that occurs once in the file
//	+ text that switches the check off
type check struct {
	title, file, on, off string
	// test has the arguments of go test.
	test []string
}

// readChecks reads the named lists, or all of them.
func readChecks(root string, names []string) (checks []check, err error) {
	folder := filepath.Join(root, "tools", "checks")
	var paths []string
	for _, name := range names {
		paths = append(paths, filepath.Join(folder, strings.TrimSuffix(name, ".txt")+".txt"))
	}
	if len(names) == 0 {
		if paths, err = filepath.Glob(filepath.Join(folder, "*.txt")); err != nil {
			return nil, err
		}
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		for block := range strings.SplitSeq(strings.TrimSpace(string(text)), "\n\n") {
			c := parseCheck(block)
			if c.title == "" || c.file == "" || c.on == "" || c.test == nil {
				return nil, fmt.Errorf("%s: this block needs the lines #, file:, test: and -\n%s", path, block)
			}
			checks = append(checks, c)
		}
	}
	return checks, nil
}

func parseCheck(block string) (c check) {
	for line := range strings.Lines(block) {
		switch key, value, _ := strings.Cut(strings.TrimSpace(line), " "); key {
		case "#":
			c.title = strings.TrimSpace(c.title + " " + value)
		case "file:":
			c.file = value
		case "test:":
			c.test = strings.Fields(strings.ReplaceAll(value, "'", ""))
		case "-":
			c.on = value
		case "+":
			c.off = value
		}
	}
	return c
}

// switchedOff returns the text of the check's file without it.
func (c check) switchedOff(root string) (string, error) {
	text, err := os.ReadFile(filepath.Join(root, c.file))
	if err != nil {
		return "", err
	}
	if count := strings.Count(string(text), c.on); count != 1 {
		return "", fmt.Errorf("%s has %q %d times, not once", c.file, c.on, count)
	}
	return strings.Replace(string(text), c.on, c.off, 1), nil
}
