// Package ideal computes with polynomial ideals over the field K of package
// exact. Every answer is proved, not merely probable.
//
// Ideals come in as any generators, in variables 0 to vars-1, and go out as their
// reduced monic Gröbner bases in grevlex order, by rising leading monomial.
package ideal

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// fewEquations is how many linear equations are always solved directly.
const fewEquations = 16

var one = exact.Const(exact.Int(1))

// Basis returns the reduced Gröbner basis of the ideal of gens.
func Basis(ctx context.Context, vars int, gens []exact.Poly) ([]exact.Poly, error) {
	if len(gens) > fewEquations && isLinear(gens) {
		return linearBasis(ctx, vars, gens)
	}
	linear, rest, err := solveLinear(ctx, gens)
	if err != nil {
		return nil, err
	}
	if len(rest) > 1 && !isUnit(linear) {
		if rest, err = blockBasis(ctx, vars, nil, rest); err != nil {
			return nil, err
		}
	}
	return interreduce(ctx, append(linear, rest...))
}

// linearBasis is for systems large enough that fractions may swell.
func linearBasis(ctx context.Context, vars int, gens []exact.Poly) ([]exact.Poly, error) {
	basis, err := race(ctx, vars, nil, gens, func(ctx context.Context) ([]exact.Poly, error) {
		linear, _, err := solveLinear(ctx, gens)
		return linear, err
	})
	if err != nil {
		return nil, err
	}
	return interreduce(ctx, basis)
}

// solveLinear puts the linear generators in echelon form and removes their leading
// variables from the others, until none of those is linear.
func solveLinear(ctx context.Context, gens []exact.Poly) (linear, rest []exact.Poly, err error) {
	for known := -1; known < len(linear); gens = rest {
		known, rest = len(linear), nil
		for _, g := range gens {
			if g, err = exact.Reduce(ctx, g, linear); err != nil {
				return nil, nil, err
			}
			if g.Degree() > 1 {
				rest = append(rest, g)
			} else if !g.IsZero() {
				linear = append(linear, exact.Monic(g))
			}
		}
	}
	return linear, rest, nil
}

// interreduce turns a Gröbner basis into the reduced one.
func interreduce(ctx context.Context, basis []exact.Poly) ([]exact.Poly, error) {
	basis = slices.Clone(basis)
	slices.SortStableFunc(basis, compareLeads)
	var reduced []exact.Poly
	for _, g := range basis {
		if g.IsZero() || leadsInto(reduced, lead(g)) {
			continue
		}
		g, err := exact.Reduce(ctx, g, reduced)
		if err != nil {
			return nil, err
		}
		reduced = append(reduced, exact.Monic(g))
	}
	return reduced, nil
}

func lead(f exact.Poly) exact.Monomial { return exact.Lead(f).Monomial }

func compareLeads(f, g exact.Poly) int { return lead(f).Compare(lead(g)) }

// leadsInto reports whether the leading monomial of some member of basis divides m.
func leadsInto(basis []exact.Poly, m exact.Monomial) bool {
	return slices.ContainsFunc(basis, func(g exact.Poly) bool { return lead(g).Divides(m) })
}

func isUnit(gens []exact.Poly) bool {
	return slices.ContainsFunc(gens, func(g exact.Poly) bool { return g.Degree() == 0 })
}

func isLinear(gens []exact.Poly) bool {
	return !slices.ContainsFunc(gens, func(g exact.Poly) bool { return g.Degree() > 1 })
}

func isRational(gens []exact.Poly) bool {
	return !slices.ContainsFunc(gens, func(g exact.Poly) bool { return !exact.IsRational(g) })
}

// Equal reports whether two reduced bases are the same.
func Equal(a, b []exact.Poly) bool { return slices.EqualFunc(a, b, exact.Poly.Equal) }

// Contains reports whether the ideal of a Gröbner basis holds all of fs.
func Contains(ctx context.Context, basis []exact.Poly, fs ...exact.Poly) (bool, error) {
	for _, f := range fs {
		if remainder, err := exact.Reduce(ctx, f, basis); err != nil || !remainder.IsZero() {
			return false, err
		}
	}
	return true, nil
}

// with returns gens and some more, in a new slice.
func with(gens []exact.Poly, more ...exact.Poly) []exact.Poly { return slices.Concat(gens, more) }

func mapped(fs []exact.Poly, change func(exact.Poly) exact.Poly) []exact.Poly {
	images := make([]exact.Poly, len(fs))
	for i, f := range fs {
		images[i] = change(f)
	}
	return images
}
