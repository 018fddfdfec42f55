package modideal

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

const (
	// denseDegree bounds the length of the vectors in dense arithmetic.
	denseDegree = 8192
	// denseTerms is the size of two bases from which linear algebra intersects
	// them faster than elimination does.
	denseTerms = 1000
	// smallDegree is the degree up to which dense methods in several variables
	// count as cheap.
	smallDegree = 16
)

// Intersect returns the intersection of the ideals, which is the unit ideal if
// there are none.
func Intersect(ctx context.Context, r modpoly.Ring, ideals ...[]modpoly.Poly) ([]modpoly.Poly, error) {
	var bases [][]modpoly.Poly
	for _, ideal := range ideals {
		basis, err := groebner.Basis(ctx, r, ideal)
		if err != nil || len(basis) == 0 {
			return nil, err
		}
		if !isUnit(basis) && !slices.ContainsFunc(bases, func(b []modpoly.Poly) bool { return sameIdeal(b, basis) }) {
			bases = append(bases, basis)
		}
	}
	product := r.Const(1)
	var rest [][]modpoly.Poly
	for i, basis := range bases {
		if len(basis) == 1 && isRegular(ctx, r, basis[0], slices.Concat(bases[:i], bases[i+1:])) {
			product = r.Mul(product, basis[0])
		} else {
			rest = append(rest, basis)
		}
	}
	basis, err := intersectBases(ctx, r, rest)
	if err != nil || product.Degree() == 0 {
		return basis, err
	}
	for i, f := range basis {
		basis[i] = r.Mul(f, product)
	}
	return groebner.Basis(ctx, r, basis)
}

// isRegular reports whether it can show cheaply that f divides zero modulo none
// of the ideals. Intersecting them with (f) is then multiplying by f.
func isRegular(ctx context.Context, r modpoly.Ring, f modpoly.Poly, bases [][]modpoly.Poly) bool {
	rng := rand.New(rand.NewPCG(3, 3))
	return !slices.ContainsFunc(bases, func(basis []modpoly.Poly) bool {
		if !isLinear(basis) {
			return ctx.Err() != nil || len(basis) > 1 || !provedCoprime(ctx, r, f, basis[0])
		}
		return r.Eval(f, pointOnSubspace(r, basis, rng)) == 0
	})
}

// intersectBases takes the points among the varieties all at once.
func intersectBases(ctx context.Context, r modpoly.Ring, bases [][]modpoly.Poly) ([]modpoly.Poly, error) {
	var rest [][]modpoly.Poly
	var points [][]uint32
	rng := rand.New(rand.NewPCG(4, 4))
	for _, basis := range bases {
		if len(basis) == r.Vars && isLinear(basis) {
			points = append(points, pointOnSubspace(r, basis, rng))
		} else {
			rest = append(rest, basis)
		}
	}
	if len(points) > 0 || len(rest) == 0 {
		basis, err := vanishingIdeal(ctx, r, points)
		if err != nil {
			return nil, err
		}
		rest = append(rest, basis)
	}
	return intersectAll(ctx, r, rest)
}

// pointOnSubspace returns a random solution of a reduced linear basis.
func pointOnSubspace(r modpoly.Ring, basis []modpoly.Poly, rng *rand.Rand) []uint32 {
	point := randomPoint(r, rng)
	for _, f := range basis {
		v := slices.Index(f.Exp(0), 1)
		point[v] = r.Field.Sub(point[v], r.Eval(f, point))
	}
	return point
}

// intersectAll merges by halves, so that only the last steps are large.
func intersectAll(ctx context.Context, r modpoly.Ring, bases [][]modpoly.Poly) ([]modpoly.Poly, error) {
	if len(bases) == 1 {
		return bases[0], nil
	}
	a, err := intersectAll(ctx, r, bases[:len(bases)/2])
	if err != nil {
		return nil, err
	}
	b, err := intersectAll(ctx, r, bases[len(bases)/2:])
	if err != nil {
		return nil, err
	}
	if len(a) == 1 && len(b) == 1 && provedCoprime(ctx, r, a[0], b[0]) {
		return []modpoly.Poly{r.Mul(a[0], b[0])}, nil
	}
	if isDense(slices.Concat(a, b)) {
		if basis, err := interpolateUnion(ctx, r, a, b); !errors.Is(err, errWide) {
			return basis, err
		}
	}
	if !IsBrief(ctx) {
		return eliminateUnion(ctx, r, a, b)
	}
	return eliminateUnion(groebner.WithLimit(ctx, briefEntries, errLongUnion), r, a, b)
}

// isDense reports whether the polynomials have many terms and low degrees.
func isDense(fs []modpoly.Poly) bool {
	terms, degree := 0, 0
	for _, f := range fs {
		terms, degree = terms+f.Len(), max(degree, f.Degree())
	}
	return terms > denseTerms && degree <= smallDegree
}

// eliminateUnion eliminates t from t*a + (t-1)*b. It homogenises first, which
// makes the elimination go degree by degree; otherwise cofactors of high degree
// swell it. The homogenised bases generate saturated ideals, so their
// intersection is saturated, and its reduced basis stays one when the new
// variable is set to 1.
func eliminateUnion(ctx context.Context, r modpoly.Ring, a, b []modpoly.Poly) ([]modpoly.Poly, error) {
	projective := modpoly.Ring{Field: r.Field, Vars: r.Vars + 1}
	e := extend(projective)
	var gens []modpoly.Poly
	add := func(basis, other []modpoly.Poly, multiplier modpoly.Poly) {
		for _, f := range basis {
			g := e.embed(projective.Homogenize(f))
			if !slices.ContainsFunc(other, f.Equal) {
				g = e.Mul(g, multiplier)
			}
			gens = append(gens, g)
		}
	}
	add(a, b, e.Var(0))
	add(b, a, e.Sub(e.Var(0), e.Const(1)))
	basis, err := e.contract(ctx, gens)
	return r.DehomogenizeAll(basis), err
}

// provedCoprime reports whether it can show that f and g have no common factor.
// One that involves the variable v survives on every line parallel to v's axis
// on which f keeps its degree in v.
func provedCoprime(ctx context.Context, r modpoly.Ring, f, g modpoly.Poly) bool {
	if max(f.Degree(), g.Degree()) > denseDegree {
		return haveOtherFactors(ctx, r, f, g)
	}
	point := randomPoint(r, rand.New(rand.NewPCG(1, 1)))
	a, b := compile(f), compile(g)
	onLine := func(e equation, v, degree int) modunivariate.Poly {
		dense := make(modunivariate.Poly, degree+1)
		for _, t := range e {
			value, exponent := t.without(r.Field, point, v)
			dense[exponent] = r.Field.Add(dense[exponent], value)
		}
		return modunivariate.Trim(dense)
	}
	for _, p := range a.degrees(r.Vars) {
		u, w := onLine(a, p.variable, f.Degree()), onLine(b, p.variable, g.Degree())
		if len(u) <= int(p.exponent) || len(modunivariate.Ring{Field: r.Field}.GCD(u, w)) != 1 {
			return false
		}
	}
	return true
}

// haveOtherFactors is provedCoprime for degrees so high that only sparse
// polynomials have them. Those that are easy to factor are compared by factors.
func haveOtherFactors(ctx context.Context, r modpoly.Ring, f, g modpoly.Poly) bool {
	var factors [2][]modpoly.Poly
	for i, h := range []modpoly.Poly{f, g} {
		if h.Len() > 2 && h.Degree() > smallDegree {
			return false
		}
		var err error
		if factors[i], err = factor.Modular(ctx, r, h); err != nil {
			return false
		}
	}
	return !slices.ContainsFunc(factors[0], func(h modpoly.Poly) bool { return slices.ContainsFunc(factors[1], h.Equal) })
}

func randomPoint(r modpoly.Ring, rng *rand.Rand) []uint32 {
	point := make([]uint32, r.Vars)
	for v := range point {
		point[v] = r.Field.Random(rng)
	}
	return point
}
