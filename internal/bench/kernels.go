package main

import (
	"context"
	"regexp"
	"strconv"
)

var kernelResult = regexp.MustCompile(`(?m)^BenchmarkKernels/(\w+)/(\w+).*\s([\d.]+) products/ns`)

func (b *bench) kernels(ctx context.Context) (*table, error) {
	printed, err := output(ctx, "go", "test", "-C", b.root, "-bench", "Kernels", "-benchtime", "200ms", "./native/internal/arithmetic/modular")
	if err != nil {
		return nil, err
	}
	return kernelTable(printed, b.match)
}

// kernelTable reads Go's benchmark output, where each pure-Go kernel comes
// before its vector twins.
func kernelTable(printed string, match *regexp.Regexp) (*table, error) {
	t := &table{
		title:  "Row kernels",
		note:   "One core, modulo 2^31 - 1, in the first-level cache. All kernels first pass the same tests on boundary values.",
		header: []string{"Operation", "Kernel", "Products in 1 ns", "Speed-up over Go"},
	}
	var plain float64
	for _, result := range kernelResult.FindAllStringSubmatch(printed, -1) {
		operation, kernel := result[1], result[2]
		speed, err := strconv.ParseFloat(result[3], 64)
		if err != nil {
			return nil, err
		}
		if kernel == "go" {
			plain = speed
		}
		if match.MatchString(operation) {
			t.add(operation, kernel, figure(speed), figure(speed/plain))
		}
	}
	return t, nil
}
