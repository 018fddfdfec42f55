package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/zariski/zariski/internal/installed"
)

// A fence is a block of code in Markdown: its info string and its body.
var fence = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")

// A step is a line that starts with a prompt, and the output shown below it.
var step = regexp.MustCompile(`(?m)^\$ (.*)\n((?:(?:[^$\n].*)?\n)*)`)

// programsNeeded maps a word in a command to the programs that it starts.
var programsNeeded = map[string][]string{
	"verify": {"Singular", "M2"}, "backends": {"Singular", "M2"}, "--backend": {"Singular", "M2"},
	"Singular": {"Singular"}, "M2": {"M2"}, "z3": {"z3"},
}

// TestManual runs the commands that the manual shows, each page in a folder of its
// own with a copy of examples/ and testdata/.
//
// In a block marked "console", a line that starts with "$ " is a shell command, and
// what follows is all that it prints; "..." stands for any text within a line or,
// alone on a line, for any lines. A block marked "LANGUAGE file=NAME" is saved under
// that name for the commands after it. Other blocks are not run.
func TestManual(t *testing.T) {
	installed.Need(t, "bash")
	pages, err := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, filepath.Join(repository, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			checkPage(t, page)
		})
	}
}

func checkPage(t *testing.T, page string) {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	checkLinks(t, page, fence.ReplaceAllString(string(text), ""))
	folder := t.TempDir()
	for _, name := range []string{"examples", "testdata"} {
		if err := os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(repository, name))); err != nil {
			t.Fatal(err)
		}
	}
	updated := fence.ReplaceAllStringFunc(string(text), func(block string) string {
		parts := fence.FindStringSubmatch(block)
		info, body := parts[1], parts[2]
		if _, name, ok := strings.Cut(info, " file="); ok {
			writeFile(t, filepath.Join(folder, name), body)
		} else if info == "console" {
			body = step.ReplaceAllStringFunc(body, func(s string) string { return checkStep(t, folder, s) })
		}
		return "```" + info + "\n" + body + "```"
	})
	if *update && updated != string(text) {
		writeFile(t, page, updated)
	}
}

var localLink = regexp.MustCompile(`\]\(([\w./-]+\.(?:md|png|ha|go))[#)]`)

func checkLinks(t *testing.T, page, prose string) {
	for _, link := range localLink.FindAllStringSubmatch(prose, -1) {
		if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
			t.Errorf("broken link: %v", err)
		}
	}
}

// checkStep runs one step and returns it as it should be shown.
func checkStep(t *testing.T, folder, shown string) string {
	parts := step.FindStringSubmatch(shown)
	line, want := parts[1], parts[2]
	for _, word := range strings.Fields(line) {
		for _, program := range programsNeeded[word] {
			installed.Need(t, program)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	shell := exec.CommandContext(ctx, "bash", "-c", strings.Replace(line, "go run ./cmd/zariski", "zariski", 1))
	shell.Dir = folder
	got, err := shell.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatalf("$ %s: %v", line, err)
	}
	if outputPattern(want).Match(got) {
		return shown
	}
	if !*update {
		t.Errorf("$ %s\nprints:\n%s\nbut the page shows (-update rewrites it):\n%s", line, got, want)
	}
	return "$ " + line + "\n" + keepWildcards(want, string(got))
}

// keepWildcards returns the new output, with each line as it was shown before if that still fits.
func keepWildcards(shown, got string) string {
	lines := slices.Collect(strings.Lines(got))
	for old := range strings.Lines(shown) {
		if strings.TrimSpace(old) == "..." {
			continue
		}
		if i := slices.IndexFunc(lines, outputPattern(old).MatchString); i >= 0 {
			lines[i] = old
		}
	}
	return strings.Join(lines, "")
}

func outputPattern(shown string) *regexp.Regexp {
	var pattern strings.Builder
	for line := range strings.Lines(shown) {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*"))
		}
	}
	return regexp.MustCompile("^" + pattern.String() + "$")
}

func writeFile(t *testing.T, path, text string) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
