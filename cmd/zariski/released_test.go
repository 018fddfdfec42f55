package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReleasedFlagsRemain(t *testing.T) {
	list, err := os.ReadFile(filepath.Join(repository, "testdata", "released", "1", "flags.txt"))
	if err != nil {
		t.Fatal(err)
	}
	root := newRootCommand(newApp())
	for line := range strings.Lines(string(list)) {
		words := strings.Fields(line) // the command, any short form, and the flag
		command, _, err := root.Find(words[:1])
		if err != nil {
			t.Fatal(err)
		}
		command.InitDefaultHelpFlag()
		flag := command.Flag(strings.TrimPrefix(words[len(words)-1], "--"))
		if flag == nil || len(words) == 3 && words[1] != "-"+flag.Shorthand {
			t.Errorf("gone: %s", line)
		}
	}
}
