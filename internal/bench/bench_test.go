package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestKernelTable(t *testing.T) {
	table, err := kernelTable(`BenchmarkKernels/Dot/go-2   37690  3129 ns/op  1.250 products/ns
BenchmarkKernels/Dot/avx2-2  256815  468.3 ns/op  15.00 products/ns
`, regexp.MustCompile(""))
	if err != nil || !strings.HasSuffix(table.String(), "| Dot | go | 1.25 | 1.00 |\n| Dot | avx2 | 15.0 | 12.0 |\n") {
		t.Errorf("got %v, %v", table, err)
	}
}

func TestMissedTargetsAreMarked(t *testing.T) {
	for _, c := range [][2]string{
		{atLeast(20, 20), "20.0 (≥ 20)"},
		{atLeast(1.49, 1.5), "1.49 (**misses** ≥ 1.5)"},
		{atMost(150, 15), "150 (**misses** ≤ 15)"},
		{atMost(3, 0), "3.00"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestBasisIsSingulars(t *testing.T) {
	if _, err := exec.LookPath("Singular"); err != nil && os.Getenv("CI") == "" {
		t.Skip("Singular is not installed")
	}
	b := &bench{match: regexp.MustCompile("cyclic-7"), limit: time.Minute}
	var report strings.Builder
	if err := b.report(&report, []string{"groebner"}); err != nil || !strings.Contains(report.String(), "| same 209 |") {
		t.Errorf("got %s, %v", &report, err)
	}
}
