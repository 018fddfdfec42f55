package ideal

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
)

// Radical returns the polynomials that have a power in the ideal of gens.
func Radical(ctx context.Context, vars int, gens []exact.Poly) ([]exact.Poly, error) {
	basis, err := Basis(ctx, vars, gens)
	if err != nil || hasSquarefreeLeads(basis) {
		return basis, err
	}
	if len(basis) == 1 {
		f, err := exact.Squarefree(ctx, basis[0])
		return []exact.Poly{f}, err
	}
	primes, err := Primes(ctx, vars, gens)
	if err != nil {
		return nil, err
	}
	return Intersect(ctx, vars, primes...)
}

// hasSquarefreeLeads reports whether the leading ideal is radical, as the ideal then is.
func hasSquarefreeLeads(basis []exact.Poly) bool {
	for _, g := range basis {
		for _, e := range lead(g).All() {
			if e > 1 {
				return false
			}
		}
	}
	return true
}

// Primes is [PrimesOver] the numbers that gens need.
func Primes(ctx context.Context, vars int, gens []exact.Poly) ([][]exact.Poly, error) {
	return PrimesOver(ctx, exact.TowerOf(gens...), vars, gens)
}

// PrimesOver returns the minimal primes of the ideal of gens over the field of a
// tower and the parameters, by falling dimension and then by their bases.
func PrimesOver(ctx context.Context, tower *exact.Tower, vars int, gens []exact.Poly) ([][]exact.Poly, error) {
	basis, err := Basis(ctx, vars, gens)
	switch {
	case err != nil || isUnit(basis):
		return nil, err
	case isLinear(basis):
		return [][]exact.Poly{basis}, nil
	}
	if len(basis) <= len(gens) {
		gens = basis
	}
	// K[x] is a quotient of a ring with the numbers as variables, and has the same primes above an ideal.
	swap := newExchange(vars, tower, nil)
	d := decomposition{vars: vars + tower.Len(), maxHeight: len(gens) + tower.Len(), seen: map[string]bool{}}
	if err := d.split(ctx, with(mapped(gens, swap.toVariables), swap.relations()...)); err != nil {
		return nil, err
	}
	primes := d.primes
	if tower != nil {
		for i, prime := range primes {
			if primes[i], err = Basis(ctx, vars, mapped(prime, swap.toSymbols)); err != nil {
				return nil, err
			}
		}
	}
	slices.SortFunc(primes, func(a, b []exact.Poly) int {
		return cmp.Or(Dimension(vars, b)-Dimension(vars, a), slices.CompareFunc(a, b, compareLeads), strings.Compare(key(a), key(b)))
	})
	return primes, nil
}

func key(basis []exact.Poly) string {
	var text strings.Builder
	for _, g := range basis {
		text.WriteString(exact.Key(g) + "\n")
	}
	return text.String()
}

// irreducibleFactors returns the distinct monic factors over Q(parameters) of f, which is not zero.
func irreducibleFactors(ctx context.Context, vars int, f exact.Poly) ([]exact.Poly, error) {
	switch f.Degree() {
	case 0:
		return nil, nil
	case 1:
		return []exact.Poly{exact.Monic(f)}, nil
	}
	swap := newExchange(vars, nil, parametersOf([]exact.Poly{f}))
	f = swap.toVariables(f)
	used := exact.Variables(f)
	factorise := factor.Multivariate
	if len(used) == 1 {
		factorise = factor.Rational
	}
	factors, err := factorise(ctx, exact.Rename(f, func(v int) int { return slices.Index(used, v) }))
	return mapped(factors, func(g exact.Poly) exact.Poly {
		return exact.Monic(swap.toSymbols(exact.Rename(g, func(v int) int { return used[v] })))
	}), err
}
