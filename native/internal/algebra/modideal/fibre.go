package modideal

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// solveFibre sets the unknown coordinates of the point, one random root at a
// time, so that the system vanishes there. It fails if the choices lead to no
// rational point or if the fibre is infinite.
func solveFibre(ctx context.Context, r modpoly.Ring, system []modpoly.Poly, unknown []int, point []uint32, rng *rand.Rand) (bool, error) {
	r, system = restrict(r, system, unknown, point)
	if len(unknown) == 0 || isUnit(system) {
		return len(system) == 0, nil
	}
	v, roots, err := coordinateValues(ctx, r, system)
	if len(roots) == 0 || err != nil {
		return false, err
	}
	inner := make([]uint32, r.Vars)
	inner[v] = roots[rng.IntN(len(roots))]
	found, err := solveFibre(ctx, r, system, complement(r.Vars, []int{v}), inner, rng)
	for i, u := range unknown {
		point[u] = inner[i]
	}
	return found, err
}

// restrict gives all variables but the kept ones, which must be rising, their
// values at the point. It returns the ring of the kept variables and the
// results that are not zero.
func restrict(r modpoly.Ring, system []modpoly.Poly, kept []int, point []uint32) (modpoly.Ring, []modpoly.Poly) {
	small := modpoly.Ring{Field: r.Field, Vars: len(kept)}
	fixed := complement(r.Vars, kept)
	var restricted []modpoly.Poly
	for _, f := range system {
		coeffs := slices.Clone(f.Coeffs)
		exps := make([]uint32, 0, f.Len()*len(kept))
		for i := range coeffs {
			e := f.Exp(i)
			for _, v := range fixed {
				if e[v] > 0 {
					coeffs[i] = r.Field.Mul(coeffs[i], r.Field.Pow(point[v], uint64(e[v])))
				}
			}
			for _, v := range kept {
				exps = append(exps, e[v])
			}
		}
		if g := small.FromTerms(coeffs, exps); !g.IsZero() {
			restricted = append(restricted, g)
		}
	}
	return small, restricted
}

// coordinateValues picks a variable and returns the rational values that it
// takes on the solutions of the system; none if there are infinitely many.
func coordinateValues(ctx context.Context, r modpoly.Ring, system []modpoly.Poly) (v int, roots []uint32, err error) {
	if v, roots, ok := directValues(r, system); ok {
		return v, roots, ctx.Err()
	}
	basis, err := groebner.Basis(ctx, r, system)
	if err != nil || isUnit(basis) {
		return 0, nil, err
	}
	if v, roots, ok := directValues(r, basis); ok {
		return v, roots, nil
	}
	if groebner.Dimension(r, basis) > 0 {
		return 0, nil, nil
	}
	v = r.Vars - 1
	values, err := valuesOn(ctx, r, basis, r.Var(v))
	if err != nil {
		return 0, nil, err
	}
	return v, modunivariate.Ring{Field: r.Field}.Roots(values), nil
}

// directValues is coordinateValues for a system with an equation in one
// variable, and reports whether there is one.
func directValues(r modpoly.Ring, system []modpoly.Poly) (v int, roots []uint32, ok bool) {
	var best modpoly.Poly
	for _, f := range system {
		if used := compile(f).degrees(r.Vars); len(used) == 1 && (!ok || f.Degree() < best.Degree()) {
			best, v, ok = f, used[0].variable, true
		}
	}
	if !ok {
		return 0, nil, false
	}
	if best.Len() == 2 && best.Exp(1)[v] == 0 {
		monic := r.Monic(best)
		return v, nthRoots(r.Field, r.Field.Neg(monic.Coeffs[1]), best.Degree()), true
	}
	return v, modunivariate.Ring{Field: r.Field}.Roots(best.Dense(v)), true
}

// nthRoots solves x^n = c, for c not zero and n of any size. With
// g = gcd(n, p-1) = u*n mod p-1, the solutions, if any, are those of x^g = c^u.
func nthRoots(f modular.Field, c uint32, n int) []uint32 {
	order := big.NewInt(int64(f.P - 1))
	var u big.Int
	g := new(big.Int).GCD(&u, nil, big.NewInt(int64(n)), order).Uint64()
	if f.Pow(c, order.Uint64()/g) != 1 {
		return nil
	}
	reduced := make(modunivariate.Poly, g+1)
	reduced[0], reduced[g] = f.Neg(f.Pow(c, u.Mod(&u, order).Uint64())), 1
	return modunivariate.Ring{Field: f}.Roots(reduced)
}

// valuesOn returns the characteristic polynomial of multiplication by f modulo
// a Gröbner basis with finitely many solutions. Its roots are the values of f on
// those.
func valuesOn(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, f modpoly.Poly) (modunivariate.Poly, error) {
	staircase, _ := groebner.Staircase(r, basis)
	if len(staircase) > denseDegree {
		return nil, fmt.Errorf("%w: a system has %d solutions; the limit is %d", exact.ErrTooLarge, len(staircase), denseDegree)
	}
	products := make([]modpoly.Poly, len(staircase))
	for i, m := range staircase {
		products[i] = r.Mul(f, r.FromTerms([]uint32{1}, m))
	}
	products, err := groebner.NormalForms(ctx, r, basis, products)
	if err != nil {
		return nil, err
	}
	return modlinalg.CharPoly(r.Field, CoefficientMatrix(r, products, staircase)), nil
}
