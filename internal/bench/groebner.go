package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// groebnerTargets are the speed-ups wanted over Singular, and from a second core.
var groebnerTargets = map[string]struct{ oneCore, secondCore float64 }{
	"katsura-9":          {15, 1.5},
	"cyclic-8":           {15, 1.5},
	"katsura-8-rational": {10, 0},
}

func (b *bench) groebner(ctx context.Context) (*table, error) {
	t := &table{
		title: "Gröbner bases beside Singular",
		note: "Modulo 2^31 - 1, or over Q without `--certify`. Singular's time is that of `std` alone, in one run;\n" +
			"zariski's includes reading and printing. The bases are compared term by term. Targets are in brackets.",
		header: []string{"System", "Singular", "`--jobs 1`", "Speed-up", "`--jobs 2`", "Second core", "Basis"},
	}
	var err error
	for _, system := range b.files(baselines, ".ms") {
		err = errors.Join(err, b.compareBases(ctx, t, system))
	}
	return t, err
}

func (b *bench) compareBases(ctx context.Context, t *table, system string) error {
	std, want, err := b.std(ctx, strings.TrimSuffix(system, ".ms")+".sing")
	if err != nil {
		return err
	}
	var costs []cost
	for _, jobs := range []string{"1", "2"} {
		command := []string{b.zariski, "groebner", "--jobs", jobs, system}
		basis, err := output(ctx, command...)
		if err != nil {
			return err
		}
		if !slices.Equal(canonical(basis), want) {
			t.add(stem(system), "**another basis**")
			return fmt.Errorf("with --jobs %s, the basis of %s is not Singular's", jobs, stem(system))
		}
		c, err := b.measure(ctx, nil, command...)
		if err != nil {
			return err
		}
		costs = append(costs, c)
	}
	one, two, target := costs[0].time, costs[1].time, groebnerTargets[stem(system)]
	if b.cpuTime {
		target.secondCore = 0 // another core saves no CPU time
	}
	t.add(stem(system), duration(std), duration(one), atLeast(ratio(std, one), target.oneCore),
		duration(two), atLeast(ratio(one, two), target.secondCore), fmt.Sprintf("same %d", len(want)))
	return nil
}

// std runs a baseline script with its last line changed, so that one run gives
// both the time of std and the monic basis.
func (b *bench) std(ctx context.Context, script string) (time.Duration, []string, error) {
	text, err := os.ReadFile(script)
	if err != nil {
		return 0, nil, err
	}
	system, _, _ := strings.Cut(string(text), "size(std(i));")
	clock := "rtimer"
	if b.cpuTime {
		clock = "timer"
	}
	printed, err := output(ctx, "Singular", "-q", "--ticks-per-sec", "1000", "-c", system+fmt.Sprintf(
		"int start = %s; ideal g = std(i); %[1]s - start; short = 0; string(simplify(g, 1)); quit;", clock))
	if err != nil {
		return 0, nil, err
	}
	ticks, basis, _ := strings.Cut(printed, "\n")
	elapsed, err := time.ParseDuration(ticks + "ms")
	if err != nil {
		return 0, nil, fmt.Errorf("%s: Singular printed %q", filepath.Base(script), ticks)
	}
	return elapsed, canonical(basis), nil
}

// canonical sorts the polynomials of a basis. Both programs write the terms in
// the same way, but for spaces.
func canonical(basis string) []string {
	return slices.Sorted(strings.FieldsSeq(strings.NewReplacer(" ", "", ",", "\n").Replace(basis)))
}
