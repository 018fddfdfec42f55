package groebner

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

var errNotRational = errors.New("a Gröbner basis over Q needs rational coefficients")

// Rational returns the reduced Gröbner basis over Q, in the order of a modpoly.Ring
// with the given Vars and Eliminate: monic, and by rising leading monomial, in
// that order.
//
// Without certify, the basis is lifted from many primes, and then agrees with a
// full computation at one more prime, drawn from a hash of the input. That is
// strong evidence and no proof. With certify it is proved: see certified.
func Rational(ctx context.Context, vars, eliminate int, gens []exact.Poly, certify bool) ([]exact.Poly, error) {
	order := modpoly.Ring{Vars: vars}
	if eliminate < vars {
		order.Eliminate = eliminate
	}
	var system []integral
	for _, g := range gens {
		if !exact.IsRational(g) {
			return nil, errNotRational
		}
		if !g.IsZero() {
			system = append(system, fromExact(order, g).cleared())
		}
	}
	compute := probable
	if certify {
		compute = certified
	}
	basis, err := compute(ctx, order, system)
	if err != nil {
		return nil, err
	}
	result := make([]exact.Poly, len(basis))
	for i, g := range basis {
		result[i] = g.toExact(vars)
	}
	return result, nil
}

// A fractional is a nonzero polynomial over Q, laid out like a modpoly.Poly.
type fractional struct {
	coeffs []*big.Rat
	exps   []uint32
}

// An integral is a nonzero polynomial over Z, laid out like a modpoly.Poly.
type integral struct {
	coeffs []*big.Int
	exps   []uint32
}

func fromExact(order modpoly.Ring, g exact.Poly) fractional {
	type term struct {
		coeff *big.Rat
		exp   []uint32
	}
	var terms []term
	for _, t := range exact.Terms(g) {
		coeff, _ := t.Coeff.Rat()
		exp := make([]uint32, order.Vars)
		for v, e := range t.Monomial.All() {
			exp[v] = uint32(e)
		}
		terms = append(terms, term{coeff, exp})
	}
	slices.SortFunc(terms, func(a, b term) int { return order.Compare(b.exp, a.exp) })
	var f fractional
	for _, t := range terms {
		f.coeffs, f.exps = append(f.coeffs, t.coeff), append(f.exps, t.exp...)
	}
	return f
}

func (f fractional) toExact(vars int) exact.Poly {
	terms := make([]exact.Term, len(f.coeffs))
	for i, c := range f.coeffs {
		terms[i] = exact.Term{Monomial: exact.NewMonomial(f.exps[i*vars : (i+1)*vars]), Coeff: exact.FromRat(c)}
	}
	return exact.FromTerms(terms)
}

// cleared returns f times the least common multiple of its denominators.
func (f fractional) cleared() integral {
	common := big.NewInt(1)
	var shared big.Int
	for _, c := range f.coeffs {
		if !c.IsInt() {
			common.Mul(common.Quo(common, shared.GCD(nil, nil, common, c.Denom())), c.Denom())
		}
	}
	coeffs := make([]*big.Int, len(f.coeffs))
	for i, c := range f.coeffs {
		coeffs[i] = new(big.Int).Quo(common, c.Denom())
		coeffs[i].Mul(coeffs[i], c.Num())
	}
	return integral{coeffs, f.exps}
}

// residues returns a system modulo a prime, or false if a term vanishes.
func residues(f modular.Field, system []integral) ([]modpoly.Poly, bool) {
	images := make([]modpoly.Poly, len(system))
	for i, g := range system {
		images[i] = modpoly.Poly{Coeffs: make([]uint32, len(g.coeffs)), Exps: g.exps}
		for k, c := range g.coeffs {
			if images[i].Coeffs[k] = f.FromBig(c); images[i].Coeffs[k] == 0 {
				return nil, false
			}
		}
	}
	return images, true
}
