package factor

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// sumOf builds a polynomial from rows: a coefficient, then exponents.
func sumOf(rows ...[]int) (f exact.Poly) {
	for _, row := range rows {
		var m exact.Monomial
		for v, e := range row[1:] {
			m = m.Mul(exact.Power(v, e))
		}
		f = f.Add(overRationals{}.term(int64(row[0]), m))
	}
	return f
}

// randomIrreducible returns a polynomial that is irreducible over every field by
// Eisenstein's criterion at the prime x1 - c, after renaming the variables.
func randomIrreducible(rng *rand.Rand, vars int) exact.Poly {
	degree := 1 + rng.IntN(3)
	prime := sumOf([]int{1, 0, 1}, []int{rng.IntN(5)})
	rest := sumOf([]int{1 + rng.IntN(9)})
	for range rng.IntN(3) {
		row := make([]int, vars+1)
		row[0], row[1+rng.IntN(vars)] = 1+rng.IntN(9), 1
		row[1] = 1 + rng.IntN(degree)
		rest = rest.Add(sumOf(row))
	}
	order := rng.Perm(vars)
	return exact.Rename(sumOf([]int{-1, degree}).Add(prime.Mul(rest)), func(v int) int { return order[v] })
}

func modulo(r modpoly.Ring, f exact.Poly) (g modpoly.Poly) {
	for _, t := range exact.Terms(f) {
		c, _ := exact.Residue(t.Coeff, r.Field.P, nil, nil)
		g = r.Add(g, overField{r}.term(int64(c), t.Monomial))
	}
	return g
}

// expectFactors multiplies irreducible polynomials, perhaps repeated, and checks
// that both factorisations give them back.
func expectFactors(t *testing.T, vars int, parts ...exact.Poly) {
	t.Helper()
	r := modpoly.Ring{Field: modular.NewField(modular.MaxPrime), Vars: vars}
	f := sumOf([]int{-6})
	var want []exact.Poly
	for _, g := range parts {
		if f = f.Mul(g); !slices.ContainsFunc(want, exact.Primitive(g).Equal) {
			want = append(want, exact.Primitive(g))
		}
	}
	rational, err := Multivariate(t.Context(), f)
	if err != nil {
		t.Fatal(err)
	}
	local, err := Modular(t.Context(), r, modulo(r, f))
	if err != nil {
		t.Fatal(err)
	}
	if len(rational) != len(want) || len(local) != len(want) {
		t.Fatalf("%d factors over Q and %d modulo p, want %d", len(rational), len(local), len(want))
	}
	for i, g := range want {
		if !slices.ContainsFunc(rational, g.Equal) || !slices.ContainsFunc(local, r.Monic(modulo(r, g)).Equal) {
			t.Fatalf("factor %d is missing", i)
		}
	}
}

func TestMultivariateRandomProducts(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 150 {
		vars := 2 + rng.IntN(4)
		var parts []exact.Poly
		for range 1 + rng.IntN(3) {
			parts = append(parts, randomIrreducible(rng, vars))
		}
		switch rng.IntN(4) {
		case 0:
			parts = append(parts, parts[0])
		case 1:
			parts = append(parts, exact.Var(rng.IntN(vars)))
		}
		expectFactors(t, vars, parts...)
	}
}

func TestMultivariateShapes(t *testing.T) {
	var lines []exact.Poly
	var sphere, plane exact.Poly
	for v := range 30 {
		lines = append(lines, sumOf([]int{1, 1}, []int{v, 0, 1}, []int{v * v}))
		sphere, plane = sphere.Add(exact.Var(v).Mul(exact.Var(v))), plane.Add(exact.Var(v))
	}
	curve := sumOf([]int{1, 125}, []int{-1, 0, 37})
	for name, parts := range map[string][]exact.Poly{
		"constant":           nil,
		"huge binomials":     {sumOf([]int{1, 700001}, []int{-1, 0, 100003}), sumOf([]int{1, 700001}, []int{1, 0, 100003})},
		"sparse high degree": {curve, sumOf([]int{1, 1}, []int{1, 0, 1}, []int{1})},
		"cyclic images":      {sumOf([]int{1, 31}, []int{-1, 0, 37}, []int{-1, 0, 0, 41})},
		"many lines":         lines,
		"many variables":     {sphere, plane},
		"leading terms":      {sumOf([]int{1, 2, 1, 2}, []int{1, 0, 2}, []int{1}), sumOf([]int{1, 1, 2, 1}, []int{1, 1}, []int{3, 0, 0, 2})},
		"powers":             slices.Concat(slices.Repeat(lines[1:3], 6), lines[3:4]),
	} {
		t.Run(name, func(t *testing.T) { expectFactors(t, 30, parts...) })
	}
}

// (x + y^2)^2 - 2*(y + 1)^2 splits exactly where 2 is a square.
func TestMultivariateConjugateFactors(t *testing.T) {
	a, b := sumOf([]int{1, 1}, []int{1, 0, 2}), sumOf([]int{1, 0, 1}, []int{1})
	f := a.Mul(a).Sub(exact.Scale(b.Mul(b), exact.Int(2)))
	if factors, err := Multivariate(t.Context(), f); err != nil || len(factors) != 1 {
		t.Errorf("%d factors over Q, %v", len(factors), err)
	}
	for p, want := range map[uint32]int{2147483647: 2, 2147483629: 1} {
		r := modpoly.Ring{Field: modular.NewField(p), Vars: 2}
		if factors, err := Modular(t.Context(), r, modulo(r, f)); err != nil || len(factors) != want {
			t.Errorf("%d factors modulo %d, want %d; %v", len(factors), p, want, err)
		}
	}
}

func TestMultivariateRefusals(t *testing.T) {
	if _, err := Multivariate(t.Context(), sumOf([]int{1, 1 << 30}, []int{-1})); !errors.Is(err, exact.ErrTooLarge) {
		t.Errorf("a huge degree gives %v", err)
	}
	if _, err := Multivariate(t.Context(), exact.Scale(exact.Var(0), exact.Param(0))); err == nil {
		t.Error("a parameter is not refused")
	}
}
