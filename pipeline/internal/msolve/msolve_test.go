package msolve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

func read(t *testing.T, text string) (System, error) {
	file, err := source.NewFile("s.ms", []byte(text))
	if err != nil {
		return System{}, err
	}
	unfactored := func(_ context.Context, f exact.Poly) ([]exact.Poly, error) { return []exact.Poly{f}, nil }
	return Read(t.Context(), file, unfactored)
}

func format(s System) string {
	var lines []string
	for _, g := range s.Ideal.Generators {
		lines = append(lines, s.Ideal.Ring.Format(g))
	}
	return fmt.Sprintf("%s\n%d\n%s", strings.Join(s.Ideal.Ring.Variables, ","), s.Characteristic, strings.Join(lines, ",\n"))
}

var readable = map[string]string{
	"x[1], x[2,1][3]\n0\nx[1]^2-x[2,1][3]": "x[1],x[2,1][3]\n0\nx[1]^2 - x[2,1][3]",
	"x,y\n0\nx+1,2*y":                      "x,y\n0\nx + 1,\n2*y",
	"x, y\r\n2\r\n-x*x\r\n+y,\r\n0,\r\n":   "x,y\n2\n-x^2 + y,\n0",
	"a_1\n2147483647\n2/3*a_1^2+(a_1-1)^2": "a_1\n2147483647\n5/3*a_1^2 - 2*a_1 + 1",
}

var faulty = map[string]string{
	"":                   "s.ms",
	"x,x\n0\nx":          "s.ms:1:3: the variable `x` is listed twice",
	"x y\n0\nx":          "s.ms:1:3: expected the characteristic",
	"x\n2+x":             "s.ms:2:1: expected the characteristic",
	"x\n-7\nx":           "s.ms:2:1: expected the characteristic",
	"x\n1\nx":            "s.ms:2:1: the characteristic 1 is not a prime",
	"x\n65535\nx":        "s.ms:2:1: the characteristic 65535 is not a prime",
	"x\n2147483659\nx":   "s.ms:2:1: the characteristic 2147483659 is not a prime below",
	"x\n7":               "s.ms:2:2: ",
	"x\n7\nx,\nx+1/14":   "s.ms:4:1: the coefficient 1/14 divides by zero modulo 7",
	"x\n0\nx+z":          "s.ms:3:3: unknown variable `z`",
	"x\n0\nx\nx":         "s.ms:4:1: ",
	"x\n0\nx,,x":         "s.ms:3:3: ",
	"x\n0\n1/x":          "s.ms:3:",
	"x\n0\nx-sqrt(2)":    "s.ms:3:3: `sqrt(2)` is not a polynomial",
	"x\n0\nx^9999999999": "past the limit on exponents",
}

func TestReads(t *testing.T) {
	for text, want := range readable {
		if s, err := read(t, text); err != nil || format(s) != want {
			t.Errorf("%q: got %q, %v", text, format(s), err)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range faulty {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// FuzzRead checks that any text is either refused as input or survives printing.
func FuzzRead(f *testing.F) {
	for _, seeds := range []map[string]string{readable, faulty} {
		for text := range seeds {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := read(t, text)
		if err != nil {
			if _, ok := errors.AsType[*source.Error](err); !ok {
				t.Fatalf("not an input error: %v", err)
			}
			return
		}
		again, err := read(t, format(s))
		if err != nil && strings.Contains(err.Error(), "past the limit") {
			return // an expansion can outgrow its source
		}
		if err != nil || !slices.EqualFunc(s.Ideal.Generators, again.Ideal.Generators, exact.Poly.Equal) {
			t.Fatalf("%q reads back as %q, %v", format(s), format(again), err)
		}
	})
}
