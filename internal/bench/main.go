// Bench times zariski beside Singular, and prints the ratios as Markdown tables.
//
// Usage, from anywhere in the repository:
//
//	go run ./internal/bench [-sections LIST] [-match REGEXP] [-cpu]
//
// It builds the command afresh. docs/benchmarks.md has the method and the latest
// tables. The exit code is 1 if a program fails or an answer is wrong; a ratio
// that misses its target is only marked.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

type section struct {
	name    string
	measure func(*bench, context.Context) (*table, error)
}

// Sections that report memory come first: see peakMemory.
var sections = []section{
	{"basic", (*bench).basic},
	{"scale", (*bench).scale},
	{"plants", (*bench).plants},
	{"growth", (*bench).growth},
	{"polynomial", (*bench).polynomial},
	{"closures", (*bench).closures},
	{"groebner", (*bench).groebner},
	{"kernels", (*bench).kernels},
}

// A bench is the settings of one run.
type bench struct {
	root       string // of the repository
	zariski    string
	match      *regexp.Regexp
	limit      time.Duration
	cpuTime    bool
	plantCount uint64
}

func main() {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	b := &bench{match: regexp.MustCompile("")}
	list := flag.String("sections", strings.Join(names, ","), "the `LIST` of tables to make")
	flag.TextVar(b.match, "match", regexp.MustCompile(""), "measure only the rows whose names match `REGEXP`")
	flag.DurationVar(&b.limit, "limit", time.Minute, "stop a closure script of Singular after this `TIME`, and count it as that")
	flag.BoolVar(&b.cpuTime, "cpu", false, "report CPU time in place of elapsed time, for a busy machine")
	flag.Uint64Var(&b.plantCount, "plants", 2000, "solve `N` random plants")
	flag.Parse()
	chosen := strings.Split(*list, ",")
	if flag.NArg() > 0 || slices.ContainsFunc(chosen, func(name string) bool { return !slices.Contains(names, name) }) {
		flag.Usage()
		os.Exit(2)
	}
	if err := b.report(os.Stdout, chosen); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// report goes on after a section fails, so that one fault does not waste a long run.
func (b *bench) report(out io.Writer, chosen []string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	folder, err := os.MkdirTemp("", "zariski-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	if err := b.build(ctx, folder); err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, b.conditions(ctx))
	for _, s := range sections {
		if ctx.Err() != nil || !slices.Contains(chosen, s.name) {
			continue
		}
		t, failure := s.measure(b, ctx)
		if failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", s.name, failure))
		}
		if t != nil {
			_, failure = fmt.Fprint(out, "\n", t)
			err = errors.Join(err, failure)
		}
	}
	return err
}

func (b *bench) build(ctx context.Context, folder string) error {
	root, err := output(ctx, "go", "list", "-m", "-f", "{{.Dir}}")
	if err != nil {
		return err
	}
	b.root = strings.TrimSpace(root)
	if _, err := output(ctx, "go", "build", "-C", b.root, "-o", folder, "./cmd/zariski"); err != nil {
		return err
	}
	b.zariski, err = exec.LookPath(filepath.Join(folder, "zariski"))
	return err
}

// conditions says what the figures were measured on.
func (b *bench) conditions(ctx context.Context) string {
	processor, singular, clock := runtime.GOARCH, "not found", "elapsed"
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if name := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); name != nil {
			processor = strings.TrimSpace(string(name[1]))
		}
	}
	if version, err := output(ctx, "Singular", "--dump-versiontuple"); err == nil {
		singular = strings.TrimSpace(version)
	}
	if b.cpuTime {
		clock = "CPU"
	}
	return fmt.Sprintf("%s, %d cores, %s, %s, Singular %s. Times are %s time of whole processes: the median\nof up to %d runs, or one run if it takes over %s.",
		processor, runtime.NumCPU(), runtime.GOOS, runtime.Version(), singular, clock, maxRuns, repeatFor)
}

// files returns the matching files in a folder of the repository that have one
// of the extensions.
func (b *bench) files(folder string, extensions ...string) []string {
	all, _ := filepath.Glob(filepath.Join(b.root, folder, "*")) // the pattern is well formed
	return slices.DeleteFunc(all, func(path string) bool {
		return !slices.Contains(extensions, filepath.Ext(path)) || !b.match.MatchString(stem(path))
	})
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
