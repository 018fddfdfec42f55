package realset

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/internal/exact"
)

type polys = []exact.Poly

var (
	ring    = exact.Ring{Variables: []string{"x", "y"}, Parameters: []string{"h"}}
	x, y, h = exact.Var(0), exact.Var(1), exact.Const(exact.Param(0))
	squares = x.Mul(x).Add(y.Mul(y))
)

func number(n int64) exact.Poly { return exact.Const(exact.Int(n)) }

func TestRelaxAndDense(t *testing.T) {
	for name, c := range map[string]struct {
		set          Set
		linear       int
		empty, dense bool
	}{
		"box":              {set: Set{NonNegative: polys{x, number(1).Sub(x), y}}, dense: true},
		"pinned by three":  {set: Set{NonNegative: polys{x, y, x.Add(y).Neg()}}, linear: 2, dense: true},
		"pinned on a line": {set: Set{Zero: polys{x.Add(y)}, NonNegative: polys{x, y}}, linear: 2, dense: true},
		"pinned at h":      {set: Set{NonNegative: polys{x.Sub(h), h.Sub(x)}}, linear: 1, dense: true},
		"up to h":          {set: Set{Positive: polys{x, h.Sub(x)}}, dense: true},
		"strictly empty":   {set: Set{Positive: polys{x}, NonNegative: polys{x.Neg()}}, empty: true},
		"excluded":         {set: Set{Zero: polys{x}, NonZero: polys{x.Mul(y)}}, empty: true},
		"sum of squares":   {set: Set{Zero: polys{squares}}, linear: 2, dense: true},
		"imaginary circle": {set: Set{Zero: polys{squares.Add(number(1))}}, empty: true},
		"half a circle":    {set: Set{Zero: polys{squares.Sub(number(4))}, Positive: polys{x}}, dense: true},
		"beside a circle":  {set: Set{Zero: polys{squares.Sub(number(4))}, Positive: polys{x.Sub(number(2))}}},
		"roots of two":     {set: Set{Zero: polys{x.Mul(x).Sub(number(2)), y.Mul(y).Sub(number(3))}}, dense: true},
		"isolated point":   {set: Set{Zero: polys{x.Mul(x).Add(y.Mul(y).Mul(y).Mul(y))}}},
	} {
		hull, err := Relax(t.Context(), c.set)
		if err != nil || hull.Empty != c.empty || len(hull.Linear) != c.linear {
			t.Errorf("%s: empty %t with %d linear equations, %v", name, hull.Empty, len(hull.Linear), err)
		}
		if !hull.Empty && Dense(t.Context(), ring, c.set, hull) != c.dense {
			t.Errorf("%s: dense is not %t", name, c.dense)
		}
	}
}

// Inequalities that are built to hold at a point must leave that point in the hull.
func TestRelaxKeepsSolutions(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	small := func() exact.Poly { return number(random.Int64N(5) - 2) }
	for range 500 {
		point := polys{small(), small()}
		var set Set
		for range 5 {
			row := small().Mul(x.Sub(point[0])).Add(small().Mul(y.Sub(point[1])))
			set.NonNegative = append(set.NonNegative, row.Add(number(random.Int64N(3)/2)))
		}
		hull, err := Relax(t.Context(), set)
		if err != nil || hull.Empty || slices.ContainsFunc(hull.Zero(), func(f exact.Poly) bool { return signAt(t.Context(), f, point) != 0 }) {
			t.Fatalf("lost the point (%s, %s): %v", ring.Format(point[0]), ring.Format(point[1]), err)
		}
	}
}
